//! A reporter's judgements on one point.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::require;
use crate::values::Vocabulary;
use crate::values::vocabulary::vocabulary;

vocabulary! {
    pub enum Verdict {
        Retain = "retain", "Retain";
        Exclude = "exclude", "Exclude";
    }
}

vocabulary! {
    /// The pick list of reasons. Only these words are ever published.
    pub enum Ground {
        OutOfLine = "out-of-line", "Out of line with the market";
        Speculative = "speculative", "Speculative quote";
        Unconfirmed = "unconfirmed", "Could not be confirmed";
        NonStandard = "non-standard", "Non-standard terms or product";
        Stale = "stale", "The market has moved since";
        Unrepeatable = "unrepeatable", "Distressed or not repeatable";
        Duplicate = "duplicate", "Reported twice";
        Confirmed = "confirmed", "Confirmed with the parties";
        Representative = "representative", "Representative of the market";
        StillCurrent = "still-current", "The market has not moved since";
        Documented = "documented", "Documents seen";
        ThinTrade = "thin-trade", "Too few deals to represent the market";
        WiderEvidence = "wider-evidence", "Bids, offers and indications point elsewhere";
        LateMove = "late-move", "The market moved during the window";
        RelatedMarkets = "related-markets", "Moves in related markets";
        Other = "other", "Editorial judgement";
        Cancelled = "cancelled", "Cancelled by the parties";
        Moved = "moved", "Moved to another price";
        EnteredInError = "entered-in-error", "Entered in error";
    }
}

impl Ground {
    /// The reasons offered for setting another price.
    pub const FOR_A_PRICE: &[Self] =
        &[Self::ThinTrade, Self::WiderEvidence, Self::LateMove, Self::RelatedMarkets, Self::Other];

    /// The point was never evidence for this price: it stays in the record, and is not published at all.
    pub(crate) fn strikes_out(self) -> bool {
        matches!(self, Self::Moved | Self::EnteredInError)
    }

    /// A matter of fact, not of judgement: there is no such deal for this price.
    pub fn voids_the_point(self) -> bool {
        self.strikes_out() || self == Self::Cancelled
    }

    /// The reasons offered for a decision.
    pub fn choices(verdict: Verdict) -> &'static [Self] {
        use Ground::*;
        match verdict {
            Verdict::Retain => &[Confirmed, Representative, StillCurrent, Documented, Other],
            Verdict::Exclude => {
                &[OutOfLine, Speculative, Unconfirmed, NonStandard, Stale, Unrepeatable, Duplicate, Other]
            }
        }
    }

    /// Splits free text into a listed reason, where it is one, and a private note.
    pub fn read(text: &str, choices: &[Self]) -> (Self, String) {
        match Self::from_word(text) {
            Ok(ground) if ground != Self::Other && choices.contains(&ground) => (ground, String::new()),
            _ => (Self::Other, text.trim().to_owned()),
        }
    }

    /// A listed reason explains itself; any other needs a note.
    pub(crate) fn is_explained_by(self, note: &str) -> bool {
        self != Self::Other || !note.trim().is_empty()
    }

    /// The reason and its note, as the desk reads them.
    pub fn with_note(self, note: &str) -> String {
        match self {
            _ if note.is_empty() => self.to_string(),
            Self::Other => note.to_owned(),
            _ => format!("{self}: {note}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Decision {
    pub verdict: Verdict,
    pub ground: Ground,
    /// Stays on the desk.
    pub note: String,
}

impl Decision {
    pub fn from_text(verdict: Verdict, rationale: &str) -> Self {
        let (ground, note) = Ground::read(rationale, Ground::choices(verdict));
        Self { verdict, ground, note }
    }

    pub fn excluding(ground: Ground, note: &str) -> Self {
        Self { verdict: Verdict::Exclude, ground, note: note.trim().to_owned() }
    }

    pub(crate) fn has_rationale(&self) -> bool {
        self.ground.is_explained_by(&self.note)
    }

    pub fn check(&self) -> Result<()> {
        require!(self.has_rationale(), "A decision needs a rationale.", "Pick a reason or write one.");
        Ok(())
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let done = match self.verdict {
            _ if self.ground.voids_the_point() => {
                return f.write_str(&self.ground.with_note(&self.note));
            }
            Verdict::Retain => "Retained",
            Verdict::Exclude => "Excluded",
        };
        if self.has_rationale() {
            write!(f, "{done}: {}", self.ground.with_note(&self.note))
        } else {
            f.write_str(done)
        }
    }
}

vocabulary! {
    #[derive(Default)]
    pub enum Confidence {
        #[default]
        Low = "low", "Low";
        Medium = "medium", "Medium";
        High = "high", "High";
    }
}

/// A level the reporter chose over the one the rules give.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SetConfidence {
    pub level: Confidence,
    pub reason: Box<str>,
}
