//! Telling a line's figures apart, by their neighbours: volumes, parts of a price, and those that only describe.

use rust_decimal::Decimal;

use super::comparison::leads_to_a_comparison;
use super::number::Number;
use super::parcels;
use super::step::Step;
use super::token::{Piece, Token, after, before, cue_before};
use super::word::{Cue, Mood, Verb, Word};
use crate::intake::spelling::Figure;
use crate::intake::spelling::text::quoted;

pub(super) fn assign(tokens: &mut [Token]) {
    for token in tokens.iter_mut() {
        if let Some(number) = token.price().filter(|number| number.figure.unit.of.is_some()) {
            token.piece = Piece::Volume(number.clone());
        }
    }
    parcels::mark_unlisted(tokens);
    for at in 0..tokens.len() {
        if let Some(piece) = tokens[at].price().and_then(|number| role(tokens, at, number)) {
            tokens[at].piece = piece;
        }
    }
    for at in 0..tokens.len() {
        let is_a_time = tokens[at].is_a_day() || tokens[at].mood() == Some(Mood::Stale);
        if is_a_time && leads_to_a_comparison(&tokens[..at]) {
            tokens[at].piece = Piece::Detail;
        }
        if tokens[at].is(Word::Handled) {
            let is_done = after(tokens, at).is_some_and(Token::is_volume);
            tokens[at].piece = Piece::Word(if is_done { Word::Verb(Verb::Done) } else { Word::Ordinary });
        }
    }
    let flat = tokens.iter().position(|token| token.is(Word::Flat)).filter(|at| is_parity(tokens, *at));
    if let Some(at) = flat.filter(|_| !tokens.iter().any(Token::is_price)) {
        tokens[at].piece = Piece::Number(Number::from(Figure { signed: true, ..Default::default() }));
    }
}

/// "Flat to LME" and "at flat" are a premium of nothing; "market flat" is no price.
fn is_parity(tokens: &[Token], at: usize) -> bool {
    tokens[at + 1..].iter().take(3).any(Token::is_reference)
        || before(tokens, at).is_some_and(|last| last.is_reference() || last.cue() == Some(Cue::At))
}

fn role(tokens: &[Token], at: usize, number: &Number) -> Option<Piece> {
    let cue = cue_before(tokens, at);
    let next = tokens.get(at + 1);
    let next_word = next.and_then(Token::word);
    let has_earlier = tokens[..at].iter().any(Token::is_price);
    let has_other = has_earlier || tokens[at + 1..].iter().any(Token::is_price);
    // In "at 310 low carbon" and "low carbon 10" the one figure is the price.
    let is_second = has_earlier && cue != Some(Cue::At) && before(tokens, at).and_then(Token::verb).is_none();
    let is_beside = |wanted| cue == Some(wanted) || next_word == Some(Word::Cue(wanted));
    if is_beside(Cue::LowCarbon) && (is_second || cue == Some(Cue::Including)) {
        Some(Piece::LowCarbon(number.clone()))
    } else if is_beside(Cue::Carbon)
        && number.is_plain()
        && (is_second || is_carbon_alone(tokens, at, has_other))
    {
        Some(Piece::Carbon(number.clone()))
    } else if next_word == Some(Word::Lots) && cue != Some(Cue::At) {
        let cause =
            format!("How much is {}?", quoted(&format!("{} {}", tokens[at].text, tokens[at + 1].text)));
        Some(Piece::Volume(number.clone().doubted(
            cause,
            "Give the volume in tonnes, like 500t.",
            Vec::new(),
        )))
    } else if (cue != Some(Cue::At) && parcels::is_a_count(tokens, at, number, has_other))
        || is_a_move(tokens, at)
        || (has_other && only_describes(tokens, at, number))
    {
        Some(Piece::Detail)
    } else {
        is_bare_volume(tokens, at, number).then(|| Piece::Volume(bare_volume(tokens, at, number)))
    }
}

/// After a price, "x2" and "for 2" may count deals or cargoes, and "x 1400" may be the offer.
fn bare_volume(tokens: &[Token], at: usize, number: &Number) -> Number {
    const MOST_PARCELS: u32 = 9;
    let is_a_count = number.figure.range.high() <= MOST_PARCELS.into();
    match before(tokens, at).filter(|cue| cue.cue() == Some(Cue::For)) {
        Some(cue) if is_a_count || cue.is_one_of(&["x"]) => {
            let cause = format!("Is {} a volume?", quoted(&format!("{} {}", cue.text, tokens[at].text)));
            let remedy = "Give a volume its unit, like 500t or 2x500t, and each deal a line.";
            number.clone().doubted(cause, remedy, vec![number.figure])
        }
        _ => number.clone(),
    }
}

/// "Carbon 3.8" or "3.8 tCO2e" ahead of the price. In "3.8 tCO2e 310" the cue is spent on the first.
fn is_carbon_alone(tokens: &[Token], at: usize, has_other: bool) -> bool {
    let is_spent = at >= 2 && matches!(tokens[at - 2].piece, Piece::Carbon(_));
    // In "58 carbon 3.8" it belongs to the second, as only a unit follows its figure.
    let leads_on = matches!(&tokens[at + 1..], [cue, next, ..]
        if cue.cue() == Some(Cue::Carbon) && !cue.text.starts_with(['t', 'T']) && next.is_price());
    has_other && !is_spent && !leads_on && cue_before(tokens, at) != Some(Cue::At)
}

/// "Up 2", "cut the offer by $5"; but "up 3 to 68" holds a price too.
fn is_a_move(tokens: &[Token], at: usize) -> bool {
    if Step::of(&tokens[at]).is_some() {
        return false;
    }
    if cue_before(tokens, at) == Some(Cue::By) {
        return true;
    }
    let lead = tokens[..at].iter().rfind(|token| !token.is_slight() && token.cue() != Some(Cue::By));
    let next = tokens.get(at + 1).filter(|_| !matches!(cue_before(tokens, at), Some(Cue::At | Cue::To)));
    lead.is_some_and(|lead| lead.is(Word::Change))
        || next.is_some_and(|next| next.is_one_of(&["higher", "lower"]))
        || (tokens[..at].iter().any(Token::is_price)
            && next.is_some_and(|next| next.is_one_of(&["above", "below"]))
            && tokens.get(at + 2).is_some_and(Token::is_a_day))
}

/// Whether a figure, in a line that has another, is an earlier price, a reference's level, a year or a code.
fn only_describes(tokens: &[Token], at: usize, number: &Number) -> bool {
    let token = &tokens[at];
    let last = before(tokens, at);
    let is_quoted = after(tokens, at).and_then(Token::verb).is_some();
    let value = number.figure.range.low();
    let is_whole = number.is_plain() && number.figure.range.is_single() && value.fract().is_zero();
    let is_year = is_whole && (Decimal::from(2015)..Decimal::from(2046)).contains(&value);
    let lead = tokens[..at].iter().rfind(|token| !token.is_slight() && token.cue() != Some(Cue::At));
    let is_level =
        !number.figure.signed && number.figure.basis.is_none() && lead.is_some_and(Token::is_reference);
    // In "over LME at 58" the reference is not the figure's subject.
    let is_reference_s = || {
        let reference = tokens[..at].iter().rposition(Token::is_reference);
        reference.is_some_and(|at| !matches!(cue_before(tokens, at), Some(Cue::Over | Cue::Under | Cue::To)))
    };
    let opens_with_was = at >= 2 && tokens[at - 1].is(Word::Helper) && tokens[at - 2].is_break();
    match last.map(|last| &last.piece) {
        _ if (is_level && is_reference_s()) || (opens_with_was && !is_quoted) => true,
        Some(Piece::Word(Word::Cue(Cue::Detail | Cue::Until | Cue::Against))) => !is_quoted,
        Some(Piece::Word(Word::Cue(Cue::From))) => {
            !is_quoted && !tokens[..at].iter().rev().take(2).any(|token| token.verb().is_some())
        }
        Some(Piece::Word(Word::Cue(Cue::Delivery))) => number.is_two_way,
        Some(Piece::Word(Word::Mood(Mood::Stale))) => true,
        Some(Piece::Payment(_)) => is_whole && (value % Decimal::from(30)).is_zero() && !is_quoted,
        Some(Piece::Product(_)) if last.is_some_and(|last| last.touches(token)) => {
            is_whole && token.text.len() == 4
        }
        Some(Piece::Word(Word::Cue(Cue::At))) => false,
        _ => {
            is_year
                && (cue_before(tokens, at) == Some(Cue::For)
                    || tokens.iter().any(|token| token.verb() == Some(Verb::Contract)))
        }
    }
}

/// A plain number is a volume in "500 at 58", "500 ER $58" and "54 for 500".
fn is_bare_volume(tokens: &[Token], at: usize, number: &Number) -> bool {
    let cue = cue_before(tokens, at);
    if !number.is_plain() || number.doubt.is_some() || cue == Some(Cue::At) {
        return false;
    }
    let ahead: Vec<_> =
        tokens[at + 1..].iter().filter(|token| !token.is_slight() && !token.is_product()).take(3).collect();
    let is_marked = |price: &Number| price.figure.unit.currency.is_some() || price.figure.basis.is_some();
    let is_deal = |token: &Token| token.verb().is_some_and(|verb| verb.is_of_a_deal());
    match ahead[..] {
        [cue, price, ..] if cue.cue() == Some(Cue::At) && price.is_price() => true,
        [verb, cue, price] if is_deal(verb) && cue.cue() == Some(Cue::At) => {
            price.is_price() && before(tokens, at).is_none_or(|token| token.verb().is_none())
        }
        [price, ..] if price.price().is_some_and(is_marked) => before(tokens, at).is_some_and(is_deal),
        _ => cue == Some(Cue::For) && at >= 2 && tokens[at - 2].is_price(),
    }
}
