//! A point while it is being read from its clause.

use std::ops::Range;

use super::choice::{Choice, Topic, name_slot};
use super::reading::{Outcome, Query};
use super::token::Token;
use crate::Error;
use crate::point::{Field, Kind, Point};
use crate::values::{Name, PriceRange, words};

pub(super) struct Draft {
    pub point: Point,
    /// Every question and objection, in the order that they are to be put.
    pub doubts: Vec<Outcome>,
    /// The words behind each part.
    pub spans: Vec<(Topic, Range<usize>)>,
    /// Other readings that the words allow.
    pub others: Vec<Choice>,
}

impl Draft {
    pub fn new() -> Self {
        let point = Point::new(Kind::Deal, PriceRange::default());
        Self { point, doubts: Vec::new(), spans: Vec::new(), others: Vec::new() }
    }

    pub fn ask(&mut self, topic: impl Into<Topic>, error: Error, answers: Vec<Choice>) {
        self.doubts.push(Outcome::Asks(Query::new(topic, error, answers)));
    }

    pub fn dismiss(&mut self, topic: impl Into<Topic>, error: Error, answers: Vec<Choice>) {
        self.doubts.push(Outcome::NoPoint(Query::new(topic, error, answers)));
    }

    pub fn read_from(&mut self, topic: impl Into<Topic>, token: &Token) {
        self.spans.push((topic.into(), token.span.clone()));
    }

    pub fn has_used(&self, token: &Token) -> bool {
        self.spans.iter().any(|(_, span)| *span == token.span)
    }

    /// Fills in a name, which the line may repeat but not contradict.
    pub fn name(&mut self, field: Field, name: &Name) {
        let Some(slot) = name_slot(&mut self.point, field) else { return };
        let earlier = slot.get_or_insert_with(|| name.clone()).clone();
        if earlier != *name {
            let error = Error::new(
                format!("Is the {} \"{earlier}\" or \"{name}\"?", words::lower(field)),
                "Say what the other is, with \"buyer\", \"seller\", \"brand\", \"grade\" or \"cif\" before it.",
            );
            self.ask(field, error, vec![Choice::name(field, &earlier), Choice::name(field, name)]);
        }
    }
}
