//! Reference series, exchange rates and a price's past. They are read from an index, never folded.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::require;
use crate::session::Attachment;
use crate::values::{Digest, Name, PriceRange, Rate, check_date, words};

/// By series and day; `None` leaves the day without a value.
pub(crate) type Values = BTreeMap<Name, BTreeMap<NaiveDate, Option<PriceRange>>>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SeriesChange {
    pub values: Values,
    /// The earlier values among those days, for an undo to put back.
    pub replaced: Values,
    pub file: Option<Attachment>,
    pub undoes: Option<Digest>,
}

impl SeriesChange {
    fn all(&self) -> impl Iterator<Item = (&Name, NaiveDate, Option<PriceRange>)> + Clone {
        self.values
            .iter()
            .flat_map(|(name, days)| days.iter().map(move |(&date, &value)| (name, date, value)))
    }

    pub fn check(&self) -> Result<()> {
        for (name, date, value) in self.all() {
            check_date(date)?;
            let Some(value) = value.filter(|_| Rate::of_series(name, Decimal::ONE).is_some()) else {
                continue;
            };
            require!(
                value.is_single() && value.low() > Decimal::ZERO,
                "{value} cannot be the {name} rate on {date}.",
                "A rate is one number above zero."
            );
        }
        Ok(())
    }

    /// The change that undoes this one, which is the record `id`.
    pub(crate) fn reversal(mut self, id: Digest) -> Self {
        for (name, days) in &mut self.values {
            let was = self.replaced.remove(name).unwrap_or_default();
            for (date, value) in days {
                *value = was.get(date).copied().flatten();
            }
        }
        Self { values: self.values, undoes: Some(id), ..Self::default() }
    }

    pub(crate) fn narrate(&self) -> String {
        let count = self.all().count();
        let what = match self.all().next() {
            Some((name, date, Some(value))) if count == 1 && self.undoes.is_none() => {
                format!("{value} for {name} on {}", words::date(date))
            }
            Some((name, ..)) if self.values.len() == 1 => {
                format!("{} of {name}", words::count(count, "value"))
            }
            _ => format!("{} in {} series", words::count(count, "value"), self.values.len()),
        };
        let from = self.file.as_ref().map(|file| format!(" from {}", file.name)).unwrap_or_default();
        format!("{} {what}{from}", if self.undoes.is_some() { "undid the entry of" } else { "entered" })
    }
}
