//! What a clause's verbs come to. A deal needs a plain statement that it was done.

use std::collections::BTreeSet;

use super::clause::Clause;
use super::step::Step;
use super::token::{Piece, Token, after, before, cue_before};
use super::word::{Cue, Mood, Party, Tense, Verb, Word};
use crate::point::{Flag, Kind};

/// The kinds that a clause can be, with what its verbs add.
#[derive(Clone, Debug, Default)]
pub(super) struct Sense {
    /// More than one is a doubt, the likeliest first. There are none where it has no verb.
    pub kinds: Vec<Kind>,
    pub is_indicative: bool,
    pub flags: BTreeSet<Flag>,
    /// The side that its subject took.
    pub dealt: Option<Party>,
}

fn quote_of(party: Party) -> Kind {
    if party == Party::Buyer { Kind::Bid } else { Kind::Offer }
}

impl Sense {
    pub fn of(clause: &Clause) -> Self {
        let tokens = &clause.tokens;
        let verbs: Vec<_> = (0..tokens.len()).filter_map(|at| Some((at, tokens[at].verb()?))).collect();
        let place_of = |wanted| verbs.iter().find(|(_, verb)| *verb == wanted).map(|(at, _)| *at);
        let mut sure = BTreeSet::new();
        let mut unsure = Vec::new();
        for &(at, verb) in &verbs {
            match meanings(clause, at, verb, verbs.len() == 1)[..] {
                [kind] => {
                    sure.insert(kind);
                }
                ref several => unsure.extend(several),
            }
        }
        if place_of(Verb::Taken).is_some() && unsure.is_empty() {
            sure.retain(|kind| !kind.is_quote());
        }
        let is_alone = sure.is_empty() && unsure.is_empty();
        let viewed = place_of(Verb::View);
        match (side_spoken_of(tokens, viewed), viewed) {
            (Some(party), _) if is_alone => {
                sure.insert(quote_of(party));
            }
            (_, Some(_)) if is_alone => {
                sure.insert(Kind::Indication);
            }
            // Whoever "saw a deal" may not have been party to it.
            (_, Some(_)) if sure.contains(&Kind::Deal) => unsure.extend([Kind::Heard, Kind::Indication]),
            _ => {}
        }
        let dealt = verbs
            .iter()
            .find_map(|(_, verb)| if let Verb::Dealt(party, _) = verb { Some(*party) } else { None });
        let mut sense = Self { dealt, ..Self::default() };
        sense.combine(&mut sure);
        for kind in sure.into_iter().chain(unsure) {
            if !sense.kinds.contains(&kind) {
                sense.kinds.push(kind);
            }
        }
        sense
    }

    /// "Indicative", "annual" and "tender" qualify another verb where there is one.
    fn combine(&mut self, kinds: &mut BTreeSet<Kind>) {
        let has_quote = kinds.iter().any(|kind| kind.is_quote());
        if kinds.contains(&Kind::Tender) || kinds.contains(&Kind::Contract) {
            kinds.remove(&Kind::Deal);
        }
        if (has_quote || kinds.contains(&Kind::Indication)) && kinds.remove(&Kind::Contract) {
            self.flags.insert(Flag::LongTerm);
        }
        self.is_indicative = has_quote && kinds.remove(&Kind::Indication);
    }

    /// A deal told at second hand is heard, and any other kind is a rumour.
    pub fn make_hearsay(&mut self) {
        self.kinds.retain(|kind| *kind != Kind::Heard);
        match self.kinds.iter().position(|kind| *kind == Kind::Deal) {
            Some(deal) => self.kinds[deal] = Kind::Heard,
            None if self.kinds.is_empty() => self.kinds.push(Kind::Heard),
            None => {
                self.flags.insert(Flag::Rumour);
            }
        }
    }
}

/// "Buyers at 52", "the seller wants 62"; but in "buyers see 55" they only give a view.
fn side_spoken_of(tokens: &[Token], viewed: Option<usize>) -> Option<Party> {
    let price = tokens.iter().position(Token::is_price)?;
    let side = |at: usize| match tokens[at].cue()? {
        Cue::Party(party) if !after(tokens, at).is_some_and(Token::is_firm) => Some(party),
        _ => None,
    };
    let is_plain = |at: &usize| {
        !tokens[*at..price]
            .iter()
            .any(|token| token.is_break() || token.cue() == Some(Cue::Tells) || token.is(Word::Ordinary))
    };
    (viewed.unwrap_or(0)..price).filter(is_plain).find_map(side)
}

/// The kinds that one verb can mean where it stands. With none, it leaves the kind to the other verbs.
fn meanings(clause: &Clause, at: usize, verb: Verb, is_alone: bool) -> Vec<Kind> {
    use Kind::{Bid, Contract, Deal, Heard, Indication, Offer, Tender};
    let tokens = &clause.tokens;
    let has_mood = |mood| clause.has(|token| token.mood() == Some(mood));
    let is_able = has_mood(Mood::Able);
    let is_wished = has_mood(Mood::Wish) || is_able;
    let last = before(tokens, at);
    let is_infinitive = cue_before(tokens, at) == Some(Cue::To);
    match verb {
        Verb::Dealt(party, Tense::Past) if is_wished => vec![Indication, quote_of(party)],
        Verb::Dealt(_, Tense::Past) => vec![Deal],
        Verb::Dealt(party, _) if is_wished || (is_infinitive && is_intended(tokens, at)) => {
            vec![quote_of(party)]
        }
        Verb::Dealt(_, Tense::Present) if !is_infinitive => vec![Deal],
        Verb::Dealt(party, _) if is_alone => vec![quote_of(party), Deal],
        Verb::Dealt(..) | Verb::View => Vec::new(),
        Verb::Done | Verb::Deal
            if is_able && !clause.has(|token| token.text.eq_ignore_ascii_case("have")) =>
        {
            vec![Indication]
        }
        Verb::Done | Verb::Deal | Verb::Taken | Verb::Did if is_wished || is_infinitive => {
            vec![Indication, Offer, Bid]
        }
        Verb::Done | Verb::Deal | Verb::Did => vec![Deal],
        Verb::Taken if is_taken(clause) => vec![Deal],
        Verb::Taken => vec![Indication, Deal],
        Verb::Do => vec![Offer, Bid, Indication, Deal],
        Verb::Bid | Verb::Offer if last.is_some_and(seeks_what_follows) => vec![Indication, Bid, Offer],
        Verb::Bid if is_recalled(tokens, at) => vec![Bid, Deal],
        Verb::Offer if is_recalled(tokens, at) => vec![Offer, Deal],
        Verb::Bid => vec![Bid],
        Verb::Offer => vec![Offer],
        Verb::Indication | Verb::Indicative => vec![Indication],
        Verb::Quoted if !is_alone && !clause.has(|token| token.verb().is_some_and(Verb::is_of_a_deal)) => {
            Vec::new()
        }
        Verb::Quoted
            if tokens.iter().filter_map(Token::price).all(|price| !price.figure.range.is_single()) =>
        {
            vec![Indication]
        }
        // A price that a firm quotes, or is quoted, is one to buy at.
        Verb::Quoted
            if tokens[at].is_one_of(&["quoted", "quote", "quotes", "quoting", "quotation"])
                && last.is_some_and(|token| token.is_firm() || token.is(Word::We)) =>
        {
            vec![Offer]
        }
        Verb::Quoted => vec![Offer, Indication, Bid, Heard],
        Verb::Tender | Verb::Contract if is_wished && is_alone => vec![Indication, Offer, Bid],
        Verb::Tender => vec![Tender],
        // "Against the April contract" speaks of a future.
        Verb::Contract
            if last.is_some_and(|token| {
                matches!(token.piece, Piece::Detail | Piece::Reference(_) | Piece::Period(_))
            }) && !is_alone =>
        {
            Vec::new()
        }
        Verb::Contract => vec![Contract],
    }
}

/// Whoever "wants offers at 62" is not offering, unlike one who "will offer" or "wants to offer".
fn seeks_what_follows(token: &Token) -> bool {
    let text = token.text;
    token.mood() == Some(Mood::Wish) && text.is_ascii() && !text.ends_with("ll") && !text.ends_with(" to")
}

/// Whoever "regrets selling at 55" has sold.
fn is_recalled(tokens: &[Token], at: usize) -> bool {
    let recalls = |last: &Token| {
        matches!(last.word(), Some(Word::Ordinary | Word::Verified(_)))
            || last.text.to_lowercase().starts_with("report")
    };
    tokens[at].text.to_lowercase().ends_with("ing") && tokens[..at].last().is_some_and(recalls)
}

/// "Acme to sell" and "500t to sell" offer; "had to sell" and "decided to sell" may have sold.
fn is_intended(tokens: &[Token], at: usize) -> bool {
    let lead = tokens[..at].iter().rfind(|token| token.cue() != Some(Cue::To) && !token.is(Word::Filler));
    lead.is_none_or(|lead| !matches!(lead.piece, Piece::Unknown | Piece::Word(Word::Ordinary | Word::Helper)))
}

/// A quote that was hit or a volume that was lifted, as against "the market hit 60" or "lifted its offer to 62".
fn is_taken(clause: &Clause) -> bool {
    let tokens = &clause.tokens;
    let is_raised = tokens.iter().enumerate().any(|(at, token)| match cue_before(tokens, at) {
        Some(Cue::To) => token.is_price(),
        Some(Cue::By) => token.is_price() || token.piece == Piece::Detail,
        _ => Step::of(token).is_some(),
    });
    let has_object = clause.has(|token| {
        token.is_volume() || token.is(Word::We) || matches!(token.verb(), Some(Verb::Bid | Verb::Offer))
    });
    let is_lifted = clause.has(|token| token.text.eq_ignore_ascii_case("lifted"));
    (has_object || is_lifted) && !is_raised
}
