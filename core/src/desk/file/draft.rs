//! A database on its way to its place. It gets there whole or not at all, and what a killed program leaves
//! behind is cleared by the next one.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{TempDir, TempPath};

use crate::error::{refuse, require};
use crate::files::{self, DRAFT_PREFIX, Existing};
use crate::{Error, Result};

const LOCK: &str = "lock";
/// A draft without a lock is an export's or an older version's, and none takes this long between writes.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// Its own hidden folder also holds SQLite's journal, and a lock that says it is being worked on.
pub(super) struct Draft {
    file: TempPath,
    _lock: File,
    _folder: TempDir,
    place: PathBuf,
}

impl Draft {
    pub fn for_place(place: &Path) -> Result<Self> {
        let name = place.display();
        require!(!place.exists(), "{name} already exists.", "Open it, or choose another name.");
        files::check_can_be_written(place)?;
        if let Some(log) = files::logs_of(place).find(|log| log.exists()) {
            let log = log.display();
            refuse!(
                "{log} is left from an earlier desk of that name, and would corrupt the new one.",
                "Choose another name. Keep that file with the desk it belongs to: it may hold its latest work."
            );
        }
        Self::beside(place)
    }

    /// For a file that is there already.
    pub fn beside(place: &Path) -> Result<Self> {
        clear_abandoned(files::folder_of(place));
        let make = || {
            let whole = files::unlimited(place)?;
            let folder =
                tempfile::Builder::new().prefix(DRAFT_PREFIX).tempdir_in(files::folder_of(&whole))?;
            let lock = File::create(folder.path().join(LOCK))?;
            // A file system without locks cannot be swept by them either.
            let _ = lock.try_lock();
            // A temporary file is readable by its owner alone, and the desk keeps that.
            let file = tempfile::NamedTempFile::new_in(&folder)?.into_temp_path();
            Ok(Self { file, _lock: lock, _folder: folder, place: place.to_owned() })
        };
        make().map_err(|error| Error::file("write", place, &error))
    }

    pub fn path(&self) -> &Path {
        &self.file
    }

    pub fn finish(self) -> Result<()> {
        files::move_to(self.file, &self.place, Existing::Kept)
            .map_err(|failure| Error::file("write", &self.place, &failure.error))
    }

    pub fn replace(self) -> Result<()> {
        files::move_to(self.file, &self.place, Existing::Replaced)
            .map_err(|failure| Error::file("replace", &self.place, &failure.error))?;
        // Later work must not outlast the move in a power cut. Windows cannot open a folder, and needs no flush.
        let _ = File::open(files::folder_of(&self.place)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// One that cannot be cleared is left for the next time.
pub(super) fn clear_abandoned(folder: &Path) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX)) {
        let path = entry.path();
        let age =
            entry.metadata().and_then(|it| it.modified()).ok().and_then(|written| written.elapsed().ok());
        let is_abandoned = match File::options().write(true).open(path.join(LOCK)) {
            Ok(lock) => lock.try_lock().is_ok(),
            Err(_) => age.is_some_and(|age| age > ABANDONED_AFTER),
        };
        if is_abandoned {
            let _ = if path.is_dir() { std::fs::remove_dir_all(path) } else { std::fs::remove_file(path) };
        }
    }
}
