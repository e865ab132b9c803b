//! Which keys are the session's commands, and which are left to the box or the decision in hand.

use egui::Key;

use super::{Deciding, Scene, Workbench, Writing};
use crate::window::kit::widgets::is_menu_open;
use crate::window::parts::quick_line::QuickLine;
use crate::window::seat::command::{Listed, SessionCommand};
use crate::window::seat::{Message, Seat};

impl Workbench {
    pub(super) fn read_input(&mut self, ctx: &egui::Context, seat: &mut Seat, scene: &Scene) {
        // In a box with text, Ctrl+Z is the box's own.
        let typing = match &self.deciding {
            _ if QuickLine::has_focus(ctx) => {
                self.lines.get(&scene.subject.id).is_some_and(|line| !line.is_empty())
            }
            Some(deciding) => ctx.text_edit_focused() && deciding.has_a_note(),
            None => ctx.text_edit_focused(),
        };
        let undoes_typing = typing && ctx.input(|input| input.key_pressed(Key::Z));
        let is_choosing_a_price = self.deciding.as_ref().is_some_and(Deciding::is_on_the_price);
        let is_writing = Writing::has_focus(ctx);
        let is_free = |command| match command {
            SessionCommand::Undo => !undoes_typing,
            SessionCommand::Advance => !is_writing,
            _ if self.quick.is_correcting(ctx) && SessionCommand::OFFERS.contains(&command) => false,
            // Enter saves the price, and letters begin its reason.
            _ if is_choosing_a_price => chooses_a_price(command),
            _ => true,
        };
        if let Some(command) = SessionCommand::pressed_among(ctx, is_free) {
            seat.run_in_session(command);
        }
        let was_typing = std::mem::replace(
            &mut self.had_focus,
            ctx.memory(|memory| memory.focused().is_some()) || is_menu_open(ctx),
        );
        if !was_typing && self.deciding.is_none() && ctx.input(|input| input.key_pressed(Key::Escape)) {
            if self.hierarchy.selected.is_empty() {
                seat.outbox.push(Message::Back);
            }
            self.hierarchy.selected.clear();
        }
        if self.deciding.is_none() && self.allowed(SessionCommand::QuickEntry, seat).is_ok() {
            self.quick.take_paste(ctx, self.lines.entry(scene.subject.id.clone()).or_default());
        }
    }
}

fn chooses_a_price(command: SessionCommand) -> bool {
    use SessionCommand::*;
    SessionCommand::OFFERS.contains(&command) || matches!(command, LowDown | LowUp | HighDown | HighUp | Plot)
}
