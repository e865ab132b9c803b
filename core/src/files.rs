//! Reading and writing whole files safely.

mod windows;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, PathPersistError, TempPath};
pub(crate) use windows::unlimited;

use crate::error::{may_be_held, refuse, require};
use crate::{Error, Result};

pub(crate) const MEGABYTE: u64 = 1_000_000;
/// How the name of every unfinished file begins.
pub(crate) const DRAFT_PREFIX: &str = ".pricedesk-";
const LOG_ENDINGS: [&str; 3] = ["-wal", "-shm", "-journal"];

/// Reads a file of at most `megabytes`, refusing a larger one without loading it.
pub(crate) fn read_within(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let failed = |error| Error::file("read", path, &error);
    let limit = megabytes * MEGABYTE;
    let name = path.display();
    check_not_a_folder(path).map_err(failed)?;
    let file = std::fs::File::open(path).map_err(failed)?;
    let mut size = file.metadata().map_err(failed)?.len();
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.reserve(size as usize);
        // A pipe or a device reports no size, so the read is bounded too.
        size = file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)? as u64;
    }
    require!(size <= limit, "{name} is over the {megabytes} MB limit.", "Split it into smaller files.");
    Ok(bytes)
}

/// Writes `path` so that it holds all of `bytes` or is left as it was. It never replaces a desk.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, bytes, Access::Usual)
}

/// As [`write_whole`], for a key: only its owner can read it.
pub fn write_private(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, bytes, Access::Private)
}

/// As [`write_whole`], but a file that is there already is left as it is, even if it came a moment ago.
pub(crate) fn write_once(path: &Path, bytes: &[u8]) -> Result<()> {
    if path.is_file() {
        return Ok(());
    }
    let failed = |error| Error::file("write", path, &error);
    let mut draft = draft_of(path, Access::Usual)?;
    draft.write_all(bytes).and_then(|()| draft.as_file().sync_all()).map_err(failed)?;
    match move_to(draft.into_temp_path(), path, Existing::Kept) {
        Ok(()) => Ok(()),
        Err(_) if path.is_file() => Ok(()),
        // Some network shares can rename only in the way that would replace.
        Err(refused) => {
            move_to(refused.path, path, Existing::Replaced).map_err(|refused| failed(refused.error))
        }
    }
}

fn write(path: &Path, bytes: &[u8], access: Access) -> Result<()> {
    let mut draft = draft_of(path, access)?;
    draft
        .write_all(bytes)
        .and_then(|()| finish(draft, path))
        .map_err(|error| Error::file("write", path, &error))
}

/// Flushes a draft to the disk, and puts it in the place of whatever is at `path`.
pub(crate) fn finish(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    draft.as_file().sync_all()?;
    Ok(move_to(draft.into_temp_path(), path, Existing::Replaced)?)
}

/// What becomes of a file that is in a draft's place already.
#[derive(Clone, Copy)]
pub(crate) enum Existing {
    Kept,
    Replaced,
}

pub(crate) fn move_to(draft: TempPath, path: &Path, existing: Existing) -> Result<(), PathPersistError> {
    let path = unlimited(path).unwrap_or_else(|_| path.to_owned());
    let attempt = |draft: TempPath| match existing {
        Existing::Kept => draft.persist_noclobber(&path),
        Existing::Replaced => draft.persist(&path),
    };
    windows::patiently(attempt(draft), |refused| may_be_held(&refused.error), |refused| attempt(refused.path))
}

/// Windows would say only that access is denied.
fn check_not_a_folder(path: &Path) -> io::Result<()> {
    if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(()) }
}

/// Who may read a new file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// Whoever the umask lets.
    Usual,
    Private,
}

/// A file beside `path` that is to take its place, and that vanishes otherwise.
pub(crate) fn draft_of(path: &Path, access: Access) -> Result<NamedTempFile> {
    check_can_be_written(path)?;
    let mut draft = tempfile::Builder::new();
    #[cfg(unix)]
    if access == Access::Usual {
        draft.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    #[cfg(not(unix))]
    let _ = access;
    unlimited(path)
        .and_then(|path| draft.prefix(DRAFT_PREFIX).tempfile_in(folder_of(&path)))
        .map_err(|error| Error::file("write", path, &error))
}

pub(crate) fn check_can_be_written(path: &Path) -> Result<()> {
    if cfg!(windows) {
        windows::check_name(&path.file_name().unwrap_or_default().to_string_lossy())?;
    }
    check_not_a_folder(path).map_err(|error| Error::file("write", path, &error))?;
    check_spares_desks(path)
}

/// Refuses a path that is a desk, a backup, or the name of one of their logs.
fn check_spares_desks(path: &Path) -> Result<()> {
    let name = path.display();
    require!(
        !is_database(path),
        "{name} is a desk or a backup.",
        "Choose another name, so that it is not replaced."
    );
    let spelt = path.to_string_lossy();
    let mut desks = LOG_ENDINGS.iter().filter_map(|ending| {
        let (desk, rest) = spelt.split_at_checked(spelt.len().checked_sub(ending.len())?)?;
        rest.eq_ignore_ascii_case(ending).then_some(desk)
    });
    if let Some(desk) = desks.find(|desk| is_database(Path::new(desk))) {
        refuse!("{name} is where the desk {desk} keeps its log.", "Choose another name.");
    }
    Ok(())
}

/// By its first bytes, or by its name where those are damaged or cannot be read.
fn is_database(path: &Path) -> bool {
    const MAGIC: &[u8; 16] = b"SQLite format 3\0";
    let named_as_one = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pricedesk"));
    let begins_as_one = || {
        let mut start = [0; MAGIC.len()];
        std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *MAGIC
    };
    path.is_file() && (named_as_one || is_in_use(path) || begins_as_one() || looks_encrypted(path))
}

/// Closing a file drops this process's locks on it, so a database that has a live log must not be opened to look.
pub(crate) fn is_in_use(database: &Path) -> bool {
    logs_of(database).any(|log| log.exists())
}

/// An encrypted database is whole pages of noise. Other noise that Pricedesk writes says first what it is.
pub(crate) fn looks_encrypted(path: &Path) -> bool {
    const PAGE: usize = 4096;
    const OTHER_FILES: [&[u8]; 3] = [b"PK\x03\x04", b"%PDF", b"PRICEDESK"];
    let mut page = [0; PAGE];
    let is_whole_pages = path.metadata().is_ok_and(|about| about.len().is_multiple_of(PAGE as u64));
    let is_read =
        is_whole_pages && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut page)).is_ok();
    let different_bytes = page.iter().collect::<std::collections::HashSet<_>>().len();
    is_read && different_bytes > 250 && !OTHER_FILES.iter().any(|start| page.starts_with(start))
}

/// The files that SQLite keeps beside a database, and replays into whatever it finds under that name.
pub(crate) fn logs_of(database: &Path) -> impl Iterator<Item = PathBuf> {
    let database = database.canonicalize().unwrap_or_else(|_| database.to_owned());
    LOG_ENDINGS.into_iter().map(move |ending| {
        let mut name = database.clone().into_os_string();
        name.push(ending);
        name.into()
    })
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
