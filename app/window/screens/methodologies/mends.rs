//! The mends that have been shipped since this desk took its copy of a price's rules.

use egui::Ui;
use pricedesk_core::register::Mend;
use pricedesk_core::values::{PriceCode, words};

use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

#[derive(Default)]
pub struct Mends(Memo<i64, Vec<Mend>>);

impl Mends {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, code: &PriceCode) {
        let facts = seat.facts.clone();
        let mends = self.0.get(facts.edition, || facts.methodologies.mends(facts.today()));
        let Some(mends) = ui.or_failure(mends) else { return };
        let Some(mend) = mends.iter().find(|mend| mend.proposal.methodology.code == *code) else { return };
        ui.caption("Mended in this version of Pricedesk");
        ui.card(|ui| {
            for change in &mend.changes {
                ui.small_text(change, Tone::Plain);
            }
            ui.note("Nothing changes until the draft is approved. This desk's own changes are kept.");
            let allowed = facts.as_editor("draft a methodology");
            let all = format!("Draft all {}", words::count(mends.len(), "price"));
            ui.horizontal_wrapped(|ui| {
                if ui.action("Draft this one", &allowed) {
                    let drafted = seat.desk.draft_mends(&seat.signer, std::slice::from_ref(mend));
                    seat.report(drafted, "The draft is ready to approve.");
                }
                if mends.len() > 1 && ui.action(&all, &allowed) {
                    seat.report(
                        seat.desk.draft_mends(&seat.signer, &mends),
                        "The drafts are ready to approve.",
                    );
                }
            });
        });
    }
}
