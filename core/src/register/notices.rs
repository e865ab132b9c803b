//! What a desk tells its subscribers besides its prices: notices, monthly averages, and who it is.
//!
//! These grow with every working day, so they are indexed and not folded as the other registers are.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Masthead;
use crate::Result;
use crate::error::require;
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Month, Name, PriceCode, Unit, check_date, words};

const LONGEST_TITLE: usize = 200;
const LONGEST_TEXT: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum NoticeChange {
    Draft(Notice),
    /// An editor's sign-off, which makes it public. Citing the draft's hash ties it to those very words.
    Publish {
        draft: Digest,
    },
    Withdraw {
        draft: Digest,
    },
    Respond(Response),
    Average(MonthlyAverage),
    Masthead(Masthead),
}

vocabulary! {
    #[non_exhaustive]
    pub enum NoticeKind {
        General = "general", "Notice";
        Proposal = "proposal", "Proposed change";
        Emergency = "emergency", "Emergency change";
        Outcome = "outcome", "Outcome of a consultation";
        ChangeLog = "change-log", "Change log";
        Holidays = "holidays", "Holiday schedule";
        Commentary = "commentary", "Market commentary";
    }
}

/// What a notice is about. A `change` is the record that drafted a version of a methodology.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Matter {
    General,
    Proposal { change: Digest, comments_until: NaiveDate, effective: NaiveDate },
    Emergency { change: Digest, effective: NaiveDate },
    Outcome { change: Digest },
    ChangeLog,
    Holidays,
    Commentary { market: Name, date: NaiveDate },
}

impl Matter {
    pub fn kind(&self) -> NoticeKind {
        match self {
            Self::General => NoticeKind::General,
            Self::Proposal { .. } => NoticeKind::Proposal,
            Self::Emergency { .. } => NoticeKind::Emergency,
            Self::Outcome { .. } => NoticeKind::Outcome,
            Self::ChangeLog => NoticeKind::ChangeLog,
            Self::Holidays => NoticeKind::Holidays,
            Self::Commentary { .. } => NoticeKind::Commentary,
        }
    }

    pub fn change(&self) -> Option<Digest> {
        match *self {
            Self::Proposal { change, .. } | Self::Emergency { change, .. } | Self::Outcome { change } => {
                Some(change)
            }
            _ => None,
        }
    }

    /// What the index finds it by.
    pub(crate) fn subject(&self) -> String {
        match self {
            Self::Commentary { market, date } => format!("{date} {}", market.folded()),
            _ => self.change().map(|change| change.to_string()).unwrap_or_default(),
        }
    }

    /// The dates that bind the desk. They follow the text, so no rewording can lose them.
    pub fn terms(&self) -> Option<String> {
        match *self {
            Self::Proposal { comments_until, effective, .. } => Some(format!(
                "Comments are invited until {}; say if yours is confidential. If adopted, the change takes \
                 effect on {}.",
                words::date(comments_until),
                words::date(effective)
            )),
            Self::Emergency { effective, .. } => Some(format!(
                "The change takes effect on {}, without the usual notice.",
                words::date(effective)
            )),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Notice {
    pub matter: Matter,
    /// None where it concerns the whole desk, or a whole market.
    pub prices: Vec<PriceCode>,
    pub title: String,
    pub text: String,
}

impl Notice {
    pub fn new(matter: Matter, prices: Vec<PriceCode>, title: &str, text: &str) -> Self {
        Self { matter, prices, title: title.trim().to_owned(), text: text.trim().to_owned() }
    }

    /// All that subscribers read under its title.
    pub fn body(&self) -> String {
        self.matter.terms().map_or_else(|| self.text.clone(), |terms| format!("{}\n{terms}", self.text))
    }

    pub(crate) fn check(&self) -> Result<()> {
        require!(!self.title.trim().is_empty(), "The notice has no title.", "Give it one.");
        let is_explained = !self.text.trim().is_empty();
        require!(
            is_explained || self.matter.kind() != NoticeKind::Emergency,
            "An emergency change needs a stated reason.",
            "Say why it cannot wait for the usual notice."
        );
        require!(is_explained, "The text is blank.", "Write it as subscribers should read it.");
        require!(
            self.title.chars().count() <= LONGEST_TITLE && !self.title.contains(char::is_control),
            "The title is not one line of at most {LONGEST_TITLE} characters.",
            "Move the rest to the text."
        );
        require!(
            self.text.chars().count() <= LONGEST_TEXT,
            "The text is over {LONGEST_TEXT} characters.",
            "Shorten it, or split it into several notices."
        );
        match self.matter {
            Matter::Proposal { comments_until, effective, .. } => {
                let day = words::date(check_date(effective)?);
                require!(
                    check_date(comments_until)? < effective,
                    "Comments must close before the change takes effect, on {day}.",
                    "Choose an earlier day."
                );
            }
            Matter::Emergency { effective: date, .. } | Matter::Commentary { date, .. } => {
                check_date(date)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// "the proposed change "…"", for the trail.
    pub(crate) fn in_words(&self) -> String {
        format!("the {} \"{}\"", words::lower(self.matter.kind()), self.title)
    }
}

vocabulary! {
    #[non_exhaustive]
    pub enum Confidentiality {
        Open = "open", "May be summarised, without a name";
        Confidential = "confidential", "Confidential";
    }
}

/// A comment from the market on a proposed change. Its author is never published.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Response {
    pub change: Digest,
    pub from: Name,
    pub text: String,
    pub(crate) confidentiality: Confidentiality,
}

impl Response {
    pub fn new(change: Digest, from: Name, text: &str, confidentiality: Confidentiality) -> Self {
        Self { change, from, text: text.trim().to_owned(), confidentiality }
    }

    pub fn is_confidential(&self) -> bool {
        self.confidentiality == Confidentiality::Confidential
    }
}

/// A month's average as it went out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MonthlyAverage {
    pub code: PriceCode,
    /// The month's last day.
    pub date: NaiveDate,
    pub revision: u32,
    pub unit: Option<Unit>,
    /// The headline first.
    pub means: Vec<Mean>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mean {
    pub grade: Option<Name>,
    pub low: Decimal,
    pub high: Decimal,
    pub mid: Decimal,
    pub days: usize,
}

impl MonthlyAverage {
    /// "March 2026".
    pub fn month(&self) -> String {
        Month::of(self.date).in_words()
    }

    /// How the names of its events begin, whatever their revision.
    pub fn stem(code: &PriceCode, month: Month) -> String {
        format!("{}_{code}_average_", month.last_day())
    }
}
