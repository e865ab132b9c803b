//! An Excel workbook, with a sheet for each table.

use chrono::Datelike;
use rust_decimal::prelude::ToPrimitive;
use rust_xlsxwriter::{
    ExcelDateTime, Format as Look, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::Format;
use super::text::columns_taken;
use crate::Result;
use crate::report::table::{Align, Cell, Table};

/// In characters; longer text wraps.
const WIDEST_COLUMN: usize = 100;

pub(in crate::report) fn write(tables: &[Table]) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    let filled = tables.iter().try_for_each(|table| fill(workbook.add_worksheet(), table));
    filled.and_then(|()| workbook.save_to_buffer()).map_err(|error| Format::Xlsx.failed(error))
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    sheet.set_name(table.name)?.set_freeze_panes(1, 0)?;
    for (column, head) in (0..).zip(table.heads()) {
        let cells = || table.column(column.into());
        let widest = cells().map(|cell| columns_taken(&cell.to_string())).fold(head.len(), usize::max);
        sheet.set_column_width(column, widest.min(WIDEST_COLUMN) as f64 + 3.0)?;
        let look = Look::new().set_align(FormatAlign::Top).set_align(match table.align(column.into()) {
            Align::Left => FormatAlign::Left,
            Align::Right => FormatAlign::Right,
        });
        let head_look = look.clone().set_bold().set_border_bottom(FormatBorder::Thin);
        sheet.write_string_with_format(0, column, *head, &head_look)?;
        for (row, cell) in (1..).zip(cells()) {
            put(sheet, row, column, cell, look.clone())?;
        }
    }
    Ok(())
}

fn put(sheet: &mut Worksheet, row: u32, column: u16, cell: &Cell, look: Look) -> Result<(), XlsxError> {
    match cell {
        Cell::Empty => return Ok(()),
        // The prefix keeps it text even after someone edits the cell.
        Cell::Text(text) | Cell::Figure(text) => {
            sheet.write_string_with_format(row, column, text, &look.set_text_wrap().set_quote_prefix())
        }
        Cell::Number(number) => {
            let pattern = format!("#,##0.{}", "0".repeat(number.scale() as usize));
            let look = look.set_num_format(pattern.trim_end_matches('.'));
            sheet.write_number_with_format(row, column, number.to_f64().unwrap_or(f64::NAN), &look)
        }
        Cell::Date(date) => {
            let date = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
            sheet.write_datetime_with_format(row, column, date, &look.set_num_format("yyyy-mm-dd"))
        }
    }
    .map(drop)
}
