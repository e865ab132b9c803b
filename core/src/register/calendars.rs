//! A desk's own changes, laid over the shipped calendars.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Register;
use crate::Result;
use crate::ancestry::{Actor, Stamp};
use crate::error::require;
use crate::values::{CalendarId, Calendars, check_date, words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum CalendarChange {
    Holiday {
        calendar: CalendarId,
        date: NaiveDate,
        name: String,
    },
    WorkingDay {
        calendar: CalendarId,
        date: NaiveDate,
    },
    /// Every holiday up to the end of `year` has been entered.
    Complete {
        calendar: CalendarId,
        year: i32,
    },
}

impl Register for Calendars {
    type Change = CalendarChange;

    fn empty() -> Result<Self> {
        Self::shipped()
    }

    fn check(&self, change: &CalendarChange, actor: &Actor) -> Result<()> {
        actor.as_editor("change a calendar")?;
        if let CalendarChange::Holiday { date, name, .. } = change {
            check_date(*date)?;
            require!(
                !name.trim().is_empty(),
                "The holiday has no name.",
                "Name it, and say who declared it."
            );
        }
        Ok(())
    }

    fn apply(&mut self, change: &CalendarChange, _: &Stamp) {
        let (CalendarChange::Holiday { calendar, .. }
        | CalendarChange::WorkingDay { calendar, .. }
        | CalendarChange::Complete { calendar, .. }) = change;
        let calendar = self.0.entry(*calendar).or_default();
        match change {
            CalendarChange::Holiday { date, name, .. } => drop(calendar.holidays.insert(*date, name.clone())),
            CalendarChange::WorkingDay { date, .. } => drop(calendar.holidays.remove(date)),
            CalendarChange::Complete { year, .. } => calendar.last_year = calendar.last_year.max(*year),
        }
    }

    fn narrate(&self, change: &CalendarChange) -> String {
        match change {
            CalendarChange::Holiday { calendar, date, name } => {
                format!("made {} a holiday in the {calendar} calendar: {name}", words::date(*date))
            }
            CalendarChange::WorkingDay { calendar, date } => {
                format!("made {} a working day in the {calendar} calendar", words::date(*date))
            }
            CalendarChange::Complete { calendar, year } => {
                format!("completed the {calendar} calendar to {year}")
            }
        }
    }
}
