//! A message that takes back or corrects an earlier one.

use super::context::{Envelope, Reader};
use super::language::LANGUAGE;
use super::line::LONGEST_LINE;
use super::said::Said;
use super::token::{Piece, Token};
use super::word::{Mood, Verb, Word};
use crate::intake::spelling::{Cursor, DecimalMark, Figure};
use crate::point::{Answer, Kind};

/// A longer text with no figure or verb of the trade is about something else, as a disclaimer is.
const MOST_WORDS: usize = 14;
/// These are said of a market or a person as often as of a deal.
const IDLE: [&str; 2] = ["dead", "gone"];

/// How far back its words can be taken to reach.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::intake) enum Reach {
    /// "Fell through", "typo".
    AnyDay,
    /// "That was last month", "sorry, 63".
    SameDay,
    /// "Never sold at 61", which bears only on a point at that price.
    SameFigure,
}

pub(in crate::intake) struct Afterthought {
    pub reach: Reach,
    /// Every figure in it, right or wrong.
    pub figures: Vec<Figure>,
    verbs: Vec<Verb>,
}

impl Afterthought {
    /// "Offer withdrawn" leaves a deal standing.
    pub fn speaks_of(&self, kind: Kind) -> bool {
        let fits = |verb: &Verb| match *verb {
            Verb::Bid => kind == Kind::Bid,
            Verb::Offer => kind == Kind::Offer,
            verb => !verb.is_of_a_deal() || !(kind.is_quote() || kind == Kind::Indication),
        };
        // With a figure, the verb may itself be the correction: "sorry, 54 is a bid".
        self.verbs.is_empty() || !self.figures.is_empty() || self.verbs.iter().any(fits)
    }
}

impl Reader {
    pub(in crate::intake) fn afterthought(&self, text: &str, envelope: &Envelope) -> Option<Afterthought> {
        let said = Said::new(&text[..text.floor_char_boundary(LONGEST_LINE)]);
        let tokens = self.tokens(&said.text, envelope);
        let figure = |token: &Token| match &token.piece {
            Piece::Number(number) | Piece::Volume(number) if number.is_legible() => Some(number.figure),
            Piece::Number(_) | Piece::Detail => {
                Figure::read(token.text.trim_end_matches('*'), DecimalMark::Point).ok()
            }
            _ => None,
        };
        let figures: Vec<_> = tokens.iter().filter_map(figure).collect();
        let reach = reach(&said.text, &tokens, !figures.is_empty())?;
        Some(Afterthought { reach, figures, verbs: tokens.iter().filter_map(Token::verb).collect() })
    }
}

fn reach(text: &str, tokens: &[Token], has_figure: bool) -> Option<Reach> {
    let has = |test: &dyn Fn(&Token) -> bool| tokens.iter().any(test);
    let says = |moods: &[Mood]| has(&|token| token.mood().is_some_and(|mood| moods.contains(&mood)));
    let words = tokens.iter().filter(|token| !token.is_slight() && !token.is_break()).count();
    let has_verb = has(&|token| token.verb().is_some());
    if words > MOST_WORDS && !has_verb && !has_figure {
        return None;
    }
    let points_back =
        has(&|token| token.is_one_of(&["it", "it's", "that", "that's", "this", "那单", "这单"]));
    let voids = |token: &Token| {
        token.mood() == Some(Mood::Void) && (has_verb || has_figure || points_back || !token.is_one_of(&IDLE))
    };
    if has(&voids) {
        return Some(Reach::AnyDay);
    }
    if has_figure {
        let apologises = has(&|token| LANGUAGE.apologies.find(Cursor(&text[token.span.start..])).is_some());
        let is_starred = words <= 2 && (text.trim().starts_with('*') != text.trim().ends_with('*'));
        let denies =
            says(&[Mood::Not, Mood::Refused, Mood::Stale]) || has(&|token| token.is_one_of(&["not", "不是"]));
        return if apologises || is_starred {
            Some(Reach::SameDay)
        } else {
            denies.then_some(Reach::SameFigure)
        };
    }
    let is_of_a_deal = has(&|token| token.verb().is_some_and(Verb::is_of_a_deal));
    let moves_on = has(&|token| matches!(token.word(), Some(Word::Other | Word::DaysBack(0))));
    let is_old = says(&[Mood::Stale]) || has(&|token| token.is(Word::DaysBack(1)));
    let is_unsure = says(&[Mood::Hedge, Mood::If, Mood::Heard, Mood::Reputed, Mood::Rumour])
        || has(&|token| matches!(token.word(), Some(Word::Verified(Answer::No) | Word::Firm(Answer::No))));
    let takes_back = ((is_old || says(&[Mood::Refused])) && (points_back || has_verb || words <= 2))
        || (says(&[Mood::Not]) && (points_back || is_of_a_deal) && !moves_on)
        || (is_unsure && points_back);
    takes_back.then_some(Reach::SameDay)
}
