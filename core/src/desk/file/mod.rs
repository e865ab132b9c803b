//! The file itself: making, opening and migrating it, and its backups.

mod backup;
mod draft;
mod open;

pub use backup::{Backup, backups, restore};
pub use open::unsafe_place;
