//! A line of a few values, with no axes.

use egui::{Rect, Stroke, Ui, pos2};
use rust_decimal::Decimal;

use super::chart;
use crate::window::kit::theme::{Tone, colors};

const DOT: f32 = 2.2;

/// The values are oldest first, and the last is marked.
pub fn draw(ui: &Ui, rect: Rect, values: &[Decimal]) {
    let (Some(least), Some(most)) = (values.iter().min(), values.iter().max()) else { return };
    let (least, span) = (chart::y(*least), chart::y(most - least));
    let rect = rect.shrink(DOT);
    let step = rect.width() / (values.len() - 1).max(1) as f32;
    let place = |(age, value): (usize, &Decimal)| {
        let height = if span > 0.0 { (chart::y(*value) - least) / span } else { 0.5 };
        pos2(rect.right() - step * age as f32, rect.bottom() - rect.height() * height as f32)
    };
    let places: Vec<_> = values.iter().rev().enumerate().map(place).collect();
    let ink = colors(ui).ink(Tone::Accent);
    ui.painter().circle_filled(places[0], DOT, ink);
    ui.painter().line(places, Stroke::new(1.0, ink.gamma_multiply(0.6)));
}
