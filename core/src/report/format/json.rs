//! JSON. Every amount is a decimal string, which no reader will turn into a float.

use serde::{Serialize, Serializer};

use super::Format;
use crate::Result;
use crate::report::table::{Cell, Table};

pub(in crate::report) fn write(subject: &impl Serialize) -> Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(subject).map_err(|error| Format::Json.failed(error))?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// An object for each row, keyed by the heads in snake case.
impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let keys: Vec<_> =
            self.heads().iter().map(|head| head.to_lowercase().replace([' ', '-'], "_")).collect();
        serializer.collect_seq(self.rows().iter().map(|cells| Row { keys: &keys, cells }))
    }
}

struct Row<'a> {
    keys: &'a [String],
    cells: &'a [Cell],
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.keys.iter().zip(self.cells.iter().map(Cell::plain)))
    }
}
