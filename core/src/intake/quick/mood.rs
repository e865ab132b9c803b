//! Whether a clause states its point outright, or denies, questions, hedges or withdraws it.

use super::clause::{Clause, Remark};
use super::segment::Join;
use super::token::{Piece, Token, cue_before};
use super::word::{Cue, Mood, Tense, Verb, Word};
use crate::intake::spelling::text::quoted;
use crate::point::Kind;

/// Why a clause is less than a plain statement, as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Reservation {
    /// It gives no point.
    Rules(String),
    /// It may give one.
    Doubts(String),
}

pub(super) fn is_hearsay(clause: &Clause) -> bool {
    let is_heard = |token: &Token| matches!(token.mood(), Some(Mood::Heard | Mood::Reputed | Mood::Rumour));
    // "Heard nothing else" is not about the point.
    let bears_on_it = |remark: &&Remark| {
        !remark
            .has(|token| token.mood() == Some(Mood::Not) || token.is(Word::Other) || token.verb().is_some())
    };
    clause.has(is_heard) || clause.remarks.iter().filter(bears_on_it).any(|remark| remark.has(is_heard))
}

/// `kind` is the likeliest that its verbs allow.
pub(super) fn reservation(clause: &Clause, kind: Option<Kind>) -> Option<Reservation> {
    if clause.is_query || is_inverted(clause) {
        return Some(Reservation::Rules("It is a question, so it gives no point.".into()));
    }
    let is_done = kind.is_none_or(|kind| !kind.is_quote() && kind != Kind::Indication);
    let own = (0..clause.tokens.len()).filter_map(|at| within(clause, at, kind));
    let beside = clause.remarks.iter().filter_map(|remark| beside(clause, remark, is_done));
    let mut all: Vec<_> = own.chain(beside).collect();
    all.extend(unknown_qualifier(clause).filter(|_| is_done && kind.is_some()).map(changes));
    all.into_iter().min_by_key(|reservation| matches!(reservation, Reservation::Doubts(_)))
}

fn changes(token: &Token) -> Reservation {
    Reservation::Doubts(format!("Does {} change what this is?", quoted(token.text)))
}

/// "Did you sell at 58", "has Acme bid 54": a question with no mark.
fn is_inverted(clause: &Clause) -> bool {
    let words: Vec<_> =
        clause.tokens.iter().filter(|token| clause.is_in_core(token) && !token.is_break()).collect();
    let is_opener = |token: &Token| {
        token.is(Word::Helper)
            || token.mood() == Some(Mood::Able)
            || matches!(token.verb(), Some(Verb::Did | Verb::Do))
            || token.text.eq_ignore_ascii_case("will")
    };
    let is_subject = |token: &Token| {
        matches!(token.piece, Piece::Firm(_) | Piece::Unknown | Piece::Word(Word::We | Word::They))
            || token.text.eq_ignore_ascii_case("the")
    };
    let start = words.iter().position(|token| !token.is(Word::Filler) && !token.is_firm()).unwrap_or(0);
    let has_no_subject =
        !words[..start].iter().any(|token| token.is_firm()) || clause.has(|token| token.text == ":");
    let [first, second, rest @ ..] = &words[start..] else { return false };
    if !has_no_subject || !first.text.is_ascii() || !is_opener(first) {
        return false;
    }
    let mut verbs = rest.iter().filter_map(|token| token.verb());
    if is_subject(second) {
        true
    } else if first.verb() == Some(Verb::Did) || ["a", "an"].contains(&&*second.text.to_lowercase()) {
        // "Did a deal at 58" is a statement.
        let next = words[start + 1..].iter().find(|token| !token.is_slight() && !token.is(Word::Harmless));
        next.is_some_and(|next| next.verb().is_none()) && verbs.any(Verb::is_of_a_deal)
    } else {
        let is_of_goods = second.is_volume() || second.is_price() || second.is_product();
        let is_asked = |verb: Verb| {
            first.is_one_of(&["is", "are"])
                || (verb.is_of_a_deal() && !first.is_one_of(&["had", "have", "got"]))
        };
        is_of_goods && verbs.any(is_asked)
    }
}

fn within(clause: &Clause, at: usize, kind: Option<Kind>) -> Option<Reservation> {
    let token = &clause.tokens[at];
    let text = quoted(token.text);
    let is_quote = kind.is_some_and(Kind::is_quote);
    let is_of_delivery =
        || clause.has(|token| matches!(token.cue(), Some(Cue::Delivery | Cue::Until | Cue::For)));
    Some(match token.mood()? {
        Mood::Refused if is_quote => return None,
        Mood::Not if sets_a_limit(clause, at) => {
            Reservation::Doubts(format!("With {text} the figure is a limit. Is it a bid or an offer?"))
        }
        Mood::Not if !clause.is_in_core(token) && is_quote => changes(token),
        Mood::Not | Mood::Refused | Mood::Void => {
            Reservation::Rules(format!("It says {text}, so it gives no point."))
        }
        Mood::Asks => Reservation::Rules(format!("With {text} it is a question, so it gives no point.")),
        // In "58, previously 60" it is the other figure that is old.
        Mood::Stale if clause.tokens[at.saturating_sub(1)..].iter().take(3).any(is_another_figure) => {
            return None;
        }
        Mood::Stale => Reservation::Doubts(format!("It says {text}. Is it a point for this session?")),
        Mood::Hedge if kind == Some(Kind::Indication) => return None,
        Mood::Later if is_quote || is_of_delivery() => return None,
        Mood::Hedge | Mood::If | Mood::Later => changes(token),
        Mood::Heard | Mood::Reputed | Mood::Rumour | Mood::Wish | Mood::Able => return None,
    })
}

/// "Won't go above 300", "can't sell for less than 60".
fn sets_a_limit(clause: &Clause, at: usize) -> bool {
    const REFUSALS: [&str; 8] = ["won't", "wont", "wouldn't", "wouldnt", "can't", "cant", "cannot", "not"];
    let mut lead = clause.tokens[at..].iter().take_while(|token| !token.is_price());
    clause.tokens[at].is_one_of(&REFUSALS)
        && !clause.has(is_past)
        && lead.any(|token| {
            matches!(token.word(), Some(Word::Bound | Word::Change | Word::Cue(Cue::Over | Cue::Under)))
        })
}

fn is_another_figure(token: &Token) -> bool {
    token.piece == Piece::Detail
        && !token.text.contains(|letter: char| letter == '%' || letter.is_alphabetic())
}

/// What a remark takes back from the statement.
fn beside(clause: &Clause, remark: &Remark, is_done: bool) -> Option<Reservation> {
    let with = |moods: &[Mood]| {
        remark.tokens.iter().find(|token| token.mood().is_some_and(|mood| moods.contains(&mood)))
    };
    let is_same_sentence = remark.join > Join::Sentence;
    if remark.comes_first && !is_same_sentence {
        return None;
    }
    if let Some(void) = with(&[Mood::Void]) {
        return Some(changes(void));
    }
    if remark.has(|token| token.is(Word::Other)) {
        return None;
    }
    if let Some(hedge) = with(&[Mood::If, Mood::Hedge]).filter(|_| is_same_sentence && is_done) {
        return Some(changes(hedge));
    }
    if remark.comes_first {
        let runs_on = remark.join >= Join::And || remark.has(|token| token.cue() == Some(Cue::Tells));
        return with(&[Mood::Not, Mood::Wish, Mood::Able, Mood::Asks])
            .filter(|_| runs_on && is_done)
            .map(changes);
    }
    let is_short = remark.tokens.len() <= 3;
    if is_done && remark.is_query && (is_same_sentence || is_short) {
        return Some(Reservation::Doubts("Is the line asking whether it was done?".into()));
    }
    if let Some(not) = with(&[Mood::Not, Mood::Refused]) {
        let is_of_a_deal = remark.has(|token| token.verb().is_some_and(Verb::is_of_a_deal));
        let is_of_another_kind =
            remark.has(|token| token.verb().is_some() && !clause.has(|own| own.verb() == token.verb()));
        // "No bids" and "no rush" speak of something else; "no deal" and "not yet" may not.
        let names_its_object = not.text.eq_ignore_ascii_case("no")
            && !is_of_a_deal
            && !remark.has(|token| token.is(Word::Filler));
        let takes_back = match is_done {
            true => !names_its_object && (is_same_sentence || is_of_a_deal || is_short),
            false => !is_of_another_kind && !names_its_object && remark.join == Join::Tight,
        };
        return takes_back.then(|| changes(not));
    }
    if !is_done {
        // In "offered at 275 and got lifted" the quote became a deal.
        let is_unreal = with(&[Mood::Wish, Mood::Able, Mood::If, Mood::Stale]).is_some();
        return remark.tokens.iter().find(|token| is_past(token) && !is_unreal).map(changes);
    }
    let is_of_a_party = matches!(remark.tokens.first()?.cue(), Some(Cue::Party(_)));
    with(&[Mood::Wish, Mood::Able, Mood::Later])
        .filter(|_| !clause.has(is_past) && !is_of_a_party && is_same_sentence)
        .map(changes)
}

/// "Sold" says that it happened; "a deal" may be one that is hoped for.
fn is_past(token: &Token) -> bool {
    matches!(token.verb(), Some(Verb::Dealt(_, Tense::Past) | Verb::Done | Verb::Taken | Verb::Did))
}

/// A word of no known effect where it could undo a deal, as in "dreamt they sold" or "deal at 58 imminent".
fn unknown_qualifier<'c, 'a>(clause: &'c Clause<'a>) -> Option<&'c Token<'a>> {
    let tokens = &clause.tokens;
    let verb = tokens.iter().position(|token| token.verb().is_some())?;
    let start = tokens[..verb].iter().rposition(Token::is_break).map_or(0, |at| at + 1);
    let is_unknown = |at: &usize| {
        let is_named = matches!(
            cue_before(tokens, *at),
            Some(Cue::Place | Cue::In | Cue::Brand | Cue::Grade | Cue::For)
        );
        let token = &tokens[*at];
        !is_named && (token.piece == Piece::Unknown || (token.is(Word::Ordinary) && token.text.is_ascii()))
    };
    // After "did" may come the real verb, as in "did a trader book".
    if clause.has(is_past) && tokens[verb].verb() != Some(Verb::Did) {
        return (start..verb).find(is_unknown).map(|at| &tokens[at]);
    }
    let price = tokens.iter().position(Token::is_price)?;
    let end = (verb..price).find(|at| tokens[*at].is_break()).unwrap_or(verb.max(price));
    let next = (verb.max(price) + 1..tokens.len()).find(|at| !tokens[*at].is_slight());
    let next = next.filter(|at| tokens[*at].text.is_ascii() && !tokens[*at].is_capitalised());
    (start..end).chain(next).find(is_unknown).map(|at| &tokens[at])
}
