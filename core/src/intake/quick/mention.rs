//! The words of a line that tell which price it is for.

use super::language::LANGUAGE;
use super::token::{Piece, Token};
use super::word::Cue;
use crate::intake::spelling::text::key;
use crate::values::Currency;

/// Products and places are by their [`key`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::intake) struct Mention {
    pub(super) products: Vec<String>,
    pub(super) places: Vec<String>,
    pub(super) currency: Option<Currency>,
    /// Its only figure is for low carbon.
    pub(super) is_low_carbon: bool,
    /// The product, as it was written.
    pub text: String,
}

impl Mention {
    pub(super) fn of(tokens: &[Token]) -> Self {
        let mut mention = Self::default();
        let mut written = Vec::new();
        for token in tokens {
            match &token.piece {
                Piece::Product(word) => mention.products.push(word.clone()),
                // "High" is a grade of one price, and a plain word beside any other.
                Piece::Grade(_) if token.text.is_ascii() && LANGUAGE.is_ordinary(token.text) => continue,
                Piece::Grade(grade) => mention.products.push(key(grade.as_str())),
                Piece::Place(place) => mention.places.push(key(place.as_str())),
                Piece::Number(number) => {
                    mention.currency = number.figure.unit.currency.map(|currency| currency.major().0)
                }
                _ => {}
            }
            written.extend(token.is_product().then_some(token.text));
        }
        let has_part = tokens.iter().any(|token| matches!(token.piece, Piece::LowCarbon(_)));
        let is_low_carbon = !has_part && tokens.iter().any(|token| token.cue() == Some(Cue::LowCarbon));
        Self { text: written.join(" "), is_low_carbon, ..mention }
    }

    pub fn names_a_product(&self) -> bool {
        !self.products.is_empty()
    }

    pub fn names_a_place(&self) -> bool {
        !self.places.is_empty()
    }

    /// This, or the product that was being talked of if it names none.
    pub fn or(self, earlier: &Self) -> Self {
        if self.names_a_product() {
            return self;
        }
        let places = if self.places.is_empty() { earlier.places.clone() } else { self.places.clone() };
        Self { places, products: earlier.products.clone(), text: earlier.text.clone(), ..self }
    }
}
