//! The reason for a judgement. The price and the plot have already moved; nothing is saved until it is given.

use egui::{Event, Key, Modifiers, Ui};
use pricedesk_core::desk::Request;
use pricedesk_core::point::{Decision, Ground, Verdict};
use pricedesk_core::session::Edit;
use pricedesk_core::values::Vocabulary;
use pricedesk_core::{Error, Result};

use super::scene::{Matter, Scene};
use crate::window::kit::dialog::Next;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::{Message, Saved, Seat};

pub struct Deciding {
    pub matter: Matter,
    /// No reason is ever filled in for the reporter.
    ground: Option<Ground>,
    note: String,
    error: Option<Error>,
    wants_focus: bool,
}

impl Deciding {
    pub fn new(matter: Matter) -> Self {
        // While a price is being chosen, the digits and arrows go on choosing it.
        let wants_focus = !matches!(matter, Matter::Price(_));
        Self { matter, ground: None, note: String::new(), error: None, wants_focus }
    }

    pub fn has_a_note(&self) -> bool {
        !self.note.is_empty()
    }

    pub fn is_on_the_price(&self) -> bool {
        matches!(self.matter, Matter::Price(_))
    }

    /// False once it is cancelled.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Scene) -> bool {
        let (question, help) = match &self.matter {
            Matter::Points(points, verdict) => {
                (format!("{verdict} {}: why?", scene.title_of(points)), "↑ ↓ pick a reason · ")
            }
            Matter::Void(points, ground) => (format!("{ground}: {}?", scene.title_of(points)), ""),
            Matter::Price(range) => (
                format!("Set the price to {}: why?", scene.view.methodology.show(*range)),
                "↑ ↓ pick a reason, or type one · ",
            ),
        };
        ui.add_space(6.0);
        let (save, cancel) = ui.tinted(Tone::Accent, |ui| {
            ui.split_row(|ui| ui.note(format!("{help}Enter saves · Esc cancels")), |ui| ui.bold(question));
            self.reasons(ui);
            if let Some(error) = &self.error {
                ui.text(error, Tone::Bad);
            }
            self.note_and_buttons(ui)
        });
        if save {
            self.error = self.save(seat, scene).map(|next| seat.see_through(next)).err();
            self.wants_focus = self.error.is_some();
        }
        if cancel || (save && self.error.is_none()) {
            ui.memory_mut(|memory| memory.stop_text_input());
            ui.ctx().request_repaint();
        }
        !cancel
    }

    fn save(&self, seat: &mut Seat, scene: &Scene) -> Result<Next<Seat>> {
        let view = &scene.view;
        let ground = self.ground.unwrap_or(Ground::Other);
        let (request, done) = match &self.matter {
            Matter::Points(points, verdict) => {
                let decision = Decision { verdict: *verdict, ground, note: self.note.trim().into() };
                decision.check()?;
                let done = format!("Saved your decision on {}.", scene.title_of(points));
                (Request::decide(points.iter().copied(), Some(&decision)), done)
            }
            Matter::Void(points, ground) => {
                let decision = Decision::excluding(*ground, &self.note);
                let done = format!("{ground}: {}.", scene.title_of(points));
                (Request::decide(points.iter().copied(), Some(&decision)), done)
            }
            Matter::Price(range) => {
                let set = view.inputs().setting(&view.assessment, *range, ground, &self.note);
                (Request::Edit(vec![Edit::Price(Some(set))]), "The price is set.".into())
            }
        };
        seat.act_then(&scene.subject.id, request, move |seat| {
            seat.outbox.push(Message::Saved(Saved::Decision));
            seat.say(done);
        })
    }

    fn reasons(&mut self, ui: &mut Ui) {
        let choices: Vec<_> = match self.matter {
            Matter::Points(_, verdict) => Ground::choices(verdict).to_vec(),
            Matter::Void(..) => return ui.note(self.what_voiding_does()),
            // Words alone are editorial judgement, and without it no reason is more than two keys away.
            Matter::Price(_) => {
                Ground::FOR_A_PRICE.iter().copied().filter(|&ground| ground != Ground::Other).collect()
            }
        };
        let at = self.ground.and_then(|ground| choices.iter().position(|&choice| choice == ground));
        let pressed = |key| is_in_front(ui) && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if pressed(Key::ArrowDown) {
            self.ground = Some(choices[at.map_or(0, |at| (at + 1) % choices.len())]);
        } else if pressed(Key::ArrowUp) {
            self.ground = Some(choices[(at.unwrap_or(0) + choices.len() - 1) % choices.len()]);
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 14.0;
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for ground in choices {
                self.wants_focus |= ui.radio_value(&mut self.ground, Some(ground), ground.label()).clicked();
            }
        });
    }

    fn what_voiding_does(&self) -> &'static str {
        match self.matter {
            Matter::Void(_, Ground::Cancelled) => {
                "It stops counting, and the trade log shows it as cancelled."
            }
            _ => "It stays in the desk's record, and is left out of the price and of all that is published.",
        }
    }

    fn note_and_buttons(&mut self, ui: &mut Ui) -> (bool, bool) {
        let is_unfocused = is_in_front(ui) && ui.memory(|memory| memory.focused().is_none());
        if is_unfocused {
            self.take_first_letters(ui);
        }
        let verb = match self.matter {
            Matter::Points(_, verdict) => verdict.label(),
            Matter::Void(..) => Verdict::Exclude.label(),
            Matter::Price(_) => "Set it",
        };
        let buttons = ui.horizontal(|ui| {
            let hint = "Your own words; they stay on the desk";
            let note = ui.add(
                form::text_box(&mut self.note).hint_text(hint).desired_width(ui.available_width() - 152.0),
            );
            form::name_input(&note, "Rationale");
            if form::takes_focus(ui, &mut self.wants_focus) {
                note.request_focus();
                let end = self.note.chars().count();
                form::put_cursor(ui.ctx(), note.id, end..end);
            }
            let pressed = |key| is_in_front(ui) && ui.input(|input| input.key_pressed(key));
            let enter = pressed(Key::Enter) && (note.lost_focus() || is_unfocused);
            let escape = pressed(Key::Escape);
            (ui.primary(verb, &Ok(())) || enter, ui.action("Cancel", &Ok(())) || escape)
        });
        buttons.inner
    }

    /// Typing with no box in focus begins the note.
    fn take_first_letters(&mut self, ui: &Ui) {
        ui.input_mut(|input| {
            for event in input.events.extract_if(.., |event| matches!(event, Event::Text(_))) {
                if let Event::Text(letters) = event {
                    self.note.push_str(&letters);
                    self.wants_focus = true;
                }
            }
        });
    }
}

fn is_in_front(ui: &Ui) -> bool {
    ui.memory(|memory| memory.top_modal_layer().is_none())
}
