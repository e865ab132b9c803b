//! Streams read from their records and folded, kept in memory until they grow.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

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

pub(in crate::desk) type Cache = HashMap<Stream, Box<dyn Any + Send>>;

/// Enough for every price's session of a day or two.
const CACHED_STREAMS: usize = 1200;

/// What a stream's steps add up to.
pub(in crate::desk) trait Folded: Sized + Send + Sync + 'static {
    type Name;
    type Change: Send + Sync;

    fn stream(name: &Self::Name) -> Stream;
    fn change_in(body: Body) -> Option<Self::Change>;
    fn fold(name: &Self::Name, steps: Steps<Self::Change>) -> Result<Self>;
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
    folded: Option<Arc<T>>,
}

impl<T: Folded> Loaded<T> {
    fn push(&mut self, seq: i64, stamp: Stamp, parents: &[Digest], change: T::Change) {
        self.ancestry.push(stamp, parents, change);
        (self.through, self.folded) = (seq, None);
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
        let cached =
            self.streams.borrow_mut().remove(&stream).and_then(|any| any.downcast::<Loaded<T>>().ok());
        let mut loaded = cached
            .unwrap_or_else(|| Box::new(Loaded { ancestry: Ancestry::default(), through: 0, folded: None }));
        let newer: Vec<(i64, Digest, Vec<u8>, Text<_>)> = self.rows(
            "SELECT seq, id, bytes, author FROM trail JOIN record USING (seq) \
                 WHERE stream = ?1 AND seq > ?2 ORDER BY seq",
            (Text(&stream), loaded.through),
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
        let result = read(&mut loaded);
        let mut streams = self.streams.borrow_mut();
        if streams.len() >= CACHED_STREAMS {
            streams.retain(|stream, _| !matches!(stream, Stream::Session(_)));
        }
        streams.insert(stream, loaded);
        result
    }
}
