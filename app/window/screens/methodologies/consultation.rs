//! A new version's public side: its notice, the market's comments, and the outcome.

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::Consultation;
use pricedesk_core::register::{Confidentiality, NoticeKind, Response};
use pricedesk_core::values::{Digest, Name, PriceCode, words};

use crate::window::dialogs::notice;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::{Destination, Seat};

#[derive(Default)]
pub struct Consultations(Memo<i64, Vec<Consultation>>);

impl Consultations {
    fn find(&mut self, seat: &Seat, wanted: impl Fn(&Consultation) -> bool) -> Result<Option<Consultation>> {
        let all = self.0.get(seat.facts.edition, || seat.desk.consultations())?;
        Ok(all.iter().find(|&consultation| wanted(consultation)).cloned())
    }

    /// For an open draft. Returns whether the public has been told enough for it to be approved.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, change: Digest) -> Result<()> {
        let Some(consultation) =
            self.find(seat, |consultation| consultation.draft.drafted.record == change)?
        else {
            return Ok(());
        };
        for announcement in
            consultation.notices.iter().filter(|notice| notice.is_open() || notice.published.is_some())
        {
            let standing = match &announcement.published {
                Some(signed) => format!("Public notice given on {}", words::date(signed.at.date_naive())),
                None => "The public notice waits for sign-off".into(),
            };
            if ui.link(standing).clicked() {
                seat.go(Destination::Notice(announcement.drafted.record));
            }
        }
        for response in &consultation.responses {
            let mark = if response.is_confidential() { " (confidential)" } else { "" };
            ui.plain(format!("{}{mark}: {}", response.from, response.text));
        }
        if consultation.next_notice().is_some() {
            if ui.primary("Draft the public notice…", &Ok(())) {
                word(seat, change);
            }
        } else if consultation.published(NoticeKind::Proposal).is_some() {
            if ui.action("Log a comment from the market…", &Ok(())) {
                seat.open(respond(change));
            }
        } else if !consultation.notices.iter().any(|notice| notice.is_open() || notice.published.is_some())
            && ui.action("Announce it…", &Ok(()))
        {
            word(seat, change);
        }
        consultation.check_notice_given(seat.facts.now.date_naive())
    }

    /// Offered once a version that was announced has been approved or withdrawn.
    pub fn outcome(&mut self, ui: &mut Ui, seat: &mut Seat, code: &PriceCode) {
        let is_owed = |consultation: &Consultation| {
            !consultation.draft.is_open() && consultation.draft.proposal.methodology.code == *code
        };
        let Some(Some(owed)) = ui.or_failure(self.find(seat, is_owed)) else { return };
        let version = owed.draft.proposal.methodology.version;
        ui.tinted(Tone::Caution, |ui| {
            ui.text(
                format!("Subscribers have not been told the outcome for version {version}."),
                Tone::Caution,
            );
            if ui.action("Draft the outcome…", &Ok(())) {
                word(seat, owed.draft.drafted.record);
            }
        });
    }
}

pub fn change_log(ui: &mut Ui, seat: &mut Seat, code: &PriceCode) {
    if seat.facts.methodologies.versions(code).len() > 1 && ui.action("Publish the change log…", &Ok(())) {
        seat.try_open(seat.desk.word_change_log(code).map(notice::write));
    }
}

fn word(seat: &mut Seat, change: Digest) {
    seat.try_open(seat.desk.word_change(change).map(notice::write));
}

fn respond(change: Digest) -> Dialog<Seat> {
    let text = Input::<String>::new("What they said").control(Control::Paragraph);
    Dialog::<Seat>::form(
        "A comment from the market",
        "Log it",
        (Input::<Name>::new("From"), text, Input::<bool>::new("They asked for it to be confidential")),
        |(from, text, confidential), ui, _| {
            from.show(ui);
            text.show(ui);
            confidential.show(ui);
            ui.note("The outcome names nobody, and leaves confidential comments out.");
        },
        move |(from, text, confidential), seat| {
            let terms =
                if confidential.value()? { Confidentiality::Confidential } else { Confidentiality::Open };
            let response = Response::new(change, from.value()?, &text.value()?, terms);
            seat.done(seat.desk.log_response(&seat.signer, response), "The comment is logged.")
        },
    )
    .width(560.0)
}
