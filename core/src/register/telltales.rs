//! Every way in which a text could name a source: a firm in full or for short, or one of its people.

use std::collections::BTreeSet;

use foldhash::HashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Sources;
use crate::methodology::Methodology;
use crate::point::firm_words::{chinese_stem, is_distinctive, is_legal_form};
use crate::pricing::first_named;
use crate::values::Name;
use crate::values::words::{is_chinese, spelt_out};

impl Sources {
    /// The firm or contact that `text` names, of the register's and these `others`. What the price itself is
    /// called is public already.
    pub(crate) fn named_in<'a>(
        &'a self,
        text: &str,
        others: impl IntoIterator<Item = &'a Name>,
        rules: &Methodology,
    ) -> Option<Name> {
        // Text pasted from a page can hold a soft hyphen in the middle of a name.
        let is_unseen =
            |letter: &char| matches!(letter, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
        let as_seen: String = text.chars().filter(|letter| !is_unseen(letter)).nfc().collect();
        let reading = Reading::of(&as_seen, rules);
        let mut firms = others.into_iter().chain(self.firms.keys());
        firms.find(|firm| reading.names(firm) || reading.has_whole(firm)).cloned().or_else(|| {
            let mut contacts = self.firms.values().flat_map(|firm| &firm.contacts);
            contacts.find_map(|contact| {
                // "Will Price" is a person, and "sellers will price" is not.
                let person = Name::new(&contact.name).filter(|person| reading.names(person));
                let reaches = contact.reach.split([',', ';']).filter_map(Name::new);
                person.or_else(|| reaches.into_iter().find(|reach| reading.gives(reach)))
            })
        })
    }
}

/// In lower case, each word with a capital, and each pair of Chinese characters.
pub(crate) fn name_openings(text: &str) -> BTreeSet<String> {
    let mut openings = BTreeSet::new();
    for word in words_of(text) {
        let letters: Vec<_> = word.chars().collect();
        if word.starts_with(is_chinese) {
            openings.extend(letters.windows(2).map(String::from_iter));
        } else if letters.len() > 1 && word.starts_with(char::is_uppercase) {
            openings.insert(word.to_lowercase());
        }
    }
    openings
}

struct Reading<'a> {
    text: &'a str,
    words: Vec<&'a str>,
    lower: HashSet<String>,
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|letter: char| !letter.is_alphanumeric());
    runs.flat_map(split_scripts).filter(|word| !word.is_empty())
}

/// Chinese leaves no space before or after a Latin name.
fn split_scripts(mut run: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let chinese = is_chinese(run.chars().next()?);
        let (word, rest) =
            run.split_at(run.find(|letter| is_chinese(letter) != chinese).unwrap_or(run.len()));
        run = rest;
        Some(word)
    })
}

/// In lower case and without accents: Müller is also typed as Muller and as Mueller.
fn spellings(word: &str) -> impl Iterator<Item = String> + use<> {
    let lower = word.to_lowercase();
    if lower.is_ascii() {
        return [Some(lower), None].into_iter().flatten();
    }
    let joined: String = lower.nfc().collect();
    [Some(bare(&joined)), Some(bare(&spelt_out(&joined)))].into_iter().flatten()
}

fn bare(word: &str) -> String {
    // A stroke is no accent to Unicode.
    let unstruck = |letter| match letter {
        'ø' => 'o',
        'ł' => 'l',
        'đ' => 'd',
        'ı' => 'i',
        _ => letter,
    };
    let letters: String = word.nfd().filter(|&letter| !is_combining_mark(letter)).map(unstruck).collect();
    spelt_out(&letters).into_owned()
}

impl<'a> Reading<'a> {
    fn of(text: &'a str, rules: &Methodology) -> Self {
        let words: Vec<_> = words_of(text).collect();
        let mut lower: HashSet<_> = words.iter().flat_map(|word| spellings(word)).collect();
        let grades = rules.grades.iter().chain(&rules.product.other_names).map(Name::as_str);
        for public in [rules.name.as_str(), &rules.family].into_iter().chain(grades).flat_map(words_of) {
            for spelling in spellings(public) {
                lower.remove(&spelling);
            }
        }
        Self { text, words, lower }
    }

    fn names(&self, name: &Name) -> bool {
        let undotted = name.as_str().replace('.', "");
        let mut parts: Vec<_> = words_of(&undotted).collect();
        while parts.len() > 1 && parts.last().is_some_and(|last| is_legal_form(last)) {
            parts.pop();
        }
        // "Blue Harbour" is a firm for short, though "a blue harbour" is not.
        let is_public = |start: &[&str]| start.iter().all(|word| !self.has_word(word));
        let starts = (2..=parts.len()).map(|count| &parts[..count]);
        let mut starts = starts.filter(|start| start.len() == parts.len() || !is_public(start));
        let as_written = starts.any(|start| self.words.windows(start.len()).any(|run| run == start));
        let in_chinese = name.as_str().starts_with(is_chinese) && self.has_whole(name);
        as_written || in_chinese || parts.iter().any(|part| self.has_distinctive(part))
    }

    fn has_word(&self, word: &str) -> bool {
        spellings(word).any(|spelling| self.lower.contains(&spelling))
    }

    /// Searching the text is slow beside a look-up, and a register can be long.
    fn has_whole(&self, name: &Name) -> bool {
        let may_be_there = |first: &str| {
            first.starts_with(is_chinese) || self.words.iter().any(|word| word.eq_ignore_ascii_case(first))
        };
        words_of(name.as_str()).next().is_none_or(may_be_there) && first_named(self.text, [name]).is_some()
    }

    fn has_distinctive(&self, word: &str) -> bool {
        if word.starts_with(is_chinese) {
            return chinese_stem(word).is_some_and(|stem| self.text.contains(stem));
        }
        let lower = word.to_lowercase();
        let is_there = match word.chars().filter(|letter| letter.is_alphabetic()).count() {
            0 | 1 => false,
            // "BP", but not "bp".
            2 => word != lower && self.words.contains(&word),
            _ => true,
        };
        is_there && self.has_word(word) && is_distinctive(word)
    }

    /// A phone number or an address, however it is spaced.
    fn gives(&self, reach: &Name) -> bool {
        let squeezed = |text: &str| words_of(text).collect::<String>().to_lowercase();
        let digits: String = reach.as_str().chars().filter(char::is_ascii_digit).collect();
        let telling = match digits.len() {
            _ if reach.as_str().contains('@') => squeezed(reach.as_str()),
            // The same number is written with and without its country's code.
            count @ 7.. => digits[count.saturating_sub(9)..].to_owned(),
            _ => return false,
        };
        !telling.is_empty() && squeezed(self.text).contains(&telling)
    }
}
