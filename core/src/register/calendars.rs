//! A desk's own calendars, its changes to the shipped ones, and its notices about single prices.

use chrono::{Datelike, NaiveDate};
use serde::{Deserialize, Serialize};

use super::Register;
use crate::Result;
use crate::ancestry::{Actor, Stamp};
use crate::error::require;
use crate::values::{
    Calendar, CalendarId, Calendars, PriceCode, Rescheduling, TimetableNotice, check_date, words,
};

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

/// All that the stream holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TimetableChange {
    /// Makes a calendar, or adds holidays and years to one.
    Enter {
        calendar: CalendarId,
        entered: Calendar,
    },
    Combine {
        calendar: CalendarId,
        parts: Vec<CalendarId>,
    },
    Notice {
        code: PriceCode,
        change: Rescheduling,
        text: String,
    },
    #[serde(untagged)]
    Day(CalendarChange),
}

impl CalendarChange {
    fn calendar(&self) -> CalendarId {
        let (Self::Holiday { calendar, .. }
        | Self::WorkingDay { calendar, .. }
        | Self::Complete { calendar, .. }) = self;
        *calendar
    }
}

impl Calendars {
    /// A combined calendar changes only through its parts.
    pub fn check_is_plain(&self, id: CalendarId) -> Result<()> {
        let parts = words::list(self.parts(id));
        require!(parts.is_empty(), "{id} combines {parts}.", "Change one of those, and it will follow.");
        Ok(())
    }

    fn check_day(&self, change: &CalendarChange) -> Result<()> {
        self.check_is_plain(self.known(change.calendar())?)?;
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

    fn check_entered(&self, id: CalendarId, entered: &Calendar) -> Result<()> {
        self.check_is_plain(id)?;
        require!(
            !entered.authority.trim().is_empty(),
            "The calendar has no authority.",
            "Say who declares its holidays."
        );
        let years = entered.first_year..=entered.last_year;
        require!(
            1900 <= *years.start() && *years.end() <= 2199 && !years.is_empty(),
            "The calendar's years are not possible.",
            "Keep them in order, between 1900 and 2199."
        );
        let stray = entered.holidays.keys().find(|date| !years.contains(&date.year()));
        require!(stray.is_none(), "A holiday is outside the calendar's years.", "Widen the years.");
        Ok(())
    }

    fn check_combination(&self, id: CalendarId, parts: &[CalendarId]) -> Result<()> {
        require!(self.known(id).is_err(), "There is already a calendar called {id}.", "Choose another name.");
        require!(
            parts.len() >= 2,
            "It takes two calendars to make a combined one.",
            "Choose two that differ."
        );
        parts.iter().try_for_each(|&part| self.check_is_plain(self.known(part)?))
    }

    fn apply_day(&mut self, change: &CalendarChange) {
        let calendar = self.by_id.entry(change.calendar()).or_default();
        match change {
            CalendarChange::Holiday { date, name, .. } => drop(calendar.holidays.insert(*date, name.clone())),
            CalendarChange::WorkingDay { date, .. } => drop(calendar.holidays.remove(date)),
            CalendarChange::Complete { year, .. } => calendar.last_year = calendar.last_year.max(*year),
        }
    }

    fn enter(&mut self, id: CalendarId, entered: &Calendar) {
        let calendar = self.by_id.entry(id).or_insert_with(|| entered.clone());
        // Years that leave a gap do not extend it: the years between would pass for complete.
        if entered.first_year <= calendar.last_year.saturating_add(1)
            && calendar.first_year <= entered.last_year + 1
        {
            calendar.first_year = calendar.first_year.min(entered.first_year);
            calendar.last_year = calendar.last_year.max(entered.last_year);
        }
        calendar.holidays.extend(entered.holidays.clone());
    }
}

impl Register for Calendars {
    type Change = TimetableChange;

    fn empty() -> Result<Self> {
        Self::shipped()
    }

    fn check(&self, change: &TimetableChange, actor: &Actor) -> Result<()> {
        actor.as_editor("change a calendar or a timetable")?;
        match change {
            TimetableChange::Day(change) => self.check_day(change),
            TimetableChange::Enter { calendar, entered } => self.check_entered(*calendar, entered),
            TimetableChange::Combine { calendar, parts } => self.check_combination(*calendar, parts),
            TimetableChange::Notice { change, .. } => change.check(),
        }
    }

    fn apply(&mut self, change: &TimetableChange, stamp: &Stamp) {
        match change {
            TimetableChange::Day(change) => self.apply_day(change),
            TimetableChange::Enter { calendar, entered } => self.enter(*calendar, entered),
            TimetableChange::Combine { calendar, parts } => {
                drop(self.combined.insert(*calendar, parts.clone()))
            }
            TimetableChange::Notice { code, change, text } => {
                let notice = TimetableNotice {
                    record: stamp.record,
                    given: stamp.at,
                    code: code.clone(),
                    change: *change,
                    text: text.clone(),
                };
                return self.notices.entry(code.clone()).or_default().push(notice);
            }
        }
        self.recombine();
    }

    fn narrate(&self, change: &TimetableChange) -> String {
        match change {
            TimetableChange::Day(CalendarChange::Holiday { calendar, date, name }) => {
                format!("made {} a holiday in the {calendar} calendar: {name}", words::date(*date))
            }
            TimetableChange::Day(CalendarChange::WorkingDay { calendar, date }) => {
                format!("made {} a working day in the {calendar} calendar", words::date(*date))
            }
            TimetableChange::Day(CalendarChange::Complete { calendar, year }) => {
                format!("completed the {calendar} calendar to {year}")
            }
            TimetableChange::Enter { calendar, entered } => {
                let holidays = words::count(entered.holidays.len(), "holiday");
                format!("entered {holidays} in the {calendar} calendar, from {}", entered.authority)
            }
            TimetableChange::Combine { calendar, parts } => {
                format!("combined {} as the {calendar} calendar", words::list(parts))
            }
            TimetableChange::Notice { text, .. } => format!("gave public notice: {text}"),
        }
    }
}
