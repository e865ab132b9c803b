//! CSV that is safe to open in a spreadsheet.

use super::Format;
use crate::Result;
use crate::report::table::{Cell, Table};

/// Without it, Excel reads UTF-8 as the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(in crate::report) fn write(table: &Table) -> Result<Vec<u8>> {
    write_after(BYTE_ORDER_MARK, table)
}

/// For a program, which would take a byte order mark for part of the first heading.
pub(in crate::report) fn write_unmarked(table: &Table) -> Result<Vec<u8>> {
    write_after("", table)
}

fn write_after(mark: &str, table: &Table) -> Result<Vec<u8>> {
    let write = || -> Result<_, Box<dyn std::error::Error>> {
        let mut writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from(mark));
        writer.write_record(table.heads())?;
        for row in table.rows() {
            writer.write_record(row.iter().map(field))?;
        }
        Ok(writer.into_inner()?)
    };
    write().map_err(|error| Format::Csv.failed(error))
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) | Cell::Figure(text) if reads_as_formula(text) => format!("'{text}"),
        _ => cell.plain().unwrap_or_default(),
    }
}

/// Some spreadsheets trim a cell before they look at it.
fn reads_as_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}
