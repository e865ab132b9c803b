use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use super::vocabulary::stored_as_text;
use crate::error::require;
use crate::{Error, Result};

/// The name of a person, firm, grade, place or series. It keeps its spelling and compares ignoring case.
#[derive(Clone)]
pub struct Name(Arc<Spelling>);

struct Spelling {
    text: Box<str>,
    /// A hash that ignores case. Pricing groups every point by its names, so it is worked out once.
    key: u64,
}

const RECENT_NAMES: usize = 1021;

thread_local! {
    /// A session repeats a few firms and grades. Sharing one copy of each keeps them in the processor's cache.
    static RECENT: RefCell<Vec<Option<Name>>> = RefCell::new(vec![None; RECENT_NAMES]);
}

impl Name {
    /// A blank name is nobody.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim();
        (!text.is_empty()).then(|| Self::shared(text))
    }

    fn shared(text: &str) -> Self {
        let key = key_of(text);
        RECENT.with_borrow_mut(|recent| {
            let slot = &mut recent[(key % RECENT_NAMES as u64) as usize];
            slot.take_if(|name| name.as_str() != text);
            slot.get_or_insert_with(|| Self(Arc::new(Spelling { text: text.into(), key }))).clone()
        })
    }

    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// As comparing with [`Self::new`] of it, without making that.
    pub(crate) fn is_spelt(&self, text: &str) -> bool {
        order(self.as_str(), text.trim()).is_eq()
    }

    /// The same text for every spelling of the name.
    pub(crate) fn folded(&self) -> String {
        letters(self.as_str()).collect()
    }
}

fn key_of(text: &str) -> u64 {
    let mix = |sum: u64, letter: char| sum.wrapping_mul(131).wrapping_add(letter.into());
    match text.is_ascii() {
        true => text.bytes().map(|byte| byte.to_ascii_lowercase().into()).fold(0, mix),
        false => letters(text).fold(0, mix),
    }
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

impl From<usize> for Name {
    fn from(number: usize) -> Self {
        let text = number.to_string();
        Self(Arc::new(Spelling { key: key_of(&text), text: text.into() }))
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.0.key == other.0.key && (Arc::ptr_eq(&self.0, &other.0) || self.cmp(other).is_eq())
    }
}

impl Eq for Name {}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        order(self.as_str(), other.as_str())
    }
}

fn order(own: &str, other: &str) -> Ordering {
    // Most names first differ at an ASCII letter, which spares folding the rest.
    match own.bytes().zip(other.bytes()).find(|(a, b)| a != b && !a.eq_ignore_ascii_case(b)) {
        None => own.len().cmp(&other.len()),
        Some((a, b)) if a.is_ascii() && b.is_ascii() => a.to_ascii_lowercase().cmp(&b.to_ascii_lowercase()),
        Some(_) => letters(own).cmp(letters(other)),
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.key);
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Name").field(&self.as_str()).finish()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Name {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(text).ok_or_else(|| Error::new("The name is blank.", "Type a name."))
    }
}

stored_as_text!(Name);

/// The code of a price, such as `MB-CU-0403`. It is safe in a file name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PriceCode(Arc<str>);

impl PriceCode {
    /// The series that one of its grades is known as: "MB-CU-0403 ER".
    pub fn with_grade(&self, grade: &Name) -> Name {
        Name::shared(&format!("{self} {grade}"))
    }

    /// A grade's series or, with none, the headline's.
    pub(crate) fn series(&self, grade: Option<&Name>) -> Name {
        grade.map_or_else(|| Name::from(self), |grade| self.with_grade(grade))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for PriceCode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let code = text.trim().to_ascii_uppercase();
        require!(
            code.len() <= 40
                && code.starts_with(|first: char| first.is_ascii_alphanumeric())
                && code.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '-'),
            "\"{text}\" is not a price code.",
            "Use up to 40 letters, digits and hyphens, like MB-CU-0403."
        );
        Ok(Self(code.into()))
    }
}

impl fmt::Display for PriceCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl From<&PriceCode> for Name {
    fn from(code: &PriceCode) -> Self {
        Self::shared(code.as_str())
    }
}

stored_as_text!(PriceCode);

#[cfg(test)]
mod tests {
    use std::hash::BuildHasher;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), ..Default::default() })]

        /// U+212A, the Kelvin sign, is not ASCII but its lower case is.
        #[test]
        fn names_compare_and_hash_as_their_lower_case(a in "[aAkK\u{212a}éÉİ铜]{1,3}", b in "[aAkK\u{212a}éÉİ铜]{1,3}") {
            let (one, other): (Name, Name) = (a.parse()?, b.parse()?);
            let expected = a.to_lowercase().cmp(&b.to_lowercase());
            prop_assert_eq!((one.cmp(&other), one == other), (expected, expected.is_eq()));
            let hasher = std::hash::RandomState::new();
            let lower = a.to_lowercase().parse::<Name>()?;
            prop_assert_eq!(hasher.hash_one(one), hasher.hash_one(lower));
        }
    }
}
