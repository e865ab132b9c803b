//! A table of two columns: a place or a kind of payment, and its figure.

use rust_decimal::Decimal;

use super::options::ReadOptions;
use super::plan::{Feed, Plan};
use super::report::Reading;
use super::row::same_unit;
use crate::error::require;
use crate::intake::spelling::UnitWords;
use crate::intake::table::{Extra, Slot, Table};
use crate::point::Field;
use crate::values::{Name, Unit};
use crate::{Progress, Result};

/// The rows of a shared table. Without a mapping, the names are in the first column.
pub fn amounts(
    table: &Table,
    options: &ReadOptions,
    unit: Option<Unit>,
    progress: &Progress,
) -> Result<Reading<(Name, Decimal)>> {
    let mut plan = Plan::new(table, options, &[Slot::from(Extra::Name), Field::Price.into()])?;
    if plan.is_open(Extra::Name) && plan.free_columns().contains(&0) {
        plan.feeds.push((Extra::Name.into(), Feed::Guessed(0)));
    }
    if table.headings().len() == 2 {
        plan.guess(Field::Price, |_| true);
    }
    plan.require(Extra::Name);
    plan.require(Field::Price);
    let own = unit.map(UnitWords::from).unwrap_or_default();
    let mut seen = Vec::new();
    plan.read(progress, |row| {
        let name = row.need(Extra::Name, |given| {
            let name: Name = given.text.parse()?;
            require!(!seen.contains(&name), "{name} is there twice.", "Keep one row for it.");
            seen.push(name.clone());
            Ok(name)
        });
        let figure = row.need(Field::Price, |given| {
            let figure = given.figure()?;
            same_unit(figure.unit.or(given.heading.price_unit()).for_price(unit), own)?;
            figure.single(given.text)
        });
        name.zip(figure)
    })
}
