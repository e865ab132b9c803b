//! Backups: checked copies in a folder beside the desk, thinned as they age.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use chrono::{Datelike, NaiveDateTime, TimeDelta};
use rusqlite::{Connection, OpenFlags};

use super::cipher::{self, FileKey, is_encrypted};
use super::draft::{Draft, clear_abandoned};
use crate::desk::Desk;
use crate::error::{may_be_held, require};
use crate::files::MEGABYTE;
use crate::keys::Passphrase;
use crate::values::{Clock, Digest, Instant};
use crate::{Error, Result};

const STAMP: &str = "%Y%m%d-%H%M%S";
const AUTOMATIC: &str = "automatic";
const EVERY: TimeDelta = TimeDelta::hours(4);
/// What the automatic backups may take between them.
const ALLOWANCE: u64 = 5_000 * MEGABYTE;
/// Records are only ever added, so the newest backup has all that the older ones do. These many stay regardless.
const ALWAYS_KEPT: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backup {
    pub path: PathBuf,
    pub made: Instant,
    /// "automatic", or what it was made before.
    pub occasion: String,
}

pub(super) fn folder_for(desk: &Path) -> PathBuf {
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
    require!(
        !is_encrypted(backup),
        "{name} is encrypted.",
        "Give the passphrase that the desk had when it was made."
    );
    restore_under(backup, path, clock, None)
}

/// As [`restore`]. The new desk has the backup's passphrase.
pub fn restore_encrypted(backup: &Path, path: &Path, clock: Clock, passphrase: &Passphrase) -> Result<Desk> {
    restore_under(backup, path, clock, Some(FileKey::of(backup, passphrase)?))
}

fn restore_under(backup: &Path, path: &Path, clock: Clock, key: Option<FileKey>) -> Result<Desk> {
    let name = backup.display();
    require!(backup.is_file(), "There is no backup at {name}.", "Check the path.");
    copy(&cipher::connect_with(backup, key.as_ref(), OpenFlags::SQLITE_OPEN_READ_ONLY)?, path, key.as_ref())?;
    Desk::open_under(path, clock, key).inspect_err(|_| drop(std::fs::remove_file(path)))
}

impl Desk {
    /// A checked copy of the whole desk, keys and preferences included, and encrypted if the desk is.
    pub fn back_up(&self, path: &Path) -> Result<()> {
        copy(&self.connection, path, self.key.as_ref())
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
        // Room is made first, or a full disk would never be thinned.
        clear_abandoned(&folder_for(&self.path));
        self.thin(ALLOWANCE)?;
        let made = match self.back_up_as(AUTOMATIC) {
            Err(error) if error.is_full_disk() => self.thin(0).and_then(|()| self.back_up_as(AUTOMATIC)),
            other => other,
        }?;
        self.set_preference(BACKED_UP, &edition)?;
        self.thin(ALLOWANCE).map(|()| Some(made))
    }

    fn thin(&self, allowance: u64) -> Result<()> {
        let size = |backup: &Backup| backup.path.metadata().map_or(0, |file| file.len());
        for old in surplus(backups(&self.path), self.now(), allowance, size) {
            match std::fs::remove_file(&old.path) {
                Err(error) if !may_be_held(&error) => return Err(Error::file("remove", &old.path, &error)),
                // One that another program has open goes next time, and must not stop the new backup.
                _ => {}
            }
        }
        Ok(())
    }

    /// For work that may be stopped and tried again: the backups of earlier tries make way for this one.
    pub(super) fn back_up_before(&self, occasion: &str) -> Result<()> {
        let mut earlier = backups(&self.path);
        earlier.retain(|backup| backup.occasion == occasion && self.holds_all_of(backup));
        if earlier.iter().any(|backup| backup.made == self.now()) {
            return Ok(());
        }
        self.back_up_as(occasion)?;
        for backup in earlier {
            // One that cannot be removed only takes up room.
            let _ = std::fs::remove_file(backup.path);
        }
        Ok(())
    }

    fn holds_all_of(&self, backup: &Backup) -> bool {
        let compare = || -> Result<bool> {
            let copy =
                cipher::connect_with(&backup.path, self.key.as_ref(), OpenFlags::SQLITE_OPEN_READ_ONLY)?;
            let mut ids = copy.prepare("SELECT id FROM record")?;
            for id in ids.query_map([], |row| row.get::<_, Digest>(0))? {
                if self.value::<i64>("SELECT seq FROM record WHERE id = ?1", [id?])?.is_none() {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        compare().unwrap_or(false)
    }

    pub(in crate::desk) fn back_up_as(&self, occasion: &str) -> Result<PathBuf> {
        let folder = folder_for(&self.path);
        std::fs::create_dir_all(&folder).map_err(|error| Error::file("create", &folder, &error))?;
        let path = folder.join(format!("{}-{occasion}.pricedesk", self.now().format(STAMP)));
        self.back_up(&path).map(|()| path)
    }
}

/// Through SQLite's backup API, as a copy of a live file can miss commits.
fn copy(source: &Connection, path: &Path, key: Option<&FileKey>) -> Result<()> {
    let draft = Draft::for_place(path)?;
    {
        let mut copy = cipher::connect(draft.path(), key)?;
        let step = rusqlite::backup::Backup::new(source, &mut copy)?.step(-1)?;
        require!(step == rusqlite::backup::StepResult::Done, "The desk is busy.", "Try again in a moment.");
        copy.query_row("PRAGMA journal_mode = DELETE", [], |_| Ok(()))?;
        check(&copy)?;
    }
    draft.finish()
}

pub(super) fn check(copy: &Connection) -> Result<()> {
    require!(
        is_sound(copy)?,
        "The copy did not pass its check, so it was not kept.",
        "Run Verify on the desk."
    );
    Ok(())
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

/// Of the automatic backups, the newest of each day is kept for a week, of each week for five, and of each month
/// for a year; and of those, only as many of the newest as fit in the `allowance` of bytes.
fn surplus(
    newest_first: Vec<Backup>,
    now: Instant,
    allowance: u64,
    size: impl Fn(&Backup) -> u64,
) -> Vec<Backup> {
    let (mut periods, mut taken) = (HashSet::new(), 0);
    let is_surplus = |backup: &Backup| {
        let (made, age) = (backup.made, (now - backup.made).num_days());
        let period = match age {
            ..7 => ("day", made.year(), made.ordinal()),
            7..35 => ("week", made.iso_week().year(), made.iso_week().week()),
            _ => ("month", made.year(), made.month()),
        };
        if !periods.insert(period) {
            return true;
        }
        taken += size(backup);
        periods.len() > ALWAYS_KEPT && (age > 365 || taken > allowance)
    };
    newest_first.into_iter().filter(|backup| backup.occasion == AUTOMATIC).filter(is_surplus).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many are kept of twice-daily backups over `days`, and of one made before a migration.
    fn kept(days: i64, allowance: u64, size: u64) -> usize {
        let now: Instant = "2026-06-28T20:00:00Z".parse().unwrap();
        let backup = |made, occasion: &str| Backup { path: PathBuf::new(), made, occasion: occasion.into() };
        let mut all: Vec<_> =
            (0..days * 2).map(|n| backup(now - TimeDelta::hours(12 * n), AUTOMATIC)).collect();
        all.push(backup(now, "before-format-2"));
        all.len() - surplus(all, now, allowance, |_| size).len()
    }

    #[test]
    fn backups_thin_to_days_then_weeks_then_months() {
        // 22 to 28 June; the four weeks from 25 May; May, April and March; and the one before a migration.
        assert_eq!(kept(120, ALLOWANCE, MEGABYTE), 7 + 4 + 3 + 1);
        // The months are now those from June 2025, whose last day is within the year, to May 2026.
        assert_eq!(kept(5 * 365, ALLOWANCE, MEGABYTE), 7 + 4 + 12 + 1);
    }

    #[test]
    fn large_backups_keep_to_the_allowance_and_a_full_disk_leaves_two() {
        assert_eq!(kept(5 * 365, ALLOWANCE, 1_300 * MEGABYTE), 3 + 1);
        assert_eq!(kept(120, 0, MEGABYTE), 2 + 1);
    }
}
