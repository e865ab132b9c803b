//! Public notice that a price will not keep to its timetable.

use chrono::{NaiveDate, NaiveDateTime};
use serde::{Deserialize, Serialize};

use super::{Digest, Instant, PriceCode, check_date};
use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rescheduling {
    /// The session that the rules put on `due` is dated `held`. `closes` is by the price's own clocks.
    Session { due: NaiveDate, held: NaiveDate, closes: Option<NaiveDateTime> },
    /// The price has no session after this day.
    Discontinued { last: NaiveDate },
    /// It goes on after all.
    Continued,
}

impl Rescheduling {
    /// The day that the rules gave the session it is about. `None` where it is about the whole price.
    pub(crate) fn session(self) -> Option<NaiveDate> {
        if let Self::Session { due, .. } = self { Some(due) } else { None }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Session { closes: Some(_), .. } => "Change of cut-off",
            Self::Session { .. } => "Change of date",
            Self::Discontinued { .. } => "Discontinuation",
            Self::Continued => "Discontinuation withdrawn",
        }
    }

    pub(crate) fn check(self) -> Result<()> {
        let dates = match self {
            Self::Session { due, held, closes } => vec![due, held, closes.map_or(held, |at| at.date())],
            Self::Discontinued { last } => vec![last],
            Self::Continued => Vec::new(),
        };
        dates.into_iter().try_for_each(|date| check_date(date).map(drop))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimetableNotice {
    /// The same on every desk.
    pub record: Digest,
    pub given: Instant,
    pub code: PriceCode,
    pub change: Rescheduling,
    /// As subscribers read it: what changes, and why.
    pub text: String,
}

impl TimetableNotice {
    /// The last day on which it is news.
    pub(crate) fn runs_to(&self) -> NaiveDate {
        match self.change {
            Rescheduling::Session { due, held, .. } => due.max(held),
            Rescheduling::Discontinued { last } => last,
            Rescheduling::Continued => self.given.date_naive(),
        }
    }
}
