//! Finding the longest of many phrases at a place in a line.

use std::collections::HashMap;

use crate::intake::spelling::Cursor;
use crate::intake::spelling::text::narrow;

#[derive(Clone, Debug)]
pub(super) struct Phrases<T> {
    by_first_letter: HashMap<char, Vec<(String, T)>>,
}

impl<T> Default for Phrases<T> {
    fn default() -> Self {
        Self { by_first_letter: HashMap::new() }
    }
}

fn first_letter(text: &str) -> Option<char> {
    text.chars().flat_map(char::to_lowercase).next()
}

impl<T> Phrases<T> {
    /// Of two phrases that read as far, the one added first wins.
    pub fn add(&mut self, phrase: &str, meaning: T) {
        let phrase = narrow(phrase.trim()).into_owned();
        if let Some(first) = first_letter(&phrase) {
            self.by_first_letter.entry(first).or_default().push((phrase, meaning));
        }
    }

    /// The meaning of the longest phrase that comes next, and the place after it.
    pub fn find<'a>(&self, cursor: Cursor<'a>) -> Option<(&T, Cursor<'a>)> {
        let phrases = self.by_first_letter.get(&first_letter(cursor.rest())?)?;
        let second = cursor.rest().as_bytes().get(1).map(u8::to_ascii_lowercase);
        // Most of them part from the text at their second letter, which is quick to see.
        let may_fit = |(phrase, _): &&(String, T)| match phrase.as_bytes().get(1) {
            Some(own) if own.is_ascii_alphabetic() => second == Some(own.to_ascii_lowercase()),
            _ => true,
        };
        let found = phrases
            .iter()
            .filter(may_fit)
            .filter_map(|(phrase, meaning)| Some((meaning, cursor.after(phrase)?)));
        found.min_by_key(|(_, after)| after.0.len())
    }

    /// What the whole of `text` means.
    pub fn get(&self, text: &str) -> Option<&T> {
        self.find(Cursor(text)).filter(|(_, after)| after.is_done()).map(|(meaning, _)| meaning)
    }
}
