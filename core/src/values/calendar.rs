//! Working days: weekdays that are not holidays.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use super::plus_days;
use super::vocabulary::vocabulary;
use crate::{Error, Result};

vocabulary! {
    pub enum CalendarId {
        EnglandAndWales = "england-and-wales", "England and Wales";
        ShanghaiExchange = "shanghai-exchange", "Shanghai Futures Exchange";
    }
}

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

/// Every calendar a desk knows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Calendars(pub(crate) BTreeMap<CalendarId, Calendar>);

impl Calendars {
    pub fn shipped() -> Result<Self> {
        let files = [
            (CalendarId::EnglandAndWales, include_str!("../../../assets/calendars/england-and-wales.toml")),
            (CalendarId::ShanghaiExchange, include_str!("../../../assets/calendars/shanghai-exchange.toml")),
        ];
        let read = |(id, text)| match toml::from_str(text) {
            Ok(calendar) => Ok((id, calendar)),
            Err(error) => {
                Err(Error::new(format!("The {id} calendar is damaged: {error}."), "Reinstall Pricedesk."))
            }
        };
        files.into_iter().map(read).collect::<Result<_>>().map(Self)
    }

    /// With no calendar named, every weekday is a working day.
    pub fn get(&self, id: Option<CalendarId>) -> &Calendar {
        static WEEKDAYS: Calendar = Calendar {
            authority: String::new(),
            first_year: i32::MIN,
            last_year: i32::MAX,
            holidays: BTreeMap::new(),
        };
        id.and_then(|id| self.0.get(&id)).unwrap_or(&WEEKDAYS)
    }
}
