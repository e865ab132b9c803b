//! Settings that parse but cannot be meant.

use rust_decimal::{Decimal, dec};

use super::{Calculation, Frequency, Methodology};
use crate::values::{Name, Volume, amount, check_date};
use crate::{Error, Result};

/// A setting at fault: its path of keys in a methodology file, and what it must be.
pub(super) struct Fault {
    pub key: &'static str,
    pub must: &'static str,
}

fn ensure(holds: bool, key: &'static str, must: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault { key, must }) }
}

fn is_amount(value: Decimal) -> bool {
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

    pub(super) fn faults(&self) -> Result<(), Fault> {
        ensure(!self.name.trim().is_empty(), "name", "not be blank")?;
        ensure(self.version >= 1, "version", "be 1 or more")?;
        ensure(check_date(self.effective).is_ok(), "effective", "be in the years 1900 to 2199")?;
        ensure(self.places <= 6, "places", "be from 0 to 6")?;
        ensure(self.density.is_none_or(|it| is_size(it) && !it.is_zero()), "density", "be above zero")?;
        ensure(self.splits_to.as_ref() != Some(&self.code), "splits-to", "name another price")?;
        let repeats = self.grades.iter().enumerate().any(|(at, grade)| self.grades[..at].contains(grade));
        ensure(!repeats, "grades", "name each grade once")?;
        self.schedule_faults()?;
        self.figure_faults()?;
        self.calculation_faults()
    }

    fn schedule_faults(&self) -> Result<(), Fault> {
        let schedule = &self.schedule;
        let by_weekday = matches!(schedule.frequency, Frequency::Weekly | Frequency::FirstWeekday);
        ensure(!by_weekday || schedule.weekday.is_some(), "schedule.weekday", "be given for this frequency")?;
        let opens_first = schedule.opens.is_none() || schedule.opens < schedule.cut_off;
        ensure(opens_first, "schedule.opens", "be earlier than the cut-off")?;
        ensure(schedule.release.is_none() || schedule.cut_off.is_some(), "schedule.release", "have a cut-off")
    }

    fn figure_faults(&self) -> Result<(), Fault> {
        let (screen, tables) = (&self.screen, &self.normalise);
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
