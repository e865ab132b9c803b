//! Somewhere that parcels can be left. It sees only their names and their ciphertext.

use std::time::Duration;

use crate::Result;
use crate::values::Digest;

/// How the names of the two kinds of parcel begin.
pub(super) const KEYS: &str = "keys-";
pub(super) const WORK: &str = "work-";

/// A group of parcels that is listed together.
pub(super) type Shelf = u32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub shelf: Shelf,
    pub name: String,
    pub size: u64,
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    /// Every parcel that has come since the cursor, oldest first, and perhaps others.
    pub entries: Vec<Entry>,
    /// The shelves that are listed whole: what is not among the entries has gone from them.
    pub whole: Vec<Shelf>,
    pub cursor: String,
    /// Nothing at all is there, which may mean that it is not the place it was.
    pub is_suspiciously_empty: bool,
    pub caution: Option<String>,
}

/// A passing error ends the sync. Any other, from `get`, concerns that parcel alone.
pub(super) trait Transport: Send {
    /// The same for the same place, and with no password.
    fn name(&mut self) -> Result<String>;

    /// The first cursor is empty. A laptop that does not know its desk yet needs every desk's parcels of keys.
    fn list(&mut self, desk: Option<Digest>, cursor: &str) -> Result<Listing>;

    fn get(&mut self, entry: &Entry) -> Result<Vec<u8>>;

    fn put(&mut self, desk: Digest, name: &str, bytes: &[u8]) -> Result<Shelf>;

    /// Returns true as soon as it hears of a new parcel, if it can hear.
    fn wait(&mut self, most: Duration) -> bool {
        std::thread::sleep(most);
        false
    }
}
