//! Finding the firms that are not in the register. A new name is taken only where a name belongs.

use super::firms::{Firms, Named};
use super::token::{Break, Piece, Token, after, before, cue_before};
use super::word::{Cue, Word};
use crate::intake::spelling::text::is_spaced_letter;
use crate::point::Channel;
use crate::values::Name;

const MOST_WORDS: usize = 5;

fn is_titled(token: &Token) -> bool {
    token.is_capitalised() && token.text.contains(char::is_lowercase)
}

fn is_chinese(token: &Token) -> bool {
    token.text.starts_with(|first: char| first.is_alphabetic() && !is_spaced_letter(first))
}

fn ends_a_name(token: &Token) -> bool {
    matches!(token.word(), Some(Word::Company | Word::Legal))
}

/// Joins the words of each name, and says which are firms.
pub(super) fn gather<'a>(line: &'a str, tokens: &mut Vec<Token<'a>>, firms: &Firms) {
    let mut at = 0;
    while at < tokens.len() {
        let (count, is_plainly_a_firm) = extent(tokens, at);
        if count > 0 {
            let short = tokens[at].piece.clone();
            let span = tokens[at].span.start..tokens[at + count - 1].span.end;
            let only_adds_its_form = tokens[at + 1..at + count].iter().all(|token| token.is(Word::Legal));
            let text = &line[span.clone()];
            tokens.splice(at..at + count, [Token { piece: Piece::Unknown, text, span }]);
            let new = Name::new(text).filter(|_| is_plainly_a_firm || belongs(tokens, at));
            let named = match (firms.identify(text), short, new) {
                (Some(known), ..) => Some(known),
                (None, Piece::Firm(known), _) if only_adds_its_form => Some(known),
                // "Brimley Trading" may be the registered Brimley Metals, or another firm.
                (None, Piece::Firm(Named::Registered(known)), Some(new)) => {
                    Some(Named::OneOf(vec![known, new]))
                }
                (None, _, new) => new.map(Named::New),
            };
            tokens[at].piece = named.map_or(Piece::Unknown, Piece::Firm);
        }
        at += 1;
    }
}

/// How many tokens from `at` on may be one name, and whether its very shape says that it is a firm's.
fn extent(tokens: &[Token], at: usize) -> (usize, bool) {
    let first = &tokens[at];
    let rest = &tokens[at + 1..];
    if is_chinese(first) {
        return extent_in_chinese(&tokens[at..]);
    }
    let cue = cue_before(tokens, at);
    let is_letter = |token: &Token| {
        token.text.len() == 1 && token.text.starts_with(is_spaced_letter) && !"aix".contains(token.text)
    };
    let is_trade = matches!(first.word(), Some(Word::Trade | Word::Channel(Channel::Broker)));
    if is_trade && rest.first().is_some_and(is_letter) {
        return (2, true);
    }
    let goes_on = |token: &&Token| match token.piece {
        Piece::Unknown => token.is_capitalised() == first.is_capitalised() && !first.is_firm(),
        Piece::Word(Word::Company | Word::Legal) => token.is_capitalised() || !first.is_capitalised(),
        Piece::Product(_) | Piece::Word(Word::Ordinary) => {
            is_titled(token) && is_titled(first) && !first.is_firm()
        }
        _ => false,
    };
    let more = rest.iter().take(MOST_WORDS - 1).take_while(goes_on).count();
    let has_ending = first.is_capitalised() && rest[..more].iter().any(ends_a_name);
    let may_begin = match first.piece {
        Piece::Unknown => !first.text.contains(char::is_numeric),
        Piece::Firm(_) => more > 0,
        Piece::Place(_) => has_ending && cue != Some(Cue::Place),
        Piece::Word(Word::Ordinary | Word::Harmless) if is_titled(first) => {
            let is_of_a_product = rest.first().is_some_and(|next| more == 1 && next.is_product());
            has_ending || cue == Some(Cue::Source) || (is_of_a_product && is_subject(tokens, at + more))
        }
        _ => false,
    };
    if may_begin { (1 + more, has_ending || first.is_firm()) } else { (0, false) }
}

/// 甲贸易商, 上海东岸金属有限公司, or 江铜.
fn extent_in_chinese(tokens: &[Token]) -> (usize, bool) {
    let first = &tokens[0];
    if !matches!(first.piece, Piece::Unknown | Piece::Place(_) | Piece::Firm(_)) {
        return (0, false);
    }
    let is_part = |pair: &&[Token]| {
        let is_of_a_name =
            matches!(pair[1].piece, Piece::Unknown | Piece::Product(_)) || ends_a_name(&pair[1]);
        pair[0].touches(&pair[1]) && is_chinese(&pair[1]) && is_of_a_name
    };
    let run = &tokens[..1 + tokens.windows(2).take_while(is_part).count()];
    let is_one_letter = |token: &Token| token.text.chars().count() == 1;
    match (run.iter().rposition(ends_a_name), run) {
        (Some(1), _) if matches!(first.piece, Piece::Place(_)) => (0, false),
        (Some(last), _) => (last + 1, true),
        (None, [one, metal]) if metal.is_product() && is_one_letter(one) && is_one_letter(metal) => (2, true),
        _ => (usize::from(first.piece == Piece::Unknown), false),
    }
}

/// Whether what ends at `at` is followed by what it did or said.
fn is_subject(tokens: &[Token], at: usize) -> bool {
    after(tokens, at).is_some_and(|next| {
        next.verb().is_some()
            || next.mood().is_some()
            || next.piece == Piece::Break(Break::Colon)
            || matches!(next.cue(), Some(Cue::Tells | Cue::To))
    })
}

fn belongs(tokens: &[Token], at: usize) -> bool {
    let token = &tokens[at];
    let last = before(tokens, at);
    let next = after(tokens, at);
    let cue = cue_before(tokens, at);
    if is_chinese(token) {
        return cue == Some(Cue::Source) || next.is_some_and(|next| next.piece == Piece::Break(Break::Colon));
    }
    if matches!(next.and_then(Token::cue), Some(Cue::Brand | Cue::Grade)) {
        return false;
    }
    match cue {
        Some(Cue::Source | Cue::Party(_)) => return token.is_capitalised() || cue == Some(Cue::Source),
        Some(Cue::From | Cue::To | Cue::By | Cue::With) => return token.is_capitalised(),
        Some(Cue::Tells) | None => {}
        Some(_) => return false,
    }
    let opens = last.is_none_or(|last| {
        last.is_break()
            || last.mood().is_some()
            || last.cue().is_some()
            || matches!(last.word(), Some(Word::And | Word::But | Word::DaysBack(_)))
            || matches!(last.piece, Piece::Clock(_))
    });
    let has_price =
        tokens[..at].iter().any(|token| token.price().is_some_and(|number| number.figure.unit.of.is_none()));
    let is_last = next.is_none_or(|next| {
        next.is_break()
            || next.price().is_some_and(|number| number.figure.unit.of.is_some())
            || matches!(next.piece, Piece::Grade(_) | Piece::Clock(_))
            || matches!(next.cue(), Some(Cue::Place | Cue::At))
            || matches!(
                next.word(),
                Some(Word::Flag(_) | Word::Channel(_) | Word::Verified(_) | Word::DaysBack(_))
            )
    });
    let follows_terms = last
        .is_some_and(|last| !matches!(last.word(), Some(Word::Ordinary | Word::Harmless)) && !last.is_firm());
    let is_first = at == 0 && next.is_some_and(|next| !next.is_product() || is_titled(token));
    (token.is_capitalised() && opens && is_subject(tokens, at))
        || (is_titled(token) && (is_first || (has_price && is_last && follows_terms)))
}
