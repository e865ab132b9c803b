//! The forms that change the desk's people and their keys.

use pricedesk_core::register::Person;
use pricedesk_core::values::Name;
use pricedesk_core::{KeyId, Passphrase, Role};

use super::locking;
use super::passphrase::NewPassphrase;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::{Conversion, Leave, Message, Seat};

const ROLES: &str = "There is no reviewer's role: any reporter or editor can review a colleague's price. Only an editor \
                     signs off. Read-only is for compliance staff, who see, verify and export everything.";

pub fn add() -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Add a person",
        "Add",
        (Input::<Name>::new("Name"), Input::with("Role", &Role::Reporter), NewPassphrase::default()),
        |(name, role, passphrase), ui, seat| {
            ui.label(
                "For someone who will work at this laptop; let them type their own passphrase. A \
                 colleague on another laptop chooses \"Join a desk\" there instead.",
            );
            name.show(ui);
            role.show(ui);
            ui.note(ROLES);
            if !seat.facts.people.is_demo() {
                passphrase.show(ui);
            }
        },
        |(name, role, passphrase), seat| {
            let name = name.value()?;
            let role = role.value()?;
            let passphrase = passphrase.value()?;
            let done = format!("Added {name}. Ctrl+L switches person.");
            let was_one_persons = locking::is_one_persons(seat);
            seat.work(
                move |desk, editor, _| desk.add_person(editor, &name, role, &passphrase),
                move |(), seat| {
                    seat.say(done);
                    if was_one_persons {
                        seat.open(locking::part_passphrases());
                    }
                },
            )
        },
    )
}

pub fn appoint(person: &Person) -> Dialog<Seat> {
    let name = person.name.clone();
    Dialog::<Seat>::form(
        format!("Role of {name}"),
        "Save",
        (Input::with("Role", &person.role), Input::with("Standing", &person.service)),
        |(role, service), ui, _| {
            role.show(ui);
            service.show(ui);
            ui.note("Someone deactivated can do nothing more. What they have signed stands.");
        },
        move |(role, service), seat| {
            seat.done(seat.desk.appoint(&seat.signer, &name, role.value()?, service.value()?), "Saved.")
        },
    )
}

pub fn revoke(name: &Name, key: KeyId) -> Dialog<Seat> {
    let text = "For a lost laptop. What this desk already holds from the key stands; nothing later is \
         accepted, and new work is closed to it. This cannot be undone.";
    Dialog::<Seat>::asking(format!("Revoke this key of {name}?"), "Revoke", text, move |seat| {
        let done = "The key is revoked. The other desks learn of it with your next bundle or sync.";
        seat.done(seat.desk.revoke(&seat.signer, key), done)
    })
}

pub fn replace_key(name: Name) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        format!("A new key for {name}"),
        "Make the key",
        NewPassphrase::default(),
        |passphrase, ui, _| {
            ui.label("Their old key on this laptop is revoked. Let them type their own passphrase.");
            passphrase.show(ui);
        },
        move |passphrase, seat| {
            let name = name.clone();
            let passphrase = passphrase.value()?;
            seat.work(
                move |desk, editor, _| desk.replace_key(editor, &name, &passphrase),
                |(), seat| seat.say("The new key is ready."),
            )
        },
    )
}

pub fn change_passphrase(seat: &Seat) -> Dialog<Seat> {
    const DESK_KEEPS_ITS_OWN: &str =
        "The desk's own passphrase is not changed with yours, and is still needed to unlock it.";
    let is_shared = seat.desk.is_encrypted() && !locking::is_one_persons(seat);
    Dialog::<Seat>::form(
        "Change your passphrase",
        "Change",
        (Input::<Passphrase>::new("Present passphrase"), NewPassphrase::default()),
        move |(old, new), ui, _| {
            old.show(ui);
            new.show(ui);
            if is_shared {
                ui.banner(DESK_KEEPS_ITS_OWN, Tone::Caution);
            }
            ui.note("Backups made before today still open with the old one.");
        },
        |(old, new), seat| {
            let old = old.value()?;
            let new = new.value()?;
            seat.work(
                move |desk, signer, _| {
                    desk.change_passphrase(&signer.name, &old, &new)?;
                    Ok(desk.follows_passphrase(&old)?.then_some(Conversion::Encrypt(new)))
                },
                |conversion, seat| {
                    seat.say("Your passphrase is changed.");
                    match conversion {
                        Some(conversion) => seat.outbox.push(Message::Leave(Leave::Convert(conversion))),
                        None if seat.desk.is_encrypted() => {
                            seat.outbox.push(Message::Caution(DESK_KEEPS_ITS_OWN.into()))
                        }
                        None => {}
                    }
                },
            )
        },
    )
}
