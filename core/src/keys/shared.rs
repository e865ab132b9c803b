//! The secret that a desk's people share, and that their parcels are sealed under.

use std::io::Write;

use chacha20poly1305::aead::{Aead, KeyInit, Payload};
use chacha20poly1305::{XChaCha20Poly1305, XNonce};
use zeroize::Zeroizing;

use super::{PublicKey, SecretKey};
use crate::values::{Digest, random_bytes};
use crate::{Error, Result};

const SECRET_BYTES: usize = 32;
const NONCE_BYTES: usize = 24;

#[derive(Clone)]
pub(crate) struct SharedSecret(Zeroizing<[u8; SECRET_BYTES]>);

impl SharedSecret {
    pub fn generate() -> Result<Self> {
        Ok(Self(Zeroizing::new(random_bytes()?)))
    }

    /// Names the secret without giving it away.
    pub fn check(&self) -> Digest {
        Digest::of(&Zeroizing::new([b"pricedesk shared secret\n", &self.0[..]].concat()))
    }

    /// The header, which stays plain but cannot be changed, then a random nonce and the ciphertext.
    pub fn seal(&self, header: &[u8], plain: &[u8]) -> Result<Vec<u8>> {
        let nonce: [u8; NONCE_BYTES] = random_bytes()?;
        let payload = Payload { msg: plain, aad: header };
        let sealed = self.cipher().and_then(|cipher| cipher.encrypt(&XNonce::from(nonce), payload).ok());
        Ok([header, &nonce, &sealed.ok_or_else(not_encrypted)?].concat())
    }

    /// `None` if it has been cut or changed.
    pub fn open(&self, header: &[u8], body: &[u8]) -> Option<Vec<u8>> {
        let (nonce, sealed) = body.split_first_chunk::<NONCE_BYTES>()?;
        self.cipher()?.decrypt(&XNonce::from(*nonce), Payload { msg: sealed, aad: header }).ok()
    }

    fn cipher(&self) -> Option<XChaCha20Poly1305> {
        XChaCha20Poly1305::new_from_slice(&*self.0).ok()
    }

    pub fn wrap_all<'a>(secrets: impl IntoIterator<Item = &'a Self>, reader: &PublicKey) -> Result<Vec<u8>> {
        let secrets: Vec<&[u8]> = secrets.into_iter().map(|secret| &secret.0[..]).collect();
        wrap(&Zeroizing::new(secrets.concat()), &[reader])
    }

    /// Nothing, if they were not wrapped for this key.
    pub fn unwrap_all(wrapped: &[u8], key: &SecretKey) -> Vec<Self> {
        let plain = unwrap(wrapped, key).unwrap_or_default();
        plain.as_chunks().0.iter().map(|secret| Self(Zeroizing::new(*secret))).collect()
    }
}

/// An `age` file that each of the readers can open.
pub(crate) fn wrap(plain: &[u8], readers: &[&PublicKey]) -> Result<Vec<u8>> {
    let readers = readers.iter().map(|reader| &reader.address.0 as &dyn age::Recipient);
    let encryptor = age::Encryptor::with_recipients(readers).map_err(|_| not_encrypted())?;
    let write = || {
        let mut file = encryptor.wrap_output(Vec::new())?;
        file.write_all(plain)?;
        file.finish()
    };
    write().map_err(|_| not_encrypted())
}

pub(crate) fn unwrap(wrapped: &[u8], key: &SecretKey) -> Option<Zeroizing<Vec<u8>>> {
    age::decrypt(&key.identity, wrapped).ok().map(Zeroizing::new)
}

fn not_encrypted() -> Error {
    Error::new("The work could not be encrypted.", "Try again.")
}
