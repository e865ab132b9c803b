//! When a point was done, how long a quote stands, and when the goods are delivered.

use chrono::{Datelike, NaiveDate};

use super::calendar::{Day, Period};
use super::choice::{Change, Choice};
use super::clause::Clause;
use super::draft::Draft;
use super::setting::Setting;
use super::token::{Piece, Token, after};
use super::word::{Cue, Word};
use crate::intake::spelling::Moment;
use crate::intake::spelling::text::quoted;
use crate::point::Field;
use crate::values::{Instant, plus_days, words};
use crate::{Error, Result};

pub(super) struct When<'c, 'a> {
    pub clause: &'c Clause<'a>,
    pub setting: &'c Setting<'c>,
    /// When a chat program says that the line was written.
    pub sent: Option<Moment>,
    /// A time that opens or ends the line, for each point that has none of its own.
    pub shared: Option<Moment>,
}

#[derive(Default)]
struct Times {
    done: Option<Moment>,
    until: Option<Moment>,
    is_now: bool,
}

/// The cue that governs a day or a time, as in "delivery by 30 April" and "until 20 March at 14:00".
fn governing(tokens: &[Token], at: usize) -> Option<Cue> {
    let is_between = |token: &&Token| {
        token.is_slight()
            || token.is_a_day()
            || matches!(token.cue(), Some(Cue::At | Cue::By | Cue::In | Cue::From))
    };
    tokens[..at].iter().rfind(|token| !is_between(token))?.cue()
}

fn day_in(token: &Token) -> Option<Day> {
    match token.piece {
        Piece::Day(day) => Some(day),
        Piece::Word(Word::DaysBack(days)) => Some(Day::Back(days)),
        _ => None,
    }
}

/// The latest day up to `today` that "on the 23rd" could be.
fn day_of_the_month(tokens: &[Token], at: usize, today: NaiveDate) -> Option<NaiveDate> {
    const LONGEST_GAP: i32 = 62;
    let text = tokens[at].text.to_ascii_lowercase();
    let day: u32 =
        ["st", "nd", "rd", "th"].iter().find_map(|end| text.strip_suffix(end))?.trim().parse().ok()?;
    let is_on = tokens[..at].iter().rev().take(2).any(|token| token.is_one_of(&["on"]));
    (0..LONGEST_GAP).map(|back| plus_days(today, -back)).find(|date| is_on && date.day() == day)
}

impl When<'_, '_> {
    pub fn fill(&self, draft: &mut Draft) {
        let times = self.gather(draft);
        if let Err(error) = self.settle(&times, draft) {
            let now = Choice::new("Just now", Field::Time, [Change::Time(self.setting.now)]);
            let last = self
                .setting
                .window
                .map(|window| window.cut_off)
                .filter(|cut_off| *cut_off < self.setting.now);
            let answers = last.map(|time| self.choice(time)).into_iter().chain([now]).collect();
            draft.ask(Field::Time, error, answers);
        } else if times.done.is_none_or(|done| done.date.is_none()) && !times.is_now {
            self.ask_about_a_day_aside(draft);
        }
    }

    /// "Late report from yesterday" and "on the 23rd" may date the point. "Norvik was quiet yesterday" is about something else.
    fn ask_about_a_day_aside(&self, draft: &mut Draft) -> Option<()> {
        let own = self.setting.methodology.schedule.zone.local(draft.point.time?).date();
        let is_elsewhere = |token: &Token| token.is_firm() || token.is_product() || token.mood().is_some();
        let remarks = self.clause.remarks.iter().filter(|remark| !remark.has(is_elsewhere));
        let (token, date) =
            remarks.map(|remark| &remark.tokens).chain([&self.clause.tokens]).find_map(|tokens| {
                let date_at = |at| {
                    day_in(&tokens[at])
                        .and_then(|day| day.dates(own).first().copied())
                        .or(day_of_the_month(tokens, at, own))
                };
                let (at, date) = (0..tokens.len()).find_map(|at| Some((at, date_at(at)?)))?;
                let looks_ahead =
                    matches!(governing(tokens, at), Some(Cue::Delivery | Cue::For | Cue::Until))
                        || after(tokens, at).and_then(Token::cue) == Some(Cue::Delivery);
                (!looks_ahead && date < own).then(|| (&tokens[at], date))
            })?;
        let then = self.setting.instant(Moment::default(), date).ok()?;
        let error = Error::new(
            format!("Is {} when it was done?", quoted(token.text)),
            "Put its day beside the price, or put // before the remark.",
        );
        draft.ask(Field::Time, error, vec![self.choice(then), Choice::new("Only a note", Field::Time, [])]);
        Some(())
    }

    fn choice(&self, time: Instant) -> Choice {
        Choice::new(self.setting.methodology.schedule.show(time), Field::Time, [Change::Time(time)])
    }

    fn gather(&self, draft: &mut Draft) -> Times {
        let tokens = &self.clause.tokens;
        let mut times = Times::default();
        for (at, token) in tokens.iter().enumerate() {
            let cue = governing(tokens, at);
            let is_delivery = matches!(cue, Some(Cue::Delivery | Cue::For))
                || after(tokens, at).and_then(Token::cue) == Some(Cue::Delivery);
            let (field, whole) = match cue {
                Some(Cue::Until) => (Field::Until, &mut times.until),
                _ => (Field::Time, &mut times.done),
            };
            let day = match token.piece {
                Piece::Day(day) => day,
                Piece::Word(Word::DaysBack(days)) => Day::Back(days),
                Piece::Clock(clock) => {
                    let earlier = whole.get_or_insert_default();
                    *earlier = Moment {
                        date: earlier.date,
                        ..if earlier.time.is_some() { *earlier } else { clock }
                    };
                    draft.read_from(field, token);
                    continue;
                }
                Piece::Period(period) => {
                    self.fill_period(period, at, is_delivery, draft);
                    continue;
                }
                _ => {
                    times.is_now |= token.is(Word::Now);
                    continue;
                }
            };
            let Some(date) = self.date_of(day, token, is_delivery || field == Field::Until, draft) else {
                continue;
            };
            let is_ahead =
                date > self.setting.date.max(self.sent.and_then(|sent| sent.date).unwrap_or_default());
            if field == Field::Time && is_delivery && (is_ahead || cue == Some(Cue::Delivery)) {
                draft.point.delivery = Some(date);
                draft.read_from(Field::Delivery, token);
            } else if field == Field::Time
                && is_ahead
                && !matches!(day, Day::Back(_))
                && (date > self.setting.today() || date > plus_days(self.setting.date, 7))
            {
                ask_if_delivery(date, draft);
            } else {
                whole.get_or_insert_default().date.get_or_insert(date);
                draft.read_from(field, token);
            }
        }
        times
    }

    /// A weekday is the next one where the line looks ahead, and otherwise the last.
    fn date_of(&self, day: Day, token: &Token, looks_ahead: bool, draft: &mut Draft) -> Option<NaiveDate> {
        let sent_on = self.sent.and_then(|sent| sent.date);
        let today = sent_on.unwrap_or_else(|| match day {
            Day::Back(_)
                if self.setting.is_live() || self.setting.today() <= plus_days(self.setting.date, 7) =>
            {
                self.setting.today()
            }
            _ => self.setting.usual_day(),
        });
        let dates = day.dates(today);
        let date = *dates.first()?;
        if dates.len() > 1 && (looks_ahead || (date - today).num_days().abs() > 7) {
            let either = words::either(dates.iter().copied().map(words::date));
            let cause = format!("{} could be {either}.", quoted(token.text));
            let field = if looks_ahead { Field::Delivery } else { Field::Time };
            let answer = |date: &NaiveDate| match looks_ahead {
                true => Some(delivery_on(words::date(*date), *date)),
                false => self.setting.instant(Moment::default(), *date).ok().map(|time| self.choice(time)),
            };
            draft.ask(
                field,
                Error::new(cause, "Write the month's name."),
                dates.iter().filter_map(answer).collect(),
            );
        }
        Some(if looks_ahead && matches!(day, Day::Weekday(_)) && date < today {
            plus_days(date, 7)
        } else {
            date
        })
    }

    /// A month or a quarter still to come is delivery from its first day. One under way is only noted.
    fn fill_period(&self, period: Period, at: usize, is_delivery: bool, draft: &mut Draft) {
        let tokens = &self.clause.tokens;
        let today = self.setting.usual_day();
        let Some((first, end)) = period.bounds(today) else { return };
        let is_of_pricing = |token: &Token| {
            matches!(
                token.piece,
                Piece::Reference(_)
                    | Piece::Word(Word::Cue(Cue::Detail | Cue::Against | Cue::Over | Cue::Until))
            )
        };
        if tokens[at.saturating_sub(1)..].iter().take(3).any(is_of_pricing) && !is_delivery {
            return;
        }
        if first > today && draft.point.delivery.is_none() {
            draft.point.delivery = Some(first);
            draft.read_from(Field::Delivery, &tokens[at]);
        } else if end <= today
            && !is_delivery
            && after(tokens, at).is_none_or(|next| !next.is(Word::Harmless))
        {
            let cause = format!("{} is past. Is it a point for this session?", quoted(tokens[at].text));
            let keep = Choice::new("Yes", Field::Delivery, []);
            draft.ask(
                Field::Delivery,
                Error::new(cause, "If so, put // before the month."),
                vec![keep, Choice::leave()],
            );
        }
    }

    fn settle(&self, times: &Times, draft: &mut Draft) -> Result<()> {
        let setting = self.setting;
        let zone = &setting.methodology.schedule.zone;
        let sent = self.sent.map(|sent| setting.past(sent)).transpose()?;
        let sent_on = sent.map(|sent| zone.local(sent).date());
        let done = match (times.done, self.shared) {
            (Some(own @ Moment { time: None, .. }), Some(shared)) => {
                Some(Moment { date: own.date, ..shared })
            }
            (own, shared) => own.or(shared),
        };
        // "Today" adds nothing to when a message was sent.
        let done = done.filter(|done| done.time.is_some() || sent.is_none() || done.date != sent_on);
        let time = match (done, sent, setting.window) {
            (Some(done), ..) => {
                let offset = done.offset.or(self.sent.and_then(|sent| sent.offset));
                let date = done.date.or(self.sent.and_then(|sent| sent.date)).or(sent_on);
                setting.past(Moment { date, offset, ..done })?
            }
            (None, Some(sent), _) => sent,
            (None, None, Some(window)) if !setting.is_live() && !times.is_now => {
                let show = |instant| setting.methodology.schedule.show(instant);
                let opens = show(window.opens);
                let closes = show(window.cut_off);
                return Err(Error::new(
                    format!(
                        "When was it? This session's window is not open: it runs from {opens} to {closes}."
                    ),
                    "Add the time, like 09:30 or 9 March 17:15.",
                ));
            }
            _ => setting.now,
        };
        // Word of an earlier deal reaches the desk now, which decides the session that it counts in.
        let is_earlier =
            setting.window.is_some_and(|window| window.opens_after(time) && window.holds(setting.now));
        let point = &mut draft.point;
        point.time = Some(time);
        point.received = sent.or(is_earlier.then_some(setting.now)).filter(|received| *received > time);
        // A quote that stands until a day stands to the end of it.
        let until = times
            .until
            .map(|until| Moment { time: until.time.or(chrono::NaiveTime::from_hms_opt(23, 59, 0)), ..until });
        point.until = until.map(|until| setting.instant(until, zone.local(time).date())).transpose()?;
        Ok(())
    }
}

fn delivery_on(label: impl ToString, date: NaiveDate) -> Choice {
    Choice::new(label, Field::Delivery, [Change::Delivery(date)])
}

fn ask_if_delivery(date: NaiveDate, draft: &mut Draft) {
    let error =
        Error::new("Is that the delivery date? It is still to come.", "If so, put \"delivery\" before it.");
    let delivery = delivery_on(format!("Delivery {}", words::date(date)), date);
    draft.ask(Field::Delivery, error, vec![delivery, Choice::new("Only a note", Field::Delivery, [])]);
}

/// The time of day that opens or ends a line.
pub(super) fn shared_clock(tokens: &[Token]) -> Option<Moment> {
    let clock = |at: usize| match tokens.get(at)?.piece {
        Piece::Clock(clock) if governing(tokens, at) != Some(Cue::Until) => Some(clock),
        _ => None,
    };
    clock(0).or_else(|| clock(tokens.iter().rposition(|token| !token.is_break())?))
}
