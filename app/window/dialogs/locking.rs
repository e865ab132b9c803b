//! Keeping a laptop's desk closed to others: encrypting it, and locking the window when it is left alone.

use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::values::words;

use super::passphrase::NewPassphrase;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::{Conversion, LOCK_AFTER, Leave, Message, Seat};

pub const COST_OF_LOSING_IT: &str = "If the passphrase is lost, nothing opens this copy or its backups, not even the \
    recovery key. Only work that has reached a colleague, a hub or a sync folder survives.";

fn convert(conversion: Conversion, seat: &mut Seat) -> Next<Seat> {
    seat.outbox.push(Message::Leave(Leave::Convert(conversion)));
    Next::Close
}

pub fn encryption(seat: &Seat) -> Dialog<Seat> {
    let is_encrypted = seat.desk.is_encrypted();
    let (title, verb, state) = match is_encrypted {
        true => (
            "This desk is encrypted",
            "Change its passphrase",
            "It and its backups open only with its passphrase.",
        ),
        false => (
            "Encrypt the desk",
            "Encrypt",
            "Whoever has a copy of this desk's file can read its sources and prices.",
        ),
    };
    let show = move |passphrase: &mut NewPassphrase, ui: &mut Ui, seat: &mut Seat| {
        ui.label(state);
        passphrase.show(ui);
        ui.note("On a laptop of your own, use your own passphrase, and you are asked only once.");
        ui.banner(COST_OF_LOSING_IT, Tone::Caution);
        if is_encrypted && ui.action("Decrypt the desk…", &Ok(())) {
            seat.open(decrypt());
        }
    };
    Dialog::form(title, verb, NewPassphrase::default(), show, encrypt).width(560.0)
}

pub const SHARED_NOW: &str = "Colleagues at this laptop need the desk's passphrase to open it. If that is also yours, \
    they could sign as you, so give the desk one of its own.";

/// One person's encrypted desk is usually under their own passphrase.
pub fn is_one_persons(seat: &Seat) -> bool {
    seat.desk.is_encrypted() && seat.desk.only_holder().is_ok_and(|holder| holder.is_some())
}

/// For when such a desk gains a second person.
pub fn part_passphrases() -> Dialog<Seat> {
    let show = |passphrase: &mut NewPassphrase, ui: &mut Ui, _: &mut Seat| {
        ui.label(SHARED_NOW);
        passphrase.show(ui);
        ui.banner(COST_OF_LOSING_IT, Tone::Caution);
    };
    let title = "A passphrase for the shared desk";
    let dialog = Dialog::form(title, "Change its passphrase", NewPassphrase::default(), show, encrypt);
    dialog.left_by("Keep the one it has").width(560.0)
}

fn encrypt(passphrase: &mut NewPassphrase, seat: &mut Seat) -> Result<Next<Seat>> {
    let passphrase = passphrase.value()?;
    passphrase.check_strength()?;
    Ok(convert(Conversion::Encrypt(passphrase), seat))
}

fn decrypt() -> Dialog<Seat> {
    let text = "Anyone with a copy of the file, or of a later backup, will be able to read it.";
    Dialog::asking("Decrypt the desk?", "Decrypt", text, |seat| Ok(convert(Conversion::Decrypt, seat)))
}

pub fn idle_time(seat: &Seat) -> Dialog<Seat> {
    let label = |minutes: usize| match minutes {
        0 => "Never".to_owned(),
        60.. => words::count(minutes / 60, "hour"),
        _ => words::count(minutes, "minute"),
    };
    let choices = [0, 1, 2, 5, 10, 15, 30, 60, 120, 240].map(|minutes| (minutes.to_string(), label(minutes)));
    Dialog::<Seat>::form(
        "Lock when idle",
        "Save",
        Input::with("Lock the window after", &seat.facts.lock_after).control(Control::Choice(choices.into())),
        |minutes, ui, _| {
            minutes.show(ui);
            ui.note("Half-typed work is kept. A locked window does not sync.");
        },
        |minutes, seat| seat.done(seat.desk.set_preference(LOCK_AFTER, &minutes.value()?), "Saved."),
    )
}
