//! A date, a time of day, or both.

use std::borrow::Cow;

use chrono::{FixedOffset, NaiveDate, NaiveTime, TimeDelta};

use super::cursor::{Cursor, Lexicon};
use super::day;
use super::notation::{Clue, DateOrder, Epoch, Notation};
use super::text::{narrow, quoted};
use crate::values::{Instant, Zone, check_date, plus_days};
use crate::{Error, Result};

/// Hours east of UTC. Abbreviations with several meanings, such as CST, are left out.
const ZONES: Lexicon<i32> =
    &[(0, "z|utc|gmt"), (1, "bst|cet"), (2, "cest"), (8, "sgt|hkt"), (9, "jst"), (-4, "edt"), (-5, "est")];

/// The hours that each half of the day adds.
const HALVES: Lexicon<u32> = &[(0, "am|a.m.|上午"), (12, "pm|p.m.|下午")];

const SECONDS_A_DAY: f64 = 86_400.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::intake) struct Moment {
    pub date: Option<NaiveDate>,
    pub time: Option<NaiveTime>,
    pub offset: Option<FixedOffset>,
}

impl Moment {
    pub fn read(text: &str, notation: Notation) -> Result<Self> {
        if let Some(moment) = Self::plain_iso(text) {
            return Ok(moment);
        }
        let text = narrow(text);
        if let Some(moment) = notation.epoch.and_then(|epoch| Self::serial_text(&text, epoch)) {
            return Ok(moment);
        }
        match split_off_time(text.trim()) {
            (date, Some(clock)) if date.trim().is_empty() => Ok(clock),
            (date, clock) => {
                Ok(Self { date: Some(day::read(&date, &text, notation.dates)?), ..clock.unwrap_or_default() })
            }
        }
    }

    /// The date as written, whatever time of day comes with it.
    pub fn read_date(text: &str, notation: Notation) -> Result<NaiveDate> {
        Self::read(text, notation)?.date.ok_or_else(|| no_date(text))
    }

    /// The commonest spellings, read without a search: `2026-03-17`, then `08:15` or `08:15:30`.
    fn plain_iso(text: &str) -> Option<Self> {
        let fits = |(byte, shape): (u8, &u8)| match shape {
            b'0' => byte.is_ascii_digit(),
            _ => byte == *shape || (byte, shape) == (b'T', &b' '),
        };
        if !matches!(text.len(), 10 | 16 | 19) || !text.bytes().zip(b"0000-00-00 00:00:00").all(fits) {
            return None;
        }
        let pair = |at: usize| text.get(at..at + 2)?.parse::<u32>().ok();
        let date = check_date(NaiveDate::from_ymd_opt(text[..4].parse().ok()?, pair(5)?, pair(8)?)?).ok()?;
        let time = match pair(11) {
            Some(hour) => Some(NaiveTime::from_hms_opt(hour, pair(14)?, pair(17).unwrap_or(0))?),
            None => None,
        };
        Some(Self { date: Some(date), time, offset: None })
    }

    /// Five digits, for a day from 1927 on, or a fraction of a day alone.
    fn serial_text(text: &str, epoch: Epoch) -> Option<Self> {
        let whole = Cursor(text).digits();
        let serial = text.replace(',', ".").parse().ok();
        Self::of_serial(serial.filter(|_| whole.len() == 5 || (whole == "0" && text.len() > 1))?, epoch)
    }

    /// A spreadsheet's count of days, to the nearest second.
    pub fn of_serial(serial: f64, epoch: Epoch) -> Option<Self> {
        let first = match epoch {
            Epoch::From1900 => NaiveDate::from_ymd_opt(1899, 12, 30)?,
            Epoch::From1904 => NaiveDate::from_ymd_opt(1904, 1, 1)?,
        };
        let seconds = (0.0..1e6).contains(&serial).then(|| (serial * SECONDS_A_DAY).round())?;
        let days = (seconds / SECONDS_A_DAY) as i32;
        let seconds = (seconds % SECONDS_A_DAY) as u32;
        Some(Self {
            date: (days > 0).then(|| plus_days(first, days)),
            time: NaiveTime::from_num_seconds_from_midnight_opt(seconds, 0)
                .filter(|_| seconds > 0 || days == 0),
            offset: None,
        })
    }

    /// Reads the time of day that comes next, with its offset from UTC.
    pub fn take_clock(cursor: &mut Cursor) -> Option<Self> {
        cursor.attempt(|ahead| {
            let half = ahead.pick(HALVES);
            let hour = ahead.two_digits()?;
            // Only its half of the day tells `9.30am` from a figure.
            let dotted = |ahead: &mut Cursor| {
                let is_two_digits = ahead.0.get(1..).is_some_and(|rest| Cursor(rest).digits().len() == 2);
                part_after(ahead, ".")
                    .filter(|_| is_two_digits && HALVES.iter().any(|(_, half)| ahead.sees(half)))
            };
            let minute = part_after(ahead, ":|h|时|点").or_else(|| ahead.attempt(dotted));
            let second = minute.and_then(|_| part_after(ahead, ":|分"));
            let nanoseconds = second.and_then(|_| ahead.attempt(take_fraction));
            ahead.eat("分|秒");
            let hour = match half.or_else(|| ahead.pick(HALVES)) {
                Some(half) if (1..=12).contains(&hour) => hour % 12 + half,
                Some(half) => (hour / 12 * 12 == half).then_some(hour)?,
                None => minute.map(|_| hour)?,
            };
            let [minute, second, nanoseconds] = [minute, second, nanoseconds].map(Option::unwrap_or_default);
            let time = NaiveTime::from_hms_nano_opt(hour, minute, second, nanoseconds)?;
            Some(Self { date: None, time: Some(time), offset: ahead.attempt(Self::take_offset) })
        })
    }

    /// `Z`, `+08:00`, `UTC+8`, `BST`.
    pub fn take_offset(cursor: &mut Cursor) -> Option<FixedOffset> {
        let named = cursor.pick(ZONES);
        let numbered = cursor.attempt(|ahead| {
            let apart = ahead.0.starts_with(' ');
            let sign = ahead.pick(&[(1, "+"), (-1, "-")])?;
            let digits = ahead.digits();
            let (hours, minutes) = match (digits.len(), digits.parse::<u32>().ok()?) {
                (4, both) => (both / 100, both % 100),
                // Set apart and without minutes, it is more likely a price.
                (1 | 2, hours) => (hours, part_after(ahead, ":").or((!apart).then_some(0))?),
                _ => return None,
            };
            let is_used = minutes % 15 == 0 && minutes < 60 && hours <= if sign > 0 { 14 } else { 12 };
            is_used.then_some(sign * (hours * 3600 + minutes * 60) as i32)
        });
        FixedOffset::east_opt(numbered.or(named.map(|hours| hours * 3600))?)
    }

    /// The instant it names in `zone`. A time alone falls on `day`, and a date alone means noon.
    pub fn instant(self, text: &str, day: Option<NaiveDate>, zone: &Zone) -> Result<Instant> {
        let date = check_date(self.date.or(day).ok_or_else(|| no_date(text))?)?;
        let local = date.and_time(self.time.unwrap_or(NaiveTime::MIN + TimeDelta::hours(12)));
        match self.offset {
            Some(offset) => Ok((local - offset).and_utc()),
            None => zone.instant(local),
        }
    }
}

fn no_date(text: &str) -> Error {
    Error::new(format!("{} has no date.", quoted(text)), "Add the date, or say which session it is for.")
}

fn part_after(cursor: &mut Cursor, separators: &str) -> Option<u32> {
    cursor.attempt(|ahead| {
        let touches = |place: &Cursor| !place.0.starts_with(' ');
        (touches(ahead) && ahead.eat(separators) && touches(ahead)).then(|| ahead.two_digits())?
    })
}

/// Parts of a second, in nanoseconds. Some systems set them off with a colon.
fn take_fraction(cursor: &mut Cursor) -> Option<u32> {
    cursor.0 = cursor.0.strip_prefix(['.', ',', ':']).filter(|rest| rest.starts_with(char::is_numeric))?;
    format!("{:0<9.9}", cursor.digits()).parse().ok()
}

/// What a cell tells about the order of day and month.
pub(in crate::intake) fn order_clue(text: &str) -> Option<Clue<DateOrder>> {
    if text.as_bytes().get(..4).is_some_and(|year| year.iter().all(u8::is_ascii_digit)) {
        return None;
    }
    day::order_clue(&split_off_time(&narrow(text)).0)
}

/// The text without its time of day, and that time.
fn split_off_time(text: &str) -> (Cow<'_, str>, Option<Moment>) {
    let starts = text.char_indices().filter(|&(index, letter)| {
        matches!(letter, '0'..='9' | '上' | '下')
            && !text[..index].ends_with(|last: char| last.is_ascii_digit() || last == ':')
    });
    for (start, _) in starts {
        let mut cursor = Cursor(&text[start..]);
        if let Some(clock) = Moment::take_clock(&mut cursor) {
            return (format!("{} {}", &text[..start], cursor.0).into(), Some(clock));
        }
    }
    (text.into(), None)
}
