//! Settling whether a chat's stamps put the day or the month first.

use chrono::NaiveDate;

use super::item::Sent;
use crate::intake::quick::Day;
use crate::intake::spelling::Moment;
use crate::intake::{DateOrder, Question};
use crate::values::{Vocabulary, plus_days};

/// A stamp that falls within this many days of the session is read that way.
const NEAR_DAYS: i64 = 7;

/// Whether stamps could well fall on these dates.
type Test<'a> = &'a dyn Fn(&[NaiveDate]) -> bool;

#[derive(Clone, Copy)]
pub(super) struct Dating {
    pub order: DateOrder,
    /// The session's day, from which a stamp with no year is seen.
    pub day: NaiveDate,
    pub today: NaiveDate,
}

impl Dating {
    /// By the stamps that read only one way, then by their being in order and not in the future, then by the session.
    pub fn settle<'a>(
        sents: impl Iterator<Item = &'a Sent>,
        day: NaiveDate,
        today: NaiveDate,
    ) -> Result<DateOrder, Question> {
        let mut days: Vec<_> =
            sents.filter_map(|sent| sent.day).filter(|day| matches!(day, Day::Either { .. })).collect();
        days.dedup();
        let dates = |order| days.iter().map(|stamped| stamped.date(day, order)).collect::<Option<Vec<_>>>();
        let mut readings: Vec<_> =
            DateOrder::ALL.iter().filter_map(|order| Some((*order, dates(*order)?))).collect();
        let tests: [Test; 4] = [
            &|dates| dates.is_sorted(),
            &|dates| dates.iter().all(|date| *date <= plus_days(today, 1)),
            &|dates| dates.last().is_some_and(|last| (*last - day).num_days().abs() <= NEAR_DAYS),
            &|dates| {
                dates.len() > 1 && dates.windows(2).all(|pair| (pair[1] - pair[0]).num_days() <= NEAR_DAYS)
            },
        ];
        for test in tests {
            if readings.iter().any(|(_, dates)| test(dates)) {
                readings.retain(|(_, dates)| test(dates));
            }
        }
        readings.dedup_by(|a, b| a.1 == b.1);
        match (&readings[..], days.last()) {
            ([(order, _)], _) => Ok(*order),
            (_, Some(Day::Either { first, second, year })) => {
                let year = year.map(|year| format!("/{year}")).unwrap_or_default();
                Err(Question::Dates { example: format!("{first:02}/{second:02}{year}") })
            }
            _ => Ok(DateOrder::DayFirst),
        }
    }

    pub fn date(self, day: Day) -> Option<NaiveDate> {
        let is_relative = matches!(day, Day::Back(_) | Day::Weekday(_));
        day.date(if is_relative { self.today } else { self.day }, self.order)
    }

    pub fn moment(self, sent: &Sent) -> Option<Moment> {
        let moment =
            Moment { date: sent.day.and_then(|day| self.date(day)), time: sent.time, offset: sent.offset };
        (moment.date.is_some() || moment.time.is_some()).then_some(moment)
    }
}
