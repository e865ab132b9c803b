//! Using the recovery key without losing the team. Recovery revokes the founder's old keys as of what this copy
//! holds, so whatever they did since must be taken in first.

use super::place::Place;
use super::sync::Synced;
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::keys::{Passphrase, RecoveryKey, Signer};
use crate::{Error, Progress, Result};

/// What recovery costs on a copy that may be behind.
pub const BLIND_RECOVERY: &str = "The team's latest work has not been taken in. Anyone whom the founder admitted \
    after this copy was made will have to be admitted again, and no unpublished price can rest on what the founder \
    has signed since.";

#[non_exhaustive]
pub struct Recovered {
    pub signer: Signer,
    /// How many actions were taken in first.
    pub received: usize,
    pub cautions: Vec<String>,
}

impl Desk {
    /// Opens the team's work with the recovery key, recovers, and tells the team. The place may also be a bundle.
    /// If any of the work there cannot be taken in, nothing is revoked.
    pub fn recover_from(
        &self,
        place: &Place,
        recovery: &RecoveryKey,
        passphrase: &Passphrase,
        progress: &Progress,
    ) -> Result<Recovered> {
        let people = self.people()?;
        require!(
            people.founding.as_ref().is_none_or(|(_, founding)| founding.recovery.id == recovery.0.id()),
            "That is not this desk's recovery key.",
            "Use the one printed when the desk was created."
        );
        if !people.is_demo() {
            passphrase.check_strength()?;
        }
        let not_recovered = |error: Error| {
            Error::new(
                format!(
                    "The team's work could not all be taken in, so no key has been changed. {}",
                    error.cause()
                ),
                "Put that right, and try again. Recover with no place only if it is lost for good.",
            )
        };
        if let Place::Folder(file) = place
            && file.is_file()
        {
            let bundle = self.read_bundle(&recovery.0, file).map_err(not_recovered)?;
            let receipt = self.at_once(|| self.receive(&bundle, progress)).map_err(not_recovered)?;
            let signer = self.recover(recovery, passphrase)?;
            return Ok(Recovered { signer, received: receipt.new, cautions: receipt.cautions });
        }
        let place = &self.with_password_for(&recovery.0, place);
        let mut link = place.link();
        let taken = link.only_receive(self, &recovery.0, progress);
        let Synced { received, mut cautions, .. } = taken.and_then(check_whole).map_err(not_recovered)?;
        progress.check()?;
        let signer = self.recover(recovery, passphrase)?;
        let told = self.remember_place(&signer, place).and_then(|()| link.sync(self, &signer, progress));
        cautions.extend(told.err().map(|error| format!("The team has yet to hear of it. {}", error.cause())));
        Ok(Recovered { signer, received, cautions })
    }
}

fn check_whole(taken: Option<Synced>) -> Result<Synced> {
    let Some(synced) = taken else { refuse!("Nothing of this desk is there.", "Check the place.") };
    match synced.notes.first() {
        Some(note) => refuse!("{note}", "Try again later."),
        None => Ok(synced),
    }
}
