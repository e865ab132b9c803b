//! The time and the sender that a chat program puts before a message.

use chrono::{NaiveDate, NaiveTime};

use super::calendar::Day;
use super::language::{Entry, LANGUAGE};
use super::said::Said;
use super::word::Word;
use crate::intake::spelling::{Cursor, Lexicon, Moment};

/// The hours that each name for a half of the day adds.
const HALVES: Lexicon<u32> = &[
    (0, "am|a.m.|a. m.|vorm.|上午|早上|凌晨|清晨|午前|오전|ص"),
    (12, "pm|p.m.|p. m.|nachm.|下午|中午|晚上|傍晚|午後|오후|م"),
];
/// What stands between a day and its time.
const LINKS: &str = ",|at|à|um|às|a las|klo|kl.|alle|om|،";
const LONGEST_HEAD: usize = 400;
const MOST_WORDS_IN_A_NAME: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) struct Stamp {
    pub day: Option<Day>,
    pub time: NaiveTime,
    pub offset: Option<chrono::FixedOffset>,
}

impl Stamp {
    /// Reads a time of day, with the day before or after it.
    fn take(cursor: &mut Cursor) -> Option<Self> {
        cursor.attempt(|ahead| {
            let before = take_day(ahead);
            if before.is_some() {
                ahead.eat(LINKS);
            }
            let time = take_time(ahead, before.is_some())?;
            let offset = ahead.attempt(|zone| (!zone.sees("-|+")).then(|| Moment::take_offset(zone))?);
            let day = before.or_else(|| ahead.attempt(|after| after.eat(",").then(|| take_day(after))?));
            Some(Self { day, time, offset })
        })
    }

    /// The first stamp in a text, such as a title or an email's date.
    pub fn find(text: &str) -> Option<Self> {
        first_in(text, Self::take)
    }

    /// The stamp with its day settled, or left out where it gives none.
    pub fn on(self, date: Option<NaiveDate>) -> Moment {
        Moment { date, time: Some(self.time), offset: self.offset }
    }
}

fn first_in<T>(text: &str, take: fn(&mut Cursor) -> Option<T>) -> Option<T> {
    let said = Said::narrowed(&text[..text.floor_char_boundary(LONGEST_HEAD)]).text;
    let mut starts = [0].into_iter().chain(said.match_indices([' ', '(', '[', ':']).map(|(at, _)| at + 1));
    starts.find_map(|at| take(&mut Cursor(&said[at..])))
}

pub(in crate::intake) fn find_day(text: &str) -> Option<Day> {
    first_in(text, take_day)
}

/// The day of a line that holds nothing else, as chat programs put between days.
pub(in crate::intake) fn only_day(line: &str) -> Option<Day> {
    let said = Said::narrowed(line.trim_matches([' ', '-', '—', '=']));
    let mut cursor = Cursor(&said.text);
    take_day(&mut cursor).filter(|day| cursor.is_done() && !matches!(day, Day::Either { year: None, .. }))
}

/// `Tuesday, 10 March 2026`, `Yesterday`, `10/03`, `2026. 3. 10.`
fn take_day(cursor: &mut Cursor) -> Option<Day> {
    if let Some((Entry::Word(Word::DaysBack(days)), after)) = LANGUAGE.entries.find(*cursor) {
        *cursor = after;
        return Some(Day::Back(*days));
    }
    match Day::take(cursor) {
        Some(Day::Weekday(weekday)) => {
            let date = cursor.attempt(|ahead| {
                ahead.eat(",");
                Day::take(ahead).or_else(|| take_in_parts(ahead))
            });
            date.or(Some(Day::Weekday(weekday)))
        }
        day => day.or_else(|| cursor.attempt(take_in_parts)),
    }
}

fn take_in_parts(cursor: &mut Cursor) -> Option<Day> {
    let first: u32 = cursor.digits().parse().ok()?;
    let is_year = first > 31;
    let second = cursor.eat(if is_year { "." } else { "/|-" }).then(|| cursor.digits().parse().ok())??;
    if !is_year {
        let day = Day::Either { first, second, year: None };
        return Some(day).filter(|day| !day.dates(NaiveDate::default()).is_empty());
    }
    let third = cursor.eat(".").then(|| cursor.digits().parse().ok())??;
    cursor.eat(".");
    NaiveDate::from_ymd_opt(first.try_into().ok()?, second, third).map(Day::On)
}

/// With a day before it, `9.14` is a time too.
fn take_time(cursor: &mut Cursor, has_day: bool) -> Option<NaiveTime> {
    let half = cursor.pick(HALVES);
    let hour = cursor.two_digits()?;
    let mut part = || {
        cursor.attempt(|ahead| {
            ahead.0 = ahead.0.strip_prefix(|mark| mark == ':' || (has_day && ".h".contains(mark)))?;
            Some(ahead.0).filter(|rest| !rest.starts_with(' '))?;
            Some(ahead.digits()).filter(|digits| digits.len() == 2)?.parse().ok()
        })
    };
    let minute = part()?;
    let second = part().unwrap_or(0);
    let hour =
        half.or_else(|| cursor.pick(HALVES)).filter(|_| hour <= 12).map_or(hour, |half| hour % 12 + half);
    NaiveTime::from_hms_opt(hour, minute, second)
}

/// The start of a chat's line.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::intake) struct Head {
    pub stamp: Stamp,
    pub sender: Option<String>,
    /// The byte at which the message itself begins.
    pub body: usize,
    /// Its brackets or its dash show that a program wrote it, and not a reporter noting the time.
    pub is_marked: bool,
}

impl Head {
    /// `[09:14] Ana: …`, `10/03/2026, 09:14 - Ana: …`, `09:14:22 ANA Says: …`, `Ana (9:14 AM): …` or `Ana 09:14`.
    pub fn read(line: &str) -> Option<Self> {
        let said = Said::narrowed(&line[..line.floor_char_boundary(LONGEST_HEAD)]);
        let head = Self::stamp_first(&said.text).or_else(|| Self::name_first(&said.text))?;
        Some(Self { body: said.typed(&(head.body..head.body)).start, ..head })
    }

    fn stamp_first(line: &str) -> Option<Self> {
        let mut cursor = Cursor(line);
        let is_bracketed = cursor.eat("[|(");
        let stamp = Stamp::take(&mut cursor).filter(|_| !is_bracketed || cursor.eat("]|)"))?;
        let has_dash = cursor.rest().starts_with("- ") && cursor.eat("-");
        let rest = cursor.rest();
        let is_in_a_time = |at: usize| {
            rest[..at].ends_with(char::is_numeric) && rest[at + 1..].starts_with(char::is_numeric)
        };
        let colon = rest.match_indices(':').map(|(at, _)| at).find(|at| !is_in_a_time(*at));
        let sender = colon.map(|at| tidy_name(&rest[..at])).filter(|name| is_name(name));
        let body = colon.filter(|_| sender.is_some()).map_or(rest, |at| &rest[at + 1..]);
        let is_marked = is_bracketed || (has_dash && stamp.day.is_some());
        Some(Self { stamp, sender: sender.map(String::from), body: line.len() - body.len(), is_marked })
    }

    fn name_first(line: &str) -> Option<Self> {
        let starts = line.match_indices([' ', '(', '[']).map(|(at, _)| at + 1).filter(|at| *at > 1);
        starts.take(2 * MOST_WORDS_IN_A_NAME).find_map(|at| {
            let mut cursor = Cursor(&line[at..]);
            let stamp = Stamp::take(&mut cursor)?;
            let is_bracketed = cursor.eat("]|)");
            let has_colon = cursor.eat(":");
            let sender = Some(tidy_name(&line[..at]))
                .filter(|name| is_name(name) && (has_colon || cursor.is_done()))?;
            Some(Self {
                stamp,
                sender: Some(sender.into()),
                body: line.len() - cursor.rest().len(),
                is_marked: is_bracketed && has_colon,
            })
        })
    }
}

fn tidy_name(text: &str) -> &str {
    let name = text.trim_start_matches([' ', '~', '-']).trim_end_matches([' ', '(', '[', ',', '-']);
    [" Says", " says", " wrote"].iter().find_map(|verb| name.strip_suffix(verb)).unwrap_or(name)
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.split(' ').count() <= MOST_WORDS_IN_A_NAME
}
