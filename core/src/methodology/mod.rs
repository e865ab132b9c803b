//! The rules of a price, as data. Nothing in the program branches on a price's code.

mod cadence;
mod calculation;
mod check;
mod describe;
mod file;
mod outline;
mod particulars;
mod product;
mod schedule;
mod settings;
mod tables;
mod timetable;

pub use cadence::Cadence;
pub use calculation::{
    Blend, Calculation, Contract, DealRange, Ends, Formula, Liquidity, Move, Take, Term, When,
};
pub use check::Fault;
use chrono::NaiveDate;
pub use describe::Paragraph;
pub use file::{read, read_file, shipped, templates};
pub use outline::{Method, Outline};
pub use particulars::{Disclosure, Particulars, ReferenceDay, TwoPeople};
pub use product::{Product, Specification};
use rust_decimal::Decimal;
pub use schedule::{Frequency, OnHoliday, Schedule, Window};
use serde::{Deserialize, Serialize};
pub use settings::{
    CarbonScope, Governance, LongTerm, Normalisation, Outliers, QuoteOrder, Rank, Reference, Screen,
    Thresholds, Treatment,
};
pub use tables::{DatedTable, TableKind};
pub use timetable::Timetable;

use crate::point::{Entry, Point, Quotation};
use crate::values::{Equivalents, Measure, Name, PriceCode, PriceRange, Unit, Volume, amount};

/// One version of the rules for one price.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Methodology {
    pub code: PriceCode,
    pub name: String,
    /// The published methodology it follows, or "Templates".
    pub family: String,
    pub version: u32,
    pub effective: NaiveDate,
    /// Without one, points keep the unit they came in.
    pub unit: Option<Unit>,
    /// A second measure that the price is shown per.
    pub also_per: Option<Measure>,
    /// Tonnes a cubic metre.
    pub density: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pounds_a_bushel: Option<Decimal>,
    /// The size of one lot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lot: Option<Volume>,
    #[serde(default)]
    pub quoted: Quotation,
    /// The price is the low-carbon part of each point.
    #[serde(default)]
    pub differential: bool,
    /// The differential price that a deal's low-carbon part also goes to.
    pub splits_to: Option<PriceCode>,
    /// Decimal places of each published end.
    pub places: u32,
    #[serde(default)]
    pub grades: Vec<Name>,
    /// The settings that are our reading, not the publisher's.
    #[serde(default)]
    pub ours: Vec<String>,
    #[serde(default)]
    pub schedule: Schedule,
    #[serde(default)]
    pub screen: Screen,
    #[serde(default)]
    pub normalise: Normalisation,
    #[serde(default)]
    pub rank: Rank,
    #[serde(default)]
    pub outliers: Outliers,
    pub calculation: Calculation,
    #[serde(default)]
    pub warn: Thresholds,
    #[serde(default)]
    pub governance: Governance,
    #[serde(default)]
    pub product: Product,
    #[serde(default)]
    pub particulars: Particulars,
}

impl Methodology {
    /// Decimal places of a mid or an average: never fewer than two.
    pub fn mid_places(&self) -> u32 {
        self.places.max(2)
    }

    /// The middle of the rounded ends, itself rounded.
    pub fn mid(&self, range: PriceRange) -> Decimal {
        amount::round(range.midpoint(), self.mid_places())
    }

    /// A price as a reporter says it: whole ends lose their zeros, as in "48–62".
    pub fn show(&self, range: PriceRange) -> String {
        let rounded = range.rounded(self.places);
        let whole = rounded.low().fract().is_zero() && rounded.high().fract().is_zero();
        if whole { rounded.trimmed() } else { rounded }.to_string()
    }

    /// As [`Self::show`], with the unit.
    pub fn show_with_unit(&self, range: PriceRange) -> String {
        let unit = self.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        self.show(range) + &unit
    }

    /// A price per the second measure that it is also shown in.
    pub fn in_second_unit(&self, range: PriceRange) -> Option<(Unit, PriceRange)> {
        let to = Unit { per: self.also_per?, ..self.unit? };
        Some((
            to,
            crate::values::Rates::default()
                .convert_by(range, self.unit?, to, self.equivalents())?
                .rounded(to.places()),
        ))
    }

    pub fn equivalents(&self) -> Equivalents {
        Equivalents { density: self.density, pounds_a_bushel: self.pounds_a_bushel, lot: self.lot }
    }

    /// What a volume given without a unit is counted in, where the rules do not say: tonnes, unless the price is
    /// not per anything that tonnes convert to. `quoted_in` is the point's own unit, which a price without one goes by.
    pub fn measure_of_bare_volume(&self, quoted_in: Option<Unit>) -> Measure {
        let per = self.unit.or(quoted_in).map(|unit| unit.per);
        let weightless = per.filter(|&per| !Measure::Tonne.converts_by(per, self.equivalents()));
        self.particulars.volumes_in.or(weightless).unwrap_or(Measure::Tonne)
    }

    /// The same for a point with no unit at all, beside a session's `entries` and then some `others`.
    pub fn measure_beside<'a>(
        &self,
        entries: &'a [Entry],
        others: impl IntoIterator<Item = &'a Point>,
    ) -> Measure {
        let counted = entries.iter().filter(|entry| !entry.is_struck_out()).map(|entry| &*entry.point);
        let measure_of =
            |point: &Point| point.volume.map(|volume| volume.unit).or(point.unit.map(|unit| unit.per));
        let theirs = self.unit.is_none().then(|| counted.chain(others).find_map(measure_of)).flatten();
        let other_than_weight =
            theirs.filter(|&measure| !Measure::Tonne.converts_by(measure, self.equivalents()));
        other_than_weight.unwrap_or_else(|| self.measure_of_bare_volume(None))
    }

    /// The published methodology that it follows. Only rules that have a publisher set our reading apart from theirs.
    pub(crate) fn follows(&self) -> Option<&str> {
        (!self.ours.is_empty()).then_some(&self.family)
    }

    /// The grades that are published with a range of their own.
    pub fn published_grades(&self) -> &[Name] {
        match &self.calculation {
            Calculation::DealRange(rule) if rule.by_grade => &self.grades,
            _ => &[],
        }
    }

    /// The day by which this version should be looked at again.
    pub(crate) fn review_due(&self) -> NaiveDate {
        self.governance.review_every.after(self.governance.reviewed.unwrap_or(self.effective))
    }
}
