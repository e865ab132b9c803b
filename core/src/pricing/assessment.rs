//! What pricing gives back.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Reason, Warning};
use crate::point::{Confidence, Entry, Kind, Standing};
use crate::values::vocabulary::vocabulary;
use crate::values::{Measure, Name, PriceRange, Unit, amount};

#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    /// One for each entry, in the order entered.
    pub points: Vec<Assessed>,
    /// What the rules give.
    pub suggestion: Price,
    /// The suggestion, or the price the reporter set.
    pub price: Price,
    /// `None` is shown as "n/a".
    pub change: Option<Change>,
    pub unit: Option<Unit>,
    /// What volumes are counted in.
    pub measure: Measure,
    /// The retained deals.
    pub deals: Totals,
    pub working: Vec<Line>,
    /// Other prices the reporter might choose, each with its name.
    pub candidates: Vec<(&'static str, PriceRange)>,
    /// What outliers are measured from.
    pub centre: Option<Decimal>,
    pub warnings: Vec<Warning>,
}

vocabulary! {
    pub enum Status {
        Retained = "retained", "Retained";
        Held = "held", "Held";
        Excluded = "excluded", "Excluded";
        Ineligible = "ineligible", "Ineligible";
    }
}

vocabulary! {
    pub enum Significance {
        Deal = "deal", "Deal";
        Tight = "tight", "Tight quote";
        Heard = "heard", "Heard";
        Indication = "indication", "Indication";
        Speculative = "speculative", "Speculative quote";
    }
}

vocabulary! {
    /// Something pointed out about a point; it never changes the point's status.
    pub enum Mark {
        Outlier = "outlier", "Outlier";
        Directional = "directional", "Directional";
        PossibleDuplicate = "possible-duplicate", "Possible duplicate";
        EnteredLate = "entered-after-cut-off", "Entered after the cut-off";
    }
}

vocabulary! {
    /// What a point does for the price.
    pub enum Role {
        Sets = "sets", "Sets the price";
        Informs = "informs", "Informs the price";
        NotCounted = "not-counted", "Not counted";
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assessed {
    pub status: Status,
    pub reasons: Vec<Reason>,
    pub marks: Vec<Mark>,
    /// The normalised price; `None` where it cannot be worked out.
    pub value: Option<PriceRange>,
    /// In the assessment's measure.
    pub volume: Option<Decimal>,
    pub confidence: Confidence,
    pub significance: Significance,
    pub role: Role,
    pub(crate) verified: bool,
    /// These three are the point's own, kept here so that a pass over a large session need not reach for it.
    pub(super) kind: Kind,
    pub(super) grade: Option<Name>,
    pub(super) has_trade_id: bool,
    /// Its source's, if that is in the register.
    pub(super) standing: Option<Standing>,
    /// Some step of normalisation changed its price.
    pub(super) normalised: bool,
}

impl Assessed {
    /// Confirmed by the other side or by documents, or by the channel that it came through.
    pub fn is_verified(&self) -> bool {
        self.verified
    }

    pub fn is_outlier(&self) -> bool {
        self.marks.contains(&Mark::Outlier)
    }

    /// An outlier or a held point that has no decision with a rationale yet.
    pub fn needs_decision(&self, entry: &Entry) -> bool {
        let open = self.status != Status::Ineligible && (self.is_outlier() || !self.reasons.is_empty());
        open && !entry.decision.as_ref().is_some_and(|decision| decision.has_rationale())
    }
}

vocabulary! {
    /// Where a price came from.
    pub enum Basis {
        Deals = "deals", "Deals";
        DealsAndQuotes = "deals-and-quotes", "Deals and quotes";
        Quotes = "quotes", "Bids and offers";
        Heard = "heard", "Deals heard";
        Indications = "indications", "Indications";
        Related = "related", "A related price";
        Rolled = "rolled", "The previous price";
        Vwap = "vwap", "The VWAP of deals";
        Category1 = "category-1", "Executed deals";
        Blend = "blend", "A blend of categories";
        Contract = "contract", "Agreed contracts";
        Posted = "posted", "The posted price";
        Formula = "formula", "The formula";
        Judgement = "judgement", "The reporter's judgement";
    }
}

/// A rounded range and where it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figure {
    pub range: PriceRange,
    pub basis: Basis,
    /// No deals, and every retained point lies outside the range.
    pub(crate) left_behind: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Price {
    /// `None` when there is nothing to go on.
    pub headline: Option<Figure>,
    /// The grades that have a range, in the methodology's order.
    pub grades: Vec<(Name, Figure)>,
}

impl Price {
    pub fn range(&self) -> Option<PriceRange> {
        self.headline.map(|figure| figure.range)
    }

    pub fn grade(&self, name: &Name) -> Option<Figure> {
        self.grades.iter().find(|(grade, _)| grade == name).map(|&(_, figure)| figure)
    }
}

/// The move from the previous price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub low: Decimal,
    pub high: Decimal,
    pub mid: Decimal,
}

impl Change {
    /// From one range and its mid to another.
    pub(crate) fn between(
        (before, old_mid): (PriceRange, Decimal),
        (now, mid): (PriceRange, Decimal),
    ) -> Self {
        Self { low: now.low() - before.low(), high: now.high() - before.high(), mid: mid - old_mid }
    }

    /// "+5 / n/c", or one figure where the ends moved alike.
    pub fn brief(change: Option<Self>) -> String {
        let [low, high] = Self::ends(change);
        if low == high { low } else { format!("{low} / {high}") }
    }

    /// Each end as it is published: `+5`, `−5`, `n/c` or `n/a`.
    pub fn ends(change: Option<Self>) -> [String; 2] {
        let show =
            |moved: Decimal| if moved.is_zero() { "n/c".to_owned() } else { amount::show_signed(moved) };
        change.map_or_else(|| ["n/a".into(), "n/a".into()], |change| [change.low, change.high].map(show))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub count: usize,
    pub volume: Decimal,
    /// Rounded as a mid is.
    pub vwap: Option<Decimal>,
}

/// One line of a calculation's working.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub label: String,
    pub value: String,
    /// Set where the line is a test.
    pub passed: Option<bool>,
}

impl Line {
    pub(super) fn new(label: impl Into<String>, value: impl Into<String>) -> Self {
        Self { label: label.into(), value: value.into(), passed: None }
    }
}
