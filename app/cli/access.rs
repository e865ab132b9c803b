//! Which desk a command works on, and as whom.

use std::cell::Cell;
use std::io::IsTerminal;
use std::path::PathBuf;

use pricedesk_core::desk::{self, Desk};
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Passphrase, Result, Signer, demo};

use super::print;
use crate::{Places, system_clock};

pub const PASSPHRASE: &str = "PRICEDESK_PASSPHRASE";
pub const NEW_PASSPHRASE: &str = "PRICEDESK_NEW_PASSPHRASE";

pub struct Access {
    pub places: Places,
    pub desk: Option<PathBuf>,
    pub person: Option<Name>,
    pub demo: bool,
    /// Whoever signed in to a desk that has an outbox, so that what the command made public can be delivered.
    pub delivering: Cell<Option<(Desk, Signer)>>,
}

impl Access {
    /// Where a new desk goes.
    pub fn new_path(&self) -> PathBuf {
        self.desk
            .clone()
            .unwrap_or_else(|| if self.demo { self.places.demo_desk() } else { self.places.default_desk() })
    }

    pub fn names_a_desk(&self) -> bool {
        self.desk.is_some() || self.demo
    }

    pub fn open(&self) -> Result<Desk> {
        let path =
            self.places.last_desk().filter(|_| !self.names_a_desk()).unwrap_or_else(|| self.new_path());
        let desk =
            if self.demo { demo::open(&path, system_clock()) } else { Desk::open(&path, system_clock()) }?;
        self.opened(&desk);
        Ok(desk)
    }

    pub fn opened(&self, desk: &Desk) {
        self.places.remember(desk.path());
        desk::unsafe_place(desk.path()).into_iter().for_each(print::note);
    }

    pub fn sign_in(&self) -> Result<(Desk, Signer)> {
        let desk = self.open()?;
        let name = self.name_on(&desk)?;
        let signer = desk.sign_in(&name, &passphrase_on(&desk, &name)?)?;
        if desk.outbox().is_ok_and(|outbox| outbox.is_some()) {
            self.delivering.set(Some((desk.reopen()?, signer.clone())));
        }
        Ok((desk, signer))
    }

    /// `--as` may be left out where only one person has a key here.
    pub fn name_on(&self, desk: &Desk) -> Result<Name> {
        let names: std::collections::BTreeSet<_> =
            desk.keyring()?.into_iter().map(|(name, _)| name).collect();
        let only = names.first().filter(|_| names.len() == 1);
        self.person.as_ref().or(only).cloned().ok_or_else(|| {
            Error::new(
                "It is not clear who is acting.",
                format!("Add --as NAME; this desk has {}.", words::list(&names)),
            )
        })
    }

    pub fn newcomer(&self) -> Result<Name> {
        self.person.clone().ok_or_else(|| Error::new("A new desk needs your name.", "Add --as NAME."))
    }
}

pub fn passphrase_on(desk: &Desk, name: &Name) -> Result<Passphrase> {
    if desk.people()?.is_demo() {
        return Ok(Passphrase::default());
    }
    secret(PASSPHRASE, &format!("Passphrase of {name}")).map(|text| Passphrase::new(&text))
}

/// Typed twice, unless it comes from the environment.
pub fn new_passphrase(variable: &str, name: &Name) -> Result<Passphrase> {
    let first = secret(variable, &format!("New passphrase for {name}"))?;
    if first != secret(variable, "The same again")? {
        return Err(Error::new("The two passphrases differ.", "Try again."));
    }
    Ok(Passphrase::new(&first))
}

pub fn secret(variable: &str, prompt: &str) -> Result<String> {
    let asked = || {
        std::io::stdin()
            .is_terminal()
            .then(|| rpassword::prompt_password(format!("{prompt}: ")).ok())
            .flatten()
    };
    std::env::var(variable).ok().or_else(asked).ok_or_else(|| {
        Error::new(
            format!("{prompt} is needed, and there is no terminal to ask on."),
            format!("Set {variable}."),
        )
    })
}
