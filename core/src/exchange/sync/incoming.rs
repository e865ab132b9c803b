//! Reading the parcels that are new here, a few at a time.

use super::Round;
use super::ledger::{ParcelId, Unread};
use crate::error::require;
use crate::exchange::arrival::Arrival;
use crate::exchange::bundle::{Bundle, MOST_PARCEL_MEGABYTES, Wrapping};
use crate::exchange::envelope::{Envelope, Unopened};
use crate::exchange::transport::{Entry, KEYS, WORK};
use crate::files::MEGABYTE;
use crate::values::words;
use crate::{Progress, Result};

/// One transaction takes no further parcel once it has this much, so that the person at the desk can write too.
const BATCH_BYTES: u64 = 200_000;
const FAULTS_NAMED: usize = 10;

struct Fetched<'a> {
    id: ParcelId,
    entry: &'a Entry,
    bytes: Vec<u8>,
}

impl Round<'_> {
    pub(super) fn receive(&mut self) -> Result<()> {
        let desk = self.desk;
        let known_as = self.desk_id;
        let is_keys = |(_, entry): &(ParcelId, Entry)| entry.name.starts_with(KEYS);
        let keys: Vec<_> = self.ledger.unread()?.into_iter().filter(is_keys).collect();
        self.read_all(&keys)?;
        if self.desk_id != known_as {
            return Ok(());
        }
        for (shared_key, _) in self.ledger.locked()? {
            if self.secret_of(shared_key)?.is_some() {
                self.ledger.unlock(shared_key)?;
            }
        }
        let mut work = self.ledger.unread()?;
        work.retain(|parcel| !is_keys(parcel) && (known_as.is_some() || !parcel.1.name.starts_with(WORK)));
        if work.is_empty() && !Arrival::is_any_due(desk)? {
            return Ok(());
        }
        let disowned = desk.disowned()?;
        self.read_all(&work)?;
        if Arrival::is_any_due(desk)? {
            desk.at_once(|| self.arrive(|arrival| arrival.release_waiting(&[])))?;
        }
        self.desk_id = desk.people()?.desk_id().or(self.desk_id);
        self.synced.cautions.extend(desk.newly_disowned(&disowned)?);
        Ok(())
    }

    fn read_all(&mut self, parcels: &[(ParcelId, Entry)]) -> Result<()> {
        let kilobytes = |entry: &Entry| 1 + (entry.size / 1000) as usize;
        let total = parcels.iter().map(|(_, entry)| kilobytes(entry)).sum();
        let mut batch = Vec::new();
        let mut batch_bytes = 0;
        let mut done = 0;
        for (id, entry) in parcels {
            self.progress.report(done, total)?;
            done += kilobytes(entry);
            match self.fetch(entry) {
                Ok(bytes) => {
                    batch_bytes += entry.size;
                    batch.push(Fetched { id: *id, entry, bytes });
                }
                Err(error) if error.is_passing() => return Err(error),
                // A cloud placeholder may be readable next time with nothing else changed.
                Err(error) => self.synced.notes.push(error.cause().to_owned()),
            }
            if batch_bytes >= BATCH_BYTES {
                self.read_batch(&std::mem::take(&mut batch))?;
                batch_bytes = 0;
            }
        }
        self.read_batch(&batch)
    }

    fn fetch(&mut self, entry: &Entry) -> Result<Vec<u8>> {
        let name = &entry.name;
        let is_parcel = name.starts_with(KEYS) || name.starts_with(WORK);
        require!(
            !is_parcel || entry.size <= MOST_PARCEL_MEGABYTES * MEGABYTE,
            "{name} is over the {MOST_PARCEL_MEGABYTES} MB limit for a parcel.",
            "Remove it."
        );
        self.link.transport.get(entry)
    }

    fn read_batch(&mut self, batch: &[Fetched<'_>]) -> Result<()> {
        if batch.is_empty() {
            return Ok(());
        }
        let desk = self.desk;
        desk.at_once(|| {
            for parcel in batch {
                let unread = match desk.at_once(|| self.read(parcel)) {
                    Ok(None) => continue,
                    Ok(Some(unread)) => unread,
                    Err(error) if error.is_passing() => return Err(error),
                    Err(error) => Unread::Refused(error.cause().to_owned()),
                };
                self.ledger.note_unread(parcel.id, &unread)?;
            }
            Ok(())
        })
    }

    fn read(&mut self, parcel: &Fetched<'_>) -> Result<Option<Unread>> {
        let passed = Some(Unread::Passed(self.reader.id()));
        let envelope = match Envelope::of(&parcel.bytes, self.desk_id) {
            Ok(envelope) => envelope,
            Err(Unopened::Refused(error)) => return Err(error),
            Err(Unopened::AnotherDesk | Unopened::AnotherReader) => return Ok(passed),
        };
        match envelope.wrapping {
            Wrapping::Keys => {
                let keys = envelope.open_keys()?;
                if self.desk_id.is_none() {
                    if !self.is_handed_keys(&keys) {
                        return Ok(passed);
                    }
                    // It is left unread: the place is looked through afresh, now that the desk is known.
                    self.desk_id = Some(envelope.desk);
                } else if self.ledger.note_taken(parcel.id, parcel.entry)? {
                    self.take_keys(parcel.id, &keys)?;
                }
            }
            Wrapping::Shared(shared_key) => {
                let Some(secret) = self.secret_of(shared_key)? else {
                    return Ok(Some(Unread::Locked(shared_key)));
                };
                let work = envelope.open_shared(&secret)?;
                if self.ledger.note_taken(parcel.id, parcel.entry)? {
                    self.ledger.note_carried(parcel.id, shared_key, &work.manifest)?;
                }
                self.take_work(&self.desk.assemble(work)?)?;
            }
            Wrapping::Members => {
                match envelope.open_as_member(self.reader) {
                    Ok(bundle) => self.take_work(&bundle)?,
                    Err(Unopened::Refused(error)) => return Err(error),
                    Err(Unopened::AnotherDesk | Unopened::AnotherReader) => return Ok(passed),
                }
                self.ledger.note_taken(parcel.id, parcel.entry)?;
            }
        }
        Ok(None)
    }

    fn take_work(&mut self, work: &Bundle) -> Result<()> {
        self.arrive(|arrival| arrival.take(work, &Progress::default()))
    }

    fn arrive(&mut self, records: impl FnOnce(&mut Arrival<'_>) -> Result<()>) -> Result<()> {
        let mut arrival = Arrival::at(self.desk);
        records(&mut arrival)?;
        self.synced.received += arrival.taken;
        arrival.cautions.retain(|caution| !self.synced.cautions.contains(caution));
        self.synced.cautions.extend(arrival.cautions);
        Ok(())
    }

    /// Says all that keeps this desk from being up to date.
    pub(super) fn note_what_waits(&mut self) -> Result<()> {
        let notes = &mut self.synced.notes;
        for (name, cause) in self.ledger.refused()? {
            notes.push(format!("{name} was not taken in. {cause}"));
        }
        if notes.len() > FAULTS_NAMED {
            let more = notes.split_off(FAULTS_NAMED).len();
            notes.push(format!("{} could not be taken in.", words::count(more, "more file")));
        }
        self.note_locked()?;
        self.desk.drop_needless_pieces()?;
        let waiting = self.desk.records_waiting()?;
        if waiting > 0 {
            self.synced
                .notes
                .push(format!("{} must wait for earlier work to arrive.", words::count(waiting, "action")));
        }
        Ok(())
    }
}
