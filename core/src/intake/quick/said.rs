//! A line in the one spelling that the scanner reads, with the way back to the line as typed.

use std::ops::Range;

use super::language::LANGUAGE;
use crate::intake::spelling::text::{is_spaced_letter, narrow};
use crate::intake::spelling::{Cursor, UnitWords};

/// A numeral in words is a figure after one of these, and otherwise only before a unit.
const BEFORE_A_FIGURE: [&str; 8] = ["at ", "bid ", "offer ", "premium ", "minus ", "升水", "贴水", "$"];

pub(super) struct Said {
    pub text: String,
    /// For each byte of `text`, and its end, the place in the typed line.
    origins: Vec<usize>,
}

impl Said {
    pub fn new(typed: &str) -> Self {
        Self::narrowed(typed).reworded()
    }

    /// Where a part of the text stands in the typed line.
    pub fn typed(&self, span: &Range<usize>) -> Range<usize> {
        self.origins[span.start]..self.origins[span.end]
    }

    fn push(&mut self, text: &str, origin: usize) {
        self.text.push_str(text);
        self.origins.resize(self.text.len(), origin);
    }

    /// Only its spaces, digits and marks are evened out.
    pub fn narrowed(typed: &str) -> Self {
        let mut said = Self { text: String::new(), origins: Vec::new() };
        let is_accent = |letter: char| ('\u{300}'..='\u{36f}').contains(&letter);
        for (at, letter) in typed.char_indices().filter(|(_, letter)| !is_accent(*letter)) {
            let after = at + letter.len_utf8();
            let end = typed[after..].find(|next| !is_accent(next)).map_or(typed.len(), |more| after + more);
            match letter {
                // Unlike their narrow forms, these never fall inside a number.
                '，' | '、' => said.push(", ", at),
                '。' => said.push(". ", at),
                '٠'..='٩' => said.push(&(u32::from(letter) - u32::from('٠')).to_string(), at),
                _ if letter.is_whitespace() || letter.is_control() => {
                    said.push(if said.text.ends_with(' ') { "" } else { " " }, at);
                }
                '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fe0f}' => {}
                _ => said.push(&narrow(&typed[at..end]), at),
            }
        }
        said.origins.push(typed.len());
        said
    }

    fn reworded(self) -> Self {
        let mut said = Self { text: String::new(), origins: Vec::new() };
        let mut at = 0;
        while let Some(letter) = self.text[at..].chars().next() {
            let (before, rest) = self.text.split_at(at);
            let is_inside_a_word = is_spaced_letter(letter) && before.ends_with(is_spaced_letter);
            let other = if is_inside_a_word || letter == ' ' { None } else { reword(before, rest) };
            let (text, after) = other.unwrap_or_else(|| (letter.into(), &rest[letter.len_utf8()..]));
            said.push(&text, self.origins[at]);
            at = self.text.len() - after.len();
        }
        said.origins.extend(self.origins.last());
        said
    }
}

/// What the start of `rest` is read as, if not as written, and what follows it.
fn reword<'a>(before: &str, rest: &'a str) -> Option<(String, &'a str)> {
    if let Some((meant, after)) = LANGUAGE.rewrites.find(Cursor(rest)) {
        return Some((meant.clone(), after.0));
    }
    let follows_digit = before.trim_end().ends_with(|last: char| last.is_ascii_digit());
    if let Some(after) = rest.strip_prefix('\'').filter(|_| follows_digit) {
        return (Cursor(after).digits().len() == 3).then(|| (",".into(), after));
    }
    let (value, after) = take_numeral(Cursor(rest)).filter(|_| !follows_digit && !is_vague(before, rest))?;
    let unit = UnitWords::take(&mut after.clone());
    let is_introduced = BEFORE_A_FIGURE.iter().any(|cue| before.to_ascii_lowercase().ends_with(cue));
    // "At one point" and 升水一般 have no figure in them.
    let is_figure = unit.of.is_some() || unit.currency.is_some() || (is_introduced && value > 1);
    is_figure.then(|| (value.to_string(), after.0))
}

/// "A few hundred", 几十 and the end of 三四百 are no one number.
fn is_vague(before: &str, rest: &str) -> bool {
    let last = &before[before.floor_char_boundary(before.len().saturating_sub(1))..];
    let has_no_count = LANGUAGE.numerals.find(Cursor(rest)).is_some_and(|(value, _)| *value >= 100);
    let is_one = before.split_whitespace().next_back().is_some_and(|word| word.eq_ignore_ascii_case("a"));
    (has_no_count && !is_one) || ["几", "数"].contains(&last) || LANGUAGE.numerals.get(last).is_some()
}

/// "Two hundred and fifty", 一千五百, 两百五.
fn take_numeral(mut cursor: Cursor) -> Option<(u64, Cursor)> {
    let is_chinese = !cursor.rest().starts_with(is_spaced_letter);
    let mut values = Vec::new();
    loop {
        let mut ahead = cursor;
        if !values.is_empty() && !is_chinese {
            ahead.eat("-|and");
        }
        let Some((value, after)) = LANGUAGE.numerals.find(ahead).filter(|_| values.len() < 9) else { break };
        values.push(u64::from(*value));
        cursor = after;
    }
    Some((add_up(&values, is_chinese)?, cursor))
}

/// Nothing for a run such as "five six" or 三四百, which is no one number.
fn add_up(values: &[u64], is_chinese: bool) -> Option<u64> {
    let is_multiplier = |value: u64| value >= 100 || (is_chinese && value == 10);
    let mut groups = Vec::<u64>::new();
    let mut units = 0;
    for &value in values {
        if is_multiplier(value) {
            let mut count = std::mem::take(&mut units);
            while let Some(smaller) = groups.pop_if(|group| *group < value) {
                count += smaller;
            }
            groups.push(count.max(1).checked_mul(value)?);
        } else if units == 0 || (units >= 20 && units.is_multiple_of(10) && value < 10) {
            units += value;
        } else {
            return None;
        }
    }
    // 两百五 is 250: a last digit counts in the next place down.
    let place = match values {
        [.., multiplier, _] if is_chinese && *multiplier >= 100 => multiplier / 10,
        _ => 1,
    };
    (!values.is_empty()).then(|| groups.iter().sum::<u64>() + units * place)
}
