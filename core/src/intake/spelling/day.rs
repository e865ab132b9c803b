//! Calendar dates.

use chrono::{NaiveDate, Weekday};

use super::cursor::{Cursor, Lexicon, look_up};
use super::notation::{Clue, DateOrder};
use super::text::quoted;
use crate::error::refuse;
use crate::values::{check_date, words};
use crate::{Error, Result};

const MONTHS: Lexicon<u32> = &[
    (1, "jan|january|januar|janvier|janv|enero|ene"),
    (2, "feb|february|februar|février|févr|febrero"),
    (3, "mar|march|märz|mär|mrz|mars|marzo"),
    (4, "apr|april|avril|avr|abril|abr"),
    (5, "may|mai|mayo"),
    (6, "jun|june|juni|juin|junio"),
    (7, "jul|july|juli|juillet|juil|julio"),
    (8, "aug|august|août|agosto"),
    (9, "sep|sept|september|septembre|septiembre"),
    (10, "oct|october|okt|oktober|octobre|octubre"),
    (11, "nov|november|novembre|noviembre"),
    (12, "dec|december|dez|dezember|déc|décembre|dic|diciembre"),
];

/// Words in a date that add nothing to its numbers.
const LINKS: &str = "st|nd|rd|th|of|de|at|t|年|月|日|号|년|월|일";

/// Two-digit years from this one are in the twentieth century.
const PIVOT: u32 = 70;

pub(in crate::intake) fn is_month(word: &str) -> bool {
    month_number(word).is_some()
}

pub(in crate::intake) fn month_number(word: &str) -> Option<u32> {
    look_up(MONTHS, word)
}

/// A year written with four digits or two.
pub(super) fn year(digits: &str) -> Option<u32> {
    match (digits.len(), digits.parse().ok()?) {
        (4, year) => Some(year),
        (2, year) => Some(year + if year < PIVOT { 2000 } else { 1900 }),
        _ => None,
    }
}

pub(in crate::intake) fn weekday(word: &str) -> Option<Weekday> {
    word.parse().ok()
}

/// `26/11/02` as 2 November 2026, and whatever follows it.
pub(in crate::intake) fn year_first(text: &str) -> Option<(NaiveDate, &str)> {
    let (date, rest) = text.split_at(text.find(' ').unwrap_or(text.len()));
    let mut parts = date.split(['/', '-', '.']);
    let year = year(parts.next().filter(|digits| digits.len() == 2)?)?;
    let mut part = || parts.next().filter(|digits| digits.len() <= 2)?.parse::<u32>().ok();
    let date = NaiveDate::from_ymd_opt(year.try_into().ok()?, part()?, part()?)?;
    parts.next().is_none().then_some((date, rest))
}

/// A date as it was written, before day and month are told apart.
enum Written {
    Plain {
        year: u32,
        month: u32,
        day: u32,
    },
    /// `03/04/2026`.
    YearLast {
        first: u32,
        second: u32,
        year: u32,
    },
}

impl Written {
    fn read(text: &str) -> Option<Self> {
        let mut numbers = Vec::new();
        let mut month = None;
        let mut cursor = Cursor(text);
        while !cursor.is_done() {
            if cursor.sees_digit() {
                numbers.push(cursor.digits());
            } else if cursor.run(|next| "-/.,'".contains(next)).is_empty() {
                let word = Some(cursor.run(char::is_alphabetic)).filter(|word| !word.is_empty())?;
                if weekday(word).is_some() || Cursor(word).sees(LINKS) {
                    continue;
                }
                if month.is_some() {
                    return None;
                }
                month = Some(month_number(word)?);
            }
        }
        let number = |digits: &str| digits.parse::<u32>().ok();
        let plain = |y, month, day| Some(Self::Plain { year: year(y)?, month, day: number(day)? });
        match (month, numbers.as_slice()) {
            (None, &[all]) if all.len() == 8 => plain(&all[..4], number(&all[4..6])?, &all[6..]),
            (None, &[y, m, d]) if y.len() == 4 || text.contains('年') => plain(y, number(m)?, d),
            (None, &[a, b, y]) => {
                Some(Self::YearLast { first: number(a)?, second: number(b)?, year: year(y)? })
            }
            (Some(month), &[y, d]) if y.len() == 4 => plain(y, month, d),
            (Some(month), &[d, y]) => plain(y, month, d),
            _ => None,
        }
    }

    fn date(&self, order: DateOrder) -> Option<NaiveDate> {
        let (year, month, day) = match (self, order) {
            (&Self::Plain { year, month, day }, _)
            | (&Self::YearLast { first: day, second: month, year }, DateOrder::DayFirst)
            | (&Self::YearLast { first: month, second: day, year }, DateOrder::MonthFirst) => {
                (year, month, day)
            }
        };
        NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)
    }

    fn both_ways(&self) -> [Option<NaiveDate>; 2] {
        [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| self.date(order))
    }
}

/// Reads `text`, the date in `whole`.
pub(super) fn read(text: &str, whole: &str, order: Option<DateOrder>) -> Result<NaiveDate> {
    let unreadable = |how: &str| {
        let cause = format!("{} is not a date{how}.", quoted(whole));
        Error::new(cause, "Write it like 2026-03-17 or 17 March 2026, and any time like 14:30.")
    };
    let written = Written::read(text).ok_or_else(|| unreadable(""))?;
    check_date(match (written.both_ways(), order) {
        ([None, None], _) => return Err(unreadable("")),
        (_, Some(order)) => {
            written.date(order).ok_or_else(|| unreadable(&format!(" with the {}", words::lower(order))))?
        }
        ([Some(a), Some(b)], None) if a != b => {
            let whole = quoted(whole);
            let iso = a;
            let a = words::date(a);
            let b = words::date(b);
            refuse!("{whole} could be {a} or {b}.", "Write it like {iso} or {a}.")
        }
        ([Some(date), _] | [_, Some(date)], None) => date,
    })
}

/// What a date, without its time of day, tells about the order of day and month.
pub(super) fn order_clue(date: &str) -> Option<Clue<DateOrder>> {
    match Written::read(date)?.both_ways() {
        [Some(_), None] => Some(Clue::Shows(DateOrder::DayFirst)),
        [None, Some(_)] => Some(Clue::Shows(DateOrder::MonthFirst)),
        // The countries that write dates with points all put the day first.
        [a, b] => (a != b).then(|| Clue::Either { usual: date.contains('.').then_some(DateOrder::DayFirst) }),
    }
}
