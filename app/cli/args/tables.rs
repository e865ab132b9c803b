//! The options of `tables`.

use chrono::NaiveDate;
use clap::{Args, Subcommand};
use pricedesk_core::intake;
use pricedesk_core::methodology::TableKind;
use pricedesk_core::values::{Name, PriceCode, Unit, Vocabulary};
use rust_decimal::Decimal;

use super::TableFile;

#[derive(Subcommand)]
pub enum TableCommand {
    /// Every table, with each change to it
    List,
    /// Give a table its rows from a file of names and figures
    Import {
        #[command(flatten)]
        terms: Terms,
        #[command(flatten)]
        table: TableFile,
    },
    /// Give a table of interest or of carry its one figure
    Set {
        #[command(flatten)]
        terms: Terms,
        #[arg(allow_negative_numbers = true, value_parser = intake::number)]
        figure: Decimal,
    },
    /// Take a table out of use
    End(Terms),
}

/// What is left out stays as the table had it.
#[derive(Args)]
pub struct Terms {
    pub name: Name,
    #[arg(long, value_name = "freight|regional-premium|duty|logistics|credit-days|interest|carry", value_parser = TableKind::from_word)]
    pub kind: Option<TableKind>,
    /// A price that uses it; may repeat
    #[arg(long = "price", value_name = "CODE")]
    pub prices: Vec<PriceCode>,
    /// Of its amounts [default: the first price's]
    #[arg(long)]
    pub unit: Option<Unit>,
    /// The first session date that it applies to [default: today]
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub from: Option<NaiveDate>,
    #[arg(long, value_name = "TEXT")]
    pub reason: String,
}
