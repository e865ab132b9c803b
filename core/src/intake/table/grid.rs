//! Cells kept in one buffer of text.

use std::ops::Range;

use crate::error::require;
use crate::intake::spelling::cell::is_error;
use crate::intake::spelling::text::quoted;
use crate::{Error, Progress, Result};

const MOST_ROWS: usize = 1_000_000;
/// Room above and below the data for titles, headings and totals.
pub(super) const SPARE_ROWS: usize = 100;
const MOST_CELLS: usize = 40_000_000;
/// A workbook can repeat one long text in many cells.
const MOST_BYTES: usize = 600_000_000;
/// How many rows pass between chances to cancel.
const REPORT_EVERY: usize = 4096;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::intake) enum Stored {
    #[default]
    Text,
    /// A workbook held it as a number, so its point is a decimal point whatever the other cells use.
    Number,
    /// A formula whose result the workbook does not hold.
    Formula,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::intake) struct Cell<'a> {
    pub text: &'a str,
    pub stored: Stored,
}

impl Cell<'_> {
    /// Why it holds no value, where its spreadsheet failed to work one out.
    pub fn failure(self) -> Option<Error> {
        if self.stored == Stored::Formula {
            let remedy = "Open the workbook in a spreadsheet and save it again.";
            return Some(Error::new("The cell is a formula with no saved value.", remedy));
        }
        is_error(self.text).then(|| {
            Error::new(
                format!("{} is a spreadsheet's error.", quoted(self.text)),
                "Correct the cell, or empty it.",
            )
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
    stored: Stored,
}

/// The cells of one line of the file.
#[derive(Clone, Debug)]
pub(in crate::intake) struct Line {
    pub number: usize,
    spans: Range<usize>,
}

impl Line {
    pub fn width(&self) -> usize {
        self.spans.len()
    }

    pub fn cut_to(&mut self, width: usize) {
        self.spans.end = self.spans.start + self.width().min(width);
    }
}

/// Every line that has something in it.
#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    text: String,
    spans: Vec<Span>,
    pub lines: Vec<Line>,
}

impl Grid {
    /// Adds a line, unless it is blank.
    pub fn push<'a>(&mut self, number: usize, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<()> {
        let first = self.spans.len();
        let bytes = self.text.len();
        for cell in cells {
            require!(
                self.spans.len() < MOST_CELLS && self.text.len() < MOST_BYTES,
                "The table holds more than can be read at once: the limit is 40,000,000 cells.",
                "Delete the columns you do not need, or split it into smaller files."
            );
            let span = self.store(cell);
            self.spans.push(span);
        }
        if self.text.len() == bytes {
            self.spans.truncate(first);
        } else {
            self.lines.push(Line { number, spans: first..self.spans.len() });
        }
        check_rows(self.lines.len().saturating_sub(SPARE_ROWS))
    }

    fn store(&mut self, cell: Cell) -> Span {
        let start = self.text.len() as u32;
        self.text.push_str(cell.text.trim_matches(|edge: char| edge.is_whitespace() || edge == '\0'));
        Span { start, end: self.text.len() as u32, stored: cell.stored }
    }

    /// Past the end of a short line, cells are empty.
    pub fn cell(&self, line: &Line, column: usize) -> Cell<'_> {
        self.spans[line.spans.clone()].get(column).map_or_else(Cell::default, |span| Cell {
            text: &self.text[span.start as usize..span.end as usize],
            stored: span.stored,
        })
    }

    pub fn texts(&self, line: &Line) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..line.width()).map(move |column| self.cell(line, column).text)
    }

    pub fn filled(&self, line: &Line) -> impl Iterator<Item = &str> + Clone {
        self.texts(line).filter(|text| !text.is_empty())
    }

    /// The number of cells up to the last that holds something.
    pub fn filled_width(&self, line: &Line) -> usize {
        self.texts(line).rposition(|text| !text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Changes a cell that the line already has.
    pub fn overwrite(&mut self, index: usize, column: usize, text: &str) {
        let at = self.lines[index].spans.start + column;
        self.spans[at] = self.store(Cell { text, stored: Stored::Text });
    }

    /// Gives a blank cell the value of the cell in the line above.
    pub fn copy_down(&mut self, index: usize, column: usize) {
        let above = self.spans[self.lines[index - 1].spans.clone()].get(column).copied().unwrap_or_default();
        if column >= self.lines[index].width() {
            self.set(index, column, "");
        }
        self.spans[self.lines[index].spans.start + column] = above;
    }

    /// Changes one cell. The line is copied to the end of the buffer, without its trailing empty cells.
    pub fn set(&mut self, index: usize, column: usize, text: &str) {
        let first = self.spans.len();
        let line = self.lines[index].clone();
        let width = self.filled_width(&line);
        self.spans.extend_from_within(line.spans.start..line.spans.start + width);
        self.spans.resize(first + width.max(column + 1), Span::default());
        self.lines[index].spans = first..self.spans.len();
        self.overwrite(index, column, text);
    }
}

pub(super) fn check_rows(rows: usize) -> Result<()> {
    require!(rows <= MOST_ROWS, "The table has more than 1,000,000 rows.", "Split it into smaller files.");
    Ok(())
}

/// Reports progress, and gives the chance to cancel, once in a few thousand rows.
pub(in crate::intake) fn report_row(
    progress: &Progress,
    row: usize,
    done: usize,
    total: usize,
) -> Result<()> {
    if row.is_multiple_of(REPORT_EVERY) { progress.report(done, total) } else { Ok(()) }
}
