//! What this desk knows of one place: the parcels there, what became of each, and what each carries.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Json;
use crate::exchange::bundle::Manifest;
use crate::exchange::transport::{Entry, Listing};
use crate::keys::KeyId;
use crate::values::{Digest, Instant};

#[derive(Clone, Copy)]
pub(super) struct Ledger<'a> {
    desk: &'a Desk,
    place: i64,
}

#[derive(Clone, Copy)]
pub(super) struct ParcelId(i64);

/// Why a parcel was not taken in.
pub(super) enum Unread {
    /// Under a shared key that has not been handed to this reader.
    Locked(Digest),
    /// Meant for another desk, or for others than this reader.
    Passed(KeyId),
    Refused(String),
}

/// What the place is known to hold. It is forgotten whenever a parcel goes from there.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Watermark {
    /// Every record and file up to these rows.
    pub records: i64,
    pub files: i64,
    /// Everyone had been handed the shared keys when these were the people and the keys.
    pub handed_for: Option<Digest>,
    /// When this laptop last put anything there, and the epoch in which it last said what it holds.
    pub last_put: Option<Instant>,
    pub reported_in: Option<Digest>,
}

/// How often parcels have gone from the place.
#[derive(Clone, Copy)]
pub(super) struct Losses(i64);

impl<'a> Ledger<'a> {
    /// What was noted before this copy knew its desk is dropped.
    pub fn of(desk: &'a Desk, name: &str, desk_id: Option<Digest>) -> Result<Self> {
        let find = || desk.value("SELECT id FROM place WHERE name = ?1 AND desk IS ?2", (name, desk_id));
        let begin = || {
            desk.execute("DELETE FROM place WHERE name = ?1 AND desk IS NOT ?2", (name, desk_id))?;
            desk.execute("INSERT OR IGNORE INTO place (name, desk) VALUES (?1, ?2)", (name, desk_id))?;
            Ok(find()?.unwrap_or_default())
        };
        Ok(Self { desk, place: find()?.map_or_else(|| desk.at_once(begin), Ok)? })
    }

    pub fn cursor(&self) -> Result<String> {
        Ok(self.desk.value("SELECT cursor FROM place WHERE id = ?1", [self.place])?.unwrap_or_default())
    }

    fn has_any(&self, state: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM parcel WHERE place = ?1 AND state = ?2 LIMIT 1";
        Ok(self.desk.value::<i32>(sql, (self.place, state))?.is_some())
    }

    pub fn has_taken_any(&self) -> Result<bool> {
        Ok(self.has_any("taken")? || self.has_any("put")?)
    }

    /// An idle sync writes nothing.
    pub fn note_listing(&self, listing: &Listing) -> Result<()> {
        if listing.cursor == self.cursor()? && listing.entries.is_empty() && !self.has_any("put")? {
            return Ok(());
        }
        let desk = self.desk;
        let place = self.place;
        let sizes: HashMap<_, _> =
            listing.entries.iter().map(|entry| ((entry.shelf, entry.name.as_str()), entry.size)).collect();
        desk.at_once(|| {
            for &shelf in &listing.whole {
                let known = "SELECT id, name, size FROM parcel WHERE (place, shelf) = (?1, ?2)";
                for (id, name, size) in desk.rows::<(i64, String, u64)>(known, (place, shelf))? {
                    if sizes.get(&(shelf, name.as_str())) != Some(&size) {
                        self.lose(ParcelId(id))?;
                    }
                }
            }
            for entry in &listing.entries {
                desk.execute(
                    "INSERT INTO parcel (place, shelf, name, size, state) VALUES (?1, ?2, ?3, ?4, 'unread')
                     ON CONFLICT DO UPDATE SET state = 'taken' WHERE state = 'put'",
                    (place, entry.shelf, &entry.name, entry.size),
                )?;
            }
            for id in desk.values("SELECT id FROM parcel WHERE place = ?1 AND state = 'put'", [place])? {
                self.lose(ParcelId(id))?;
            }
            desk.execute("UPDATE place SET cursor = ?2 WHERE id = ?1", (place, &listing.cursor)).map(drop)
        })
    }

    /// What a removed or altered parcel held must be sent again.
    fn lose(&self, ParcelId(id): ParcelId) -> Result<()> {
        self.desk.execute(
            "DELETE FROM carried WHERE item = (SELECT whole FROM parcel WHERE id = ?1)
             AND (SELECT place FROM parcel WHERE id = carried.parcel) = ?2",
            (id, self.place),
        )?;
        self.desk.execute("DELETE FROM parcel WHERE id = ?1", [id])?;
        let forget = "UPDATE place SET losses = losses + 1, watermark = NULL WHERE id = ?1";
        self.desk.execute(forget, [self.place]).map(drop)
    }

    /// Marks as unread those that another reader passed over and, if asked, those that were refused.
    pub fn try_again(&self, reader: KeyId, refused_too: bool) -> Result<()> {
        let due = "place = ?1 AND state IN ('passed', 'refused') AND iif(state = 'passed', reader <> ?2, ?3)";
        let values = (self.place, reader, refused_too);
        if self.desk.value::<i32>(&format!("SELECT 1 FROM parcel WHERE {due}"), values)?.is_some() {
            self.desk.execute(&format!("UPDATE parcel SET state = 'unread' WHERE {due}"), values)?;
        }
        Ok(())
    }

    pub fn unread(&self) -> Result<Vec<(ParcelId, Entry)>> {
        let sql =
            "SELECT id, shelf, name, size FROM parcel WHERE place = ?1 AND state = 'unread' ORDER BY id";
        let rows = self.desk.rows(sql, [self.place])?;
        Ok(rows
            .into_iter()
            .map(|(id, shelf, name, size)| (ParcelId(id), Entry { shelf, name, size }))
            .collect())
    }

    /// Each shared key that parcels wait for, and how many do.
    pub fn locked(&self) -> Result<Vec<(Digest, usize)>> {
        let sql = "SELECT shared_key, count(*) FROM parcel WHERE place = ?1 AND state = 'locked' GROUP BY 1";
        self.desk.rows(sql, [self.place])
    }

    pub fn unlock(&self, shared_key: Digest) -> Result<()> {
        let sql =
            "UPDATE parcel SET state = 'unread' WHERE place = ?1 AND state = 'locked' AND shared_key = ?2";
        self.desk.execute(sql, (self.place, shared_key)).map(drop)
    }

    /// Each one's name, and the cause.
    pub fn refused(&self) -> Result<Vec<(String, String)>> {
        self.desk.rows("SELECT name, cause FROM parcel WHERE place = ?1 AND state = 'refused'", [self.place])
    }

    pub fn note_unread(&self, ParcelId(id): ParcelId, why: &Unread) -> Result<()> {
        let set = |columns| format!("UPDATE parcel SET {columns} = ?2 WHERE id = ?1");
        match why {
            Unread::Locked(key) => self.desk.execute(&set("state = 'locked', shared_key"), (id, key)),
            Unread::Passed(reader) => self.desk.execute(&set("state = 'passed', reader"), (id, reader)),
            Unread::Refused(cause) => self.desk.execute(&set("state = 'refused', cause"), (id, cause)),
        }
        .map(drop)
    }

    /// False if another connection has found meanwhile that it is gone.
    pub fn note_taken(&self, ParcelId(id): ParcelId, entry: &Entry) -> Result<bool> {
        let sql = "UPDATE parcel SET state = 'taken' WHERE id = ?1 AND name = ?2";
        Ok(self.desk.execute(sql, (id, &entry.name))? > 0)
    }

    pub fn note_put(&self, entry: &Entry) -> Result<ParcelId> {
        let id = self.desk.value(
            "INSERT INTO parcel (place, shelf, name, size, state) VALUES (?1, ?2, ?3, ?4, 'put')
             ON CONFLICT DO UPDATE SET state = 'taken' RETURNING id",
            (self.place, entry.shelf, &entry.name, entry.size),
        )?;
        Ok(ParcelId(id.unwrap_or_default()))
    }

    /// Only a parcel under a shared key counts, as a newcomer cannot open a bundle made before she came.
    pub fn note_carried(
        &self,
        ParcelId(id): ParcelId,
        shared_key: Digest,
        manifest: &Manifest,
    ) -> Result<()> {
        let desk = self.desk;
        let piece = manifest.piece;
        desk.execute(
            "UPDATE parcel SET shared_key = ?2, whole = ?3, part = ?4 WHERE id = ?1",
            (id, shared_key, piece.map(|piece| piece.whole), piece.map(|piece| piece.part)),
        )?;
        let mut items = [manifest.records.as_slice(), &manifest.files].concat();
        if let Some(piece) = piece {
            let parts = "SELECT count(DISTINCT part) FROM parcel WHERE whole = ?1 AND +place = ?2";
            let is_whole = desk.value(parts, (piece.whole, self.place))? == Some(piece.parts);
            items = if is_whole { vec![piece.whole] } else { Vec::new() };
        }
        for item in items {
            desk.execute("INSERT OR IGNORE INTO carried VALUES (?1, ?2)", (item, id))?;
        }
        Ok(())
    }

    /// True if any parcel under that key had counted.
    pub fn discount(&self, shared_key: Digest) -> Result<bool> {
        let sql = "DELETE FROM carried WHERE parcel IN (SELECT id FROM parcel WHERE (place, shared_key) = (?1, ?2))";
        Ok(self.desk.execute(sql, (self.place, shared_key))? > 0)
    }

    pub fn note_handed(
        &self,
        ParcelId(id): ParcelId,
        sender: KeyId,
        reader: KeyId,
        key: Digest,
    ) -> Result<()> {
        self.desk
            .execute("INSERT OR IGNORE INTO handed VALUES (?1, ?2, ?3, ?4)", (id, sender, reader, key))
            .map(drop)
    }

    /// Who has been handed which shared key, by a sender whose word `counts`.
    pub fn handed(&self, counts: impl Fn(KeyId) -> bool) -> Result<HashSet<(KeyId, Digest)>> {
        let sql = "SELECT sender, handed.reader, handed.shared_key
                   FROM handed CROSS JOIN parcel ON id = parcel WHERE place = ?1";
        let rows = self.desk.rows::<(KeyId, KeyId, Digest)>(sql, [self.place])?.into_iter();
        Ok(rows.filter(|&(sender, ..)| counts(sender)).map(|(_, reader, key)| (reader, key)).collect())
    }

    /// The records that no parcel there carries, after the watermark and up to `through`.
    pub fn records_lacked(&self, after: i64, through: i64) -> Result<Vec<i64>> {
        self.desk.values(
            "SELECT seq FROM record WHERE seq > ?2 AND seq <= ?3 AND NOT EXISTS (
                 SELECT 1 FROM carried CROSS JOIN parcel ON parcel.id = parcel WHERE item = record.id AND place = ?1
             ) ORDER BY seq",
            (self.place, after, through),
        )
    }

    pub fn files_lacked(&self, after: i64, through: i64) -> Result<Vec<Digest>> {
        self.desk.values(
            "SELECT digest FROM file WHERE rowid > ?2 AND rowid <= ?3 AND NOT EXISTS (
                 SELECT 1 FROM carried CROSS JOIN parcel ON parcel.id = parcel WHERE item = digest AND place = ?1
             ) ORDER BY rowid",
            (self.place, after, through),
        )
    }

    pub fn watermark(&self) -> Result<(Watermark, Losses)> {
        let row: Option<(Option<Json<Watermark>>, i64)> =
            self.desk.row("SELECT watermark, losses FROM place WHERE id = ?1", [self.place])?;
        let (watermark, losses) = row.unwrap_or_default();
        Ok((watermark.map(|Json(watermark)| watermark).unwrap_or_default(), Losses(losses)))
    }

    /// Not if another connection has noticed a loss since the last was read.
    pub fn set_watermark(&self, watermark: &Watermark, Losses(losses): Losses) -> Result<()> {
        let sql = "UPDATE place SET watermark = ?2 WHERE id = ?1 AND losses = ?3";
        self.desk.execute(sql, (self.place, Json(watermark), losses)).map(drop)
    }
}
