//! Seeing that every member has the shared keys, and that nobody else gets the next one.

use super::Round;
use super::ledger::ParcelId;
use crate::Result;
use crate::error::refuse;
use crate::exchange::bundle::{Bundle, damaged};
use crate::exchange::shared_key::{Grant, Handover, SharedKey, Terms};
use crate::exchange::transport::KEYS;
use crate::keys::{PublicKey, SharedSecret, Signer};
use crate::log::Stream;
use crate::register::{Membership, People};
use crate::values::{Digest, words};

/// Keeps a parcel of keys well within the limit on any parcel.
const READERS_A_PARCEL: usize = 200;

/// The keys that this laptop may hand on, and the one of them to write under.
pub(super) struct KeyRing {
    all: Vec<SharedKey>,
    pub current: SharedKey,
}

impl Round<'_> {
    pub(super) fn secret_of(&mut self, shared_key: Digest) -> Result<Option<SharedSecret>> {
        let Some(charter) = self.desk.charter(shared_key)? else { return Ok(None) };
        let secrets = &mut self.link.secrets;
        secrets.refresh(self.desk, self.reader)?;
        Ok(secrets.get(charter.terms.check).cloned())
    }

    pub(super) fn is_handed_keys(&self, keys: &Bundle) -> bool {
        let mut grants = keys.manifest.handover.iter().flat_map(|handover| &handover.grants);
        grants.any(|grant| grant.reader == self.reader.id())
    }

    pub(super) fn take_keys(&self, parcel: ParcelId, keys: &Bundle) -> Result<()> {
        let desk = self.desk;
        let manifest = &keys.manifest;
        let handover = manifest.handover.as_ref().ok_or_else(damaged)?;
        let ids: Vec<_> =
            handover.charters.iter().map(|charter| desk.keep_charter(charter)).collect::<Result<_>>()?;
        let ours: Vec<_> = desk.keyring()?.into_iter().map(|(_, key)| key).collect();
        for (grant, wrapped) in handover.grants.iter().zip(&keys.files) {
            for &key in &grant.keys {
                let key = *ids.get(key).ok_or_else(damaged)?;
                self.ledger.note_handed(parcel, manifest.sender, grant.reader, key)?;
            }
            if ours.contains(&grant.reader) || grant.is_for_recovery {
                desk.keep_wrapped_secrets(grant.reader, wrapped)?;
            }
        }
        Ok(())
    }

    /// Of the parcels that wait for a key which a colleague could hand over.
    pub(super) fn note_locked(&mut self) -> Result<()> {
        let people = self.desk.people()?;
        let holder = |key| people.holder(key).map(|(person, _)| &person.name);
        let mut awaited = 0;
        let mut left_behind = 0;
        let mut is_shut_out = false;
        for (shared_key, parcels) in self.ledger.locked()? {
            match self.desk.charter(shared_key)?.map(|charter| charter.terms) {
                Some(terms) if self.desk.is_forsaken(&terms)? => {
                    if holder(terms.maker) == holder(self.reader.id()) {
                        left_behind += parcels;
                    }
                }
                Some(terms) if self.is_shut_out_by(&terms)? => is_shut_out = true,
                _ => awaited += parcels,
            }
        }
        // Anyone could have written that, so it stops nothing. A known colleague's word does.
        if is_shut_out {
            self.synced.notes.push(
                "A laptop that is not known here says that this key has been revoked or deactivated, as one does \
                 after the recovery key is used. The team's newer work cannot be read here. Ask an editor, who \
                 can admit you again."
                    .into(),
            );
        }
        let no_key = |parcels| format!("This laptop has no key yet for {}", words::count(parcels, "parcel"));
        if awaited > 0 {
            self.synced.notes.push(format!(
                "{}. One comes when a colleague who knows of you next syncs; if it does not, ask an editor to \
                 admit you again.",
                no_key(awaited)
            ));
        }
        if left_behind > 0 {
            self.synced.notes.push(format!(
                "{} from the time of your old key. Anyone whom it admitted after this copy was made must be \
                 admitted again, and will bring the key.",
                no_key(left_behind)
            ));
        }
        Ok(())
    }

    fn is_shut_out_by(&self, terms: &Terms) -> Result<bool> {
        Ok(terms.closed_to.contains(&self.reader.id()) && !self.desk.has_caught_up_with(terms)?)
    }

    /// The record that removes someone travels under a key that they are not given. Its charter tells them.
    pub(super) fn check_not_shut_out(&self) -> Result<()> {
        let desk = self.desk;
        let people = self.desk.people()?;
        for (shared_key, _) in self.ledger.locked()? {
            let Some(terms) = desk.charter(shared_key)?.map(|charter| charter.terms) else { continue };
            if let Ok(maker) = people.actor(terms.maker, desk.now())
                && self.is_shut_out_by(&terms)?
            {
                let name = maker.name;
                refuse!(
                    "You have been deactivated, or this key has been revoked, according to {name}'s laptop. \
                     Nothing more of the team's work comes here.",
                    "Work done here stays here. An editor can restore you, or admit a new key."
                );
            }
        }
        Ok(())
    }

    /// Changes whenever someone may lack a key that this laptop could hand them.
    pub(super) fn people_and_keys(&self) -> Result<Digest> {
        let reader = self.reader.id();
        let held: Option<i64> =
            self.desk.value("SELECT count(*) FROM wrapped_secrets WHERE reader = ?1", [reader])?;
        Ok(Digest::of(&serde_json::to_vec(&(self.desk.heads(&Stream::People)?, reader, held))?))
    }

    /// Makes a key if none of this epoch is at hand.
    pub(super) fn key_ring(&mut self, people: &People) -> Result<KeyRing> {
        let desk = self.desk;
        let secrets = &mut self.link.secrets;
        secrets.refresh(desk, self.reader)?;
        let mut all = Vec::new();
        for (id, charter) in desk.charters()? {
            if let Some(secret) = secrets.get(charter.terms.check)
                && people.membership(charter.terms.maker) != Membership::Stranger
                && desk.has_caught_up_with(&charter.terms)?
            {
                all.push(SharedKey { id, charter, secret: secret.clone() });
            }
        }
        if let Some(current) = all.iter().find(|key| key.is_current(people)).cloned() {
            return Ok(KeyRing { all, current });
        }
        let current = SharedKey::make(desk, self.reader)?;
        all.push(current.clone());
        Ok(KeyRing { all, current })
    }

    /// Hands each member, and the recovery key, whichever keys the place does not show them to have.
    pub(super) fn hand_over(&mut self, signer: &Signer, people: &People, ring: &KeyRing) -> Result<()> {
        let handed = self.ledger.handed(|sender| people.membership(sender) == Membership::Member)?;
        let recovery = people.founding.as_ref().map(|(_, founding)| &founding.recovery);
        let mut owed: Vec<(&PublicKey, Vec<&SharedKey>)> = Vec::new();
        for reader in people.keys_in_use().map(|(_, key)| key).chain(recovery) {
            let keys: Vec<_> = ring.all.iter().filter(|key| !handed.contains(&(reader.id, key.id))).collect();
            if !keys.is_empty() {
                owed.push((reader, keys));
            }
        }
        for readers in owed.chunks(READERS_A_PARCEL) {
            let is_owed =
                |key: &&SharedKey| readers.iter().flat_map(|(_, keys)| keys).any(|owed| owed.id == key.id);
            let listed: Vec<_> = ring.all.iter().filter(is_owed).collect();
            let mut parcel = self.desk.empty_bundle(signer)?;
            let mut grants = Vec::new();
            for (reader, keys) in readers {
                parcel.add_file(SharedSecret::wrap_all(keys.iter().map(|key| &key.secret), reader)?);
                let places =
                    keys.iter().filter_map(|key| listed.iter().position(|listed| listed.id == key.id));
                let is_for_recovery = recovery == Some(*reader);
                grants.push(Grant { reader: reader.id, is_for_recovery, keys: places.collect() });
            }
            let charters = listed.iter().map(|key| key.charter.clone()).collect();
            parcel.manifest.handover = Some(Handover { charters, grants });
            parcel.manifest.keyring.clear();
            let entry = self.put(KEYS, &parcel, &parcel.seal_keys(&signer.key)?)?;
            self.desk.at_once(|| self.take_keys(self.ledger.note_put(&entry)?, &parcel))?;
        }
        Ok(())
    }

    /// What lies under a key that nobody hands on must be sent again. True if anything does.
    pub(super) fn discount_forsaken(&self) -> Result<bool> {
        let mut discounted = false;
        for (id, charter) in self.desk.charters()? {
            discounted |= self.desk.is_forsaken(&charter.terms)? && self.ledger.discount(id)?;
        }
        Ok(discounted)
    }
}
