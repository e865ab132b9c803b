//! The file itself: making, opening and migrating it, its encryption, and its backups.

mod backup;
mod cipher;
mod draft;
mod encryption;
mod open;
mod scratch;

pub use backup::{Backup, backups, restore, restore_encrypted};
pub(super) use cipher::FileKey;
pub use cipher::is_encrypted;
pub use encryption::Opener;
pub use open::{is_outdated, unsafe_place};
