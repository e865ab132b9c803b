//! "3 to 68", which is written as a range but may be a move and the level that it reached.

use rust_decimal::Decimal;

use super::token::Token;
use crate::intake::spelling::{DecimalMark, Figure};

/// A move is less than the level divided by this.
const LEVEL_TO_MOVE: u32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Step {
    first: Decimal,
    pub end: Decimal,
}

impl Step {
    pub fn of(token: &Token) -> Option<Self> {
        let range = token.price()?.figure.range;
        let text = token.text.to_lowercase();
        let (_, end) = [" to ", "至", "到"].into_iter().find_map(|word| text.rsplit_once(word))?;
        let end = Figure::read(end, DecimalMark::Point).ok()?.range.low();
        // The end of "discount 10 to 20" takes its sign from the start.
        let ends_low = range.low() == end || (range.high() != end && range.low() == -end);
        Some(match ends_low {
            true => Self { first: range.high(), end: range.low() },
            false => Self { first: range.low(), end: range.high() },
        })
    }

    /// Its first figure is too small to be a level.
    pub fn is_a_move(self) -> bool {
        self.first > Decimal::ZERO && self.first * Decimal::from(LEVEL_TO_MOVE) < self.end
    }

    pub fn falls(self) -> bool {
        self.end < self.first
    }
}
