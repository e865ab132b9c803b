//! Making and opening the file, and bringing an older format up to date.

use std::path::Path;

use super::cipher::{self, FileKey, is_encrypted};
use super::draft::Draft;
use crate::desk::{Desk, sql};
use crate::error::require;
use crate::values::Clock;
use crate::{Error, Progress, Result, files};

/// "PDSK".
pub(super) const APPLICATION_ID: i32 = 0x5044_534B;
/// The indexes are written in one transaction, and a page that leaves the cache goes to the log each time.
const UPGRADE_CACHE_KILOBYTES: i32 = 100_000;

/// Whether opening this desk would first bring it up to date, which takes a while if it is large.
pub fn is_outdated(path: &Path) -> bool {
    let has_older_format = |connection: rusqlite::Connection| {
        let mark = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
        mark("application_id") == Ok(APPLICATION_ID)
            && mark("user_version").is_ok_and(|format| format < sql::MIGRATIONS.len() as i32)
    };
    path.is_file() && cipher::connect(path, None).is_ok_and(has_older_format)
}

impl Desk {
    pub fn open(path: &Path, clock: Clock) -> Result<Self> {
        Self::open_under(path, clock, None).map_err(|error| match is_encrypted(path) {
            true => Error::new(format!("{} is encrypted.", path.display()), "Give its passphrase."),
            false => error,
        })
    }

    /// As [`Self::open`], for a desk that [`is_outdated`]. Stopped at any moment, it leaves the desk as it was.
    pub fn upgrade(path: &Path, clock: Clock, progress: &Progress) -> Result<Self> {
        Self::open_with(path, clock, None, sql::MIGRATIONS, progress)
    }

    pub(in crate::desk) fn open_under(path: &Path, clock: Clock, key: Option<FileKey>) -> Result<Self> {
        Self::open_with(path, clock, key, sql::MIGRATIONS, &Progress::default())
    }

    fn open_with(
        path: &Path,
        clock: Clock,
        key: Option<FileKey>,
        migrations: &[&str],
        progress: &Progress,
    ) -> Result<Self> {
        let name = path.display();
        require!(path.is_file(), "There is no desk at {name}.", "Check the path, or create a desk there.");
        let desk = Self::connect(path, clock, key)?;
        // Nothing is written until the file is known to be ours.
        let id = desk.value::<i32>("PRAGMA application_id", [])?;
        require!(id == Some(APPLICATION_ID), "{name} is not a Pricedesk desk.", "Choose a desk file.");
        let format = desk.format()?;
        require!(
            format <= migrations.len(),
            "{name} was written by a newer version of Pricedesk.",
            "Update Pricedesk; the file has not been touched."
        );
        desk.configure()?;
        if format < migrations.len() {
            desk.back_up_before(&format!("before-format-{}", migrations.len()))?;
            desk.connection.pragma_update(None, "cache_size", -UPGRADE_CACHE_KILOBYTES)?;
            desk.migrate(migrations, progress)?;
            desk.configure()?;
        }
        Ok(desk)
    }

    /// Builds a desk beside `path` and moves it there only once `fill` has succeeded.
    pub(crate) fn build<T>(
        path: &Path,
        clock: Clock,
        fill: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<(Self, T)> {
        std::fs::create_dir_all(files::folder_of(path))
            .map_err(|error| Error::file("create", path, &error))?;
        let draft = Draft::for_place(path)?;
        let filled = {
            let desk = Self::connect(draft.path(), clock.clone(), None)?;
            desk.connection.pragma_update(None, "application_id", APPLICATION_ID)?;
            desk.migrate(sql::MIGRATIONS, &Progress::default())?;
            desk.at_once(|| fill(&desk))?
        };
        draft.finish()?;
        Ok((Self::open(path, clock)?, filled))
    }

    #[cfg(test)]
    pub(crate) fn in_memory(clock: Clock) -> Self {
        let connection = rusqlite::Connection::open_in_memory().unwrap();
        plan_statements_once(&connection).unwrap();
        let desk = Self { connection, path: Default::default(), clock, key: None, cache: Default::default() };
        desk.migrate(sql::MIGRATIONS, &Progress::default()).unwrap();
        desk
    }

    #[cfg(test)]
    pub(crate) fn copy_in_memory(&self) -> Self {
        let mut copy = Self::in_memory(self.clock());
        rusqlite::backup::Backup::new(&self.connection, &mut copy.connection).unwrap().step(-1).unwrap();
        copy
    }

    fn connect(path: &Path, clock: Clock, key: Option<FileKey>) -> Result<Self> {
        let path = std::path::absolute(path).map_err(|error| Error::file("open", path, &error))?;
        let connection = cipher::connect(&path, key.as_ref())?;
        plan_statements_once(&connection)?;
        Ok(Self { connection, path, clock, key, cache: Default::default() })
    }

    fn configure(&self) -> Result<()> {
        // `FULL`, as an action must be on disk when it shows; recursive triggers also stop `INSERT OR REPLACE`.
        self.connection.execute_batch(
            "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA recursive_triggers = ON;
             PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF; PRAGMA cache_size = -16000;
             PRAGMA journal_size_limit = 16000000",
        )?;
        if !self.connection.is_readonly(rusqlite::MAIN_DB)? {
            self.value::<String>("PRAGMA journal_mode = WAL", [])?;
        }
        Ok(())
    }

    fn format(&self) -> Result<usize> {
        Ok(self.value("PRAGMA user_version", [])?.unwrap_or(0))
    }

    /// Indexes are never migrated: they are built again from the records.
    fn migrate(&self, migrations: &[&str], progress: &Progress) -> Result<()> {
        self.at_once(|| {
            for step in migrations.iter().skip(self.format()?) {
                self.connection.execute_batch(step)?;
            }
            self.connection.pragma_update(None, "user_version", migrations.len())?;
            // A fault must not lock the desk out of the new version: Verify will name it.
            self.index_afresh(progress).map(drop)
        })
    }
}

pub(super) fn plan_statements_once(connection: &rusqlite::Connection) -> Result<()> {
    connection.set_prepared_statement_cache_capacity(160);
    // Without this, SQLite compiles a statement again for each new value of a bound or a limit.
    connection.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    Ok(())
}

/// A warning, where `path` is somewhere that corrupts live SQLite files.
pub fn unsafe_place(path: &Path) -> Option<String> {
    const SYNCED: [&str; 10] = [
        "dropbox",
        "onedrive",
        "google drive",
        "googledrive",
        "my drive",
        "icloud",
        "mobile documents",
        "cloudstorage",
        "nextcloud",
        "owncloud",
    ];
    // Syncthing's and OneDrive's. A SharePoint library that OneDrive syncs can have any name.
    const MARKERS: [&str; 2] = [".stfolder", ".849C9593-D756-4E56-8D6E-42412F2A707B"];
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let is_synced = |folder: &Path| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        SYNCED.iter().any(|service| name.starts_with(service))
            || MARKERS.iter().any(|marker| folder.join(marker).exists())
    };
    let mounts = std::fs::read_to_string("/proc/mounts").unwrap_or_default();
    let place = if path.ancestors().skip(1).any(is_synced) {
        "in a cloud-synced folder"
    } else if is_on_network(&path, &mounts) {
        "on a network drive"
    } else {
        return None;
    };
    Some(format!(
        "This desk is {place}, which can corrupt it. Keep it on a local disk, and share work by sync."
    ))
}

fn is_on_network(path: &Path, mounts: &str) -> bool {
    const REMOTE: [&str; 7] = ["nfs", "cifs", "smb", "afs", "fuse.sshfs", "fuse.rclone", "fuse.gvfsd"];
    let text = path.to_string_lossy();
    let is_share = text.starts_with(r"\\?\UNC\") || (text.starts_with(r"\\") && !text.starts_with(r"\\?\"));
    let mounts = mounts.lines().filter_map(|line| {
        let mut columns = line.split(' ').skip(1);
        Some((columns.next()?.replace("\\040", " "), columns.next()?))
    });
    let mount = mounts.filter(|(point, _)| path.starts_with(point)).max_by_key(|(point, _)| point.len());
    is_share || mount.is_some_and(|(_, kind)| REMOTE.iter().any(|remote| kind.starts_with(remote)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Passphrase;
    use crate::desk::NewDesk;
    use crate::point::Source;
    use crate::register::SourceChange;

    fn new_desk(folder: &Path) -> (Desk, crate::Signer) {
        let clock = Clock::new(|| "2026-03-10T12:00:00Z".parse().unwrap());
        let name = "Edith".parse::<crate::values::Name>().unwrap();
        let new = NewDesk { name: name.clone(), founder: name, passphrase: Passphrase::new("long enough") };
        let (desk, signer, _) = Desk::create(&folder.join("desk.db"), clock, &new).unwrap();
        (desk, signer)
    }

    #[test]
    fn a_migration_is_preceded_by_a_backup_and_the_result_is_closed_to_older_versions() {
        let folder = tempfile::tempdir().unwrap();
        let (desk, _) = new_desk(folder.path());
        let later = [sql::MIGRATIONS, &["CREATE TABLE later (x TEXT) STRICT"]].concat();
        let migrated =
            Desk::open_with(desk.path(), desk.clock.clone(), None, &later, &Progress::default()).unwrap();
        assert_eq!(migrated.people().unwrap().all().count(), 1);
        let kept = crate::desk::backups(desk.path());
        assert_eq!(Desk::open(&kept[0].path, desk.clock.clone()).unwrap().edition(), desk.edition());
        assert!(desk.reopen().err().unwrap().cause().contains("newer version"));
    }

    #[test]
    fn a_migration_that_is_stopped_changes_nothing_and_leaves_one_backup_however_often() {
        let folder = tempfile::tempdir().unwrap();
        let (desk, _) = new_desk(folder.path());
        let later = [sql::MIGRATIONS, &["CREATE TABLE later (x TEXT) STRICT"]].concat();
        let stopped = Progress::default();
        stopped.cancel();
        for minute in [0, 0, 1] {
            let now = desk.now() + chrono::TimeDelta::minutes(minute);
            let tried = Desk::open_with(desk.path(), Clock::new(move || now), None, &later, &stopped);
            assert_eq!(tried.err().unwrap().cause(), "Cancelled.");
            assert_eq!(crate::desk::backups(desk.path()).len(), 1);
        }
        assert_eq!(desk.reopen().unwrap().verify(&Progress::default()).unwrap().faults, [""; 0]);
    }

    #[test]
    fn a_full_disk_or_a_read_only_file_is_named_and_changes_nothing() {
        for (pragma, cause) in [("max_page_count = 1", "disk is full"), ("query_only = ON", "read-only")] {
            let folder = tempfile::tempdir().unwrap();
            let (desk, signer) = new_desk(folder.path());
            desk.connection.execute_batch(&format!("PRAGMA {pragma}")).unwrap();
            let firm = Source { note: "x".repeat(500_000), ..Source::new("Trader A".parse().unwrap()) };
            let error = desk.change_sources(&signer, SourceChange::Sources(vec![firm])).unwrap_err();
            assert!(error.cause().contains(cause), "{error}");
            assert!(desk.sources().unwrap().firms.is_empty());
        }
    }

    #[test]
    fn the_linked_sqlite_cannot_lose_a_write_when_its_log_is_reset() {
        assert!(rusqlite::version_number() >= 3_051_003, "{}", rusqlite::version());
    }

    #[test]
    fn synced_and_network_places_are_recognised() {
        assert!(unsafe_place(Path::new("/home/a/OneDrive - Firm/desk.db")).is_some());
        let library = tempfile::tempdir().unwrap();
        let desk = library.path().join("Metals/desk.db");
        assert_eq!(unsafe_place(&desk), None);
        std::fs::write(library.path().join(".849C9593-D756-4E56-8D6E-42412F2A707B"), "").unwrap();
        assert!(unsafe_place(&desk).is_some());
        let mounts = "/dev/a / ext4 rw\nhost:/x /mnt/team\\040share nfs4 rw\n";
        assert!(is_on_network(Path::new("/mnt/team share/desk.db"), mounts));
        assert!(is_on_network(Path::new(r"\\server\share\desk.db"), ""));
        assert!(is_on_network(Path::new(r"\\?\UNC\server\share\desk.db"), ""));
        assert!(!is_on_network(Path::new(r"\\?\C:\desk.db"), ""));
        assert!(!is_on_network(Path::new("/home/a/desk.db"), mounts));
    }
}
