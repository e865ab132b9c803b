//! A month that dates a row of a monthly series.

use chrono::NaiveDate;

use super::cursor::Cursor;
use super::day::{month_number, year};
use super::text::narrow;
use crate::values::check_date;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::intake) struct Month {
    pub first_day: NaiveDate,
    /// `Mar-24` may be the 24th of March, and `200103` the 3rd of January 2020.
    pub may_be_a_day: bool,
}

impl Month {
    /// `2024-03`, `2024M03`, `202403`, `03/2024`, `Mar 2024`, `Mar-24` or `2024年3月`.
    pub fn read(text: &str) -> Option<Self> {
        let text = narrow(text);
        let mut numbers = Vec::new();
        let mut named = None;
        let mut cursor = Cursor(&text);
        while !cursor.is_done() && numbers.len() < 3 {
            if cursor.sees_digit() {
                numbers.push(cursor.digits());
            } else if cursor.run(|next| "-/,'".contains(next)).is_empty() {
                let word = cursor.run(char::is_alphabetic);
                if matches!(word, "M" | "m" | "年" | "月" | "년" | "월") {
                    continue;
                }
                if named.is_some() {
                    return None;
                }
                named = Some(month_number(word)?);
                cursor.eat(".");
            }
        }
        let (years, month) = match (named, numbers.as_slice()) {
            (Some(month), &[years]) => (years, month),
            (None, &[both]) if both.len() == 6 => (&both[..4], both[4..].parse().ok()?),
            (None, &[years, month] | &[month, years]) if years.len() == 4 && month.len() <= 2 => {
                (years, month.parse().ok()?)
            }
            _ => return None,
        };
        let first_day = NaiveDate::from_ymd_opt(year(years)?.try_into().ok()?, month, 1)?;
        let may_be_a_day = years.len() == 2 || text.bytes().all(|byte| byte.is_ascii_digit());
        Some(Self { first_day: check_date(first_day).ok()?, may_be_a_day })
    }
}
