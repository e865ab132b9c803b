//! A data point as it was reported, and what a reporter has decided about it.

mod decision;
mod field;
pub(crate) mod firm_words;
mod firms;
mod references;
mod terms;

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::NaiveDate;
pub use decision::{Confidence, Decision, Ground, SetConfidence, Verdict};
pub use field::Field;
pub use firms::{Brand, Contact, Office, Side, Source, Standing};
pub(crate) use references::References;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
pub use terms::{Answer, Assurance, Channel, Flag, Kind, Passport, Quotation};

use crate::error::{refuse, require};
use crate::values::{Instant, Name, PriceRange, Unit, Volume, amount, check_date, words};
use crate::{Error, Result};

/// One deal, quote or indication. An empty field was not reported.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub kind: Kind,
    pub price: PriceRange,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub received: Option<Instant>,
    /// When a quote was withdrawn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<Instant>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basis: Option<Quotation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<Volume>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buyer: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seller: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trade_id: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<Channel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub firm: Option<Answer>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub flags: BTreeSet<Flag>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grade: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub brand: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<Name>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delivery: Option<NaiveDate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub payment: Option<Name>,
    /// tCO2e a tonne, offsets never counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub carbon: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assurance: Option<Assurance>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lme_listed: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub passport: Option<Passport>,
    /// The part of the price that is a low-carbon differential, in the point's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub low_carbon: Option<PriceRange>,
    /// A manual normalisation, in the price's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adjustment: Option<Decimal>,
    /// Free text; also the reason for an adjustment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<Box<str>>,
    /// The quick-entry line it was read from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub typed: Option<Box<str>>,
    /// The earlier session it was brought in from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub carried_from: Option<NaiveDate>,
}

impl Point {
    pub fn new(kind: Kind, price: PriceRange) -> Self {
        Self {
            kind,
            price,
            time: None,
            received: None,
            until: None,
            unit: None,
            basis: None,
            volume: None,
            source: None,
            buyer: None,
            seller: None,
            trade_id: None,
            channel: None,
            verified: None,
            firm: None,
            flags: BTreeSet::new(),
            grade: None,
            brand: None,
            location: None,
            delivery: None,
            payment: None,
            carbon: None,
            assurance: None,
            lme_listed: None,
            passport: None,
            low_carbon: None,
            adjustment: None,
            note: None,
            typed: None,
            carried_from: None,
        }
    }

    /// When the desk got it.
    pub fn received_at(&self) -> Option<Instant> {
        self.received.or(self.time)
    }

    pub(crate) fn is_firm(&self) -> bool {
        self.firm != Some(Answer::No)
    }

    pub(crate) fn is_long_term(&self) -> bool {
        self.kind == Kind::Contract || self.flags.contains(&Flag::LongTerm)
    }

    /// The source and the parties.
    pub(crate) fn names(&self) -> impl Iterator<Item = &Name> {
        [&self.source, &self.buyer, &self.seller].into_iter().flatten()
    }

    /// "deal at 62".
    pub fn title(&self) -> String {
        format!("{} at {}", words::lower(self.kind), self.price)
    }

    pub(crate) fn unexplained_adjustment() -> Error {
        Error::new("An adjustment needs a reason.", "Give it in the note.")
    }

    /// Refuses values that no reader would have produced, wherever the point came from.
    pub(crate) fn check(&self) -> Result<()> {
        let ranges = [Some(self.price), self.low_carbon].into_iter().flatten();
        let numbers = [self.carbon, self.adjustment].into_iter().flatten();
        require!(
            ranges.chain(numbers.map(PriceRange::at)).all(PriceRange::is_bounded),
            "A figure has more than 12 digits before the decimal point.",
            "Check the figure and its unit."
        );
        if let Some(carbon) = self.carbon.filter(|carbon| *carbon < Decimal::ZERO).map(amount::show) {
            refuse!("A carbon figure of {carbon} is not possible.", "Give it without offsets.");
        }
        if let Some(volume) = self.volume {
            Volume::new(volume.amount, volume.unit)?;
        }
        let days = [self.time, self.received, self.until].into_iter().flatten().map(|at| at.date_naive());
        for day in days.chain(self.delivery) {
            check_date(day)?;
        }
        Ok(())
    }
}

/// A point on its way into a session, from a file, a form or a typed line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incoming {
    /// Its `ref`, where one was given.
    pub reference: Option<Name>,
    /// Its place among a file's data rows, from 1, which stands in for a missing `ref`.
    pub row: Option<usize>,
    pub point: Arc<Point>,
    pub decision: Option<Decision>,
}

impl From<Point> for Incoming {
    fn from(point: Point) -> Self {
        Self { reference: None, row: None, point: Arc::new(point), decision: None }
    }
}

impl Incoming {
    pub(crate) fn into_entry(self, reference: Name) -> Entry {
        Entry { reference, point: self.point, decision: self.decision, confidence: None, entered: None }
    }

    pub(crate) fn wanted_reference(&self) -> Option<Name> {
        self.reference.clone().or_else(|| self.row.map(Name::from))
    }
}

/// A point in a session, with the judgements made on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Unique in the session.
    pub reference: Name,
    pub point: Arc<Point>,
    pub decision: Option<Decision>,
    pub confidence: Option<SetConfidence>,
    /// When it was put on the desk.
    pub entered: Option<Instant>,
}

impl Entry {
    /// Why a reporter left it out, if one did.
    pub(crate) fn excluded_on(&self) -> Option<Ground> {
        self.decision
            .as_ref()
            .filter(|decision| decision.verdict == Verdict::Exclude)
            .map(|decision| decision.ground)
    }

    /// A moved point lives on under its new price, so counted here again it would count twice.
    pub fn may_change(&self) -> Result<()> {
        let Some(decision) = &self.decision else { return Ok(()) };
        let price = &decision.note;
        require!(
            decision.ground != Ground::Moved,
            "This point was moved to {price}.",
            "Undo the move, or change the point there."
        );
        Ok(())
    }

    /// It was moved to another price, or entered in error.
    pub(crate) fn is_struck_out(&self) -> bool {
        self.excluded_on().is_some_and(Ground::strikes_out)
    }
}
