//! The pieces that a line is cut into.

use std::ops::Range;

use super::calendar::{Day, Period};
use super::firms::Named;
use super::number::Number;
use super::word::{Cue, Mood, Verb, Word};
use crate::intake::spelling::Moment;
use crate::values::Name;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece {
    Word(Word),
    /// A figure whose part is not yet known. What is left when the others have theirs may be a price.
    Number(Number),
    Volume(Number),
    LowCarbon(Number),
    Carbon(Number),
    /// A figure that only describes: "99.99%", "90 days", "from 65".
    Detail,
    Clock(Moment),
    Day(Day),
    Period(Period),
    Firm(Named),
    Brand(Name),
    Grade(Name),
    Place(Name),
    Payment(Name),
    /// A word for some product, in its letters and digits alone.
    Product(String),
    /// What the price is quoted over, by a word in the name of its series.
    Reference(String),
    Break(Break),
    /// A word in no list: perhaps a name.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Break {
    Pause,
    Colon,
    Stop,
    Query,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub piece: Piece,
    pub text: &'a str,
    /// Its place in the text that was scanned.
    pub span: Range<usize>,
}

impl Token<'_> {
    pub fn word(&self) -> Option<Word> {
        if let Piece::Word(word) = self.piece { Some(word) } else { None }
    }

    pub fn verb(&self) -> Option<Verb> {
        if let Piece::Word(Word::Verb(verb)) = self.piece { Some(verb) } else { None }
    }

    pub fn mood(&self) -> Option<Mood> {
        if let Piece::Word(Word::Mood(mood)) = self.piece { Some(mood) } else { None }
    }

    pub fn cue(&self) -> Option<Cue> {
        if let Piece::Word(Word::Cue(cue)) = self.piece { Some(cue) } else { None }
    }

    pub fn is(&self, word: Word) -> bool {
        self.word() == Some(word)
    }

    pub fn is_one_of(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }

    pub fn price(&self) -> Option<&Number> {
        if let Piece::Number(number) = &self.piece { Some(number) } else { None }
    }

    pub fn is_price(&self) -> bool {
        self.price().is_some()
    }

    pub fn is_volume(&self) -> bool {
        matches!(self.piece, Piece::Volume(_))
    }

    pub fn is_firm(&self) -> bool {
        matches!(self.piece, Piece::Firm(_))
    }

    pub fn is_product(&self) -> bool {
        matches!(self.piece, Piece::Product(_) | Piece::Grade(_))
    }

    pub fn is_a_day(&self) -> bool {
        matches!(self.piece, Piece::Day(_) | Piece::Word(Word::DaysBack(_)))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self.piece, Piece::Reference(_))
    }

    /// A word in no list, or an everyday one with no part to play.
    pub fn is_talk(&self) -> bool {
        matches!(self.piece, Piece::Unknown | Piece::Word(Word::Ordinary))
    }

    pub fn is_break(&self) -> bool {
        matches!(self.piece, Piece::Break(_))
    }

    /// It can be stepped over on the way from a cue to what the cue introduces.
    pub fn is_slight(&self) -> bool {
        matches!(self.word(), Some(Word::Filler | Word::Helper))
    }

    pub fn is_capitalised(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }

    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// The nearest token before `at` that is not slight.
pub(super) fn before<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    tokens[..at].iter().rfind(|token| !token.is_slight())
}

/// The nearest token after `at` that is not slight.
pub(super) fn after<'t, 'a>(tokens: &'t [Token<'a>], at: usize) -> Option<&'t Token<'a>> {
    tokens[at + 1..].iter().find(|token| !token.is_slight())
}

/// The cue that introduces the token at `at`, as in "per Acme" or "buyer: Acme".
pub(super) fn cue_before(tokens: &[Token], at: usize) -> Option<Cue> {
    tokens[..at].iter().rfind(|token| !token.is_slight() && token.piece != Piece::Break(Break::Colon))?.cue()
}
