//! A day that a line only compares with: "up 2 on Monday", "vs 57 yesterday", "same as last week".

use super::token::{Piece, Token, before};
use super::word::{Cue, Word};

const LINKS: [&str; 4] = ["from", "on", "since", "to"];
const LIKENESSES: [&str; 9] =
    ["unchanged", "unch", "no change", "steady", "stable", "similar", "firmer", "softer", "weaker"];

/// `words` are all that come before the day.
pub(super) fn leads_to_a_comparison(words: &[Token]) -> bool {
    let is_between =
        |token: &Token| token.is_slight() || token.piece == Piece::Detail || token.is_one_of(&LINKS);
    let lead = words.iter().rposition(|token| !is_between(token));
    let between = &words[lead.map_or(0, |at| at + 1)..];
    let gives_its_level = between.windows(2).any(|pair| {
        (pair[0].cue() == Some(Cue::From) || pair[0].is_one_of(&["was"])) && pair[1].piece == Piece::Detail
    });
    // "Looks like yesterday they sold" has nothing to compare yet.
    let is_likened =
        words.last().is_some_and(|last| last.is_one_of(&["like"])) && words.iter().any(Token::is_price);
    let is_linked = between.iter().any(|token| token.is_one_of(&LINKS));
    gives_its_level || is_likened || lead.is_some_and(|at| compares(&words[at], before(words, at), is_linked))
}

fn compares(word: &Token, last: Option<&Token>, is_linked: bool) -> bool {
    match word.cue() {
        Some(Cue::Against) => true,
        // "425 over yesterday" is a premium, done then.
        Some(Cue::Over | Cue::Under) => !last.is_some_and(Token::is_price),
        _ => {
            let moves = word.is(Word::Change) || word.is(Word::Flat) || word.is_one_of(&LIKENESSES);
            // "Wrapped up on Monday" is no move.
            let ends_a_verb = last.is_some_and(|last| last.is_talk() && last.text.ends_with("ed"));
            (moves && is_linked && !ends_a_verb) || word.is_one_of(&["as", "than"])
        }
    }
}
