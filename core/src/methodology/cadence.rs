//! The days of a price, in words.

use std::fmt;
use std::str::FromStr;

use chrono::Weekday;

use super::Frequency;
use crate::values::words;
use crate::{Error, Result};

/// How often a price is made, as a person says it: "daily", "Tue and Fri", "every other Thursday".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cadence {
    pub(super) frequency: Frequency,
    pub(super) days: Vec<Weekday>,
}

impl Default for Cadence {
    fn default() -> Self {
        Self { frequency: Frequency::Daily, days: Vec::new() }
    }
}

impl FromStr for Cadence {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const BESIDE: &str =
            "every each on and the of a working business day days week weeks weekly twice month monthly";
        let lower = text.to_lowercase();
        let mut frequency = None;
        let mut days = Vec::new();
        let unclear = || {
            Error::new(
                format!("\"{}\" does not say which days.", text.trim()),
                "Write it like daily, Thursday, Tue and Fri, every other Monday, first Friday or month end.",
            )
        };
        if let Some(span) = span_of_days(&lower) {
            // "Tue-Thu" may be two days or three.
            return if span == (Weekday::Mon, Weekday::Fri) { Ok(Self::default()) } else { Err(unclear()) };
        }
        for word in words::split(&lower) {
            match word {
                "daily" | "weekdays" => frequency = Some(Frequency::Daily),
                "other" | "fortnight" | "fortnightly" | "alternate" => {
                    frequency = Some(Frequency::Fortnightly)
                }
                "first" => frequency = Some(Frequency::FirstWeekday),
                "end" | "last" => frequency = Some(Frequency::MonthEnd),
                _ if BESIDE.split(' ').any(|beside| beside == word) => {}
                _ => days.push(weekday_named(word).ok_or_else(unclear)?),
            }
        }
        days.sort_by_key(Weekday::num_days_from_monday);
        days.dedup();
        let is_every_day = lower.ends_with("day") && days.is_empty();
        let frequency = frequency.unwrap_or(if is_every_day { Frequency::Daily } else { Frequency::Weekly });
        let is_monthly = matches!(frequency, Frequency::FirstWeekday | Frequency::MonthEnd);
        let agrees = frequency.is_by_weekday() != days.is_empty()
            && (is_monthly || !lower.contains("month"))
            && (frequency != Frequency::MonthEnd || !lower.contains("week"))
            && (days.len() == 2 || !lower.contains("twice"));
        if agrees { Ok(Self { frequency, days }) } else { Err(unclear()) }
    }
}

/// "Mon-Fri", "Monday to Friday".
fn span_of_days(text: &str) -> Option<(Weekday, Weekday)> {
    let (before, after) =
        ["-", "–", "..", " to ", " through "].iter().find_map(|mark| text.rsplit_once(mark))?;
    let is_gap = |letter: char| !letter.is_alphabetic();
    let first = before.trim_end_matches(is_gap).rsplit(is_gap).next()?;
    let last = after.trim_start_matches(is_gap).split(is_gap).next()?;
    Some((weekday_named(first)?, weekday_named(last)?))
}

/// "Thu", "Thurs" or "Thursdays".
fn weekday_named(word: &str) -> Option<Weekday> {
    let stem = word.strip_suffix('s').unwrap_or(word);
    let day: Weekday = stem.get(..3)?.parse().ok()?;
    words::weekday(day).to_lowercase().starts_with(stem).then_some(day)
}

impl fmt::Display for Cadence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let days = words::list(self.days.iter().copied().map(words::weekday));
        match self.frequency {
            Frequency::Weekly => f.write_str(&days),
            Frequency::Fortnightly => write!(f, "Every other {days}"),
            Frequency::FirstWeekday => write!(f, "First {days}"),
            Frequency::MonthEnd => f.write_str("Month end"),
            _ => f.write_str("Daily"),
        }
    }
}
