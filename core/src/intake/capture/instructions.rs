//! What the user has said about a capture, and what of that holds for the next one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::passage::Capture;
use crate::intake::ReadOptions;
use crate::intake::quick::{Choice, Choices, Nicknames, Topic};
use crate::values::{Name, PriceCode};

/// Who someone in a chat or an email is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Speaker {
    /// One of the desk's own people.
    Reporter,
    Firm(Name),
}

/// What the desk has learnt from earlier captures.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Remembered {
    /// By sender, the price that each of its names means; none for a product that the desk does not price.
    names: BTreeMap<String, BTreeMap<Name, Option<PriceCode>>>,
    pub speakers: BTreeMap<Name, Speaker>,
}

fn key(sender: Option<&Name>) -> String {
    sender.map(Name::folded).unwrap_or_default()
}

impl Remembered {
    pub(crate) fn learn(&mut self, sender: Option<&Name>, name: Name, price: Option<PriceCode>) {
        self.names.entry(key(sender)).or_default().insert(name, price);
    }

    pub(super) fn names_of(
        &self,
        sender: Option<&Name>,
    ) -> impl Iterator<Item = (&Name, &Option<PriceCode>)> {
        self.names.get(&key(sender)).into_iter().flatten()
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instructions {
    /// The acting person, whose own messages are passed over.
    pub me: Name,
    /// Besides a point's fields, `map` takes `product`, `bid`, `offer` and `last`.
    pub options: ReadOptions,
    pub remembered: Remembered,
    /// Names for prices that hold for whoever sent it.
    pub names: BTreeMap<Name, Option<PriceCode>>,
    choices: BTreeMap<usize, Choices>,
}

impl Instructions {
    pub(crate) fn new(me: Name, remembered: Remembered) -> Self {
        Self {
            me,
            remembered,
            options: ReadOptions::default(),
            names: BTreeMap::new(),
            choices: BTreeMap::new(),
        }
    }

    /// Takes a choice about one point. One that says which price a name means holds wherever its sender uses it.
    pub fn choose(&mut self, capture: &Capture, (passage, point): (usize, usize), choice: Choice) {
        let Some(within) = capture.passages.get(passage) else { return };
        let found = within.found.get(point);
        let called = found.and_then(|found| Name::new(found.called.as_deref()?));
        let asks_its_price =
            found.and_then(|found| found.question()).is_some_and(|query| query.topic == Topic::Product);
        match (called, choice.product()) {
            (Some(name), Some(code)) => {
                self.remembered.learn(within.sender.as_ref(), name, Some(code.clone()))
            }
            (Some(name), None) if within.is_row && asks_its_price && choice.leaves_out() => {
                return self.remembered.learn(within.sender.as_ref(), name, None);
            }
            _ => {}
        }
        if !within.is_row || choice.product().is_none() || found.is_some_and(|found| found.called.is_none()) {
            self.choices.entry(passage).or_default().make(point, choice);
        }
    }

    /// The choices made about the points of the passage at this place.
    pub(super) fn choices_in(&self, passage: usize) -> Choices {
        self.choices.get(&passage).cloned().unwrap_or_default()
    }

    /// What is to be remembered once `capture` is entered.
    pub(crate) fn learnt(&self, capture: &Capture) -> Remembered {
        let mut remembered = self.remembered.clone();
        for passage in capture.passages.iter().filter(|passage| !passage.found.is_empty()) {
            for (name, price) in &self.names {
                remembered.learn(passage.sender.as_ref(), name.clone(), price.clone());
            }
        }
        remembered
    }

    /// The price that `sender` means by the whole of `name`, if the desk has been told.
    pub(super) fn meaning(&self, sender: Option<&Name>, name: &str) -> Option<&Option<PriceCode>> {
        let name = Name::new(name)?;
        self.names
            .iter()
            .chain(self.remembered.names_of(sender))
            .find(|(known, _)| **known == name)
            .map(|(_, price)| price)
    }

    pub(super) fn nicknames(&self, sender: Option<&Name>) -> Nicknames {
        let mut nicknames = Nicknames::default();
        for (name, price) in self.names.iter().chain(self.remembered.names_of(sender)) {
            nicknames.add(name.as_str(), price.as_ref());
        }
        nicknames
    }
}
