//! The options of the commands that read a file: `preview`, `capture` and the imports.

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::{Args, Subcommand};
use pricedesk_core::intake::{self, DateOrder, DecimalMark};
use pricedesk_core::values::{Name, PriceCode, Vocabulary};
use pricedesk_core::{Error, Result};

use super::Style;

#[derive(Args)]
pub struct Preview {
    #[command(flatten)]
    pub table: TableFile,
    /// A price's code, or a methodology file (FILE#CODE where it holds several)
    #[arg(long, value_name = "CODE")]
    pub price: String,
    /// The session's date [default: the one that most points fall in]
    #[arg(long, value_parser = intake::date)]
    pub date: Option<NaiveDate>,
    /// The previous price; may repeat, once for each grade
    #[arg(long, value_name = "[GRADE=]LOW..HIGH", allow_hyphen_values = true)]
    pub previous: Vec<String>,
    /// The previous session had no deals, and all its points lay outside the range
    #[arg(long)]
    pub previous_outside: bool,
    /// Leave out the points
    #[arg(long)]
    pub summary: bool,
    #[command(flatten)]
    pub style: Style,
}

/// A CSV, TSV, xlsx, xls or ods file, and how to read it.
#[derive(Args)]
pub struct TableFile {
    pub file: PathBuf,
    /// Read a field from this column; may repeat
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = pair, help_heading = "Reading")]
    pub map: Vec<(String, String)>,
    /// Give every row this value; may repeat
    #[arg(long, value_name = "FIELD=VALUE", value_parser = pair, help_heading = "Reading")]
    pub set: Vec<(String, String)>,
    /// Keep only these rows; several on one column mean any of them
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair, help_heading = "Reading")]
    pub only: Vec<(String, String)>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub sheet: Option<String>,
    /// The line that holds the headings, as in 5, 5-7 or none
    #[arg(long, value_name = "LINES", help_heading = "Reading")]
    pub headings: Option<intake::HeadingLines>,
    /// The encoding of text that is not Unicode, such as GBK or Shift_JIS
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub encoding: Option<intake::TextEncoding>,
    /// Read a blank in this column as the cell above it; may repeat
    #[arg(long, value_name = "COLUMN", help_heading = "Reading")]
    pub fill_down: Vec<String>,
    /// Read 450-2 as 450 and two eighths
    #[arg(long, help_heading = "Reading")]
    pub eighths: bool,
    /// Read 26/11/02 as 2 November 2026
    #[arg(long, help_heading = "Reading")]
    pub year_first: bool,
    /// Take zeros, figures out of scale and rows that look like totals as they stand
    #[arg(long, help_heading = "Reading")]
    pub trust_figures: bool,
    /// The order of dates like 03/04/2026
    #[arg(long, value_name = "dmy|mdy", value_parser = DateOrder::from_word, help_heading = "Reading")]
    pub dates: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_name = "point|comma", value_parser = DecimalMark::from_word, help_heading = "Reading")]
    pub decimal: Option<DecimalMark>,
    /// Read the good rows, and list the others
    #[arg(long, help_heading = "Reading")]
    pub skip_bad_rows: bool,
}

fn pair(text: &str) -> Result<(String, String)> {
    let pair = text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned()));
    pair.ok_or_else(|| Error::new("It has no = sign.", "Write it as NAME=VALUE."))
}

#[derive(Args)]
pub struct Capture {
    /// The price for lines that name none
    #[arg(long, value_name = "CODE")]
    pub price: Option<PriceCode>,
    /// The day of stamps that give only a time; by default today
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub date: Option<NaiveDate>,
    /// Leave out the sessions before this day
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub from: Option<NaiveDate>,
    /// The price that the sender means by a name, or nothing to pass it over; remembered; may repeat
    #[arg(long = "name", value_name = "NAME=CODE", value_parser = name_of_a_price)]
    pub names: Vec<(Name, Option<PriceCode>)>,
    /// What you are called in the chat; remembered
    #[arg(long, value_name = "NAME")]
    pub me: Option<Name>,
    #[command(flatten)]
    pub table: TableFile,
}

fn name_of_a_price(text: &str) -> Result<(Name, Option<PriceCode>)> {
    let (name, code) =
        text.rsplit_once('=').ok_or_else(|| Error::new("It has no = sign.", "Write it as NAME=CODE."))?;
    Ok((name.parse()?, Some(code).filter(|code| !code.is_empty()).map(str::parse).transpose()?))
}

#[derive(Subcommand)]
pub enum Series {
    /// Read dates and prices; under a price's code, they are its past
    Import {
        name: Name,
        /// One of the price's grades, such as ER
        #[arg(long)]
        grade: Option<Name>,
        #[command(flatten)]
        table: TableFile,
    },
}

#[derive(Subcommand)]
pub enum Import {
    /// Read a table
    Import(TableFile),
}
