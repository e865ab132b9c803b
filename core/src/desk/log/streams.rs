//! Streams read from their records and folded, kept in memory until they grow.

use std::sync::Arc;

use super::cache::Transaction;
use crate::Result;
use crate::ancestry::{Ancestry, Stamp, Steps};
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::require;
use crate::log::{Body, Record, Stream};
use crate::register::{
    CaseChange, Cases, CatalogueChange, Methodologies, People, PeopleChange, Register, Roster, RosterChange,
    SourceChange, Sources, TimetableChange,
};
use crate::session::{Action, Session, SessionId};
use crate::values::{Calendars, Digest};

/// What a stream's steps add up to.
pub(in crate::desk) trait Folded: Sized + Send + Sync + 'static {
    type Name;
    type Change: Send + Sync;

    fn stream(name: &Self::Name) -> Stream;
    fn change_in(body: Body) -> Option<Self::Change>;
    fn fold(name: &Self::Name, steps: Steps<Self::Change>) -> Result<Self>;

    /// The fold with one more step that follows all the others, where that is quicker than folding afresh.
    fn extended(self: Arc<Self>, _: &Self::Change, _: &Stamp) -> Option<Arc<Self>> {
        None
    }
}

impl Folded for Session {
    type Name = SessionId;
    type Change = Action;

    fn stream(id: &SessionId) -> Stream {
        Stream::Session(id.clone())
    }

    fn change_in(body: Body) -> Option<Action> {
        if let Body::Session(_, action) = body { Some(action) } else { None }
    }

    fn fold(id: &SessionId, steps: Steps<Action>) -> Result<Self> {
        Ok(Self::of(id.clone(), steps))
    }
}

macro_rules! folded_registers {
    ($($register:ident: $change:ty),+) => {$(
        impl Folded for $register {
            type Name = ();
            type Change = $change;

            fn stream((): &()) -> Stream {
                Stream::$register
            }

            fn change_in(body: Body) -> Option<$change> {
                if let Body::$register(change) = body { Some(change) } else { None }
            }

            fn fold((): &(), steps: Steps<$change>) -> Result<Self> {
                Register::of(&steps)
            }

            fn extended(mut self: Arc<Self>, change: &$change, stamp: &Stamp) -> Option<Arc<Self>> {
                Self::GOES_STEP_BY_STEP.then(|| {
                    Arc::make_mut(&mut self).apply(change, stamp);
                    self
                })
            }
        }
    )+};
}

folded_registers!(
    People: PeopleChange, Methodologies: CatalogueChange, Sources: SourceChange, Calendars: TimetableChange,
    Cases: CaseChange, Roster: RosterChange
);

struct Loaded<T: Folded> {
    ancestry: Ancestry<T::Change>,
    /// The last `seq` read.
    through: i64,
    /// Until this ends, no other connection's record can appear.
    read_in: Option<Transaction>,
    folded: Option<Arc<T>>,
}

impl<T: Folded> Default for Loaded<T> {
    fn default() -> Self {
        Self { ancestry: Ancestry::default(), through: 0, read_in: None, folded: None }
    }
}

impl<T: Folded> Loaded<T> {
    fn push(&mut self, seq: i64, stamp: Stamp, parents: &[Digest], change: T::Change) {
        let before = self.folded.take().filter(|_| self.ancestry.ends_at(parents));
        self.folded = before.and_then(|folded| folded.extended(&change, &stamp));
        self.ancestry.push(stamp, parents, change);
        self.through = seq;
    }

    fn whole(&mut self, name: &T::Name) -> Result<Arc<T>> {
        match &self.folded {
            Some(folded) => Ok(folded.clone()),
            None => Ok(self.folded.insert(Arc::new(T::fold(name, self.ancestry.all())?)).clone()),
        }
    }
}

impl Desk {
    /// The stream as it stands.
    pub(in crate::desk) fn current<T: Folded>(&self, name: &T::Name) -> Result<Arc<T>> {
        self.with_loaded(name, |loaded: &mut Loaded<T>| loaded.whole(name))
    }

    /// The stream as someone who had seen only `heads` saw it.
    pub(in crate::desk) fn as_seen<T: Folded>(&self, name: &T::Name, heads: &[Digest]) -> Result<Arc<T>> {
        self.with_loaded(name, |loaded: &mut Loaded<T>| match loaded.ancestry.ends_at(heads) {
            true => loaded.whole(name),
            false => T::fold(name, loaded.ancestry.up_to(heads)).map(Arc::new),
        })
    }

    /// Takes in a record that is about to enter the trail, sparing a second reading of it.
    pub(in crate::desk) fn remember<T: Folded>(
        &self,
        name: &T::Name,
        seq: i64,
        stamp: Stamp,
        parents: &[Digest],
        change: T::Change,
    ) -> Result<()> {
        self.with_loaded(name, |loaded: &mut Loaded<T>| {
            loaded.push(seq, stamp, parents, change);
            Ok(())
        })
    }

    fn with_loaded<T: Folded, R>(
        &self,
        name: &T::Name,
        read: impl FnOnce(&mut Loaded<T>) -> Result<R>,
    ) -> Result<R> {
        let stream = T::stream(name);
        let mut loaded: Box<Loaded<T>> = self.cache.borrow_mut().take_stream(&stream).unwrap_or_default();
        let under_way = (!self.connection.is_autocommit()).then(|| self.cache.borrow().latest_transaction());
        if under_way.is_none() || loaded.read_in != under_way {
            self.read_newer(&stream, &mut loaded)?;
            loaded.read_in = under_way;
        }
        let result = read(&mut loaded);
        self.cache.borrow_mut().keep_stream(stream, loaded.through, loaded);
        result
    }

    fn read_newer<T: Folded>(&self, stream: &Stream, loaded: &mut Loaded<T>) -> Result<()> {
        let newer: Vec<(i64, Digest, Vec<u8>, Text<_>)> = self.rows(
            "SELECT seq, id, bytes, author FROM trail JOIN record USING (seq) \
                 WHERE stream = ?1 AND seq > ?2 ORDER BY seq",
            (Text(stream), loaded.through),
        )?;
        for (seq, id, bytes, Text(author)) in newer {
            require!(
                Digest::of(&bytes) == id,
                "A record of {stream} has been changed since it was written.",
                "Run Verify, and restore a backup."
            );
            let Record { author: key, at, parents, body, .. } = Record::read(&bytes)?;
            if let Some(change) = T::change_in(body) {
                loaded.push(seq, Stamp { record: id, key, author, at }, &parents, change);
            }
        }
        Ok(())
    }
}
