//! The firms that give the desk data, and the brands of metal it knows.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Register;
use crate::Result;
use crate::ancestry::{Actor, Stamp};
use crate::error::require;
use crate::point::{Brand, Entry, Side, Source, Standing};
use crate::pricing::{self, SourceFacts};
use crate::values::{Name, amount, words};

/// Each entry is given whole, and replaces the one of its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SourceChange {
    Sources(Vec<Source>),
    Brands(Vec<Brand>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sources {
    pub firms: BTreeMap<Name, Source>,
    pub brands: BTreeMap<Name, Brand>,
}

impl Sources {
    /// Whether the register holds points from names that are not in it.
    pub(crate) fn is_in_force(&self) -> bool {
        self.firms.values().any(|firm| firm.standing == Standing::Approved)
    }

    /// What pricing needs to know about the firms and brands that these entries name.
    pub(crate) fn facts_for(&self, entries: &[Entry]) -> pricing::Register {
        let mut facts = pricing::Register { in_force: self.is_in_force(), ..pricing::Register::default() };
        let mut names = foldhash::HashSet::default();
        let mut brands = foldhash::HashSet::default();
        for point in entries.iter().map(|entry| &entry.point) {
            names.extend(point.names());
            brands.extend(point.brand.as_ref());
        }
        for firm in self.firms.values() {
            for (one, other) in firm
                .affiliates
                .iter()
                .flat_map(|affiliate| [(&firm.name, affiliate), (affiliate, &firm.name)])
            {
                if names.contains(one) {
                    facts.links.entry(one.clone()).or_default().insert(other.clone());
                }
            }
            if firm.side == Some(Side::Platform) {
                facts.platforms.insert(firm.name.clone());
            }
        }
        for firm in names.into_iter().filter_map(|name| self.firms.get(name)) {
            let standing = firm.standing;
            let affiliates = firm.affiliates.clone();
            let known = SourceFacts { standing, under_agreement: firm.agreement.is_some(), affiliates };
            facts.sources.insert(firm.name.clone(), known);
        }
        for brand in brands.into_iter().filter_map(|name| self.brands.get(name)) {
            facts.brands.insert(brand.name.clone(), brand.clone());
        }
        facts
    }
}

impl Register for Sources {
    type Change = SourceChange;

    fn empty() -> Result<Self> {
        Ok(Self::default())
    }

    fn check(&self, change: &SourceChange, _: &Actor) -> Result<()> {
        let figures: Vec<_> = match change {
            SourceChange::Sources(firms) => firms.iter().map(|firm| firm.yearly_tonnes).collect(),
            SourceChange::Brands(all) => {
                all.iter().flat_map(|brand| [brand.carbon_scope_1_2, brand.carbon_cradle_to_gate]).collect()
            }
        };
        let possible = |figure: Decimal| figure >= Decimal::ZERO && amount::bounded(figure).is_some();
        require!(
            figures.into_iter().flatten().all(possible),
            "A tonnage or carbon figure is not possible.",
            "Give zero or more."
        );
        Ok(())
    }

    fn apply(&mut self, change: &SourceChange, stamp: &Stamp) {
        match change {
            SourceChange::Sources(firms) => {
                for mut firm in firms.iter().cloned() {
                    // A new standing starts today unless it was given a day of its own.
                    let was = self.firms.remove(&firm.name);
                    if firm.since.is_none()
                        || was.is_some_and(|was| was.standing != firm.standing && was.since == firm.since)
                    {
                        firm.since = Some(stamp.at.date_naive());
                    }
                    self.firms.insert(firm.name.clone(), firm);
                }
            }
            SourceChange::Brands(brands) => {
                self.brands.extend(brands.iter().map(|brand| (brand.name.clone(), brand.clone())))
            }
        }
    }

    fn narrate(&self, change: &SourceChange) -> String {
        match change {
            SourceChange::Sources(firms) => match firms.as_slice() {
                [firm] => format!("registered {} as {}", firm.name, words::lower(firm.standing)),
                _ => format!("registered {}", words::count(firms.len(), "source")),
            },
            SourceChange::Brands(brands) => match brands.as_slice() {
                [brand] => format!("registered the brand {}", brand.name),
                _ => format!("registered {}", words::count(brands.len(), "brand")),
            },
        }
    }
}
