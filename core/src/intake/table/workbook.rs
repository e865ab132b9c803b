//! Excel's formats: xlsx, xlsb and xls.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, DataType, Dimensions, Reader, SheetType, SheetVisible, Sheets, XlsxFormulaMetadata,
};

use super::grid::{Stored, report_row};
use super::sheet::{Allowance, Place, Sheet, Tab};
use crate::intake::spelling::{Epoch, Moment, significant};
use crate::{Error, Progress, Result};

pub(super) const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub(super) struct Workbook<'a>(Sheets<Cursor<&'a [u8]>>);

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        guarded(|| calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map(Self).map_err(damaged))
    }

    pub fn tabs(&self) -> Vec<Tab> {
        let worksheets = self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        worksheets
            .map(|sheet| Tab { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible })
            .collect()
    }

    pub fn epoch(&self) -> Epoch {
        match &self.0 {
            Sheets::Xlsx(book) if book.has_1904_epoch() => Epoch::From1904,
            Sheets::Xlsb(book) if book.has_1904_epoch() => Epoch::From1904,
            Sheets::Xls(book) if book.has_1904_epoch() => Epoch::From1904,
            _ => Epoch::From1900,
        }
    }

    pub fn sheet(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        guarded(|| {
            let mut sheet = self.cells(name, progress)?;
            for Dimensions { start: (row, column), end: (last_row, _) } in self.merged(name)? {
                sheet.merge_down(Place { row, column }, last_row);
            }
            Ok(sheet)
        })
    }

    fn cells(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        let epoch = self.epoch();
        let mut sheet = Sheet::default();
        let mut allowance = Allowance::default();
        let mut count = 0;
        let mut add = |(row, column): (u32, u32), value: Option<(String, Stored)>, height: u32| {
            if let Some((text, stored)) = value {
                sheet.put(Place { row, column }, text, stored, &mut allowance)?;
            }
            count += 1;
            report_row(progress, count, row as usize, height.max(row) as usize)
        };
        match &mut self.0 {
            Sheets::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
                let height = reader.dimensions().end.0;
                while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                    let value = match (cell.value, cell.formula) {
                        (DataRef::Empty, Some(formula)) => Some((formula_text(formula), Stored::Formula)),
                        (value, _) => written(&value.into(), epoch),
                    };
                    add(cell.pos, value, height)?;
                }
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
                let height = reader.dimensions().end.0;
                while let Some(cell) = reader.next_cell().map_err(damaged)? {
                    add(cell.get_position(), written(&cell.get_value().clone().into(), epoch), height)?;
                }
            }
            book => {
                let range = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    let place = (top + row as u32, left + column as u32);
                    add(place, written(value, epoch), range.height() as u32)?;
                }
            }
        }
        Ok(sheet)
    }

    fn merged(&mut self, sheet: &str) -> Result<Vec<Dimensions>> {
        match &mut self.0 {
            Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).map_err(damaged),
            Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet).map_err(damaged),
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).map_err(damaged),
            Sheets::Ods(_) => Ok(Vec::new()),
        }
    }
}

fn formula_text(formula: XlsxFormulaMetadata) -> String {
    match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => {
            format!("={formula}")
        }
        _ => "=…".into(),
    }
}

/// A cell as text that reads only one way.
fn written(value: &Data, epoch: Epoch) -> Option<(String, Stored)> {
    let text = match value {
        Data::Empty => return None,
        Data::Int(number) => return Some((number.to_string(), Stored::Number)),
        Data::Float(number) => return Some((significant(*number), Stored::Number)),
        Data::DateTime(serial) => match Moment::of_serial(serial.as_f64(), epoch).unwrap_or_default() {
            Moment { date: Some(date), time: Some(time), .. } => date.and_time(time).to_string(),
            Moment { date: Some(date), .. } => date.to_string(),
            Moment { time: Some(time), .. } => time.to_string(),
            _ => significant(serial.as_f64()),
        },
        Data::DurationIso(text) => value.as_time().map_or_else(|| text.clone(), |time| time.to_string()),
        other => other.to_string(),
    };
    Some((text, Stored::Text))
}

/// calamine panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged(())))
}

pub(super) fn damaged<E>(_: E) -> Error {
    Error::new(
        "The file is damaged, has a password, or is not a workbook.",
        "Open it in a spreadsheet and save it again as xlsx or CSV, without a password.",
    )
}
