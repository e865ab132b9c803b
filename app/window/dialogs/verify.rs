//! Verifying the desk, and making and verifying audit packs.

use egui::Ui;
use pricedesk_core::desk::Verification;
use pricedesk_core::report;
use pricedesk_core::values::{Clock, Month, words};

use super::export::save_as;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::{Leave, Message, Seat};

fn findings(ui: &mut Ui, found: &Verification) {
    ui.banner(found, if found.faults.is_empty() { Tone::Good } else { Tone::Bad });
    for fault in &found.faults {
        ui.text(fault, Tone::Bad);
    }
    for note in &found.notes {
        ui.text(note, Tone::Caution);
    }
}

pub fn desk_dialog() -> Dialog<Seat> {
    let text = "Checking every hash, signature and permission, comparing the indexes with the \
         records, and working out every published price again.";
    Dialog::<Seat>::asking("Verifying the desk", "Try again", text, |seat| {
        seat.work(|desk, _, progress| desk.verify(progress), |found, seat| seat.open(result(found)))
    })
    .at_once()
}

fn result(found: Verification) -> Dialog<Seat> {
    let dialog = if found.rebuilding_mends {
        let show = |found: &mut Verification, ui: &mut Ui, _: &mut Seat| {
            findings(ui, found);
            ui.label("The signed records are sound, so the indexes can be built again from them.");
        };
        Dialog::<Seat>::form("The desk needs mending", "Rebuild the indexes", found, show, |_, seat| {
            seat.work(
                |desk, _, progress| desk.rebuild_indexes(progress),
                |(), seat| seat.outbox.push(Message::Leave(Leave::Open(seat.desk.path().into()))),
            )
        })
    } else {
        Dialog::notice("Result of Verify", move |ui, _| {
            findings(ui, &found);
            if !found.faults.is_empty() {
                ui.label(found.remedy());
            }
        })
    };
    dialog.width(680.0)
}

pub fn make_pack(seat: &Seat) -> Dialog<Seat> {
    let today = seat.facts.today();
    let path = save_as(seat, &format!("audit-pack-{today}.zip"));
    Dialog::<Seat>::form(
        "Make an audit pack",
        "Make the pack",
        (Input::with("Sessions from", &Month::of(today).first_day()), Input::with("To", &today), path),
        |(from, to, path), ui, _| {
            ui.label(
                "The signed records, inputs, judgements, people and evidence of these sessions, \
                 to be verified without the desk. It names sources and is not encrypted.",
            );
            from.show_beside(ui, to);
            path.show(ui);
        },
        |(from, to, path), seat| {
            let from = from.value()?;
            let to = to.value()?;
            let path = path.destination()?;
            let place = path.display().to_string();
            seat.work(
                move |desk, signer, progress| report::audit_pack(desk, signer, from, to, &path, progress),
                move |sessions, seat| {
                    seat.say(format!("Packed {} in {place}.", words::count(sessions, "session")))
                },
            )
        },
    )
    .width(580.0)
}

/// Needs no desk, so the lobby offers it too.
pub fn pack_dialog<C: 'static>(clock: Clock, open: fn(&mut C, Dialog<C>)) -> Dialog<C> {
    Dialog::<C>::form(
        "Verify an audit pack",
        "Verify",
        PathInput::new("Audit pack", Purpose::Open),
        |path, ui, _| path.show(ui),
        move |path, _| {
            let path = path.value()?;
            let clock = clock.clone();
            let show = move |pack, cx: &mut C| open(cx, pack_result(pack));
            Ok(Next::work(move |progress| report::verify_pack(&path, clock, progress), show))
        },
    )
}

fn pack_result<C: 'static>(pack: report::PackCheck) -> Dialog<C> {
    let [from, to] = [pack.from, pack.to].map(words::date);
    Dialog::notice(format!("Audit pack of {}", pack.desk), move |ui, _| {
        ui.label(format!("Sessions from {from} to {to}, packed by {}.", pack.made_by));
        ui.figure("Compare the desk's fingerprint with the agency's", &pack.fingerprint);
        findings(ui, &pack.verification);
    })
    .width(680.0)
}
