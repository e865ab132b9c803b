//! Where a table's cells were drawn, for laying a text box over one.

use egui::Rect;

#[derive(Default)]
pub struct Geometry {
    /// Those in sight.
    pub(super) rows: Vec<(usize, Rect)>,
    pub(super) spans: Vec<Option<(f32, f32)>>,
}

impl Geometry {
    /// False for a column that there was no room for.
    pub fn shows(&self, column: usize) -> bool {
        self.spans.get(column).is_some_and(Option::is_some)
    }

    pub fn cell(&self, row: usize, column: usize) -> Option<Rect> {
        let (_, rect) = self.rows.iter().find(|(index, _)| *index == row)?;
        let (left, right) = (*self.spans.get(column)?)?;
        Some(Rect::from_x_y_ranges(rect.left() + left..=rect.left() + right, rect.y_range()))
    }

    pub fn column_at(&self, x: f32) -> Option<usize> {
        let within = x - self.rows.first()?.1.left();
        self.spans.iter().position(|span| span.is_some_and(|(left, right)| (left..right).contains(&within)))
    }
}
