//! Making a bundle of what the other desks are not known to have.

use std::collections::BTreeSet;
use std::path::Path;

use super::bundle::{self, Bundle, Manifest};
use crate::desk::Desk;
use crate::desk::sql::Json;
use crate::error::{refuse, require};
use crate::keys::{KeyId, Signer};
use crate::log::Record;
use crate::values::{Digest, Name};
use crate::{Progress, Result, files};

const SENT_THROUGH: &str = "sent-through";

impl Desk {
    /// Writes a bundle with what `to` lacks or, with nobody named, what anyone does. Returns how many records
    /// it holds. Every member can open it either way.
    pub fn export_bundle(
        &self,
        signer: &Signer,
        to: Option<&Name>,
        path: &Path,
        progress: &Progress,
    ) -> Result<usize> {
        let (count, edition, sealed) = self.snapshot(|| {
            let records = self.lacked_by(to)?;
            let bundle = self.bundle_of(signer, &records, progress)?;
            Ok((records.len(), self.edition()?, self.seal(signer, &bundle)?))
        })?;
        files::write_whole(path, &sealed)?;
        self.mark_sent(edition).map(|()| count)
    }

    /// The active people whose keys are on other copies of the desk.
    pub fn colleagues_elsewhere(&self) -> Result<Vec<Name>> {
        let names: BTreeSet<_> = self.keys_elsewhere()?.into_iter().map(|(name, _)| name).collect();
        Ok(names.into_iter().collect())
    }

    /// How many actions made here have gone into no bundle or sync yet.
    pub fn unsent(&self) -> Result<usize> {
        if self.keys_elsewhere()?.is_empty() {
            return Ok(0);
        }
        let through: i64 = self.preference(SENT_THROUGH).unwrap_or(0);
        let count = "SELECT count(*) FROM trail WHERE seq > ?1 AND key IN (SELECT key FROM keyring)";
        Ok(self.value(count, [through])?.unwrap_or(0))
    }

    pub(super) fn has_unsent_change_to_people(&self) -> Result<bool> {
        let through: i64 = self.preference(SENT_THROUGH).unwrap_or(0);
        let sql =
            "SELECT 1 FROM trail WHERE stream = 'people' AND seq > ?1 AND key IN (SELECT key FROM keyring)";
        Ok(self.value::<i32>(sql, [through])?.is_some())
    }

    pub(super) fn mark_sent(&self, edition: i64) -> Result<()> {
        self.set_preference(SENT_THROUGH, &edition)
    }

    fn keys_elsewhere(&self) -> Result<Vec<(Name, KeyId)>> {
        let people = self.people()?;
        let here = self.keyring()?;
        let elsewhere = people.keys_in_use().filter(|(_, key)| here.iter().all(|&(_, held)| held != key.id));
        Ok(elsewhere.map(|(person, key)| (person.name.clone(), key.id)).collect())
    }

    pub(super) fn lacked_by(&self, to: Option<&Name>) -> Result<Vec<i64>> {
        let mut reports = BTreeSet::new();
        for (_, key) in self.keys_elsewhere()?.into_iter().filter(|(name, _)| to.is_none_or(|to| to == name))
        {
            let tips = self.value::<Json<Vec<Digest>>>("SELECT tips FROM peer WHERE key = ?1", [key])?;
            reports.insert(tips.map(|Json(tips)| tips).unwrap_or_default());
        }
        if let Some(name) = to {
            require!(
                !reports.is_empty(),
                "{name} has no key on another copy of the desk.",
                "Name someone who has."
            );
        }
        if reports.is_empty() {
            reports.insert(Vec::new());
        }
        let mut lacked = BTreeSet::new();
        for tips in reports {
            lacked.extend(self.records_beyond(&tips)?);
        }
        Ok(lacked.into_iter().collect())
    }

    pub(super) fn seal(&self, signer: &Signer, bundle: &Bundle) -> Result<Vec<u8>> {
        let people = self.people()?;
        let recovery = people.founding.iter().map(|(_, founding)| &founding.recovery);
        let readers: Vec<_> = people.keys_in_use().map(|(_, key)| key).chain(recovery).collect();
        bundle.seal(&signer.key, &readers)
    }

    /// From this signer, with nothing in it yet.
    pub(super) fn empty_bundle(&self, signer: &Signer) -> Result<Bundle> {
        let Some(desk) = self.people()?.desk_id() else {
            refuse!("This copy has not joined a desk yet.", "Take in the bundle that admits you first.");
        };
        self.actor(signer)?;
        let manifest = Manifest {
            desk,
            sender: signer.key(),
            made: self.now(),
            keyring: self.keyring()?.into_iter().map(|(_, key)| key).collect(),
            readers: Vec::new(),
            tips: Vec::new(),
            records: Vec::new(),
            files: Vec::new(),
            handover: None,
            piece: None,
        };
        Ok(Bundle { manifest, records: Vec::new(), files: Vec::new() })
    }

    /// The records with every file that they cite.
    pub(super) fn bundle_of(&self, signer: &Signer, seqs: &[i64], progress: &Progress) -> Result<Bundle> {
        let mut bundle = self.empty_bundle(signer)?;
        let mut cited = BTreeSet::new();
        bundle.manifest.readers = self.people()?.keys_in_use().map(|(_, key)| key.id).collect();
        bundle.manifest.tips = self.tips()?;
        let mut size = 0;
        let mut make_room = |bytes: &[u8]| {
            size += bytes.len() as u64;
            if size > bundle::MOST_UNPACKED_MEGABYTES * files::MEGABYTE {
                Err(bundle::too_large())
            } else {
                Ok(())
            }
        };
        for (done, &seq) in seqs.iter().enumerate() {
            progress.report(done, seqs.len())?;
            let signed = self.signed(seq)?;
            make_room(&signed.bytes)?;
            cited.extend(Record::read(&signed.bytes)?.body.attachments().into_iter().map(|file| file.digest));
            bundle.add_record(signed);
        }
        for digest in cited {
            // One that has not arrived here yet will come to the others from the desk that has it.
            if let Some(bytes) = self.stored_file(digest)? {
                make_room(&bytes)?;
                bundle.add_file(bytes);
            }
        }
        Ok(bundle)
    }

    pub(super) fn stored_file(&self, digest: Digest) -> Result<Option<Vec<u8>>> {
        self.value("SELECT bytes FROM file WHERE digest = ?1", [digest])
    }
}
