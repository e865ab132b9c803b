//! Objections to a provisional price, and their outcomes.

use chrono::NaiveDate;
use egui::{ScrollArea, Ui};
use pricedesk_core::desk::Request;
use pricedesk_core::session::{Finding, Objection, SessionId};
use pricedesk_core::values::{Name, words};

use super::Scene;
use crate::window::dialogs::export;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::Seat;
use crate::window::seat::command::SessionCommand;

pub fn show(ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
    let session = &scene.view.session;
    let Some(close) =
        session.objections_close().filter(|_| session.is_provisional() || !session.objections().is_empty())
    else {
        return;
    };
    let until = scene.view.methodology.schedule.show(close);
    let is_now = scene.subject.after.is_none();
    let taken = if seat.facts.now <= close { "are" } else { "were" };
    let (standing, tone) = match session.confirmed() {
        _ if session.is_provisional() => ("Provisional.".into(), Tone::Caution),
        Some(by) => (format!("Confirmed by {}.", by.author), Tone::Good),
        None => ("Restated.".into(), Tone::Accent),
    };
    ui.tinted(tone, |ui| {
        let log = |ui: &mut Ui| {
            if is_now && session.is_provisional() && ui.button("Log an objection…").clicked() {
                seat.run_in_session(SessionCommand::Object);
            }
        };

        ui.split_row(log, |ui| ui.text(format!("{standing} Objections {taken} taken until {until}."), tone));
        ScrollArea::vertical().id_salt("objections").max_height(130.0).show(ui, |ui| {
            for objection in session.objections() {
                ui.push_id(objection.logged.record, |ui| {
                    ui.card(|ui| ui.add_enabled_ui(is_now, |ui| one(ui, seat, scene, objection)))
                });
            }
        });
    });
}

fn one(ui: &mut Ui, seat: &mut Seat, scene: &Scene, objection: &Objection) {
    let id = &scene.subject.id;
    ui.label(format!("{}, {}: {}", objection.from, words::date(objection.received), objection.text));
    if let Some(outcome) = &objection.outcome {
        let people = [
            ("proposed", Some(&outcome.proposed)),
            ("reviewed", outcome.reviewed.as_ref()),
            ("signed off", outcome.signed_off.as_ref()),
        ];
        let people = words::list(
            people.into_iter().filter_map(|(deed, by)| Some(format!("{deed} by {}", by?.author))),
        );
        ui.bold(format!("{}: {} ({people})", outcome.finding, outcome.reason));
    }
    ui.horizontal_wrapped(|ui| {
        if let Some(outcome) = objection.outcome.as_ref().filter(|outcome| outcome.signed_off.is_none()) {
            let answer = outcome.proposed.record;
            let allowed =
                seat.facts.actor.clone().and_then(|actor| {
                    scene.view.session.may_well_endorse(answer, &actor, &seat.facts.people)
                });
            if ui.action(
                if outcome.reviewed.is_none() { "Approve the outcome" } else { "Sign off the outcome" },
                &allowed,
            ) {
                match seat.act(id, Request::Endorse { answer }, "The outcome has your signature.") {
                    Ok(next) => seat.see_through(next),
                    Err(error) => seat.fail(error),
                }
            }
        }
        let propose =
            if objection.outcome.is_some() { "Propose another outcome…" } else { "Propose an outcome…" };
        let may_answer = scene.view.session.may_well_answer(&seat.signer.name, &seat.facts.people);
        if objection.settled().is_none() && ui.action(propose, &may_answer) {
            seat.open(answer(id.clone(), objection));
        }
        for file in objection.evidence.iter().filter_map(|evidence| evidence.file()) {
            if ui.link(&file.name).clicked() {
                seat.open(export::attachment(file.clone(), seat));
            }
        }
    });
}

pub fn log(scene: &Scene, seat: &Seat) -> Dialog<Seat> {
    let id = scene.subject.id.clone();
    let today = seat.facts.today();
    let zone = &scene.view.methodology.schedule.zone;
    let last_day = scene.view.session.objections_close().map_or(today, |close| zone.local(close).date());
    // Once the time has run out, only the person knows which day it came.
    let received = match today <= last_day {
        true => Input::<NaiveDate>::with("Received on", &today),
        false => Input::new(format!("Received on, by {}", words::date(last_day))),
    };
    let text = Input::<String>::new("The objection, as written").control(Control::Paragraph);
    Dialog::<Seat>::form(
        "Log an objection",
        "Log it",
        (
            Input::<Name>::new("From").completing(List::Firms),
            received,
            text,
            PathInput::new("Its evidence", Purpose::Open),
        ),
        |(from, received, text, evidence), ui, _| {
            from.show(ui);
            received.show(ui);
            text.show(ui);
            evidence.show(ui);
        },
        move |(from, received, text, evidence), seat| {
            let sender = (from.value()?, received.value()?);
            let text = text.value()?;
            let evidence = evidence.value()?;
            let id = id.clone();
            seat.work(
                move |desk, signer, _| desk.object(signer, &id, sender, &text, &evidence),
                |(), seat| seat.say("The objection is logged."),
            )
        },
    )
}

fn answer(id: SessionId, objection: &Objection) -> Dialog<Seat> {
    let objection = objection.logged.record;
    Dialog::<Seat>::form(
        "Propose an outcome",
        "Propose",
        (Input::<Finding>::new("The objection is"), Input::<String>::new("Why")),
        |(finding, reason), ui, _| {
            finding.show(ui);
            reason.show(ui);
            ui.note(
                "A colleague then approves it and an editor signs it off. If it is \
                 upheld, the price is restated by a correction.",
            );
        },
        move |(finding, reason), seat| {
            seat.act(
                &id,
                Request::Answer { objection, finding: finding.value()?, reason: reason.value()? },
                "Outcome proposed.",
            )
        },
    )
}
