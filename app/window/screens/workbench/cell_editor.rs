//! Amending one part of a point where it stands in the table.

use std::sync::Arc;

use egui::{Align2, Area, EventFilter, Id, Key, Margin, Modifiers, Order, Rect, TextEdit, Ui, UiBuilder};
use pricedesk_core::desk::SessionView;
use pricedesk_core::intake::Form;
use pricedesk_core::point::{self, Point};
use pricedesk_core::session::PointId;
use pricedesk_core::values::words;
use pricedesk_core::{Error, Result};

use super::columns::Field;
use super::{Scene, point_forms};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::Seat;

/// Room for a date with its time.
const LEAST_WIDTH: f32 = 138.0;

pub struct CellEditor {
    pub point: PointId,
    pub column: Field,
    part: point::Field,
    text: String,
    was: Arc<Point>,
    shown: Arc<SessionView>,
    error: Option<Error>,
    wants_focus: bool,
}

pub enum Outcome {
    Open,
    Closed,
    /// On to the next cell, or back to the one before.
    Onward(isize),
}

fn part_in(column: Field) -> Option<point::Field> {
    Some(match column {
        Field::Kind => point::Field::Kind,
        Field::Given | Field::Normalised => point::Field::Price,
        Field::Volume => point::Field::Volume,
        Field::Grade => point::Field::Grade,
        Field::Source => point::Field::Source,
        Field::Time => point::Field::Time,
        Field::Notes => point::Field::Note,
        Field::Tick | Field::Ref | Field::Confidence => return None,
    })
}

impl CellEditor {
    pub fn can_edit(column: Field) -> bool {
        part_in(column).is_some()
    }

    pub fn new(scene: &Scene, id: PointId, column: Field) -> Option<Self> {
        let part = part_in(column)?;
        let shown = scene.view.clone();
        let was = shown.session.sheet.entry(id)?.point.clone();
        let text = match was.volume {
            // The column shows it converted, so a bare figure would be in doubt.
            Some(volume) if column == Field::Volume && volume.unit != shown.assessment.measure => {
                format!("{} {}", volume.amount, volume.unit)
            }
            _ => Form::of(&was, &shown.methodology).0.remove(&part).unwrap_or_default(),
        };
        Some(Self { point: id, column, part, text, was, shown, error: None, wants_focus: true })
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, cell: Rect) -> Outcome {
        let id = Id::unique(("cell editor", self.part));
        let had_focus = ui.memory(|memory| memory.has_focus(id));
        let pressed = |with, key| had_focus && ui.input_mut(|input| input.consume_key(with, key));
        let onward = match (pressed(Modifiers::SHIFT, Key::Tab), pressed(Modifiers::NONE, Key::Tab)) {
            (true, _) => Some(Outcome::Onward(-1)),
            (_, true) => Some(Outcome::Onward(1)),
            _ => None,
        };
        let least = if matches!(self.column, Field::Time | Field::Source) { LEAST_WIDTH } else { 0.0 };
        let place = cell.with_max_x(cell.left() + cell.width().max(least));
        let edit = TextEdit::singleline(&mut self.text).id(id).margin(Margin::symmetric(5, 4));
        let response = ui.new_child(UiBuilder::new().max_rect(place)).add(edit.desired_width(f32::INFINITY));
        form::name_input(&response, &format!("New {}", words::lower(self.part)));
        if form::takes_focus(ui, &mut self.wants_focus) {
            response.request_focus();
            form::put_cursor(ui.ctx(), id, 0..self.text.chars().count());
        }
        let keep = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, keep));
        self.show_error(ui, place);

        if ui.input(|input| input.key_pressed(Key::Escape)) {
            return Outcome::Closed;
        }
        let Some(outcome) = onward.or(response.lost_focus().then_some(Outcome::Closed)) else {
            return Outcome::Open;
        };
        self.error = self.save(seat).err();
        self.wants_focus = self.error.is_some();
        if self.error.is_some() {
            return Outcome::Open;
        }
        response.surrender_focus();
        outcome
    }

    fn show_error(&self, ui: &Ui, place: Rect) {
        let Some(error) = &self.error else { return };
        let above = Area::new(Id::unique("cell error")).order(Order::Tooltip).pivot(Align2::LEFT_BOTTOM);
        above.fixed_pos(place.left_top()).interactable(false).show(ui.ctx(), |ui| {
            ui.set_width(380.0);
            ui.banner(format!("{error} Esc leaves it as it was."), Tone::Bad);
        });
    }

    fn save(&self, seat: &mut Seat) -> Result<()> {
        let (rules, date) = (&self.shown.methodology, self.shown.session.id.date);
        let mut form = Form::of(&self.was, rules);
        form.0.insert(self.part, self.text.clone());
        if self.part == point::Field::Volume {
            // A bare figure is in the column's measure.
            let is_bare = !self.text.contains(char::is_alphabetic) && !self.text.trim().is_empty();
            let unit = if is_bare { self.shown.assessment.measure.to_string() } else { String::new() };
            form.0.insert(point::Field::VolumeUnit, unit);
        }
        let read = form.read(rules, date).map_err(|mut faults| {
            let own = faults.remove(&self.part);
            own.or_else(|| faults.into_values().next()).unwrap_or_else(form::marked)
        })?;
        let next = point_forms::amend(seat, &self.shown, (self.point, &self.was), read)?;
        seat.see_through(next);
        Ok(())
    }
}
