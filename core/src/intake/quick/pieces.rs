//! The pieces that need no list of the desk's: words, times and figures.

use super::calendar::{Day, Period};
use super::language::{Entry, LANGUAGE};
use super::number::{Number, negated, runs_on};
use super::token::{Piece, Token};
use super::word::{Cue, Mood, Tense, Verb, Word};
use crate::intake::spelling::text::{is_spaced_letter, key, quoted};
use crate::intake::spelling::{Cursor, Figure, Moment};

/// A run of this many digits is a phone number or a reference.
pub(super) const TOO_MANY_DIGITS: usize = 9;

/// A piece, and the place after it.
pub(super) type Scanned<'a> = (Piece, Cursor<'a>);

pub(super) fn word(here: Cursor) -> Option<Scanned> {
    let (entry, after) = LANGUAGE.entries.find(here)?;
    let text = here.up_to(after);
    let piece = match entry.clone() {
        // "A7" is not the article.
        Entry::Word(Word::Filler | Word::We | Word::They | Word::Harmless)
            if text.is_ascii()
                && text.ends_with(is_spaced_letter)
                && after.0.starts_with(char::is_numeric) =>
        {
            return None;
        }
        Entry::Word(Word::Commodity) => Piece::Product(key(text)),
        Entry::Word(word) => Piece::Word(word),
        Entry::Reference(series) => Piece::Reference(series),
        Entry::Grade(name) => Piece::Grade(name),
        Entry::Place(name) => Piece::Place(name),
        Entry::Payment(name) => Piece::Payment(name),
    };
    Some((piece, after))
}

/// "GO" is gasoil in `GO+620` and `620 over GO`.
pub(super) fn short_reference<'a>(here: Cursor<'a>, last: Option<&Token>) -> Option<Scanned<'a>> {
    let (series, after) = LANGUAGE.short_references.find(here)?;
    let is_led = matches!(last.and_then(Token::cue), Some(Cue::Over | Cue::Under | Cue::Against));
    (is_led || after.sees("+|-|plus|minus")).then(|| (Piece::Reference(series.clone()), after))
}

/// `+/-2%`, `M+1`, or the number of an item in a list.
pub(super) fn detail<'a>(here: Cursor<'a>, last: Option<&Token>) -> Option<Scanned<'a>> {
    let mut ahead = here;
    let is_detail =
        if ahead.eat("+/-|±|m+") || (ahead.0.starts_with("M-") && ahead.eat("m") && ahead.eat("-")) {
            !ahead.run(|next| next.is_ascii_digit() || "%.".contains(next)).is_empty()
        } else {
            let is_item = last.is_none() && (1..=2).contains(&ahead.digits().len());
            is_item && ahead.eat(".|)") && ahead.0.starts_with(' ')
        };
    is_detail.then_some((Piece::Detail, ahead))
}

pub(super) fn when(here: Cursor, is_after_at: bool) -> Option<Scanned> {
    let mut clock_end = here;
    let mut day_end = here;
    let mut period_end = here;
    let clock = Moment::take_clock(&mut clock_end).filter(|_| {
        let text = here.up_to(clock_end);
        here.sees_digit() || text.contains([':', '点', '时'])
    });
    // In "at 25 March QP" the number is the price.
    let day = Day::take(&mut day_end)
        .filter(|day| !(is_after_at && here.sees_digit() && matches!(day, Day::Yearless { .. })));
    let period = Period::take(&mut period_end).map(|period| {
        let is_verb = matches!(word(period_end), Some((Piece::Word(next), _)) if follows_a_modal(next));
        let text = here.up_to(period_end);
        let is_hedge =
            text.eq_ignore_ascii_case("may") && (is_verb || period_end.sees("offer|bid") && text == "may");
        if is_hedge { Piece::Word(Word::Mood(Mood::Hedge)) } else { Piece::Period(period) }
    });
    let readings = [
        clock.map(|clock| (Piece::Clock(clock), clock_end)),
        day.map(|day| (Piece::Day(day), day_end)),
        period.map(|period| (period, period_end)),
    ];
    readings.into_iter().flatten().min_by_key(|(_, after)| after.0.len())
}

/// After "may", these show that it is not the month.
fn follows_a_modal(word: Word) -> bool {
    let is_verb =
        matches!(word, Word::Verb(Verb::Dealt(_, Tense::Bare | Tense::Past) | Verb::Do | Verb::Deal));
    is_verb || matches!(word, Word::Helper | Word::Mood(_))
}

pub(super) fn number<'a>(here: Cursor<'a>, last: Option<&Token>, touches: bool) -> Option<Scanned<'a>> {
    let is_after_at = last.and_then(Token::cue) == Some(Cue::At);
    // Elsewhere, brackets hold an aside.
    if here.0.starts_with('(') && !is_after_at && last.and_then(Token::verb).is_none() {
        return None;
    }
    let mut after = here;
    let number = Number::take(&mut after, is_after_at)?;
    let text = here.up_to(after);
    let is_introduced = is_after_at || matches!(last.and_then(Token::verb), Some(Verb::Bid | Verb::Offer));
    if let Some(end) = counted(&number, after, is_introduced) {
        return Some((Piece::Detail, end));
    }
    if number.is_plain() && Cursor(text).digits().len() >= TOO_MANY_DIGITS && !is_introduced {
        return Some((Piece::Detail, after));
    }
    let ends_in_a_word =
        || word(after).is_some_and(|(_, end)| after.up_to(end).len() > 1 || end.sees_digit());
    // "Bid 52/offer 60".
    let is_parted = after.0.strip_prefix('/').is_some_and(|rest| {
        rest.starts_with(' ') || matches!(word(Cursor(rest)), Some((Piece::Word(Word::Verb(_)), _)))
    });
    if runs_on(after) && !ends_in_a_word() && !is_parted {
        after.run(|next| !next.is_whitespace() && next != ',');
        let cause = format!("{} is not one number with a known unit.", quoted(here.up_to(after)));
        let number = Number::default().doubted(cause, "Write it like 58, $58/t, 55-62 or 500t.", Vec::new());
        return Some((Piece::Number(number), after));
    }
    let follows_volume = last.and_then(Token::price).is_some_and(|last| last.figure.unit.of.is_some());
    // In "500t - 314 - done" the dashes only part the items.
    if text.starts_with("- ") && after.0.starts_with(" - ") && follows_volume && number.doubt.is_none() {
        return Some((Piece::Number(Figure { signed: false, ..negated(number.figure) }.into()), after));
    }
    Some((Piece::Number(check_hyphen(number, text, last, touches)), after))
}

/// The end of `90 days` or `99.99%`. A word that has a meaning of its own, as in "2 deals", is left to be read.
fn counted<'a>(number: &Number, after: Cursor<'a>, is_introduced: bool) -> Option<Cursor<'a>> {
    let (_, end) = LANGUAGE.counted.find(after)?;
    let noun = after.up_to(end);
    let touches = !after.0.starts_with(' ');
    let own = word(after).map(|(_, own_end)| own_end.0.len());
    let is_bare = number.figure.unit.is_empty() && number.figure.basis.is_none();
    let is_near = touches || noun == "%" || (!is_introduced && noun.len() > 2);
    match own {
        _ if !is_bare || !is_near => None,
        Some(own) if own < end.0.len() => None,
        Some(_)
            if matches!(word(after), Some((Piece::Word(Word::Verb(_) | Word::Cue(Cue::Party(_))), _))) =>
        {
            (number.figure.range.high() <= 12.into()).then_some(after)
        }
        _ => Some(end),
    }
}

/// A hyphen before a number may be its minus sign, or only a dash.
fn check_hyphen(number: Number, text: &str, last: Option<&Token>, touches: bool) -> Number {
    let Some(rest) = text.strip_prefix('-') else { return number };
    let unsigned = Figure { signed: false, ..negated(number.figure) };
    if number.figure.unit.of.is_some() {
        return unsigned.into();
    }
    let is_minus = match last.map(|last| (&last.piece, last.text)) {
        Some((Piece::Reference(_) | Piece::Word(Word::Cue(Cue::At)), _)) => true,
        Some((Piece::Unknown, _)) => false,
        Some((Piece::Number(before), _)) if before.figure.unit.of.is_none() => false,
        Some((_, word)) if touches && word.ends_with(is_spaced_letter) => false,
        _ => !rest.starts_with(' '),
    };
    if is_minus {
        return number;
    }
    let readings = vec![unsigned, number.figure];
    number.doubted(
        format!("Is the hyphen in {} a minus sign, a range or part of a name?", quoted(text)),
        "Write a negative price like \"at -10\" or \"discount 10\", and a range like \"55 to 62\".",
        readings,
    )
}
