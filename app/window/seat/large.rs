//! Which sessions are too large for the window's thread, and the connection that they are worked on instead.

use std::sync::{Arc, Mutex, PoisonError};

use pricedesk_core::desk::{Desk, Opener};
use pricedesk_core::{Progress, Result};

/// Up to here, a tick is priced within a frame.
pub fn is_large(points: usize) -> bool {
    points > 10_000
}

/// A second connection, kept so that the registers and a large session's records are read only once.
#[derive(Clone)]
pub struct Spare {
    opener: Opener,
    desk: Arc<Mutex<Option<Desk>>>,
}

impl Spare {
    pub fn beside(desk: &Desk) -> Self {
        Self { opener: desk.opener(), desk: Arc::default() }
    }

    /// Waits its turn, and is skipped if it was cancelled meanwhile.
    pub fn lend<T>(&self, progress: &Progress, work: impl FnOnce(&Desk) -> Result<T>) -> Result<T> {
        let mut kept = self.desk.lock().unwrap_or_else(PoisonError::into_inner);
        progress.check()?;
        // Taken out, so that a panic closes it rather than leave a transaction open for the next user.
        let desk = kept.take().map_or_else(|| self.opener.open(), Ok)?;
        let done = work(&desk);
        *kept = Some(desk);
        done
    }

    /// For work that neither waits nor keeps others waiting: it gets a new connection if this one is busy.
    pub fn take_or_open<T>(&self, work: impl FnOnce(&Desk) -> Result<T>) -> Result<T> {
        let idle = self.desk.try_lock().ok().and_then(|mut kept| kept.take());
        let desk = idle.map_or_else(|| self.opener.open(), Ok)?;
        let done = work(&desk);
        if let Ok(mut kept) = self.desk.try_lock() {
            kept.get_or_insert(desk);
        }
        done
    }
}
