//! A table of two columns: a place or a kind of payment, and its figure.

use std::collections::HashSet;

use rust_decimal::Decimal;

use super::options::ReadOptions;
use super::plan::Plan;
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
    plan.guess_column(Extra::Name, 0);
    if table.headings().len() == 2 {
        plan.guess(Field::Price, |_| true);
    }
    plan.require(Extra::Name);
    plan.require(Field::Price);
    let own = unit.map(UnitWords::from).unwrap_or_default();
    let mut seen = HashSet::new();
    plan.read(progress, |row| {
        let name = row.need(Extra::Name, |given| {
            let name: Name = given.text.parse()?;
            require!(seen.insert(name.clone()), "{name} is there twice.", "Keep one row for it.");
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
