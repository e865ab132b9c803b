//! How far a long piece of work has got, and the way to stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::{Error, Result};

/// Clones share one state: the worker reports through one, the window watches another.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    done: AtomicUsize,
    total: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    /// Also checks, so that `?` unwinds cancelled work.
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<()> {
        self.0.done.store(done, Relaxed);
        self.0.total.store(total, Relaxed);
        self.check()
    }

    /// For work that is done again and again: however it ends, its size is then unknown once more.
    pub(crate) fn until_dropped(&self) -> impl Drop {
        struct Underway<'a>(&'a State);
        impl Drop for Underway<'_> {
            fn drop(&mut self) {
                self.0.total.store(0, Relaxed);
            }
        }
        Underway(&self.0)
    }

    /// Fails once the work has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::passing("Cancelled.", "Nothing was changed.")) } else { Ok(()) }
    }

    /// From 0 to 1, or `None` while the size of the work is unknown.
    pub fn fraction(&self) -> Option<f32> {
        let total = self.0.total.load(Relaxed);
        (total > 0).then(|| self.0.done.load(Relaxed) as f32 / total as f32)
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }
}
