//! What reading a line gives: its points, the parts of each, and what has to be asked.

use std::ops::Range;
use std::sync::Arc;

use chrono::NaiveDate;

use super::choice::{Choice, Topic};
use crate::methodology::Methodology;
use crate::point::{Field, Point};
use crate::{Error, Result};

pub(super) const LEFT_OUT: &str = "It is left out.";

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    pub topic: Topic,
    /// The question, and how to write the line so that it does not arise.
    pub error: Error,
    /// There are none where only more typing can settle it.
    pub answers: Vec<Choice>,
}

impl Query {
    pub(in crate::intake) fn new(topic: impl Into<Topic>, error: Error, answers: Vec<Choice>) -> Self {
        Self { topic: topic.into(), error, answers }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Ready,
    /// It cannot be entered until this is answered.
    Asks(Query),
    /// The words give no point, for this reason. An answer overrules it.
    NoPoint(Query),
}

/// One thing that was understood, such as "500 t".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    pub topic: Topic,
    pub text: String,
    /// The bytes of the line that it was read from.
    pub span: Option<Range<usize>>,
    pub others: Vec<Choice>,
}

/// A point in a line, as far as it can be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// Its price and the date of its session.
    pub session: Option<(Arc<Methodology>, NaiveDate)>,
    /// Sound only when the outcome is [`Outcome::Ready`].
    pub point: Point,
    pub outcome: Outcome,
    pub parts: Vec<Part>,
    /// The bytes of the line that give its figure.
    pub figure: Option<Range<usize>>,
    /// What the line called the product, where that had to be asked about.
    pub(in crate::intake) called: Option<String>,
}

impl Found {
    pub fn is_ready(&self) -> bool {
        self.outcome == Outcome::Ready
    }

    pub(in crate::intake) fn is_left_out(&self) -> bool {
        self.objection().is_some_and(|why| why.cause() == LEFT_OUT)
    }

    /// For a point that was read well, but that its session cannot take.
    pub(crate) fn refuse(&mut self, why: Error) {
        self.outcome = Outcome::NoPoint(Query::new(Field::Time, why, Vec::new()));
    }

    pub fn question(&self) -> Option<&Query> {
        if let Outcome::Asks(query) = &self.outcome { Some(query) } else { None }
    }

    /// Why it gives no point.
    pub(in crate::intake) fn objection(&self) -> Option<&Error> {
        if let Outcome::NoPoint(query) = &self.outcome { Some(&query.error) } else { None }
    }

    /// "Deal · premium of 58 USD/t · 500 t · ER · Trader A · now".
    pub fn read_back(&self) -> String {
        let parts = self.parts.iter().filter(|part| part.topic != Topic::Product);
        parts.map(|part| part.text.as_str()).collect::<Vec<_>>().join(" · ")
    }
}

/// A line as it was read: one entry for each price in it, or one that says why there is none.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    pub found: Vec<Found>,
}

impl Line {
    /// The first open question, with the place of its point.
    pub fn question(&self) -> Option<(usize, &Query)> {
        self.found.iter().enumerate().find_map(|(at, found)| Some((at, found.question()?)))
    }

    /// The points to enter. The error is the open question, or the reason that there are none.
    pub fn ready(&self) -> Result<Vec<&Found>> {
        if let Some((_, query)) = self.question() {
            return Err(query.error.clone());
        }
        let ready: Vec<_> = self.found.iter().filter(|found| found.is_ready()).collect();
        match self.passed_over().next() {
            Some(reason) if ready.is_empty() => Err(reason.clone()),
            _ => Ok(ready),
        }
    }

    /// Why each figure that gave no point did not.
    pub fn passed_over(&self) -> impl Iterator<Item = &Error> {
        self.found.iter().filter_map(Found::objection)
    }
}
