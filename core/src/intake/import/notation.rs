//! Settling how a file writes 03/04/2026 and 1,250, from the evidence of its other cells.

use std::collections::BTreeMap;

use super::plan::Plan;
use super::report::Question;
use crate::intake::spelling::text::{is_blank, quoted};
use crate::intake::spelling::{Clue, DateOrder, DecimalMark, Moment, Notation, mark_clues, order_clue};
use crate::intake::table::{Holds, Line, Stored, Table, is_figure};
use crate::values::words;

/// Columns that feed no field are searched for evidence in this many rows.
const SEARCHED_ROWS: usize = 2000;

/// The clues that a file's cells give about one convention.
struct Evidence<'a, T> {
    /// For each way, how many cells show it and the first that does.
    shown: BTreeMap<T, (usize, &'a str)>,
    /// The first cell that reads both ways, with the usual reading if all such cells have one.
    doubtful: Option<(&'a str, Option<T>)>,
}

impl<'a, T: Copy + Ord> Evidence<'a, T> {
    /// Looks in the wanted rows, and then, only while doubt remains, in other rows and in other columns.
    fn gather(
        plan: &Plan<'a>,
        wanted: &[usize],
        holds: Holds,
        clues: impl Fn(&str, &mut dyn FnMut(Clue<T>)),
    ) -> Self {
        let table = plan.table;
        let lines = plan.table.lines();
        let columns = columns_holding(plan, holds);
        let mut evidence = Self { shown: BTreeMap::new(), doubtful: None };
        for text in texts(table, wanted.iter().map(|&index| &lines[index]), &columns) {
            clues(text, &mut |clue| evidence.add(text, clue));
        }
        let free = plan.free_columns();
        let beside = texts(table, lines.iter().take(SEARCHED_ROWS), &free);
        let mut other_rows = texts(table, lines.iter(), &columns);
        let mut other_columns = beside.filter(|text| holds == Holds::Dates || is_figure(text));
        for others in [&mut other_rows as &mut dyn Iterator<Item = &'a str>, &mut other_columns] {
            if evidence.doubtful.is_some() && evidence.shown.is_empty() {
                for text in others {
                    clues(text, &mut |clue| {
                        if matches!(clue, Clue::Shows(_)) {
                            evidence.add(text, clue);
                        }
                    });
                }
            }
        }
        evidence
    }

    fn add(&mut self, text: &'a str, clue: Clue<T>) {
        match clue {
            Clue::Shows(way) => self.shown.entry(way).or_insert((0, text)).0 += 1,
            Clue::Either { usual } => {
                if self.doubtful.is_none_or(|(_, so_far)| so_far.is_some() && usual.is_none()) {
                    self.doubtful = Some((text, usual));
                }
            }
        }
    }

    /// The way to read the file, with a note if a cell was in doubt; or the cell to ask about.
    /// Where cells disagree and none is in doubt, the minority become bad rows.
    fn verdict(&self, trust_usual: bool) -> Result<(Option<T>, Option<String>), String>
    where
        T: std::fmt::Display,
    {
        let most = self.shown.iter().max_by_key(|(_, (count, _))| *count);
        let Some((doubtful, usual)) = self.doubtful else { return Ok((most.map(|(way, _)| *way), None)) };
        let (way, why) = match (most, usual) {
            (Some((way, (_, text))), _) if self.shown.len() == 1 => {
                (*way, format!("as {} shows", quoted(text)))
            }
            (None, Some(way)) if trust_usual => (way, "as is usual in such a file".into()),
            _ => return Err(doubtful.into()),
        };
        Ok((Some(way), Some(format!("{} is read with the {}, {why}.", quoted(doubtful), words::lower(way)))))
    }
}

fn columns_holding(plan: &Plan, holds: Holds) -> Vec<usize> {
    plan.feeds
        .iter()
        .filter(|(slot, _)| slot.holds() == holds)
        .filter_map(|(_, feed)| feed.column())
        .collect()
}

/// The cells that were written by hand or by an export, and so follow some convention.
fn texts<'a>(
    table: &'a Table,
    lines: impl Iterator<Item = &'a Line>,
    columns: &[usize],
) -> impl Iterator<Item = &'a str> {
    let cells = lines.flat_map(move |line| columns.iter().map(move |&column| table.cell(line, column)));
    cells.filter(|cell| cell.stored == Stored::Text).map(|cell| cell.text)
}

/// The file's notation. Each guess goes into the plan's notes, and each doubt into its questions.
pub(super) fn settle(plan: &mut Plan, wanted: &[usize]) -> Notation {
    let dates = plan.options.dates.or_else(|| {
        let clues = |text: &str, found: &mut dyn FnMut(Clue<DateOrder>)| {
            if let Some(clue) = order_clue(text) {
                found(clue);
            }
        };
        let verdict = Evidence::gather(plan, wanted, Holds::Dates, clues).verdict(true);
        record(plan, verdict.map_err(|example| Question::Dates { example }))
    });
    let decimal = plan.options.decimal.or_else(|| {
        let clues = |text: &str, found: &mut dyn FnMut(Clue<DecimalMark>)| mark_clues(text, found);
        let verdict =
            Evidence::gather(plan, wanted, Holds::Figures, clues).verdict(plan.table.is_comma_separated());
        record(plan, verdict.map_err(|example| Question::Decimal { example }))
    });
    let notation = Notation { dates, decimal: decimal.unwrap_or_default(), epoch: Some(plan.table.epoch()) };
    show_first_date(plan, wanted, notation);
    notation
}

fn record<T>(plan: &mut Plan, verdict: Result<(Option<T>, Option<String>), Question>) -> Option<T> {
    let (way, note) = verdict.map_err(|question| plan.report.questions.push(question)).ok()?;
    plan.report.notes.extend(note);
    way
}

/// A serial number or a two-digit year leaves the century to a guess, so the first is shown as it is read.
fn show_first_date(plan: &mut Plan, wanted: &[usize], notation: Notation) {
    let table = plan.table;
    for column in columns_holding(plan, Holds::Dates) {
        let mut cells = wanted.iter().map(|&index| table.cell(&table.lines()[index], column).text);
        let Some(text) = cells.find(|text| !is_blank(text)) else { continue };
        let date = Moment::read_date(text, notation).ok();
        if let Some(date) = date.filter(|date| !text.contains(&date.format("%Y").to_string())) {
            plan.note(format!("{} is read as {}.", quoted(text), words::date(date)));
        }
    }
}
