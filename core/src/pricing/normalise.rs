//! Step 2: bring each point to the price's unit and standard terms.

use std::fmt;

use chrono::NaiveDate;
use rust_decimal::{Decimal, dec};

use super::Inputs;
use super::tables::{Amount, Tables};
use crate::methodology::{DatedTable, Methodology, ReferenceDay, TableKind};
use crate::point::{Point, Quotation};
use crate::values::vocabulary::vocabulary;
use crate::values::{Measure, Name, PriceRange, Unit};

vocabulary! {
    pub enum StepKind {
        Unit = "unit", "Unit and currency";
        Reference = "reference", "Reference price";
        LowCarbon = "low-carbon", "Low-carbon part";
        Freight = "freight", "Freight";
        Payment = "payment", "Payment terms";
        Delivery = "delivery", "Delivery period";
        RegionalPremium = "regional-premium", "Regional premium";
        Duty = "duty", "Duty";
        Logistics = "logistics", "Logistics";
        Adjustment = "adjustment", "Manual adjustment";
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub kind: StepKind,
    pub before: PriceRange,
    pub after: PriceRange,
}

/// The unit and the measure that a session's points are brought to.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub unit: Option<Unit>,
    pub measure: Measure,
}

impl Scale {
    pub fn of(inputs: Inputs<'_>) -> Self {
        Self { unit: unit_of(inputs), measure: measure_of(inputs) }
    }
}

fn evidence<'a>(inputs: Inputs<'a>) -> impl Iterator<Item = &'a Point> {
    inputs.entries.iter().filter(|entry| !entry.is_struck_out()).map(|entry| &*entry.point)
}

/// The price's own unit, or else its points'.
fn unit_of(inputs: Inputs<'_>) -> Option<Unit> {
    inputs.methodology.unit.or_else(|| evidence(inputs).filter_map(|point| point.unit).min())
}

/// A price with a unit settles the measure itself, so that one point's unit cannot rule another out.
fn measure_of(inputs: Inputs<'_>) -> Measure {
    let methodology = inputs.methodology;
    let measures = || evidence(inputs).filter_map(|point| point.volume).map(|volume| volume.unit);
    let is_weight = |measure: Measure| measure.converts_by(Measure::Tonne, methodology.equivalents());
    match (inputs.is_version_1(), methodology.unit) {
        (false, Some(_)) => methodology.measure_of_bare_volume(None),
        _ if methodology.screen.minimum_tonnes.is_some() => Measure::Tonne,
        (true, _) if measures().any(is_weight) => Measure::Tonne,
        (true, _) => measures().min().unwrap_or_default(),
        // A desk refuses a mixture as it is entered, but a file may hold one, and two laptops' work can merge into one.
        (false, None) => {
            let per = methodology.measure_of_bare_volume(unit_of(inputs));
            let others = || measures().filter(|&measure| !is_weight(measure));
            match others().min() {
                Some(_) if others().any(|measure| measure.converts_by(per, methodology.equivalents())) => per,
                Some(other) if others().count() * 2 > measures().count() => other,
                _ => Measure::Tonne,
            }
        }
    }
}

/// Why a point has no normalised value.
pub(super) enum Obstacle<'a> {
    Rate(Unit, Unit),
    Reference(Option<&'a Name>),
    NoDifferential,
    TooLarge,
}

impl fmt::Display for Obstacle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rate(from, to) => write!(f, "no rate from {from} to {to}"),
            Self::Reference(Some(series)) => write!(f, "no value of {series} to convert by"),
            Self::Reference(None) => f.write_str("no reference series to convert by"),
            Self::NoDifferential => f.write_str("no low-carbon differential"),
            Self::TooLarge => f.write_str("too large once converted"),
        }
    }
}

pub(super) fn obstacle<'a>(inputs: Inputs<'a>, point: &Point) -> Option<Obstacle<'a>> {
    normalise(inputs, unit_of(inputs), point, |_| ()).err()
}

impl Inputs<'_> {
    /// Each step that changed the point's price, in order.
    pub fn steps(self, point: &Point) -> Vec<Step> {
        self.steps_to(unit_of(self), point)
    }

    /// The day that the point was done or quoted on, where the price is.
    pub(super) fn day_of(self, point: &Point) -> NaiveDate {
        self.methodology.day_of(point).unwrap_or(self.context.date)
    }

    pub(super) fn takes_own_days_reference(self) -> bool {
        !self.is_version_1() && self.methodology.particulars.reference == ReferenceDay::OwnDay
    }

    /// The latest value of the reference series by the point's day, and its date.
    pub(super) fn settlement_for(self, point: &Point) -> Option<(NaiveDate, Decimal)> {
        let (&date, &value) = self.context.settlements.range(..=self.day_of(point)).next_back()?;
        Some((date, value))
    }

    fn reference_for(self, point: &Point) -> Option<Decimal> {
        if self.takes_own_days_reference() {
            self.settlement_for(point).map(|(_, value)| value)
        } else {
            self.context.reference
        }
    }

    /// For many points at once, as finding the session's unit can take a pass over them all.
    pub(super) fn steps_to(self, unit: Option<Unit>, point: &Point) -> Vec<Step> {
        let mut steps = Vec::new();
        // A point that cannot be normalised still shows how far it got.
        let _ = normalise(self, unit, point, |step| steps.push(step));
        steps
    }
}

pub(super) fn normalise<'a>(
    inputs: Inputs<'a>,
    unit: Option<Unit>,
    point: &Point,
    mut record: impl FnMut(Step),
) -> Result<PriceRange, Obstacle<'a>> {
    let methodology = inputs.methodology;
    let tables = Tables::of(inputs);
    let convert = |price, from: Option<Unit>| match from.zip(unit) {
        Some((from, to)) => inputs
            .context
            .rates
            .convert_by(price, from, to, methodology.equivalents())
            .ok_or(Obstacle::Rate(from, to)),
        None => Ok(price),
    };
    let reference = || {
        let series = methodology.normalise.reference.as_ref().ok_or(Obstacle::Reference(None))?;
        let value = inputs.reference_for(point).ok_or(Obstacle::Reference(Some(&series.series)))?;
        convert(PriceRange::at(value), Some(series.unit)).map(PriceRange::low)
    };
    let mut step = |kind, before: PriceRange, after: Option<PriceRange>| {
        let after = after.ok_or(Obstacle::TooLarge)?;
        if after != before {
            record(Step { kind, before, after });
        }
        Ok(after)
    };

    let mut value = point.price;
    if methodology.differential {
        let Some(part) = point.low_carbon else {
            // A missing rate is a reason of its own, so it is looked for first.
            return convert(value, point.unit).and(Err(Obstacle::NoDifferential));
        };
        value = step(StepKind::LowCarbon, value, Some(part))?;
    }
    if point.unit.is_some() {
        value = step(StepKind::Unit, value, Some(convert(value, point.unit)?))?;
    }
    if !methodology.differential {
        // A price with no unit takes any file as it comes.
        if point.basis.is_some_and(|basis| basis != methodology.quoted) && methodology.unit.is_some() {
            let by = if methodology.quoted == Quotation::Outright { reference()? } else { -reference()? };
            value = step(StepKind::Reference, value, value.shifted(by))?;
        }
        if let Some(part) = point.low_carbon {
            let part = convert(part, point.unit)?;
            let rest = PriceRange::new(value.low() - part.low(), value.high() - part.high());
            value = step(StepKind::LowCarbon, value, rest.try_map(Some))?;
        }
    }
    let in_its_unit =
        |amount: Amount| convert(PriceRange::at(amount.value), amount.unit).map(PriceRange::low);
    let by_place = |kind| tables.by_place(kind, inputs, point);
    if let Some(freight) = by_place(TableKind::Freight) {
        value = step(StepKind::Freight, value, value.shifted(in_its_unit(freight)?))?;
    }
    if let Some((days, percent)) = tables.extra_credit_days(point).zip(tables.interest()) {
        let rest_of_cargo =
            if methodology.quoted == Quotation::Premium { reference()? } else { Decimal::ZERO };
        let less_interest = |end: Decimal| {
            let interest = (end + rest_of_cargo).checked_mul(days.checked_mul(percent)?)? / dec!(36_000);
            end.checked_sub(interest)
        };
        value = step(StepKind::Payment, value, value.try_map(less_interest))?;
    }
    for (kind, amount) in [
        (StepKind::Delivery, tables.carry(inputs.context.date, point)),
        (StepKind::RegionalPremium, by_place(TableKind::RegionalPremium)),
        (StepKind::Duty, by_place(TableKind::Duty)),
        (StepKind::Logistics, by_place(TableKind::Logistics)),
        (StepKind::Adjustment, point.adjustment.map(Amount::own)),
    ] {
        if let Some(amount) = amount {
            value = step(kind, value, value.shifted(in_its_unit(amount)?))?;
        }
    }
    Ok(value)
}

impl Methodology {
    pub(crate) fn day_of(&self, point: &Point) -> Option<NaiveDate> {
        point.time.or(point.received).map(|at| self.schedule.zone.local(at).date())
    }

    /// Whether normalising the point goes through the reference series.
    pub(crate) fn needs_reference(&self, point: &Point, shared: &[DatedTable]) -> bool {
        let tables = Tables::new(self, shared);
        let converts = !self.differential && point.basis.is_some_and(|basis| basis != self.quoted);
        let bears_interest = self.quoted == Quotation::Premium
            && tables.interest().is_some()
            && tables.extra_credit_days(point).is_some();
        converts || bears_interest
    }
}
