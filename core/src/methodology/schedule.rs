//! When a price's sessions fall, and the window of each.

use chrono::{Datelike, NaiveDate, NaiveTime, Weekday};
use serde::{Deserialize, Serialize};

use crate::values::vocabulary::vocabulary;
use crate::values::{CalendarId, City, Instant, Zone, words};

vocabulary! {
    #[derive(Default)]
    pub enum Frequency {
        /// A session may be opened for any day, and none falls due.
        #[default]
        AnyDay = "any-day", "Any day";
        Daily = "daily", "Every working day";
        Weekly = "weekly", "Weekly, or on several days a week";
        FirstWeekday = "first-weekday-of-month", "Monthly, on the first such weekday";
        MonthEnd = "last-working-day-of-month", "Monthly, on the last working day";
        MonthStart = "month", "For each month";
        QuarterStart = "quarter", "For each quarter";
        Fortnightly = "fortnightly", "Every other week";
    }
}

impl Frequency {
    /// Its sessions fall on named days of the week.
    pub fn is_by_weekday(self) -> bool {
        matches!(self, Self::Weekly | Self::Fortnightly | Self::FirstWeekday)
    }
}

vocabulary! {
    /// What becomes of a session whose weekday is a holiday.
    #[non_exhaustive]
    pub enum OnHoliday {
        Keep = "keep", "It keeps its date";
        Closest = "closest", "It moves to the closest working day in the month";
        Before = "before", "It moves to the working day before";
        After = "after", "It moves to the working day after";
        Skip = "skip", "It is skipped";
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
pub struct Schedule {
    pub frequency: Frequency,
    pub weekday: Option<Weekday>,
    pub calendar: Option<CalendarId>,
    pub zone: Zone,
    /// The place to name beside a time, where it is not the zone's own city.
    pub city: Option<String>,
    /// Without one, the window opens at the previous cut-off.
    pub opens: Option<NaiveTime>,
    /// Without one, the price has no window.
    pub cut_off: Option<NaiveTime>,
    /// The earliest time of publication; by default the cut-off.
    pub release: Option<NaiveTime>,
    /// Sessions that do not take place, such as year-end weeks.
    pub skip: Vec<NaiveDate>,
    /// Further days of the week. A file may list them all under `weekday`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub also_on: Vec<Weekday>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_holiday: Option<OnHoliday>,
    /// A day in any week in which a fortnightly price has a session.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub week_of: Option<NaiveDate>,
}

impl Schedule {
    pub(crate) fn weekdays(&self) -> impl Iterator<Item = Weekday> {
        self.weekday.into_iter().chain(self.also_on.iter().copied())
    }

    pub(crate) fn set_weekdays(&mut self, days: &[Weekday]) {
        self.weekday = days.first().copied();
        self.also_on = days.iter().skip(1).copied().collect();
    }

    pub fn set_city(&mut self, city: &City) {
        self.zone = city.zone.clone();
        self.city = Some(city.name.clone()).filter(|name| *name != city.zone.city());
    }

    /// Left unsaid, a monthly session moves and a weekly one does not.
    pub(crate) fn holiday_rule(&self) -> OnHoliday {
        let usual =
            if self.frequency == Frequency::FirstWeekday { OnHoliday::Closest } else { OnHoliday::Keep };
        self.on_holiday.unwrap_or(usual)
    }

    /// Whether a schedule by weekday names `date`, holidays aside.
    pub(super) fn names(&self, date: NaiveDate) -> bool {
        // The first day of the era was a Monday.
        let week = |day: NaiveDate| (day.num_days_from_ce() - 1).div_euclid(7);
        let is_its_week = match self.frequency {
            Frequency::FirstWeekday => date.day() <= 7,
            Frequency::Fortnightly => self.week_of.is_some_and(|day| (week(date) - week(day)) % 2 == 0),
            _ => true,
        };
        is_its_week && self.weekdays().any(|weekday| weekday == date.weekday())
    }

    pub fn city(&self) -> String {
        self.city.clone().unwrap_or_else(|| self.zone.city())
    }

    /// "10 March 2026, 16:00 London".
    pub fn show(&self, instant: Instant) -> String {
        let local = self.zone.local(instant);
        format!("{}, {} {}", words::date(local.date()), local.format("%H:%M"), self.city())
    }
}

/// The instants that bound one session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Window {
    pub opens: Instant,
    /// False where `opens` is the previous cut-off, which belongs to the previous session.
    pub holds_opening: bool,
    pub cut_off: Instant,
    pub release: Instant,
    /// How far back a point received in the window may have been done.
    pub look_back: Option<Instant>,
}

impl Window {
    pub(crate) fn opens_after(&self, instant: Instant) -> bool {
        instant < self.opens || (instant == self.opens && !self.holds_opening)
    }

    pub fn holds(&self, instant: Instant) -> bool {
        !self.opens_after(instant) && instant <= self.cut_off
    }
}
