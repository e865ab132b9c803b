//! The normalisation tables that prices share, each with every change made to it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::ancestry::Stamp;
use crate::error::require;
use crate::methodology::DatedTable;
use crate::values::{Name, PriceCode, words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableChange {
    pub table: DatedTable,
    /// With none, the table is out of use from its date.
    pub prices: Vec<PriceCode>,
    pub reason: String,
}

impl TableChange {
    pub fn new(table: DatedTable, prices: Vec<PriceCode>, reason: String) -> Self {
        Self { table, prices, reason }
    }

    pub(super) fn narrate(&self) -> String {
        let table = &self.table;
        let reason = &self.reason;
        let name = &table.name;
        let from = words::date(table.from);
        if self.prices.is_empty() {
            return format!("took the table {name} out of use from {from}: {reason}");
        }
        format!(
            "set the table {name} to {} from {from}, for {}: {reason}",
            table.in_words(),
            words::list(&self.prices)
        )
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SharedTables(BTreeMap<Name, Vec<(TableChange, Stamp)>>);

impl SharedTables {
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }

    /// By the date that each applies from. Of two from one day, the later stands.
    pub fn changes(&self, name: &Name) -> &[(TableChange, Stamp)] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn on(&self, name: &Name, date: NaiveDate) -> Option<&TableChange> {
        self.changes(name).iter().map(|(change, _)| change).rfind(|change| change.table.from <= date)
    }

    /// Those in force for a price's session, the most lately dated first.
    pub fn serving(&self, code: &PriceCode, date: NaiveDate) -> Vec<DatedTable> {
        let in_force = self.names().filter_map(|name| self.on(name, date));
        let serving = in_force.filter(|change| change.prices.contains(code));
        let mut tables: Vec<_> = serving.map(|change| change.table.clone()).collect();
        tables.sort_by_key(|table| Reverse(table.from));
        tables
    }

    pub(super) fn check(&self, change: &TableChange) -> Result<()> {
        change.table.check()?;
        require!(
            !change.reason.trim().is_empty(),
            "A change to a table needs a reason.",
            "Say where its figures come from."
        );
        let name = &change.table.name;
        let kind = self.changes(name).first().map(|(first, _)| first.table.kind);
        require!(
            kind.is_none_or(|kind| kind == change.table.kind),
            "{name} is another kind of table.",
            "Choose another name."
        );
        require!(
            kind.is_some() || !change.prices.is_empty(),
            "No price uses {name}.",
            "Choose at least one."
        );
        Ok(())
    }

    pub(super) fn apply(&mut self, change: &TableChange, stamp: &Stamp) {
        let changes = self.0.entry(change.table.name.clone()).or_default();
        changes.push((change.clone(), stamp.clone()));
        changes.sort_by_key(|(change, _)| change.table.from);
    }
}
