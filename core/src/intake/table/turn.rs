//! A table whose dates run across the page, turned so that they run down it.

use super::grid::{Cell, Grid, Line};
use super::header::SEARCHED_LINES;
use super::opening::HeadingLines;
use super::signs::{is_data, is_date, is_figure, is_label, known_headings};
use crate::Result;
use crate::intake::spelling::cell::is_gap;

/// The rows that can become columns.
const MOST_ROWS: usize = 16_384;
/// The columns at the left that can name a row.
const MOST_LABELS: usize = 8;

pub(super) struct Turned {
    /// Its lines are numbered as the file's columns were.
    pub grid: Grid,
    /// The headings of the columns that named the rows. Each is now a line of headings.
    pub labels: Vec<String>,
    /// The line that held the dates.
    pub line: usize,
}

pub(super) fn turn(grid: &Grid, named: Option<HeadingLines>) -> Result<Option<Turned>> {
    let Some((index, first_date)) = find_dates(grid, named) else { return Ok(None) };
    let dates = &grid.lines[index];
    let has_figures = |line: &&Line| grid.filled_width(line) > first_date;
    let rows: Vec<_> = grid.lines[index + 1..].iter().filter(has_figures).collect();
    if rows.len() > MOST_ROWS {
        return Ok(None);
    }
    let mut turned = Grid::default();
    let mut labels = Vec::new();
    for column in 0..grid.filled_width(dates) {
        let mut corner = grid.cell(dates, column);
        let cells = rows.iter().map(|row| grid.cell(row, column));
        if column < first_date {
            labels.push(corner.text.to_owned());
            corner = Cell { text: "Date", ..Cell::default() };
        } else if !is_date(corner.text) {
            continue;
        }
        turned.push(column + 1, std::iter::once(corner).chain(cells))?;
    }
    Ok(Some(Turned { grid: turned, labels, line: dates.number }))
}

/// The index of a line of dates with figures under them, and the column of its first date.
fn find_dates(grid: &Grid, named: Option<HeadingLines>) -> Option<(usize, usize)> {
    let dates_on = |index| Some((index, first_date(grid, index)?));
    match named {
        Some(HeadingLines::Absent | HeadingLines::Exactly { .. }) => None,
        Some(HeadingLines::From(number)) => {
            dates_on(grid.lines.iter().position(|line| line.number == number)?)
        }
        None => {
            // The table has begun the usual way at a line of headings or a row of figures.
            let has_begun = |line: &Line| {
                let is_row = grid.filled(line).count() > 2 && grid.filled(line).any(is_data);
                !is_label(grid.cell(line, 0).text) && (is_row || known_headings(grid.filled(line)) > 1)
            };
            let searched = &grid.lines[..grid.lines.len().min(SEARCHED_LINES)];
            let last = searched.iter().position(has_begun).unwrap_or(searched.len());
            (0..=last).find_map(dates_on)
        }
    }
}

fn first_date(grid: &Grid, index: usize) -> Option<usize> {
    let line = grid.lines.get(index)?;
    let below = grid.lines.get(index + 1..)?;
    let first = grid.texts(line).take(MOST_LABELS + 1).position(is_date)?;
    let dates = grid.texts(line).skip(first).take_while(|text| is_date(text)).count();
    // Words such as "Average" and "Change" may follow the dates, but figures may not.
    if dates < 2 || grid.texts(line).skip(first + dates).any(is_figure) {
        return None;
    }
    let has_values = |row: &&Line| grid.texts(row).skip(first).any(|text| !is_gap(text));
    let row = below.iter().take(SEARCHED_LINES).find(has_values)?;
    let under_dates = || grid.texts(row).skip(first).take(dates).filter(|text| !is_gap(text));
    let is_dated = grid.texts(row).take(first + dates).any(is_date);
    (!is_dated && under_dates().any(is_figure)).then_some(first)
}
