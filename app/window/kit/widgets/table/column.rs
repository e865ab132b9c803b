//! A table's columns, and how they share its width.

use egui::{Align, Ui};

use super::cell::{Cell, PADDING};
use crate::window::kit::theme::Tone;

#[derive(Clone)]
pub struct Column {
    pub(super) title: String,
    width: f32,
    pub(super) align: Align,
    /// Its share of the width left over.
    grow: f32,
    /// In a narrow table, the columns with the highest number here go first; 0 never goes.
    spare: u8,
    pub(super) spills: bool,
    /// Shown when its heading is pointed at.
    pub(super) help: Option<&'static str>,
}

impl Column {
    pub fn text(title: impl Into<String>, width: f32) -> Self {
        Self { title: title.into(), width, align: Align::Min, grow: 0.0, spare: 0, spills: false, help: None }
    }

    pub fn number(title: impl Into<String>, width: f32) -> Self {
        Self { align: Align::Max, ..Self::text(title, width) }
    }

    /// As wide as its widest figure, which is never cut short.
    pub fn fitting(title: &str, ui: &Ui, widest: &Cell) -> Self {
        let heading = Cell::Small(title.into(), Tone::Quiet);
        Self::number(title, widest.width(ui).max(heading.width(ui)) + 3.0 * PADDING + 2.0)
    }

    /// Its text may run on into the room that the figure to its right leaves.
    pub fn spilling(self) -> Self {
        Self { spills: true, ..self }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }

    pub fn grow(self, grow: f32) -> Self {
        Self { grow, ..self }
    }

    pub fn spare(self, spare: u8) -> Self {
        Self { spare, ..self }
    }
}

/// The left and right edge of each column that fits.
pub fn spans(columns: &[Column], width: f32) -> Vec<Option<(f32, f32)>> {
    let kept = |most: u8| columns.iter().filter(move |column| column.spare <= most);
    let needed = |most| kept(most).map(|column| column.width).sum::<f32>();
    let most = (0..=9).rev().find(|&most| needed(most) <= width).unwrap_or(0);
    let rest = width - needed(most);
    let growth = kept(most).map(|column| column.grow).sum::<f32>().max(1.0);
    let mut left = 0.0;
    let span = |column: &Column| {
        let own = if rest < 0.0 {
            column.width * width / needed(most)
        } else {
            column.width + rest * column.grow / growth
        };
        if column.spare > most {
            return None;
        }
        let span = (left, left + own);
        left += own;
        Some(span)
    };
    columns.iter().map(span).collect()
}
