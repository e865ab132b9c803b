//! Writing a pack.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use chrono::NaiveDate;
use tempfile::NamedTempFile;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{Allowance, Content, FORMAT, MANIFEST, Manifest, Member, SEAL, readable};
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::require;
use crate::keys::{Purpose, Signer};
use crate::log::{Record, Stream};
use crate::report::format::csv;
use crate::session::SessionId;
use crate::values::{Digest, Name, check_order, words};
use crate::{Error, Progress, Result, files};

/// Series are left out: a submission stores the values that it used.
const REGISTERS: [Stream; 6] = [
    Stream::People,
    Stream::Methodologies,
    Stream::Sources,
    Stream::Calendars,
    Stream::Cases,
    Stream::Notices,
];

/// Packs the sessions dated `from` to `to`, and counts them. `path` gets the whole pack or is left as it was.
pub fn audit_pack(
    desk: &Desk,
    signer: &Signer,
    from: NaiveDate,
    to: NaiveDate,
    path: &Path,
    progress: &Progress,
) -> Result<usize> {
    check_order(from, to)?;
    let (first, last) = (words::date(from), words::date(to));
    let name = path.display();
    let is_desk =
        path.canonicalize().is_ok_and(|path| desk.path().canonicalize().is_ok_and(|own| own == path));
    require!(!is_desk, "{name} is the desk itself.", "Choose another name for the pack.");
    desk.snapshot(|| {
        let made = desk.actor(signer)?.at;
        let people = desk.people()?;
        let sessions: Vec<_> = desk.sessions_between(from, to)?.into_iter().map(|(id, _)| id).collect();
        require!(!sessions.is_empty(), "No session is dated from {first} to {last}.", "Check the dates.");
        let manifest = Manifest {
            format: FORMAT,
            desk: people.desk_id(),
            key: signer.key(),
            made,
            from,
            to,
            members: Vec::new(),
        };
        let readme = format!(
            include_str!("README.txt"),
            desk = people.desk_name().map_or("", Name::as_str),
            from = first,
            to = last,
            maker = signer.name,
            made = made,
            fingerprint = people.desk_id().map(|id| id.fingerprint()).unwrap_or_default(),
        );

        let mut pack = Packer::beside(path, manifest)?;
        pack.add("README.txt".into(), readme.as_bytes(), Content::Reading)?;
        let records = records_for(desk, &sessions)?;
        pack.add_records(desk, &records, progress)?;
        for table in readable::tables(desk, &sessions, &records, progress)? {
            pack.add(format!("{}.csv", table.name), &csv::write(&table)?, Content::Reading)?;
        }
        pack.seal(signer)?;
        Ok(sessions.len())
    })
}

/// In order of arrival, so that each comes after those it cites.
fn records_for(desk: &Desk, sessions: &[SessionId]) -> Result<Vec<i64>> {
    let mut records = Vec::new();
    for stream in REGISTERS.into_iter().chain(sessions.iter().cloned().map(Stream::Session)) {
        records.extend(desk.values::<i64>("SELECT seq FROM trail WHERE stream = ?1", [Text(stream)])?);
    }
    records.sort_unstable();
    Ok(records)
}

/// A zip in a temporary file, which vanishes unless it is sealed.
struct Packer<'a> {
    path: &'a Path,
    zip: ZipWriter<BufWriter<NamedTempFile>>,
    manifest: Manifest,
    allowance: Allowance,
}

impl<'a> Packer<'a> {
    fn beside(path: &'a Path, manifest: Manifest) -> Result<Self> {
        let draft = files::draft_of(path, files::Access::Usual)?;
        Ok(Self {
            path,
            zip: ZipWriter::new(BufWriter::new(draft)),
            manifest,
            allowance: Allowance::default(),
        })
    }

    /// The records, and then the files that they cite.
    fn add_records(&mut self, desk: &Desk, records: &[i64], progress: &Progress) -> Result<()> {
        let mut cited = BTreeMap::new();
        for (index, &seq) in records.iter().enumerate() {
            progress.report(index, records.len())?;
            let signed = desk.signed(seq)?;
            let record = Record::read(&signed.bytes)?;
            cited.extend(
                record.body.attachments().into_iter().map(|file| (readable::file_path(file), file.clone())),
            );
            self.add(
                readable::record_path(index),
                &signed.bytes,
                Content::Record { signature: signed.signature },
            )?;
        }
        let count = cited.len();
        cited.into_iter().enumerate().try_for_each(|(index, (path, file))| {
            progress.report(index, count)?;
            self.add(path, &desk.file(&file)?, Content::File)
        })
    }

    fn add(&mut self, path: String, bytes: &[u8], content: Content) -> Result<()> {
        self.write(&path, bytes)?;
        self.manifest.members.push(Member { path, sha256: Digest::of(bytes), content });
        Ok(())
    }

    fn write(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.allowance.spend(bytes.len() as u64)?;
        let started = self.zip.start_file(name, SimpleFileOptions::default()).map_err(io::Error::from);
        started
            .and_then(|()| self.zip.write_all(bytes))
            .map_err(|error| Error::file("write", self.path, &error))
    }

    fn seal(mut self, signer: &Signer) -> Result<()> {
        let manifest = serde_json::to_vec_pretty(&self.manifest)?;
        let signature = signer.key.sign(Purpose::AuditPack, Digest::of(&manifest));
        self.write(MANIFEST, &manifest)?;
        self.write(SEAL, hex::encode(signature.0).as_bytes())?;
        let finish = || files::finish(self.zip.finish()?.into_inner()?, self.path);
        finish().map_err(|error| Error::file("write", self.path, &error))
    }
}
