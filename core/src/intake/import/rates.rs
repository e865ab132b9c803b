//! A table of exchange rates: a row a rate, or a column a currency as central banks publish them.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;

use super::dating::Dating;
use super::options::ReadOptions;
use super::pairs::{Pair, is_code, lot_in, lot_of};
use super::plan::{Feed, Plan};
use super::report::{Problem, Reading};
use super::row::{Fault, Given, Row};
use super::scale::out_of_scale;
use super::series::Observation;
use crate::error::require;
use crate::intake::spelling::cell::is_gap;
use crate::intake::table::{Extra, Slot, Table, is_figure};
use crate::point::Field;
use crate::values::amount::MOST_PLACES;
use crate::values::{Currency, Name, PriceRange};
use crate::{Progress, Result};

/// What banks head the column of 1s and 100s beside their rates.
const PER_HEADINGS: &str = "unit|units|nominal|amount|quantity|multiplier|per unit|currency unit|einheit|menge|\
                            množství|номинал|единиц|单位|單位|単位|단위";

/// What the heading of a column of rates says.
#[derive(Clone, Copy)]
enum Headed {
    Pair(Pair),
    Quote(Currency),
}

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
            let per = if row.fed(Extra::Per).is_some() {
                row.need(Extra::Per, Given::number)
            } else {
                lot_in_heading
            };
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

/// Takes every column headed like `USD` or `EUR/USD` as rates.
fn feed_currency_columns(plan: &mut Plan) -> HashMap<usize, Headed> {
    let (texts, columns) = (plan.table.headings(), plan.table.columns());
    let heading = |column: usize| match Pair::heading(&columns[column]) {
        Some(pair) => Some((column, Headed::Pair(pair))),
        None => {
            Some((column, Headed::Quote(texts[column].parse().ok().filter(|_| is_code(&texts[column]))?)))
        }
    };
    let mut headed: Vec<_> = plan.free_columns().into_iter().filter_map(heading).collect();
    // A terminal gives a pair's open, high and low beside its close.
    let is_close =
        |(column, _): &(usize, Headed)| Slot::from(Field::Price).goes_by(&columns[*column].meaning);
    if headed.iter().any(is_close) {
        headed.retain(is_close);
    }
    if !plan.has(Extra::Base) && headed.iter().any(|(_, heading)| matches!(heading, Headed::Quote(_))) {
        plan.feeds.retain(|(slot, _)| *slot != Extra::Base.into());
        plan.feeds.push((Extra::Base.into(), Feed::Set("EUR")));
        plan.note("Each currency's column is read as what one euro buys, as the ECB publishes it.");
    }
    plan.feeds.extend(headed.iter().map(|&(column, _)| (Extra::Rate.into(), Feed::Guessed(column))));
    headed.into_iter().collect()
}

/// Finds how many units each rate is for. Gives the number, if it is the heading of the rates that says.
fn feed_per(plan: &mut Plan, headed: &HashMap<usize, Headed>) -> Option<Decimal> {
    let table = plan.table;
    let is_per = |column: &usize| {
        let first = table.lines().first().map(|line| table.cell(line, *column).text);
        plan.heading(*column).is(PER_HEADINGS) && first.is_some_and(is_figure)
    };
    if let Some(column) = plan.free_columns().into_iter().find(is_per).filter(|_| plan.is_open(Extra::Per)) {
        plan.feeds.push((Extra::Per.into(), Feed::Guessed(column)));
    }
    let rates = plan.feed(Extra::Rate).and_then(Feed::column).filter(|_| headed.is_empty());
    let lot = rates.and_then(|column| lot_in(&table.headings()[column]));
    let first_row = table.lines().first().map_or(0, |line| line.number);
    let mut above = table.top_lines().iter().take_while(|(number, _)| *number < first_row);
    let speaks_of_lots =
        |text: &str| ["per 100", "/100", "每100", "je 100"].iter().any(|words| text.contains(words));
    if lot.is_none()
        && plan.is_open(Extra::Per)
        && above.any(|(_, text)| speaks_of_lots(&text.to_lowercase()))
    {
        plan.require(Extra::Per);
    }
    lot
}

fn read_pair(row: &mut Row, heading: Option<Headed>) -> Option<Pair> {
    let base = |row: &mut Row| row.need(Extra::Base, |given| lot_of(given.text));
    let ((base, per), quote) = match heading {
        Some(Headed::Pair(pair)) => return Some(pair),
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
    let (rate, per) = (given.number()?, named.or(per).unwrap_or(Decimal::ONE));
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
