//! The options that many commands share.

use chrono::NaiveDate;
use clap::Args;
use pricedesk_core::values::{Name, PriceRange};
use pricedesk_core::{Result, intake};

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

/// `[GRADE=]LOW..HIGH`.
pub fn graded_range(text: &str) -> Result<(Option<Name>, PriceRange)> {
    let (grade, range) = text.rsplit_once('=').unwrap_or(("", text));
    Ok((Name::new(grade), intake::price(range)?))
}
