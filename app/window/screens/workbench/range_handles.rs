//! Dragging an end of the price on the plot, from level to level.

use egui::{CursorIcon, Pos2, Rect, Stroke, StrokeKind, Ui, pos2, vec2};
use egui_plot::PlotResponse;
use pricedesk_core::values::PriceRange;
use rust_decimal::Decimal;

use super::Scene;
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::chart;

/// How near to an end the pointer has to be, in points.
const REACH: f32 = 7.0;

#[derive(Default)]
pub struct Handles {
    /// While one end is dragged, the other.
    anchor: Option<Decimal>,
}

impl Handles {
    /// Returns the range that a drag has reached.
    pub fn show(&mut self, ui: &Ui, scene: &Scene, plot: &PlotResponse<()>) -> Option<PriceRange> {
        let price = scene.assessment().price.range().filter(|_| scene.may_set_price().is_ok())?;
        let height_of = |level| plot.transform.position_from_point_y(chart::y(level));
        let frame = plot.transform.frame();
        for end in [price.low(), price.high()] {
            grip(ui, pos2(frame.right() - 13.0, height_of(end)));
        }
        let anchor_for = |pointer: Pos2| {
            let [to_low, to_high] = [price.low(), price.high()].map(|end| (height_of(end) - pointer.y).abs());
            let anchor = if to_low < to_high { price.high() } else { price.low() };
            (to_low.min(to_high) <= REACH).then_some(anchor)
        };
        let response = &plot.response;
        if response.drag_started() {
            self.anchor = ui.input(|input| input.pointer.press_origin()).and_then(anchor_for);
        }
        self.anchor.take_if(|_| !response.dragged());
        if self.anchor.or(response.hover_pos().and_then(anchor_for)).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::ResizeVertical);
        }
        let anchor = self.anchor?;
        let pointer = response.interact_pointer_pos()?;
        let distance = |level: &Decimal| (height_of(*level) - pointer.y).abs();
        let nearest = scene.levels.rising().iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(scene.levels.stretch(anchor, *nearest))
    }
}

fn grip(ui: &Ui, centre: Pos2) {
    let colors = colors(ui);
    let rect = Rect::from_center_size(centre, vec2(24.0, 9.0));
    let ink = Stroke::new(1.2, colors.ink(Tone::Accent));
    ui.painter().rect(rect, 4, colors.card, ink, StrokeKind::Inside);
    ui.painter().hline(rect.left() + 7.0..=rect.right() - 7.0, centre.y, ink);
}
