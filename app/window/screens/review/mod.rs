//! Review: the inbox. The session beside it is the workbench, locked, with its judgements first.

use egui::Ui;
use pricedesk_core::session::SessionId;

use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::parts::standing::standing;
use crate::window::seat::{Destination, Seat};

pub fn show(ui: &mut Ui, seat: &mut Seat, chosen: Option<&SessionId>) {
    let facts = seat.facts.clone();
    ui.sidebar("Inbox", |ui| {
        if !facts.unsigned.is_empty() {
            ui.caption("Notices to be signed off");
        }
        for waiting in &facts.unsigned {
            let detail = if facts.may_sign(waiting) {
                ("For you", Tone::Accent)
            } else {
                ("For an editor", Tone::Quiet)
            };
            if ui.item(&waiting.notice.title, detail, false) {
                seat.go(Destination::Notice(waiting.drafted.record));
            }
        }
        for group in facts.inbox.chunk_by(|a, b| a.own_errand() == b.own_errand()) {
            ui.caption(match group[0].own_errand() {
                Some(errand) => format!("For you to {}", errand.deed()),
                None => "Waiting for others".into(),
            });
            for appointment in group.iter().map(|waiting| &waiting.appointment) {
                let (detail, tone) = standing(appointment, facts.now);
                if ui.item(&appointment.methodology.name, (&detail, tone), chosen == Some(&appointment.id)) {
                    seat.go(Destination::Session(appointment.id.clone()));
                }
            }
        }
        if facts.inbox.is_empty() && facts.unsigned.is_empty() {
            ui.note("The inbox is empty.");
        }
    });
    if chosen.is_none() {
        ui.page(|ui| {
            ui.empty(
                if facts.unsigned.is_empty() {
                    "Nothing is waiting for review"
                } else {
                    "No price is waiting for review"
                },
                "A session appears here when its reporter sends it, on this laptop, \
             in a bundle or by sync.",
            )
        });
    }
}
