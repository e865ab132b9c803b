//! Turns of phrase whose words mean something else apart.

use super::token::{Break, Piece, Token, cue_before};
use super::word::{Cue, Verb, Word};

const CONTRASTS: [&str; 5] = ["not", "instead of", "rather than", "不是", "而不是"];
const MARKETS: [&str; 4] = ["market", "mkt", "市场", "行情"];
const COSTS: [&str; 6] = ["freight", "frt", "logistics", "insurance", "financing", "运费"];

/// The volumes have been told from the prices.
pub(super) fn settle(tokens: &mut [Token]) {
    set_contrasts_aside(tokens);
    set_costs_aside(tokens);
    read_cash(tokens);
    if !tokens.iter().any(|token| token.verb().is_some()) {
        read_initials(tokens);
        read_market(tokens);
    }
}

/// In "at 63, not 61" only the second figure is denied.
fn set_contrasts_aside(tokens: &mut [Token]) {
    for at in 0..tokens.len() {
        if !tokens[at].is_one_of(&CONTRASTS) {
            continue;
        }
        let first = (0..at).rfind(|first| tokens[*first].piece != Piece::Break(Break::Pause));
        let second = (at + 1..tokens.len()).find(|second| tokens[*second].cue() != Some(Cue::At));
        let Some((first, second)) = first.zip(second) else { continue };
        let are_alike = (tokens[first].is_price() && tokens[second].is_price())
            || (tokens[first].is_volume() && tokens[second].is_volume());
        let has_its_own_verb = tokens.get(second + 1).is_some_and(|next| next.verb().is_some());
        if are_alike && !has_its_own_verb {
            for token in &mut tokens[at..=second] {
                token.piece = Piece::Detail;
            }
        }
    }
}

/// "308 plus 12 freight".
fn set_costs_aside(tokens: &mut [Token]) {
    for at in 2..tokens.len() {
        let is_added = tokens[at - 1]
            .price()
            .is_some_and(|cost| cost.figure.signed && cost.figure.range.low().is_sign_positive());
        if is_added && tokens[at - 2].is_price() && tokens[at].is_one_of(&COSTS) {
            tokens[at - 1].piece = Piece::Detail;
        }
    }
}

/// In "328 over cash" and "cash +328" it is the exchange's price, and no way to pay.
fn read_cash(tokens: &mut [Token]) {
    for at in 0..tokens.len() {
        let is_led = matches!(cue_before(tokens, at), Some(Cue::Over | Cue::Under));
        let is_added_to = tokens.get(at + 1).and_then(Token::price).is_some_and(|next| next.figure.signed);
        if tokens[at].is_one_of(&["cash"]) && (is_led || is_added_to) {
            tokens[at].piece = Piece::Reference(String::new());
        }
    }
}

/// The place of one of `words`, straight before a price.
fn leading(tokens: &[Token], words: &[&str]) -> Option<usize> {
    tokens.windows(2).position(|pair| pair[0].is_one_of(words) && pair[1].is_price())
}

/// "b 302 o 318".
fn read_initials(tokens: &mut [Token]) {
    if let Some((bid, offer)) = leading(tokens, &["b"]).zip(leading(tokens, &["o"])) {
        tokens[bid].piece = Piece::Word(Word::Verb(Verb::Bid));
        tokens[offer].piece = Piece::Word(Word::Verb(Verb::Offer));
    }
}

/// "Mkt 55-65" is a view.
fn read_market(tokens: &mut [Token]) {
    if let Some(at) = leading(tokens, &MARKETS) {
        tokens[at].piece = Piece::Word(Word::Verb(Verb::View));
    }
}
