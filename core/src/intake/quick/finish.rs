//! A draft, with the user's choices made, as what was found.

use std::ops::Range;

use super::choice::{Choice, Topic};
use super::context::{Home, Reader};
use super::draft::Draft;
use super::parts;
use super::reading::{Found, LEFT_OUT, Outcome, Query};
use crate::Error;
use crate::point::{Field, Point};

impl Reader {
    /// A point that was read from a table's cells, with its parts and whatever is in doubt about it.
    pub(in crate::intake) fn found(
        &self,
        point: Point,
        home: Option<Home>,
        doubts: Vec<Outcome>,
        choices: &[&Choice],
    ) -> Found {
        self.finish(Draft { point, doubts, ..Draft::new() }, home, choices, &Range::clone)
    }

    pub(super) fn finish(
        &self,
        mut draft: Draft,
        home: Option<Home>,
        choices: &[&Choice],
        place: &dyn Fn(&Range<usize>) -> Range<usize>,
    ) -> Found {
        for choice in choices {
            choice.apply(&mut draft.point);
        }
        let parts = home
            .as_ref()
            .map(|home| parts::parts(&draft, self, &home.setting(self.now), place))
            .unwrap_or_default();
        let outcome = outcome(draft.doubts, choices, &draft.point);
        let session = home.map(|home| (home.rules, home.date));
        Found { session, point: draft.point, outcome, parts, figure: None, called: None }
    }
}

/// The first objection that no choice has overruled, or else the first open question.
fn outcome(doubts: Vec<Outcome>, choices: &[&Choice], point: &Point) -> Outcome {
    if choices.iter().any(|choice| choice.leaves_out()) {
        let error = Error::new(LEFT_OUT, "Choose its kind to enter it after all.");
        return Outcome::NoPoint(Query::new(Field::Kind, error, vec![Choice::kind(point.kind)]));
    }
    // Naming the price settles a word that could have been the product.
    let settles = |choice: &&Choice, topic| {
        choice.topic == topic || (choice.topic == Topic::Product && matches!(topic, Topic::Words(_)))
    };
    let open = doubts.into_iter().filter(|doubt| match doubt {
        Outcome::Ready => false,
        Outcome::Asks(query) | Outcome::NoPoint(query) => {
            !choices.iter().any(|choice| settles(choice, query.topic))
        }
    });
    let unsound =
        || point.check().err().map(|error| Outcome::Asks(Query::new(Field::Price, error, Vec::new())));
    open.min_by_key(|doubt| matches!(doubt, Outcome::Asks(_))).or_else(unsound).unwrap_or(Outcome::Ready)
}
