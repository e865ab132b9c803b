//! Days and delivery periods, as a line names them.

use chrono::{Datelike, Months, NaiveDate, Weekday};

use crate::intake::spelling::text::is_spaced_letter;
use crate::intake::spelling::{Cursor, DateOrder, Lexicon, month_number, weekday};
use crate::values::{Month, plus_days};

/// The day on which each part of a month begins.
const PARTS_OF_A_MONTH: Lexicon<u32> = &[
    (1, "h1|1h|fh|first half|first half of|early|beginning of|上旬|初"),
    (11, "mid|middle of|中旬|中"),
    (16, "h2|2h|sh|second half|second half of"),
    (21, "end|end of|late|下旬|底"),
];
const QUARTERS: Lexicon<u32> = &[
    (1, "q1|first quarter|一季度"),
    (4, "q2|second quarter|二季度"),
    (7, "q3|third quarter|三季度"),
    (10, "q4|fourth quarter|四季度"),
];
const WEEKDAYS: Lexicon<Weekday> = &[
    (Weekday::Mon, "周一|星期一"),
    (Weekday::Tue, "tues|周二|星期二"),
    (Weekday::Wed, "weds|周三|星期三"),
    (Weekday::Thu, "thur|thurs|周四|星期四"),
    (Weekday::Fri, "周五|星期五"),
    (Weekday::Sat, "周六|星期六"),
    (Weekday::Sun, "周日|星期日|星期天"),
];
/// A month named alone is still to come if it is no further ahead than this.
const MONTHS_AHEAD: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) enum Day {
    On(NaiveDate),
    /// `03/04/2026` or `3/4`, whose order is not known.
    Either {
        first: u32,
        second: u32,
        year: Option<i32>,
    },
    Yearless {
        month: u32,
        day: u32,
    },
    Weekday(Weekday),
    Back(i32),
}

impl Day {
    /// The date, seen from `today`. A weekday is the last one, and a missing year the nearest.
    pub fn date(self, today: NaiveDate, order: DateOrder) -> Option<NaiveDate> {
        let nearest = |month, day| {
            let years = today.year() - 1..=today.year() + 1;
            let dates = years.filter_map(|year| NaiveDate::from_ymd_opt(year, month, day));
            dates.min_by_key(|date| (*date - today).abs())
        };
        match self {
            Self::On(date) => Some(date),
            Self::Yearless { month, day } => nearest(month, day),
            Self::Weekday(day) => Some(plus_days(today, -(today.weekday().days_since(day) as i32))),
            Self::Back(days) => Some(plus_days(today, -days)),
            Self::Either { first, second, year } => {
                let (day, month) =
                    if order == DateOrder::DayFirst { (first, second) } else { (second, first) };
                year.map_or_else(|| nearest(month, day), |year| NaiveDate::from_ymd_opt(year, month, day))
            }
        }
    }

    /// Every date that it could be, the nearest to `today` first.
    pub fn dates(self, today: NaiveDate) -> Vec<NaiveDate> {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        let mut dates: Vec<_> = orders.into_iter().filter_map(|order| self.date(today, order)).collect();
        dates.dedup();
        dates.sort_by_key(|date| (*date - today).abs());
        dates
    }

    /// Reads `Monday`, `9 March`, `April 3-14`, `3月9日` or `2026-03-09`, if it comes next.
    pub fn take(cursor: &mut Cursor) -> Option<Self> {
        let named_weekday = |ahead: &mut Cursor| {
            ahead.pick(WEEKDAYS).or_else(|| weekday(ahead.run(|next| next.is_ascii_alphabetic())))
        };
        (cursor.attempt(named_weekday).map(Self::Weekday))
            .or_else(|| cursor.attempt(take_in_figures))
            .or_else(|| cursor.attempt(take_in_chinese))
            .or_else(|| cursor.attempt(take_named))
    }
}

fn take_in_figures(cursor: &mut Cursor) -> Option<Day> {
    let rest = cursor.rest();
    let run = cursor.run(|next| next.is_ascii_digit() || "-/.".contains(next));
    let text = run.trim_end_matches(['-', '/', '.']);
    cursor.0 = &rest[text.len()..];
    let separator = text.chars().find(|letter| !letter.is_ascii_digit())?;
    let parts: Vec<_> = text.split(separator).collect();
    let [first, second, third] = parts[..] else { return None };
    let (a, b, c): (u32, u32, u32) = (first.parse().ok()?, second.parse().ok()?, third.parse().ok()?);
    let day = match (first.len(), third.len()) {
        (4, 1 | 2) => Day::On(NaiveDate::from_ymd_opt(a as i32, b, c)?),
        (1 | 2, 2 | 4) => Day::Either { first: a, second: b, year: Some((c % 2000 + 2000) as i32) },
        _ => return None,
    };
    Some(day).filter(|day| !day.dates(NaiveDate::default()).is_empty())
}

fn take_in_chinese(cursor: &mut Cursor) -> Option<Day> {
    let before = |cursor: &mut Cursor, unit| {
        cursor.attempt(|ahead| ahead.digits().parse::<u32>().ok().filter(|_| ahead.eat(unit)))
    };
    let year = before(cursor, "年");
    let month = before(cursor, "月")?;
    let day = before(cursor, "日|号")?;
    dated(year.map(|year| year as i32), month, day)
}

fn dated(year: Option<i32>, month: u32, day: u32) -> Option<Day> {
    const LEAP_YEAR: i32 = 2000;
    let date = NaiveDate::from_ymd_opt(year.unwrap_or(LEAP_YEAR), month, day)?;
    Some(if year.is_some() { Day::On(date) } else { Day::Yearless { month, day } })
}

/// Of a spell such as `3-14 April`, its first day.
fn take_named(cursor: &mut Cursor) -> Option<Day> {
    let one_day = |cursor: &mut Cursor| {
        let day = cursor.two_digits()?;
        cursor.eat("st|nd|rd|th");
        (1..=31).contains(&day).then_some(day)
    };
    let days = |cursor: &mut Cursor| {
        let first = one_day(cursor)?;
        cursor.attempt(|ahead| ahead.eat("-|/").then(|| one_day(ahead))?);
        let runs_on = cursor.0.starts_with([':', '.', ',']) && cursor.0[1..].starts_with(char::is_numeric);
        (!runs_on).then_some(first)
    };
    let before = cursor.attempt(days);
    if before.is_some() {
        cursor.eat("of|-");
    }
    let month = take_month(cursor)?;
    let day = before.or_else(|| days(cursor).filter(|_| !cursor.0.starts_with(char::is_alphabetic)))?;
    dated(cursor.attempt(take_year), month, day)
}

fn take_year(cursor: &mut Cursor) -> Option<i32> {
    cursor.eat(",|-");
    let year = cursor.digits().parse().ok()?;
    ((2015..=2045).contains(&year) && !cursor.0.starts_with(char::is_alphabetic)).then_some(year)
}

fn take_month(cursor: &mut Cursor) -> Option<u32> {
    month_number(cursor.run(is_spaced_letter))
}

/// A month, a part of one or a quarter, by the day on which it begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Period {
    month: u32,
    day: u32,
    months: u32,
    year: Option<i32>,
}

impl Period {
    pub fn take(cursor: &mut Cursor) -> Option<Self> {
        cursor.attempt(|ahead| {
            if let Some(month) = ahead.pick(QUARTERS) {
                return Some(Self { month, day: 1, months: 3, year: ahead.attempt(take_year) });
            }
            let in_chinese = |ahead: &mut Cursor| {
                let month = ahead.digits().parse().ok().filter(|month| (1..=12).contains(month))?;
                ahead.eat("月份|月").then(|| (month, ahead.pick(PARTS_OF_A_MONTH)))
            };
            let (month, part) = ahead.attempt(in_chinese).or_else(|| {
                let part = ahead.pick(PARTS_OF_A_MONTH);
                if part.is_some() {
                    ahead.eat("-");
                }
                Some((take_month(ahead)?, part))
            })?;
            Some(Self { month, day: part.unwrap_or(1), months: 1, year: ahead.attempt(take_year) })
        })
    }

    /// Its first day and the day after its last, seen from `today`.
    pub fn bounds(self, today: NaiveDate) -> Option<(NaiveDate, NaiveDate)> {
        let this_month = Month::of(today).first_day();
        let ahead = (self.month + 12 - today.month()) % 12;
        let start = match self.year {
            Some(year) => NaiveDate::from_ymd_opt(year, self.month, 1)?,
            None if ahead <= MONTHS_AHEAD => this_month.checked_add_months(Months::new(ahead))?,
            None => this_month.checked_sub_months(Months::new(12 - ahead))?,
        };
        Some((start.with_day(self.day)?, start.checked_add_months(Months::new(self.months))?))
    }
}
