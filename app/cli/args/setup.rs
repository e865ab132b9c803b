//! The options of `price`, `calendars` and `methodology`.

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::{Args, Subcommand};
use pricedesk_core::intake;
use pricedesk_core::values::PriceCode;

use super::TableFile;

#[derive(Subcommand)]
pub enum CalendarCommand {
    /// Each calendar, how far it runs, and who declares its holidays
    List,
    /// A calendar's holidays
    Show { name: String },
    /// Make a calendar from an .ics file or a table of dates, or add their holidays to one
    Import {
        name: String,
        #[command(flatten)]
        table: TableFile,
        /// Who declares these holidays [default: the file's name]
        #[arg(long, value_name = "TEXT")]
        authority: Option<String>,
    },
    /// Make a calendar that is closed whenever any of these is
    Combine {
        name: String,
        #[arg(required = true, value_name = "CALENDAR")]
        parts: Vec<String>,
    },
}

#[derive(Subcommand)]
pub enum PriceCommand {
    /// Create a price for each row of a table with the columns Name, Unit, Method, Days and City
    Import { file: PathBuf },
    /// Load their pasts from one sheet with a column for each price
    Pasts(TableFile),
    /// Replace the rules of prices that were never submitted with those in a methodology file
    Change { file: PathBuf },
    /// Take prices that were never submitted out of every list
    Retire(Codes),
    /// Put prices on the board, bringing back any that were retired
    Cover(Codes),
    /// Give public notice that a price ends
    Discontinue {
        code: PriceCode,
        /// Its last day [default: the earliest that its notice period allows]
        #[arg(long, value_name = "DATE", value_parser = intake::date)]
        after: Option<NaiveDate>,
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Give public notice that it goes on after all
    Continue {
        code: PriceCode,
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
}

#[derive(Args)]
pub struct Codes {
    #[arg(required = true, value_name = "CODE")]
    pub codes: Vec<PriceCode>,
}

#[derive(Subcommand)]
pub enum Methodology {
    /// The rules in plain words
    Show { code: String },
    /// Print the rules as a methodology file
    Export {
        code: String,
        /// Write a .toml file, or a .pdf or .txt for subscribers to read
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Create the prices in a methodology file on the desk
    Add { file: PathBuf },
    /// What this version has mended in the shipped rules that the desk holds
    Mends {
        /// Draft each as a new version, for another editor to approve
        #[arg(long)]
        draft: bool,
    },
}
