//! Checks on the text that a reporter writes for publication.

use rust_decimal::Decimal;

use super::quoted::{BEFORE_A_PRICE, is_among};
use super::{Assessment, Inputs, Known};
use crate::values::Name;

const UP: &str = "up rose rise rises risen higher gained firmed firmer climbed increased jumped";
const DOWN: &str = "down fell fall falls fallen lower dropped eased softened softer slipped declined";
const STEADY: &str = "unchanged steady flat stable";

/// What a commentary calls its own price.
const THE_PRICE: &str = "price prices premium premiums differential differentials assessment range level levels \
                         value values market mid midpoint end it they";
/// Before one of those, these leave it this price; any other word makes it another's, as in "gasoil prices".
const QUALIFIERS: &str = "the a our this spot physical daily weekly monthly today today's overall also low high top \
                          bottom assessed published";
/// These begin a clause that may be about something else.
const JOINTS: &str = "and as while whilst but because after although though despite amid with on when whereas since \
                      which that following";
const NEGATIONS: &str =
    "not no never hardly if unless could may might would will should expect expects expected";

/// The first of `names` that `text` contains as whole words.
pub(crate) fn first_named<'a>(text: &str, names: impl IntoIterator<Item = &'a Name>) -> Option<&'a Name> {
    let squeeze = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = squeeze(&text.to_lowercase());
    // Chinese runs its words together, so only Latin letters and digits can extend a name.
    let joins = |letter: Option<char>| letter.is_some_and(|letter| letter.is_ascii_alphanumeric());
    names.into_iter().filter(|_| !text.is_empty()).find(|name| {
        let name = squeeze(&name.folded());
        // A firm known by one letter cannot be told from the article.
        name.len() > 1
            && text.match_indices(&name).any(|(at, _)| {
                let extended_left = joins(text[..at].chars().next_back()) && joins(name.chars().next());
                let extended_right =
                    joins(text[at + name.len()..].chars().next()) && joins(name.chars().next_back());
                !extended_left && !extended_right
            })
    })
}

/// A direction word or a figure in the commentary that the price does not bear out, or that is not public.
pub(super) fn contradiction(inputs: Inputs<'_>, assessment: &Assessment) -> Option<String> {
    let text = &inputs.judgements.commentary;
    if text.trim().is_empty() {
        return None;
    }
    let known = Known::of(inputs, assessment).with_own_price(inputs, &assessment.price);
    (known.betrayal("commentary", text))
        .or_else(|| wrong_direction(inputs, &text.to_lowercase(), &inputs.moves(&assessment.price)))
        .or_else(|| known.first_stray(text))
}

fn bare(word: &str) -> &str {
    word.trim_matches(|letter: char| ",.;:!?()\"“”".contains(letter))
}

fn wrong_direction(inputs: Inputs<'_>, text: &str, moves: &[[Decimal; 3]]) -> Option<String> {
    let any_end = |test: fn(&Decimal) -> bool| moves.iter().flatten().any(test);
    let claims = [
        (UP, any_end(|moved| *moved > Decimal::ZERO), "no end of the price rose"),
        (DOWN, any_end(|moved| *moved < Decimal::ZERO), "no end of the price fell"),
        (STEADY, moves.iter().any(|moved| moved.iter().all(Decimal::is_zero)), "the price moved"),
    ];
    let said = said_of_the_price(inputs, text);
    claims.into_iter().filter(|&(_, borne_out, _)| !borne_out && !moves.is_empty()).find_map(
        |(claim, _, truth)| {
            let word = said.iter().find(|word| is_among(word, claim))?;
            Some(format!("The commentary says \"{word}\", but {truth}."))
        },
    )
}

/// The words of the clauses whose subject is this price, and not stocks, demand or another market.
fn said_of_the_price<'t>(inputs: Inputs<'_>, text: &'t str) -> Vec<&'t str> {
    let methodology = inputs.methodology;
    let grades = methodology.grades.iter().map(Name::as_str);
    let own_name =
        [methodology.name.as_str()].into_iter().chain(grades).collect::<Vec<_>>().join(" ").to_lowercase();
    let is_own = |word: &str| own_name.split_whitespace().any(|own| bare(own) == word);
    let is_direction = |word: &str| [UP, DOWN, STEADY].iter().any(|list| is_among(word, list));
    let mut said = Vec::new();
    let words: Vec<_> = text.split_whitespace().collect();
    for phrase in words.split_inclusive(|word| word.ends_with([',', '.', ';', ':', '!', '?'])) {
        let phrase: Vec<_> = phrase.iter().copied().map(bare).collect();
        for (place, clause) in phrase.split(|word| is_among(word, JOINTS)).enumerate() {
            let Some(at) = clause.iter().position(|word| is_direction(word)) else { continue };
            let (before, after) = (&clause[..at], clause.get(at + 1).copied());
            let leads_up = |word: &&str| is_among(word, QUALIFIERS) || is_own(word);
            let subject = before.iter().position(|word| !leads_up(word) || is_among(word, THE_PRICE));
            let is_subject = match subject {
                Some(subject) => is_among(before[subject], THE_PRICE),
                // "RME fell", "Higher premiums", "Unchanged."; but not "lower stocks".
                None if before.iter().any(|word| is_own(word)) => true,
                None => after
                    .map_or(place == 0, |noun| is_among(noun, THE_PRICE) || is_among(noun, BEFORE_A_PRICE)),
            };
            if is_subject && !before.iter().any(|word| is_among(word, NEGATIONS)) {
                said.push(clause[at]);
            }
        }
    }
    said
}
