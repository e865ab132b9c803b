//! The rationale for a tick. The price and the plot have already moved; nothing is saved until it is given.

use egui::{Key, Modifiers, Ui};
use pricedesk_core::Error;
use pricedesk_core::desk::Request;
use pricedesk_core::point::{Decision, Ground, Verdict};
use pricedesk_core::session::PointId;
use pricedesk_core::values::{Vocabulary, words};

use super::Scene;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::{Message, Saved, Seat};

pub struct Deciding {
    pub points: Vec<PointId>,
    pub verdict: Verdict,
    /// No reason is ever filled in for the reporter.
    ground: Option<Ground>,
    note: String,
    error: Option<Error>,
    wants_focus: bool,
}

impl Deciding {
    pub fn new(points: Vec<PointId>, verdict: Verdict) -> Self {
        Self { points, verdict, ground: None, note: String::new(), error: None, wants_focus: true }
    }

    pub fn has_a_note(&self) -> bool {
        !self.note.is_empty()
    }

    /// False once it is cancelled.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Scene) -> bool {
        let subject = match self.points.as_slice() {
            &[only] => scene
                .position(only)
                .map_or("the point".into(), |at| format!("the {}", scene.entries()[at].point.title())),
            points => words::count(points.len(), "point"),
        };
        ui.add_space(6.0);
        let (save, cancel) = ui.tinted(Tone::Accent, |ui| {
            let help = |ui: &mut Ui| ui.note("↑ ↓ pick a reason · Enter saves · Esc cancels");
            ui.split_row(help, |ui| ui.bold(format!("{} {subject}: why?", self.verdict)));
            self.reasons(ui);
            self.error.iter().for_each(|error| ui.text(error, Tone::Bad));
            self.note_and_buttons(ui)
        });
        if save {
            let decision = Decision {
                verdict: self.verdict,
                ground: self.ground.unwrap_or(Ground::Other),
                note: self.note.trim().into(),
            };
            let request = Request::decide(self.points.iter().copied(), Some(&decision));
            let then = move |seat: &mut Seat| {
                seat.outbox.push(Message::Saved(Saved::Decision));
                seat.say(format!("Saved your decision on {subject}."));
            };
            let next = decision.check().and_then(|()| seat.act_then(&scene.subject.id, request, then));
            self.error = next.map(|next| seat.see_through(next)).err();
            self.wants_focus = self.error.is_some();
        }
        if cancel || (save && self.error.is_none()) {
            ui.memory_mut(|memory| memory.stop_text_input());
            ui.ctx().request_repaint();
        }
        !cancel
    }

    fn reasons(&mut self, ui: &mut Ui) {
        let choices = Ground::choices(self.verdict);
        let at = self.ground.and_then(|ground| choices.iter().position(|&it| it == ground));
        let in_front = ui.memory(|memory| memory.top_modal_layer().is_none());
        let pressed = |key| in_front && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::ArrowDown) {
            self.ground = Some(choices[at.map_or(0, |at| (at + 1) % choices.len())]);
        } else if pressed(Key::ArrowUp) {
            self.ground = Some(choices[(at.unwrap_or(0) + choices.len() - 1) % choices.len()]);
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 14.0;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for &ground in choices {
                self.wants_focus |= ui.radio_value(&mut self.ground, Some(ground), ground.label()).clicked();
            }
        });
    }

    fn note_and_buttons(&mut self, ui: &mut Ui) -> (bool, bool) {
        let buttons = ui.horizontal(|ui| {
            let hint = "Your own words; they stay on the desk";
            let note = ui.add(
                form::text_box(&mut self.note).hint_text(hint).desired_width(ui.available_width() - 152.0),
            );
            form::name_input(&note, "Rationale");
            if form::takes_focus(ui, &mut self.wants_focus) {
                note.request_focus();
            }
            let in_front = ui.memory(|memory| memory.top_modal_layer().is_none());
            let pressed = |key| in_front && ui.input(|input| input.key_pressed(key));
            let (enter, escape) = (pressed(Key::Enter) && note.lost_focus(), pressed(Key::Escape));
            (ui.primary(self.verdict.label(), &Ok(())) || enter, ui.action("Cancel", &Ok(())) || escape)
        });
        buttons.inner
    }
}
