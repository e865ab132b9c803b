//! The everyday words in a price's name, such as "meal" and "feed", which name its product only in their place.

use std::collections::BTreeSet;

use super::firms::Named;
use super::token::{Piece, Token};
use super::word::Word;
use crate::intake::spelling::text::key;
use crate::methodology::Methodology;
use crate::point::Quotation;

#[derive(Clone, Debug, Default)]
pub(super) struct Title {
    /// The [`key`] of each word, and of each two together, as the language has "iron ore".
    words: BTreeSet<String>,
    /// It is quoted over nothing, so "gasoil" in its name is the goods themselves.
    stands_alone: bool,
}

fn is_everyday(token: &Token) -> bool {
    matches!(token.word(), Some(Word::Ordinary | Word::Harmless | Word::Company))
}

fn make_product(token: &mut Token) {
    token.piece = Piece::Product(key(token.text));
}

impl Title {
    /// `words` are those of its name that are no place. A price with no unit is of no product.
    pub fn new(words: &[&str], rules: &Methodology) -> Self {
        if rules.unit.is_none() {
            return Self::default();
        }
        let runs = words.windows(1).chain(words.windows(2));
        Self {
            words: runs.map(|run| key(&run.concat())).collect(),
            stands_alone: rules.quoted == Quotation::Outright && rules.normalise.reference.is_none(),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.words.contains(key)
    }

    /// In its own session "meal traded" is of this price, but "sunflower meal traded" may not be.
    pub fn take_lone_words(&self, tokens: &mut [Token]) {
        let could_qualify = |token: &Token| {
            token.is_talk() || token.is_product() || matches!(token.piece, Piece::Firm(Named::New(_)))
        };
        for at in 0..tokens.len() {
            let token = &tokens[at];
            let may_be_goods = is_everyday(token) || (token.is_reference() && self.stands_alone);
            let mut neighbours = tokens[..at].last().into_iter().chain(tokens.get(at + 1));
            if may_be_goods && self.has(&key(token.text)) && !neighbours.any(could_qualify) {
                make_product(&mut tokens[at]);
            }
        }
    }
}

/// Two words of one name side by side, as in "rapeseed meal" or "hot rolled", are of its product anywhere.
pub(super) fn take_pairs<'t>(tokens: &mut [Token], titles: impl Iterator<Item = &'t Title> + Clone) {
    for at in 1..tokens.len() {
        let pair = &mut tokens[at - 1..=at];
        if !pair.iter().all(|token| is_everyday(token) || token.is_product()) {
            continue;
        }
        let first = key(pair[0].text);
        let second = key(pair[1].text);
        if titles.clone().any(|title| title.has(&first) && title.has(&second)) {
            for token in pair.iter_mut().filter(|token| is_everyday(token)) {
                make_product(token);
            }
        }
    }
}
