//! What a point is known by, in every session that it goes to.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use crate::point::Incoming;
use crate::values::vocabulary::stored_as_text;
use crate::values::{Digest, random_bytes};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId(u128);

impl PointId {
    pub(crate) fn random() -> Result<Self> {
        random_bytes().map(u128::from_be_bytes).map(Self)
    }

    /// Ids from content and occurrence: one sheet imported twice counts once, two like rows count twice.
    pub(crate) fn of_rows(rows: &[Incoming]) -> Vec<Self> {
        let mut occurrences = HashMap::new();
        let id = |row: &Incoming| {
            let content = Digest::of(&serde_json::to_vec(&(&row.reference, &row.point)).unwrap_or_default());
            let occurrence: &mut u128 = occurrences.entry(content).or_default();
            *occurrence += 1;
            let head = content.0.first_chunk().copied().unwrap_or_default();
            Self(u128::from_be_bytes(head).wrapping_add(*occurrence))
        };
        rows.iter().map(id).collect()
    }
}

impl fmt::Display for PointId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl FromStr for PointId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let id = u128::from_str_radix(text, 16);
        id.map(Self)
            .map_err(|_| Error::new(format!("\"{text}\" is not a point's id."), "Use hexadecimal digits."))
    }
}

stored_as_text!(PointId);
