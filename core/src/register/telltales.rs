//! Every way in which a text could name a source: a firm in full or for short, or one of its people.

use std::sync::LazyLock;

use foldhash::HashSet;

use super::Sources;
use crate::methodology::Methodology;
use crate::pricing::first_named;
use crate::values::Name;

static LEGAL_FORMS: LazyLock<HashSet<&str>> =
    LazyLock::new(|| listed(include_str!("../../../assets/words/legal-forms.txt")));
static COMMON: LazyLock<HashSet<&str>> =
    LazyLock::new(|| listed(include_str!("../../../assets/words/common-in-names.txt")));

fn listed(file: &'static str) -> HashSet<&'static str> {
    file.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect()
}

impl Sources {
    /// The firm or contact that `text` names, of the register's and these `others`. What the price itself is
    /// called is public already.
    pub(crate) fn named_in<'a>(
        &'a self,
        text: &str,
        others: impl IntoIterator<Item = &'a Name>,
        rules: &Methodology,
    ) -> Option<Name> {
        let reading = Reading::of(text, rules);
        let mut firms = others.into_iter().chain(self.firms.keys());
        firms.find(|firm| reading.names(firm)).cloned().or_else(|| {
            let mut contacts = self.firms.values().flat_map(|firm| &firm.contacts);
            contacts.find_map(|contact| {
                let person = Name::new(&contact.name).filter(|person| reading.names(person));
                let reaches = contact.reach.split([',', ';']).filter_map(Name::new);
                person.or_else(|| reaches.into_iter().find(|reach| reading.gives(reach)))
            })
        })
    }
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
        let word;
        (word, run) = run.split_at(run.find(|letter| is_chinese(letter) != chinese).unwrap_or(run.len()));
        Some(word)
    })
}

fn is_chinese(letter: char) -> bool {
    ('\u{4e00}'..='\u{9fff}').contains(&letter)
}

impl<'a> Reading<'a> {
    fn of(text: &'a str, rules: &Methodology) -> Self {
        let words: Vec<_> = words_of(text).collect();
        let mut lower: HashSet<_> = words.iter().map(|word| word.to_lowercase()).collect();
        let grades = rules.grades.iter().chain(&rules.product.other_names).map(Name::as_str);
        for public in [rules.name.as_str(), &rules.family].into_iter().chain(grades).flat_map(words_of) {
            lower.remove(&public.to_lowercase());
        }
        Self { text, words, lower }
    }

    fn names(&self, name: &Name) -> bool {
        let undotted = name.as_str().replace('.', "");
        let mut parts: Vec<_> = words_of(&undotted).collect();
        while parts.len() > 1 && parts.last().is_some_and(|last| LEGAL_FORMS.contains(&*last.to_lowercase()))
        {
            parts.pop();
        }
        // "Northern Copper" is a firm, though "northern copper" is not.
        let as_written = parts.len() > 1 && self.words.windows(parts.len()).any(|run| run == parts);
        as_written || parts.iter().any(|part| self.has_distinctive(part)) || self.has_whole(name, &parts)
    }

    /// Searching the text is slow beside a look-up, and a register can be long.
    fn has_whole(&self, name: &Name, parts: &[&str]) -> bool {
        let may_be_there = |first: &&str| {
            first.starts_with(is_chinese) || self.words.iter().any(|word| word.eq_ignore_ascii_case(first))
        };
        parts.first().is_none_or(may_be_there) && first_named(self.text, [name]).is_some()
    }

    fn has_distinctive(&self, word: &str) -> bool {
        if word.starts_with(is_chinese) {
            return chinese_stem(word).is_some_and(|stem| self.text.contains(stem));
        }
        let lower = word.to_lowercase();
        let is_distinctive = !COMMON.contains(&*lower) && !LEGAL_FORMS.contains(&*lower);
        let is_there = match word.chars().filter(|letter| letter.is_alphabetic()).count() {
            0 | 1 => false,
            // "BP", but not "bp".
            2 => word != lower && self.words.contains(&word),
            _ => true,
        };
        is_distinctive && is_there && self.lower.contains(&lower)
    }

    /// A phone number or an address, however it is spaced.
    fn gives(&self, reach: &Name) -> bool {
        let squeezed = |text: &str| words_of(text).collect::<String>().to_lowercase();
        let is_address = reach.as_str().contains('@');
        let reach = squeezed(reach.as_str());
        let is_number = reach.bytes().filter(u8::is_ascii_digit).count() >= 7;
        (is_address || is_number) && !reach.is_empty() && squeezed(self.text).contains(&reach)
    }
}

/// 上海金澜铜业有限公司 is 金澜 for short. One that is all common words keeps them: 华东铜业.
fn chinese_stem(name: &str) -> Option<&str> {
    fn shorter<'a>(name: &'a str, words: &HashSet<&str>) -> Option<&'a str> {
        let mut cuts = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
        let ending = cuts.clone().find(|(_, ending)| words.contains(ending)).map(|(rest, _)| rest);
        ending.or_else(|| cuts.find(|(start, _)| words.contains(start)).map(|(_, rest)| rest))
    }
    let is_distinctive =
        |stem: &&str| stem.chars().count() >= 2 && !COMMON.contains(stem) && !LEGAL_FORMS.contains(stem);
    let spoken = shorter(name, &LEGAL_FORMS).unwrap_or(name);
    std::iter::successors(Some(spoken), |name| shorter(name, &COMMON)).take_while(is_distinctive).last()
}
