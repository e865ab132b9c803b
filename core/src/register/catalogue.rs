//! Which of its prices a desk covers, and the changes to them that need no second editor.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Methodologies, MethodologyChange, Register, TableChange, Version};
use crate::Result;
use crate::ancestry::{Actor, Stamp};
use crate::error::require;
use crate::methodology::{Methodology, TableKind};
use crate::values::{Digest, Instant, PriceCode, words};

/// All that the stream of methodologies holds.
///
/// Whether a price has ever been submitted is in other streams, so that is checked where the change is made.
/// A submission made meanwhile on another laptop stands, with the rules that it cites.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CatalogueChange {
    /// Puts prices on the board, and brings back any that were retired.
    Cover(Vec<PriceCode>),
    /// Takes prices out of every list.
    Retire(Vec<PriceCode>),
    /// Stands in the place of all of a price's versions.
    Amend(Arc<Methodology>),
    Table(TableChange),
    #[serde(untagged)]
    Rules(MethodologyChange),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Coverage {
    Since(Instant),
    Retired,
}

impl Methodologies {
    /// When an editor put it on the board. A price may also get there by being worked on.
    pub(crate) fn covered_since(&self, code: &PriceCode) -> Option<Instant> {
        match self.coverage.get(code) {
            Some(&Coverage::Since(at)) => Some(at),
            _ => None,
        }
    }

    pub fn is_retired(&self, code: &PriceCode) -> bool {
        self.coverage.get(code) == Some(&Coverage::Retired)
    }

    /// Each in its last version.
    pub fn retired(&self) -> impl Iterator<Item = &Arc<Methodology>> {
        let codes = self.coverage.keys().filter(|code| self.is_retired(code));
        codes.filter_map(|code| self.versions(code).last()).map(|version| &version.methodology)
    }

    /// Whether `record` brought these rules into force, even if they have been amended since.
    pub(crate) fn has_adopted(&self, record: Digest, rules: &Methodology) -> bool {
        let mut all = self.versions(&rules.code).iter().chain(&self.amended);
        all.any(|version| version.adopted.record == record && *version.methodology == *rules)
    }

    fn check_known(&self, codes: &[PriceCode]) -> Result<()> {
        for code in codes {
            self.check_held(code)?;
        }
        Ok(())
    }

    fn check_table(&self, change: &TableChange) -> Result<()> {
        self.tables.check(change)?;
        self.check_known(&change.prices)?;
        let table = &change.table;
        for rules in change.prices.iter().filter_map(|code| self.nearest(code, table.from)) {
            let code = &rules.code;
            if let Some(unit) = table.unit {
                let converts =
                    rules.unit.is_some_and(|own| unit.per.converts_by(own.per, rules.equivalents()));
                require!(
                    converts,
                    "An amount in {unit} cannot be added to {code}.",
                    "Give that price a table in its own unit."
                );
            }
            require!(
                table.kind != TableKind::Carry || rules.normalise.standard_delivery_days.is_some(),
                "The rules of {code} have no standard delivery period to carry to.",
                "Give them one first."
            );
        }
        Ok(())
    }

    fn amend(&mut self, rules: &Arc<Methodology>, stamp: &Stamp) {
        let reason = "First version, changed before any submission".into();
        let version = Version { methodology: rules.clone(), reason, adopted: stamp.clone() };
        self.amended.extend(self.versions.insert(rules.code.clone(), vec![version]).into_iter().flatten());
        self.withdraw_drafts(&rules.code, stamp);
    }

    fn withdraw_drafts(&mut self, code: &PriceCode, stamp: &Stamp) {
        for draft in &mut self.drafts {
            if draft.is_open() && draft.proposal.methodology.code == *code {
                draft.withdrawn = Some(stamp.clone());
            }
        }
    }
}

impl Register for Methodologies {
    type Change = CatalogueChange;

    fn empty() -> Result<Self> {
        Ok(Self::default())
    }

    fn check(&self, change: &CatalogueChange, actor: &Actor) -> Result<()> {
        match change {
            CatalogueChange::Cover(codes) | CatalogueChange::Retire(codes) => {
                actor.as_editor("choose the desk's prices")?;
                self.check_known(codes)
            }
            CatalogueChange::Amend(rules) => {
                actor.as_editor("change a price")?;
                self.check_known(std::slice::from_ref(&rules.code))?;
                rules.check()
            }
            CatalogueChange::Table(change) => {
                actor.as_editor("change a table")?;
                self.check_table(change)
            }
            CatalogueChange::Rules(change) => self.check_rules(change, actor),
        }
    }

    fn apply(&mut self, change: &CatalogueChange, stamp: &Stamp) {
        match change {
            CatalogueChange::Cover(codes) => {
                self.coverage.extend(codes.iter().map(|code| (code.clone(), Coverage::Since(stamp.at))));
            }
            CatalogueChange::Retire(codes) => {
                for code in codes {
                    self.coverage.insert(code.clone(), Coverage::Retired);
                    self.withdraw_drafts(code, stamp);
                }
            }
            CatalogueChange::Amend(rules) => self.amend(rules, stamp),
            CatalogueChange::Table(change) => self.tables.apply(change, stamp),
            CatalogueChange::Rules(change) => self.apply_rules(change, stamp),
        }
    }

    fn narrate(&self, change: &CatalogueChange) -> String {
        let named = |codes: &[PriceCode]| {
            if codes.len() > 3 { words::count(codes.len(), "price") } else { words::list(codes) }
        };
        match change {
            CatalogueChange::Cover(codes) => format!("put {} on the board", named(codes)),
            CatalogueChange::Retire(codes) => format!("retired {}", named(codes)),
            CatalogueChange::Amend(rules) => {
                format!("changed the rules of {} before its first submission", rules.code)
            }
            CatalogueChange::Table(change) => change.narrate(),
            CatalogueChange::Rules(change) => self.narrate_rules(change),
        }
    }
}
