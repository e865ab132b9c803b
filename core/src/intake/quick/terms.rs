//! A clause's other terms, and the words left over.

use std::ops::Range;

use super::catalogue::same_grade;
use super::choice::{Change, Choice, Topic};
use super::clause::{Clause, span_of};
use super::draft::Draft;
use super::firms::Named;
use super::token::{Piece, Token, after, before, cue_before};
use super::word::{Cue, Mood, Word};
use crate::Error;
use crate::intake::spelling::text::{key, quoted};
use crate::methodology::Methodology;
use crate::point::{Answer, Field, Flag};
use crate::values::Name;

pub(super) fn fill(clause: &Clause, rules: &Methodology, draft: &mut Draft) {
    let tokens = &clause.tokens;
    for (at, token) in tokens.iter().enumerate() {
        if let Some((field, name)) = named_term(tokens, at, rules) {
            // "Cif Shanghai, Yangshan warehouse" is at the first place.
            let is_further = matches!(field, Field::Location | Field::Payment)
                && draft.spans.iter().any(|span| span.0 == field.into());
            if !is_further {
                draft.name(field, &name);
                draft.read_from(field, token);
            }
        }
        fill_word(token, draft);
    }
    for token in clause.remarks.iter().filter(|remark| !remark.comes_first).flat_map(|remark| &remark.tokens)
    {
        if token.is(Word::Verified(Answer::No)) {
            fill_word(token, draft);
        }
    }
}

fn fill_word(token: &Token, draft: &mut Draft) {
    let point = &mut draft.point;
    // Of two answers, the more cautious.
    let cautious = |earlier: Option<Answer>, answer: Answer| earlier.max(Some(answer));
    let field = match token.word() {
        Some(Word::Flag(flag)) => {
            point.flags.insert(flag);
            Field::Flags
        }
        Some(Word::Mood(Mood::Rumour)) => {
            point.flags.insert(Flag::Rumour);
            Field::Flags
        }
        Some(Word::Channel(channel)) => {
            point.channel.get_or_insert(channel);
            Field::Channel
        }
        Some(Word::Verified(answer)) => {
            point.verified = cautious(point.verified, answer);
            Field::Verified
        }
        Some(Word::Firm(answer)) => {
            point.firm = cautious(point.firm, answer);
            Field::Firm
        }
        _ => return,
    };
    draft.read_from(field, token);
}

fn named_term(tokens: &[Token], at: usize, rules: &Methodology) -> Option<(Field, Name)> {
    let token = &tokens[at];
    let listed = |word: &str| rules.grades.iter().find(|grade| key(grade.as_str()) == word).cloned();
    let own_grade = |word: &str| listed(word).or_else(|| listed(&same_grade(word)?));
    let written = || Name::new(token.text);
    let is_name = token.is_capitalised() || !token.text.is_ascii();
    let next = after(tokens, at).and_then(Token::cue);
    match (&token.piece, cue_before(tokens, at)) {
        (Piece::Grade(grade), _) if rules.unit.is_none() && token.is_capitalised() => {
            Some((Field::Grade, grade.clone()))
        }
        (Piece::Grade(grade), _) => Some((Field::Grade, own_grade(&key(grade.as_str()))?)),
        (Piece::Product(word), _) => Some((Field::Grade, own_grade(word)?)),
        (Piece::Brand(name), _) | (Piece::Firm(Named::Registered(name)), Some(Cue::Brand)) => {
            Some((Field::Brand, name.clone()))
        }
        (Piece::Place(name), _) => Some((Field::Location, name.clone())),
        (Piece::Payment(name), _) => Some((Field::Payment, name.clone())),
        (Piece::Unknown | Piece::Firm(_), Some(Cue::Brand)) => Some((Field::Brand, written()?)),
        (Piece::Unknown | Piece::Word(Word::Ordinary), Some(Cue::Grade)) => Some((Field::Grade, written()?)),
        (Piece::Unknown | Piece::Firm(_), Some(Cue::Place)) => Some((Field::Location, written()?)),
        (Piece::Word(Word::Ordinary), Some(Cue::Place))
            if is_name && token.text.contains(char::is_lowercase) =>
        {
            Some((Field::Location, written()?))
        }
        (Piece::Unknown, Some(Cue::In)) if is_name => Some((Field::Location, written()?)),
        (Piece::Unknown, _) if next == Some(Cue::Brand) && is_name => Some((Field::Brand, written()?)),
        _ => None,
    }
}

/// Asks about each unknown word that stands where the product does, and gives the first.
pub(super) fn ask_about_unknown_words(
    clause: &Clause,
    has_product: bool,
    draft: &mut Draft,
) -> Option<String> {
    let tokens = &clause.tokens;
    let price = tokens.iter().position(Token::is_price)?;
    let mut called = None;
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.piece == Piece::Unknown) {
        let Some(name) = Name::new(token.text).filter(|_| !draft.has_used(token)) else { continue };
        let topic = Topic::Words(token.span.start);
        let as_field = |label: &str, field| Choice::new(label, topic, [Change::Name(field, name.clone())]);
        if draft.point.source.is_none() {
            draft.others.push(Choice::source(&name));
        }
        let is_negated = token.text.to_lowercase().starts_with("non") || token.text.starts_with('非');
        let is_in_its_place =
            clause.is_in_core(token) && at < price && !has_product && cue_before(tokens, at).is_none();
        // A code straight after the price may be its unit, or the product.
        let is_a_code = at == price + 1
            && token.text.is_ascii()
            && !token.text.contains(char::is_lowercase)
            && tokens.iter().any(|token| token.text.contains(char::is_lowercase));
        let is_of_the_sign = token.text.is_ascii()
            && before(tokens, price).is_some_and(|other| other.span == token.span)
            && cue_before(tokens, at) == Some(Cue::At);
        if is_in_its_place || is_a_code || is_negated || is_of_the_sign {
            let error = Error::new(
                format!("What does {} mean? It could be another product.", quoted(token.text)),
                "Put \"source\" before a firm's name, \"brand\" before a brand, or // before a note.",
            );
            let note = Choice::new("Only a note", topic, []);
            let source = as_field("The source", Field::Source);
            let brand = as_field("A brand", Field::Brand);
            draft.ask(topic, error, vec![note, source, brand, Choice::leave()]);
            called.get_or_insert_with(|| token.text.to_owned());
        }
    }
    called
}

/// "Traded twice at 58" and "two deals at 58" are two deals, which one point would count as one. A line with
/// other prices may go on to give each.
pub(super) fn ask_about_repeats(clause: &Clause, has_other_prices: bool, draft: &mut Draft) {
    const DEALS: [&str; 6] = ["deals", "trades", "transactions", "sales", "bookings", "clips"];
    const SEVERAL: [&str; 8] = ["two", "three", "four", "five", "six", "couple", "few", "several"];
    let is_count_of = |token: &Token, nouns: &[&str]| {
        let text = token.text.to_lowercase();
        let mut counts = nouns.iter().filter_map(|noun| text.strip_suffix(noun));
        token.piece == Piece::Detail && counts.any(|count| !matches!(count.trim(), "1" | "一"))
    };
    let counts_deals = |at: usize, token: &Token| {
        let is_after_several =
            || clause.tokens[..at].iter().rev().take(2).any(|last| last.is_one_of(&SEVERAL));
        is_count_of(token, &DEALS)
            || is_count_of(token, &["笔", "单"])
            || (token.is_one_of(&DEALS) && is_after_several())
    };
    let repeats = clause.tokens.iter().enumerate().find(|&(at, token)| {
        token.is_one_of(&["twice", "thrice", "times"])
            || is_count_of(token, &["times"])
            || (!has_other_prices && counts_deals(at, token))
    });
    if let Some((_, token)) = repeats.filter(|_| draft.point.kind.is_deal()) {
        let topic = Topic::Words(token.span.start);
        let error =
            Error::new("It was done more than once. Enter one deal for now?", "Give each deal a line.");
        draft.ask(topic, error, vec![Choice::new("One deal", topic, []), Choice::leave()]);
    }
}

fn is_worth_noting(tokens: &[Token], at: usize) -> bool {
    match tokens[at].piece {
        Piece::Word(Word::Cue(Cue::Party(_))) => !after(tokens, at).is_some_and(Token::is_firm),
        Piece::Word(Word::Cue(Cue::Over | Cue::Under)) => after(tokens, at).is_some_and(Token::is_price),
        Piece::Word(Word::Cue(cue)) => cue == Cue::Detail,
        Piece::Word(Word::Mood(mood)) => {
            matches!(mood, Mood::Refused | Mood::Later | Mood::Hedge | Mood::If | Mood::Stale)
        }
        Piece::Word(word) => matches!(
            word,
            Word::Ordinary
                | Word::Harmless
                | Word::Bound
                | Word::Change
                | Word::Other
                | Word::Trade
                | Word::Company
                | Word::Parcels
                | Word::Flat
        ),
        Piece::Unknown
        | Piece::Detail
        | Piece::Period(_)
        | Piece::Day(_)
        | Piece::Place(_)
        | Piece::Payment(_)
        | Piece::Firm(_)
        | Piece::Grade(_) => true,
        _ => false,
    }
}

/// The stretches of the line that no part was read from.
pub(super) fn left_over(clause: &Clause, draft: &Draft) -> Vec<Range<usize>> {
    let tokens = &clause.tokens;
    let is_link = |token: &Token| {
        !draft.has_used(token) && !token.is_break() && token.verb().is_none() && token.word().is_some()
    };
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut open: Option<usize> = None;
    for at in 0..tokens.len() {
        let token = &tokens[at];
        if is_worth_noting(tokens, at) && !draft.has_used(token) {
            // "For large tonnage" and "against 2604" read better with their first word.
            let has_lead =
                at > 0 && is_link(&tokens[at - 1]) && tokens[at - 1].cue().is_some_and(|cue| cue != Cue::At);
            let start = *open.get_or_insert(tokens[at - usize::from(has_lead)].span.start);
            let end = tokens.get(at + 1).filter(|next| {
                next.cue() == Some(Cue::Delivery) || (next.is(Word::Filler) && next.text.len() > 5)
            });
            spans.retain(|span| span.start != start);
            spans.push(start..end.unwrap_or(token).span.end);
        } else if !is_link(token) {
            open = None;
        }
    }
    for remark in &clause.remarks {
        let said = remark
            .tokens
            .iter()
            .rposition(|token| !matches!(token.piece, Piece::Clock(_) | Piece::Word(Word::Cue(Cue::At))));
        spans.extend(said.map(|last| span_of(&remark.tokens[..=last])));
    }
    spans.sort_by_key(|span| span.start);
    spans
}
