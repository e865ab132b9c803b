//! Work handed to a second thread in batches, whose results come back in the order it was given.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::Scope;

use crate::{Error, Result};

/// So that neither thread waits on the other's slow batch.
const BATCHES_AHEAD: usize = 3;

pub(super) struct Relay<Batch, Done> {
    to_do: Sender<Batch>,
    done: Receiver<Done>,
    under_way: usize,
}

impl<Batch: Send, Done: Send> Relay<Batch, Done> {
    /// The thread ends when this is dropped.
    pub fn start<'scope>(scope: &'scope Scope<'scope, '_>, work: fn(Batch) -> Done) -> Self
    where
        Batch: 'scope,
        Done: 'scope,
    {
        let (to_do, batches) = mpsc::channel();
        let (results, done) = mpsc::channel();
        scope.spawn(move || batches.iter().try_for_each(|batch| results.send(work(batch)).ok()));
        Self { to_do, done, under_way: 0 }
    }

    /// Gives an earlier batch's result, once enough are under way.
    pub fn pass(&mut self, batch: Batch) -> Result<Option<Done>> {
        self.to_do.send(batch).map_err(|_| stopped())?;
        self.under_way += 1;
        if self.under_way > BATCHES_AHEAD { self.next_result() } else { Ok(None) }
    }

    /// `None` when every batch is done.
    pub fn next_result(&mut self) -> Result<Option<Done>> {
        let Some(left) = self.under_way.checked_sub(1) else { return Ok(None) };
        self.under_way = left;
        self.done.recv().map(Some).map_err(|_| stopped())
    }
}

fn stopped() -> Error {
    Error::new("The work stopped unexpectedly.", "Try again.")
}
