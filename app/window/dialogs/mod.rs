//! The dialogs that any screen may open.

mod ask;
pub mod capture;
pub mod delivery;
pub mod export;
pub mod fieldwork;
pub mod import;
pub mod locking;
pub mod notice;
pub mod open_session;
pub mod passphrase;
pub mod people;
pub mod setup;
pub mod sync;
pub mod timetable;
pub mod verify;

pub use ask::ask;
