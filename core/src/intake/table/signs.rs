//! What a cell looks like, before it is known what its column holds.

use super::heading::Heading;
use super::slot::Slot;
use crate::intake::spelling::text::alike;
use crate::intake::spelling::{Cursor, DateOrder, DecimalMark, Moment, Month, Notation, UnitWords, cell};
use crate::values::Vocabulary;

/// The cells of a line that are enough to judge it by.
pub(super) const JUDGED_CELLS: usize = 60;

/// What data services write at the left of a line that describes the columns.
const LABELS: &str = "ticker|symbol|security|field|code|sourcekey|series id|unique identifier|unit|units|\
                      multiplier|currency|frequency|period|time period|start date|end date";

pub(super) fn known_headings<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    let words = cells.take(JUDGED_CELLS).filter(|text| !text.is_empty() && !Cursor(text).sees_digit());
    words.filter(|text| Slot::is_known(&Heading::new(text))).count()
}

/// A number, a date or a time.
pub(super) fn is_data(text: &str) -> bool {
    text.contains(char::is_numeric) && (is_figure(text) || moment(text).is_some())
}

pub(in crate::intake) fn is_figure(text: &str) -> bool {
    DecimalMark::ALL.iter().any(|mark| cell::figure(text, *mark).is_ok())
}

/// A day or a month. Six digits alone are more likely a figure.
pub(in crate::intake) fn is_date(text: &str) -> bool {
    let is_month = || Month::read(text).is_some() && !text.bytes().all(|byte| byte.is_ascii_digit());
    text.contains(char::is_numeric)
        && (moment(text).is_some_and(|moment| moment.date.is_some()) || is_month())
}

fn moment(text: &str) -> Option<Moment> {
    let notation = |order| Notation { dates: Some(order), ..Notation::default() };
    DateOrder::ALL.iter().find_map(|order| Moment::read(text, notation(*order)).ok())
}

/// A unit that is known, or any words in brackets, such as `($/troy oz)`.
pub(super) fn is_unit(text: &str) -> bool {
    let is_bracketed = text.starts_with(['(', '[']) && text.ends_with([')', ']']);
    UnitWords::read(text).is_ok() || (is_bracketed && !is_data(text))
}

pub(super) fn is_label(text: &str) -> bool {
    text.ends_with([':', '：']) || LABELS.split('|').any(|label| alike(label, text))
}
