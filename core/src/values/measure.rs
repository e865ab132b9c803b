//! What a volume is counted in and a price is quoted per, and conversion between those.

use std::fmt;

use rust_decimal::{Decimal, dec};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ratio::Ratio;
use super::{Vocabulary, Volume};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Measure {
    #[default]
    Tonne,
    Kilogram,
    Pound,
    Gallon,
    Litre,
    CubicMetre,
    Barrel,
    MegawattHour,
    ShortTon,
    LongTon,
    Hundredweight,
    TroyOunce,
    DryTonne,
    Bushel,
    MillionBtu,
    Therm,
    Gigajoule,
    GigawattHour,
    Lot,
}

/// What ties measures of different kinds together, for one commodity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equivalents {
    /// Tonnes a cubic metre.
    pub density: Option<Decimal>,
    pub pounds_a_bushel: Option<Decimal>,
    pub lot: Option<Volume>,
}

impl Equivalents {
    pub(crate) fn of_density(density: Option<Decimal>) -> Self {
        Self { density, ..Self::default() }
    }
}

/// Each is sized in its base: tonnes, cubic metres, gigajoules, or else itself.
#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Mass,
    Capacity,
    Energy,
    /// Each cargo has its own moisture, so no factor leads to wet weight.
    DryMass,
    Bushels,
    Lots,
}

/// The international pound of 1959, in tonnes.
const POUND: Decimal = dec!(0.00045359237);

impl Measure {
    pub const EVERY: &[Self] = &[
        Self::Tonne,
        Self::Kilogram,
        Self::Pound,
        Self::Gallon,
        Self::Litre,
        Self::CubicMetre,
        Self::Barrel,
        Self::MegawattHour,
        Self::ShortTon,
        Self::LongTon,
        Self::Hundredweight,
        Self::TroyOunce,
        Self::DryTonne,
        Self::Bushel,
        Self::MillionBtu,
        Self::Therm,
        Self::Gigajoule,
        Self::GigawattHour,
        Self::Lot,
    ];

    /// Its key and its exact size.
    fn definition(self) -> (&'static str, Decimal, Dimension) {
        use Dimension::*;
        match self {
            Self::Tonne => ("t", Decimal::ONE, Mass),
            Self::Kilogram => ("kg", dec!(0.001), Mass),
            Self::Pound => ("lb", POUND, Mass),
            Self::ShortTon => ("st", dec!(0.90718474), Mass),
            Self::LongTon => ("lt", dec!(1.0160469088), Mass),
            Self::Hundredweight => ("cwt", dec!(0.045359237), Mass),
            Self::TroyOunce => ("ozt", dec!(0.0000311034768), Mass),
            Self::Gallon => ("gal", dec!(0.003785411784), Capacity),
            Self::Litre => ("l", dec!(0.001), Capacity),
            Self::CubicMetre => ("m3", Decimal::ONE, Capacity),
            Self::Barrel => ("bbl", dec!(0.158987294928), Capacity),
            Self::Gigajoule => ("GJ", Decimal::ONE, Energy),
            Self::MegawattHour => ("MWh", dec!(3.6), Energy),
            Self::GigawattHour => ("GWh", dec!(3600), Energy),
            // Both are of the International Table British thermal unit.
            Self::MillionBtu => ("MMBtu", dec!(1.05505585262), Energy),
            Self::Therm => ("therm", dec!(0.105505585262), Energy),
            Self::DryTonne => ("dmt", Decimal::ONE, DryMass),
            Self::Bushel => ("bu", Decimal::ONE, Bushels),
            Self::Lot => ("lot", Decimal::ONE, Lots),
        }
    }

    fn size(self, equivalents: Equivalents) -> Option<(Decimal, Dimension)> {
        match (self, equivalents.pounds_a_bushel, equivalents.lot) {
            (Self::Bushel, Some(pounds), _) => Some((pounds.checked_mul(POUND)?, Dimension::Mass)),
            (Self::Lot, _, Some(lot)) => {
                let (size, dimension) = lot.unit.size(Equivalents { lot: None, ..equivalents })?;
                Some((size.checked_mul(lot.amount.low())?, dimension))
            }
            _ => {
                let (_, size, dimension) = self.definition();
                Some((size, dimension))
            }
        }
    }

    pub fn converts_to(self, other: Self, density: Option<Decimal>) -> bool {
        self.converts_by(other, Equivalents::of_density(density))
    }

    pub fn converts_by(self, other: Self, equivalents: Equivalents) -> bool {
        self.in_terms_of(other, equivalents).is_some()
    }

    /// How many of `other` make one of `self`.
    pub(crate) fn in_terms_of(self, other: Self, equivalents: Equivalents) -> Option<Ratio> {
        if self == other {
            return Some(Ratio::ONE);
        }
        let (from, kind) = self.size(equivalents)?;
        let (to, other_kind) = other.size(equivalents)?;
        let weighed = |capacity: Decimal| capacity.checked_mul(equivalents.density?);
        match (kind, other_kind) {
            _ if kind == other_kind => Some(Ratio::new(from, to)),
            (Dimension::Capacity, Dimension::Mass) => Some(Ratio::new(weighed(from)?, to)),
            (Dimension::Mass, Dimension::Capacity) => Some(Ratio::new(from, weighed(to)?)),
            _ => None,
        }
    }

    /// What "a ton" means in a market that deals in this measure.
    pub(crate) fn its_ton(self) -> Self {
        match self {
            Self::ShortTon | Self::LongTon | Self::DryTonne => self,
            Self::Hundredweight => Self::ShortTon,
            _ => Self::Tonne,
        }
    }
}

impl Vocabulary for Measure {
    /// The general measures, which a density alone converts between, and the megawatt hour. Callers rely on
    /// that, so the measures of particular trades are listed only in [`Measure::EVERY`].
    const ALL: &'static [Self] = Self::EVERY.split_at(8).0;

    fn key(self) -> &'static str {
        self.definition().0
    }

    fn label(self) -> &'static str {
        if self == Self::CubicMetre { "m³" } else { self.key() }
    }

    fn from_word(word: &str) -> Result<Self> {
        let word = word.trim();
        let is_spelt = |measure: &Self| word.eq_ignore_ascii_case(measure.key()) || word == measure.label();
        Self::EVERY.iter().copied().find(is_spelt).ok_or_else(|| {
            let keys: Vec<_> = Self::EVERY.iter().map(|measure| measure.key()).collect();
            Error::new(format!("\"{word}\" is not known here."), format!("Use one of: {}.", keys.join(", ")))
        })
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.label())
    }
}

impl Serialize for Measure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

impl<'de> Deserialize<'de> for Measure {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        Self::from_word(&String::deserialize(reader)?).map_err(serde::de::Error::custom)
    }
}
