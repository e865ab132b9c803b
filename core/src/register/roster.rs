//! Who looks after each price, and whom each market's reporters ask.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Register;
use crate::Result;
use crate::ancestry::{Actor, Role, Stamp};
use crate::error::require;
use crate::values::{Name, PriceCode, words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum RosterChange {
    /// Gives prices their first owners, or new ones.
    HandOver { prices: Vec<PriceCode>, reporter: Name, back_up: Option<Name>, note: String },
    /// An empty list leaves the market to the firms that have lately given it points.
    CallList { market: Name, firms: Vec<Name> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Owners {
    pub reporter: Name,
    pub back_up: Option<Name>,
    /// What the new reporter should know.
    pub note: String,
    pub handed_over: Stamp,
}

impl Owners {
    pub(crate) fn include(&self, person: &Name) -> bool {
        self.reporter == *person || self.back_up.as_ref() == Some(person)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roster {
    owners: BTreeMap<PriceCode, Owners>,
    call_lists: BTreeMap<Name, Vec<Name>>,
}

impl Roster {
    pub fn owners(&self, price: &PriceCode) -> Option<&Owners> {
        self.owners.get(price)
    }

    /// Empty where none has been drawn up.
    pub fn call_list(&self, market: &Name) -> &[Name] {
        self.call_lists.get(market).map_or(&[], Vec::as_slice)
    }

    /// Anyone may take up a price that nobody has, and whoever handed one over may think again.
    pub fn may_hand_over(&self, price: &PriceCode, actor: &Actor) -> Result<()> {
        let Some(owners) = self.owners(price) else { return Ok(()) };
        let reporter = &owners.reporter;
        require!(
            owners.include(&actor.name)
                || owners.handed_over.author == actor.name
                || actor.role == Role::Editor,
            "{price} is with {reporter}.",
            "Ask them, their back-up or an editor to hand it over."
        );
        Ok(())
    }
}

impl Register for Roster {
    type Change = RosterChange;

    fn empty() -> Result<Self> {
        Ok(Self::default())
    }

    fn check(&self, change: &RosterChange, actor: &Actor) -> Result<()> {
        match change {
            RosterChange::HandOver { prices, reporter, back_up, .. } => {
                require!(!prices.is_empty(), "No price is chosen.", "Choose the prices to hand over.");
                require!(
                    back_up.as_ref() != Some(reporter),
                    "{reporter} cannot be their own back-up.",
                    "Choose a colleague, or nobody."
                );
                prices.iter().try_for_each(|price| self.may_hand_over(price, actor))
            }
            RosterChange::CallList { firms, .. } => {
                let distinct: BTreeSet<_> = firms.iter().collect();
                require!(distinct.len() == firms.len(), "A firm is on the list twice.", "Name each once.");
                Ok(())
            }
        }
    }

    fn apply(&mut self, change: &RosterChange, stamp: &Stamp) {
        match change.clone() {
            RosterChange::HandOver { prices, reporter, back_up, note } => {
                let owners = Owners { reporter, back_up, note, handed_over: stamp.clone() };
                self.owners.extend(prices.into_iter().map(|price| (price, owners.clone())));
            }
            RosterChange::CallList { market, firms } => {
                self.call_lists.insert(market, firms);
            }
        }
    }

    fn narrate(&self, change: &RosterChange) -> String {
        match change {
            RosterChange::HandOver { prices, reporter, back_up, note } => {
                let mut sentence = format!("handed {} to {reporter}", words::list(prices));
                if let Some(back_up) = back_up {
                    sentence += &format!(", with {back_up} as back-up");
                }
                if note.is_empty() { sentence } else { format!("{sentence}: {note}") }
            }
            RosterChange::CallList { market, firms } if firms.is_empty() => {
                format!("cleared the call list of {market}")
            }
            RosterChange::CallList { market, firms } => {
                format!("set the call list of {market} to {}", words::list(firms))
            }
        }
    }
}
