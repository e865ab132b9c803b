//! A table on the clipboard.

use egui::{Id, Rect, Ui};

use super::{Cell, Column, Row, has_the_keys};
use crate::window::kit::widgets::clipboard;

/// Whether Ctrl+C is for the table at `place`. Of several on a screen, it is for the one under the pointer, or
/// else the first.
pub fn is_asked(ui: &Ui, place: Rect) -> bool {
    if !has_the_keys(ui) || !ui.input(|input| input.events.contains(&egui::Event::Copy)) {
        return false;
    }
    let key = Id::unique("pass of the last copy");
    let pass = ui.ctx().cumulative_pass_nr();
    let is_first = ui.data(|data| data.get_temp(key)) != Some(pass);
    ui.data_mut(|data| data.insert_temp(key, pass));
    is_first || ui.rect_contains_pointer(place)
}

/// Several selected rows, or else all of them, under the headings. Columns too wide to be shown are there too.
pub fn rows(ui: &Ui, columns: &[Column], mut rows: Vec<Row>) {
    let is_selected = |row: &Row| matches!(row, Row::Selected(_));
    if rows.iter().filter(|row| is_selected(row)).count() > 1 {
        rows.retain(is_selected);
    }
    let mut lines = vec![columns.iter().map(|column| column.title.clone()).collect()];
    lines.extend(rows.into_iter().map(|row| match row {
        Row::Heading(title) => vec![title],
        Row::Cells(cells) | Row::Selected(cells) => cells.iter().map(Cell::copied).collect(),
    }));
    clipboard::copy(ui.ctx(), &lines);
}

pub fn row(ui: &Ui, cells: &[Cell]) {
    clipboard::copy(ui.ctx(), &[cells.iter().map(Cell::copied).collect()]);
}
