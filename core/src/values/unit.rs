//! Currencies, and the unit of a price.

use std::fmt;
use std::str::FromStr;

use rust_decimal::{Decimal, dec};

use super::vocabulary::stored_as_text;
use super::{Measure, Vocabulary};
use crate::{Error, Result};

/// An ISO 4217 code, `USc` for US cents, or `GBp` for pence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Currency([u8; 3]);

impl Currency {
    pub const USD: Self = Self(*b"USD");
    pub const US_CENTS: Self = Self(*b"USc");
    pub const EUR: Self = Self(*b"EUR");
    pub(crate) const GBP: Self = Self(*b"GBP");
    pub(crate) const PENCE: Self = Self(*b"GBp");

    /// The currency that exchange rates quote, and how many of `self` make one of it.
    pub(crate) fn major(self) -> (Self, Decimal) {
        match self {
            Self::US_CENTS => (Self::USD, dec!(100)),
            Self::PENCE => (Self::GBP, dec!(100)),
            _ => (self, Decimal::ONE),
        }
    }
}

impl FromStr for Currency {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_uppercase().as_bytes() {
            b"USC" => Ok(Self::US_CENTS),
            // Only the case of one letter tells pence from pounds.
            b"GBP" if text.trim() == "GBp" => Ok(Self::PENCE),
            b"GBX" => Ok(Self::PENCE),
            &[a, b, c] if [a, b, c].iter().all(u8::is_ascii_uppercase) => Ok(Self([a, b, c])),
            _ => {
                Err(Error::new(format!("\"{text}\" is not a currency."), "Use a code like USD, EUR or USc."))
            }
        }
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

stored_as_text!(Currency);

/// The unit of a price, such as `USD/t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    pub currency: Currency,
    pub per: Measure,
}

impl Unit {
    /// The decimals that a converted price is shown to: more for the small measures.
    pub(crate) fn places(self) -> u32 {
        use Measure::*;
        let is_minor = self.currency.major().0 != self.currency;
        match self.per {
            Gallon | Litre | Pound | Kilogram => 4,
            Bushel | MillionBtu | Therm | Gigajoule if !is_minor => 4,
            _ => 2,
        }
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (currency, per) = text.split_once('/').ok_or_else(|| {
            Error::new(format!("\"{text}\" is not a unit."), "Write it like USD/t, USc/lb or USD/gal.")
        })?;
        Ok(Self { currency: currency.parse()?, per: Measure::from_word(per)? })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.currency, self.per.key()))
    }
}

stored_as_text!(Unit);
