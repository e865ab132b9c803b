//! Which desk a command works on, and as whom.

use std::cell::{Cell, OnceCell};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use pricedesk_core::desk::{self, Desk};
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Passphrase, Result, Signer, demo};

use super::print;
use crate::{Places, system_clock};

pub const PASSPHRASE: &str = "PRICEDESK_PASSPHRASE";
pub const NEW_PASSPHRASE: &str = "PRICEDESK_NEW_PASSPHRASE";
pub const DESK_PASSPHRASE: &str = "PRICEDESK_DESK_PASSPHRASE";

pub struct Access {
    pub places: Places,
    pub desk: Option<PathBuf>,
    pub person: Option<Name>,
    pub demo: bool,
    /// Whoever signed in to a desk that has an outbox, so that what the command made public can be delivered.
    pub delivering: Cell<Option<(Desk, Signer)>>,
    /// An encrypted desk's, once it has been asked for.
    desk_passphrase: OnceCell<Passphrase>,
}

impl Access {
    pub fn new(places: Places, desk: Option<PathBuf>, person: Option<Name>, demo: bool) -> Self {
        Self { places, desk, person, demo, delivering: Cell::default(), desk_passphrase: OnceCell::new() }
    }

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
        let desk = if self.demo {
            demo::open(&path, system_clock())
        } else if desk::is_encrypted(&path) {
            Desk::unlock(&path, system_clock(), self.passphrase_of(&path)?)
        } else if desk::is_outdated(&path) {
            print::note("Backing the desk up, and bringing it up to this version's format.");
            print::with_progress(|progress| Desk::upgrade(&path, system_clock(), progress))
        } else {
            Desk::open(&path, system_clock())
        }?;
        self.opened(&desk);
        Ok(desk)
    }

    /// Of an encrypted desk or backup. It is often the person's own, so that serves where nothing else is given.
    pub fn passphrase_of(&self, file: &Path) -> Result<&Passphrase> {
        if let Some(known) = self.desk_passphrase.get() {
            return Ok(known);
        }
        let text = secret(DESK_PASSPHRASE, &format!("Passphrase of the encrypted desk {}", file.display()))
            .or_else(|error| std::env::var(PASSPHRASE).map_err(|_| error))?;
        Ok(self.desk_passphrase.get_or_init(|| Passphrase::new(&text)))
    }

    pub fn opened(&self, desk: &Desk) {
        self.places.remember(desk.path());
        print::notes(desk::unsafe_place(desk.path()));
    }

    pub fn sign_in(&self) -> Result<(Desk, Signer)> {
        let desk = self.open()?;
        let name = self.name_on(&desk)?;
        let typed_already = self.desk_passphrase.get().filter(|_| std::env::var_os(PASSPHRASE).is_none());
        let signer = match typed_already.map(|passphrase| desk.sign_in(&name, passphrase)) {
            Some(Ok(signer)) => signer,
            _ => desk.sign_in(&name, &passphrase_on(&desk, &name)?)?,
        };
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
