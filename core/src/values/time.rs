//! Instants, zones and spans of days. Zone rules come from jiff's bundled database, and only through
//! this file, so every laptop agrees on them whatever its system holds.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use chrono::{DateTime, Datelike, Months, NaiveDate, NaiveDateTime, SubsecRound, TimeDelta, Timelike, Utc};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::vocabulary::stored_as_text;
use super::words;
use crate::error::{refuse, require};
use crate::{Error, Result};

pub type Instant = DateTime<Utc>;

/// Where the time comes from. The core never reads the system's clock itself.
#[derive(Clone)]
pub struct Clock(Arc<dyn Fn() -> Instant + Send + Sync>);

impl Clock {
    pub fn new(now: impl Fn() -> Instant + Send + Sync + 'static) -> Self {
        Self(Arc::new(now))
    }

    /// To the whole second.
    pub fn now(&self) -> Instant {
        (self.0)().trunc_subsecs(0)
    }
}

/// Keeps dates where arithmetic on them cannot overflow.
pub(crate) fn check_date(date: NaiveDate) -> Result<NaiveDate> {
    require!(
        (1900..=2199).contains(&date.year()),
        "{date} is outside the years 1900 to 2199.",
        "Check the year."
    );
    Ok(date)
}

pub(crate) fn check_order(from: NaiveDate, to: NaiveDate) -> Result<()> {
    let (first, last) = (words::date(from), words::date(to));
    require!(from <= to, "{first} is after {last}.", "Give the earlier date first.");
    Ok(())
}

/// Stays put rather than overflow at the ends of time.
pub(crate) fn plus_days(date: NaiveDate, days: i32) -> NaiveDate {
    date.checked_add_signed(TimeDelta::days(days.into())).unwrap_or(date)
}

/// An IANA time zone, such as `Europe/London`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone(TimeZone);

impl Zone {
    pub const UTC: Self = Self(TimeZone::UTC);

    /// The zones that are named after a city, in alphabetical order.
    pub(super) fn of_cities() -> impl Iterator<Item = Self> {
        const REGIONS: [&str; 8] =
            ["Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/"];
        let mut names: Vec<_> = jiff::tz::db().available().map(|name| name.to_string()).collect();
        names.retain(|name| REGIONS.iter().any(|region| name.starts_with(region)));
        names.sort();
        names.into_iter().filter_map(|name| name.parse().ok())
    }

    /// What the clocks there show at `instant`.
    pub fn local(&self, instant: Instant) -> NaiveDateTime {
        let offset =
            jiff::Timestamp::from_second(instant.timestamp()).map_or(0, |at| self.0.to_offset(at).seconds());
        let utc = instant.naive_utc();
        utc.checked_add_signed(TimeDelta::seconds(offset.into())).unwrap_or(utc)
    }

    /// The instant a local time names. One that the clocks skipped or repeated is asked about.
    pub fn instant(&self, local: NaiveDateTime) -> Result<Instant> {
        check_date(local.date())?;
        match self.offset(local) {
            AmbiguousOffset::Unambiguous { offset } => Ok(at_offset(local, offset)),
            AmbiguousOffset::Gap { .. } => refuse!(
                "{local} did not exist in {self}: the clocks went forward.",
                "Check the time, or add its offset from UTC, like +01:00."
            ),
            AmbiguousOffset::Fold { .. } => refuse!(
                "{local} happened twice in {self}: the clocks went back.",
                "Add its offset from UTC, like +01:00."
            ),
        }
    }

    /// For a timetable, where nobody can be asked: a doubtful time is read by the clock before the change.
    pub(crate) fn scheduled(&self, local: NaiveDateTime) -> Instant {
        let (AmbiguousOffset::Unambiguous { offset }
        | AmbiguousOffset::Gap { before: offset, .. }
        | AmbiguousOffset::Fold { before: offset, .. }) = self.offset(local);
        at_offset(local, offset)
    }

    /// "London", for `Europe/London`.
    pub fn city(&self) -> String {
        let name = self.to_string();
        name.rsplit('/').next().unwrap_or(&name).replace('_', " ")
    }

    /// "10 March 2026, 16:00 London".
    pub fn show(&self, instant: Instant) -> String {
        let local = self.local(instant);
        format!("{}, {} {}", words::date(local.date()), local.format("%H:%M"), self.city())
    }

    fn offset(&self, local: NaiveDateTime) -> AmbiguousOffset {
        let civil = i16::try_from(local.year()).ok().and_then(|year| {
            let [month, day, hour, minute, second] =
                [local.month(), local.day(), local.hour(), local.minute(), local.second()]
                    .map(|part| part as i8);
            jiff::civil::DateTime::new(year, month, day, hour, minute, second, 0).ok()
        });
        civil.map_or(AmbiguousOffset::Unambiguous { offset: Offset::UTC }, |civil| {
            self.0.to_ambiguous_timestamp(civil).offset()
        })
    }
}

fn at_offset(local: NaiveDateTime, offset: Offset) -> Instant {
    local.checked_sub_signed(TimeDelta::seconds(offset.seconds().into())).unwrap_or(local).and_utc()
}

impl Default for Zone {
    fn default() -> Self {
        Self::UTC
    }
}

impl FromStr for Zone {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        TimeZone::get(name.trim()).map(Self).map_err(|_| {
            Error::new(
                format!("\"{name}\" is not a time zone."),
                "Use a name like Europe/London or Asia/Shanghai.",
            )
        })
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.iana_name().unwrap_or("UTC"))
    }
}

stored_as_text!(Zone);

/// A length of time on the calendar, written `42 days`, `3 months` or `1 year`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    Days(u16),
    Months(u16),
}

impl Period {
    pub(crate) const YEAR: Self = Self::Months(12);

    pub fn after(self, date: NaiveDate) -> NaiveDate {
        match self {
            Self::Days(days) => plus_days(date, days.into()),
            Self::Months(months) => date.checked_add_months(Months::new(months.into())).unwrap_or(date),
        }
    }
}

impl FromStr for Period {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let period = text.trim().split_once(' ').and_then(|(count, unit)| {
            let count: u16 = count.parse().ok().filter(|count| *count <= 5000)?;
            match unit.trim().trim_end_matches('s') {
                "day" => Some(Self::Days(count)),
                "week" => Some(Self::Days(count * 7)),
                "month" => Some(Self::Months(count)),
                "year" => Some(Self::Months(count * 12)),
                _ => None,
            }
        });
        period.filter(|&(Self::Days(count) | Self::Months(count))| count <= 5000).ok_or_else(|| {
            Error::new(format!("\"{text}\" is not a period."), "Write it like 42 days, 3 months or 1 year.")
        })
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Days(days) => words::count(days.into(), "day").replace(',', ""),
            Self::Months(months) if months % 12 == 0 => words::count((months / 12).into(), "year"),
            Self::Months(months) => words::count(months.into(), "month").replace(',', ""),
        })
    }
}

stored_as_text!(Period);

/// A calendar month, written `2026-03`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Month(NaiveDate);

impl Month {
    pub fn of(date: NaiveDate) -> Self {
        Self(date.with_day(1).unwrap_or(date))
    }

    pub fn first_day(self) -> NaiveDate {
        self.0
    }

    pub(crate) fn last_day(self) -> NaiveDate {
        self.days().last().unwrap_or(self.0)
    }

    pub fn previous(self) -> Self {
        Self::of(plus_days(self.0, -1))
    }

    /// "March 2026".
    pub fn in_words(self) -> String {
        self.0.format("%B %Y").to_string()
    }

    pub(crate) fn days(self) -> impl Iterator<Item = NaiveDate> {
        self.0.iter_days().take_while(move |day| day.month() == self.0.month())
    }
}

impl fmt::Display for Month {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format("%Y-%m").fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipped_and_repeated_times_are_asked_about() {
        let london: Zone = "Europe/London".parse().unwrap();
        let read = |text: &str| london.instant(text.parse().unwrap());
        assert!(read("2026-03-29T01:30:00").unwrap_err().cause().contains("did not exist"));
        assert!(read("2026-10-25T01:30:00").unwrap_err().cause().contains("twice"));
        assert_eq!(read("2026-04-02T16:00:00").unwrap().to_rfc3339(), "2026-04-02T15:00:00+00:00");
    }
}
