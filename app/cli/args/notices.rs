//! The options of `notice`.

use chrono::NaiveDate;
use clap::{Args, Subcommand};
use pricedesk_core::intake;
use pricedesk_core::values::{Name, PriceCode};

use super::{Span, Style};

#[derive(Subcommand)]
pub enum NoticeCommand {
    /// The latest notices, and where each stands
    List(Style),
    /// A notice in full
    Show { id: String },
    /// Draft a notice in your own words
    Draft {
        title: String,
        #[arg(allow_hyphen_values = true)]
        text: String,
        /// A price that it concerns; may repeat
        #[arg(long = "price", value_name = "CODE")]
        prices: Vec<PriceCode>,
    },
    /// Draft a market's commentary for a day's report
    Commentary {
        market: Name,
        #[arg(value_parser = intake::date)]
        date: NaiveDate,
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Draft the notice of a price's drafted version or, once that is decided, of its outcome
    Change {
        code: PriceCode,
        /// The last day for comments [default: a week before it takes effect]
        #[arg(long, value_name = "DATE", value_parser = intake::date)]
        comments_until: Option<NaiveDate>,
        #[command(flatten)]
        wording: Wording,
    },
    /// Log a comment from the market on a price's drafted version
    Response {
        code: PriceCode,
        from: Name,
        #[arg(allow_hyphen_values = true)]
        text: String,
        /// Leave it out of the published outcome
        #[arg(long)]
        confidential: bool,
    },
    /// Draft the list of changes to a price's methodology
    ChangeLog {
        code: PriceCode,
        #[command(flatten)]
        wording: Wording,
    },
    /// Draft the schedule of holidays
    Holidays {
        #[command(flatten)]
        span: Span,
        #[command(flatten)]
        wording: Wording,
    },
    /// Sign a colleague's draft off as an editor, which publishes it
    Publish { id: String },
    /// Set a draft aside
    Withdraw { id: String },
}

#[derive(Args)]
pub struct Wording {
    /// In place of the wording that is offered
    #[arg(long, allow_hyphen_values = true)]
    pub text: Option<String>,
}
