//! Amounts, units, names, time and calendars: the values everything else is made of.

pub mod amount;
mod calendar;
mod calendar_id;
mod calendars;
mod cities;
mod digest;
mod measure;
mod name;
mod range;
mod rates;
mod ratio;
mod rescheduling;
mod time;
mod unit;
pub(crate) mod vocabulary;
mod volume;
pub mod words;

pub use calendar::Calendar;
pub use calendar_id::CalendarId;
pub use calendars::Calendars;
pub use cities::City;
pub use digest::Digest;
pub(crate) use digest::random_bytes;
pub use measure::{Equivalents, Measure};
pub use name::{Name, PriceCode};
pub use range::PriceRange;
pub use rates::{Rate, Rates};
pub use rescheduling::{Rescheduling, TimetableNotice};
pub use time::{Clock, Instant, Month, Period, Zone};
pub(crate) use time::{check_date, check_order, plus_days};
pub use unit::{Currency, Unit};
pub use vocabulary::Vocabulary;
pub use volume::Volume;
