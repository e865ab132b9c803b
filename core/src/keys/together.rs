//! Many signatures checked at once, in well under half the time.
//!
//! The holder of a key could craft a signature that passes here and not alone. Nobody else can, so this serves to
//! check stored records again. A record on its way in is checked alone, so that every desk gives one answer.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use ed25519_dalek::VerifyingKey;

use super::{KeyId, Purpose, Signature};
use crate::values::Digest;

/// That `key` signed `digest`.
pub(crate) struct Claim {
    pub key: KeyId,
    pub digest: Digest,
    pub signature: Signature,
}

/// It cannot say which one fails.
pub(crate) fn all_hold(purpose: Purpose, claims: &[Claim]) -> bool {
    let (mut known, mut keys) = (BTreeMap::new(), Vec::with_capacity(claims.len()));
    for claim in claims {
        keys.push(match known.entry(claim.key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => match VerifyingKey::from_bytes(&claim.key.0) {
                // Anyone can sign for a weak key.
                Ok(key) if !key.is_weak() => *new.insert(key),
                _ => return false,
            },
        });
    }
    let messages: Vec<_> = claims.iter().map(|claim| purpose.message(claim.digest)).collect();
    let messages: Vec<_> = messages.iter().map(Vec::as_slice).collect();
    let signatures: Vec<_> =
        claims.iter().map(|claim| ed25519_dalek::Signature::from_bytes(&claim.signature.0)).collect();
    ed25519_dalek::verify_batch(&messages, &signatures, &keys).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::SecretKey;

    fn claims() -> Vec<Claim> {
        let keys = [SecretKey::generate().unwrap(), SecretKey::generate().unwrap()];
        let claim = |(number, key): (u8, &SecretKey)| {
            let digest = Digest::of(&[number]);
            Claim { key: key.id(), digest, signature: key.sign(Purpose::Record, digest) }
        };
        (0..6).zip(keys.iter().cycle()).map(claim).collect()
    }

    #[test]
    fn one_false_claim_among_true_ones_fails_them_all() {
        assert!(all_hold(Purpose::Record, &claims()));
        assert!(!all_hold(Purpose::Bundle, &claims()));
        let spoilers: [fn(&mut [Claim]); 4] = [
            |claims| claims[3].signature.0[0] ^= 1,
            |claims| claims[3].signature.0[40] ^= 1,
            |claims| claims[3].digest = claims[1].digest,
            |claims| claims[3].key = claims[2].key,
        ];
        for spoil in spoilers {
            let mut claims = claims();
            spoil(&mut claims);
            assert!(!all_hold(Purpose::Record, &claims));
        }
    }

    #[test]
    fn a_weak_key_signs_nothing() {
        // With the neutral point as the key and as R, and zero as s, the equation holds for any message.
        let mut signature = [0; 64];
        signature[0] = 1;
        let key = KeyId(signature[..32].try_into().unwrap());
        assert!(!all_hold(
            Purpose::Record,
            &[Claim { key, digest: Digest::of(b""), signature: Signature(signature) }]
        ));
    }
}
