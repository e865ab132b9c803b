//! Entries of the trail as a table.

use pricedesk_core::desk::TrailEntry;

use crate::window::kit::widgets::table::{Cell, Column, Table};
use crate::window::kit::widgets::{shown, when};

pub fn trail_table(name: &str) -> Table {
    Table::new(
        name,
        [
            Column::text("Your time", 146.0).spare(1),
            Column::text("Session", 220.0).grow(0.15),
            Column::text("What happened", 340.0).grow(1.0),
        ],
    )
}

pub fn cells(entry: &TrailEntry) -> [Cell; 3] {
    let session = shown(entry.session.as_ref().map(|id| format!("{} {}", id.code, id.date)));
    [
        Cell::quiet(when(entry.by.at)),
        Cell::quiet(session),
        Cell::plain(format!("{} {}", entry.by.author, entry.deed)),
    ]
}
