//! Any spreadsheet, web page or paste, as headings and rows of text.
//!
//! `open` tells the format, whose reader gives a `Grid` of cells. `outline` then finds the data in the grid.

mod archive;
mod aside;
mod book;
mod code_page;
mod column;
mod data;
mod decode;
mod delimited;
mod encoding;
mod grid;
mod header;
mod heading;
mod html;
mod margin;
mod mend;
mod ods;
mod open;
mod opening;
mod outline;
mod sheet;
mod signs;
mod slot;
mod spreadsheet_ml;
mod text;
mod totals;
mod turn;
mod workbook;
mod xml;

pub(super) use column::Column;
pub use data::Table;
pub use encoding::TextEncoding;
pub(super) use grid::{Cell, Line, Stored, report_row};
pub(super) use heading::Heading;
pub(super) use margin::Margin;
pub use opening::{HeadingLines, Opening};
pub(super) use signs::{is_date, is_figure};
pub(super) use slot::{Extra, Holds, Slot};
pub(super) use text::text_of;
