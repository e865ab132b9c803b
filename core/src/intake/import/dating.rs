//! The column that dates the rows of a series: by day, or by month.

use chrono::{Datelike, NaiveDate};

use super::plan::{Feed, Plan};
use super::row::Row;
use crate::intake::spelling::Month;
use crate::intake::table::{Extra, Slot, is_date};

/// The rows that are enough to tell days from months.
const JUDGED_ROWS: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Dating {
    /// `Mar-24` and `202403` are months here, though either could be a day elsewhere.
    is_monthly: bool,
}

impl Dating {
    /// A column of times or of months serves as the date, and so does a first column that is full of dates.
    pub fn require(plan: &mut Plan) -> Self {
        let table = plan.table;
        let texts = |column| table.texts_under(column).take(JUDGED_ROWS).filter(|text| !text.is_empty());
        plan.guess(Extra::Date, Slot::is_when);
        if texts(0).next().is_some() && texts(0).all(is_date) {
            plan.guess_column(Extra::Date, 0);
        }
        plan.require(Extra::Date);

        let Some(column) = plan.feed(Extra::Date).and_then(Feed::column) else {
            return Self { is_monthly: false };
        };
        let months: Vec<_> = texts(column).filter_map(Month::read).collect();
        // Days would run on within a month, where months run on within a year.
        let runs_on = |pair: &[Month]| {
            pair[0].first_day.year() == pair[1].first_day.year() && pair[0].first_day != pair[1].first_day
        };
        let is_so_headed = table.columns()[column].meaning.is("month|monat|mois|月份|年月");
        let is_monthly =
            months.len() == texts(column).count() && (is_so_headed || months.windows(2).any(runs_on));
        if is_monthly {
            plan.note("Each month is dated by its first day.");
        }
        Self { is_monthly }
    }

    pub fn read(self, row: &mut Row) -> Option<NaiveDate> {
        row.need(Extra::Date, |given| {
            given.date().or_else(|error| {
                let month = Month::read(given.text).filter(|month| self.is_monthly || !month.may_be_a_day);
                month.map(|month| month.first_day).ok_or(error)
            })
        })
    }
}
