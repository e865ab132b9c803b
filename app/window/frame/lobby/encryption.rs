//! Encrypted desks in the lobby: offering one, opening one, and converting a desk while nothing has it open.

use std::path::PathBuf;

use egui::Ui;
use pricedesk_core::desk::Desk;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Passphrase, Result, Signer};

use super::{Arrival, Entrance, Lobby, ReadAhead, sign_in};
use crate::window::dialogs::locking::COST_OF_LOSING_IT;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::Conversion;

/// Whether a new desk is to be encrypted, under its first person's own passphrase.
#[derive(Clone, Copy, Default)]
pub struct Offer {
    is_taken: bool,
}

impl Offer {
    pub fn show(&mut self, ui: &mut Ui) {
        ui.checkbox(&mut self.is_taken, "Encrypt the desk on this laptop, under that passphrase");
        if self.is_taken {
            ui.small_text(COST_OF_LOSING_IT, Tone::Caution);
        }
    }

    pub fn apply(self, desk: Desk, passphrase: &Passphrase) -> Result<Desk> {
        if self.is_taken { desk.encrypt_new(passphrase) } else { Ok(desk) }
    }
}

impl Entrance {
    /// An encrypted desk is closed, so that its key does not stay in memory.
    pub fn lock(&mut self, desk: Desk, person: &Name) {
        self.lobby.ask(match desk.is_encrypted() {
            true => unlock(desk.path().into(), Some(person.clone())),
            false => sign_in(desk, Some(person)),
        });
    }

    pub fn convert(&mut self, desk: Desk, signer: Signer, conversion: Conversion) {
        let title = match conversion {
            Conversion::Encrypt(_) => "Encrypting the desk",
            Conversion::Decrypt => "Decrypting the desk",
        };
        let show = |_: &mut _, ui: &mut Ui, _: &mut Lobby| {
            ui.text("The file is written afresh and checked. Until then it stays as it was.", Tone::Quiet);
        };
        let dialog = Dialog::<Lobby>::form(title, "Try again", desk.close(), show, move |opener, _| {
            let (opener, conversion, signer) = (opener.clone(), conversion.clone(), signer.clone());
            let convert = move |progress: &_| match conversion {
                Conversion::Encrypt(passphrase) => opener.encrypt(&passphrase, progress),
                Conversion::Decrypt => opener.decrypt(progress),
            };
            Ok(Next::work(convert, |desk, lobby: &mut Lobby| lobby.ask(converted(desk, signer))))
        });
        self.lobby.ask(dialog.at_once());
    }
}

/// On one person's laptop, the same passphrase signs them in if it is theirs too.
pub fn unlock(path: PathBuf, last: Option<Name>) -> Dialog<Lobby> {
    let shown = path.display().to_string();
    Dialog::<Lobby>::form(
        "Unlock the desk",
        "Unlock",
        Input::<Passphrase>::new("Passphrase"),
        move |passphrase, ui, _| {
            ui.note(&shown);
            passphrase.show(ui);
            ui.note("This desk is encrypted, and its own passphrase comes first. If that is lost, cancel, and join the desk afresh.");
        },
        move |passphrase, lobby| {
            let secret = passphrase.value()?;
            let (path, clock, last) = (path.clone(), lobby.clock.clone(), last.clone());
            passphrase.text.clear();
            let open = move |_: &_| {
                let desk = Desk::unlock(&path, clock, &secret)?;
                let arrival = desk.only_holder()?.and_then(|name| ReadAhead::begin(&desk).sign_in(&desk, &name, &secret).ok());
                Ok((arrival, desk))
            };
            Ok(Next::work(open, move |(arrival, desk), lobby: &mut Lobby| match arrival {
                Some(arrival) => Lobby::arrive(arrival, lobby),
                None => lobby.ask(sign_in(desk, last.as_ref())),
            }))
        },
    )
    .width(400.0)
}

fn converted(desk: Desk, signer: Signer) -> Dialog<Lobby> {
    let (title, older, plain) = match desk.is_encrypted() {
        true => (
            "The desk is encrypted",
            "So will its backups be. Those made before now are as they were: replace any plain one that you keep \
             on another disk, and delete it.",
            desk.plain_backups().len(),
        ),
        false => {
            ("The desk is decrypted", "Backups made while it was encrypted still need the passphrase.", 0)
        }
    };
    let copies = if desk.is_encrypted() { desk.plain_copies().unwrap_or_default() } else { Vec::new() };
    let label = format!("Encrypt the {} beside the desk too", words::count(plain, "plain backup"));
    Dialog::<Lobby>::form(
        title,
        "Go to the desk",
        plain > 0,
        move |backups_too, ui, _| {
            ui.label(older);
            for copy in &copies {
                ui.banner(format!("{} is a plain copy of this desk.", copy.display()), Tone::Caution);
            }
            if plain > 0 {
                ui.checkbox(backups_too, &label);
            }
        },
        move |&mut backups_too, _| {
            let (desk, signer) = (desk.reopen()?, signer.clone());
            let finish = move |progress: &_| {
                if backups_too {
                    desk.encrypt_backups(progress)?;
                }
                Ok(Arrival::of(desk, signer))
            };
            Ok(Next::work(finish, Lobby::arrive))
        },
    )
    .without_cancel()
}
