//! Reference series, exchange rates and a price's past.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::{Json, Text, upper_bound};
use crate::error::refuse;
use crate::intake::{Observation, Original};
use crate::keys::Signer;
use crate::log::{Body, Record, Stream};
use crate::register::SeriesChange;
use crate::values::{Currency, Name, PriceRange, Rate, Rates, plus_days};

/// A rate older than this is no longer the day's rate. It spans the longest run of holidays.
const RATE_LIFE_DAYS: i32 = 10;

#[derive(Clone, Debug, PartialEq)]
pub struct SeriesSummary {
    pub name: Name,
    pub latest: Observation,
}

impl Desk {
    /// Returns how many values were new or changed; a later value for a day replaces an earlier one.
    pub fn enter_series(
        &self,
        signer: &Signer,
        observations: impl IntoIterator<Item = (Name, Observation)>,
        original: Option<&Original>,
    ) -> Result<usize> {
        self.at_once(|| {
            let actor = self.actor(signer)?;
            let methodologies = self.methodologies()?;
            let SeriesChange { mut values, mut replaced, .. } = SeriesChange::default();
            for (name, Observation { date, price }) in observations {
                let held = self.value(
                    "SELECT price FROM observation WHERE (series, date) = (?1, ?2) AND price NOT NULL",
                    (name.folded(), Text(date)),
                )?;
                let held = held.map(|Json::<PriceRange>(held)| held);
                if held != Some(price) {
                    if held.is_some() {
                        replaced.entry(name.clone()).or_default().insert(date, held);
                    }
                    values.entry(name).or_default().insert(date, Some(price));
                }
            }
            // A price's past goes into its averages without any review.
            if values.keys().any(|name| methodologies.owner_of(name, actor.at.date_naive()).is_some()) {
                actor.as_editor("enter a price's past")?;
            }
            let count = values.values().map(BTreeMap::len).sum();
            if count > 0 {
                let file =
                    original.map(|original| self.keep_file(&original.name, &original.bytes)).transpose()?;
                self.append(signer, Body::Series(SeriesChange { values, replaced, file, undoes: None }))?;
            }
            Ok(count)
        })
    }

    /// Takes back the latest entry of values, if it is the signer's own. Returns what it was.
    pub fn undo_series(&self, signer: &Signer) -> Result<String> {
        self.at_once(|| {
            let latest = "SELECT seq FROM trail WHERE stream = ?1 ORDER BY seq DESC LIMIT 1";
            let signed =
                self.value(latest, [Text(Stream::Series)])?.map(|seq| self.signed(seq)).transpose()?;
            match signed
                .map(|signed| Record::read(&signed.bytes).map(|record| (signed.id, record)))
                .transpose()?
            {
                Some((id, Record { author, body: Body::Series(change), .. }))
                    if author == signer.key() && change.undoes.is_none() =>
                {
                    let done = change.narrate();
                    self.append(signer, Body::Series(change.reversal(id))).map(|_| done)
                }
                _ => refuse!(
                    "The latest entry of values is not yours to undo.",
                    "Enter the right values over the wrong ones."
                ),
            }
        })
    }

    pub fn series(&self) -> Result<Vec<SeriesSummary>> {
        let mut all = Vec::new();
        for name in self.series_names()? {
            all.extend(
                self.observed_before(&name, None, 1)?.pop().map(|latest| SeriesSummary { name, latest }),
            );
        }
        Ok(all)
    }

    pub fn series_names(&self) -> Result<Vec<Name>> {
        Ok(self
            .values("SELECT name FROM series ORDER BY series", [])?
            .into_iter()
            .map(|Text(name)| name)
            .collect())
    }

    /// The newest first.
    pub(in crate::desk) fn observed_before(
        &self,
        name: &Name,
        before: Option<NaiveDate>,
        most: usize,
    ) -> Result<Vec<Observation>> {
        let rows = self.rows(
            "SELECT date, price FROM observation WHERE series = ?1 AND date < ?2 AND \
                 price NOT NULL ORDER BY date DESC LIMIT ?3",
            (name.folded(), upper_bound(before), most),
        )?;
        Ok(rows.into_iter().map(|(Text(date), Json(price))| Observation { date, price }).collect())
    }

    /// The currencies that the desk has rates for.
    pub fn currencies(&self) -> Result<std::collections::BTreeSet<Currency>> {
        let names = self.series_names()?;
        let pairs = names.iter().filter_map(|name| Rate::of_series(name, rust_decimal::Decimal::ONE));
        Ok(pairs.flat_map(|rate| [rate.base, rate.quote]).collect())
    }

    /// The series that can link these currencies, directly or through the euro or the dollar.
    pub(in crate::desk) fn rate_series(&self, currencies: &[Currency]) -> Result<Vec<Name>> {
        let wanted = |currency| {
            [Currency::EUR, Currency::USD].contains(&currency)
                || currencies.iter().any(|own| own.major().0 == currency)
        };
        if currencies.windows(2).all(|pair| pair[0].major().0 == pair[1].major().0) {
            return Ok(Vec::new());
        }
        let links = |name: &Name| {
            Rate::of_series(name, rust_decimal::Decimal::ONE)
                .is_some_and(|rate| wanted(rate.base) && wanted(rate.quote))
        };
        Ok(self.series_names()?.into_iter().filter(links).collect())
    }

    /// The series that a conversion between two currencies goes through on `date`.
    pub(crate) fn rates_between(&self, from: Currency, to: Currency, date: NaiveDate) -> Result<Vec<Name>> {
        let rates = self.rates_on(&self.rate_series(&[from, to])?, date)?;
        rates.used_between(from, to).into_iter().map(|rate| rate.series().parse()).collect()
    }

    pub(in crate::desk) fn rates_on(&self, series: &[Name], date: NaiveDate) -> Result<Rates> {
        Ok(Rates(self.dated_rates_on(series, date)?.into_iter().map(|(rate, _)| rate).collect()))
    }

    /// The rates in force on `date`, each with the day it was fixed.
    pub(in crate::desk) fn dated_rates_on(
        &self,
        series: &[Name],
        date: NaiveDate,
    ) -> Result<Vec<(Rate, NaiveDate)>> {
        let mut rates = Vec::new();
        for name in series {
            let latest = self.observed_before(name, Some(plus_days(date, 1)), 1)?.pop();
            let fresh = latest.filter(|observation| observation.date >= plus_days(date, -RATE_LIFE_DAYS));
            rates.extend(fresh.and_then(|observation| {
                Some((Rate::of_series(name, observation.price.low())?, observation.date))
            }));
        }
        Ok(rates)
    }
}
