//! Finding the lines that hold a table's headings.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use super::grid::{Grid, Line};
use super::heading::Heading;
use super::opening::HeadingLines;
use super::signs::{JUDGED_CELLS, is_data, is_date, is_label, is_unit, known_headings};
use super::slot::Slot;
use crate::error::require;
use crate::intake::spelling::cell::{is_error, is_gap};
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::text::is_blank;
use crate::point::Kind;
use crate::{Error, Result};

/// The headings are looked for in this many lines.
pub(super) const SEARCHED_LINES: usize = 50;
const MOST_LINES: usize = 12;

/// The indexes of the lines of headings. Without any, the range is empty and lies where the data starts.
pub(super) fn find(grid: &Grid, named: Option<HeadingLines>) -> Result<Range<usize>> {
    let top = Top(grid);
    match named {
        None => {
            let main = top.main_line();
            Ok(if main.is_empty() { main } else { top.grow_up(top.grow_down(main)) })
        }
        Some(HeadingLines::Absent) => Ok(0..0),
        Some(HeadingLines::From(number)) => {
            let index = index_of(grid, number)?;
            Ok(top.grow_down(index..index + 1))
        }
        Some(HeadingLines::Exactly { first, last }) => {
            require!(
                (first..first.saturating_add(MOST_LINES)).contains(&last),
                "Headings take from 1 to {MOST_LINES} lines.",
                "Name their first line and their last."
            );
            Ok(index_of(grid, first)?..grid.lines.partition_point(|line| line.number <= last))
        }
    }
}

fn index_of(grid: &Grid, number: usize) -> Result<usize> {
    grid.lines.binary_search_by_key(&number, |line| line.number).map_err(|_| {
        Error::new(format!("There is nothing on line {number}."), "Name the line that holds the headings.")
    })
}

/// The top of a grid, whose lines are given by their index.
#[derive(Clone, Copy)]
struct Top<'a>(&'a Grid);

impl<'a> Top<'a> {
    fn line(self, index: usize) -> &'a Line {
        &self.0.lines[index]
    }

    fn text(self, index: usize, column: usize) -> &'a str {
        self.0.lines.get(index).map_or("", |line| self.0.cell(line, column).text)
    }

    /// Each cell that holds something, with its column.
    fn cells(self, index: usize) -> impl Iterator<Item = (usize, &'a str)> {
        self.0.texts(self.line(index)).enumerate().filter(|(_, text)| !text.is_empty()).take(JUDGED_CELLS)
    }

    fn filled(self, index: usize) -> usize {
        self.0.filled(self.line(index)).count()
    }

    fn starts_with_when(self, index: usize) -> bool {
        Slot::is_when(&Heading::new(self.text(index, 0)))
    }

    /// Its first cell is blank, or says what the others are.
    fn is_keyed(self, index: usize) -> bool {
        self.text(index, 0).is_empty() || is_label(self.text(index, 0))
    }

    fn is_data(self, index: usize) -> bool {
        let lead = self.text(index, 0);
        // Beside "Date", dates and numbers are the names of contracts.
        let heads_dates = || self.starts_with_when(index) && is_date(self.text(index + 1, 0));
        let has_values =
            self.cells(index).any(|(_, text)| is_data(text)) || (is_date(lead) && self.filled(index) > 1);
        has_values && !is_label(lead) && !heads_dates()
    }

    fn is_units(self, index: usize) -> bool {
        self.cells(index).all(|(_, text)| is_blank(text) || is_unit(text))
    }

    fn first_data(self, from: usize) -> Option<usize> {
        (from..self.0.lines.len()).take(MOST_LINES).find(|&index| self.is_data(index))
    }

    /// The line that looks most like headings.
    fn main_line(self) -> Range<usize> {
        let searched = 0..self.0.lines.len().min(SEARCHED_LINES);
        let data: Vec<_> = searched.clone().map(|index| self.is_data(index)).collect();
        let scored = searched.clone().filter_map(|index| {
            let known = known_headings(self.0.filled(self.line(index)));
            // Yahoo puts "Date" on a line of its own, below the other headings.
            let is_lone_date = self.starts_with_when(index + 1) && self.filled(index + 1) == 1;
            let next = index + 1 + usize::from(is_lone_date);
            let leads_data = self.filled(index) > 1 && data.get(next) == Some(&true);
            let score = (if known > 1 { known } else { 0 }, leads_data, known > 0, self.filled(index));
            (known > 1 || !data[index]).then_some((score, Reverse(index)))
        });
        let first_data =
            |least: usize| searched.clone().find(|&index| data[index] && self.filled(index) >= least);
        match scored.max() {
            Some(((1.., ..), Reverse(index))) => index..index + 1,
            Some(((.., width), Reverse(index))) => {
                let above = first_data(width).filter(|row| *row < index);
                above.or(first_data(2).filter(|_| width == 1)).map_or(index..index + 1, |row| row..row)
            }
            None => 0..0,
        }
    }

    fn grow_down(self, mut header: Range<usize>) -> Range<usize> {
        while header.end < self.0.lines.len() && header.len() < MOST_LINES && self.continues(&header) {
            header.end += 1;
        }
        header
    }

    /// Whether the next line is headings too. In doubt it is not, so that it is reported as a bad row.
    fn continues(self, header: &Range<usize>) -> bool {
        let next = header.end;
        if self.is_units(next) {
            return true;
        }
        let Some(data) = self.first_data(next).filter(|data| *data > next) else { return false };
        let is_dated = is_date(self.text(data, 0));
        if is_dated && (is_label(self.text(next, 0)) || self.starts_with_when(next)) {
            return true;
        }
        let is_value = |text: &str| is_gap(text) || is_error(text) || text.starts_with('=');
        let over_data = || {
            let cells = self.cells(next).filter(|&(column, _)| is_data(self.text(data, column)));
            cells.map(|(_, text)| text)
        };
        if over_data().next().is_none() || over_data().any(is_value) {
            return false;
        }
        let is_a_point = self.cells(next).any(|(column, text)| {
            Kind::find(text).is_some() && Kind::find(self.text(data, column)).is_some()
        });
        let lead = self.text(next, 0);
        let is_codes = is_dated && (lead.is_empty() || lead == self.text(next - 1, 0));
        let is_translation = known_headings(over_data()) == over_data().count();
        !is_a_point
            && (is_codes || is_translation || self.repeats(header) || self.names_more(next, header, data))
    }

    fn grow_up(self, mut header: Range<usize>) -> Range<usize> {
        let Some(data) = self.first_data(header.end) else { return header };
        while header.start > 0 && header.len() < MOST_LINES && self.is_headed_further(&header, data) {
            header.start -= 1;
        }
        header
    }

    /// Whether the line above is headings too, and not a title.
    fn is_headed_further(self, header: &Range<usize>, data: usize) -> bool {
        let above = header.start - 1;
        let top = header.start;
        let breaks: usize = self.cells(above).map(|(_, text)| text.matches('\n').count()).sum();
        let touches = self.line(top).number <= self.line(above).number + breaks + 1;
        let is_title = self.cells(above).all(|(column, _)| column == 0);
        if !touches || is_title || self.is_data(above) {
            return false;
        }
        let covers = self.cells(top).all(|(column, _)| column == 0 || !self.text(above, column).is_empty());
        let is_keyed = self.is_keyed(above) || header.clone().all(|index| self.is_keyed(index));
        let describes = covers && is_keyed && is_date(self.text(data, 0));
        let is_wanted = self.repeats(header) || self.is_units(top) || self.names_more(above, header, data);
        describes || (is_wanted && !is_label(self.text(above, 0)))
    }

    fn names_of(self, header: &Range<usize>, column: usize) -> String {
        header.clone().map(|index| self.text(index, column)).collect()
    }

    /// Whether two columns have the same heading so far.
    fn repeats(self, header: &Range<usize>) -> bool {
        let width = header.clone().map(|index| self.line(index).width()).max().unwrap_or(0);
        let mut seen = HashSet::new();
        (0..width)
            .map(|column| self.names_of(header, column))
            .any(|name| !name.is_empty() && !seen.insert(name))
    }

    /// Whether a line names a column of data that has no heading so far.
    fn names_more(self, index: usize, header: &Range<usize>, data: usize) -> bool {
        let lacks_name =
            |column| self.names_of(header, column).is_empty() && !self.text(data, column).is_empty();
        self.cells(index).any(|(column, _)| lacks_name(column))
    }
}
