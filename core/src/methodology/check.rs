//! Settings that parse but cannot be meant.

use rust_decimal::{Decimal, dec};

use super::{Calculation, Frequency, Methodology, TwoPeople};
use crate::values::{Measure, Name, Volume, amount, check_date};
use crate::{Error, Result};

/// A setting at fault: its path of keys in a methodology file, and what it must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub key: &'static str,
    pub must: &'static str,
}

fn ensure(holds: bool, key: &'static str, must: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault { key, must }) }
}

pub(super) fn is_amount(value: Decimal) -> bool {
    amount::bounded(value).is_some() && value.normalize().scale() <= amount::MOST_PLACES
}

fn is_size(value: Decimal) -> bool {
    is_amount(value) && value >= Decimal::ZERO
}

const SIZE: &str = "be zero or more, with at most 12 digits";
const AMOUNT: &str = "have at most 12 digits before the decimal point";

impl Methodology {
    pub fn check(&self) -> Result<()> {
        self.faults().map_err(|Fault { key, must }| {
            Error::new(
                format!("The rules of {} cannot be used.", self.code),
                format!("\"{key}\" must {must}."),
            )
        })
    }

    /// The first setting at fault, for a form to mark.
    pub fn faults(&self) -> Result<(), Fault> {
        ensure(!self.name.trim().is_empty(), "name", "not be blank")?;
        ensure(self.version >= 1, "version", "be 1 or more")?;
        ensure(check_date(self.effective).is_ok(), "effective", "be in the years 1900 to 2199")?;
        ensure(self.places <= 6, "places", "be from 0 to 6")?;
        ensure(
            self.density.is_none_or(|density| is_size(density) && !density.is_zero()),
            "density",
            "be above zero",
        )?;
        ensure(self.splits_to.as_ref() != Some(&self.code), "splits-to", "name another price")?;
        let repeats = self.grades.iter().enumerate().any(|(at, grade)| self.grades[..at].contains(grade));
        ensure(!repeats, "grades", "name each grade once")?;
        let takes_three =
            self.particulars.two_people == TwoPeople::Never || self.governance.objection_days.is_none();
        ensure(takes_three, "particulars.two-people", "be never for a price that takes objections")?;
        self.measure_faults()?;
        self.schedule_faults()?;
        self.figure_faults()?;
        self.calculation_faults()
    }

    fn measure_faults(&self) -> Result<(), Fault> {
        let is_positive = |value: Decimal| is_size(value) && !value.is_zero();
        ensure(self.pounds_a_bushel.is_none_or(is_positive), "pounds-a-bushel", "be above zero")?;
        let is_one_size =
            |lot: Volume| lot.amount.is_single() && is_positive(lot.amount.low()) && lot.unit != Measure::Lot;
        ensure(self.lot.is_none_or(is_one_size), "lot", "be one size above zero, in another measure")?;
        let counted_in = self.measure_of_bare_volume(None);
        let is_counted =
            |lot: Volume| self.unit.is_none() || lot.counted_in(counted_in, self.equivalents()).is_some();
        ensure(self.lot.is_none_or(is_counted), "lot", "be in a measure that the price's volumes convert to")
    }

    fn schedule_faults(&self) -> Result<(), Fault> {
        let schedule = &self.schedule;
        let by_weekday = schedule.frequency.is_by_weekday();
        ensure(!by_weekday || schedule.weekday.is_some(), "schedule.weekday", "be given for this frequency")?;
        let has_a_week = schedule.frequency != Frequency::Fortnightly || schedule.week_of.is_some();
        ensure(has_a_week, "schedule.week-of", "be given for a fortnightly price")?;
        let opens_first = schedule.opens.is_none() || schedule.opens < schedule.cut_off;
        ensure(opens_first, "schedule.opens", "be earlier than the cut-off")?;
        ensure(schedule.release.is_none() || schedule.cut_off.is_some(), "schedule.release", "have a cut-off")
    }

    fn figure_faults(&self) -> Result<(), Fault> {
        let screen = &self.screen;
        let tables = &self.normalise;
        for (key, value) in [
            ("screen.minimum-tonnes", screen.minimum_tonnes),
            ("screen.carbon-at-most", screen.carbon_at_most),
            ("normalise.interest", tables.interest),
            ("outliers.percent", Some(self.outliers.percent)),
            ("outliers.floor", Some(self.outliers.floor)),
            ("particulars.widest-quotes", Some(self.particulars.widest_quotes)),
            ("warn.times-usual", Some(self.warn.times_usual)),
            ("warn.wide-quote", Some(self.warn.wide_quote)),
            ("governance.source-yearly-tonnes", self.governance.source_yearly_tonnes),
        ] {
            ensure(value.is_none_or(is_size), key, SIZE)?;
        }
        for (key, table) in [
            ("normalise.freight", &tables.freight),
            ("normalise.regional-premium", &tables.regional_premium),
            ("normalise.duty", &tables.duty),
            ("normalise.logistics", &tables.logistics),
        ] {
            ensure(table.values().copied().all(is_amount), key, AMOUNT)?;
        }
        ensure(tables.carry_a_day.is_none_or(is_amount), "normalise.carry-a-day", AMOUNT)?;
        let has_standard = tables.carry_a_day.is_none() || tables.standard_delivery_days.is_some();
        ensure(has_standard, "normalise.carry-a-day", "come with standard-delivery-days")?;
        ensure(tables.reference.is_none() || self.unit.is_some(), "normalise.reference", "come with a unit")?;
        let sizes = screen.cargo_sizes.iter().all(|size| Volume::new(size.amount, size.unit).is_ok());
        ensure(sizes, "screen.cargo-sizes", "be above zero")
    }

    fn calculation_faults(&self) -> Result<(), Fault> {
        const KEY: &str = "calculation";
        let is_percent = |value: &Decimal| (Decimal::ZERO..=dec!(100)).contains(value);
        match &self.calculation {
            Calculation::Ends(ends) => {
                let listed =
                    [&ends.low_grade, &ends.high_grade].iter().all(|grade| self.grades.contains(grade));
                ensure(listed, KEY, "take its ends from the price's grades")
            }
            Calculation::Liquidity(rule) => {
                ensure(rule.liquid_deals >= 1, KEY, "ask for at least one deal")?;
                ensure(rule.related.as_ref() != Some(&self.code), KEY, "follow another price")
            }
            Calculation::Blend(rule) => {
                let whole =
                    rule.weights.iter().all(is_percent) && rule.weights.iter().sum::<Decimal>() == dec!(100);
                ensure(whole, KEY, "have weights that add up to 100")?;
                ensure(is_percent(&rule.platform_weight), KEY, "have a platform weight from 0 to 100")?;
                ensure(is_size(rule.least_tonnes), KEY, "have a least tonnage of zero or more")?;
                ensure(self.schedule.cut_off.is_some(), "schedule.cut-off", "be given for a blend")
            }
            Calculation::Contract(rule) => {
                ensure(rule.least_pairs >= 1, KEY, "ask for at least one pair of parties")?;
                let by_period =
                    matches!(self.schedule.frequency, Frequency::MonthStart | Frequency::QuarterStart);
                ensure(by_period, "schedule.frequency", "be month or quarter for a contract")
            }
            Calculation::Formula(formula) => {
                ensure(!formula.terms.is_empty(), KEY, "have at least one term")?;
                let own = Name::from(&self.code);
                ensure(formula.terms.iter().all(|term| term.of != own), KEY, "not use its own price")?;
                let figures = formula.terms.iter().map(|term| term.weight).chain([formula.constant]);
                ensure(figures.into_iter().all(is_amount), KEY, AMOUNT)
            }
            Calculation::SpotClose => {
                ensure(self.schedule.cut_off.is_some(), "schedule.cut-off", "be given for a spot close")
            }
            Calculation::DealRange(_) | Calculation::Vwap | Calculation::Posted => Ok(()),
        }
    }
}
