//! Small pieces of English shared by every message.

use std::borrow::Cow;
use std::fmt::Display;

use chrono::{NaiveDate, Weekday};

use super::amount;

/// "1 deal", "4 deals".
pub fn count(n: usize, noun: &str) -> String {
    format!("{} {noun}{}", amount::show(n.into()), if n == 1 { "" } else { "s" })
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "and")
}

/// "a, b or c".
pub(crate) fn either(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "or")
}

/// "a, b and 7 more".
pub(crate) fn list_at_most(most: usize, items: impl ExactSizeIterator<Item = impl Display>) -> String {
    let more = (items.len() > most).then(|| format!("{} more", items.len() - most));
    list(items.take(most).map(|item| item.to_string()).chain(more))
}

/// "Ölmühle" as "oelmuehle", the way it is typed on a keyboard with no German or Nordic letters. Each pair has as
/// many bytes as its letter, so a place in the one text is the same place in the other.
pub(crate) fn spelt_out(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut spelt = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            'ä' | 'Ä' | 'æ' | 'Æ' => spelt.push_str("ae"),
            'ö' | 'Ö' | 'ø' | 'Ø' => spelt.push_str("oe"),
            'ü' | 'Ü' => spelt.push_str("ue"),
            'å' | 'Å' => spelt.push_str("aa"),
            'ß' => spelt.push_str("ss"),
            _ => spelt.push(letter),
        }
    }
    spelt.into()
}

fn joined(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "10 March 2026".
pub fn date(date: NaiveDate) -> String {
    date.format("%-d %B %Y").to_string()
}

/// "Tuesday".
pub fn weekday(day: Weekday) -> &'static str {
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"][day as usize]
}

/// A label as it reads in the middle of a sentence. One that begins with a code or an acronym keeps its case.
pub fn lower(label: impl Display) -> String {
    let label = label.to_string();
    let first_word = label.split(' ').next().unwrap_or_default();
    let is_code = first_word.chars().skip(1).any(|letter| letter.is_uppercase() || letter.is_ascii_digit());
    if is_code { label } else { with_first(&label, str::to_lowercase) }
}

/// A phrase as it reads at the start of a sentence.
pub fn upper(phrase: impl Display) -> String {
    with_first(&phrase.to_string(), str::to_uppercase)
}

fn with_first(text: &str, change: fn(&str) -> String) -> String {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    change(first) + rest
}

/// The runs of letters and digits in a text.
pub(crate) fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Places are matched by this, so prices rest on it: it changes only with `pricing::VERSION`.
pub(crate) fn is_chinese(letter: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&letter)
}
