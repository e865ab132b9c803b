//! The options that many commands share.

use chrono::NaiveDate;
use clap::Args;
use pricedesk_core::intake;

#[derive(Args, Clone, Copy)]
pub struct Style {
    /// Print one JSON value
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Span {
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub from: NaiveDate,
    #[arg(long, value_name = "DATE", value_parser = intake::date)]
    pub to: NaiveDate,
}
