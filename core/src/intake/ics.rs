//! Holidays from an iCalendar file.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate, NaiveTime, Weekday};
use icalendar::parser::{self, Component};

use super::original::Original;
use super::spelling::text::quoted;
use crate::error::{refuse, require};
use crate::values::{check_date, words};
use crate::{Error, Result};

const MOST_BYTES: usize = 5 << 20;
/// The parser recurses, and no calendar nests its parts deeper.
const DEEPEST: usize = 8;
const LONGEST_HOLIDAY_DAYS: i64 = 60;
/// How far a holiday that recurs for ever is written out, where no dated one shows how far the file runs.
const YEARS_AHEAD: i32 = 5;

/// Each day with its name, and a note of what was passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holidays {
    pub days: BTreeMap<NaiveDate, String>,
    pub notes: Vec<String>,
}

struct Event<'a> {
    name: String,
    first: NaiveDate,
    days: usize,
    component: &'a Component<'a>,
}

/// `None` for a file of another kind.
pub fn ics(original: &Original, this_year: i32) -> Result<Option<Holidays>> {
    let name = &original.name;
    let bytes = &original.bytes[..original.bytes.len().min(MOST_BYTES)];
    let text = match encoding_rs::UTF_8.decode(bytes) {
        (text, _, false) => text,
        _ => encoding_rs::WINDOWS_1252.decode(bytes).0,
    };
    if !text.trim_start().get(..15).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:VCALENDAR")) {
        return Ok(None);
    }
    require!(
        original.bytes.len() <= MOST_BYTES,
        "{name} is over the 5 MB limit.",
        "Export the holidays alone."
    );
    let damaged = || Error::new(format!("{name} is not a whole iCalendar file."), "Export it again.");
    let unfolded = parser::unfold(&text.replace("\r\n", "\n").replace('\r', "\n"));
    let lines: Vec<_> = unfolded.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    if !is_well_nested(&lines) {
        return Err(damaged());
    }
    let unfolded = lines.join("\r\n") + "\r\n";
    let calendar = parser::read_calendar(&unfolded).map_err(|_| damaged())?;

    let mut events = Vec::new();
    let mut passed_over = Vec::new();
    for component in
        calendar.components.iter().filter(|part| part.name.as_str().eq_ignore_ascii_case("VEVENT"))
    {
        let name = text_of(component, "SUMMARY").filter(|name| !name.is_empty()).unwrap_or("Holiday".into());
        match whole_days(component, &name)? {
            Some((first, days)) => events.push(Event { name, first, days, component }),
            None => passed_over.push(quoted(&name)),
        }
    }
    let dated = events.iter().filter(|event| value(event.component, "RRULE").is_none());
    let last_year = dated.map(|event| event.first.year()).max().filter(|&year| year >= this_year);
    let mut days = BTreeMap::new();
    for event in &events {
        for first in event.occurrences(last_year.unwrap_or(this_year + YEARS_AHEAD))? {
            days.extend(first.iter_days().take(event.days).map(|day| (day, event.name.clone())));
        }
    }
    require!(!days.is_empty(), "{name} holds no whole-day event.", "Export a calendar of holidays.");
    let count = words::count(passed_over.len(), "event");
    let note = passed_over.first().map(|first| {
        format!("Passed over as cancelled, an observance or not a whole day: {count}, such as {first}.")
    });
    Ok(Some(Holidays { days, notes: note.into_iter().collect() }))
}

fn is_well_nested(lines: &[&str]) -> bool {
    let starts =
        |line: &str, word: &str| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let mut depth = 0;
    for line in lines {
        depth += usize::from(starts(line.trim_start(), "BEGIN:"));
        if depth == 0 || depth > DEEPEST {
            return false;
        }
        depth -= usize::from(starts(line.trim_start(), "END:"));
    }
    depth == 0
}

fn values<'a>(component: &'a Component<'a>, name: &'a str) -> impl Iterator<Item = &'a str> {
    let named =
        component.properties.iter().filter(move |property| property.name.as_str().eq_ignore_ascii_case(name));
    named.map(|property| property.val.as_str().trim())
}

fn value<'a>(component: &'a Component<'a>, name: &'a str) -> Option<&'a str> {
    values(component, name).next()
}

fn text_of(component: &Component<'_>, name: &str) -> Option<String> {
    Some(value(component, name)?.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The day of `20260310` or `20260310T000000`.
fn day(text: &str) -> Result<NaiveDate> {
    let date = text.get(..8).and_then(|date| NaiveDate::parse_from_str(date, "%Y%m%d").ok());
    check_date(date.ok_or_else(|| {
        Error::new(format!("{} is not a date.", quoted(text)), "Export the calendar again.")
    })?)
}

/// Its first day and how many it takes, unless it is no holiday.
fn whole_days(event: &Component<'_>, name: &str) -> Result<Option<(NaiveDate, usize)>> {
    let Some(start) = value(event, "DTSTART") else {
        refuse!("The event \"{name}\" has no date.", "Export the calendar again.");
    };
    let time = |text: &str| {
        NaiveTime::parse_from_str(text.get(9..15)?, "%H%M%S").ok().filter(|&time| time != NaiveTime::MIN)
    };
    let is_off = value(event, "STATUS").is_some_and(|status| status.eq_ignore_ascii_case("CANCELLED"))
        || value(event, "DESCRIPTION").is_some_and(|text| text.starts_with("Observance"));
    if is_off || time(start).is_some() {
        return Ok(None);
    }
    let first = day(start)?;
    // The end is the first day after it, unless it is the last minute of its own.
    let days = match (value(event, "DTEND"), value(event, "DURATION")) {
        (Some(end), _) if time(end).is_none() => (day(end)? - first).num_days().max(1),
        (Some(end), _) if end.contains("T2359") => (day(end)? - first).num_days() + 1,
        (None, Some(duration)) => days_in(duration).unwrap_or(0),
        (Some(_), _) => 0,
        (None, None) => 1,
    };
    require!(
        days <= LONGEST_HOLIDAY_DAYS,
        "\"{name}\" lasts {days} days, which is no holiday.",
        "Take it out of the file."
    );
    Ok(usize::try_from(days).ok().filter(|&days| days > 0).map(|days| (first, days)))
}

/// `P2D` or `P1W`.
fn days_in(duration: &str) -> Option<i64> {
    let span = duration.strip_prefix('P')?;
    let weeks = || Some(i64::from(span.strip_suffix('W')?.parse::<u16>().ok()?) * 7);
    span.strip_suffix('D').and_then(|days| days.parse().ok()).or_else(weeks)
}

impl Event<'_> {
    /// The first day of each, up to the end of `last_year` where it recurs without end.
    fn occurrences(&self, last_year: i32) -> Result<Vec<NaiveDate>> {
        let listed = |name| {
            values(self.component, name)
                .flat_map(|dates| dates.split(','))
                .map(day)
                .collect::<Result<Vec<_>>>()
        };
        let mut days = match value(self.component, "RRULE") {
            Some(rule) => self.yearly(rule, last_year).ok_or_else(|| {
                let cause =
                    format!("{} recurs by a rule that is not a plain yearly one.", quoted(&self.name));
                Error::new(cause, "Give its dates in a table instead.")
            })?,
            None => vec![self.first],
        };
        days.extend(listed("RDATE")?);
        let excepted = listed("EXDATE")?;
        days.retain(|day| !excepted.contains(day));
        Ok(days)
    }

    /// On one date each year, or on the nth weekday of a month.
    fn yearly(&self, rule: &str, last_year: i32) -> Option<Vec<NaiveDate>> {
        let mut parts: BTreeMap<_, _> = rule.split(';').filter_map(|part| part.split_once('=')).collect();
        let mut number =
            |key| parts.remove(key).map_or(Some(None), |text: &str| text.parse::<u32>().ok().map(Some));
        let month = number("BYMONTH")?;
        let date = number("BYMONTHDAY")?;
        let count = number("COUNT")?;
        let interval = number("INTERVAL")?.unwrap_or(1);
        let until = parts.remove("UNTIL").map(day).transpose().ok()?;
        let weekday = parts.remove("BYDAY");
        parts.remove("WKST");
        let is_plain = parts.remove("FREQ") == Some("YEARLY") && parts.is_empty() && interval > 0;
        // Without a month, a day of the month or a weekday counts through the whole year.
        if !is_plain
            || (month.is_none() && (weekday.is_some() || date.is_some()))
            || (weekday.is_some() && date.is_some())
        {
            return None;
        }
        let month = month.unwrap_or(self.first.month());
        let weekday = match weekday {
            Some(text) => Some(nth_weekday(text)?),
            None => None,
        };
        let in_year = |year| match weekday {
            Some((nth, weekday)) => weekday_of_month(year, month, nth, weekday),
            None => NaiveDate::from_ymd_opt(year, month, date.unwrap_or(self.first.day())),
        };
        let years = (self.first.year()..=last_year.max(self.first.year())).step_by(interval as usize);
        let days = years
            .filter_map(in_year)
            .filter(|&day| day >= self.first && until.is_none_or(|until| day <= until));
        Some(days.take(count.map_or(usize::MAX, |count| count as usize)).collect())
    }
}

/// `3MO`, or `-1MO` for the last.
fn nth_weekday(text: &str) -> Option<(i8, Weekday)> {
    let (nth, code) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let index = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"].iter().position(|known| *known == code)?;
    Some((nth.parse().ok().filter(|nth| matches!(nth, -1 | 1..=5))?, Weekday::try_from(index as u8).ok()?))
}

fn weekday_of_month(year: i32, month: u32, nth: i8, weekday: Weekday) -> Option<NaiveDate> {
    let counted = |nth| NaiveDate::from_weekday_of_month_opt(year, month, weekday, nth);
    u8::try_from(nth).map_or_else(|_| counted(5).or(counted(4)), counted)
}
