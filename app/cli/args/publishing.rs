//! The options of `report`, `masthead`, `feed`, `outbox` and `average`.

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::Args;
use pricedesk_core::values::{Currency, Month, Name};
use pricedesk_core::{Error, Result, intake};

use super::Style;

#[derive(Args)]
pub struct Report {
    #[arg(value_parser = intake::date)]
    pub date: NaiveDate,
    /// Write the market report as .pdf, .html or .eml, or the bulletins as .xlsx, .csv, .json or .txt
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The market report of one market, by its heading on the board
    #[arg(long, value_name = "NAME", requires = "output")]
    pub market: Option<Name>,
    /// In a PDF, each price's whole bulletin with its trade log, in place of the market report
    #[arg(long, conflicts_with = "market")]
    pub bulletins: bool,
}

#[derive(Args, Default, PartialEq)]
pub struct Masthead {
    /// The agency's name [default: the desk's]
    #[arg(long, value_name = "NAME")]
    pub agency: Option<String>,
    /// An address, a telephone number or a web site, on one line
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub contact: Option<String>,
    /// Where subscribers write to, and whom an email is from
    #[arg(long, value_name = "ADDRESS")]
    pub email: Option<String>,
    /// A PNG or JPEG picture
    #[arg(long, value_name = "FILE")]
    pub logo: Option<PathBuf>,
    /// Take the logo away
    #[arg(long, conflicts_with = "logo")]
    pub no_logo: bool,
    /// What prices are also shown in [default: EUR]
    #[arg(long)]
    pub currency: Option<Currency>,
    /// Terms of use, at the foot of every report
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub small_print: Option<String>,
}

#[derive(Args)]
pub struct Feed {
    /// Only the rows after the one with this cursor
    #[arg(long, value_name = "CURSOR")]
    pub after: Option<String>,
    /// Write a .csv, .json or .xlsx file
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub style: Style,
}

#[derive(Args)]
pub struct Outbox {
    /// A folder, or a postgresql:// address for the table pricedesk.feed [default: the one that was kept]
    pub place: Option<String>,
    /// From now on, deliver there after every publication; for an editor
    #[arg(long, requires = "place")]
    pub keep: bool,
    /// Stop delivering after every publication; for an editor
    #[arg(long, conflicts_with = "place")]
    pub stop: bool,
}

/// `2026-03`.
pub fn month(text: &str) -> Result<Month> {
    let first_day = intake::date(&format!("{}-01", text.trim()));
    first_day
        .map(Month::of)
        .map_err(|_| Error::new(format!("\"{text}\" is not a month."), "Write it like 2026-03."))
}
