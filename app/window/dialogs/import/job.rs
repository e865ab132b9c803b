//! One import, tried out and then made, off the window's thread.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use pricedesk_core::desk::{Desk, Spread};
use pricedesk_core::intake::{
    self, BadRows, Observation, Opening, Original, ReadOptions, Reading, Report, Table, TextEncoding,
};
use pricedesk_core::point::{Brand, Incoming};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Progress, Result, Signer};

use super::Target;
use super::memory::Memory;
use super::outlook::outlook;

const FIRST_ROWS: usize = 6;
const MOST_COLUMNS: usize = 60;

#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    Held(Arc<Original>),
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(one), Self::File(other)) => one == other,
            (Self::Held(one), Self::Held(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

/// A cell typed over.
#[derive(Clone, PartialEq)]
pub struct Fix {
    pub line: usize,
    pub column: usize,
    pub text: String,
}

#[derive(Clone, PartialEq)]
pub struct Job {
    pub target: Target,
    pub source: Option<Source>,
    pub opening: Opening,
    /// `None` until the reporter changes something: the mapping remembered for the layout applies.
    pub options: Option<ReadOptions>,
    pub fixes: Vec<Fix>,
    pub bad_rows: BadRows,
    pub spread: Spread,
}

pub struct Trial {
    pub original: Arc<Original>,
    pub options: ReadOptions,
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    pub encodings: Vec<(TextEncoding, String)>,
    pub top_lines: Vec<(usize, String)>,
    pub headings: Vec<String>,
    /// The first rows, and the first with problems.
    pub rows: Vec<(usize, Vec<String>)>,
    /// The line and column of each problem among them.
    pub faulty: BTreeSet<(usize, usize)>,
    pub report: Report,
    /// The other sessions that points were received in.
    pub other_sessions: Vec<chrono::NaiveDate>,
    /// No point was received in the session being imported into.
    pub none_belongs: bool,
    /// What importing would do, or why it cannot be done yet.
    pub outcome: Result<String>,
}

enum Rows {
    Points(SessionId, Vec<Incoming>),
    Values(Result<Vec<(Name, Observation)>>),
    Sources(Vec<pricedesk_core::point::Source>),
    Brands(Vec<Brand>),
}

struct Read {
    original: Arc<Original>,
    table: Table,
    options: ReadOptions,
    report: Report,
    rows: Rows,
}

impl Job {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            source: None,
            opening: Opening::default(),
            options: None,
            fixes: Vec::new(),
            bad_rows: BadRows::Refuse,
            spread: Spread::OneSession,
        }
    }

    pub fn read_from(&mut self, source: Source) {
        *self = Self { source: Some(source), ..Self::new(self.target.clone()) };
    }

    fn read(&self, desk: &Desk, progress: &Progress) -> Result<Read> {
        let original = match &self.source {
            Some(Source::File(path)) => Arc::new(Original::open(path)?),
            Some(Source::Held(original)) => original.clone(),
            None => return Err(Error::new("No file is chosen.", "Choose one.")),
        };
        let mut table = Table::open(&original, &self.opening, progress)?;
        for fix in &self.fixes {
            table.correct(fix.line, fix.column, &fix.text);
        }
        let remembered =
            self.options.is_none().then(|| Memory::of(&self.target, &table).recall(desk)).flatten();
        let is_remembered = remembered.as_ref().is_some_and(|options| *options != ReadOptions::default());
        let options = self.options.clone().or(remembered).unwrap_or_default();
        fn split<T>(reading: Reading<T>, rows: impl FnOnce(Vec<T>) -> Rows) -> (Report, Rows) {
            (reading.report, rows(reading.rows))
        }
        let (mut report, rows) = match &self.target {
            Target::Points(id) => split(desk.read_points(id, &table, &options, progress)?, |rows| {
                Rows::Points(id.clone(), rows)
            }),
            Target::Series(Some(name)) => {
                split(desk.read_series(name, &table, &options, progress)?, |rows| Rows::Values(Ok(rows)))
            }
            Target::Series(None) => split(intake::series(&table, &options, progress)?, |_| {
                Rows::Values(Err(Error::new("The series has no name yet.", "Type one above.")))
            }),
            Target::Pasts => {
                split(desk.read_pasts(&table, &options, progress)?, |rows| Rows::Values(Ok(rows)))
            }
            Target::Rates => {
                split(desk.read_rates(&table, &options, progress)?, |rows| Rows::Values(Ok(rows)))
            }
            Target::Sources => split(intake::sources(&table, &options, progress)?, Rows::Sources),
            Target::Brands => split(intake::brands(&table, &options, progress)?, Rows::Brands),
        };
        if is_remembered {
            report
                .notes
                .insert(0, "The columns and options are as you last set them for this layout.".into());
        }
        Ok(Read { original, table, options, report, rows })
    }

    /// As [`Report::check`], in words for the window rather than for the command line.
    fn check(&self, report: &Report) -> Result<()> {
        match (report.questions.first(), report.bad_rows()) {
            (Some(_), _) => Err(Error::new(
                "The file could be read in more than one way, or lacks a column.",
                "Answer below.",
            )),
            (None, bad @ 1..) if self.bad_rows == BadRows::Refuse => Err(Error::new(
                format!("{} cannot be read, so nothing will be imported yet.", words::count(bad, "row")),
                "Fix or skip them below.",
            )),
            _ => report.check(self.bad_rows).map_err(|error| {
                Error::new(error.cause().lines().next().unwrap_or_default(), "Check the columns below.")
            }),
        }
    }

    pub fn try_out(self, desk: &Desk, signer: &Signer, progress: &Progress) -> Result<Trial> {
        let Read { original, table, options, report, rows: found } = self.read(desk, progress)?;
        let mut rows = table.first_rows(FIRST_ROWS);
        let problems = || report.problems.iter().take(FIRST_ROWS);
        rows.extend(problems().map(|problem| (problem.line, table.cells_at(problem.line))));
        rows.sort();
        rows.dedup();
        let in_sight = |line| rows.iter().any(|&(shown, _)| shown == line);
        let faulty = report
            .problems
            .iter()
            .filter(|problem| in_sight(problem.line))
            .filter_map(|problem| Some((problem.line, problem.column?)))
            .collect();
        let (sessions, own) = match &found {
            Rows::Points(id, points) => (Vec::from_iter(desk.sessions_of(id, points)?), Some(id.date)),
            _ => (Vec::new(), None),
        };
        let other_sessions: Vec<_> = sessions.iter().copied().filter(|&date| Some(date) != own).collect();
        let none_belongs = !sessions.is_empty() && other_sessions == sessions;
        let outcome = self.check(&report).and_then(|()| match found {
            Rows::Points(id, points) => {
                // A trial holds the write lock, so one that has been superseded must not start.
                progress.check()?;
                let held = desk.unpriced(&id)?.sheet.entries.len();
                let (entered, view) = desk.try_import(signer, &id, points, self.spread)?;
                Ok(outlook(&entered, &view, held))
            }
            Rows::Values(values) => values.map(|values| {
                let dates = || values.iter().map(|(_, value)| value.date);
                let span = dates()
                    .min()
                    .zip(dates().max())
                    .map(|(from, to)| format!(", {} to {}", words::date(from), words::date(to)));
                format!("This reads {}{}.", words::count(values.len(), "value"), span.unwrap_or_default())
            }),
            Rows::Sources(firms) => Ok(format!("This registers {}.", words::count(firms.len(), "source"))),
            Rows::Brands(brands) => Ok(format!("This registers {}.", words::count(brands.len(), "brand"))),
        });
        let headings = table.headings().iter().take(MOST_COLUMNS).cloned().collect();
        let sheets = table.sheets().to_vec();
        let sheet = table.sheet().map(String::from);
        Ok(Trial {
            original,
            options,
            sheets,
            sheet,
            encodings: table.encodings().to_vec(),
            top_lines: table.top_lines().to_vec(),
            headings,
            rows,
            faulty,
            report,
            other_sessions,
            none_belongs,
            outcome,
        })
    }

    /// What was done, and the first session to gain points if this one gained none.
    pub fn commit(
        self,
        desk: &Desk,
        signer: &Signer,
        progress: &Progress,
    ) -> Result<(String, Option<SessionId>)> {
        let Read { original, table, options, report, rows } = self.read(desk, progress)?;
        self.check(&report)?;
        desk.at_once(|| {
            Memory::of(&self.target, &table).keep(desk, options)?;
            let done = match rows {
                Rows::Points(id, points) => {
                    let entered =
                        desk.import_points(signer, &id, points, self.spread, &original, progress)?;
                    let elsewhere = entered.added.keys().next().filter(|_| !entered.added.contains_key(&id));
                    return Ok((format!("{entered:#}"), elsewhere.cloned()));
                }
                Rows::Values(values) => {
                    format!(
                        "Entered {}.",
                        words::count(
                            desk.enter_series(signer, values?, Some(&original))?,
                            "new or changed value"
                        )
                    )
                }
                Rows::Sources(firms) => {
                    desk.import_sources(signer, firms).map(|()| "Registered the sources.".into())?
                }
                Rows::Brands(brands) => {
                    desk.import_brands(signer, brands).map(|()| "Registered the brands.".into())?
                }
            };
            Ok((done, None))
        })
    }
}
