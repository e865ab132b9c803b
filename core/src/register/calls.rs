//! A call that gave no point. There are too many to fold, so they are read from an index, as series are.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, check_date, words};

vocabulary! {
    #[non_exhaustive]
    pub enum Reply {
        NoBusiness = "no-business", "No business";
        Unchanged = "unchanged", "Unchanged";
        NoAnswer = "no-answer", "No answer";
        /// Also takes back a call that was logged by mistake.
        CallAgain = "call-again", "Call again";
    }
}

impl Reply {
    /// Whether the firm has now been heard.
    pub(crate) fn is_an_answer(self) -> bool {
        matches!(self, Self::NoBusiness | Self::Unchanged)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Call {
    pub market: Name,
    /// The date of the sessions that it was made for.
    pub date: NaiveDate,
    pub firm: Name,
    pub reply: Reply,
    pub note: String,
}

impl Call {
    pub fn new(market: Name, date: NaiveDate, firm: Name, reply: Reply, note: &str) -> Self {
        Self { market, date, firm, reply, note: note.trim().into() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_date(self.date).map(drop)
    }

    /// "no business: back on Monday".
    pub(crate) fn gist(&self) -> String {
        let reply = words::lower(self.reply);
        if self.note.is_empty() { reply } else { format!("{reply}: {}", self.note) }
    }

    pub(crate) fn narrate(&self) -> String {
        format!("called {} on {} for {}, {}", self.firm, self.market, words::date(self.date), self.gist())
    }
}
