use std::fmt;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Equivalents, Measure, PriceRange, amount};
use crate::Result;
use crate::error::require;

/// A quantity above zero. A band is kept as it was given and counts at its low end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Volume {
    pub amount: PriceRange,
    pub unit: Measure,
}

impl Volume {
    pub fn new(amount: PriceRange, unit: Measure) -> Result<Self> {
        require!(
            amount.low() > Decimal::ZERO && amount.is_bounded(),
            "A volume of {amount} is not possible.",
            "Give a volume above zero, or leave it empty."
        );
        Ok(Self { amount, unit })
    }

    /// What it counts as in `unit`, if the two can be converted.
    pub(crate) fn counted_in(self, unit: Measure, equivalents: Equivalents) -> Option<Decimal> {
        let counted = self.amount.low();
        if unit == self.unit {
            return Some(counted);
        }
        // A cargo's size is nominal, so unlike its price it is the same wet or dry.
        let nominal = |measure| if measure == Measure::DryTonne { Measure::Tonne } else { measure };
        let as_nominal = || nominal(self.unit).in_terms_of(nominal(unit), equivalents);
        amount::bounded(self.unit.in_terms_of(unit, equivalents).or_else(as_nominal)?.of(counted)?)
    }
}

impl fmt::Display for Volume {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plural = self.unit == Measure::Lot && self.amount != PriceRange::at(Decimal::ONE);
        write!(f, "{} {}{}", self.amount, self.unit, if is_plural { "s" } else { "" })
    }
}
