//! Putting in the place whatever it lacks, in parcels of a bounded size.

use chrono::TimeDelta;

use super::Round;
use super::ledger::Watermark;
use super::pieces::{self, PARCEL_BYTES};
use crate::Result;
use crate::exchange::BUNDLE_ENDING;
use crate::exchange::bundle::Bundle;
use crate::exchange::shared_key::SharedKey;
use crate::exchange::transport::{Entry, WORK};
use crate::keys::{Signature, Signer};
use crate::log::Signed;
use crate::values::Digest;

/// What each record or file adds to a parcel beside its own bytes.
const OVERHEAD_BYTES: usize = 200;
/// A laptop with nothing to send says this often that it is still there, and what it holds.
const REPORT_EVERY: TimeDelta = TimeDelta::minutes(15);

impl Round<'_> {
    pub(super) fn send(&mut self, signer: &Signer) -> Result<()> {
        let desk = self.desk;
        let now = self.desk.now();
        desk.actor(signer)?;
        let (before, losses) = self.ledger.watermark()?;
        // Read at one moment, so that no record made after a removal goes under a key from before it.
        let due = desk.snapshot(|| {
            let people = desk.people()?;
            let reached = Watermark {
                records: desk.edition()?,
                files: desk.value("SELECT coalesce(max(rowid), 0) FROM file", [])?.unwrap_or(0),
                handed_for: Some(self.people_and_keys()?),
                last_put: before.last_put.filter(|&last| (now - last).abs() < REPORT_EVERY),
                reported_in: Some(people.epoch()),
            };
            if reached == before {
                return Ok(None);
            }
            Ok(Some((reached, self.key_ring(&people)?, people)))
        })?;
        let Some((mut reached, ring, people)) = due else { return Ok(()) };

        let mut from = before.clone();
        if reached.handed_for != before.handed_for {
            self.hand_over(signer, &people, &ring)?;
            if self.discount_forsaken()? {
                from = Watermark::default();
            }
        }
        let records = self.ledger.records_lacked(from.records, reached.records)?;
        let files = self.ledger.files_lacked(from.files, reached.files)?;
        let mut packer = Packer::new(self, signer, &ring.current)?;
        packer.send_all(&records, &files)?;
        let is_overdue = reached.last_put.is_none() && packer.parcels == 0;
        if is_overdue || reached.reported_in != before.reported_in {
            packer.report()?;
        }
        if packer.parcels > 0 {
            reached.last_put = Some(now);
        }
        self.synced.sent = records.len();
        desk.at_once(|| {
            self.ledger.set_watermark(&reached, losses)?;
            desk.mark_sent(reached.records)
        })
    }

    /// Names sort in the order they were sent in, and no two are alike.
    pub(super) fn put(&mut self, kind: &str, parcel: &Bundle, sealed: &[u8]) -> Result<Entry> {
        self.link.puts += 1;
        let made = parcel.manifest.made.format("%Y%m%d-%H%M%S");
        let number = self.link.puts;
        let name = format!("{kind}{made}-{number:06}-{:.20}.{BUNDLE_ENDING}", Digest::of(sealed));
        let shelf = self.link.transport.put(parcel.manifest.desk, &name, sealed)?;
        Ok(Entry { shelf, name, size: sealed.len() as u64 })
    }
}

/// Fills one parcel after another.
struct Packer<'r, 'a> {
    round: &'r mut Round<'a>,
    signer: &'r Signer,
    key: &'r SharedKey,
    parcel: Bundle,
    bytes: usize,
    parcels: usize,
}

impl<'r, 'a> Packer<'r, 'a> {
    fn new(round: &'r mut Round<'a>, signer: &'r Signer, key: &'r SharedKey) -> Result<Self> {
        Ok(Self { parcel: round.desk.empty_bundle(signer)?, round, signer, key, bytes: 0, parcels: 0 })
    }

    fn send_all(&mut self, records: &[i64], files: &[Digest]) -> Result<()> {
        let desk = self.round.desk;
        let progress = self.round.progress;
        let total = records.len() + files.len();
        for (done, &seq) in records.iter().enumerate() {
            progress.report(done, total)?;
            let Signed { id, bytes, signature } = desk.signed(seq)?;
            self.add(id, bytes, Some(signature))?;
        }
        for (done, &digest) in files.iter().enumerate() {
            progress.report(records.len() + done, total)?;
            self.add(digest, desk.stored_file(digest)?.unwrap_or_default(), None)?;
        }
        if self.bytes > 0 {
            self.send()?;
        }
        Ok(())
    }

    /// A record has a signature, and a file has none.
    fn add(&mut self, id: Digest, bytes: Vec<u8>, signature: Option<Signature>) -> Result<()> {
        if self.bytes > 0 && self.bytes + bytes.len() > PARCEL_BYTES {
            self.send()?;
        }
        if bytes.len() > PARCEL_BYTES {
            for (piece, bytes) in pieces::cut(id, &bytes, signature) {
                self.round.progress.check()?;
                self.parcel.manifest.piece = Some(piece);
                self.parcel.add_file(bytes.to_vec());
                self.send()?;
            }
            return Ok(());
        }
        self.bytes += bytes.len() + OVERHEAD_BYTES;
        match signature {
            Some(signature) => self.parcel.add_record(Signed { id, bytes, signature }),
            None => self.parcel.add_file(bytes),
        }
        Ok(())
    }

    /// The last record of each key that this desk holds. It vouches for them, and shows who is syncing.
    fn report(&mut self) -> Result<()> {
        self.parcel.manifest.tips = self.round.desk.tips()?;
        self.send()
    }

    fn send(&mut self) -> Result<()> {
        let desk = self.round.desk;
        let ledger = self.round.ledger;
        let key = self.key;
        let parcel = std::mem::replace(&mut self.parcel, desk.empty_bundle(self.signer)?);
        let entry =
            self.round.put(WORK, &parcel, &parcel.seal_shared(&self.signer.key, key.id, &key.secret)?)?;
        self.bytes = 0;
        self.parcels += 1;
        desk.at_once(|| ledger.note_carried(ledger.note_put(&entry)?, key.id, &parcel.manifest))
    }
}
