//! Finding records, and following each key's chain of them.

use std::collections::BTreeMap;

use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::keys::KeyId;
use crate::log::{Signed, Stream};
use crate::register::Service;
use crate::values::Digest;
use crate::{Error, Result};

/// Where an accepted record sits on this desk.
#[derive(Clone)]
pub(crate) struct Place {
    pub seq: i64,
    pub stream: String,
    pub depth: i64,
    pub key: KeyId,
    pub at: i64,
}

impl Desk {
    pub(crate) fn place_of(&self, id: Digest) -> Result<Option<Place>> {
        if let Some(known) = self.cache.borrow().place(id) {
            return Ok(Some(known));
        }
        let found = self.row(
            "SELECT seq, stream, depth, key, at FROM record JOIN trail USING (seq) WHERE id = ?1",
            [id],
        )?;
        let Some((seq, stream, depth, key, at)) = found else { return Ok(None) };
        let place = Place { seq, stream, depth, key, at };
        self.cache.borrow_mut().keep_place(id, place.clone());
        Ok(Some(place))
    }

    pub(crate) fn signed(&self, seq: i64) -> Result<Signed> {
        let found = self.row("SELECT id, bytes, signature FROM record WHERE seq = ?1", [seq])?;
        found
            .map(|(id, bytes, signature)| Signed { id, bytes, signature })
            .ok_or_else(|| Error::new("A record is missing from the desk.", "Run Verify."))
    }

    pub(crate) fn heads(&self, stream: &Stream) -> Result<Vec<Digest>> {
        self.values("SELECT record FROM head WHERE stream = ?1 ORDER BY record", [Text(stream)])
    }

    /// The key's last records, the newest first.
    pub(in crate::desk) fn tips_of(&self, key: KeyId) -> Result<Vec<Digest>> {
        self.values("SELECT id FROM tip JOIN record USING (seq) WHERE key = ?1 ORDER BY seq DESC", [key])
    }

    /// Every key's last records. As each record cites its key's previous one, they stand for all the desk holds.
    pub(crate) fn tips(&self) -> Result<Vec<Digest>> {
        self.values("SELECT id FROM tip JOIN record USING (seq) ORDER BY id", [])
    }

    /// The records that a desk with these tips lacks, in an order in which they can be accepted.
    pub(crate) fn records_beyond(&self, tips: &[Digest]) -> Result<Vec<i64>> {
        let mut beyond = Vec::new();
        for key in self.values("SELECT DISTINCT key FROM tip", [])? {
            beyond.extend(self.chain_beyond(key, tips)?);
        }
        beyond.sort_unstable();
        Ok(beyond)
    }

    /// The key's records that are neither among `known` nor before one of them in its chain.
    pub(in crate::desk) fn chain_beyond(&self, key: KeyId, known: &[Digest]) -> Result<Vec<i64>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            Known,
            Beyond,
        }
        let tips = self.values("SELECT seq FROM tip WHERE key = ?1", [key])?;
        let mut frontier: BTreeMap<i64, Mark> = tips.into_iter().map(|seq| (seq, Mark::Beyond)).collect();
        for &id in known {
            frontier.extend(
                self.place_of(id)?.filter(|place| place.key == key).map(|place| (place.seq, Mark::Known)),
            );
        }
        // Newest first, so that a record is always reached after everything that follows it.
        let mut beyond = Vec::new();
        while frontier.values().any(|&mark| mark == Mark::Beyond)
            && let Some((seq, mark)) = frontier.pop_last()
        {
            beyond.extend((mark == Mark::Beyond).then_some(seq));
            if let Some(previous) =
                self.value("SELECT previous FROM trail WHERE seq = ?1 AND previous < seq", [seq])?
            {
                let earlier = frontier.entry(previous).or_insert(mark);
                if mark == Mark::Known {
                    *earlier = Mark::Known;
                }
            }
        }
        Ok(beyond)
    }

    /// The records that a revocation or a deactivation did not accept. Another desk took them in before it
    /// heard, so they are kept; but no unpublished price may rest on them.
    pub(crate) fn disowned(&self) -> Result<Vec<Digest>> {
        let mut disowned = Vec::new();
        for (person, held) in
            self.people()?.all().flat_map(|person| person.keys.iter().map(move |held| (person, held)))
        {
            let deactivated = (person.service == Service::Deactivated).then_some(&person.deactivated_after);
            let Some(last) = held.revoked_after.as_ref().or(deactivated) else { continue };
            for seq in self.chain_beyond(held.id(), last)? {
                disowned.extend(self.value::<Digest>(
                    "SELECT id FROM record JOIN trail USING (seq) WHERE seq = ?1 AND stream <> 'people'",
                    [seq],
                )?);
            }
        }
        Ok(disowned)
    }
}
