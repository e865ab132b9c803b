//! A row's place in the feed of one copy of a desk.

use std::fmt;

use crate::desk::{Desk, EventKey};
use crate::values::Digest;
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cursor {
    seq: i64,
    row: usize,
    /// From the event's name. Another copy numbers its records differently, and would silently skip some.
    check: String,
}

impl Cursor {
    pub fn of(event: &EventKey, row: usize) -> Self {
        Self { seq: event.seq, row, check: format!("{:.8}", Digest::of(event.name.as_bytes())) }
    }

    /// Reads a cursor that this copy of the desk gave.
    pub fn find(desk: &Desk, text: &str) -> Result<Self> {
        let cursor = Self::read(text.trim()).ok_or_else(|| {
            Error::new(
                format!("\"{text}\" is not a cursor."),
                "Give the cursor of the last row that you loaded.",
            )
        })?;
        let event = desk.events_after(cursor.before_its_event(), 1)?.pop();
        event.map(|event| Self::of(&event, cursor.row)).filter(|found| *found == cursor).ok_or_else(|| {
            Error::new(
                "That cursor is from another copy of the desk, or from before a restore.",
                "Read the whole feed, and skip the ids that you have.",
            )
        })
    }

    pub fn before_its_event(&self) -> i64 {
        self.seq.saturating_sub(1)
    }

    fn read(text: &str) -> Option<Self> {
        let (seq, rest) = text.split_once('-')?;
        let (row, check) = rest.split_once('-')?;
        Some(Self { seq: seq.parse().ok()?, row: row.parse().ok()?, check: check.to_owned() })
    }
}

/// Padded, so that cursors sort as text.
impl fmt::Display for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:010}-{:04}-{}", self.seq, self.row, self.check)
    }
}
