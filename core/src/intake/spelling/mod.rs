//! Single values as people write them: numbers, prices, units, dates, times and the trade's words.

pub(super) mod cell;
mod cursor;
mod day;
mod figure;
mod moment;
mod month;
mod notation;
mod numeral;
pub(super) mod terms;
pub(super) mod text;
mod typed;
mod units;

pub(super) use cursor::{Cursor, Lexicon};
pub(super) use day::{is_month, month_number, weekday, year_first};
pub(super) use figure::Figure;
pub(super) use moment::{Moment, order_clue};
pub(super) use month::Month;
pub(super) use notation::{Clue, Epoch, Notation};
pub use notation::{DateOrder, DecimalMark};
pub(super) use numeral::{mark_clues, significant};
pub use typed::{date, number, price};
pub(super) use units::UnitWords;
