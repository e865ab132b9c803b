//! The sections of a methodology, one for each step of pricing.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::{Decimal, dec};
use serde::{Deserialize, Serialize};

use crate::point::{Assurance, Channel, Confidence, Field};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, Period, Unit, Volume};

vocabulary! {
    /// What failing a test does to a point.
    #[derive(Default)]
    pub enum Treatment {
        #[default]
        Ineligible = "ineligible", "Ineligible";
        Held = "held", "Held for a decision";
    }
}

vocabulary! {
    #[derive(Default)]
    pub enum LongTerm {
        #[default]
        Counts = "counts", "Count";
        Held = "held", "Held for a decision";
        Ineligible = "ineligible", "Ineligible";
    }
}

vocabulary! {
    #[derive(Default)]
    pub enum CarbonScope {
        #[default]
        Scope1And2 = "scope-1-and-2", "Scope 1 and 2";
        CradleToGate = "cradle-to-gate", "Cradle to gate";
    }
}

/// The tests a point must pass.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Screen {
    /// In the measure that the price counts its volumes in.
    #[serde(alias = "minimum")]
    pub minimum_tonnes: Option<Decimal>,
    /// A volume outside all of these is held.
    pub cargo_sizes: Vec<Volume>,
    pub delivery_within: Option<Period>,
    pub later_delivery: Treatment,
    pub required: Vec<Field>,
    pub firm_quotes_only: bool,
    pub long_term: LongTerm,
    /// Any other place needs a freight entry or an adjustment.
    pub base_location: Option<Name>,
    /// A deal done up to this many working days before the window opens is held, not ineligible.
    pub look_back_days: Option<u8>,
    /// A point done in the previous window and received in this one counts here.
    pub late_points_move_on: bool,
    /// tCO2e a tonne.
    pub carbon_at_most: Option<Decimal>,
    pub carbon_scope: CarbonScope,
    /// Held: only a deal needs a figure. Ineligible: every point but an indication does.
    pub carbon_unknown: Treatment,
    pub assurance_at_least: Option<Assurance>,
    /// The brand must be LME-listed, with the producer's own passport.
    pub listed_brands_only: bool,
}

/// The series that a premium is quoted over.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reference {
    pub series: Name,
    pub unit: Unit,
}

/// Tables that bring a point to standard terms. Amounts are in the price's unit and are added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Normalisation {
    pub reference: Option<Reference>,
    /// By location.
    pub freight: BTreeMap<Name, Decimal>,
    /// Days of credit, by the name of the payment terms.
    pub credit_days: BTreeMap<Name, u16>,
    pub standard_credit_days: u16,
    /// Per cent a year.
    pub interest: Option<Decimal>,
    pub standard_delivery_days: Option<u16>,
    pub carry_a_day: Option<Decimal>,
    /// By location, as are the two tables below.
    pub regional_premium: BTreeMap<Name, Decimal>,
    pub duty: BTreeMap<Name, Decimal>,
    pub logistics: BTreeMap<Name, Decimal>,
}

vocabulary! {
    #[derive(Default)]
    pub enum QuoteOrder {
        #[default]
        TightFirst = "tight-second", "Tight quotes second, speculative ones last";
        AllSecond = "all-second", "All quotes second";
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Rank {
    /// Retained points below this level inform the price but do not set it.
    pub floor: Confidence,
    pub quotes: QuoteOrder,
    /// A point by one of these is verified unless it says otherwise.
    pub verified_channels: Vec<Channel>,
}

impl Default for Rank {
    fn default() -> Self {
        let verified_channels = vec![Channel::Platform, Channel::Bilateral];
        Self { floor: Confidence::Low, quotes: QuoteOrder::default(), verified_channels }
    }
}

/// An outlier is further from the centre than both of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Outliers {
    pub percent: Decimal,
    pub floor: Decimal,
}

impl Default for Outliers {
    fn default() -> Self {
        Self { percent: dec!(5), floor: Decimal::ZERO }
    }
}

/// Where warnings begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Thresholds {
    /// A move or a width is unusual at this many times the usual one.
    pub times_usual: Decimal,
    /// A quote is very wide at this many times the outlier distance.
    pub wide_quote: Decimal,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { times_usual: dec!(2.5), wide_quote: Decimal::ONE }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Governance {
    /// No reporter may set another price.
    pub mechanical: bool,
    /// The price is provisional for this many days after publication.
    pub objection_days: Option<u8>,
    /// A price published this many minutes after the cut-off carries a delay notice.
    pub late_after_minutes: u16,
    pub non_market_adjustments: bool,
    /// Notice of a material change to these rules.
    pub notice: Period,
    pub review_every: Period,
    /// When the rules were last reviewed, if later than they took effect.
    pub reviewed: Option<NaiveDate>,
    /// The least a registered source should handle in a year.
    pub source_yearly_tonnes: Option<Decimal>,
    /// The least time a registered trader should have been trading.
    pub trader_history: Option<Period>,
    /// The warehouses whose stock is priced; another location is pointed out.
    pub warehouses: Vec<Name>,
}

impl Default for Governance {
    fn default() -> Self {
        Self {
            mechanical: false,
            objection_days: None,
            late_after_minutes: 120,
            non_market_adjustments: false,
            notice: Period::Months(1),
            review_every: Period::YEAR,
            reviewed: None,
            source_yearly_tonnes: None,
            trader_history: None,
            warehouses: Vec::new(),
        }
    }
}
