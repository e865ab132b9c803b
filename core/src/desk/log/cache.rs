//! What one connection keeps in memory of the log. Records never change, so only a rollback makes any of it wrong.

use std::any::Any;

use foldhash::HashMap;

use super::store::Place;
use crate::log::Stream;
use crate::values::Digest;

/// Enough for every price's session of a day or two.
const MOST_STREAMS: usize = 1200;
/// A record mostly cites recent ones.
const MOST_PLACES: usize = 10_000;

/// Counts a connection's transactions.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Transaction(u64);

struct Kept {
    /// The last `seq` read into it.
    through: i64,
    loaded: Box<dyn Any + Send>,
}

#[derive(Default)]
pub(in crate::desk) struct Cache {
    streams: HashMap<Stream, Kept>,
    places: HashMap<Digest, Place>,
    latest: Transaction,
    /// The least `seq` that the latest transaction has taken in.
    first_written: Option<i64>,
}

impl Cache {
    pub fn begin_transaction(&mut self) {
        self.latest.0 += 1;
        self.first_written = None;
    }

    pub(super) fn will_write(&mut self, seq: i64) {
        self.first_written = Some(self.first_written.map_or(seq, |first| first.min(seq)));
    }

    /// Forgets whatever has seen a record of this transaction. A trial run then costs no reading of the rest.
    pub fn roll_back(&mut self) {
        let Some(first) = self.first_written else { return };
        self.streams.retain(|_, kept| kept.through < first);
        self.places.retain(|_, place| place.seq < first);
    }

    pub fn clear(&mut self) {
        self.streams.clear();
        self.places.clear();
    }

    pub(super) fn latest_transaction(&self) -> Transaction {
        self.latest
    }

    pub(super) fn take_stream<T: Any>(&mut self, stream: &Stream) -> Option<Box<T>> {
        self.streams.remove(stream)?.loaded.downcast().ok()
    }

    pub(super) fn forget_stream(&mut self, stream: &Stream) {
        self.streams.remove(stream);
    }

    pub(super) fn keep_stream(&mut self, stream: Stream, through: i64, loaded: Box<dyn Any + Send>) {
        if self.streams.len() >= MOST_STREAMS {
            self.streams.retain(|stream, _| !matches!(stream, Stream::Session(_)));
        }
        self.streams.insert(stream, Kept { through, loaded });
    }

    pub(super) fn place(&self, id: Digest) -> Option<Place> {
        self.places.get(&id).cloned()
    }

    pub(super) fn keep_place(&mut self, id: Digest, place: Place) {
        if self.places.len() >= MOST_PLACES {
            self.places.clear();
        }
        self.places.insert(id, place);
    }
}
