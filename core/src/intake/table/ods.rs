//! OpenDocument spreadsheets, read cell by cell so that empty space costs nothing.

use std::collections::HashSet;

use super::grid::{SPARE_ROWS, Stored, check_rows};
use super::sheet::{Allowance, MOST_COLUMNS, Place, Sheet, Tab};
use super::xml::{self, Step, Tag};
use crate::intake::spelling::cell::is_error;
use crate::intake::spelling::significant;
use crate::{Progress, Result};

pub(super) const NAMESPACE: &str = "urn:oasis:names:tc:opendocument";

#[derive(Default)]
struct OpenCell {
    /// As it is shown.
    text: String,
    /// As it is held, unless it is text.
    value: Option<(String, Stored)>,
    columns: u32,
    rows_spanned: u32,
}

#[derive(Default)]
struct Reader {
    sheets: Vec<(Tab, Sheet)>,
    allowance: Allowance,
    /// The style being defined, and those that hide a sheet.
    style: String,
    hiding_styles: HashSet<String>,
    place: Place,
    /// How many rows the one being read stands for.
    rows: u32,
    cell: OpenCell,
    is_in_paragraph: bool,
    /// How deep the reader is in a comment or a drawing.
    passing_over: usize,
}

/// `content` is an ods file's `content.xml`, or the whole of a flat one.
pub(super) fn read(content: &str, progress: &Progress) -> Result<Vec<(Tab, Sheet)>> {
    let mut reader = Reader::default();
    xml::walk(content, progress, |step| reader.take(step))?;
    Ok(reader.sheets)
}

impl Reader {
    fn take(&mut self, step: Step) -> Result<()> {
        match (step, self.passing_over) {
            (Step::Open("annotation" | "frame" | "shapes" | "custom-shape", _), 0)
            | (Step::Open(..), 1..) => {
                self.passing_over += 1;
            }
            (Step::Close(_), 1..) => self.passing_over -= 1,
            (Step::Open(name, tag), _) => self.open(name, tag),
            (Step::Text(text), 0) if self.is_in_paragraph => self.cell.text.push_str(text),
            (Step::Close("p"), _) => self.is_in_paragraph = false,
            (Step::Close("table-cell"), _) => self.close_cell()?,
            (Step::Close("table-row"), _) => self.place.row = self.place.row.saturating_add(self.rows),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: Tag) {
        let count = |name| tag.number(name).unwrap_or(1).max(1);
        match name {
            "style" => self.style = tag.get("name").unwrap_or_default(),
            "table-properties" if tag.get("display").as_deref() == Some("false") => {
                self.hiding_styles.insert(self.style.clone());
            }
            "table" => {
                let is_hidden =
                    tag.get("style-name").is_some_and(|style| self.hiding_styles.contains(&style));
                self.sheets
                    .push((Tab { name: tag.get("name").unwrap_or_default(), is_hidden }, Sheet::default()));
                self.place = Place::default();
            }
            "table-row" => {
                self.rows = count("number-rows-repeated");
                self.place.column = 0;
            }
            "table-cell" => {
                let columns = count("number-columns-repeated");
                let rows_spanned = count("number-rows-spanned");
                self.cell = OpenCell { text: String::new(), value: held_value(tag), columns, rows_spanned };
            }
            "covered-table-cell" => {
                self.place.column = self.place.column.saturating_add(count("number-columns-repeated"));
            }
            "p" => {
                self.cell.text.push('\n');
                self.is_in_paragraph = true;
            }
            "s" | "tab" | "line-break" => self.cell.text.push(' '),
            _ => {}
        }
    }

    fn close_cell(&mut self) -> Result<()> {
        let cell = std::mem::take(&mut self.cell);
        let first = self.place;
        self.place.column = first.column.saturating_add(cell.columns);
        let shown = cell.text.trim();
        let (text, stored) = match cell.value {
            // A formula that gives empty text has no type, but it has a paragraph.
            Some((_, Stored::Formula)) if !cell.text.is_empty() => (shown.into(), Stored::Text),
            Some(value) if !is_error(shown) => value,
            _ => (shown.into(), Stored::Text),
        };
        let Some((_, sheet)) = self.sheets.last_mut().filter(|_| !text.is_empty()) else { return Ok(()) };
        let columns = first.column..self.place.column.min(MOST_COLUMNS);
        // Tried on a copy first, so that a cell repeated past the limits is refused at once.
        let mut trial = self.allowance;
        trial.spend_on_cells(&text, columns.len() as u64 * u64::from(self.rows))?;
        check_rows((self.rows as usize).saturating_sub(SPARE_ROWS))?;
        for column in columns {
            sheet.merge_down(
                Place { column, ..first },
                first.row.saturating_add(cell.rows_spanned.saturating_sub(1)),
            );
            for row in first.row..first.row.saturating_add(self.rows) {
                sheet.put(Place { row, column }, text.clone(), stored, &mut self.allowance)?;
            }
        }
        Ok(())
    }
}

fn held_value(tag: Tag) -> Option<(String, Stored)> {
    let text = match tag.get("value-type").as_deref() {
        Some("float" | "currency" | "percentage") => {
            return Some((significant(tag.get("value")?.parse().ok()?), Stored::Number));
        }
        Some("date") => tag.get("date-value")?.trim_end_matches("T00:00:00").replace('T', " "),
        Some("time") => clock(&tag.get("time-value")?)?,
        Some("boolean") => tag.get("boolean-value")?,
        Some(_) => tag.get("string-value").filter(|text| !text.is_empty())?,
        None => return Some((tag.get("formula")?.trim_start_matches("of:").into(), Stored::Formula)),
    };
    Some((text, Stored::Text))
}

/// `PT08H15M00S` as `08:15:00`.
fn clock(duration: &str) -> Option<String> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    Some(format!("{hours:0>2}:{minutes:0>2}:{seconds:0>2}"))
}
