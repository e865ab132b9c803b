//! The commentary, written under the points with the last one beside it.

use std::sync::Arc;

use chrono::NaiveDate;
use egui::{Id, Key, Margin, Modifiers, ScrollArea, TextEdit, Ui};
use pricedesk_core::desk::{Desk, SessionView};
use pricedesk_core::session::Edit;
use pricedesk_core::values::words;
use pricedesk_core::{Error, Signer};

use super::Scene;
use crate::window::kit::task::{Memo, Same};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::{Message, Saved, Seat};

const HEIGHT: f32 = 84.0;

pub struct Writing {
    text: String,
    /// The session as it was when the writing began, so that a colleague's text is not overwritten.
    shown: Arc<SessionView>,
    wants_focus: bool,
    put_away: bool,
    error: Option<Error>,
    doubts: Memo<(String, Same<Arc<Scene>>), Vec<String>>,
    last: Memo<i64, Option<(NaiveDate, String)>>,
}

impl Writing {
    pub fn on(scene: &Scene) -> Self {
        Self {
            text: scene.view.session.sheet.judgements.commentary.clone(),
            shown: scene.view.clone(),
            wants_focus: false,
            put_away: false,
            error: None,
            doubts: Memo::default(),
            last: Memo::default(),
        }
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn has_focus(ctx: &egui::Context) -> bool {
        ctx.memory(|memory| memory.has_focus(box_id()))
    }

    pub fn is_changed(&self) -> bool {
        self.text.trim() != self.shown.session.sheet.judgements.commentary
    }

    /// False once it is closed without saving.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Arc<Scene>) -> bool {
        let by_key = Self::has_focus(ui.ctx())
            && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));
        self.put_away = false;
        ui.add_space(6.0);
        let (save, close) = ui.tinted(Tone::Quiet, |ui| {
            let escaped = ui.columns_const(|[left, right]| {
                self.last_one(right, seat, scene);
                self.text_box(left)
            });
            let mut save = by_key;
            let mut close = escaped && !self.is_changed();
            let buttons = |ui: &mut Ui| {
                save |= ui.primary("Save the commentary", &Ok(()));
                close |= ui.action("Discard", &Ok(()));
            };
            ui.split_row(buttons, |ui| self.doubts(ui, seat, scene));
            (save, close)
        });
        if save || close {
            ui.memory_mut(|memory| memory.stop_text_input());
            ui.ctx().request_repaint();
        }
        if save && self.is_changed() {
            self.save(seat);
            return true;
        }
        !save && !close
    }

    /// True when it was left with Escape.
    fn text_box(&mut self, ui: &mut Ui) -> bool {
        ui.note("Commentary, published beside the generated text");
        let edit = TextEdit::multiline(&mut self.text).id(box_id()).margin(Margin::symmetric(8, 5));
        let area =
            ScrollArea::vertical().id_salt("commentary").max_height(HEIGHT).min_scrolled_height(HEIGHT);
        let response = area.show(ui, |ui| ui.add(edit.desired_rows(4).desired_width(f32::INFINITY))).inner;
        form::name_input(&response, "Commentary");
        if form::takes_focus(ui, &mut self.wants_focus) {
            response.request_focus();
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape))
    }

    fn last_one(&mut self, ui: &mut Ui, seat: &Seat, scene: &Scene) {
        let last = self.last.get(seat.facts.edition, || seat.desk.last_commentary(&scene.subject.id));
        let Some(last) = ui.or_failure(last) else { return };
        let Some((date, text)) = &*last else {
            return ui.note("No commentary was published in the last few sessions.");
        };
        let reuse = |ui: &mut Ui| {
            if self.text.is_empty() && ui.link(egui::RichText::new("Start from it").small()).clicked() {
                self.text.clone_from(text);
                self.wants_focus = true;
            }
        };
        ui.split_row(reuse, |ui| ui.note(format!("The last one, {}", words::date(*date))));
        let area = ScrollArea::vertical().id_salt("last").max_height(HEIGHT).min_scrolled_height(HEIGHT);
        area.show(ui, |ui| ui.add(egui::Label::new(text).selectable(true)));
    }

    fn doubts(&mut self, ui: &mut Ui, seat: &Seat, scene: &Arc<Scene>) {
        let doubts = self.doubts.get((self.text.clone(), Same(scene.clone())), || {
            Ok(scene.view.doubts_about(&self.text, &seat.facts.sources))
        });
        let Some(doubts) = ui.or_failure(doubts) else { return };
        for doubt in doubts.iter() {
            ui.small_text(format!("⚠ {doubt}"), Tone::Caution);
        }
        match &self.error {
            Some(error) => ui.small_text(error, Tone::Bad),
            None if doubts.is_empty() => ui.note(
                "Name no source. Figures and words like \"up\" are checked against the price. Ctrl+Enter saves.",
            ),
            None => {}
        }
    }

    /// A text that could not be saved waits, with its error, for the session to be opened again.
    pub fn save_once(&mut self, seat: &mut Seat) {
        if self.is_changed() && !std::mem::replace(&mut self.put_away, true) {
            self.save(seat);
            if let Some(error) = &self.error {
                seat.fail(error.clone());
            }
        }
    }

    fn save(&mut self, seat: &mut Seat) {
        let shown = self.shown.clone();
        let id = self.shown.session.id.clone();
        let edits = vec![Edit::Commentary(self.text.trim().into())];
        let work = move |desk: &Desk, signer: &Signer| desk.edit_as_shown(signer, &shown, edits);
        let next = seat.change(&self.shown.session.id, work, |(), seat| {
            seat.outbox.push(Message::Saved(Saved::Commentary(id)));
            seat.say("Commentary saved.");
        });
        self.error = next.map(|next| seat.see_through(next)).err();
    }
}

fn box_id() -> Id {
    Id::unique("commentary box")
}
