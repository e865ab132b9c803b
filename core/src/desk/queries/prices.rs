//! The history of a price or a series, its monthly averages, and its conversions.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use chrono::{Datelike, NaiveDate};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::{Json, Text, upper_bound};
use crate::error::require;
use crate::methodology::{Calculation, Methodology};
use crate::pricing::{Change, Price};
use crate::session::Publication;
use crate::values::{Instant, Month, Name, PriceCode, PriceRange, Rate, Rates, Unit, amount};

/// One day of a price's history: its latest revision, or a value that was imported.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    pub date: NaiveDate,
    pub range: PriceRange,
    pub mid: Decimal,
    pub revision: u32,
    /// With its basis and grades; empty for an imported value.
    pub price: Price,
    pub change: Option<Change>,
    pub non_market: Option<Decimal>,
    /// `None` for an imported value.
    pub released: Option<Instant>,
}

impl Published {
    pub(in crate::desk) fn of(publication: Publication<'_>) -> Self {
        let submission = &publication.round.submission;
        Self {
            date: submission.context.date,
            range: submission.range(),
            mid: submission.methodology.mid(submission.range()),
            revision: submission.revision,
            price: submission.price.clone(),
            change: submission.change,
            non_market: submission.non_market,
            released: Some(publication.released.at),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Average {
    pub month: Month,
    pub low: Decimal,
    pub high: Decimal,
    pub mid: Decimal,
    pub count: usize,
}

impl Average {
    /// Each month's lows, highs and mids over their count. `history` is in order of date.
    pub fn monthly(history: &[Published], places: u32) -> Vec<Self> {
        let months = history.chunk_by(|a, b| Month::of(a.date) == Month::of(b.date));
        let average = |days: &[Published]| {
            let mean = |of: fn(&Published) -> Decimal| {
                Some(amount::round(amount::mean(days.iter().map(of))?, places))
            };
            let (low, high, mid) =
                (mean(|day| day.range.low())?, mean(|day| day.range.high())?, mean(|day| day.mid)?);
            Some(Self { month: Month::of(days.first()?.date), low, high, mid, count: days.len() })
        };
        months.filter_map(average).collect()
    }
}

/// A price or a series over time, in one unit.
#[derive(Clone, Debug, PartialEq)]
pub struct PriceHistory {
    pub title: String,
    pub unit: Option<Unit>,
    /// Oldest first.
    pub days: Vec<Published>,
    pub months: Vec<Average>,
    /// Days left out of a conversion.
    pub without_rate: usize,
}

pub(super) const ALL: usize = i32::MAX as usize;

impl Desk {
    /// Everything known of a price or a series, oldest first.
    pub fn history(&self, name: &Name) -> Result<Vec<Published>> {
        let mut history = self.history_before(name, None, ALL)?;
        require!(
            !history.is_empty() || self.rules_of(name)?.is_some(),
            "This desk has no price or series called {name}.",
            "Check the name, or import the series."
        );
        history.reverse();
        Ok(history)
    }

    pub fn latest(&self, name: &Name) -> Result<Option<Published>> {
        Ok(self.history_before(name, None, 1)?.pop())
    }

    /// The history with its averages, converted where `unit` is not its own.
    pub fn price_history(&self, name: &Name, unit: Option<Unit>) -> Result<PriceHistory> {
        let rules = self.rules_of(name)?;
        let all = self.history(name)?;
        let own = rules.as_ref().and_then(|rules| rules.unit);
        let count = all.len();
        let (days, places) = match (unit.filter(|_| unit != own), &rules) {
            (None, _) => (all, self.average_places(name)?),
            (Some(unit), Some(rules)) if own.is_some() => {
                (self.convert(&rules.code, &all, unit)?, unit.places())
            }
            _ => crate::error::refuse!("{name} has no unit to convert from.", "Leave the unit out."),
        };
        Ok(PriceHistory {
            title: rules.map_or(name.to_string(), |rules| match name.as_str().split_once(' ') {
                Some((_, grade)) => format!("{}, {grade} ({})", rules.name, rules.code),
                None => format!("{} ({})", rules.name, rules.code),
            }),
            unit: unit.or(own),
            months: Average::monthly(&days, places),
            without_rate: count - days.len(),
            days,
        })
    }

    /// The decimal places of its mids and averages.
    pub(crate) fn average_places(&self, name: &Name) -> Result<u32> {
        let otherwise = if Rate::of_series(name, Decimal::ONE).is_some() { 4 } else { 2 };
        Ok(self.rules_of(name)?.map_or(otherwise, |rules| rules.mid_places()))
    }

    fn rules_of(&self, name: &Name) -> Result<Option<std::sync::Arc<Methodology>>> {
        Ok(self.methodologies()?.owner_of(name, self.now().date_naive()).cloned())
    }

    /// The last `most` values up to and including `date`, the oldest first.
    pub(crate) fn history_until(&self, name: &Name, date: NaiveDate, most: usize) -> Result<Vec<Published>> {
        let mut days = self.history_before(name, date.succ_opt(), most)?;
        days.reverse();
        Ok(days)
    }

    /// The newest first. On a day that has both, the published price stands over an imported one.
    pub(in crate::desk) fn history_before(
        &self,
        name: &Name,
        before: Option<NaiveDate>,
        most: usize,
    ) -> Result<Vec<Published>> {
        let rules = self.rules_of(name)?;
        let mut days = BTreeMap::new();
        for imported in self.observed_before(name, before, most)? {
            // To the price's own decimals, where that only adds zeros.
            let padded = rules
                .as_ref()
                .map(|rules| imported.price.rounded(rules.places))
                .filter(|padded| *padded == imported.price);
            let date = imported.date;
            let range = padded.unwrap_or(imported.price);
            let mid = rules.as_ref().map_or(range.midpoint().normalize(), |rules| rules.mid(range));
            let price = Price::default();
            days.insert(
                date,
                Published {
                    date,
                    range,
                    mid,
                    revision: 1,
                    price,
                    change: None,
                    non_market: None,
                    released: None,
                },
            );
        }
        if let Some(rules) = rules {
            let published = match Name::from(&rules.code) == *name {
                true => self.published_before(&rules.code, before, most)?,
                false => self.grade_before(name, before, most)?,
            };
            days.extend(published.into_iter().map(|day| (day.date, day)));
        }
        let mut latest: Vec<_> = days.into_values().rev().take(most).collect();
        // An imported day has no published change, so it shows its move from the day before it.
        for at in 1..latest.len() {
            let before = (latest[at].range, latest[at].mid);
            let day = &mut latest[at - 1];
            if day.released.is_none() {
                day.change = Some(Change::between(before, (day.range, day.mid)));
            }
        }
        Ok(latest)
    }

    pub(crate) fn published_before(
        &self,
        code: &PriceCode,
        before: Option<NaiveDate>,
        most: usize,
    ) -> Result<Vec<Published>> {
        let rows = self.values(
            "SELECT price FROM publication WHERE code = ?1 AND date < ?2 ORDER BY date DESC LIMIT ?3",
            (Text(code), upper_bound(before), most),
        )?;
        Ok(rows.into_iter().map(|Json(published)| published).collect())
    }

    fn grade_before(&self, series: &Name, before: Option<NaiveDate>, most: usize) -> Result<Vec<Published>> {
        let rows = self.values(
            "SELECT price FROM grade WHERE series = ?1 AND date < ?2 ORDER BY date DESC LIMIT ?3",
            (series.folded(), upper_bound(before), most),
        )?;
        Ok(rows.into_iter().map(|Json(published)| published).collect())
    }

    /// `history` in another unit, each day at its own rate. A day with no rate is left out.
    pub fn convert(&self, code: &PriceCode, history: &[Published], to: Unit) -> Result<Vec<Published>> {
        let methodologies = self.methodologies()?;
        let mut converted = Vec::new();
        let mut linking = BTreeMap::new();
        for day in history {
            let Some(rules) = methodologies.nearest(code, day.date) else { continue };
            let Some(from) = rules.unit else { continue };
            let series = match linking.entry(from.currency) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.rate_series(&[from.currency, to.currency])?),
            };
            let rates = self.rates_for(rules, series, day.date)?;
            let Some(range) = rates.convert_by(day.range, from, to, rules.equivalents()) else { continue };
            let range = range.rounded(to.places());
            let mid = amount::round(range.midpoint(), to.places());
            converted.push(Published { range, mid, change: None, non_market: None, ..day.clone() });
        }
        Ok(converted)
    }

    /// The day's rates; for a contract, the mean over the days on which its period was reported.
    fn rates_for(&self, rules: &Methodology, series: &[Name], date: NaiveDate) -> Result<Rates> {
        let Calculation::Contract(contract) = &rules.calculation else { return self.rates_on(series, date) };
        let end = rules.timetable(&*self.calendars()?).after(date).unwrap_or(date);
        let today = self.now().date_naive();
        let days = date.iter_days().take_while(|&day| day < end && day <= today);
        let mut by_pair: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for day in days.filter(|day| day.weekday() == contract.reported_on) {
            for rate in self.rates_on(series, day)?.0 {
                by_pair.entry((rate.base, rate.quote)).or_default().push(rate.value);
            }
        }
        let mean =
            |((base, quote), values): (_, Vec<_>)| Some(Rate { base, quote, value: amount::mean(values)? });
        Ok(Rates(by_pair.into_iter().filter_map(mean).collect()))
    }
}
