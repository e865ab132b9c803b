//! A table of exchange rates: a row a rate, or a column a currency as the ECB publishes them.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::plan::{Feed, Plan};
use super::row::Fault;
use super::series::{is_gap, read_date, require_date};
use super::{Given, Observation, ReadOptions, Reading, Row};
use crate::error::require;
use crate::intake::Table;
use crate::intake::spelling::text::quoted;
use crate::intake::table::{Extra, Slot};
use crate::values::{Currency, Name, PriceRange};
use crate::{Error, Progress, Result};

type Pair = (Currency, Currency);

/// Each rate with the name of its series: `EUR/USD` is the dollars that one euro buys.
pub fn rates(
    table: &Table,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Reading<(Name, Observation)>> {
    let slots = [Extra::Date, Extra::Pair, Extra::Base, Extra::Quote, Extra::Rate].map(Slot::from);
    let mut plan = Plan::new(table, options, &slots)?;
    require_date(&mut plan);
    let by_column = plan.feed(Extra::Rate).is_none() && feed_currency_columns(&mut plan);
    plan.require(Extra::Rate);
    if !by_column && !plan.has(Extra::Pair) {
        plan.require(Extra::Base);
        plan.require(Extra::Quote);
    }

    let mut seen = HashMap::new();
    plan.read(progress, |row| {
        let mut found = Vec::new();
        let is_rate = |given: &Given| given.slot == Extra::Rate.into() && !is_gap(given.text);
        let cells: Vec<_> = row.values().filter(is_rate).collect();
        let Some(date) = read_date(row) else { return found };
        for given in cells {
            let heading = given.column.filter(|_| by_column).map(|column| table.headings()[column].as_str());
            let Some(pair) = read_pair(row, heading) else { break };
            match read_rate(given, pair, |rate| *seen.entry((pair, date)).or_insert(rate)) {
                Ok((name, rate)) => found.push((name, Observation { date, price: PriceRange::at(rate) })),
                Err(error) => row.faults.push(Fault { slot: given.slot, column: given.column, error }),
            }
        }
        found
    })
}

/// Takes every column headed like `USD` or `EUR/USD` as rates; false if there is none.
fn feed_currency_columns(plan: &mut Plan) -> bool {
    let headings = plan.table.headings();
    let is_code = |text: &str| text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    let is_pair = |text: &str| text == text.to_uppercase() && pair_named(text).is_ok();
    let mut columns = plan.free_columns();
    columns.retain(|&column| is_code(&headings[column]) || is_pair(&headings[column]));
    if !plan.has(Extra::Base) && columns.iter().any(|&column| is_code(&headings[column])) {
        plan.feeds.retain(|(slot, _)| *slot != Extra::Base.into());
        plan.feeds.push((Extra::Base.into(), Feed::Set("EUR")));
        plan.note("Each currency's column is read as what one euro buys, as the ECB publishes it.");
    }
    plan.feeds.extend(columns.iter().map(|&column| (Extra::Rate.into(), Feed::Guessed(column))));
    !columns.is_empty()
}

fn read_pair(row: &mut Row, heading: Option<&str>) -> Option<Pair> {
    let currency = |given: Given| given.text.parse();
    match heading {
        Some(text) => {
            pair_named(text).ok().or_else(|| row.need(Extra::Base, currency).zip(text.parse().ok()))
        }
        None if row.fed(Extra::Pair).is_some() => row.need(Extra::Pair, |given| pair_named(given.text)),
        None => row.need(Extra::Base, currency).zip(row.need(Extra::Quote, currency)),
    }
}

fn pair_named(text: &str) -> Result<Pair> {
    let halves = text.split_once(['/', '-', ' ']).or_else(|| text.split_at_checked(3));
    halves.and_then(|(base, quote)| base.parse().ok().zip(quote.parse().ok())).ok_or_else(|| {
        Error::new(format!("{} is not a pair of currencies.", quoted(text)), "Write it like EUR/USD.")
    })
}

/// `first` gives the rate that the file first gave this pair on this day.
fn read_rate(
    given: Given,
    (base, quote): Pair,
    first: impl FnOnce(Decimal) -> Decimal,
) -> Result<(Name, Decimal)> {
    let rate = given.number()?;
    require!(rate > Decimal::ZERO, "A rate of {rate} is not possible.", "Give a rate above zero.");
    let first = first(rate);
    require!(
        first == rate,
        "An earlier row gives {base}/{quote} as {first} on this day.",
        "Keep one of them."
    );
    Ok((format!("{base}/{quote}").parse()?, rate))
}
