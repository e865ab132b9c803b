//! Counts of barges, trucks and the like, which are neither a price nor a volume.

use rust_decimal::Decimal;

use super::number::Number;
use super::token::{Piece, Token, before, cue_before};
use super::word::{Cue, Verb, Word};

/// A larger figure before "RME barges" is their price.
const MOST_COUNTED: u32 = 20;
const SPELT: [(&str, u32); 6] =
    [("couple", 2), ("two", 2), ("three", 3), ("four", 4), ("five", 5), ("six", 6)];

fn describes_them(token: &Token) -> bool {
    token.is_product() || token.is_reference() || token.is_volume()
}

/// Takes a word in no list for parcels, where it is counted ahead of a price: "3 coasters at 58", "40 big bags at 58".
pub(super) fn mark_unlisted(tokens: &mut [Token]) {
    for at in 0..tokens.len() {
        let Some(number) = tokens[at].price().filter(|number| number.is_plain()) else { continue };
        let noun = at + 1 + usize::from(tokens.get(at + 1).is_some_and(|next| next.is(Word::Harmless)));
        let is_plural = |word: &Token| word.is_talk() && word.text.ends_with(['s', 'S']);
        let is_priced = |later: usize| tokens[later].is_price() && cue_before(tokens, later) == Some(Cue::At);
        if number.figure.range.is_single()
            && number.figure.range.low().is_integer()
            && cue_before(tokens, at) != Some(Cue::At)
            && tokens.get(noun).is_some_and(is_plural)
            && (noun..tokens.len()).take_while(|&later| tokens[later].verb().is_none()).any(is_priced)
        {
            tokens[at + 1..=noun].iter_mut().for_each(|word| word.piece = Piece::Word(Word::Parcels));
        }
    }
}

/// "3 barges"; and, in a line that has another figure, "2 RME barges" or "1 cargo".
pub(super) fn is_a_count(tokens: &[Token], at: usize, number: &Number, has_other: bool) -> bool {
    let rest = &tokens[at + 1..];
    let is_parcels = |token: &Token| token.is(Word::Parcels);
    let is_few = has_other && number.is_plain() && number.figure.range.high() <= MOST_COUNTED.into();
    let are_described = || rest.iter().find(|token| !describes_them(token)).is_some_and(is_parcels);
    rest.first().is_some_and(is_parcels) || (is_few && (are_described() || is_one(tokens, at)))
}

/// One of anything. In "bid 1 prompt, offer 4" it is a price.
fn is_one(tokens: &[Token], at: usize) -> bool {
    let is_noun = |next: &Token| next.is_talk() || next.is(Word::Harmless) || next.is(Word::Filler);
    let is_quoted = matches!(before(tokens, at).and_then(Token::verb), Some(Verb::Bid | Verb::Offer));
    let mut rest_of_it = tokens[at + 1..].iter().take_while(|token| token.verb().is_none());
    tokens[at].text == "1"
        && tokens.get(at + 1).is_some_and(is_noun)
        && (!is_quoted || rest_of_it.any(|token| token.cue() == Some(Cue::At)))
}

/// The word that counts several: "3 barges", "two 1kt barges", "a few RME barges".
pub(super) fn counter<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t Token<'a>> {
    let parcels = tokens.iter().position(|token| token.is(Word::Parcels))?;
    let lead = tokens[..parcels].iter().rfind(|token| !token.is_slight() && !describes_them(token))?;
    (lead.piece == Piece::Detail || lead.is_one_of(&["few", "several"]) || count_in(lead).is_some())
        .then_some(lead)
}

pub(super) fn count_in(token: &Token) -> Option<Decimal> {
    match token.piece {
        Piece::Detail => token.text.parse().ok(),
        _ => SPELT.iter().find(|(word, _)| token.is_one_of(&[word])).map(|&(_, count)| count.into()),
    }
}
