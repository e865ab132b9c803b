//! Verifying a pack. Nothing in it is trusted, and its paths are only ever used as names.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use chrono::NaiveDate;
use serde::Deserialize;
use zip::ZipArchive;

use super::{Allowance, Content, FORMAT, MANIFEST, Manifest, Member, PACK_MEGABYTES, SEAL};
use crate::desk::{Desk, Extent, Verification};
use crate::error::{refuse, require};
use crate::files::MEGABYTE;
use crate::keys::{Purpose, Signature};
use crate::values::{Clock, Digest, Name};
use crate::{Error, Progress, Result};

/// Enough faults to act on; the rest are counted.
const FAULTS_NAMED: usize = 50;
const ASK_AGAIN: &str = "Ask the desk for a new pack.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackCheck {
    pub desk: Name,
    /// Of the founding record. Only comparing it with the desk's own shows that the pack is that desk's.
    pub fingerprint: String,
    pub made_by: Name,
    pub from: NaiveDate,
    pub to: NaiveDate,
    pub verification: Verification,
}

/// Checks the pack against its manifest, then replays its records in a scratch desk.
pub fn verify_pack(path: &Path, clock: Clock, progress: &Progress) -> Result<PackCheck> {
    let mut pack = Pack::open(path)?;
    let manifest = pack.manifest()?;
    let scratch =
        tempfile::tempdir().map_err(|error| Error::file("write in", &std::env::temp_dir(), &error))?;
    let (desk, verification) = Desk::build(&scratch.path().join("pack"), clock, |desk| {
        let faults = pack.load(&manifest.members, desk, progress)?;
        let replayed = desk.replay(Extent::Excerpt, progress)?;
        Ok(Verification {
            faults: [faults, replayed.faults, desk.disputes_as_faults()?].concat(),
            ..replayed
        })
    })?;

    let people = desk.people()?;
    let founding = people.founding.as_ref().filter(|(id, _)| manifest.desk == Some(*id));
    let (Some((id, founding)), Ok(maker)) = (founding, people.actor(manifest.key, manifest.made)) else {
        let why = verification.faults.first().map(|fault| format!(" {fault}")).unwrap_or_default();
        refuse!("The pack's records do not show that its signer is on the desk.{why}", "{ASK_AGAIN}");
    };
    let desk = founding.name.clone();
    let fingerprint = id.fingerprint();
    Ok(PackCheck {
        desk,
        fingerprint,
        made_by: maker.name,
        from: manifest.from,
        to: manifest.to,
        verification,
    })
}

struct Pack<'a> {
    path: &'a Path,
    zip: ZipArchive<BufReader<File>>,
    /// The index of each member that has not been read yet.
    unread: BTreeMap<String, usize>,
}

impl<'a> Pack<'a> {
    /// Refuses an oversized pack from its directory alone, before anything is unpacked.
    fn open(path: &'a Path) -> Result<Self> {
        let name = path.display();
        let unreadable = |error| Error::file("read", path, &error);
        let on_disk = path.metadata().map_err(unreadable)?;
        require!(on_disk.is_file(), "{name} is not a file.", "Give the path of the pack's zip file.");
        require!(
            on_disk.len() <= PACK_MEGABYTES * MEGABYTE,
            "{name} is over the {PACK_MEGABYTES} MB limit.",
            "Use several packs, each for a shorter range of dates."
        );
        let damaged = |_| {
            Error::new(
                format!("{name} is not a zip file, or is damaged."),
                "Check the file, or ask for it again.",
            )
        };
        let zip = ZipArchive::new(BufReader::new(File::open(path).map_err(unreadable)?)).map_err(damaged)?;
        let mut allowance = Allowance::default();
        let mut unread = BTreeMap::new();
        // An auditor's unzip tool might show the copy that was not checked.
        let mut is_ambiguous = zip.has_duplicate_names();
        for (index, member) in zip.file_names().enumerate() {
            let member = member.map_err(damaged)?;
            let size = zip.by_index_data(index).map_err(damaged)?.size();
            allowance.spend(size)?;
            if size > 0 || !member.ends_with('/') {
                is_ambiguous |= unread.insert(member.into_owned(), index).is_some();
            }
        }
        require!(!is_ambiguous, "{name} holds two files with the same name.", "{ASK_AGAIN}");
        Ok(Self { path, zip, unread })
    }

    /// `None` if there is no such member.
    fn take(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(index) = self.unread.remove(name) else { return Ok(None) };
        let whole = self.zip.by_index(index).ok().and_then(|member| {
            // The allowance counted the size that the zip declares, so that is all it may unpack to.
            let declared = member.size();
            let mut bytes = Vec::new();
            member.take(declared + 1).read_to_end(&mut bytes).ok()?;
            (bytes.len() as u64 == declared).then_some(bytes)
        });
        let pack = self.path.display();
        let name = shown(name);
        require!(whole.is_some(), "{pack} is damaged: {name} cannot be unpacked.", "{ASK_AGAIN}");
        Ok(whole)
    }

    /// The manifest, once it is known to be signed by the key that it names.
    fn manifest(&mut self) -> Result<Manifest> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let name = self.path.display();
        let (Some(bytes), Some(seal)) = (self.take(MANIFEST)?, self.take(SEAL)?) else {
            refuse!(
                "{name} is not an audit pack: it has no signed manifest.",
                "Choose a pack made by Pricedesk."
            );
        };
        require!(
            !serde_json::from_slice(&bytes).is_ok_and(|manifest: Versioned| manifest.format > FORMAT),
            "{name} was made by a newer version of Pricedesk.",
            "Update Pricedesk."
        );
        let signature = hex::FromHex::from_hex(seal).map(Signature);
        match (serde_json::from_slice::<Manifest>(&bytes), signature) {
            (Ok(manifest), Ok(seal))
                if manifest.key.signed(Purpose::AuditPack, Digest::of(&bytes), &seal) =>
            {
                Ok(manifest)
            }
            _ => refuse!("The manifest of {name} has been changed since it was signed.", "{ASK_AGAIN}"),
        }
    }

    /// Puts the records and files in `desk`, and names each way in which the pack departs from its manifest.
    fn load(&mut self, members: &[Member], desk: &Desk, progress: &Progress) -> Result<Vec<String>> {
        let mut faults = Vec::new();
        let mut seq = 0_i64;
        for (index, Member { path, sha256, content }) in members.iter().enumerate() {
            progress.report(index, members.len())?;
            seq += i64::from(matches!(content, Content::Record { .. }));
            let Some(bytes) = self.take(path)? else {
                faults.push(format!("{} has been removed from the pack.", shown(path)));
                continue;
            };
            if Digest::of(&bytes) != *sha256 {
                faults.push(format!("{} has been changed since the pack was made.", shown(path)));
            }
            match content {
                Content::Record { signature } => desk.execute(
                    "INSERT INTO record VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO NOTHING",
                    (seq, sha256, signature, bytes),
                )?,
                Content::File => {
                    desk.execute("INSERT INTO file VALUES (?1, ?2) ON CONFLICT DO NOTHING", (sha256, bytes))?
                }
                Content::Reading => continue,
            };
        }
        faults.extend(self.unread.keys().map(|path| format!("{} has been added to the pack.", shown(path))));
        let unnamed = faults.len().saturating_sub(FAULTS_NAMED);
        faults.truncate(FAULTS_NAMED);
        faults.extend((unnamed > 0).then(|| format!("{unnamed} more files do not match the manifest.")));
        Ok(faults)
    }
}

/// A name from the pack, made safe to print.
fn shown(path: &str) -> String {
    path.chars().take(120).flat_map(char::escape_debug).collect()
}
