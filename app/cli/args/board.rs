//! The options of `board`, `calls` and `hand-over`.

use chrono::NaiveDate;
use clap::Args;
use pricedesk_core::desk::BatchStep;
use pricedesk_core::intake;
use pricedesk_core::register::Reply;
use pricedesk_core::values::{Name, PriceCode, Vocabulary};

#[derive(Args)]
pub struct Board {
    /// Only this day's sessions [default: today's, with whatever is unfinished or missed]
    #[arg(value_parser = intake::date)]
    pub date: Option<NaiveDate>,
    /// Take this step for all of the prices or none: submit, approve, sign-off, publish or sign-off-and-publish
    #[arg(long, value_parser = BatchStep::from_word, requires_all = ["date", "code"], conflicts_with = "json")]
    pub step: Option<BatchStep>,
    /// The prices to take the step for; a formula goes with its inputs
    #[arg(requires = "step", value_name = "CODE")]
    pub code: Vec<PriceCode>,
    /// Print one JSON value
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Calls {
    /// A price of the market
    pub code: PriceCode,
    #[arg(value_parser = intake::date)]
    pub date: NaiveDate,
    /// Log a call to this firm
    #[arg(long, value_name = "FIRM", requires = "reply")]
    pub log: Option<Name>,
    /// no-business, unchanged, no-answer or call-again
    #[arg(long, value_parser = Reply::from_word, requires = "log")]
    pub reply: Option<Reply>,
    #[arg(long, value_name = "TEXT", default_value = "", requires = "log", hide_default_value = true)]
    pub note: String,
    /// Make these firms the market's call list; may repeat
    #[arg(long, value_name = "FIRM")]
    pub ask: Vec<Name>,
}

#[derive(Args)]
pub struct HandOver {
    #[arg(required = true, value_name = "CODE")]
    pub codes: Vec<PriceCode>,
    /// Their reporter from now on
    #[arg(long, value_name = "NAME")]
    pub to: Name,
    #[arg(long, value_name = "NAME")]
    pub back_up: Option<Name>,
    /// What the reporter should know
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    pub note: String,
}
