//! A table of one price through time.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::dating::Dating;
use super::options::ReadOptions;
use super::plan::{Feed, Plan};
use super::report::Reading;
use super::row::same_unit;
use super::scale::{out_of_scale, stand_ins, stray_zeros};
use crate::intake::spelling::cell::{self, is_gap};
use crate::intake::spelling::{DecimalMark, UnitWords};
use crate::intake::table::{Extra, Slot, Table};
use crate::point::Field;
use crate::values::amount::{self, MOST_PLACES};
use crate::values::{PriceRange, words};
use crate::{Progress, Result};

const LISTED_LINES: usize = 10;
const PRICES: [Slot; 3] = [Slot::Point(Field::Price), Slot::Extra(Extra::Low), Slot::Extra(Extra::High)];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Observation {
    pub date: NaiveDate,
    pub price: PriceRange,
}

/// One observation a day, oldest first.
pub fn series(table: &Table, options: &ReadOptions, progress: &Progress) -> Result<Reading<Observation>> {
    let (mut reading, changes) = series_and_changes(table, options, progress)?;
    reading.report.notes.extend(changes);
    Ok(reading)
}

/// With a sentence for each way in which a value is not as it was written.
pub(super) fn series_and_changes(
    table: &Table,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<(Reading<Observation>, Vec<String>)> {
    let (plan, dating) = plan_for(table, options)?;
    let price_column = plan.price_column();
    let is_volume = |column: &usize| Slot::from(Field::Volume).goes_by(plan.heading(*column));
    let volume_column = plan.free_columns().into_iter().find(is_volume).filter(|_| !table.is_vouched_for());
    let is_untraded = |number: Option<usize>| {
        let volume =
            number.zip(volume_column).map(|(number, column)| table.cell(&table.lines()[number - 1], column));
        volume.is_some_and(|volume| {
            cell::figure(volume.text, DecimalMark::Point).is_ok_and(|figure| is_zero(figure.range))
        })
    };

    let mut empty = 0;
    let mut untraded = 0;
    let mut unit = UnitWords::default();
    let mut reversed = Vec::new();
    let mut reading = plan.read(progress, |row| {
        if PRICES.iter().all(|slot| is_gap(row.text(*slot))) {
            empty += 1;
            return None;
        }
        let (date, (figure, given)) = dating.read(row).zip(row.price())?;
        if is_zero(figure.range) && is_untraded(row.number) {
            untraded += 1;
            return None;
        }
        unit = row.keep(given.slot, same_unit(figure.unit, unit))?;
        if figure.is_reversed {
            reversed.extend(row.number.map(|number| table.lines()[number - 1].number));
        }
        Some(Observation { date, price: figure.range })
    })?;
    for (count, why) in [(empty, "no price"), (untraded, "a price of 0 and a volume of 0")] {
        if count > 0 {
            reading.report.notes.push(format!("Skipped for having {why}: {}.", words::count(count, "row")));
        }
    }
    if !table.is_vouched_for() {
        let lows: Vec<_> = reading.rows.iter().map(|row| row.price.low()).collect();
        let doubts = [stray_zeros(&lows), stand_ins(&lows), out_of_scale(&lows)].concat();
        reading.set_aside_cells(table, price_column, doubts);
    }
    let (reading, averaged) = by_day(reading);
    Ok((reading, swapped(&reversed).into_iter().chain(averaged).collect()))
}

fn plan_for<'a>(table: &'a Table, options: &'a ReadOptions) -> Result<(Plan<'a>, Dating)> {
    let mut plan = Plan::new(table, options, &[&[Extra::Date.into()], PRICES.as_slice()].concat())?;
    plan.has_gaps = true;
    let dating = Dating::require(&mut plan);
    if plan.has(Field::Price) {
        plan.feeds.retain(|(slot, feed)| !(PRICES[1..].contains(slot) && matches!(feed, Feed::Guessed(_))));
    } else if table.headings().len() == 2 && plan.has(Extra::Date) {
        plan.guess(Field::Price, |_| true);
    }
    if !plan.has_price() {
        plan.guess(Field::Price, |heading| heading.is("last|last price|px settle|obs value"));
        plan.require(Field::Price);
    }
    Ok((plan, dating))
}

fn swapped(lines: &[usize]) -> Option<String> {
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    let places = words::list_at_most(LISTED_LINES, lines.iter());
    (!lines.is_empty()).then(|| {
        format!(
            "The low is above the high on {noun} {places}, so the two are swapped. Check for a mistyped end."
        )
    })
}

fn is_zero(range: PriceRange) -> bool {
    range.low().is_zero() && range.high().is_zero()
}

/// With a sentence, if any day had several rows.
fn by_day(reading: Reading<Observation>) -> (Reading<Observation>, Option<String>) {
    let mut days = BTreeMap::<NaiveDate, (usize, Vec<PriceRange>)>::new();
    for (observation, line) in reading.rows.into_iter().zip(reading.lines) {
        days.entry(observation.date).or_insert((line, Vec::new())).1.push(observation.price);
    }
    let crowded = days.values().filter(|(_, prices)| prices.len() > 1).count();
    let averaged = (crowded > 0).then(|| {
        format!("On {} there are several rows, and the price is their mean.", words::count(crowded, "day"))
    });
    let mean = |prices: &[PriceRange], end: fn(PriceRange) -> Decimal| {
        amount::mean(prices.iter().copied().map(end)).unwrap_or_default().round_dp(MOST_PLACES).normalize()
    };
    let observe = |(date, (line, prices)): (NaiveDate, (usize, Vec<PriceRange>))| {
        let price = PriceRange::new(mean(&prices, PriceRange::low), mean(&prices, PriceRange::high));
        (Observation { date, price }, line)
    };
    let (rows, lines) = days.into_iter().map(observe).unzip();
    (Reading { rows, lines, report: reading.report }, averaged)
}
