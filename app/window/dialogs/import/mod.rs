//! The Import screen: a file's first rows, its columns, each problem on its cell, and what would result.

mod job;
mod mapping;
mod memory;
mod opening;
mod outlook;

use std::path::PathBuf;
use std::sync::Arc;

use egui::Ui;
use job::{Job, Trial};
use pricedesk_core::desk::Spread;
use pricedesk_core::intake::{BadRows, Doubt, Opening, Original, Problem};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Result, demo};

use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::table::{Cell, Column, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, clipboard, form};
use crate::window::seat::{Destination, Seat};

const PROBLEMS_SHOWN: usize = 30;
const NOTES_SHOWN: usize = 12;

/// What the rows become.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Points(SessionId),
    Series(Option<Name>),
    /// Several prices' pasts, from a column for each.
    Pasts,
    Rates,
    Sources,
    Brands,
}

pub enum Input {
    Ask,
    File(PathBuf),
    Pasted(String),
}

pub fn dialog(target: Target, input: Input) -> Dialog<Seat> {
    let title = match &target {
        Target::Points(id) => format!("Import points into {id}"),
        Target::Series(_) => "Import a series, or a price's past".into(),
        Target::Pasts => "Import the past of several prices".into(),
        Target::Rates => "Import exchange rates".into(),
        Target::Sources => "Import sources".into(),
        Target::Brands => "Import brands".into(),
    };

    let path = PathInput::new("File: CSV, TSV, xlsx, xls, ods or a zip of one", Purpose::Open);
    let series = if let Target::Series(Some(name)) = &target { name.to_string() } else { String::new() };
    let mut import = Import {
        job: Job::new(target),
        path,
        series,
        fixes: Vec::new(),
        lookup: Lookup::default(),
        trial: None,
    };
    match input {
        Input::Ask => {}
        Input::File(path) => {
            import.path.set(&path);
            import.job.read_from(job::Source::File(path));
        }
        Input::Pasted(text) => import.job.read_from(job::Source::Held(Arc::new(Original::pasted(&text)))),
    }
    Dialog::new(title, "Import", import).width(1080.0)
}

struct Import {
    job: Job,
    path: PathInput,
    series: String,
    /// What is being typed over each problem's cell.
    fixes: Vec<job::Fix>,
    lookup: Lookup<Job, Trial>,
    trial: Option<Arc<Trial>>,
}

impl Content<Seat> for Import {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        self.choose_file(ui, seat);
        let job = self.job.clone();
        let found = job.source.is_some().then(|| {
            self.lookup
                .get(job.clone(), || seat.task(|desk, signer, progress| job.try_out(desk, signer, progress)))
        });
        self.trial = found.flatten().and_then(|trial| ui.or_failure(trial));
        let Some(trial) = self.trial.clone() else {
            match self.lookup.running() {
                Some(task) => task.show(ui),
                None if self.job.opening != Opening::default() => {
                    if ui.button("Read it as at first").clicked() {
                        self.job.opening = Opening::default();
                        self.read_afresh();
                    }
                }
                None if self.job.source.is_none() && self.path.peek().is_some() => {
                    ui.note("There is no file at that path yet.")
                }
                None => ui.note(
                    "Rows copied from a spreadsheet, with their headings, can be pasted \
                     here too. Up to 200 MB and 1,000,000 rows.",
                ),
            }
            return;
        };
        if self.path.peek().is_none() {
            ui.note(format!("Reading: {}", trial.original.name));
        }
        self.outcome(ui, &trial);
        let mut options = self.job.options.clone().unwrap_or_else(|| trial.options.clone());
        let before = options.clone();
        let layout_in_sight = opening::is_in_doubt(&trial, &self.job.opening);
        let mut is_relaid = layout_in_sight && opening::layout(ui, &trial, &mut self.job.opening);
        opening::doubts(ui, &trial, &mut self.job.opening);
        mapping::questions(ui, &trial, &mut options, seat.facts.now);
        self.problems(ui, &trial);
        egui::ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
            ui.set_width(mapping::width(&trial));
            mapping::columns(ui, &trial, &mut options);
            first_rows(ui, &trial);
        });
        for (field, value) in &options.set {
            ui.note(format!("Every row's {field} is {value}."));
        }
        for note in trial.report.notes.iter().take(NOTES_SHOWN) {
            ui.note(note);
        }
        mapping::more(ui, &trial, &mut options, |ui| {
            is_relaid |= !layout_in_sight && opening::layout(ui, &trial, &mut self.job.opening);
            opening::answers(ui, &trial, &mut self.job.opening);
        });
        if is_relaid {
            self.read_afresh();
        } else if options != before {
            self.job.options = Some(options);
        }
    }

    fn ready(&self) -> Result<()> {
        match (&self.trial, self.lookup.running()) {
            (_, Some(_)) => Err(Error::new("The file is still being read.", "Wait a moment.")),
            (None, _) => Err(Error::new("No file has been read.", "Choose one, or check its path.")),
            (Some(trial), _) => trial.outcome.clone().map(drop),
        }
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        // The bytes that were shown are the ones imported, even if the file has changed since.
        let shown = self.trial.as_ref().map(|trial| job::Source::Held(trial.original.clone()));
        let job = Job { source: shown, ..self.job.clone() };
        seat.work(
            move |desk, signer, progress| job.commit(desk, signer, progress),
            |(done, elsewhere), seat| {
                seat.say(done);
                // Where the points went, so that they can be seen, and Ctrl+Z reaches them.
                if let Some(id) = elsewhere {
                    seat.go(Destination::Session(id));
                }
            },
        )
    }
}

impl Import {
    /// Fixes and mappings belong to the columns that they were made on.
    fn read_afresh(&mut self) {
        self.fixes.clear();
        self.job.fixes.clear();
        self.job.opening.fill_down.clear();
        self.job.options = None;
    }

    fn choose_file(&mut self, ui: &mut Ui, seat: &Seat) {
        if let Some(text) = clipboard::take_lines(ui.ctx()) {
            self.path.set(std::path::Path::new(""));
            self.fixes.clear();
            self.job.read_from(job::Source::Held(Arc::new(Original::pasted(&text))));
        }
        let before = self.path.peek();
        self.path.show(ui);
        if self.path.peek() != before {
            let path = self.path.peek();
            self.job.source = None;
            self.fixes.clear();
            // Half a path is not complained of while it is being typed.
            if let Some(path) = path.filter(|path| path.is_file()) {
                self.job.read_from(job::Source::File(path));
            }
        }
        if let Some(path) =
            self.path.peek().filter(|_| self.job.source.is_none() && !ui.ctx().text_edit_focused())
        {
            self.job.read_from(job::Source::File(path));
        }
        match &mut self.job.target {
            Target::Series(name) => {
                let hint = Control::Known(List::Series, "ice-gasoil, or a price's code for its past");
                form::field(ui, "Name of the series", &hint, &mut self.series, None);
                *name = Name::new(&self.series);
                if let Some(rules) =
                    name.as_ref().and_then(|name| seat.facts.methodologies.owner_of(name, seat.facts.today()))
                {
                    ui.banner(
                        format!("These become the past of {}, and count in its averages.", rules.name),
                        Tone::Caution,
                    );
                }
            }
            Target::Points(id) if self.job.source.is_none() && seat.facts.people.is_demo() => {
                if let Some(sample) = demo::sample(id)
                    .filter(|sample| ui.button(format!("Use the sample {}", sample.name)).clicked())
                {
                    self.job.read_from(job::Source::Held(Arc::new(sample)));
                }
            }
            _ => {}
        }
    }

    fn outcome(&mut self, ui: &mut Ui, trial: &Trial) {
        match (&trial.outcome, self.lookup.running()) {
            (_, Some(task)) => ui.tinted(Tone::Quiet, |ui| task.show(ui)),
            (Ok(result), _) if trial.none_belongs && self.job.spread == Spread::OneSession => {
                ui.banner(result, Tone::Caution)
            }
            (Ok(result), _) => ui.banner(result, Tone::Accent),
            (Err(error), _) => ui.banner(error, Tone::Caution),
        }
        if let Some(&first) = trial.other_sessions.first() {
            let others = match trial.other_sessions.len() {
                1 => format!("the session of {}", words::date(first)),
                count => format!("{count} other sessions, from {}", words::date(first)),
            };
            let rows = if trial.none_belongs { "All the rows" } else { "Some rows" };
            let mut by_time = self.job.spread == Spread::ByTime;
            ui.checkbox(
                &mut by_time,
                egui::RichText::new(format!("{rows} were received in {others}: put each in its own"))
                    .color(colors(ui).ink(Tone::Caution)),
            );
            self.job.spread = if by_time { Spread::ByTime } else { Spread::OneSession };
        }
    }

    fn problems(&mut self, ui: &mut Ui, trial: &Trial) {
        let problems = &trial.report.problems;
        if problems.is_empty() {
            return;
        }
        let mut skip = self.job.bad_rows == BadRows::Skip;
        ui.checkbox(&mut skip, format!("Skip the {}", words::count(trial.report.bad_rows(), "bad row")));
        self.job.bad_rows = if skip { BadRows::Skip } else { BadRows::Refuse };
        egui::ScrollArea::vertical().id_salt("problems").max_height(150.0).show(ui, |ui| {
            for problem in problems.iter().take(PROBLEMS_SHOWN) {
                let fix = |ui: &mut Ui| {
                    let Some(column) = problem.column else { return };
                    let at =
                        self.fixes.iter().position(|fix| (fix.line, fix.column) == (problem.line, column));
                    let at = at.unwrap_or_else(|| {
                        self.fixes.push(job::Fix { line: problem.line, column, text: problem.text.clone() });
                        self.fixes.len() - 1
                    });
                    let apply = ui.button("Fix");
                    let name = format!("line {}, {}", problem.line, problem.heading);
                    let typed = ui
                        .add(form::text_box(&mut self.fixes[at].text).desired_width(160.0).return_key(None));
                    form::name_input(&apply, &format!("Fix {name}"));
                    form::name_input(&typed, &format!("Text of {name}"));
                    if apply.clicked()
                        || (typed.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)))
                    {
                        self.job.fixes.push(self.fixes[at].clone());
                    }
                };
                ui.push_id((problem.line, problem.column), |ui| {
                    ui.split_row(fix, |ui| ui.text(in_words(problem), Tone::Bad))
                });
            }
            if problems.len() > PROBLEMS_SHOWN {
                ui.note(format!("And {} more.", problems.len() - PROBLEMS_SHOWN));
            }
        });
    }
}

/// A doubt is settled by a button here, so its remedy for the command line is left out.
fn in_words(problem: &Problem) -> String {
    match Doubt::of(&problem.error) {
        Some(_) => format!("{}: {}", problem.place(), problem.error.cause()),
        None => problem.to_string(),
    }
}

fn first_rows(ui: &mut Ui, trial: &Trial) {
    let headings = trial
        .headings
        .iter()
        .enumerate()
        .map(|(at, heading)| Column::text(heading, mapping::column_width(trial, at)));
    let columns: Vec<_> = [Column::number("Line", mapping::GUTTER)].into_iter().chain(headings).collect();
    Table::new("first rows", columns).at_most(trial.rows.len()).show(ui, trial.rows.len(), |row| {
        let (line, cells) = &trial.rows[row];
        let cell = |(column, text): (usize, &String)| match trial.report.columns.get(column) {
            _ if trial.faulty.contains(&(*line, column)) => {
                Cell::Chip(if text.is_empty() { "empty" } else { text }.into(), Tone::Bad)
            }
            Some(Some(_)) => Cell::plain(text),
            _ => Cell::quiet(text),
        };
        Row::Cells([Cell::quiet(line)].into_iter().chain(cells.iter().enumerate().map(cell)).collect())
    });
}
