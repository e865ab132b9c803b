//! The one way in: check permission, append, update the indexes. Records from other desks take it too.

use std::sync::Arc;

use super::published::Changes;
use super::store::Place;
use super::streams::Folded;
use crate::ancestry::{Actor, Role, Stamp};
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::{refuse, require};
use crate::keys::{SecretKey, Signer};
use crate::log::{self, Body, Record, Signed, Stream};
use crate::register::{Cases, Methodologies, People, PeopleChange, Register, Roster, Sources};
use crate::session::{Action, Session, SessionId};
use crate::values::{Calendars, Digest};
use crate::{Error, Result};

/// Two clocks may differ by this many seconds before anyone is told.
pub(crate) const CLOCK_TOLERANCE: i64 = 600;

/// A record that has been accepted.
pub(crate) struct Accepted {
    pub stamp: Stamp,
    /// It is dated before a record that it follows.
    pub dated_too_early: bool,
    /// The session that it publishes.
    pub(super) published: Option<Arc<Session>>,
}

impl Desk {
    /// Signs and accepts one action. The caller holds the transaction.
    pub(crate) fn append(&self, signer: &Signer, body: Body) -> Result<Stamp> {
        self.append_with(&signer.key, body)
    }

    pub(crate) fn append_with(&self, key: &SecretKey, body: Body) -> Result<Stamp> {
        self.sign_and_accept(key, &self.record_of(key, body)?)
    }

    /// As [`Self::append`], by someone who had seen the stream only as far as `parents`.
    pub(in crate::desk) fn append_after(
        &self,
        signer: &Signer,
        parents: Vec<Digest>,
        body: Body,
    ) -> Result<Stamp> {
        self.sign_and_accept(&signer.key, &Record { parents, ..self.record_of(&signer.key, body)? })
    }

    fn sign_and_accept(&self, key: &SecretKey, record: &Record) -> Result<Stamp> {
        let signed = record.sign(key)?;
        // Judged from its bytes, as every other desk will judge it.
        self.accept(&signed, Record::read(&signed.bytes)?).map(|accepted| accepted.stamp)
    }

    pub(crate) fn record_of(&self, key: &SecretKey, body: Body) -> Result<Record> {
        Ok(Record {
            format: log::FORMAT,
            desk: self.people()?.desk_id(),
            author: key.id(),
            at: self.now(),
            previous: self.tips_of(key.id())?.first().copied(),
            people: self.heads(&Stream::People)?,
            parents: self.heads(&body.stream())?,
            body,
        })
    }

    /// The record's signature has been checked, and the records it cites are here.
    pub(crate) fn accept(&self, signed: &Signed, record: Record) -> Result<Accepted> {
        self.execute(
            "INSERT INTO record (id, signature, bytes) VALUES (?1, ?2, ?3)",
            (signed.id, signed.signature, &signed.bytes),
        )?;
        let seq = self.connection.last_insert_rowid();
        if matches!(record.body, Body::People(_)) {
            // Whoever wrote what has been set aside may be back on the desk.
            self.execute("UPDATE waiting SET is_aside = 0 WHERE needs IS NULL AND is_aside", [])?;
        }
        let accepted = self.judge_and_index(seq, signed.id, record)?;
        if let Some(session) = &accepted.published {
            let mut changes = Changes::default();
            changes.add_publication(session)?;
            changes.make(self)?;
        }
        Ok(accepted)
    }

    /// Verify replays every stored record through this. A refusal leaves the indexes as they were. The caller
    /// makes a publication's [`Changes`].
    pub(in crate::desk) fn judge_and_index(&self, seq: i64, id: Digest, record: Record) -> Result<Accepted> {
        self.cache.borrow_mut().will_write(seq);
        let stream = record.body.stream().to_string();
        let parents = self.cited(&record.parents, &stream)?;
        self.cited(&record.people, &Stream::People.to_string())?;
        let previous = record.previous.map(|id| self.place_of(id)).transpose()?.flatten();
        require!(
            previous.as_ref().is_none_or(|place| place.key == record.author),
            "A record follows another person's as if it were its author's own.",
            "Do not accept work from that desk."
        );
        let actor = self.author_of(&record)?;
        actor.may_write()?;
        let stamp = Stamp { record: id, key: record.author, author: actor.name.clone(), at: record.at };
        let depth = parents.iter().map(|parent| parent.depth + 1).max().unwrap_or(0);
        let step = Arrival { seq, stamp: &stamp, parents: &record.parents, actor: &actor };
        let is_notice = matches!(&record.body, Body::Session(_, action) if action.is_notice());
        let event = self.event_in(id, &record)?;
        let publishes = match &record.body {
            Body::Session(id, Action::Publish { .. }) => Some(id.clone()),
            _ => None,
        };
        let sentence = match record.body {
            Body::Session(id, action) => self.in_session(&id, action, step)?,
            Body::People(change) => self.in_register::<People>(change, step)?,
            Body::Methodologies(change) => self.in_register::<Methodologies>(change, step)?,
            Body::Sources(change) => self.in_register::<Sources>(change, step)?,
            Body::Calendars(change) => self.in_register::<Calendars>(change, step)?,
            Body::Cases(change) => self.in_register::<Cases>(change, step)?,
            Body::Roster(change) => self.in_register::<Roster>(change, step)?,
            Body::Call(call) => {
                call.check()?;
                let sentence = call.narrate();
                self.index_call(call, depth, &stamp)?;
                sentence
            }
            Body::Notices(change) => self.in_notices(&change, seq, &actor)?,
            Body::Series(change) => {
                change.check()?;
                self.index_series(&change, depth, id)?;
                change.narrate()
            }
        };

        let (previous, at) = (previous.map(|place| place.seq), record.at.timestamp());
        self.execute(
            "INSERT INTO trail VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
            (seq, &stream, depth, record.author, previous, Text(&actor.name), at, sentence, is_notice),
        )?;
        if let Some(event) = event {
            self.execute("INSERT INTO event VALUES (?1, ?2) ON CONFLICT DO NOTHING", (seq, event))?;
        }
        for parent in &record.parents {
            self.execute("DELETE FROM head WHERE stream = ?1 AND record = ?2", (&stream, parent))?;
        }
        self.execute("INSERT INTO head VALUES (?1, ?2)", (&stream, id))?;
        self.execute("DELETE FROM tip WHERE key = ?1 AND seq = ?2", (record.author, previous))?;
        self.execute("INSERT INTO tip VALUES (?1, ?2)", (record.author, seq))?;
        self.cache.borrow_mut().keep_place(id, Place { seq, stream, depth, key: record.author, at });
        Ok(Accepted {
            stamp,
            dated_too_early: parents.iter().any(|parent| parent.at > at + CLOCK_TOLERANCE),
            published: publishes.map(|id| self.current::<Session>(&id)).transpose()?,
        })
    }

    fn cited(&self, ids: &[Digest], stream: &str) -> Result<Vec<Place>> {
        let place = |&id| {
            let place = self.place_of(id)?.filter(|place| place.stream == stream);
            place.ok_or_else(|| {
                Error::new("A record that it follows is missing.", "Take it from a backup or another desk.")
            })
        };
        ids.iter().map(place).collect()
    }

    /// Judged by the people register that the record cites, so that the order of arrival cannot matter.
    fn author_of(&self, record: &Record) -> Result<Actor> {
        require!(
            record.desk == self.people()?.desk_id(),
            "The record belongs to another desk.",
            "Check which desk you have open."
        );
        require!(
            !matches!(record.body, Body::People(_)) || record.parents == record.people,
            "A change to the desk's people cites two different registers.",
            "Do not accept work from that desk."
        );
        let people = self.as_seen::<People>(&(), &record.people)?;
        let as_founder =
            |name: &crate::values::Name| Ok(Actor { name: name.clone(), role: Role::Editor, at: record.at });
        match (&record.body, &people.founding) {
            (Body::People(PeopleChange::Found(it)), _)
                if record.desk.is_none() && it.key.id == record.author =>
            {
                as_founder(&it.founder)
            }
            (Body::People(PeopleChange::Recover { .. }), Some((_, it)))
                if it.recovery.id == record.author =>
            {
                as_founder(&it.founder)
            }
            (Body::People(PeopleChange::Found(_) | PeopleChange::Recover { .. }), _) => {
                refuse!(
                    "That is not this desk's recovery key.",
                    "Use the one printed when the desk was created."
                )
            }
            _ => people.actor(record.author, record.at),
        }
    }

    fn in_register<R>(&self, change: <R as Register>::Change, arrival: Arrival<'_>) -> Result<String>
    where
        R: Register + Folded<Name = (), Change = <R as Register>::Change>,
    {
        let seen = self.as_seen::<R>(&(), arrival.parents)?;
        seen.check(&change, arrival.actor)?;
        let sentence = seen.narrate(&change);
        // While it is shared, the register could not be changed in place.
        drop(seen);
        self.remember::<R>(&(), arrival.seq, arrival.stamp.clone(), arrival.parents, change)?;
        Ok(sentence)
    }

    fn in_session(&self, id: &SessionId, action: Action, arrival: Arrival<'_>) -> Result<String> {
        let seen = self.as_seen::<Session>(id, arrival.parents)?;
        seen.check(&action, arrival.actor)?;
        if let Action::Submit(submission) = &action {
            let adopted = self.methodologies()?.has_adopted(submission.rules, &submission.methodology);
            require!(
                adopted && submission.methodology.effective <= id.date,
                "The submission uses rules that this desk has not adopted for that date.",
                "Submit it again."
            );
        }
        let sentence = seen.narrate(&action, &arrival.actor.name);
        self.remember::<Session>(id, arrival.seq, arrival.stamp.clone(), arrival.parents, action)?;
        self.index_session(&*self.current::<Session>(id)?)?;
        Ok(sentence)
    }
}

#[derive(Clone, Copy)]
struct Arrival<'a> {
    seq: i64,
    stamp: &'a Stamp,
    parents: &'a [Digest],
    actor: &'a Actor,
}
