//! Telling which price a line is about.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use super::language::{Entry, LANGUAGE};
use super::mention::Mention;
use super::phrases::Phrases;
use super::title::Title;
use super::token::Piece;
use super::word::Word;
use crate::intake::spelling::text::key;
use crate::methodology::{self, Methodology};
use crate::values::{Name, PriceCode};

/// Their names are known on every desk, so that a line for one of them is never taken for another price's.
static SHIPPED: LazyLock<Vec<Arc<Methodology>>> =
    LazyLock::new(|| methodology::shipped().unwrap_or_default().into_iter().map(Arc::new).collect());

/// The [`key`] of another name for the grade whose key is `word`.
pub(super) fn same_grade(word: &str) -> Option<String> {
    LANGUAGE.same_grades.get(word).map(|grade| key(grade))
}

/// A price with the words that point to it, each by its [`key`].
#[derive(Clone, Debug)]
struct Listed {
    rules: Arc<Methodology>,
    is_in_use: bool,
    /// The telling words of its name.
    named: BTreeSet<String>,
    title: Title,
    /// Its code and other names, which it takes ahead of a price that only has them in its name.
    claimed: BTreeSet<String>,
    /// Its grades, and the goods of its market.
    allowed: BTreeSet<String>,
    places: BTreeSet<String>,
}

impl Listed {
    fn answers_to(&self, word: &str) -> bool {
        [&self.named, &self.claimed, &self.allowed].iter().any(|words| words.contains(word))
            || self.title.has(word)
    }

    fn fits(&self, mention: &Mention) -> bool {
        mention.products.iter().all(|word| self.answers_to(word))
    }

    /// As [`Self::fits`], in its own session, where its grades go by their other names too.
    fn takes(&self, mention: &Mention) -> bool {
        let is_its_grade = |word: &str| same_grade(word).is_some_and(|grade| self.allowed.contains(&grade));
        mention.products.iter().all(|word| self.answers_to(word) || is_its_grade(word))
    }

    fn is_at(&self, mention: &Mention) -> bool {
        mention.places.iter().any(|place| self.places.contains(place))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Catalogue {
    prices: Vec<Listed>,
    pub names: Phrases<Piece>,
}

impl Catalogue {
    pub fn new(prices: impl IntoIterator<Item = Arc<Methodology>>, in_use: &BTreeSet<PriceCode>) -> Self {
        let mut catalogue = Self::default();
        for rules in prices.into_iter().filter(|rules| rules.calculation.takes_points()) {
            let is_in_use = in_use.contains(&rules.code);
            let listed = catalogue.learn(rules);
            catalogue.prices.push(Listed { is_in_use, ..listed });
        }
        for rules in SHIPPED.iter().filter(|rules| rules.calculation.takes_points()) {
            if catalogue.listed(&rules.code).is_none() {
                catalogue.learn(rules.clone());
            }
        }
        catalogue
    }

    fn learn(&mut self, rules: Arc<Methodology>) -> Listed {
        let Methodology { grades, normalise, screen, governance, .. } = &*rules;
        // An older desk's copy of a shipped price has no lists of its own.
        let shipped = SHIPPED.iter().find(|shipped| shipped.code == rules.code && shipped.name == rules.name);
        let is_bare = rules.product.other_names.is_empty() && rules.product.sisters.is_empty();
        let product = shipped.filter(|_| is_bare).map_or(&rules.product, |shipped| &shipped.product);
        let (words, mut places) = words_of(&rules.name);
        places.extend(product.places.iter().chain(&screen.base_location).cloned());
        let tables = [&normalise.freight, &normalise.regional_premium, &normalise.duty, &normalise.logistics];
        let other_places = tables.into_iter().flat_map(|table| table.keys());
        let other_places = other_places.chain(&governance.warehouses).chain(&product.elsewhere);
        for grade in grades {
            self.names.add(grade.as_str(), Piece::Grade(grade.clone()));
        }
        // The language has the one spelling of the commoner places, unless a table has its own.
        let uncommon = places
            .iter()
            .filter(|place| !matches!(LANGUAGE.entries.get(place.as_str()), Some(Entry::Place(_))));
        for place in other_places.chain(uncommon) {
            self.names.add(place.as_str(), Piece::Place(place.clone()));
        }
        for terms in normalise.credit_days.keys() {
            self.names.add(terms.as_str(), Piece::Payment(terms.clone()));
        }
        let goods = rules.family.split(' ').chain(rules.market().split(' '));
        let goods = goods.filter(|word| word.starts_with(char::is_lowercase) && is_telling(word));
        let mut allowed = self.products(goods);
        allowed.extend(grades.iter().map(|grade| key(grade.as_str())));
        self.products(product.sisters.iter().map(Name::as_str));
        Listed {
            is_in_use: false,
            named: self.products(telling(&words).iter().map(String::as_str)),
            title: Title::new(&words, &rules),
            claimed: self.products(product.other_names.iter().map(Name::as_str).chain([rules.code.as_str()])),
            allowed,
            places: places.iter().map(|place| key(place.as_str())).collect(),
            rules,
        }
    }

    fn products<'a>(&mut self, phrases: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
        let mut keys = BTreeSet::new();
        for phrase in phrases {
            self.names.add(phrase, Piece::Product(key(phrase)));
            keys.insert(key(phrase));
        }
        keys
    }

    fn listed(&self, code: &PriceCode) -> Option<&Listed> {
        self.prices.iter().find(|listed| listed.rules.code == *code)
    }

    pub fn get(&self, code: &PriceCode) -> Option<&Arc<Methodology>> {
        self.listed(code).map(|listed| &listed.rules)
    }

    pub fn title(&self, code: &PriceCode) -> Option<&Title> {
        self.listed(code).map(|listed| &listed.title)
    }

    pub fn titles(&self) -> impl Iterator<Item = &Title> + Clone {
        self.prices.iter().map(|listed| &listed.title)
    }

    /// Every price: `home`, the rest of its market, and then those in use.
    pub fn around(&self, home: Option<&Methodology>) -> Vec<&Arc<Methodology>> {
        let mut prices: Vec<_> = self.prices.iter().collect();
        prices.sort_by_key(|listed| {
            let is_home = home.is_some_and(|home| home.code == listed.rules.code);
            let is_beside = home.is_some_and(|home| home.market() == listed.rules.market());
            Reverse((is_home, is_beside, listed.is_in_use))
        });
        prices.into_iter().map(|listed| &listed.rules).collect()
    }

    /// Every price, the one whose own names are most like `name` first.
    pub fn like(&self, name: &str, beside: Option<&Methodology>) -> Vec<&Arc<Methodology>> {
        const LIKE: f64 = 0.8;
        let name = key(name);
        let likeness = |rules: &Methodology| {
            let own = self.listed(&rules.code).into_iter().flat_map(|listed| &listed.claimed);
            own.map(|word| strsim::jaro_winkler(word, &name))
                .filter(|score| *score >= LIKE)
                .fold(0.0, f64::max)
        };
        let mut prices = self.around(beside);
        prices.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
        prices
    }

    /// The prices that a line may be for, when it is typed in `home`'s session or in none.
    pub fn fitting(&self, mention: &Mention, home: Option<&PriceCode>) -> Vec<&Arc<Methodology>> {
        let home = home.and_then(|code| self.listed(code));
        // A price with no unit is for anything at all.
        let prices = match home.filter(|home| home.rules.unit.is_none() || home.takes(mention)) {
            Some(home) => self.home_or_twins(home, mention),
            None if mention.names_a_product() => self.likeliest(mention, home),
            None => Vec::new(),
        };
        prices.into_iter().map(|listed| &listed.rules).collect()
    }

    /// `home`, unless the line names a place where its product has another price.
    fn home_or_twins<'a>(&'a self, home: &'a Listed, mention: &Mention) -> Vec<&'a Listed> {
        let is_twin = |other: &&Listed| {
            let is_alike = other.named.is_subset(&home.named) || other.named.is_superset(&home.named);
            let is_of_a_kind = other.rules.market() == home.rules.market()
                && other.rules.differential == home.rules.differential;
            is_of_a_kind && is_alike && other.is_at(mention) && other.fits(mention)
        };
        let twins: Vec<_> = self.prices.iter().filter(is_twin).collect();
        if twins.is_empty() || home.is_at(mention) || home.named.is_empty() { vec![home] } else { twins }
    }

    fn likeliest(&self, mention: &Mention, home: Option<&Listed>) -> Vec<&Listed> {
        let mut prices: Vec<_> = self.prices.iter().filter(|listed| listed.fits(mention)).collect();
        let currency = |listed: &Listed| listed.rules.unit.map(|unit| unit.currency.major().0);
        let claims = |listed: &Listed| mention.products.iter().any(|word| listed.claimed.contains(word));
        prefer(&mut prices, |listed| listed.rules.differential == mention.is_low_carbon);
        prefer(&mut prices, |listed| listed.is_at(mention));
        prefer(&mut prices, |listed| currency(listed) == mention.currency);
        if let Some(home) = home {
            prefer(&mut prices, |listed| listed.rules.market() == home.rules.market());
            prefer(&mut prices, |listed| !listed.places.is_disjoint(&home.places));
        }
        prefer(&mut prices, |listed| listed.is_in_use);
        prefer(&mut prices, claims);
        prices
    }
}

/// Keeps those that pass, if any does.
fn prefer(prices: &mut Vec<&Listed>, passes: impl Fn(&Listed) -> bool) {
    if prices.iter().any(|listed| passes(listed)) {
        prices.retain(|listed| passes(listed));
    }
}

fn is_telling(word: &str) -> bool {
    word.contains(char::is_alphabetic)
        && word.chars().count() > 1
        && (!LANGUAGE.is_ordinary(word) || LANGUAGE.word(word) == Some(Word::Commodity))
}

/// The words for the product in a name such as "FAME 0, fob US Gulf", and the places after its comma.
fn words_of(name: &str) -> (Vec<&str>, Vec<Name>) {
    let (product, terms) = name.split_once(',').unwrap_or((name, ""));
    let mut words: Vec<_> = product.split_whitespace().collect();
    let mut places = Vec::new();
    let is_place = |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_numeric);
    for part in terms.split(',') {
        let (place, others): (Vec<_>, Vec<_>) = part.split_whitespace().partition(is_place);
        places.extend(Name::new(&place.join(" ")));
        words.extend(others);
    }
    (words, places)
}

/// Those that name a product wherever they stand, each also with any number after it.
fn telling(words: &[&str]) -> Vec<String> {
    let mut phrases = Vec::new();
    for (at, word) in words.iter().enumerate().filter(|(_, word)| is_telling(word)) {
        phrases.push((*word).to_owned());
        let number = words.get(at + 1).filter(|next| next.parse::<i32>().is_ok());
        phrases.extend(number.map(|number| format!("{word} {number}")));
    }
    phrases
}
