//! Backups, and work passing between desks.

use std::path::Path;

use pricedesk_core::desk::{self, Desk};
use pricedesk_core::exchange::{Place, Receipt};
use pricedesk_core::values::words;
use pricedesk_core::{Progress, Result, Signer};

use super::access::{self, Access};
use super::args::{Bundle, Encrypted};
use super::{encryption, print};
use crate::system_clock;

pub fn backup(access: &Access, file: &Path) -> Result<String> {
    access.open()?.back_up(file).map(|()| format!("Wrote and checked {}.", file.display()))
}

pub fn restore(access: &Access, file: &Path) -> Result<String> {
    let desk = match desk::is_encrypted(file) {
        true => {
            desk::restore_encrypted(file, &access.new_path(), system_clock(), access.passphrase_of(file)?)
        }
        false => desk::restore(file, &access.new_path(), system_clock()),
    }?;
    access.opened(&desk);
    Ok(format!("Restored to {}.", desk.path().display()))
}

pub fn join(access: &Access, file: &Path, encrypted: Encrypted) -> Result<String> {
    let name = access.newcomer()?;
    let passphrase = access::new_passphrase(access::PASSPHRASE, &name)?;
    let (desk, signer) = Desk::join(&access.new_path(), system_clock(), &name, &passphrase, file)?;
    let (desk, encryption) = encryption::apply(encrypted, desk, &passphrase)?;
    access.opened(&desk);
    Ok(format!(
        "{encryption}Send {} to an editor, and read them your key's fingerprint: {}.",
        file.display(),
        signer.key().fingerprint()
    ))
}

pub fn bundle(access: &Access, command: Bundle) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let progress = Progress::default();
    match command {
        Bundle::Export { file, to } => {
            let count = desk.export_bundle(&signer, to.as_ref(), &file, &progress)?;
            Ok(format!("Wrote {} to {}.", words::count(count, "action"), file.display()))
        }
        Bundle::Inspect { file } => {
            let receipt = desk.inspect_bundle(&signer, &file, &progress)?;
            let actions = receipt.actions.iter().map(|entry| format!("\n{} {}", entry.by.author, entry.deed));
            Ok(describe(&receipt) + &actions.collect::<String>())
        }
        Bundle::Import { file } => {
            Ok(describe(&desk.import_bundle(&signer, &file, &progress)?) + "\nIt has been taken in.")
        }
    }
}

fn describe(receipt: &Receipt) -> String {
    print::notes(&receipt.cautions);
    let joins = receipt
        .joins
        .as_ref()
        .map(|desk| format!("\nCompare this desk's fingerprint with an editor's: {desk}."));
    format!("{receipt}{}", joins.unwrap_or_default())
}

pub fn sync(access: &Access, place: &Path) -> Result<String> {
    let place = Place::named(place)?;
    let (desk, signer) = access.sign_in()?;
    let mut link = desk.with_password(&signer, &place).link();
    let synced = print::with_progress(|progress| link.sync(&desk, &signer, progress))?;
    desk.remember_place(&signer, &place)?;
    print::notes(&synced.notes);
    print::notes(&synced.cautions);
    Ok(synced.to_string())
}

/// Takes a step on the route. One that `publishes` is taken between two syncs, where the desk has a place.
pub fn in_step<T>(
    desk: &Desk,
    signer: &Signer,
    publishes: bool,
    step: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if !publishes {
        return step();
    }
    let (done, caution) = desk.publish_in_step(signer, &Progress::default(), step)?;
    print::notes(caution);
    Ok(done)
}
