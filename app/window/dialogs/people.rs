//! The forms that change the desk's people and their keys.

use egui::Ui;
use pricedesk_core::register::Person;
use pricedesk_core::values::Name;
use pricedesk_core::{KeyId, Passphrase, Result, Role};

use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::{Conversion, Leave, Message, Seat};

const ROLES: &str = "There is no reviewer's role: any reporter or editor can review a colleague's price. Only an editor \
                     signs off. Read-only is for compliance staff, who see, verify and export everything.";

/// Typed twice.
pub struct NewPassphrase {
    first: Input<Passphrase>,
    again: Input<Passphrase>,
}

impl Default for NewPassphrase {
    fn default() -> Self {
        Self {
            first: Input::new("New passphrase, 8 characters or more"),
            again: Input::new("The same again"),
        }
    }
}

impl NewPassphrase {
    pub fn show(&mut self, ui: &mut Ui) {
        self.first.show_beside(ui, &mut self.again);
    }

    pub fn value(&mut self) -> Result<Passphrase> {
        self.first.confirmed_by(&mut self.again)
    }
}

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
            seat.work(
                move |desk, editor, _| desk.add_person(editor, &name, role, &passphrase),
                |(), seat| seat.say(done),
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

pub fn change_passphrase() -> Dialog<Seat> {
    Dialog::<Seat>::form(
        "Change your passphrase",
        "Change",
        (Input::<Passphrase>::new("Present passphrase"), NewPassphrase::default()),
        |(old, new), ui, _| {
            old.show(ui);
            new.show(ui);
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
                    seat.outbox.extend(conversion.map(Leave::Convert).map(Message::Leave));
                },
            )
        },
    )
}
