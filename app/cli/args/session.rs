//! The options of `session`.

use std::path::PathBuf;

use chrono::{NaiveDate, NaiveTime};
use clap::{Args, Subcommand};
use pricedesk_core::intake;
use pricedesk_core::point::Verdict;
use pricedesk_core::session::{CorrectionGround, SessionId};
use pricedesk_core::values::{Name, PriceCode, Vocabulary};

use super::{Style, TableFile};

#[derive(Args)]
pub struct Which {
    code: PriceCode,
    #[arg(value_parser = intake::date)]
    date: NaiveDate,
}

impl Which {
    pub fn id(&self) -> SessionId {
        SessionId { code: self.code.clone(), date: self.date }
    }
}

#[derive(Args)]
pub struct Reasoned {
    #[command(flatten)]
    pub session: Which,
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub reason: String,
}

#[derive(Args)]
pub struct OnPoint {
    #[command(flatten)]
    pub why: Reasoned,
    #[arg(value_name = "REF")]
    pub reference: Name,
}

#[derive(Subcommand)]
pub enum Session {
    /// Add a file's points; the same rows twice add nothing
    Import {
        #[command(flatten)]
        session: Which,
        #[command(flatten)]
        table: TableFile,
        /// Put each point in the session it was received in
        #[arg(long)]
        by_time: bool,
    },
    /// Add one point from a line like "sold 500t ER at 58 Trader A 09:30"
    Add {
        #[command(flatten)]
        session: Which,
        line: String,
    },
    /// The price, its points and its state
    Show {
        #[command(flatten)]
        session: Which,
        #[command(flatten)]
        style: Style,
    },
    /// Count a point, with a rationale
    Retain(OnPoint),
    /// Leave a point out, with a rationale
    Exclude(OnPoint),
    /// Mark a deal as cancelled by its parties; the reason stays on the desk
    Cancel(OnPoint),
    /// Mark a point as entered in error, so that it is not published
    Strike(OnPoint),
    /// Move a point to another price's session for the point's time
    Move {
        #[command(flatten)]
        session: Which,
        #[arg(value_name = "REF")]
        reference: Name,
        #[arg(long, value_name = "CODE")]
        to: PriceCode,
    },
    /// End a conflict over a point
    Settle {
        #[command(flatten)]
        point: OnPoint,
        #[arg(value_name = "retain|exclude", value_parser = Verdict::from_word)]
        verdict: Verdict,
    },
    /// Set another price than the suggestion
    Set {
        #[command(flatten)]
        why: Reasoned,
        /// May repeat, once for each grade
        #[arg(long, required = true, value_name = "[GRADE=]LOW..HIGH", allow_hyphen_values = true)]
        range: Vec<String>,
    },
    /// Write the commentary that is published with the price
    Commentary {
        #[command(flatten)]
        session: Which,
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Reverse your last action
    Undo(Which),
    /// Send for peer review
    Submit(Which),
    /// Approve as the reviewer
    Approve(Which),
    /// Sign off as an editor
    SignOff(Which),
    /// Review and sign off as one editor, where the rules allow that as an exception
    Exception(Reasoned),
    /// Give one session another cut-off; the reason is public
    Close {
        #[command(flatten)]
        why: Reasoned,
        /// The new cut-off, by the price's own clocks
        #[arg(long, value_name = "HH:MM", value_parser = intake::time_of_day)]
        at: NaiveTime,
        /// The day of the new cut-off [default: the session's]
        #[arg(long, value_name = "DATE", value_parser = intake::date)]
        on: Option<NaiveDate>,
    },
    /// Give one session another date; the reason is public
    Reschedule {
        #[command(flatten)]
        why: Reasoned,
        #[arg(long, value_name = "DATE", value_parser = intake::date)]
        to: NaiveDate,
    },
    /// Publish a signed-off price
    Publish(Which),
    /// Confirm a provisional price
    Confirm(Which),
    /// Send back to draft, voiding its approvals
    Return(Reasoned),
    /// Publish from this laptop a price that another editor signed off
    TakeOver(Reasoned),
    /// Publish no price; the reason is public
    Withhold(Reasoned),
    /// Give notice that the price will be late; the reason is public
    Delay(Reasoned),
    /// Open a new draft revision of a published session; the reason is its public notice
    Correct {
        #[command(flatten)]
        why: Reasoned,
        #[arg(long, default_value = "clerical", value_name = "clerical|technical|interpretation|objection")]
        #[arg(value_parser = CorrectionGround::from_word)]
        ground: CorrectionGround,
    },
    /// The public text and trade log
    Report {
        #[command(flatten)]
        session: Which,
        /// An earlier revision than the latest
        #[arg(long)]
        revision: Option<u32>,
        /// Write a .pdf, .xlsx, .csv, .json or .txt file
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}
