//! Exchange rates, and conversion of a price between units.

use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::ratio::Ratio;
use super::{Currency, Equivalents, Name, PriceRange, Unit};

/// One `base` buys `value` of `quote`. Its series is named `BASE/QUOTE`, as in `EUR/USD`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rate {
    pub base: Currency,
    pub quote: Currency,
    pub value: Decimal,
}

impl Rate {
    pub(crate) fn series(self) -> String {
        format!("{}/{}", self.base, self.quote)
    }

    /// The rate that an observation of `series` is, if that series is a currency pair.
    pub(crate) fn of_series(series: &Name, value: Decimal) -> Option<Self> {
        let (base, quote) = series.as_str().split_once('/')?;
        Some(Self { base: Currency::from_str(base).ok()?, quote: quote.parse().ok()?, value })
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} per {}", super::amount::show_short(self.value), self.quote, self.base)
    }
}

/// The rates in force on one day.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rates(pub Vec<Rate>);

impl Rates {
    /// `price` in another unit, not rounded; `None` where a rate or the density is missing.
    pub fn convert(
        &self,
        price: PriceRange,
        from: Unit,
        to: Unit,
        density: Option<Decimal>,
    ) -> Option<PriceRange> {
        self.convert_by(price, from, to, Equivalents::of_density(density))
    }

    /// As [`Self::convert`], for a commodity that may also come in bushels or lots.
    pub fn convert_by(
        &self,
        price: PriceRange,
        from: Unit,
        to: Unit,
        equivalents: Equivalents,
    ) -> Option<PriceRange> {
        if from == to {
            return Some(price);
        }
        let ((paid_in, paid_parts), (wanted_in, wanted_parts)) = (from.currency.major(), to.currency.major());
        let factor = self
            .exchange(paid_in, wanted_in)?
            .times(Ratio::new(wanted_parts, paid_parts))?
            .times(to.per.in_terms_of(from.per, equivalents)?)?;
        price.try_map(|end| factor.of(end))
    }

    /// A quoted pair either way round, or else a cross through a shared base.
    fn exchange(&self, from: Currency, to: Currency) -> Option<Ratio> {
        let cross = |rate: &Rate| self.quoted(from, rate.base)?.times(self.quoted(rate.base, to)?);
        self.quoted(from, to).or_else(|| self.0.iter().find_map(cross))
    }

    /// The rates that a conversion between two currencies goes through.
    pub(crate) fn used_between(&self, from: Currency, to: Currency) -> Vec<Rate> {
        let (from, to) = (from.major().0, to.major().0);
        let leg = |from, to| self.find(from, to).or_else(|| self.find(to, from));
        let cross = |rate: &Rate| Some(vec![leg(from, rate.base)?, leg(rate.base, to)?]);
        match leg(from, to) {
            _ if from == to => Vec::new(),
            Some(rate) => vec![rate],
            None => self.0.iter().find_map(cross).unwrap_or_default(),
        }
    }

    fn find(&self, base: Currency, quote: Currency) -> Option<Rate> {
        self.0.iter().copied().find(|rate| (rate.base, rate.quote) == (base, quote))
    }

    fn quoted(&self, from: Currency, to: Currency) -> Option<Ratio> {
        let find = |base, quote| Some(Ratio::new(self.find(base, quote)?.value, Decimal::ONE));
        if from == to {
            Some(Ratio::ONE)
        } else {
            find(from, to).or_else(|| find(to, from).map(Ratio::inverse))
        }
    }
}
