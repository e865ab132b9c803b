//! A secret key at rest, under its owner's passphrase.

use argon2::{Algorithm, Argon2, Params, Version};
use chacha20poly1305::aead::{Aead, KeyInit};
use chacha20poly1305::{ChaCha20Poly1305, Nonce};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::SecretKey;
use crate::error::require;
use crate::values::random_bytes;
use crate::{Error, Result};

const SHORTEST: usize = 8;

#[derive(Clone, Default)]
pub struct Passphrase(Zeroizing<String>);

impl Passphrase {
    pub fn new(text: &str) -> Self {
        Self(Zeroizing::new(text.to_owned()))
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    pub fn check_strength(&self) -> Result<()> {
        require!(
            self.0.chars().count() >= SHORTEST,
            "The passphrase is too short.",
            "Use at least {SHORTEST} characters; a few words are best."
        );
        Ok(())
    }
}

/// Argon2id stretches the passphrase, and ChaCha20-Poly1305 wraps the seed.
#[derive(Serialize, Deserialize)]
pub(crate) struct Sealed {
    memory_kib: u32,
    passes: u32,
    #[serde(with = "hex")]
    salt: [u8; 16],
    #[serde(with = "hex")]
    seed: Vec<u8>,
}

impl Sealed {
    pub fn new(key: &SecretKey, passphrase: &Passphrase) -> Result<Self> {
        // Only a demo desk takes an empty passphrase, and stretching that would protect nothing.
        let (memory_kib, passes) =
            if passphrase.0.is_empty() { (Params::MIN_M_COST, 1) } else { (46 * 1024, 1) };
        let sealed = Self { memory_kib, passes, salt: random_bytes()?, seed: Vec::new() };
        let seed = sealed
            .cipher(passphrase)
            .and_then(|cipher| cipher.encrypt(&Nonce::default(), &key.seed[..]).ok());
        Ok(Self {
            seed: seed.ok_or_else(|| Error::new("The key could not be locked.", "Try again."))?,
            ..sealed
        })
    }

    /// `None` if the passphrase is wrong.
    pub fn open(&self, passphrase: &Passphrase) -> Option<SecretKey> {
        let seed = Zeroizing::new(self.cipher(passphrase)?.decrypt(&Nonce::default(), &self.seed[..]).ok()?);
        SecretKey::from_seed(Zeroizing::new(seed[..].try_into().ok()?)).ok()
    }

    /// Each sealing has a fresh salt and so a fresh cipher key, which makes a fixed nonce safe.
    fn cipher(&self, passphrase: &Passphrase) -> Option<ChaCha20Poly1305> {
        let params = Params::new(self.memory_kib.min(1 << 20), self.passes.min(64), 1, None).ok()?;
        let mut key = Zeroizing::new([0; 32]);
        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params);
        argon2.hash_password_into(passphrase.0.as_bytes(), &self.salt, &mut *key).ok()?;
        ChaCha20Poly1305::new_from_slice(&*key).ok()
    }
}
