//! The settings that format 1 had no words for.

use rust_decimal::{Decimal, dec};
use serde::{Deserialize, Serialize};

use super::{Frequency, Methodology};
use crate::values::Measure;
use crate::values::vocabulary::vocabulary;

vocabulary! {
    /// Which value of the reference series turns a premium into an outright price, or back.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum ReferenceDay {
        #[default]
        OwnDay = "own-day", "The point's own day";
        WindowMean = "window-mean", "The mean over the window";
    }
}

vocabulary! {
    /// How much of the evidence is published, from most to least.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Disclosure {
        #[default]
        TradeLog = "trade-log", "The trade log";
        Banded = "banded", "The trade log, with volumes in bands";
        Text = "text", "The text alone";
        Method = "method", "The method alone";
    }
}

vocabulary! {
    /// Whether the editor who reviewed a price may also sign it off. Nobody ever reviews their own.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum TwoPeople {
        #[default]
        Never = "never", "Never: it takes three";
        Exception = "exception", "As an exception, with a reason";
        Always = "always", "Always";
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub struct Particulars {
    pub reference: ReferenceDay,
    /// In a thin market, a bid and an offer further apart than this per cent of their middle are no price.
    pub widest_quotes: Decimal,
    pub disclose: Disclosure,
    /// What volumes are counted in, and what a bare one means.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volumes_in: Option<Measure>,
    pub two_people: TwoPeople,
}

impl Default for Particulars {
    fn default() -> Self {
        Self {
            reference: ReferenceDay::default(),
            widest_quotes: dec!(10),
            disclose: Disclosure::default(),
            volumes_in: None,
            two_people: TwoPeople::default(),
        }
    }
}

impl Methodology {
    /// Fills in what rules written in format 1 meant. Records are read through this, so it can never change.
    pub(crate) fn upgrade_from_format_1(&mut self) {
        // A week's mean is the trade's own convention only for a differential to a like-quoted future.
        let quoted_alike = self.normalise.reference.as_ref().is_some_and(|over| Some(over.unit) == self.unit);
        if self.schedule.frequency == Frequency::Weekly && quoted_alike {
            self.particulars.reference = ReferenceDay::WindowMean;
        }
    }
}
