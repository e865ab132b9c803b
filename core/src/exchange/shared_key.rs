//! The keys that parcels are sealed under. Any member may make one, and hand those they hold to any other.
//!
//! A key is written under only while no removal is known that its maker did not know of. It is handed on only by
//! someone who knows all that its maker knew. So it never reaches a person whom it was made to shut out, however
//! many editors admit and remove people out of each other's sight.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Json;
use crate::error::require;
use crate::keys::{KeyId, Purpose, SecretKey, SharedSecret, Signature};
use crate::log::Stream;
use crate::register::{Membership, People};
use crate::values::Digest;

/// All that is public of a shared key. Its hash is the key's id.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Terms {
    pub maker: KeyId,
    /// Of the secret.
    pub check: Digest,
    /// The heads of the people register that the maker had seen.
    people: Vec<Digest>,
    pub epoch: Digest,
    /// The keys that had been removed, so that their laptops can be told.
    pub closed_to: Vec<KeyId>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Charter {
    pub terms: Terms,
    signature: Signature,
}

/// What a parcel of keys says of its files, a grant for each.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Handover {
    pub charters: Vec<Charter>,
    pub grants: Vec<Grant>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Grant {
    pub reader: KeyId,
    /// Every desk keeps this one too, so that the recovery key opens the parcels from any backup.
    pub is_for_recovery: bool,
    /// Places in the list of charters.
    pub keys: Vec<usize>,
}

/// A key whose secret is at hand.
#[derive(Clone)]
pub(super) struct SharedKey {
    pub id: Digest,
    pub charter: Charter,
    pub secret: SharedSecret,
}

impl Terms {
    fn id(&self) -> Result<Digest> {
        Ok(Digest::of(&serde_json::to_vec(self)?))
    }
}

impl SharedKey {
    pub fn make(desk: &Desk, maker: &SecretKey) -> Result<Self> {
        let people = desk.people()?;
        let secret = SharedSecret::generate()?;
        let keys = people.all().flat_map(|person| &person.keys).map(|held| held.id());
        let terms = Terms {
            maker: maker.id(),
            check: secret.check(),
            people: desk.heads(&Stream::People)?,
            epoch: people.epoch(),
            closed_to: keys.filter(|&key| people.membership(key) == Membership::Removed).collect(),
        };
        let id = terms.id()?;
        Ok(Self { id, charter: Charter { terms, signature: maker.sign(Purpose::SharedKey, id) }, secret })
    }

    pub fn is_current(&self, people: &People) -> bool {
        let terms = &self.charter.terms;
        terms.epoch == people.epoch() && people.membership(terms.maker) == Membership::Member
    }
}

impl Desk {
    /// Returns the key's id.
    pub(super) fn keep_charter(&self, charter: &Charter) -> Result<Digest> {
        let id = charter.terms.id()?;
        if self.charter(id)?.is_none() {
            require!(
                charter.terms.maker.signed(Purpose::SharedKey, id, &charter.signature),
                "A shared key's signature is not its maker's.",
                "Tell an editor."
            );
            self.execute("INSERT INTO shared_key VALUES (?1, ?2)", (id, Json(charter)))?;
        }
        Ok(id)
    }

    pub(super) fn charter(&self, id: Digest) -> Result<Option<Charter>> {
        Ok(self.value("SELECT charter FROM shared_key WHERE id = ?1", [id])?.map(|Json(charter)| charter))
    }

    pub(super) fn charters(&self) -> Result<Vec<(Digest, Charter)>> {
        let rows = self.rows("SELECT id, charter FROM shared_key ORDER BY id", [])?;
        Ok(rows.into_iter().map(|(id, Json(charter))| (id, charter)).collect())
    }

    /// Whether this desk knows all that the key's maker knew of its people.
    pub(super) fn has_caught_up_with(&self, terms: &Terms) -> Result<bool> {
        self.holds_all(&terms.people)
    }

    /// Made by someone since removed, after changes to the people that never stood. Nobody hands it on.
    pub(super) fn is_forsaken(&self, terms: &Terms) -> Result<bool> {
        Ok(self.people()?.membership(terms.maker) == Membership::Removed
            && !self.has_caught_up_with(terms)?)
    }
}
