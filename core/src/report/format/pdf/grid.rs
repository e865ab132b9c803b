//! Tables: columns as wide as their contents need, and the heads again on every page.

use super::flow::{Flow, KEPT_WHOLE};
use super::style::{self, LEFT, Style, WIDTH};
use crate::report::table::{Align, Cell, Table};

const GUTTER: f32 = 12.0;
/// Above and below a row's text.
const PADDING: f32 = 2.5;
const LEADING: f32 = style::CELL.leading;

struct Column {
    left: f32,
    width: f32,
    align: Align,
}

/// Each cell's lines, and the style that they are set in.
struct Row(Vec<(Vec<String>, Style)>);

impl Row {
    fn lines(&self) -> usize {
        self.0.iter().map(|(lines, _)| lines.len()).max().unwrap_or(0)
    }

    fn height(&self) -> f32 {
        (self.lines() as f32 * LEADING + 2.0 * PADDING).min(KEPT_WHOLE)
    }
}

fn style_of(cell: &Cell) -> Style {
    if matches!(cell, Cell::Number(_) | Cell::Figure(_)) { style::FIGURE } else { style::CELL }
}

impl Flow<'_> {
    pub(super) fn table(&mut self, table: &Table) {
        let columns = self.columns(table);
        let heads = self.row(&columns, table.heads().iter().map(|&head| (head.into(), style::COLUMN_HEAD)));
        self.space(8.0);
        for (index, cells) in table.rows().iter().enumerate() {
            let row = self.row(&columns, cells.iter().map(|cell| (cell.to_string(), style_of(cell))));
            if index == 0 || !self.fits(row.height()) {
                self.make_room(heads.height() + row.height());
                self.draw(&columns, &heads);
                self.band(LEFT, WIDTH, 0.7, style::MUTED);
            }
            self.draw(&columns, &row);
            self.band(LEFT, WIDTH, 0.4, style::HAIRLINE);
        }
    }

    fn columns(&self, table: &Table) -> Vec<Column> {
        let wanted = |index: usize, head_width: f32| {
            let cells =
                table.column(index).map(|cell| self.typesetter.width(&cell.to_string(), style_of(cell)));
            Column { left: LEFT, width: cells.fold(head_width, f32::max), align: table.align(index) }
        };
        let measure = |text: &str| self.typesetter.width(text, style::COLUMN_HEAD);
        let heads = table.heads().iter().enumerate();
        let mut columns: Vec<_> = heads.clone().map(|(index, head)| wanted(index, measure(head))).collect();
        let gaps = columns.len().saturating_sub(1) as f32;
        // Heads take a second line before any cell does.
        if columns.iter().map(|column| column.width).sum::<f32>() + gaps * GUTTER > WIDTH {
            let longest_word = |head: &str| head.split(' ').map(measure).fold(0.0, f32::max);
            columns = heads.map(|(index, head)| wanted(index, longest_word(head))).collect();
        }
        let spare = share_out(&mut columns, WIDTH - gaps * GUTTER);
        let mut left = LEFT;
        for column in &mut columns {
            column.left = left;
            left += column.width + GUTTER + spare / gaps.max(1.0);
        }
        columns
    }

    fn row(&self, columns: &[Column], cells: impl Iterator<Item = (String, Style)>) -> Row {
        Row(cells
            .zip(columns)
            .map(|((text, style), column)| (self.wrap(&text, column.width, style), style))
            .collect())
    }

    fn draw(&mut self, columns: &[Column], row: &Row) {
        self.top += PADDING;
        for line in 0..row.lines() {
            self.make_room(LEADING);
            for (column, (lines, style)) in columns.iter().zip(&row.0) {
                let Some(text) = lines.get(line) else { continue };
                let indent = match column.align {
                    Align::Left => 0.0,
                    Align::Right => column.width - self.typesetter.width(text, *style),
                };
                self.text(column.left + indent, text.clone(), *style);
            }
            self.top += LEADING;
        }
        self.top += PADDING;
    }
}

/// Narrows the widest columns until all fit in `room`, and gives back what is left of it.
fn share_out(columns: &mut [Column], mut room: f32) -> f32 {
    let mut waiting: Vec<_> = columns.iter_mut().collect();
    waiting.sort_by(|a, b| b.width.total_cmp(&a.width));
    while let Some(narrowest) = waiting.pop() {
        narrowest.width = narrowest.width.min(room / (waiting.len() + 1) as f32);
        room -= narrowest.width;
    }
    room
}
