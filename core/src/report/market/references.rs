//! The outside figures that the day's prices are read against.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use serde::Serialize;

use super::{Market, Trend, is_priced};
use crate::Result;
use crate::desk::{Desk, Listing};
use crate::methodology::Calculation;
use crate::pricing::Change;
use crate::values::{Name, Unit, amount};

const EXCHANGES: [&str; 7] = ["cbot", "cme", "comex", "ice", "lme", "nymex", "shfe"];

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Reference {
    pub name: String,
    pub value: String,
    pub unit: String,
    pub change: String,
    pub trend: Trend,
    /// The value's own day, which may be before the report's.
    pub day: String,
}

impl Reference {
    /// The series that the prices are quoted over or made from, and then the rates that converted them.
    pub(super) fn all(
        desk: &Desk,
        date: NaiveDate,
        listings: &[Listing],
        markets: &[Market],
    ) -> Result<Vec<Self>> {
        let methodologies = desk.methodologies()?;
        let mut series = BTreeMap::<Name, Option<Unit>>::new();
        let mut rates = BTreeSet::new();
        for listing in listings.iter().filter(|listing| is_priced(listing)) {
            let rules = &listing.methodology;
            if let Calculation::Formula(formula) = &rules.calculation {
                for term in
                    formula.terms.iter().filter(|term| methodologies.owner_of(&term.of, date).is_none())
                {
                    series.entry(term.of.clone()).or_default();
                }
            }
            series
                .extend(rules.normalise.reference.iter().map(|over| (over.series.clone(), Some(over.unit))));
            let market = markets
                .iter()
                .find(|market| Name::new(&market.name).is_some_and(|name| listing.methodology.is_in(&name)));
            if let Some((unit, second)) = rules.unit.zip(market.and_then(|market| market.currency)) {
                rates.extend(desk.rates_between(unit.currency, second, date)?);
            }
        }
        let mut all = Vec::new();
        for (name, unit) in series.into_iter().chain(rates.into_iter().map(|rate| (rate, None))) {
            let Some(latest) = desk.history_until(&name, date, 2)?.pop() else { continue };
            let places = desk.average_places(&name)?;
            let moved = latest.change.map(|change| amount::round(change.mid, places));
            let change = moved.map(|mid| Change { low: mid, high: mid, mid });
            all.push(Self {
                name: spelt_out(name.as_str()),
                value: if latest.range.is_single() { latest.range.rounded(places) } else { latest.range }
                    .to_string(),
                unit: unit.map(|unit| unit.to_string()).unwrap_or_default(),
                change: Change::brief(change),
                trend: Trend::of(change),
                day: latest.date.format("%-d %b").to_string(),
            });
        }
        Ok(all)
    }
}

/// The shipped methodologies name a series like `ice-gasoil`, which a reader knows as "ICE gasoil".
fn spelt_out(series: &str) -> String {
    match series.split_once('-') {
        Some((exchange, rest)) if EXCHANGES.contains(&exchange) => {
            format!("{} {}", exchange.to_uppercase(), rest.replace('-', " "))
        }
        _ => series.to_owned(),
    }
}
