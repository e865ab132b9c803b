//! Cutting a line into pieces. It never fails: what is in no list is an unknown word.

use super::catalogue::Catalogue;
use super::firms::Firms;
use super::language::LANGUAGE;
use super::phrases::Phrases;
use super::pieces::{Scanned, TOO_MANY_DIGITS, detail, number, short_reference, when, word};
use super::token::{Break, Piece, Token};
use super::word::{Cue, Mood, Word};
use crate::intake::spelling::Cursor;
use crate::intake::spelling::text::is_spaced_letter;

/// The names that the desk knows.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'r> {
    pub firms: &'r Firms,
    pub catalogue: &'r Catalogue,
    /// Brands, and the sender's own names for prices.
    pub others: [&'r Phrases<Piece>; 2],
}

impl Scanner<'_> {
    pub fn scan<'a>(self, line: &'a str) -> Vec<Token<'a>> {
        let mut tokens = Vec::<Token>::new();
        let mut cursor = Cursor(line);
        while !cursor.is_done() {
            let start = line.len() - cursor.rest().len();
            let here = Cursor(&line[start..]);
            let last = tokens.last();
            let touches = last.is_some_and(|last| last.span.end == start);
            let (piece, after) = self.known(here, last, touches).unwrap_or_else(|| self.unknown(here));
            let text = here.up_to(after);
            tokens.push(Token { piece, text, span: start..start + text.len() });
            cursor = after;
        }
        tokens
    }

    /// The reading that goes furthest; of two that go as far, the first listed.
    fn known<'a>(self, here: Cursor<'a>, last: Option<&Token>, touches: bool) -> Option<Scanned<'a>> {
        let is_after_at = last.and_then(Token::cue) == Some(Cue::At);
        let listed = |names: &Phrases<Piece>| {
            let (piece, after) = names.find(here)?;
            // 6063 is an alloy, except as a price.
            let is_figure = is_after_at && !here.up_to(after).contains(char::is_alphabetic);
            (!is_figure).then(|| (piece.clone(), after))
        };
        let readings = [
            self.reach(here),
            listed(self.others[1]),
            self.firms.find(here).map(|(firm, after)| (Piece::Firm(firm), after)),
            listed(self.others[0]),
            listed(&self.catalogue.names),
            detail(here, last),
            when(here, is_after_at),
            number(here, last, touches),
            short_reference(here, last),
            word(here),
        ];
        readings.into_iter().flatten().min_by_key(|(_, after)| after.rest().len())
    }

    /// A phone number or an email address.
    fn reach(self, here: Cursor) -> Option<Scanned> {
        let mut after = here;
        let address = after.run(|next| next.is_ascii_alphanumeric() || "@._-".contains(next));
        if address
            .split_once('@')
            .is_some_and(|(_, domain)| domain.starts_with(char::is_alphabetic) && domain.contains('.'))
        {
            let firm = self.firms.identify(address.trim_end_matches('.'));
            return Some((firm.map_or(Piece::Detail, Piece::Firm), after));
        }
        let mut ahead = here;
        let run = ahead.run(|next| next.is_ascii_digit() || "+ -()".contains(next));
        let digits = |text: &str| text.chars().filter(char::is_ascii_digit).count();
        let ends = run.match_indices(' ').map(|(at, _)| at).chain([run.len()]);
        let mut numbers = ends.map(|end| &run[..end]).filter(|number| digits(number) >= TOO_MANY_DIGITS);
        let is_dialled = run.starts_with(['+', '0']);
        let registered = numbers
            .clone()
            .filter(|_| is_dialled)
            .find_map(|number| Some((self.firms.identify(number)?, number)));
        match registered {
            Some((firm, number)) => Some((Piece::Firm(firm), Cursor(&here.0[number.len()..]))),
            None => numbers
                .next()
                .filter(|_| is_dialled)
                .map(|number| (Piece::Detail, Cursor(&here.0[number.len()..]))),
        }
    }

    fn unknown(self, here: Cursor) -> Scanned {
        let text = here.0;
        let mut letters = text.chars();
        let first = letters.next().unwrap_or(' ');
        let rest = letters.as_str();
        if !first.is_alphanumeric() {
            return mark(first, rest);
        }
        let is_chinese = !is_spaced_letter(first) && first.is_alphabetic();
        let ends = |&(at, letter): &(usize, char)| {
            let ahead = Cursor(&text[at..]);
            if is_chinese {
                return is_spaced_letter(letter)
                    || !letter.is_alphabetic()
                    || self.known(ahead, None, true).is_some();
            }
            let next = Cursor(&text[at + letter.len_utf8()..]);
            let is_verb = || matches!(word(next), Some((Piece::Word(Word::Verb(_) | Word::Mood(_)), _)));
            let joins = "-&".contains(letter) && next.0.starts_with(is_spaced_letter) && !is_verb();
            !(is_spaced_letter(letter) || letter.is_ascii_digit() || joins)
        };
        let end = text.char_indices().skip(1).find(ends).map_or(text.len(), |(at, _)| at);
        let found = &text[..end];
        let piece = match found {
            _ if is_chinese => Piece::Unknown,
            _ if LANGUAGE.is_ordinary(found) || found.chars().count() == 1 => Piece::Word(Word::Ordinary),
            _ => Piece::Unknown,
        };
        (piece, Cursor(&text[end..]))
    }
}

fn mark(first: char, rest: &str) -> Scanned<'_> {
    let runs_on = rest.starts_with(char::is_alphanumeric);
    let piece = match first {
        '?' | '¿' => Piece::Break(Break::Query),
        '.' | '!' | ';' => Piece::Break(Break::Stop),
        ':' => Piece::Break(Break::Colon),
        ',' | '(' | ')' | '|' | '·' | '…' => Piece::Break(Break::Pause),
        '-' | '/' if !runs_on => Piece::Break(Break::Pause),
        '<' | '>' | '≤' | '≥' => Piece::Word(Word::Bound),
        '❌' | '✗' | '✘' => Piece::Word(Word::Mood(Mood::Void)),
        _ => Piece::Word(Word::Filler),
    };
    let possessive = Cursor(rest).after("s").filter(|_| first == '\'' && runs_on);
    (piece, possessive.unwrap_or(Cursor(rest)))
}
