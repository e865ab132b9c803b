//! Every way that data gets in: tables, the form, typed lines and what sources send.
//!
//! `spelling` reads one value as people write it, `table` turns a file into cells, `import` turns cells
//! into points, series and registers, `quick` reads a line of shorthand, and `capture` a whole chat, email or
//! sheet. None of them guesses silently.

mod capture;
mod form;
mod ics;
mod import;
mod original;
mod outline;
mod quick;
mod spelling;
mod table;

pub use capture::{Capture, Instructions, Looks, Passage, Received, Remembered, Role, Speaker};
pub use form::Form;
pub use ics::{Holidays, ics};
pub use import::{
    BadRows, Doubt, Observation, Problem, Question, ReadOptions, Reading, Report, amounts, brands, holidays,
    pasts, points, rates, series, sources,
};
pub(crate) use import::{doubt_of_scale, points_beside};
pub use original::Original;
pub use outline::{OutlineFaults, OutlineField, OutlineForm, OutlineTable, time_of_day, volume};
pub use quick::{
    Choice, Choices, Firms, Found, Line, Outcome, Part, Query, Reader, Setting, Topic, Understood, chat,
    complete, shorthand,
};
pub(crate) use quick::{Known, Strays};
pub use spelling::{DateOrder, DecimalMark, date, number, price};
pub use table::{HeadingLines, Opening, Table, TextEncoding};
