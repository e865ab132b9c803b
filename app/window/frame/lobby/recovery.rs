//! The founder's way back in.

use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::{BLIND_RECOVERY, Recovered};
use pricedesk_core::values::words;
use pricedesk_core::{Error, RecoveryKey};

use super::{Arrival, Lobby};
use crate::window::dialogs::passphrase::NewPassphrase;
use crate::window::dialogs::sync::PlaceInput;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;

pub fn dialog(desk: &Desk) -> Dialog<Lobby> {
    let place =
        PlaceInput::new("The sync folder, or a colleague's latest bundle", desk.usual_place().as_ref());
    let (opener, mut is_warned) = (desk.opener(), false);
    Dialog::<Lobby>::form(
        "Recover the founder's key",
        "Recover",
        (Input::<String>::new("Recovery key"), NewPassphrase::default(), place),
        |(key, passphrase, place), ui, _| {
            ui.label("The founder gets a new key as an editor, and their old keys are revoked.");
            key.show(ui);
            passphrase.show(ui);
            ui.label("First, whatever the team has done since this copy was made is taken in, from:");
            place.show(ui);
        },
        move |(key, passphrase, place), _| {
            let recovery: RecoveryKey = key.text.parse().map_err(|error| key.mark(error))?;
            let (passphrase, place, desk) = (passphrase.value()?, place.value()?, opener.open()?);
            if let Some(place) = place {
                let recover = move |progress: &_| {
                    Ok((desk.recover_from(&place, &recovery, &passphrase, progress)?, desk))
                };
                return Ok(Next::work(recover, |(recovered, desk), lobby: &mut Lobby| {
                    lobby.ask(done(desk, recovered))
                }));
            }
            if !std::mem::replace(&mut is_warned, true) {
                return Err(Error::new(BLIND_RECOVERY, "Name a place, or choose Recover again to go on."));
            }
            Ok(Next::work(
                move |_| desk.recover(&recovery, &passphrase).map(|signer| Arrival::of(desk, signer)),
                Lobby::arrive,
            ))
        },
    )
    .width(640.0)
}

fn done(desk: Desk, Recovered { signer, received, cautions, .. }: Recovered) -> Dialog<Lobby> {
    let outcome = format!("Took in {}. {} has a new key.", words::count(received, "action"), signer.name);
    Dialog::<Lobby>::form(
        "Recovered",
        "Go to the desk",
        Some(Arrival::of(desk, signer)),
        move |_, ui, _| {
            ui.label(&outcome);
            for caution in &cautions {
                ui.banner(caution, Tone::Caution);
            }
        },
        |arrival, lobby| {
            lobby.arrival = arrival.take();
            Ok(Next::Close)
        },
    )
    .without_cancel()
}
