//! A sheet's last trade, which may be weeks older than the sheet.

use std::sync::Arc;

use super::cells::Sheet;
use crate::Error;
use crate::intake::DateOrder;
use crate::intake::quick::{Choice, Outcome, Query, Stamp, find_day};
use crate::intake::spelling::Moment;
use crate::intake::spelling::text::quoted;
use crate::methodology::Methodology;
use crate::point::{Field, Point};
use crate::values::Vocabulary;

impl Sheet<'_> {
    /// Dates a trade by its own `cell`. One from before the sheet's session gives no point.
    pub(super) fn date_trade(&self, cell: &str, point: &mut Point, rules: &Arc<Methodology>) -> Outcome {
        let zone = &rules.schedule.zone;
        let sheet_day = zone.local(point.time.unwrap_or(self.reader.now)).date();
        let query = |cause: String| {
            let answers = vec![Choice::leave(), Choice::new("The sheet's day", Field::Time, [])];
            Query::new(Field::Time, Error::new(cause, "Enter it in the session of its own day."), answers)
        };
        let Some(day) = find_day(cell) else {
            return match Stamp::find(cell) {
                Some(_) => Outcome::Ready,
                None => {
                    Outcome::Asks(query(format!("When was the last trade? {} is no date.", quoted(cell))))
                }
            };
        };
        let given = self.instructions.options.dates;
        let orders = DateOrder::ALL.iter().filter(|order| given.is_none_or(|given| given == **order));
        let dates: Vec<_> = orders.filter_map(|order| day.date(sheet_day, *order)).collect();
        if dates.contains(&sheet_day) {
            return Outcome::Ready;
        }
        let window = self.reader.session(rules, self.envelope.sent).window;
        let within = dates
            .into_iter()
            .filter(|date| *date < sheet_day)
            .filter_map(|date| Moment::default().instant("", Some(date), zone).ok())
            .find(|time| window.is_some_and(|window| window.holds(*time)));
        if within.is_none() {
            let cause = format!("The last trade is dated {}, outside the sheet's session.", quoted(cell));
            return Outcome::NoPoint(query(cause));
        }
        point.time = within;
        Outcome::Ready
    }
}
