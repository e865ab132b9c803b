//! A table once it is read: its columns and its rows of data.

use super::column::Column;
use super::encoding::TextEncoding;
use super::grid::{Cell, Grid, Line};
use super::heading::Heading;
use super::margin::{MOST_MARGINS, Margin};
use super::outline::Outline;
use crate::Result;
use crate::error::refuse;
use crate::intake::spelling::Epoch;
use crate::intake::spelling::text::{self, quoted};
use crate::values::{Digest, Name, words};

#[derive(Clone, Copy, Debug)]
pub(super) enum Format {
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
    pub(super) grid: Grid,
    pub(super) outline: Outline,
    pub(super) format: Format,
    pub(super) sheets: Vec<String>,
    pub(super) sheet: Option<String>,
    pub(super) encodings: Vec<(TextEncoding, String)>,
    pub(super) notes: Vec<String>,
    /// The user has said that figures in doubt are right.
    pub(super) is_vouched_for: bool,
}

impl Table {
    /// None is blank and no two are the same.
    pub fn headings(&self) -> &[String] {
        &self.outline.headings
    }

    /// The sheets of a workbook, the tables of a web page or the files of a zip.
    pub fn sheets(&self) -> &[String] {
        &self.sheets
    }

    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// Where the text is not Unicode: each encoding that could read it, with a preview. The one used is first.
    pub fn encodings(&self) -> &[(TextEncoding, String)] {
        &self.encodings
    }

    /// The number and the text of each line at the top of the file, to choose the headings from.
    pub fn top_lines(&self) -> &[(usize, String)] {
        &self.outline.top_lines
    }

    /// The first rows of data, each with its line in the file.
    pub fn first_rows(&self, n: usize) -> Vec<(usize, Vec<String>)> {
        self.lines().iter().take(n).map(|line| (line.number, self.cells_at(line.number))).collect()
    }

    /// A cell for each heading, or none if no row of data starts on that line.
    pub fn cells_at(&self, line: usize) -> Vec<String> {
        let row = self.index_of(line).map(|index| &self.lines()[index]);
        row.into_iter().flat_map(|row| self.texts_in(row)).map(String::from).collect()
    }

    /// Changes a cell of this table; the original stays as it came. A row with too many cells loses the
    /// extra ones when its last column is corrected.
    pub fn correct(&mut self, line: usize, column: usize, text: &str) {
        let Some(index) = self.index_of(line).filter(|_| column < self.headings().len()) else { return };
        let was = quoted(self.cell(&self.lines()[index], column).text);
        self.grid.set(index, column, text);
        if column + 1 == self.headings().len() {
            self.grid.lines[index].cut_to(self.outline.headings.len());
        }
        let heading = quoted(&self.headings()[column]);
        let text = quoted(text);
        self.notes.push(format!("Line {line}, column {heading} is corrected from {was} to {text}."));
    }

    /// The same for every table with these headings in this order.
    pub fn layout(&self) -> String {
        format!("{:.16}", Digest::of(self.headings().join("\n").to_lowercase().as_bytes()))
    }

    fn index_of(&self, line: usize) -> Option<usize> {
        self.lines().binary_search_by_key(&line, |row| row.number).ok()
    }

    pub(in crate::intake) fn lines(&self) -> &[Line] {
        &self.grid.lines
    }

    pub(in crate::intake) fn cell(&self, line: &Line, column: usize) -> Cell<'_> {
        self.grid.cell(line, column)
    }

    /// A text for each heading.
    pub(in crate::intake) fn texts_in(&self, line: &Line) -> impl Iterator<Item = &str> {
        (0..self.headings().len()).map(move |column| self.cell(line, column).text)
    }

    /// A text for each row.
    pub(in crate::intake) fn texts_under(&self, column: usize) -> impl Iterator<Item = &str> {
        self.lines().iter().map(move |line| self.cell(line, column).text)
    }

    /// The start of each title and line of headings.
    pub(in crate::intake) fn lines_above(&self) -> impl Iterator<Item = &str> {
        let first_row = self.lines().first().map_or(0, |line| line.number);
        let above = self.top_lines().iter().take_while(move |(number, _)| *number < first_row);
        above.map(|(_, text)| text.as_str())
    }

    pub(in crate::intake) fn cell_on(&self, line: usize, column: usize) -> Cell<'_> {
        self.index_of(line).map(|index| self.cell(&self.lines()[index], column)).unwrap_or_default()
    }

    pub(in crate::intake) fn columns(&self) -> &[Column] {
        &self.outline.columns
    }

    /// The column that the user means by `name`. Where several answer to it, the one that `fits`.
    pub(in crate::intake) fn column(&self, name: &str, fits: impl Fn(&Heading) -> bool) -> Result<usize> {
        let headings = self.headings();
        let columns = self.columns();
        let wanted = text::name(name);
        if let Some(exact) = headings.iter().position(|heading| Name::new(heading) == wanted) {
            return Ok(exact);
        }
        let named: Vec<_> = (0..columns.len()).filter(|&at| columns[at].answers_to(name)).collect();
        let fitting: Vec<_> = named.iter().copied().filter(|&at| fits(&columns[at].meaning)).collect();
        let name = quoted(name);
        match (named.as_slice(), fitting.as_slice()) {
            (&[column], _) | (_, &[column]) => Ok(column),
            ([], _) => {
                let all = headings.join(", ");
                refuse!("There is no column {name}.", "Choose one of: {all}.")
            }
            (several, _) => {
                let several = words::list(several.iter().map(|&at| quoted(&headings[at])));
                refuse!("{name} could be any of the columns {several}.", "Choose one of them.")
            }
        }
    }

    /// Where the dates ran across the page: the headings of the columns that named the rows.
    pub(in crate::intake) fn turned_about(&self) -> Option<&[String]> {
        self.outline.turned_about.as_deref()
    }

    pub(in crate::intake) fn margins(&self) -> &[Margin] {
        &self.outline.margins
    }

    /// Takes words from around the table as if they were its titles.
    pub(in crate::intake) fn add_margins(&mut self, texts: &[String]) {
        self.outline.margins.extend(texts.iter().take(MOST_MARGINS).map(|text| Margin::new(text, false)));
    }

    pub(in crate::intake) fn may_be_total(&self, line: &Line) -> bool {
        !self.is_vouched_for && self.outline.possible_totals.binary_search(&line.number).is_ok()
    }

    /// Takes each row with anything in `column` for data, whatever its figures add up to.
    pub(in crate::intake) fn keep_rows_named_in(&mut self, column: usize) {
        let mut totals = std::mem::take(&mut self.outline.possible_totals);
        totals.retain(|&line| self.cell_on(line, column).text.is_empty());
        self.outline.possible_totals = totals;
    }

    pub(crate) fn is_vouched_for(&self) -> bool {
        self.is_vouched_for
    }

    pub(in crate::intake) fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(in crate::intake) fn epoch(&self) -> Epoch {
        if let Format::Workbook(epoch) = self.format { epoch } else { Epoch::default() }
    }

    pub(in crate::intake) fn is_comma_separated(&self) -> bool {
        matches!(self.format, Format::Delimited { separator: b',', .. })
    }

    /// The line as written, if a stray separator has pushed its cells out of their columns.
    pub(in crate::intake) fn overflow(&self, line: &Line) -> Option<String> {
        let Format::Delimited { separator, width } = self.format else { return None };
        (line.width() > width || self.grid.filled_width(line) > self.headings().len())
            .then(|| self.grid.texts(line).collect::<Vec<_>>().join(&char::from(separator).to_string()))
    }
}
