use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use super::amount;
use super::vocabulary::read_from_text;
use crate::{Error, Result};

/// A price from low to high. A single number has both ends equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PriceRange {
    low: Decimal,
    high: Decimal,
}

impl PriceRange {
    /// The ends may come in either order.
    pub fn new(a: Decimal, b: Decimal) -> Self {
        if a <= b { Self { low: a, high: b } } else { Self { low: b, high: a } }
    }

    pub fn at(value: Decimal) -> Self {
        Self { low: value, high: value }
    }

    pub fn low(self) -> Decimal {
        self.low
    }

    pub fn high(self) -> Decimal {
        self.high
    }

    /// The exact middle, not rounded.
    pub fn midpoint(self) -> Decimal {
        if self.is_single() { self.low } else { self.low / Decimal::TWO + self.high / Decimal::TWO }
    }

    pub fn is_single(self) -> bool {
        // The same bits settle it for most prices, far sooner than comparing by value.
        self.low.serialize() == self.high.serialize() || self.low == self.high
    }

    pub fn rounded(self, places: u32) -> Self {
        Self { low: amount::round(self.low, places), high: amount::round(self.high, places) }
    }

    /// The same range without trailing zeros.
    pub fn trimmed(self) -> Self {
        Self { low: self.low.normalize(), high: self.high.normalize() }
    }

    pub(crate) fn width(self) -> Decimal {
        self.high - self.low
    }

    pub(crate) fn contains(self, value: Decimal) -> bool {
        self.low <= value && value <= self.high
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The narrowest range that covers them all.
    pub(crate) fn span(ranges: impl IntoIterator<Item = Self>) -> Option<Self> {
        ranges.into_iter().reduce(|a, b| Self { low: a.low.min(b.low), high: a.high.max(b.high) })
    }

    /// Applies `step` to each end; `None` if it fails or leaves the limit on amounts.
    pub(crate) fn try_map(self, step: impl Fn(Decimal) -> Option<Decimal>) -> Option<Self> {
        let low = amount::bounded(step(self.low)?)?;
        Some(if self.is_single() {
            Self::at(low)
        } else {
            Self::new(low, amount::bounded(step(self.high)?)?)
        })
    }

    pub(crate) fn shifted(self, by: Decimal) -> Option<Self> {
        self.try_map(|end| end.checked_add(by))
    }

    pub(crate) fn is_bounded(self) -> bool {
        amount::bounded(self.low).and(amount::bounded(self.high)).is_some()
    }
}

impl fmt::Display for PriceRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (low, high) = (amount::show(self.low), amount::show(self.high));
        match self {
            _ if self.is_single() => f.pad(&low),
            // A dash next to a minus sign is easily misread.
            _ if self.low < Decimal::ZERO => f.pad(&format!("{low} to {high}")),
            _ => f.pad(&format!("{low}–{high}")),
        }
    }
}

/// The stored form: `LOW..HIGH`, or one number.
impl FromStr for PriceRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // Trailing zeros are kept: they are how a published price shows its precision.
        let end = |text: &str| amount::parse(text).map(|value| text.trim().parse().unwrap_or(value));
        match text.split_once("..") {
            Some((low, high)) => Ok(Self::new(end(low)?, end(high)?)),
            None => end(text).map(Self::at),
        }
    }
}

impl serde::Serialize for PriceRange {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_single() {
            serializer.collect_str(&self.low)
        } else {
            serializer.collect_str(&format_args!("{}..{}", self.low, self.high))
        }
    }
}

read_from_text!(PriceRange);
