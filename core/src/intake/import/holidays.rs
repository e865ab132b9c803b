//! A table of holidays: a date, and perhaps a name and a last day.

use chrono::NaiveDate;

use super::dating::Dating;
use super::options::ReadOptions;
use super::plan::Plan;
use super::report::Reading;
use super::row::Given;
use crate::error::require;
use crate::intake::table::{Extra, Slot, Table};
use crate::point::Field;
use crate::{Progress, Result};

const LONGEST_DAYS: i64 = 60;

/// Each day with its name.
pub fn holidays(
    table: &Table,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Reading<(NaiveDate, String)>> {
    let mut plan =
        Plan::new(table, options, &[Slot::from(Extra::Date), Extra::Name.into(), Field::Until.into()])?;
    plan.guess(Extra::Date, |heading| heading.is("from|start|start date|first day|holiday date"));
    plan.guess(Field::Until, |heading| heading.is("to|end|end date|last day"));
    plan.guess(Extra::Name, |heading| heading.is("holiday|occasion|description|title|summary|feiertag|节日"));
    Dating::require(&mut plan);
    if table.headings().len() == 2 {
        plan.guess(Extra::Name, |_| true);
    }
    plan.read(progress, |row| {
        let Some(first) = row.need(Extra::Date, Given::date) else { return Vec::new() };
        let last = row.read(Field::Until, |given| {
            let last = given.date()?;
            require!(
                (0..LONGEST_DAYS).contains(&(last - first).num_days()),
                "A holiday cannot run from {first} to {last}.",
                "Check both dates."
            );
            Ok(last)
        });
        let name = row.name(Extra::Name).map_or("Holiday".into(), |name| name.to_string());
        let days = first.iter_days().take_while(|&day| day <= last.unwrap_or(first));
        days.map(|day| (day, name.clone())).collect()
    })
}
