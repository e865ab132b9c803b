//! Telling the headings and the data from the titles, totals and notes around them.

use super::aside::set_aside;
use super::column::{self, Column};
use super::grid::{Grid, Line};
use super::margin::Margin;
use super::opening::HeadingLines;
use super::signs::{JUDGED_CELLS, is_date, is_unit};
use super::{header, totals, turn};
use crate::Result;
use crate::intake::spelling::text::{is_blank, quoted, tidy};

/// Skipped lines beyond this many are counted, not listed.
const LISTED_LINES: usize = 50;
const PREVIEW_LETTERS: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub headings: Vec<String>,
    pub columns: Vec<Column>,
    /// The cells in the widest line of headings, filled or not.
    pub header_width: Option<usize>,
    pub top_lines: Vec<(usize, String)>,
    /// The numbers of lines that are kept, though they may be totals.
    pub possible_totals: Vec<usize>,
    pub margins: Vec<Margin>,
    pub turned_about: Option<Vec<String>>,
}

/// Leaves only the rows of data in `grid`.
pub(super) fn outline(
    grid: &mut Grid,
    named: Option<HeadingLines>,
    notes: &mut Vec<String>,
) -> Result<Outline> {
    let top_lines = grid.lines.iter().take(header::SEARCHED_LINES).map(|line| preview(grid, line)).collect();
    let mut turned_about = None;
    let place = match turn::turn(grid, named)? {
        Some(turned) => {
            notes.push(format!(
                "The dates run across line {}, so each column is read, and numbered, as a line.",
                turned.line
            ));
            *grid = turned.grid;
            let place = 0..turned.labels.len();
            turned_about = Some(turned.labels);
            place
        }
        None => header::find(grid, named)?,
    };
    let mut skipped: Vec<_> = grid.lines.drain(..place.start).map(|line| (line, "a title")).collect();
    let header: Vec<_> = grid.lines.drain(..place.len()).collect();
    let possible_totals = keep_data(grid, &header, &mut skipped);
    notes.extend(describe(grid, &header).filter(|_| turned_about.is_none()));
    let margins = Margin::all(grid, skipped.iter().map(|(line, _)| line));
    list_skipped(grid, skipped, notes);

    let widest = if header.is_empty() { &grid.lines } else { &header };
    let width = widest.iter().map(|line| grid.filled_width(line)).max().unwrap_or(0);
    let is_dated = grid.lines.first().is_some_and(|line| is_date(grid.cell(line, 0).text));
    let (headings, columns) = column::name(grid, &header, width, is_dated);
    let header_width = header.iter().map(Line::width).max();
    Ok(Outline { headings, columns, header_width, top_lines, possible_totals, margins, turned_about })
}

fn preview(grid: &Grid, line: &Line) -> (usize, String) {
    let cells: Vec<_> = grid.filled(line).take(JUDGED_CELLS).collect();
    let text: String = cells.join(", ").chars().take(PREVIEW_LETTERS).collect();
    (line.number, tidy(&text).into())
}

/// Moves totals and notes to `skipped`, and gives the numbers of the lines that may be totals too.
fn keep_data(grid: &mut Grid, header: &[Line], skipped: &mut Vec<(Line, &str)>) -> Vec<usize> {
    let first = grid.lines.first().cloned();
    for line in std::mem::take(&mut grid.lines) {
        match set_aside(grid, &line, header, first.as_ref()) {
            Some(what) => skipped.push((line, what)),
            None => grid.lines.push(line),
        }
    }
    let totals = totals::find(grid);
    let numbers =
        |indexes: &[usize]| indexes.iter().map(|&index| grid.lines[index].number).collect::<Vec<_>>();
    let certain = numbers(&totals.certain);
    let possible = numbers(&totals.possible);
    if !certain.is_empty() {
        let sums = grid.lines.extract_if(.., |line| certain.binary_search(&line.number).is_ok());
        skipped.extend(sums.map(|line| (line, "a total of the rows above")));
    }
    possible
}

fn describe(grid: &Grid, header: &[Line]) -> Option<String> {
    match header {
        [] if !grid.lines.is_empty() => {
            Some("There is no row of headings, so the columns are numbered.".into())
        }
        [_, units] if grid.filled(units).all(|text| is_blank(text) || is_unit(text)) => {
            Some(format!("Line {} gives the units of the headings above it.", units.number))
        }
        [first, .., last] => {
            Some(format!("Lines {} to {} are read as the headings.", first.number, last.number))
        }
        _ => None,
    }
}

fn list_skipped(grid: &Grid, mut skipped: Vec<(Line, &str)>, notes: &mut Vec<String>) {
    skipped.sort_by_key(|(line, _)| line.number);
    notes.extend(skipped.iter().take(LISTED_LINES).map(|(line, what)| {
        let text = grid.filled(line).collect::<Vec<_>>().join(" ");
        format!("Line {} is skipped as {what}: {}.", line.number, quoted(&text))
    }));
    if let Some(more @ 1..) = skipped.len().checked_sub(LISTED_LINES) {
        notes.push(format!("Further lines skipped as titles, totals or notes: {more}."));
    }
}
