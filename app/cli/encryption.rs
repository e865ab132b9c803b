//! `encrypt`, `decrypt`, and `--encrypt` on a new desk.

use pricedesk_core::desk::Desk;
use pricedesk_core::values::words;
use pricedesk_core::{Passphrase, Progress, Result};

use super::access::{self, Access, DESK_PASSPHRASE, NEW_PASSPHRASE};
use super::args::Encrypted;

const NO_WAY_BACK: &str = "Nothing opens it without that passphrase, not even the recovery key.";

pub fn encrypt(access: &Access, backups: bool) -> Result<String> {
    let mut desk = access.open()?;
    let progress = Progress::default();
    let mut lines = Vec::new();
    if !(backups && desk.is_encrypted()) {
        let passphrase = access::new_passphrase(variable_for(&desk), &"the desk".parse()?)?;
        lines.push(match desk.is_encrypted() {
            true => "The desk has a new passphrase. Its backups keep the one they were made under.".into(),
            false => format!("The desk is encrypted, and its backups will be. {NO_WAY_BACK}"),
        });
        desk = desk.close().encrypt(&passphrase, &progress)?;
    }
    if backups {
        let encrypted = words::count(desk.encrypt_backups(&progress)?, "automatic backup");
        lines.push(format!("Encrypted {encrypted}."));
    }
    let plain = desk.plain_backups().len();
    if plain > 0 {
        let plain = words::count(plain, "automatic backup");
        lines.push(format!("Still plain: {plain}. Run `pricedesk encrypt --backups`."));
    }
    for copy in desk.plain_copies()? {
        lines.push(format!(
            "Still plain: {}. Delete it, or name it with --desk and encrypt it.",
            copy.display()
        ));
    }
    lines.push(
        "Backups and copies made earlier and kept elsewhere are as they were: replace the plain ones.".into(),
    );
    Ok(lines.join("\n"))
}

/// Where the new passphrase is read from. For a plain desk either variable can mean nothing else.
fn variable_for(desk: &Desk) -> &'static str {
    let is_set = |variable| std::env::var_os(variable).is_some();
    if desk.is_encrypted() || (is_set(NEW_PASSPHRASE) && !is_set(DESK_PASSPHRASE)) {
        NEW_PASSPHRASE
    } else {
        DESK_PASSPHRASE
    }
}

pub fn decrypt(access: &Access) -> Result<String> {
    access.open()?.close().decrypt(&Progress::default())?;
    Ok("The desk is plain SQLite again. Backups made while it was encrypted still need the passphrase."
        .into())
}

/// Encrypts a desk that has just been made, if that was asked for, and gives what to say of it.
pub fn apply(encrypted: Encrypted, desk: Desk, own: &Passphrase) -> Result<(Desk, String)> {
    if !encrypted.encrypt {
        return Ok((desk, String::new()));
    }
    let (passphrase, whose) = match std::env::var(DESK_PASSPHRASE) {
        Ok(text) => (Passphrase::new(&text), DESK_PASSPHRASE),
        Err(_) => (own.clone(), "your passphrase"),
    };
    Ok((desk.encrypt_new(&passphrase)?, format!("The desk is encrypted under {whose}. {NO_WAY_BACK}\n")))
}
