//! Any spreadsheet or paste, as headings and rows of text.

mod decode;
mod delimited;
mod grid;
mod heading;
mod outline;
mod slot;
mod workbook;

use grid::Grid;
pub(super) use grid::{Cell, Line, Stored};
pub(super) use heading::Heading;
pub(super) use outline::is_figure;
pub(super) use slot::{Extra, Holds, Slot};
use workbook::Workbook;

use super::Original;
use super::original::MOST_MEGABYTES;
use super::spelling::Epoch;
use super::spelling::text::quoted;
use crate::error::{refuse, require};
use crate::files::MEGABYTE;
use crate::point::Field;
use crate::values::{Digest, Name, words};
use crate::{Progress, Result};

/// How many rows pass between chances to cancel.
const REPORT_EVERY: usize = 4096;

#[derive(Clone, Copy, Debug)]
enum Format {
    /// `width` is the number of cells that a sound row has at most.
    Delimited {
        separator: u8,
        width: usize,
    },
    Workbook(Epoch),
}

/// The rows of data in one sheet or file, with titles, blank rows, totals and notes set aside.
#[derive(Clone, Debug)]
pub struct Table {
    grid: Grid,
    headings: Vec<String>,
    format: Format,
    sheets: Vec<String>,
    sheet: Option<String>,
    notes: Vec<String>,
}

impl Table {
    /// With no `sheet` named, takes a workbook's first sheet of prices, or else its longest.
    pub fn read(original: &Original, sheet: Option<&str>, progress: &Progress) -> Result<Self> {
        let (name, bytes) = (&original.name, original.bytes.as_slice());
        require!(
            bytes.len() as u64 <= MOST_MEGABYTES * MEGABYTE,
            "{name} is over the {MOST_MEGABYTES} MB limit.",
            "Split it into smaller files."
        );
        let table = match (workbook::is_workbook(bytes), sheet) {
            (true, _) => Self::of_workbook(Workbook::open(bytes)?, sheet, progress)?,
            (false, None) => Self::of_text(bytes, progress)?,
            (false, Some(_)) => refuse!("{name} is not a workbook, so it has no sheets.", "Name no sheet."),
        };
        require!(!table.headings.is_empty(), "There is nothing in {name}.", "Check the file and the sheet.");
        grid::check_rows(table.lines().len())?;
        Ok(table)
    }

    fn of_text(bytes: &[u8], progress: &Progress) -> Result<Self> {
        let mut notes = Vec::new();
        let (mut grid, separator) = delimited::read(&decode::decode(bytes, &mut notes)?, progress)?;
        let (headings, header) = outline::outline(&mut grid, &mut notes);
        // Some programs end every row but the headings with a separator.
        let narrowest = grid.lines.iter().map(Line::width).min().filter(|_| grid.lines.len() > 1);
        let width = header.map_or(usize::MAX, |header| header.width().max(narrowest.unwrap_or(0)));
        let format = Format::Delimited { separator, width };
        Ok(Self { grid, headings, format, sheets: Vec::new(), sheet: None, notes })
    }

    fn of_workbook(mut book: Workbook, wanted: Option<&str>, progress: &Progress) -> Result<Self> {
        let all = book.sheets();
        let sheets: Vec<_> = all.iter().map(|(name, _)| name.clone()).collect();
        let is_candidate = |(name, in_sight): &(String, bool)| {
            wanted.map_or(*in_sight, |wanted| Name::new(wanted) == Name::new(name))
        };
        let mut best: Option<Self> = None;
        for (sheet, _) in all.into_iter().filter(is_candidate) {
            let mut notes = Vec::new();
            if wanted.is_none() && sheets.len() > 1 {
                let others = words::list(sheets.iter().filter(|it| **it != sheet).map(|it| quoted(it)));
                notes.push(format!("The sheet {} is read, and not {others}.", quoted(&sheet)));
            }
            let mut grid = book.grid(&sheet, &mut notes, progress)?;
            let (headings, _) = outline::outline(&mut grid, &mut notes);
            if let Some(line) = grid.lines.iter().find(|line| grid.filled_width(line) > headings.len()) {
                notes
                    .push(format!("Cells beyond the last heading, as on line {}, are ignored.", line.number));
            }
            let format = Format::Workbook(book.epoch());
            let table = Self { grid, headings, format, sheets: sheets.clone(), sheet: Some(sheet), notes };
            if table.has_prices() {
                return Ok(table);
            }
            let size = |table: &Self| (table.lines().len(), table.headings.len());
            best = best.filter(|best| size(best) >= size(&table)).or(Some(table));
        }
        let (wanted, sheets) = (quoted(wanted.unwrap_or_default()), sheets.join(", "));
        let Some(best) = best else {
            refuse!("The workbook has no sheet {wanted}.", "Choose one of: {sheets}.")
        };
        Ok(best)
    }

    fn has_prices(&self) -> bool {
        let is_price = |text: &String| Slot::from(Field::Price).goes_by(&Heading::new(text));
        !self.lines().is_empty() && self.headings.len() > 1 && self.headings.iter().any(is_price)
    }

    /// None is blank and no two are the same.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// Empty unless the file is a workbook.
    pub fn sheets(&self) -> &[String] {
        &self.sheets
    }

    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// The first rows of data, each with its line in the file.
    pub fn first_rows(&self, n: usize) -> Vec<(usize, Vec<String>)> {
        self.lines().iter().take(n).map(|line| (line.number, self.cells_at(line.number))).collect()
    }

    /// A cell for each heading, or none if no row of data starts on that line.
    pub fn cells_at(&self, line: usize) -> Vec<String> {
        let cells = |index| (0..self.headings.len()).map(move |at| self.cell(&self.lines()[index], at).text);
        self.index_of(line).into_iter().flat_map(cells).map(String::from).collect()
    }

    /// Changes a cell of this table; the original stays as it came. A row with too many cells loses the
    /// extra ones when its last column is corrected.
    pub fn correct(&mut self, line: usize, column: usize, text: &str) {
        let Some(index) = self.index_of(line).filter(|_| column < self.headings.len()) else { return };
        let was = quoted(self.cell(&self.lines()[index], column).text);
        self.grid.set(index, column, text);
        if column + 1 == self.headings.len() {
            self.grid.lines[index].cut_to(self.headings.len());
        }
        let (heading, text) = (quoted(&self.headings[column]), quoted(text));
        self.notes.push(format!("Line {line}, column {heading} is corrected from {was} to {text}."));
    }

    /// The same for every table with these headings in this order.
    pub fn layout(&self) -> String {
        format!("{:.16}", Digest::of(self.headings.join("\n").to_lowercase().as_bytes()))
    }

    fn index_of(&self, line: usize) -> Option<usize> {
        self.lines().binary_search_by_key(&line, |it| it.number).ok()
    }

    pub(super) fn lines(&self) -> &[Line] {
        &self.grid.lines
    }

    pub(super) fn cell(&self, line: &Line, column: usize) -> Cell<'_> {
        self.grid.cell(line, column)
    }

    pub(super) fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(super) fn epoch(&self) -> Epoch {
        if let Format::Workbook(epoch) = self.format { epoch } else { Epoch::default() }
    }

    pub(super) fn is_comma_separated(&self) -> bool {
        matches!(self.format, Format::Delimited { separator: b',', .. })
    }

    /// The line as written, if a stray separator has pushed its cells out of their columns.
    pub(super) fn overflow(&self, line: &Line) -> Option<String> {
        let Format::Delimited { separator, width } = self.format else { return None };
        (line.width() > width || self.grid.filled_width(line) > self.headings.len())
            .then(|| self.grid.texts(line).collect::<Vec<_>>().join(&char::from(separator).to_string()))
    }
}

/// Reports progress, and gives the chance to cancel, once in a few thousand rows.
pub(super) fn report_row(progress: &Progress, row: usize, done: usize, total: usize) -> Result<()> {
    if row.is_multiple_of(REPORT_EVERY) { progress.report(done, total) } else { Ok(()) }
}
