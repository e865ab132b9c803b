//! The desk: one SQLite file of signed records, the indexes built from them, and everything a person can do.

mod actions;
mod file;
mod log;
mod queries;
pub(crate) mod sql;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

pub use actions::*;
pub use file::*;
pub use log::Verification;
pub(crate) use log::{CLOCK_TOLERANCE, Extent};
pub use queries::*;
use rusqlite::Connection;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sql::Json;

use crate::Result;
use crate::values::{Clock, Instant};

/// One connection to a desk file. Each thread uses its own: see [`Desk::reopen`].
pub struct Desk {
    connection: Connection,
    path: PathBuf,
    clock: Clock,
    key: Option<file::FileKey>,
    cache: RefCell<log::Cache>,
}

impl Desk {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn now(&self) -> Instant {
        self.clock.now()
    }

    pub fn clock(&self) -> Clock {
        self.clock.clone()
    }

    /// Another connection to the same file.
    pub fn reopen(&self) -> Result<Self> {
        self.opener().open()
    }

    /// Grows whenever a record arrives, from this connection or any other.
    pub fn edition(&self) -> Result<i64> {
        Ok(self.value("SELECT coalesce(max(seq), 0) FROM record", [])?.unwrap_or(0))
    }

    /// Runs `work` so that all of it is on disk, or none. Calls may nest.
    pub fn at_once<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.transact("BEGIN IMMEDIATE", work, |_| true)
    }

    /// Runs `work` and then takes it back, to see what it would do.
    pub(crate) fn rehearse<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.transact("BEGIN IMMEDIATE", work, |_| false)
    }

    /// Runs `work` against one moment of the desk, whatever others write meanwhile.
    pub(crate) fn snapshot<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.transact("BEGIN", work, |_| true)
    }

    fn transact<T>(&self, begin: &str, work: impl FnOnce() -> Result<T>, keep: fn(&T) -> bool) -> Result<T> {
        let (begin, commit, roll_back) = if self.connection.is_autocommit() {
            self.cache.borrow_mut().begin_transaction();
            (begin, "COMMIT", "ROLLBACK")
        } else {
            ("SAVEPOINT inner", "RELEASE inner", "ROLLBACK TO inner; RELEASE inner")
        };
        self.execute(begin, [])?;
        let outcome = match work() {
            Ok(done) if keep(&done) => match self.execute(commit, []) {
                Ok(_) => return Ok(done),
                Err(error) => Err(error),
            },
            other => other,
        };
        self.cache.borrow_mut().roll_back();
        // After some faults SQLite has rolled back already, and the first error is the one to report.
        let _ = self.connection.execute_batch(roll_back);
        outcome
    }

    /// A setting of this copy of the desk. One that cannot be read is as good as unset.
    pub fn preference<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let stored = self.value("SELECT value FROM preference WHERE name = ?1", [name]);
        stored.ok().flatten().map(|Json(value)| value)
    }

    pub fn set_preference(&self, name: &str, value: &impl Serialize) -> Result<()> {
        self.execute("INSERT OR REPLACE INTO preference VALUES (?1, ?2)", (name, Json(value))).map(drop)
    }
}
