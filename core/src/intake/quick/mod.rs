//! Reading a line of plain talk or shorthand as points.
//!
//! `said` evens out the spelling, `scan` cuts the line into pieces, `names` and `roles` tell firms and figures
//! apart, and `clause` gathers the words round each price. `statement`, `route`, `price`, `parties`, `terms` and
//! `when` then each fill their part of a draft, or ask. `line` runs them in that order.

mod afterthought;
mod calendar;
mod catalogue;
mod choice;
mod clause;
mod comparison;
mod complete;
mod context;
mod draft;
mod figures;
mod finish;
mod firms;
mod idioms;
mod kind;
mod label;
mod language;
mod line;
mod mention;
mod mood;
mod names;
mod number;
mod parcels;
mod parties;
mod parts;
mod phrases;
mod pieces;
mod price;
mod read_back;
mod reading;
mod roles;
mod route;
mod said;
mod scan;
mod segment;
mod setting;
mod sign;
mod stamp;
mod statement;
mod step;
mod terms;
mod title;
mod token;
mod volume;
mod when;
mod word;

pub(super) use afterthought::{Afterthought, Reach};
pub(super) use calendar::Day;
pub(super) use choice::Change;
pub use choice::{Choice, Choices, Topic};
pub use complete::complete;
pub use context::Reader;
pub(super) use context::{Envelope, Nicknames};
pub(crate) use context::{Known, Strays};
pub use firms::Firms;
pub(super) use firms::Named;
pub(super) use label::Label;
pub(super) use language::is_farewell;
pub(super) use line::LONGEST_LINE;
pub(super) use mention::Mention;
pub use reading::{Found, Line, Outcome, Part, Query};
pub use setting::Setting;
pub(super) use stamp::{Head, Stamp, find_day, only_day};

use crate::point::Point;
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Understood {
    pub point: Point,
    /// All that was understood: "Deal · premium of 58 USD/t · 500 t · ER · Trader A · now".
    pub read_back: String,
}

/// Reads a line that holds one point. The error is the question that it has to ask.
pub fn shorthand(line: &str, setting: &Setting) -> Result<Understood> {
    only_point(&Reader::of(setting), line)
}

/// Reads each line that is not blank, such as `[09:14] Trader A: sold 500t at 58`.
pub fn chat(text: &str, setting: &Setting) -> Vec<(String, Result<Understood>)> {
    let reader = Reader::of(setting);
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    lines.map(|line| (line.to_owned(), only_point(&reader, line))).collect()
}

fn only_point(reader: &Reader, line: &str) -> Result<Understood> {
    match reader.read(line, &Choices::default()).ready()?[..] {
        [found] => Ok(Understood { point: found.point.clone(), read_back: found.read_back() }),
        _ => Err(Error::new("The line holds more than one point.", "Enter each on a line of its own.")),
    }
}
