//! Backups: checked copies in a folder beside the desk, thinned as they age.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use chrono::{Datelike, NaiveDateTime, TimeDelta};
use rusqlite::{Connection, OpenFlags};

use crate::desk::Desk;
use crate::error::require;
use crate::values::{Clock, Digest, Instant};
use crate::{Error, Result, files};

const STAMP: &str = "%Y%m%d-%H%M%S";
const AUTOMATIC: &str = "automatic";
const EVERY: TimeDelta = TimeDelta::hours(4);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backup {
    pub path: PathBuf,
    pub made: Instant,
    /// "automatic", or what it was made before.
    pub occasion: String,
}

fn folder_for(desk: &Path) -> PathBuf {
    desk.with_added_extension("backups")
}

/// The backups kept beside a desk, the newest first. The desk itself need not be readable.
pub fn backups(desk: &Path) -> Vec<Backup> {
    let read = |path: PathBuf| {
        let name = path.file_name()?.to_str()?.strip_suffix(".pricedesk")?;
        let (made, occasion) = NaiveDateTime::parse_and_remainder(name, STAMP).ok()?;
        Some(Backup { made: made.and_utc(), occasion: occasion.strip_prefix('-')?.to_owned(), path })
    };
    let entries = std::fs::read_dir(folder_for(desk)).into_iter().flatten().flatten();
    let mut all: Vec<_> = entries.filter_map(|entry| read(entry.path())).collect();
    all.sort_by_key(|backup| std::cmp::Reverse(backup.made));
    all
}

/// Opens a copy of `backup` as a new desk at `path`. Neither the backup nor any other desk is touched.
pub fn restore(backup: &Path, path: &Path, clock: Clock) -> Result<Desk> {
    let name = backup.display();
    require!(backup.is_file(), "There is no backup at {name}.", "Check the path.");
    copy(&Connection::open_with_flags(backup, OpenFlags::SQLITE_OPEN_READ_ONLY)?, path)?;
    Desk::open(path, clock).inspect_err(|_| drop(std::fs::remove_file(path)))
}

impl Desk {
    /// A checked copy of the whole desk, keys and preferences included.
    pub fn back_up(&self, path: &Path) -> Result<()> {
        copy(&self.connection, path)
    }

    /// Makes an automatic backup if the last is old and the desk has changed, and thins the others.
    pub fn back_up_if_due(&self) -> Result<Option<PathBuf>> {
        const BACKED_UP: &str = "backed-up-edition";
        let (now, edition) = (self.now(), self.edition()?);
        // A laptop that is waiting to be admitted holds nothing, and would put off the first real backup.
        if edition == 0 {
            return Ok(None);
        }
        let last = backups(&self.path).into_iter().find(|it| it.occasion == AUTOMATIC && it.made <= now);
        if last.is_some_and(|last| now - last.made < EVERY || self.preference(BACKED_UP) == Some(edition)) {
            return Ok(None);
        }
        let made = self.back_up_as(AUTOMATIC)?;
        self.set_preference(BACKED_UP, &edition)?;
        for old in surplus(backups(&self.path), now) {
            std::fs::remove_file(&old.path).map_err(|error| Error::file("remove", &old.path, &error))?;
        }
        Ok(Some(made))
    }

    pub(in crate::desk) fn back_up_as(&self, occasion: &str) -> Result<PathBuf> {
        let folder = folder_for(&self.path);
        std::fs::create_dir_all(&folder).map_err(|error| Error::file("create", &folder, &error))?;
        let path = folder.join(format!("{}-{occasion}.pricedesk", self.now().format(STAMP)));
        self.back_up(&path).map(|()| path)
    }
}

/// Through SQLite's backup API, as a copy of a live file can miss commits.
fn copy(source: &Connection, path: &Path) -> Result<()> {
    let name = path.display();
    require!(!path.exists(), "{name} already exists.", "Choose another name.");
    let failed = |error| Error::file("write", path, &error);
    let draft = tempfile::Builder::new()
        .prefix(".pricedesk-")
        .tempfile_in(files::folder_of(path))
        .map_err(failed)?
        .into_temp_path();
    {
        let mut copy = Connection::open(&draft)?;
        let step = rusqlite::backup::Backup::new(source, &mut copy)?.step(-1)?;
        require!(step == rusqlite::backup::StepResult::Done, "The desk is busy.", "Try again in a moment.");
        copy.query_row("PRAGMA journal_mode = DELETE", [], |_| Ok(()))?;
        require!(
            is_sound(&copy)?,
            "The copy did not pass its check, so it was not kept.",
            "Run Verify on the desk."
        );
    }
    draft.persist_noclobber(path).map_err(|failure| failed(failure.error))
}

/// SQLite finds no damage, and every record and file still has its hash.
fn is_sound(copy: &Connection) -> Result<bool> {
    let mut sound = copy.query_row("PRAGMA quick_check", [], |row| row.get::<_, String>(0))? == "ok";
    let mut contents =
        copy.prepare("SELECT id, bytes FROM record UNION ALL SELECT digest, bytes FROM file")?;
    let mut rows = contents.query([])?;
    while let Some(row) = rows.next()? {
        sound &= row.get_ref(1)?.as_blob().ok().map(Digest::of) == Some(row.get(0)?);
    }
    Ok(sound)
}

/// Of the automatic backups, the newest of each day is kept for a week, of each week for five, and of each
/// month for good.
fn surplus(newest_first: Vec<Backup>, now: Instant) -> Vec<Backup> {
    let mut periods = HashSet::new();
    let is_surplus = |backup: &Backup| {
        let made = backup.made;
        let period = match (now - made).num_days() {
            ..7 => ("day", made.year(), made.ordinal()),
            7..35 => ("week", made.iso_week().year(), made.iso_week().week()),
            _ => ("month", made.year(), made.month()),
        };
        backup.occasion == AUTOMATIC && !periods.insert(period)
    };
    newest_first.into_iter().filter(is_surplus).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backups_thin_to_days_then_weeks_then_months() {
        let now: Instant = "2026-06-28T20:00:00Z".parse().unwrap();
        let twice_daily = (0..240).map(|n| Backup {
            path: PathBuf::new(),
            made: now - TimeDelta::hours(12 * n),
            occasion: AUTOMATIC.into(),
        });
        let mut all: Vec<_> = twice_daily.collect();
        all.push(Backup { path: PathBuf::new(), made: now, occasion: "before-format-2".into() });
        // 22 to 28 June; the four weeks from 25 May; May, April and March; and the one before a migration.
        assert_eq!(all.len() - surplus(all, now).len(), 7 + 4 + 3 + 1);
    }
}
