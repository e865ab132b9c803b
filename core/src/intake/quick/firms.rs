//! Telling which registered firm a short name, a contact, a number, an address or a near miss stands for.

use std::collections::{BTreeMap, BTreeSet};

use super::language::LANGUAGE;
use super::phrases::Phrases;
use crate::intake::spelling::Cursor;
use crate::intake::spelling::text::{is_spaced_letter, key, narrow};
use crate::point::firm_words::{self, chinese_stem, is_legal_form};
use crate::point::{Point, Side, Source};
use crate::values::Name;
use crate::values::words::spelt_out;

/// Phone numbers are compared by their last digits, since the country's code comes and goes.
const TELLING_DIGITS: usize = 9;
const MOST_OFFERED: usize = 3;
/// Anyone can have an address at these.
const PUBLIC_DOMAINS: [&str; 9] =
    ["gmail", "outlook", "hotmail", "yahoo", "icloud", "qq", "163", "126", "bloomberg"];

/// A firm as a line names it.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::intake) enum Named {
    Registered(Name),
    /// The words fit each of these.
    OneOf(Vec<Name>),
    New(Name),
}

impl Named {
    fn of(firms: &BTreeSet<Name>) -> Option<Self> {
        match firms.len() {
            0 | 1 => firms.first().cloned().map(Self::Registered),
            _ => Some(Self::OneOf(firms.iter().cloned().collect())),
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Registered(name) | Self::New(name) => Some(name),
            Self::OneOf(_) => None,
        }
    }
}

/// The source register, by everything that a firm is known by.
#[derive(Clone, Debug, Default)]
pub struct Firms {
    names: Vec<Name>,
    brokers: BTreeSet<Name>,
    /// By letters and digits alone.
    aliases: BTreeMap<String, BTreeSet<Name>>,
    /// The same, [`spelt_out`]. These count only where no firm goes by the very letters written.
    respelt: BTreeMap<String, BTreeSet<Name>>,
    /// Each way to write one, spelt out, to be found in a line.
    spellings: Phrases<()>,
    /// By the last digits of a phone number, an address, or a domain.
    reaches: BTreeMap<String, BTreeSet<Name>>,
}

fn phone_key(text: &str) -> Option<String> {
    let digits: Vec<_> = text.chars().filter(char::is_ascii_digit).collect();
    let tail = digits.get(digits.len().checked_sub(TELLING_DIGITS)?..)?;
    (!text.contains(char::is_alphabetic)).then(|| tail.iter().collect())
}

/// The name without its "Ltd" or 有限公司.
fn without_legal_form(name: &str) -> &str {
    let name = name.trim_end_matches([' ', '.', ',']);
    let is_form = |&(at, letter): &(usize, char)| {
        let begins_word = at > 0 && (!is_spaced_letter(letter) || name[..at].ends_with(' ')) && letter != ' ';
        begins_word && is_legal_form(&name[at..])
    };
    name.char_indices().find(is_form).map_or(name, |(at, _)| without_legal_form(&name[..at]))
}

fn is_distinctive(word: &str) -> bool {
    let least = if word.starts_with(is_spaced_letter) { 3 } else { 2 };
    word.chars().count() >= least
        && word.contains(char::is_alphabetic)
        && firm_words::is_distinctive(word)
        && !LANGUAGE.is_ordinary(word)
}

impl Firms {
    pub fn new<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Self {
        let mut firms = Self::default();
        for source in sources {
            firms.add(source);
        }
        // A firm's whole name is never another's short one.
        for name in &firms.names {
            firms.aliases.insert(key(&narrow(name.as_str())), BTreeSet::from([name.clone()]));
        }
        firms
    }

    fn add(&mut self, source: &Source) {
        let firm = &source.name;
        self.names.push(firm.clone());
        if matches!(source.side, Some(Side::Broker | Side::Platform)) {
            self.brokers.insert(firm.clone());
        }
        self.also_call(firm, firm.as_str());
        let short = without_legal_form(firm.as_str());
        let words: Vec<_> = short.split_whitespace().collect();
        for count in 1..=words.len() {
            if words[..count].iter().any(|word| is_distinctive(word)) || (count > 1 && count == words.len()) {
                self.also_call(firm, &words[..count].join(" "));
            }
        }
        if let Some(stem) = chinese_stem(short).filter(|_| !short.starts_with(|first: char| first.is_ascii()))
        {
            self.also_call(firm, stem);
            // 金澜铜业, without the city before it.
            self.also_call(firm, short.find(stem).map_or(short, |at| &short[at..]));
        }
        for contact in &source.contacts {
            self.add_person(firm, &contact.name);
            for reach in contact.reach.split([',', ';', '/', '·']).map(str::trim) {
                self.add_reach(firm, reach);
            }
        }
    }

    fn add_person(&mut self, firm: &Name, person: &str) {
        let words: Vec<_> = person.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        if let [first, .., last] = words[..] {
            self.also_call(firm, person);
            self.also_call(firm, &format!("{last}, {first}"));
            self.also_call(firm, &format!("{last} {first}"));
        }
        for word in words.into_iter().filter(|word| is_distinctive(word)) {
            self.also_call(firm, word);
        }
    }

    fn add_reach(&mut self, firm: &Name, reach: &str) {
        let (addresses, rest): (Vec<_>, Vec<_>) =
            reach.split_whitespace().partition(|word| word.contains('@'));
        let mut keys: Vec<_> = phone_key(&rest.concat()).into_iter().collect();
        for address in addresses.into_iter().map(str::to_lowercase) {
            let domain = address.rsplit('@').next().unwrap_or_default();
            if !PUBLIC_DOMAINS.iter().any(|public| domain.split('.').next() == Some(public)) {
                keys.push(domain.to_owned());
            }
            keys.push(address);
        }
        for key in keys {
            self.reaches.entry(key).or_default().insert(firm.clone());
        }
    }

    /// Takes `alias` for one more name of `firm`.
    fn also_call(&mut self, firm: &Name, alias: &str) {
        let alias = narrow(alias);
        let spelt = spelt_out(&alias);
        self.spellings.add(&spelt, ());
        self.aliases.entry(key(&alias)).or_default().insert(firm.clone());
        // Groß is a firm, and "gross" is not.
        if spelt == alias || !LANGUAGE.is_ordinary(&spelt) {
            self.respelt.entry(key(&spelt)).or_default().insert(firm.clone());
        }
    }

    fn called(&self, text: &str) -> Option<&BTreeSet<Name>> {
        self.aliases.get(&key(text)).or_else(|| self.respelt.get(&key(&spelt_out(text))))
    }

    pub fn names(&self) -> &[Name] {
        &self.names
    }

    pub(super) fn is_broker(&self, firm: &Name) -> bool {
        self.brokers.contains(firm)
    }

    /// The firm whose name comes next in a line, and the place after it.
    pub(super) fn find<'a>(&self, cursor: Cursor<'a>) -> Option<(Named, Cursor<'a>)> {
        let spelt = spelt_out(cursor.0);
        let ((), after) = self.spellings.find(Cursor(&spelt))?;
        let (alias, after) = cursor.0.split_at_checked(spelt.len() - after.0.len())?;
        Some((Named::of(self.called(alias)?)?, Cursor(after)))
    }

    /// The registered firm that the whole of `text` stands for, if there is just one.
    pub fn resolve(&self, text: &str) -> Option<Name> {
        match self.identify(text)? {
            Named::Registered(name) => Some(name),
            Named::OneOf(_) | Named::New(_) => None,
        }
    }

    /// Puts the register's names in place of the others that a point's firms go by.
    pub(in crate::intake) fn settle(&self, point: &mut Point) {
        for name in [&mut point.source, &mut point.buyer, &mut point.seller].into_iter().flatten() {
            if let Some(registered) = self.resolve(name.as_str()).filter(|registered| registered != name) {
                *name = registered;
            }
        }
    }

    pub(in crate::intake) fn identify(&self, text: &str) -> Option<Named> {
        let text = narrow(text);
        let text = text.trim_matches([' ', '~', '"', '\'', '<', '>']);
        let by_reach = || match text.split_once('@') {
            Some((_, domain)) => {
                [text, domain].into_iter().find_map(|reach| self.reaches.get(&reach.to_lowercase()))
            }
            None => self.reaches.get(&phone_key(text)?),
        };
        let short = without_legal_form(text);
        // "Norvik Mining Ltd" is not the registered "Norvik Mining AS".
        let by_short = || {
            self.called(short)
                .filter(|firms| firms.iter().all(|firm| without_legal_form(firm.as_str()) == firm.as_str()))
        };
        let exact = self.called(text).or_else(by_reach).or_else(by_short);
        exact.map_or_else(|| self.near_miss(text), Named::of)
    }

    /// One slip of the keys, in a word that is long enough to be sure of: "Trader B" is no slip for "Trader A".
    fn near_miss(&self, text: &str) -> Option<Named> {
        const FEWEST_LETTERS: usize = 5;
        let is_long = |word: &str| word.len() >= FEWEST_LETTERS && word.chars().all(is_spaced_letter);
        let words: Vec<_> = text.split_whitespace().collect();
        if !words.iter().any(|word| is_long(word) && is_distinctive(word)) {
            return None;
        }
        let typed = key(text);
        let mut firms = BTreeSet::new();
        for (alias, named) in self.aliases.iter().filter(|(alias, _)| alias.len().abs_diff(typed.len()) <= 1)
        {
            let keeps_short_words = || words.iter().all(|word| is_long(word) || alias.contains(&key(word)));
            let same_start = alias.chars().next() == typed.chars().next();
            let is_slip = || strsim::osa_distance(alias, &typed) == 1 && keeps_short_words();
            // "Brimley B" beside "Brimley A" differs in a short word of its own.
            let same_end = words.last().is_some_and(|last| is_long(last) || alias.ends_with(&key(last)));
            if alias.len() > FEWEST_LETTERS && same_start && same_end && is_slip() {
                firms.extend(named.iter().cloned());
            }
        }
        Named::of(&firms)
    }

    /// The few registered firms that are most like `text`.
    pub fn nearest(&self, text: &str) -> Vec<Name> {
        const LIKE: f64 = 0.75;
        let typed = key(&spelt_out(text));
        let likeness = |name: &Name| strsim::jaro_winkler(&key(&spelt_out(name.as_str())), &typed);
        let mut like: Vec<_> = self.names.iter().map(|name| (likeness(name), name)).collect();
        like.retain(|(likeness, _)| *likeness >= LIKE);
        like.sort_by(|a, b| b.0.total_cmp(&a.0));
        like.into_iter().take(MOST_OFFERED).map(|(_, name)| name.clone()).collect()
    }
}
