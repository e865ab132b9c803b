//! Asking about a point that its sender later took back or corrected.

use super::instructions::Instructions;
use super::passage::Passage;
use crate::Error;
use crate::intake::quick::{Afterthought, Change, Choice, Found, Outcome, Query, Reach, Topic};
use crate::intake::spelling::Figure;
use crate::intake::spelling::text::quoted;
use crate::point::Point;
use crate::values::Volume;

/// The words in question are another message's, so they have no place in the point's own line.
const LATER_WORDS: Topic = Topic::Words(usize::MAX);
/// The passages above a message that it can be about.
const SEARCHED: usize = 500;

pub(super) struct Retraction<'a> {
    pub thought: Afterthought,
    pub message: &'a Passage,
    pub words: &'a str,
    /// The place of the first passage of its day.
    pub day_began: usize,
}

impl Retraction<'_> {
    pub fn question(&self, earlier: &mut [Passage], instructions: &Instructions) {
        for (at, nth) in self.targets(earlier) {
            let choices = instructions.choices_in(at);
            let is_answered = choices.on(nth).iter().any(|choice| choice.topic == LATER_WORDS);
            let found = &mut earlier[at].found[nth];
            if found.is_ready() && !is_answered {
                let cause =
                    format!("The sender later wrote {}. Does this still stand?", quoted(self.words.trim()));
                let error = Error::new(cause, "Correct it, or leave it out.");
                found.outcome = Outcome::Asks(Query::new(LATER_WORDS, error, self.answers(&found.point)));
            }
        }
    }

    /// The sender's last points at a price that the message repeats, or else the last that it could be about.
    /// Those that the user has left out or corrected count, so that an answer does not move the question on.
    fn targets(&self, earlier: &[Passage]) -> Vec<(usize, usize)> {
        let first = if self.thought.reach == Reach::SameDay { self.day_began } else { 0 };
        let last_with = |test: &dyn Fn(&Found) -> bool| {
            let places = (first..earlier.len()).rev().take(SEARCHED);
            places.filter(|at| earlier[*at].sender == self.message.sender).find_map(|at| {
                let found = earlier[at].found.iter().enumerate().filter(|(_, found)| test(found));
                Some(found.map(|(nth, _)| (at, nth)).collect::<Vec<_>>()).filter(|all| !all.is_empty())
            })
        };
        let is_repeated = |found: &Found| {
            let price = found.point.price;
            let is_restated = self.message.found.iter().any(|own| {
                own.is_ready() && own.point.price == price && self.thought.reach == Reach::SameFigure
            });
            is_a_point(found)
                && !is_restated
                && self.thought.figures.iter().any(|figure| figure.range == price)
        };
        let could_be_meant = |found: &Found| {
            self.thought.reach != Reach::SameFigure
                && is_a_point(found)
                && self.thought.speaks_of(found.point.kind)
        };
        last_with(&is_repeated).or_else(|| last_with(&could_be_meant)).unwrap_or_default()
    }

    /// Its other figures are offered, unless the message is a point of its own.
    fn answers(&self, point: &Point) -> Vec<Choice> {
        let corrected = |figure: &Figure| match figure.unit.of {
            Some(measure) => {
                let volume =
                    Volume::new(figure.range, measure).ok().filter(|volume| Some(*volume) != point.volume)?;
                Some(Choice::new(volume, LATER_WORDS, [Change::Volume(volume)]))
            }
            None if figure.range == point.price || figure.unit.is_money() => None,
            None => {
                let change = Change::Price { range: figure.range, unit: point.unit, basis: point.basis };
                Some(Choice::new(format!("At {}", figure.range), LATER_WORDS, [change]))
            }
        };
        let is_a_point = self.message.found.iter().any(Found::is_ready);
        let corrections = self.thought.figures.iter().filter(|_| !is_a_point).filter_map(corrected);
        corrections.chain([Choice::leave(), Choice::new("It stands", LATER_WORDS, [])]).collect()
    }
}

/// It gives a point, or would have if the user had not left it out.
fn is_a_point(found: &Found) -> bool {
    !matches!(found.outcome, Outcome::NoPoint(_)) || found.is_left_out()
}
