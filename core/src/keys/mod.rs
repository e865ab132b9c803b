//! A person's keys. One secret seed gives both the key that signs and the key that opens bundles.

mod sealed;
mod shared;
mod together;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use ed25519_dalek::{Signer as _, SigningKey, VerifyingKey};
pub use sealed::Passphrase;
pub(crate) use sealed::Sealed;
use serde::{Deserialize, Serialize};
pub(crate) use shared::{SharedSecret, unwrap, wrap};
pub(crate) use together::{Claim, all_hold};
use zeroize::Zeroizing;

use crate::error::require;
use crate::values::vocabulary::stored_as_text;
use crate::values::{Digest, Name, random_bytes};
use crate::{Error, Result};

/// An Ed25519 public key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct KeyId(#[serde(with = "hex")] pub(crate) [u8; 32]);

impl KeyId {
    pub fn fingerprint(&self) -> String {
        Digest::of(&self.0).fingerprint()
    }

    pub(crate) fn signed(&self, purpose: Purpose, digest: Digest, signature: &Signature) -> bool {
        let signature = ed25519_dalek::Signature::from_bytes(&signature.0);
        VerifyingKey::from_bytes(&self.0)
            .is_ok_and(|key| key.verify_strict(&purpose.message(digest), &signature).is_ok())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Signature(#[serde(with = "hex")] pub [u8; 64]);

/// What a signature is for, so that one made for one thing can never pass for another.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Record,
    Bundle,
    JoinRequest,
    AuditPack,
    SharedKey,
}

impl Purpose {
    fn message(self, digest: Digest) -> Vec<u8> {
        let prefix = match self {
            Self::Record => "pricedesk record\n",
            Self::Bundle => "pricedesk bundle\n",
            Self::JoinRequest => "pricedesk join request\n",
            Self::AuditPack => "pricedesk audit pack\n",
            Self::SharedKey => "pricedesk shared key\n",
        };
        [prefix.as_bytes(), &digest.0].concat()
    }
}

/// The `age` address that bundles are encrypted to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Address(pub age::pq::Recipient);

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self).map_err(|_| Error::new("A key is damaged.", "Ask for it to be sent again."))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

stored_as_text!(Address);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PublicKey {
    pub id: KeyId,
    pub address: Address,
}

pub(crate) struct SecretKey {
    seed: Zeroizing<[u8; 32]>,
    signing: SigningKey,
    pub identity: age::pq::Identity,
}

impl SecretKey {
    pub(crate) fn generate() -> Result<Self> {
        Self::from_seed(Zeroizing::new(random_bytes()?))
    }

    fn from_seed(seed: Zeroizing<[u8; 32]>) -> Result<Self> {
        let derive =
            |label: &str| Zeroizing::new(Digest::of(&Zeroizing::new([label.as_bytes(), &*seed].concat())).0);
        // age takes a secret key only in its own text form.
        let prefix = bech32::Hrp::parse_unchecked("AGE-SECRET-KEY-PQ-");
        let text = bech32::encode_upper::<bech32::Bech32>(prefix, &*derive("pricedesk exchange\n"))
            .map(Zeroizing::new);
        let identity = text.ok().and_then(|text| text.parse().ok());
        let identity = identity.ok_or_else(|| Error::new("A key could not be made.", "Try again."))?;
        Ok(Self { signing: SigningKey::from_bytes(&derive("pricedesk signing\n")), identity, seed })
    }

    pub fn id(&self) -> KeyId {
        KeyId(self.signing.verifying_key().to_bytes())
    }

    pub fn public(&self) -> PublicKey {
        PublicKey { id: self.id(), address: Address(self.identity.to_public()) }
    }

    pub fn sign(&self, purpose: Purpose, digest: Digest) -> Signature {
        Signature(self.signing.sign(&purpose.message(digest)).to_bytes())
    }
}

/// A person who has given their passphrase.
#[derive(Clone)]
pub struct Signer {
    pub name: Name,
    pub(crate) key: Arc<SecretKey>,
}

impl Signer {
    pub fn key(&self) -> KeyId {
        self.key.id()
    }
}

/// The founder's way back in, to be printed and kept away from the laptop.
pub struct RecoveryKey(pub(crate) SecretKey);

impl fmt::Display for RecoveryKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.seed.chunks(4).map(hex::encode_upper).collect::<Vec<_>>().join("-"))
    }
}

impl FromStr for RecoveryKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits: Zeroizing<String> =
            Zeroizing::new(text.chars().filter(char::is_ascii_alphanumeric).collect());
        let mut seed = Zeroizing::new([0; 32]);
        require!(
            hex::decode_to_slice(&*digits, &mut *seed).is_ok(),
            "That is not a recovery key.",
            "Type all eight groups of eight characters."
        );
        SecretKey::from_seed(seed).map(Self)
    }
}
