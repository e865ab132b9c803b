//! One line for any price, and taking back what it or a capture has just added.

use chrono::NaiveDate;
use egui::{Context, Event, Key, Ui};
use pricedesk_core::desk::{Desk, Listing, Request};
use pricedesk_core::session::SessionId;
use pricedesk_core::{Error, Signer};

use crate::window::kit::widgets::table;
use crate::window::parts::quick_line::{QuickLine, Scope};
use crate::window::seat::Seat;
use crate::window::seat::command::{BoardCommand, Listed};

#[derive(Default)]
pub struct Entry {
    pub line: QuickLine,
    text: String,
}

impl Entry {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, day: NaiveDate, at_cursor: Option<&Listing>) {
        let scope = Scope::Day { day, in_view: at_cursor.map(|listing| listing.id.code.clone()) };
        let keys = BoardCommand::QuickEntry.keys(ui.ctx());
        let hint = match seat.facts.people.is_demo() {
            true => format!("One line for any price ({keys}), like: Trader A sold 1kt RME at 1392"),
            false => format!(
                "One line for any price ({keys}): who sold, bid or offered how much of what, at what price"
            ),
        };
        self.line.show(ui, seat, &scope, &mut self.text, &hint);
    }

    /// Whether a box has the keyboard. The line, while it is empty, leaves the board its shortcuts.
    pub fn has_the_keys(&self, ctx: &Context) -> bool {
        ctx.text_edit_focused() && !(QuickLine::has_focus(ctx) && self.text.is_empty())
    }

    /// Whatever is typed or pasted on the board itself begins a line.
    pub fn take_typing(&mut self, ui: &Ui) {
        if !table::has_the_keys(ui) {
            return;
        }
        self.line.take_paste(ui.ctx(), &mut self.text);
        let typed = ui.input_mut(|input| {
            let typed: String = input.events.iter().filter_map(typed_text).collect();
            if input.modifiers.alt || typed.trim().is_empty() {
                return None;
            }
            input
                .events
                .retain(|event| !matches!(event, Event::Text(_) | Event::Key { key: Key::Space, .. }));
            Some(typed)
        });
        if let Some(typed) = typed {
            self.text.push_str(&typed);
            self.line.focus();
        }
    }
}

/// Undoing in one of the sessions that the points went to takes them back from every other too.
pub fn offer_undo(id: SessionId, seat: &mut Seat) {
    let last_deed = |desk: &Desk, signer: &Signer, id: &SessionId| {
        desk.session(id).map(|view| view.session.undoable(&signer.name))
    };
    let Ok(entering) = last_deed(&seat.desk, &seat.signer, &id) else { return };
    seat.can_undo("the points just entered".into(), move |desk, signer| {
        if last_deed(desk, signer, &id)? != entering {
            return Err(Error::new(format!("{id} has been worked on since."), "Open it, and undo there."));
        }
        desk.act(signer, &id, Request::Undo).map(drop)
    });
}

fn typed_text(event: &Event) -> Option<&str> {
    if let Event::Text(text) = event { Some(text) } else { None }
}
