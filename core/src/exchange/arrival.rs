//! Records coming in, in any order. Each is taken through the desk's one write path, waits for those it cites,
//! or is set aside.
//!
//! A record by someone who has been removed is set aside until a member or the recovery key vouches for it: by
//! sending it, by citing it, or by naming it as the last that they hold or accept. So every desk comes to hold
//! what any member holds, and a removed laptop adds nothing by itself.

use std::collections::BTreeSet;

use super::bundle::{Bundle, Manifest};
use super::envelope::Unopened;
use crate::desk::sql::Json;
use crate::desk::{CLOCK_TOLERANCE, Desk};
use crate::error::require;
use crate::keys::KeyId;
use crate::log::{Body, Record, Signed};
use crate::register::{Membership, PeopleChange};
use crate::values::Digest;
use crate::{Error, Progress, Result};

const NEXT_DUE: &str =
    "SELECT id, bytes, signature FROM waiting WHERE needs IS NULL AND is_aside = 0 ORDER BY rowid LIMIT 1";

/// The caller holds the transaction, and takes it back on an error.
pub(super) struct Arrival<'a> {
    desk: &'a Desk,
    /// Nothing is set aside, as the caller refuses the lot unless its sender proves to be a member.
    is_all_or_nothing: bool,
    pub taken: usize,
    pub cautions: Vec<String>,
}

impl<'a> Arrival<'a> {
    pub fn at(desk: &'a Desk) -> Self {
        Self { desk, is_all_or_nothing: false, taken: 0, cautions: Vec::new() }
    }

    pub fn all_or_nothing(desk: &'a Desk) -> Self {
        Self { is_all_or_nothing: true, ..Self::at(desk) }
    }

    pub fn take(&mut self, bundle: &Bundle, progress: &Progress) -> Result<()> {
        let desk = self.desk;
        let manifest = &bundle.manifest;
        let is_from_member =
            || Ok::<_, Error>(desk.people()?.membership(manifest.sender) == Membership::Member);
        let was_from_member = self.is_all_or_nothing || is_from_member()?;
        for bytes in &bundle.files {
            desk.keep_file("", bytes)?;
        }
        for (done, signed) in bundle.records.iter().enumerate() {
            progress.report(done, bundle.records.len())?;
            if desk.place_of(signed.id)?.is_none() {
                self.consider(signed, was_from_member)?;
            }
        }
        self.release_waiting(&manifest.records)?;
        if desk.people()?.desk_id().is_some_and(|id| id != manifest.desk) {
            return Err(Unopened::AnotherDesk.into());
        }
        // The sender's own admission may have been among the records.
        if is_from_member()? {
            let unvouched = if was_from_member { &[][..] } else { &manifest.records };
            self.vouch_for(unvouched.iter().chain(&manifest.tips))?;
            self.release_waiting(&manifest.records)?;
            self.note_sender(manifest)?;
        }
        Ok(())
    }

    fn note_sender(&mut self, manifest: &Manifest) -> Result<()> {
        let desk = self.desk;
        let made = manifest.made.timestamp();
        let now = desk.now().timestamp();
        for key in &manifest.keyring {
            if !manifest.tips.is_empty() {
                desk.execute("INSERT OR REPLACE INTO peer VALUES (?1, ?2)", (key, Json(&manifest.tips)))?;
            }
            let heard =
                "INSERT INTO heard VALUES (?1, ?2) ON CONFLICT DO UPDATE SET at = max(at, excluded.at)";
            desk.execute(heard, (key, made.min(now)))?;
        }
        if made > now + CLOCK_TOLERANCE {
            let sender = desk.people()?.actor(manifest.sender, manifest.made)?.name;
            self.caution(format!(
                "The bundle is dated in the future, so the clock of {sender}'s laptop or of this one is wrong."
            ));
        }
        Ok(())
    }

    fn caution(&mut self, caution: String) {
        if !self.cautions.contains(&caution) {
            self.cautions.push(caution);
        }
    }

    fn consider(&mut self, signed: &Signed, is_from_member: bool) -> Result<()> {
        let desk = self.desk;
        let record = signed.open()?;
        let people = desk.people()?;
        require!(
            people.desk_id().is_none() || record.desk == people.desk_id(),
            "It holds a record of another desk.",
            "Ask for a new one."
        );
        let mut missing = BTreeSet::new();
        for cited in record.grounds().chain(record.previous) {
            if desk.place_of(cited)?.is_none() {
                missing.insert(cited);
            }
        }
        let author = people.membership(record.author);
        let is_vouched = is_from_member
            || author == Membership::Member
            || people.founding.as_ref().is_some_and(|(_, founding)| founding.recovery.id == record.author)
            || desk.value::<i32>("SELECT 1 FROM vouched WHERE id = ?1", [signed.id])?.is_some();
        if !is_vouched && (author == Membership::Removed || self.is_any_aside(&missing)?) {
            self.hold(signed, record.author, None)?;
            return self.wake_those_needing(signed.id);
        }
        let Some(&needs) = missing.first() else { return self.accept(signed, record) };
        self.hold(signed, record.author, Some(needs))?;
        if is_vouched {
            desk.execute("INSERT OR IGNORE INTO vouched VALUES (?1)", [signed.id])?;
            self.vouch_for(&missing)?;
        }
        Ok(())
    }

    fn accept(&mut self, signed: &Signed, record: Record) -> Result<()> {
        let desk = self.desk;
        let author = record.author;
        if let Body::People(PeopleChange::Revoke { last, .. } | PeopleChange::Appoint { last, .. }) =
            &record.body
        {
            self.vouch_for(last)?;
        }
        let accepted = match desk.accept(signed, record) {
            Ok(accepted) => accepted,
            Err(error) if error.is_passing() => return Err(error),
            Err(error) => {
                let people = desk.people()?;
                let by = people.holder(author).map_or("an unknown key", |(person, _)| person.name.as_str());
                let cause = format!("It holds an action by {by} that is not allowed: {}", error.cause());
                return Err(Error::new(cause, "Tell an editor."));
            }
        };
        desk.execute("DELETE FROM waiting WHERE id = ?1", [signed.id])?;
        desk.execute("DELETE FROM vouched WHERE id = ?1", [signed.id])?;
        self.wake_those_needing(signed.id)?;
        self.taken += 1;
        if accepted.dated_too_early {
            self.caution(format!(
                "An action by {} is dated before one it follows, so a laptop's \
                 clock is wrong. No conflict is settled by a clock, but release times go by one.",
                accepted.stamp.author
            ));
        }
        Ok(())
    }

    /// With nothing that it `needs`, it is set aside.
    fn hold(&self, signed: &Signed, author: KeyId, needs: Option<Digest>) -> Result<()> {
        let hold = "INSERT INTO waiting VALUES (?1, ?2, ?3, ?4, ?4 IS NULL, ?5)
                    ON CONFLICT DO UPDATE SET needs = ?4, is_aside = ?4 IS NULL, author = ?5";
        self.desk.execute(hold, (signed.id, signed.signature, &signed.bytes, needs, author)).map(drop)
    }

    fn wake_those_needing(&self, id: Digest) -> Result<()> {
        self.desk.execute("UPDATE waiting SET needs = NULL WHERE needs = ?1", [id]).map(drop)
    }

    fn is_any_aside(&self, ids: &BTreeSet<Digest>) -> Result<bool> {
        for id in ids {
            if self.desk.value("SELECT is_aside FROM waiting WHERE id = ?1", [id])? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn vouch_for<'i>(&self, ids: impl IntoIterator<Item = &'i Digest>) -> Result<()> {
        let vouch =
            "INSERT OR IGNORE INTO vouched SELECT ?1 WHERE NOT EXISTS (SELECT 1 FROM record WHERE id = ?1)";
        for id in ids {
            if self.desk.execute(vouch, [id])? > 0 {
                self.desk.execute("UPDATE waiting SET needs = NULL, is_aside = 0 WHERE id = ?1", [id])?;
            }
        }
        Ok(())
    }

    pub fn is_any_due(desk: &Desk) -> Result<bool> {
        Ok(desk.value::<Digest>(NEXT_DUE, [])?.is_some())
    }

    /// Looks again at each waiting record that is due. One that proves not to be allowed is dropped with a
    /// caution, unless it is among the `fresh`: it is no fault of theirs.
    pub fn release_waiting(&mut self, fresh: &[Digest]) -> Result<()> {
        let desk = self.desk;
        while let Some((id, bytes, signature)) = desk.row(NEXT_DUE, [])? {
            match desk.at_once(|| self.consider(&Signed { id, bytes, signature }, false)) {
                Ok(()) => {}
                Err(error) if error.is_passing() || fresh.contains(&id) => return Err(error),
                Err(error) => {
                    desk.execute("DELETE FROM waiting WHERE id = ?1", [id])?;
                    self.caution(format!("An earlier bundle's record was dropped. {}", error.cause()));
                }
            }
        }
        Ok(())
    }
}

impl Desk {
    /// How many records are held back until earlier ones arrive. Those of a lost laptop never may.
    pub(super) fn records_waiting(&self) -> Result<usize> {
        let people = self.people()?;
        let by_author: Vec<(KeyId, usize)> =
            self.rows("SELECT author, count(*) FROM waiting WHERE needs IS NOT NULL GROUP BY author", [])?;
        let awaited =
            by_author.into_iter().filter(|&(author, _)| people.membership(author) != Membership::Removed);
        let in_pieces: Option<usize> = self.value("SELECT count(DISTINCT whole) FROM piece", [])?;
        Ok(awaited.map(|(_, records)| records).sum::<usize>() + in_pieces.unwrap_or(0))
    }

    /// A caution, if the desk has come to hold more work by removed people than it did `before`.
    pub(super) fn newly_disowned(&self, before: &[Digest]) -> Result<Option<String>> {
        let before: BTreeSet<_> = before.iter().collect();
        let has_more = self.disowned()?.iter().any(|record| !before.contains(record));
        Ok(has_more.then(|| {
            "This desk now holds work by someone who had been revoked or deactivated. Verify lists where."
                .into()
        }))
    }
}
