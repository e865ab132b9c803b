//! One day of a price's history: what was published, revision by revision.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::{Desk, Published};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::report::Bulletin;
use pricedesk_core::session::SessionId;

use crate::window::dialogs::{delivery, export};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, day, shown};
use crate::window::seat::{Destination, Seat};

#[derive(Default)]
pub struct DayPanel {
    /// `None` is the latest.
    revision: Option<(NaiveDate, u32)>,
    bulletin: Lookup<(SessionId, u32, i64), (Bulletin, String)>,
}

impl DayPanel {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, rules: &Methodology, chosen: Option<&Published>) {
        let Some(chosen) = chosen else { return ui.note("Each publication's text appears here.") };
        ui.bold(day(chosen.date));
        if chosen.released.is_none() {
            return ui.note("This value was imported, so it has no session or text.");
        }
        let id = SessionId { code: rules.code.clone(), date: chosen.date };
        let mut revision = self
            .revision
            .filter(|&(date, _)| date == chosen.date)
            .map_or(chosen.revision, |(_, revision)| revision);
        if chosen.revision > 1 {
            let labels: Vec<_> =
                (1..=chosen.revision).map(|number| (number, format!("Revision {number}"))).collect();
            ui.tabs(
                &mut revision,
                &labels.iter().map(|(number, label)| (*number, label.as_str())).collect::<Vec<_>>(),
            );
        }
        self.revision = (revision < chosen.revision).then_some((chosen.date, revision));
        let found = self.bulletin.get((id.clone(), revision, seat.facts.edition), || {
            let session = id.clone();
            seat.study(&id, move |desk, _| publication(desk, &session, revision))
        });
        if let Some(task) = self.bulletin.running() {
            return task.show(ui);
        }
        let Some(found) = found.and_then(|found| ui.or_failure(found)) else { return };
        let (bulletin, text) = &*found;
        ui.note(format!("Version {}", shown(bulletin.version_id())));
        ui.horizontal_wrapped(|ui| {
            if ui.action("Open the session", &Ok(())) {
                seat.go(Destination::Session(id.clone()));
            }
            if ui.action("Export this…", &Ok(())) {
                seat.open(export::session(id.clone(), Some(revision), seat));
            }
            if ui.action("Export the day's prices…", &Ok(())) {
                seat.open(delivery::report(id.date, seat));
            }
        });
        for notice in bulletin.notices() {
            ui.banner(notice, Tone::Caution);
        }
        ui.card(|ui| ui.label(text));
    }
}

/// A revision's bulletin, and its commentary with the generated text.
fn publication(desk: &Desk, id: &SessionId, revision: u32) -> Result<(Bulletin, String)> {
    let session = desk.unpriced(id)?;
    let mut submissions = session.publications().into_iter().map(|publication| &publication.round.submission);
    let submission = submissions.find(|submission| submission.revision == revision);
    let text =
        submission.map(|submission| format!("{}\n\n{}", submission.commentary, submission.explanation));
    Ok((Bulletin::of(desk, id, Some(revision))?, shown(text).trim().to_owned()))
}
