//! Excel 2003's XML, which many web sites serve as `.xls`.

use super::grid::Stored;
use super::sheet::{Allowance, Place, Sheet, Tab};
use super::xml::{self, Step, Tag};
use crate::intake::spelling::significant;
use crate::{Progress, Result};

pub(super) const NAMESPACE: &str = "urn:schemas-microsoft-com:office:spreadsheet";

#[derive(Default)]
struct OpenCell {
    text: String,
    /// The type of its `Data`, once that has begun.
    kind: Option<String>,
    formula: Option<String>,
    further_columns: u32,
    further_rows: u32,
}

/// What the text being read belongs to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Nothing,
    Data,
    Comment,
    Visibility,
}

#[derive(Default)]
struct Reader {
    sheets: Vec<(Tab, Sheet)>,
    allowance: Allowance,
    place: Place,
    cell: OpenCell,
    within: Within,
}

pub(super) fn read(text: &str, progress: &Progress) -> Result<Vec<(Tab, Sheet)>> {
    let mut reader = Reader::default();
    xml::walk(text, progress, |step| reader.take(step))?;
    Ok(reader.sheets)
}

impl Reader {
    fn take(&mut self, step: Step) -> Result<()> {
        match (step, self.within) {
            (Step::Close("Comment"), _)
            | (Step::Close("Data"), Within::Data)
            | (Step::Close("Visible"), _) => {
                self.within = Within::Nothing;
            }
            (_, Within::Comment) => {}
            (Step::Open(name, tag), _) => self.open(name, tag),
            (Step::Text(text), Within::Data) => self.cell.text.push_str(text),
            (Step::Text(text), Within::Visibility) => {
                if let Some((tab, _)) = self.sheets.last_mut() {
                    tab.is_hidden = text.contains("Hidden");
                }
            }
            (Step::Close("Cell"), _) => self.close_cell()?,
            (Step::Close("Row"), _) => self.place.row = self.place.row.saturating_add(1),
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: Tag) {
        let index = || tag.number("Index").map(|index| index.saturating_sub(1));
        match name {
            "Worksheet" => {
                let name = tag.get("Name").unwrap_or_else(|| format!("Sheet {}", self.sheets.len() + 1));
                self.sheets.push((Tab { name, is_hidden: false }, Sheet::default()));
                self.place = Place::default();
            }
            "Row" => self.place = Place { row: index().unwrap_or(self.place.row), column: 0 },
            "Cell" => {
                self.place.column = index().unwrap_or(self.place.column);
                self.cell = OpenCell {
                    formula: tag.get("Formula"),
                    further_columns: tag.number("MergeAcross").unwrap_or(0),
                    further_rows: tag.number("MergeDown").unwrap_or(0),
                    ..OpenCell::default()
                };
            }
            "Data" => {
                self.cell.kind = Some(tag.get("Type").unwrap_or_default());
                self.within = Within::Data;
            }
            "Comment" => self.within = Within::Comment,
            "Visible" => self.within = Within::Visibility,
            _ => {}
        }
    }

    fn close_cell(&mut self) -> Result<()> {
        let cell = std::mem::take(&mut self.cell);
        let place = self.place;
        self.place.column = place.column.saturating_add(cell.further_columns).saturating_add(1);
        let Some((_, sheet)) = self.sheets.last_mut() else { return Ok(()) };
        sheet.merge_down(place, place.row.saturating_add(cell.further_rows));
        let (text, stored) = cell.value();
        sheet.put(place, text, stored, &mut self.allowance)
    }
}

impl OpenCell {
    fn value(self) -> (String, Stored) {
        match (self.kind.as_deref(), self.text.trim().parse(), self.formula) {
            (Some("Number"), Ok(number), _) => (significant(number), Stored::Number),
            (None | Some("Number"), _, Some(formula)) => (formula, Stored::Formula),
            (Some("DateTime"), ..) => {
                // A time alone is written on the last day of 1899, and a date alone at midnight.
                let moment = self.text.trim().trim_end_matches(".000").trim_end_matches("T00:00:00");
                (moment.trim_start_matches("1899-12-31T").replace('T', " "), Stored::Text)
            }
            _ => (self.text, Stored::Text),
        }
    }
}
