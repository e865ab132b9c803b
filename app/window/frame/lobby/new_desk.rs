//! A new desk file on this laptop: founding a desk, or asking to join one.

use egui::{Key, Modifiers};
use pricedesk_core::desk::{Desk, NewDesk};
use pricedesk_core::values::Name;
use pricedesk_core::{RecoveryKey, Signer};

use super::encryption::Offer;
use super::{Arrival, Lobby};
use crate::Places;
use crate::window::dialogs::fieldwork;
use crate::window::dialogs::passphrase::NewPassphrase;
use crate::window::frame::shell::ASK_TO_SET_UP;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::SETTING_UP;

fn desk_path(places: &Places) -> PathInput {
    PathInput::new("Keep the desk at", Purpose::Save).at(&places.new_desk())
}

pub fn create(places: &Places) -> Dialog<Lobby> {
    Dialog::<Lobby>::form(
        "Create a desk",
        "Create",
        (
            Input::<Name>::new("Name of the desk"),
            Input::<Name>::new("Your name"),
            NewPassphrase::default(),
            Offer::default(),
            desk_path(places),
        ),
        |(name, founder, passphrase, encryption, path), ui, _| {
            name.show(ui);
            founder.show(ui);
            passphrase.show(ui);
            encryption.show(ui);
            path.show(ui);
            ui.note("Keep it on this computer's own disk, not in a cloud-synced or network folder.");
        },
        |(name, founder, passphrase, encryption, path), lobby| {
            let new =
                NewDesk { name: name.value()?, founder: founder.value()?, passphrase: passphrase.value()? };
            let (path, clock) = (path.value()?, lobby.clock.clone());
            let then = |(desk, signer, recovery): (Desk, _, _), lobby: &mut Lobby| {
                lobby.places.remember(desk.path());
                lobby.next = Some(show_recovery_key(desk, signer, &recovery, &lobby.places));
            };
            let encryption = *encryption;
            let create = move |_: &_| {
                let (desk, signer, recovery) = Desk::create(&path, clock, &new)?;
                // Only a convenience, which must not cost the one sight of the recovery key.
                let _ = desk.set_preference(SETTING_UP, &true).and(desk.set_preference(ASK_TO_SET_UP, &true));
                Ok((encryption.apply(desk, &new.passphrase)?, signer, recovery))
            };
            Ok(Next::work(create, then))
        },
    )
}

fn show_recovery_key(desk: Desk, signer: Signer, recovery: &RecoveryKey, places: &Places) -> Dialog<Lobby> {
    let mut file = PathInput::new("To print it, save it as", Purpose::Save)
        .at(&places.document("pricedesk-recovery-key.txt"));
    let mut saved = None;
    let key = recovery.to_string();
    let is_encrypted = desk.is_encrypted();
    Dialog::<Lobby>::form(
        "Your recovery key",
        "I have kept it",
        Some(Arrival::of(desk, signer)),
        move |_, ui, _| {
            ui.label(
                "If you lose your passphrase or this laptop, this key is the way back in. Print \
                 it or write it down, and keep it away from the laptop. It is not shown again.",
            );
            if is_encrypted {
                ui.note("It does not unlock this encrypted copy: it brings the work back from a hub, a sync folder or a bundle.");
            }
            ui.tinted(Tone::Accent, |ui| ui.bold(&key));
            // Enter in the path's box means "save", and must not close the only sight of the key.
            let was_typing = ui.ctx().text_edit_focused();
            file.show(ui);
            let entered = was_typing && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
            ui.horizontal(|ui| {
                if ui.button("Save the file").clicked() || entered {
                    let text = format!("Pricedesk recovery key\n\n{key}\n");
                    saved = Some(
                        file.destination()
                            .and_then(|path| pricedesk_core::write_private(&path, text.as_bytes())),
                    );
                }
                if ui.button("Copy the key").clicked() {
                    ui.ctx().copy_text(key.clone());
                }
            });
            if saved.clone().and_then(|saved| ui.or_failure(saved)).is_some() {
                ui.text("Saved. Delete the file once it is printed.", Tone::Good);
            }
        },
        |arrival, lobby| {
            lobby.arrival = arrival.take();
            Ok(Next::Close)
        },
    )
    .without_cancel()
    .width(680.0)
}

pub fn join(places: &Places) -> Dialog<Lobby> {
    Dialog::<Lobby>::form(
        "Join a desk",
        "Make the request",
        (
            Input::<Name>::new("Your name"),
            NewPassphrase::default(),
            Offer::default(),
            fieldwork::request_path(places),
            desk_path(places),
        ),
        |(name, passphrase, encryption, request, path), ui, _| {
            ui.label(
                "This makes your key, which stays on this laptop, and a small file to send to an editor.",
            );
            name.show(ui);
            passphrase.show(ui);
            encryption.show(ui);
            request.show(ui);
            path.show(ui);
        },
        |(name, passphrase, encryption, request, path), lobby| {
            let (name, passphrase, path, clock) =
                (name.value()?, passphrase.value()?, path.value()?, lobby.clock.clone());
            let (request, encryption) = (request.destination()?, *encryption);
            let join = move |_: &_| {
                let (desk, signer) = Desk::join(&path, clock, &name, &passphrase, &request)?;
                let desk = encryption.apply(desk, &passphrase)?;
                desk.set_preference(fieldwork::REQUEST_FILE, &request).map(|()| Arrival::of(desk, signer))
            };
            Ok(Next::work(join, Lobby::arrive))
        },
    )
}
