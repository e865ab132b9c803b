//! A table of exchange rates: a row a rate, or a column a currency as central banks publish them.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;

use super::dating::Dating;
use super::options::ReadOptions;
use super::pairs::{Pair, lot_of};
use super::plan::Plan;
use super::rate_columns::{Headed, feed_currency_columns, feed_per};
use super::report::{Problem, Reading};
use super::row::{Fault, Given, Row};
use super::scale::out_of_scale;
use super::series::Observation;
use crate::error::require;
use crate::intake::spelling::cell::is_gap;
use crate::intake::table::{Extra, Slot, Table};
use crate::point::Field;
use crate::values::amount::MOST_PLACES;
use crate::values::{Name, PriceRange};
use crate::{Progress, Result};

struct Found {
    series: Name,
    observation: Observation,
    column: Option<usize>,
}

/// Each rate with the name of its series: `EUR/USD` is the dollars that one euro buys.
pub fn rates(
    table: &Table,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Reading<(Name, Observation)>> {
    let slots =
        [Extra::Date, Extra::Pair, Extra::Base, Extra::Quote, Extra::Rate, Extra::Per].map(Slot::from);
    let mut plan = Plan::new(table, options, &slots)?;
    plan.has_gaps = true;
    let dating = Dating::require(&mut plan);
    let headed =
        if plan.feed(Extra::Rate).is_none() { feed_currency_columns(&mut plan) } else { HashMap::new() };
    plan.guess(Extra::Rate, |heading| Slot::from(Field::Price).goes_by(heading));
    plan.require(Extra::Rate);
    if headed.is_empty() && !plan.has(Extra::Pair) {
        plan.require(Extra::Base);
        plan.require(Extra::Quote);
    }
    let lot_in_heading = feed_per(&mut plan, &headed);

    let mut seen = HashMap::new();
    let mut reading = plan.read(progress, |row| {
        let mut found = Vec::new();
        let is_rate = |given: &Given| given.slot == Extra::Rate.into() && !is_gap(given.text);
        let cells: Vec<_> = row.values().filter(is_rate).collect();
        let Some(date) = dating.read(row) else { return found };
        for given in cells {
            let heading = given.column.and_then(|column| headed.get(&column).copied());
            let Some(pair) = read_pair(row, heading) else { break };
            let per =
                if row.fed(Extra::Per).is_some() { row.need(Extra::Per, read_per) } else { lot_in_heading };
            match read_rate(given, pair, per, |rate| {
                *seen.entry((pair.base, pair.quote, date)).or_insert(rate)
            }) {
                Ok((series, rate)) => {
                    let observation = Observation { date, price: PriceRange::at(rate) };
                    found.push(Found { series, observation, column: given.column });
                }
                Err(error) => row.faults.push(Fault { slot: given.slot, column: given.column, error }),
            }
        }
        found
    })?;
    if !table.is_vouched_for() {
        reading.set_aside(doubts(table, &reading));
    }
    Ok(reading.map(|found| (found.series, found.observation)))
}

/// `100`, or `100 JPY`.
fn read_per(given: Given) -> Result<Decimal> {
    given.figure()?.single(given.text)
}

fn read_pair(row: &mut Row, heading: Option<Headed>) -> Option<Pair> {
    let base = |row: &mut Row| row.need(Extra::Base, |given| lot_of(given.text));
    let ((base, per), quote) = match heading {
        Some(Headed::Pair(pair)) => return Some(pair),
        Some(Headed::Base(base, per)) => ((base, per), row.need(Extra::Quote, |given| given.text.parse())?),
        Some(Headed::Quote(quote)) => (base(row)?, quote),
        None if row.fed(Extra::Pair).is_some() => {
            return row.need(Extra::Pair, |given| Pair::read(given.text));
        }
        None => base(row).zip(row.need(Extra::Quote, |given| given.text.parse()))?,
    };
    Some(Pair { base, quote, per })
}

/// The rate for one unit. `first` gives the rate that the file first gave this pair on this day.
fn read_rate(
    given: Given,
    Pair { base, quote, per: named }: Pair,
    per: Option<Decimal>,
    first: impl FnOnce(Decimal) -> Decimal,
) -> Result<(Name, Decimal)> {
    let rate = given.number()?;
    let per = named.or(per).unwrap_or(Decimal::ONE);
    require!(rate > Decimal::ZERO, "A rate of {rate} is not possible.", "Give a rate above zero.");
    require!(
        per >= Decimal::ONE && per.is_integer(),
        "A rate cannot be for {per} units.",
        "Give a whole number, such as 1 or 100."
    );
    let rate = (rate / per).round_dp(MOST_PLACES).normalize();
    require!(
        !rate.is_zero(),
        "The rate for one unit is too small to hold.",
        "Give the pair the other way round."
    );
    let first = first(rate);
    require!(
        first == rate,
        "An earlier row gives {base}/{quote} as {first} on this day.",
        "Keep one of them."
    );
    Ok((format!("{base}/{quote}").parse()?, rate))
}

/// The rates that are far out of scale with the others of their pair.
fn doubts(table: &Table, reading: &Reading<Found>) -> Vec<Problem> {
    let mut by_series = BTreeMap::<&Name, Vec<usize>>::new();
    for (index, found) in reading.rows.iter().enumerate() {
        by_series.entry(&found.series).or_default().push(index);
    }
    let mut problems = Vec::new();
    for indexes in by_series.values() {
        let rates: Vec<_> =
            indexes.iter().map(|&index| reading.rows[index].observation.price.low()).collect();
        for (place, error) in out_of_scale(&rates) {
            let index = indexes[place];
            problems.push(Problem::at(table, reading.lines[index], reading.rows[index].column, error));
        }
    }
    problems
}
