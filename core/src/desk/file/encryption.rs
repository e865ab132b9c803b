//! Encrypting a desk, and taking the encryption off. The file is written afresh beside itself, checked, and moved
//! into place in one step, so a crash at any moment leaves it whole: as it was, or as it was to be.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::Connection;

use super::backup::{self, Backup, backups};
use super::cipher::{self, FileKey, is_encrypted};
use super::draft::{Draft, clear_abandoned};
use super::open::APPLICATION_ID;
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::keys::Passphrase;
use crate::values::{Clock, Digest, Name};
use crate::{Progress, Result, files};

/// How long other connections are given to close.
const TRIES: u32 = 100;
const BETWEEN_TRIES: Duration = Duration::from_millis(100);

/// All that it takes to open a desk again, without holding it open.
#[derive(Clone)]
pub struct Opener {
    path: PathBuf,
    clock: Clock,
    key: Option<FileKey>,
}

impl Desk {
    /// Opens an encrypted desk.
    pub fn unlock(path: &Path, clock: Clock, passphrase: &Passphrase) -> Result<Self> {
        let name = path.display();
        require!(path.is_file(), "There is no desk at {name}.", "Check the path, or create a desk there.");
        let key = FileKey::of(path, passphrase)?;
        // A decryption that was cut short has left a plain draft.
        clear_abandoned(files::folder_of(path));
        Self::open_under(path, clock, Some(key))
    }

    pub fn opener(&self) -> Opener {
        Opener { path: self.path.clone(), clock: self.clock(), key: self.key.clone() }
    }

    pub fn is_encrypted(&self) -> bool {
        self.key.is_some()
    }

    /// Whether this is one person's laptop, encrypted under their own passphrase. The two then change together.
    pub fn follows_passphrase(&self, own: &Passphrase) -> Result<bool> {
        Ok(self.only_holder()?.is_some() && self.key.as_ref().is_some_and(|key| key.comes_from(own)))
    }

    /// The person whose keys this copy holds, if there is only one.
    pub fn only_holder(&self) -> Result<Option<Name>> {
        let mut names: BTreeSet<_> = self.keyring()?.into_iter().map(|(name, _)| name).collect();
        Ok(names.pop_first().filter(|_| names.is_empty()))
    }

    /// Closes this connection. The file can be converted once every other has been closed too.
    pub fn close(self) -> Opener {
        self.opener()
    }

    /// For a desk that has just been made, and so holds nothing secret yet. If it fails, the desk is removed.
    pub fn encrypt_new(self, passphrase: &Passphrase) -> Result<Self> {
        let new = self.close();
        new.encrypt(passphrase, &Progress::default()).inspect_err(|_| drop(std::fs::remove_file(&new.path)))
    }

    /// Those in the desk's folder of backups that open with no passphrase.
    pub fn plain_backups(&self) -> Vec<Backup> {
        backups(&self.path).into_iter().filter(|backup| !is_encrypted(&backup.path)).collect()
    }

    /// Any other plain copies of this desk that lie with it or its backups. They may be in use as desks, so
    /// they are only pointed out.
    pub fn plain_copies(&self) -> Result<Vec<PathBuf>> {
        let Some(founding) = self.people()?.desk_id() else { return Ok(Vec::new()) };
        let mut copies = Vec::new();
        for folder in [files::folder_of(&self.path), &backup::folder_for(&self.path)] {
            copies
                .extend(std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
        }
        let automatic = backups(&self.path);
        copies.retain(|path| automatic.iter().all(|backup| backup.path != *path));
        copies.retain(|path| is_closed_plain_desk(path) && holds(path, founding));
        copies.sort();
        Ok(copies)
    }

    /// Puts the plain backups under this desk's passphrase, and returns how many there were.
    pub fn encrypt_backups(&self, progress: &Progress) -> Result<usize> {
        require!(self.is_encrypted(), "The desk itself is not encrypted.", "Encrypt it first.");
        let plain = self.plain_backups();
        for (done, backup) in plain.iter().enumerate() {
            progress.report(done, plain.len())?;
            convert(&backup.path, None, self.key.as_ref(), progress)?;
        }
        Ok(plain.len())
    }
}

impl Opener {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn open(&self) -> Result<Desk> {
        Desk::open_under(&self.path, self.clock.clone(), self.key.clone())
    }

    /// On a desk that is encrypted already, this changes its passphrase.
    pub fn encrypt(&self, passphrase: &Passphrase, progress: &Progress) -> Result<Desk> {
        let is_demo = self.open()?.people()?.is_demo();
        require!(!is_demo, "The demo desk has no passphrases.", "Create a desk of your own.");
        self.convert_to(Some(FileKey::new(passphrase)?), progress)
    }

    pub fn decrypt(&self, progress: &Progress) -> Result<Desk> {
        require!(self.key.is_some(), "This desk is not encrypted.", "There is nothing to do.");
        self.convert_to(None, progress)
    }

    fn convert_to(&self, key: Option<FileKey>, progress: &Progress) -> Result<Desk> {
        convert(&self.path, self.key.as_ref(), key.as_ref(), progress)?;
        Desk::open_under(&self.path, self.clock.clone(), key)
    }
}

fn holds(plain_desk: &Path, record: Digest) -> bool {
    let sql = "SELECT 1 FROM record WHERE id = ?1";
    cipher::connect(plain_desk, None).is_ok_and(|desk| desk.query_row(sql, [record], |_| Ok(())).is_ok())
}

/// By its header, so that no other program's database is opened.
fn is_closed_plain_desk(path: &Path) -> bool {
    const MARK_AT: usize = 68;
    let mut header = [0; MARK_AT + 4];
    path.is_file()
        && !files::is_in_use(path)
        && File::open(path).and_then(|mut file| file.read_exact(&mut header)).is_ok()
        && header[MARK_AT..] == APPLICATION_ID.to_be_bytes()
}

fn convert(path: &Path, from: Option<&FileKey>, to: Option<&FileKey>, progress: &Progress) -> Result<()> {
    // Through a link, it is the file itself that must be replaced.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let source = cipher::connect(path, from)?;
    take_for_itself(&source, progress)?;
    let draft = Draft::beside(path)?;
    source.execute(
        "ATTACH ?1 AS converted KEY ?2",
        (draft.path().to_string_lossy(), FileKey::spelt(to).as_str()),
    )?;
    source.execute_batch("PRAGMA converted.synchronous = FULL; PRAGMA temp_store = MEMORY; BEGIN")?;
    source.query_row("SELECT sqlcipher_export('converted')", [], |_| Ok(()))?;
    for mark in ["application_id", "user_version"] {
        let value: i32 = source.pragma_query_value(Some("main"), mark, |row| row.get(0))?;
        source.pragma_update(Some("converted"), mark, value)?;
    }
    source.execute_batch("COMMIT; DETACH converted")?;
    progress.check()?;
    backup::check(&cipher::connect(draft.path(), to)?)?;
    progress.check()?;
    // Windows replaces no open file. Elsewhere, the lock is kept until the old file is gone.
    let _locked = cfg!(unix).then_some(source);
    draft.replace()
}

/// Folds the log into the file and locks everyone else out, so that no write is left behind in the old one.
fn take_for_itself(connection: &Connection, progress: &Progress) -> Result<()> {
    let journal = |pragma| connection.query_row(pragma, [], |row| row.get::<_, String>(0));
    for _ in 0..TRIES {
        match journal("PRAGMA journal_mode = DELETE") {
            Ok(_) => {
                connection.execute_batch("PRAGMA main.locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")?;
                if journal("PRAGMA journal_mode")? == "delete" {
                    return Ok(());
                }
                break;
            }
            Err(error) if error.sqlite_error_code() == Some(rusqlite::ErrorCode::DatabaseBusy) => {}
            Err(error) => return Err(error.into()),
        }
        progress.check()?;
        std::thread::sleep(BETWEEN_TRIES);
    }
    refuse!(
        "The desk is open in another window or program, so nothing was changed.",
        "Close it there, and try again."
    )
}
