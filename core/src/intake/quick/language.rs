//! The words of every language that lines are read in, from `assets/languages`.

use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

use serde::Deserialize;

use super::phrases::Phrases;
use super::word::{HEADINGS, Word};
use crate::intake::spelling::text::is_spaced_letter;
use crate::intake::spelling::{is_month, weekday};
use crate::point::firm_words::LEGAL_FORMS;
use crate::values::Name;

const FILES: [&str; 2] = [
    include_str!("../../../../assets/languages/english.toml"),
    include_str!("../../../../assets/languages/chinese.toml"),
];

/// Endings that make one everyday word of another, each with what it took the place of.
const ENDINGS: &[(&str, &[&str])] = &[
    ("s", &[""]),
    ("es", &[""]),
    ("ies", &["y"]),
    ("ied", &["y"]),
    ("ier", &["y"]),
    ("ily", &["y"]),
    ("ed", &["", "e"]),
    ("ing", &["", "e"]),
    ("er", &["", "e"]),
    ("ers", &["", "e"]),
    ("est", &["", "e"]),
    ("ly", &["", "le"]),
    ("ish", &[""]),
];

/// No firm's name is likely to end so.
const GRAMMATICAL_ENDINGS: [&str; 9] = ["ally", "ely", "tly", "sly", "ated", "tion", "ment", "ness", "able"];

type Lists = BTreeMap<String, String>;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case", deny_unknown_fields)]
struct File {
    ordinary: String,
    rewrites: Lists,
    numerals: BTreeMap<String, u32>,
    words: Lists,
    references: Lists,
    short_references: Lists,
    grades: Lists,
    same_grades: Lists,
    places: Lists,
    payments: Lists,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Entry {
    Word(Word),
    /// A word in the name of the reference's series.
    Reference(String),
    Grade(Name),
    Place(Name),
    Payment(Name),
}

#[derive(Default)]
pub(super) struct Language {
    pub entries: Phrases<Entry>,
    pub rewrites: Phrases<String>,
    pub numerals: Phrases<u32>,
    pub short_references: Phrases<String>,
    /// Words that show the number before them to be neither a price nor a volume.
    pub counted: Phrases<()>,
    pub apologies: Phrases<()>,
    /// Another name for a grade, which holds in a price that lists it.
    pub same_grades: BTreeMap<String, String>,
    farewells: Phrases<()>,
    ordinary: HashSet<String>,
}

pub(super) static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let mut language = Language::default();
    // A test holds that the files can be read.
    for file in FILES.into_iter().filter_map(|text| toml::from_str(text).ok()) {
        language.learn(&file);
    }
    // Last, so that "as" and "inc" keep their everyday meanings.
    for form in LEGAL_FORMS.iter() {
        language.entries.add(form, Entry::Word(Word::Legal));
        let dotted: String = form.chars().flat_map(|letter| [letter, '.']).collect();
        language.entries.add(&dotted, Entry::Word(Word::Legal));
    }
    language
});

fn phrases(lists: &Lists) -> impl Iterator<Item = (&str, &str)> {
    lists.iter().flat_map(|(heading, list)| list.split(',').map(move |phrase| (heading.as_str(), phrase)))
}

impl Language {
    fn learn(&mut self, file: &File) {
        for (heading, phrase) in phrases(&file.words) {
            match HEADINGS.iter().find(|(known, _)| *known == heading) {
                Some((_, word)) => self.entries.add(phrase, Entry::Word(*word)),
                None if heading == "counted" => self.counted.add(phrase, ()),
                None if heading == "apology" => self.apologies.add(phrase, ()),
                None => self.farewells.add(phrase, ()),
            }
        }
        for (series, phrase) in phrases(&file.references) {
            self.entries.add(phrase, Entry::Reference(series.to_owned()));
        }
        for (series, phrase) in phrases(&file.short_references) {
            self.short_references.add(phrase, series.to_owned());
        }
        self.learn_names(&file.grades, Entry::Grade);
        self.same_grades.extend(file.same_grades.clone());
        self.learn_names(&file.places, Entry::Place);
        self.learn_names(&file.payments, Entry::Payment);
        for (said, meant) in &file.rewrites {
            self.rewrites.add(said, meant.clone());
        }
        for (numeral, value) in &file.numerals {
            self.numerals.add(numeral, *value);
        }
        for word in file.ordinary.split_whitespace() {
            if word.starts_with(is_spaced_letter) {
                self.ordinary.insert(word.to_owned());
            } else {
                // With no spaces to go by, a word has to be looked for.
                self.entries.add(word, Entry::Word(Word::Ordinary));
            }
        }
    }

    fn learn_names(&mut self, lists: &Lists, entry: fn(Name) -> Entry) {
        for (name, phrase) in phrases(lists) {
            if let Some(name) = Name::new(name) {
                self.entries.add(phrase, entry(name));
            }
        }
    }

    pub fn word(&self, text: &str) -> Option<Word> {
        match self.entries.get(text)? {
            Entry::Word(word) => Some(*word),
            _ => None,
        }
    }

    /// Whether a single word is part of the language, and so no name.
    pub fn is_ordinary(&self, word: &str) -> bool {
        let word = word.to_lowercase();
        let is_listed = |stem: &str| self.ordinary.contains(stem) || self.entries.get(stem).is_some();
        let is_inflected = |(ending, were): &(&str, &[&str])| {
            let Some(stem) = word.strip_suffix(ending).filter(|stem| stem.len() > 2) else { return false };
            let mut letters = stem.chars();
            let is_doubled = letters.next_back().is_some_and(|last| letters.as_str().ends_with(last));
            were.iter().any(|was| is_listed(&format!("{stem}{was}")))
                || (is_doubled && is_listed(letters.as_str()))
        };
        is_listed(&word)
            || is_month(&word)
            || weekday(&word).is_some()
            || self.numerals.get(&word).is_some()
            || ENDINGS.iter().any(is_inflected)
            || GRAMMATICAL_ENDINGS
                .iter()
                .any(|ending| word.len() > ending.len() + 3 && word.ends_with(ending))
    }
}

/// Whether the line is only the "Kind regards" above a signature.
pub(in crate::intake) fn is_farewell(line: &str) -> bool {
    LANGUAGE.farewells.get(line.trim_matches(|edge: char| !edge.is_alphanumeric())).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_list_has_a_meaning_and_no_phrase_has_two() {
        let mut seen = BTreeMap::new();
        for text in FILES {
            let file: File = toml::from_str(text).unwrap();
            for (heading, phrase) in
                phrases(&file.words).filter(|(kind, _)| !["counted", "apology", "farewell"].contains(kind))
            {
                assert!(HEADINGS.iter().any(|(known, _)| *known == heading), "{heading}");
                assert_eq!(seen.insert(phrase.trim().to_owned(), heading.to_owned()), None, "{phrase}");
            }
        }
    }
}
