//! The cells of a sheet, gathered in any order.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid, SPARE_ROWS, Stored, check_rows};
use crate::Result;
use crate::error::require;
use crate::files::MEGABYTE;
use crate::intake::original::MOST_MEGABYTES;

pub(super) const MOST_COLUMNS: u32 = 16_384;
/// What a cell counts for besides its text. No format writes one in less.
const CELL_BYTES: u64 = 8;

#[derive(Clone, Debug)]
pub(super) struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

/// Both are counted from 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub row: u32,
    pub column: u32,
}

/// What a file has unpacked to so far. A few bytes of a workbook can stand for a great many cells.
#[derive(Clone, Copy, Default)]
pub(super) struct Allowance(u64);

impl Allowance {
    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        self.0 = self.0.saturating_add(bytes);
        require!(
            self.0 <= MOST_MEGABYTES * MEGABYTE,
            "Unpacked, the file is over the {MOST_MEGABYTES} MB limit.",
            "Save the sheet you need as CSV, or split it into smaller files."
        );
        Ok(())
    }

    pub fn spend_on_cells(&mut self, text: &str, count: u64) -> Result<()> {
        self.spend((text.len() as u64 + CELL_BYTES).saturating_mul(count))
    }
}

/// Only cells that hold something are kept, so that a far cell costs no more than a near one.
#[derive(Default)]
pub(super) struct Sheet {
    rows: BTreeMap<u32, Vec<(u32, String, Stored)>>,
    /// The top of each merged cell, and its last row.
    merged: Vec<(Place, u32)>,
}

impl Sheet {
    pub fn put(
        &mut self,
        place: Place,
        text: String,
        stored: Stored,
        allowance: &mut Allowance,
    ) -> Result<()> {
        if text.trim().is_empty() || place.column >= MOST_COLUMNS {
            return Ok(());
        }
        allowance.spend_on_cells(&text, 1)?;
        self.rows.entry(place.row).or_default().push((place.column, text, stored));
        check_rows(self.rows.len().saturating_sub(SPARE_ROWS))
    }

    pub fn merge_down(&mut self, top: Place, last_row: u32) {
        if last_row > top.row {
            self.merged.push((top, last_row));
        }
    }

    pub fn into_grid(mut self, notes: &mut Vec<String>) -> Result<Grid> {
        if self.fill_merged()? {
            notes.push("A cell merged down several rows is read in each of them.".into());
        }
        let mut grid = Grid::default();
        for (row, filled) in self.rows {
            let width = filled.iter().map(|(column, ..)| *column as usize + 1).max().unwrap_or(0);
            let mut cells = vec![Cell::default(); width];
            for (column, text, stored) in &filled {
                cells[*column as usize] = Cell { text, stored: *stored };
            }
            grid.push(row as usize + 1, cells)?;
        }
        Ok(grid)
    }

    /// Copies each merged cell into the other rows that it spans; false if there are none.
    fn fill_merged(&mut self) -> Result<bool> {
        let mut allowance = Allowance::default();
        let mut has_filled = false;
        for &(top, last_row) in &self.merged {
            let mut row = self.rows.get(&top.row).into_iter().flatten();
            let Some(cell) = row.find(|(column, ..)| *column == top.column).cloned() else { continue };
            for (_, cells) in self.rows.range_mut(top.row + 1..=last_row) {
                allowance.spend_on_cells(&cell.1, 1)?;
                cells.push(cell.clone());
                has_filled = true;
            }
        }
        Ok(has_filled)
    }
}
