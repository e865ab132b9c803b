//! The shared secrets that this copy of the desk has been given. They rest wrapped for its people's own keys,
//! so that a copy of the file opens no later parcel without a passphrase.

use std::collections::{HashMap, HashSet};

use crate::Result;
use crate::desk::Desk;
use crate::keys::{KeyId, PublicKey, SecretKey, SharedSecret};
use crate::values::Digest;

/// Those that have been unwrapped so far.
#[derive(Default)]
pub(crate) struct SharedSecrets {
    reader: Option<KeyId>,
    unwrapped: HashSet<Digest>,
    by_check: HashMap<Digest, SharedSecret>,
}

impl SharedSecrets {
    /// Unwraps whatever has come for `key` since the last time.
    pub fn refresh(&mut self, desk: &Desk, key: &SecretKey) -> Result<()> {
        let reader = key.id();
        if self.reader != Some(reader) {
            *self = Self { reader: Some(reader), ..Self::default() };
        }
        for digest in desk.values("SELECT digest FROM wrapped_secrets WHERE reader = ?1", [reader])? {
            if self.unwrapped.insert(digest) {
                let sql = "SELECT bytes FROM wrapped_secrets WHERE (reader, digest) = (?1, ?2)";
                let wrapped: Vec<u8> = desk.value(sql, (reader, digest))?.unwrap_or_default();
                for secret in SharedSecret::unwrap_all(&wrapped, key) {
                    self.by_check.insert(secret.check(), secret);
                }
            }
        }
        Ok(())
    }

    pub fn get(&self, check: Digest) -> Option<&SharedSecret> {
        self.by_check.get(&check)
    }
}

impl Desk {
    pub(crate) fn keep_wrapped_secrets(&self, reader: KeyId, wrapped: &[u8]) -> Result<()> {
        let row = (reader, Digest::of(wrapped), wrapped);
        self.execute("INSERT OR IGNORE INTO wrapped_secrets VALUES (?1, ?2, ?3)", row).map(drop)
    }

    /// So that a key made on this laptop need not wait for a colleague to sync.
    pub(super) fn pass_on_secrets(&self, from: &SecretKey, to: &PublicKey) -> Result<()> {
        let mut secrets = SharedSecrets::default();
        secrets.refresh(self, from)?;
        if secrets.by_check.is_empty() {
            return Ok(());
        }
        self.keep_wrapped_secrets(to.id, &SharedSecret::wrap_all(secrets.by_check.values(), to)?)
    }
}
