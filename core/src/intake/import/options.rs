//! What the user has said about a table's columns, and how much of it holds for the next table.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::intake::spelling::{DateOrder, DecimalMark};

/// What the user has said about how to read a table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// A column heading by field key. An empty heading leaves the field unread.
    pub map: BTreeMap<String, String>,
    /// A value for every row, by field key.
    pub set: BTreeMap<String, String>,
    /// Columns, and the values that a row must have in them. Several on one column mean any of them.
    pub only: Vec<(String, String)>,
    pub sheet: Option<String>,
    pub dates: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
}

impl ReadOptions {
    /// What holds for the next file of this layout, which is of another day and may come from someone else.
    pub fn for_next_file(mut self) -> Self {
        self.set.retain(|field, _| !["time", "date", "received"].contains(&field.as_str()));
        Self { sheet: None, dates: None, decimal: None, ..self }
    }

    /// What holds when a file of this layout feeds another price or series: nothing that picks its figures.
    pub fn for_another_price(mut self) -> Self {
        let figures = ["price", "low", "high", "volume", "low_carbon", "rate"];
        self.map.retain(|field, _| !figures.contains(&field.as_str()));
        self.set.retain(|field, _| field == "kind");
        Self { map: self.map, set: self.set, ..Self::default() }
    }
}
