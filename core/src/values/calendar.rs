//! Working days: weekdays that are not holidays.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use super::plus_days;
use crate::Result;
use crate::error::refuse;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Calendar {
    /// Who declares these holidays.
    pub authority: String,
    pub first_year: i32,
    pub last_year: i32,
    pub holidays: BTreeMap<NaiveDate, String>,
}

impl Calendar {
    /// It runs from the year of the first holiday to that of the last.
    pub fn listing(authority: &str, holidays: BTreeMap<NaiveDate, String>) -> Result<Self> {
        let Some((first, last)) = holidays.keys().next().zip(holidays.keys().next_back()) else {
            refuse!("The calendar has no holidays.", "Give at least one.");
        };
        Ok(Self {
            authority: authority.trim().into(),
            first_year: first.year(),
            last_year: last.year(),
            holidays,
        })
    }

    /// Closed whenever any of them is, for the years that they all cover.
    pub(crate) fn joining(parts: &[&Self], authority: String) -> Self {
        let mut joined = Self { authority, first_year: i32::MIN, last_year: i32::MAX, ..Self::default() };
        for part in parts.iter().rev() {
            joined.first_year = joined.first_year.max(part.first_year);
            joined.last_year = joined.last_year.min(part.last_year);
            joined.holidays.extend(part.holidays.clone());
        }
        joined
    }

    /// Outside the calendar's years, every weekday counts.
    pub(crate) fn is_working_day(&self, date: NaiveDate) -> bool {
        !matches!(date.weekday(), Weekday::Sat | Weekday::Sun) && !self.holidays.contains_key(&date)
    }

    pub(crate) fn covers(&self, date: NaiveDate) -> bool {
        (self.first_year..=self.last_year).contains(&date.year())
    }

    /// `date` itself, if it is one.
    pub(crate) fn latest_working_day(&self, date: NaiveDate) -> NaiveDate {
        self.working_days_before(date, u8::from(!self.is_working_day(date)))
    }

    pub(crate) fn working_days_before(&self, date: NaiveDate, count: u8) -> NaiveDate {
        let earlier = (0..=3000).map(|back| plus_days(date, -back));
        earlier.filter(|&day| day == date || self.is_working_day(day)).nth(count.into()).unwrap_or(date)
    }
}
