//! Taking in a bundle: all of it, through the desk's one write path, or none of it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::arrival::Arrival;
use super::bundle::{self, Bundle};
use crate::desk::{Desk, TrailEntry};
use crate::keys::{SecretKey, Signer};
use crate::values::{Digest, Instant, Name, words};
use crate::{Error, Progress, Result, files};

/// How many of a bundle's actions are listed.
const LISTED: usize = 200;

/// What a bundle holds that is new here, and who sent it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Receipt {
    pub sender: Name,
    pub sender_fingerprint: String,
    pub made: Instant,
    /// Set where this bundle is the one that joins this copy to the desk: compare it with an editor's.
    pub joins: Option<String>,
    pub new: usize,
    /// The latest of the new actions, the newest first.
    pub actions: Vec<TrailEntry>,
    /// Records held back until the earlier ones that they cite arrive.
    pub waiting: usize,
    pub cautions: Vec<String>,
}

impl fmt::Display for Receipt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The bundle from {} holds {}.", self.sender, words::count(self.new, "new action"))?;
        if self.waiting > 0 {
            write!(
                f,
                " {} will wait for earlier work to arrive.",
                words::count(self.waiting, "more action")
            )?;
        }
        Ok(())
    }
}

impl Desk {
    /// What [`Self::import_bundle`] would take in. Nothing is changed.
    pub fn inspect_bundle(&self, signer: &Signer, path: &Path, progress: &Progress) -> Result<Receipt> {
        let bundle = self.read_bundle(&signer.key, path)?;
        self.rehearse(|| self.receive(&bundle, progress))
    }

    pub fn import_bundle(&self, signer: &Signer, path: &Path, progress: &Progress) -> Result<Receipt> {
        let bundle = self.read_bundle(&signer.key, path)?;
        self.at_once(|| self.receive(&bundle, progress))
    }

    pub(super) fn read_bundle(&self, key: &SecretKey, path: &Path) -> Result<Bundle> {
        let bytes = files::read_within(path, bundle::MOST_MEGABYTES)?;
        Ok(Bundle::open(&bytes, key, self.people()?.desk_id())?)
    }

    /// The caller holds the transaction, and takes it back on an error.
    pub(super) fn receive(&self, bundle: &Bundle, progress: &Progress) -> Result<Receipt> {
        let manifest = &bundle.manifest;
        let edition = self.edition()?;
        let before = self.people()?;
        let refused = |error: Error| error.explained("The bundle was refused.");
        // Asked first too, so that a revoked key cannot argue its way back with the records it sends.
        if before.holder(manifest.sender).is_some() {
            before.actor(manifest.sender, manifest.made).map_err(refused)?;
        }
        let disowned = self.disowned()?;
        let mut arrival = Arrival::all_or_nothing(self);
        arrival.take(bundle, progress).map_err(refused)?;
        let sender = self.people()?.actor(manifest.sender, manifest.made).map_err(refused)?.name;
        let mut cautions = arrival.cautions;
        cautions.extend(self.newly_disowned(&disowned)?);
        // Unlike a parcel, a bundle should bring this desk level with its sender.
        if !self.holds_all(&manifest.tips)? {
            cautions.push(format!(
                "{sender} has work that is neither here nor in this bundle. Send a bundle back, and their next \
                 will bring it."
            ));
        }
        let latest = self.edition()?;
        let listed = (edition + 1..=latest).rev().take(LISTED);
        Ok(Receipt {
            sender,
            sender_fingerprint: manifest.sender.fingerprint(),
            made: manifest.made,
            joins: before.desk_id().is_none().then(|| manifest.desk.fingerprint()),
            new: usize::try_from(latest - edition).unwrap_or(0),
            actions: listed.filter_map(|seq| self.trail_entry(seq).transpose()).collect::<Result<_>>()?,
            waiting: self.records_waiting()?,
            cautions,
        })
    }

    pub(super) fn holds_all(&self, records: &[Digest]) -> Result<bool> {
        for &record in records {
            if self.place_of(record)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// When anything last came from each person's other laptops, by sync or in a bundle. A revoked key does not
    /// speak for them.
    pub fn last_heard(&self) -> Result<BTreeMap<Name, Instant>> {
        let people = self.people()?;
        let mut last = BTreeMap::new();
        let sql = "SELECT key, at FROM heard WHERE key NOT IN (SELECT key FROM keyring) ORDER BY at";
        for (key, at) in self.rows(sql, [])? {
            if let Some((person, held)) = people.holder(key)
                && !held.is_revoked()
                && let Some(at) = Instant::from_timestamp(at, 0)
            {
                last.insert(person.name.clone(), at);
            }
        }
        Ok(last)
    }
}
