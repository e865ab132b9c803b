//! Any shared folder as a transport. Files are written whole, and never changed or removed.
//!
//! The first parcels lie in the folder itself and later ones on numbered shelves, so that an idle sync lists the
//! top, the newest shelf, and only those others that have changed.

use std::collections::BTreeMap;
use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::BUNDLE_ENDING;
use super::bundle::MOST_MEGABYTES;
use super::transport::{Entry, KEYS, Listing, Shelf, Transport};
use crate::values::{Digest, random_bytes};
use crate::{Error, Result, files};

const TOP: Shelf = 0;
const SHELF_PREFIX: &str = "parcels-";
const PARCELS_A_SHELF: usize = 500;
/// Some file systems keep times this coarsely, so a later change could bear the same one.
const COARSEST_TIME: Duration = Duration::from_secs(2);

pub(super) struct Folder {
    path: PathBuf,
    newest: Shelf,
    on_newest: usize,
}

/// A shelf when it was last listed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Seen {
    modified: Option<SystemTime>,
    contents: String,
}

impl Folder {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), newest: TOP, on_newest: 0 }
    }

    fn path_of(&self, shelf: Shelf) -> PathBuf {
        if shelf == TOP { self.path.clone() } else { self.path.join(format!("{SHELF_PREFIX}{shelf:05}")) }
    }

    fn unreachable(&self) -> Error {
        Error::passing(
            format!("The sync folder {} cannot be reached.", self.path.display()),
            "Work is kept here until it can.",
        )
    }

    fn read(&self, shelf: Shelf) -> Result<Vec<DirEntry>> {
        let path = self.path_of(shelf);
        fs::read_dir(&path).and_then(Iterator::collect).map_err(|error| kept("read", &path, &error))
    }

    /// Each shelf, and when it last changed if that can be relied on.
    fn shelves(&self, top: &[DirEntry]) -> BTreeMap<Shelf, Option<SystemTime>> {
        let shelf = |found: &DirEntry| {
            let number = found.file_name().to_str()?.strip_prefix(SHELF_PREFIX)?.parse().ok()?;
            // Asked of the shelf itself, as the time in a Windows listing can lag.
            let about = fs::metadata(found.path()).ok().filter(|about| about.is_dir())?;
            let is_settled = |time: &SystemTime| time.elapsed().is_ok_and(|age| age > COARSEST_TIME);
            (found.path() == self.path_of(number)).then(|| (number, about.modified().ok().filter(is_settled)))
        };
        top.iter().filter_map(shelf).chain([(TOP, None)]).collect()
    }
}

/// A sync service's "conflicted copy" is read like any other.
fn parcels_among(found: &[DirEntry], shelf: Shelf) -> Vec<Entry> {
    let parcel = |found: &DirEntry| {
        let name = found.file_name().into_string().ok()?;
        if !name.contains(BUNDLE_ENDING) || name.starts_with('.') {
            return None;
        }
        Some(Entry { shelf, name, size: found.metadata().ok().filter(|about| about.is_file())?.len() })
    };
    let mut parcels: Vec<_> = found.iter().filter_map(parcel).collect();
    parcels.sort_unstable_by(|one, other| one.name.cmp(&other.name));
    parcels
}

fn fingerprint(parcels: &[Entry]) -> String {
    let mut listed = Vec::new();
    for parcel in parcels {
        listed.extend_from_slice(parcel.name.as_bytes());
        listed.extend_from_slice(&parcel.size.to_be_bytes());
    }
    format!("{:.16}", Digest::of(&listed))
}

fn kept(verb: &str, path: &Path, error: &std::io::Error) -> Error {
    Error::passing(Error::file(verb, path, error).cause(), "Work is kept here until the folder can be used.")
}

impl Transport for Folder {
    fn name(&mut self) -> Result<String> {
        let path = self.path.canonicalize().ok().filter(|path| path.is_dir());
        Ok(path.ok_or_else(|| self.unreachable())?.to_string_lossy().into_owned())
    }

    fn list(&mut self, _: Option<Digest>, cursor: &str) -> Result<Listing> {
        let mut seen: BTreeMap<Shelf, Seen> = serde_json::from_str(cursor).unwrap_or_default();
        let top = self.read(TOP)?;
        let shelves = self.shelves(&top);
        let mut listing = Listing::default();
        listing.whole.extend(seen.keys().filter(|shelf| !shelves.contains_key(shelf)));
        seen.retain(|shelf, _| shelves.contains_key(shelf));

        // Not every share keeps a folder's time, so one older shelf is listed regardless.
        let spot_check = usize::from_le_bytes(random_bytes()?) % shelves.len();
        let newest_before = seen.keys().last().copied().unwrap_or(TOP);
        for (at, (&shelf, &modified)) in shelves.iter().enumerate() {
            let before = seen.get(&shelf);
            let is_unchanged = modified.is_some() && before.is_some_and(|before| before.modified == modified);
            if is_unchanged && shelf < newest_before && at != spot_check {
                continue;
            }
            let parcels = if shelf == TOP {
                parcels_among(&top, TOP)
            } else {
                parcels_among(&self.read(shelf)?, shelf)
            };
            self.newest = shelf;
            self.on_newest = parcels.len();
            let contents = fingerprint(&parcels);
            if before.is_none_or(|before| before.contents != contents) {
                listing.whole.push(shelf);
                listing.entries.extend(parcels);
            }
            seen.insert(shelf, Seen { modified, contents });
        }
        let nothing = fingerprint(&[]);
        listing.is_suspiciously_empty = seen.values().all(|shelf| shelf.contents == nothing);
        listing.cursor = serde_json::to_string(&seen)?;
        Ok(listing)
    }

    fn get(&mut self, entry: &Entry) -> Result<Vec<u8>> {
        files::read_within(&self.path_of(entry.shelf).join(&entry.name), MOST_MEGABYTES)
    }

    fn put(&mut self, _: Digest, name: &str, bytes: &[u8]) -> Result<Shelf> {
        // Keys lie at the top, where a laptop of format 1 finds them and asks to be updated.
        let is_keys = name.starts_with(KEYS);
        if !is_keys && self.on_newest >= PARCELS_A_SHELF {
            let next = self.newest.saturating_add(1);
            let path = self.path_of(next);
            match fs::create_dir(&path) {
                Err(error) if !path.is_dir() => return Err(kept("create", &path, &error)),
                _ => self.newest = next,
            }
            self.on_newest = 0;
        }
        let shelf = if is_keys { TOP } else { self.newest };
        files::write_whole(&self.path_of(shelf).join(name), bytes)
            .map_err(|error| Error::passing(error.cause(), error.remedy()))?;
        self.on_newest += usize::from(shelf == self.newest);
        Ok(shelf)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_shelf_is_followed_by_another_and_a_late_file_is_found_on_any() {
        let shared = tempfile::tempdir().unwrap();
        let mut folder = Folder::at(shared.path());
        for number in 0..PARCELS_A_SHELF {
            fs::write(shared.path().join(format!("work-{number}.pdbundle")), "").unwrap();
        }
        let first = folder.list(None, "").unwrap();
        assert_eq!(first.entries.len(), PARCELS_A_SHELF);
        assert_eq!(folder.put(Digest::of(b""), "work-next.pdbundle", b"x"), Ok(1));
        assert_eq!(folder.put(Digest::of(b""), "keys-next.pdbundle", b"x"), Ok(TOP));
        fs::create_dir(folder.path_of(2)).unwrap();
        let second = folder.list(None, &first.cursor).unwrap();
        assert!(folder.list(None, &second.cursor).unwrap().entries.is_empty());

        fs::write(folder.path_of(1).join("work-late.pdbundle"), "").unwrap();
        let late = folder.list(None, &second.cursor).unwrap();
        assert_eq!((late.whole, late.entries.len()), (vec![1], 2));
        fs::remove_dir_all(folder.path_of(1)).unwrap();
        let gone = folder.list(None, &late.cursor).unwrap();
        assert_eq!((gone.whole, gone.entries.len(), gone.is_suspiciously_empty), (vec![1], 0, false));
    }
}
