//! An outbox that is a folder: two files for each event, written whole and never changed.

use std::path::{Path, PathBuf};

use super::Outlet;
use crate::desk::Desk;
use crate::error::require;
use crate::files::write_once;
use crate::report::feed::Event;
use crate::{Error, Result};

/// It stays behind when a subscriber's program takes the events away.
const MARKER: &str = ".outbox";

pub(super) struct Folder(PathBuf);

impl Folder {
    pub fn reach(desk: &Desk, path: &Path) -> Result<Self> {
        let name = path.display();
        let real = path.canonicalize().ok().filter(|real| real.is_dir()).ok_or_else(|| {
            Error::new(
                format!("The outbox {name} cannot be reached."),
                "Check that the folder exists and is connected. Nothing is lost meanwhile.",
            )
        })?;
        require!(
            !desk.path().canonicalize().is_ok_and(|desk| desk.starts_with(&real)),
            "{name} holds the desk itself, which names sources.",
            "Choose a folder that holds only what subscribers may read."
        );
        // Not the real path: a link or a drive's letter may lead elsewhere tomorrow.
        Ok(Self(std::path::absolute(path).unwrap_or(real).components().collect()))
    }

    fn files_of(&self, event: &str) -> [PathBuf; 2] {
        ["json", "csv"].map(|ending| self.0.join(format!("{event}.{ending}")))
    }
}

impl Outlet for Folder {
    fn address(&self) -> String {
        self.0.to_string_lossy().into_owned()
    }

    fn is_in_use(&mut self) -> Result<bool> {
        let mut entries = self.0.read_dir().map_err(|error| Error::file("read", &self.0, &error))?;
        Ok(entries.next().is_some())
    }

    fn holds(&mut self, event: &str) -> Result<bool> {
        Ok(self.files_of(event).iter().all(|file| file.is_file()))
    }

    fn put(&mut self, event: &Event) -> Result<()> {
        write_once(&self.0.join(MARKER), b"Pricedesk delivers to this folder.\n")?;
        let [json, csv] = self.files_of(&event.name);
        write_once(&json, &event.json()?)?;
        write_once(&csv, &event.csv()?)
    }
}
