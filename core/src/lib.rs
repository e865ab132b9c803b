//! Everything Pricedesk knows about prices: the rules, the signed records and the desk that holds them.
//!
//! Each module uses only those above it in the list below. There is no window here, no home folder and no
//! clock but the one passed in.

mod error;
mod files;
mod progress;

pub mod values;

pub mod point;

pub mod methodology;

pub mod pricing;

pub mod intake;

mod keys;

mod ancestry;

pub mod session;

pub mod register;

mod log;

pub mod desk;

pub mod exchange;

pub mod report;

pub mod demo;

pub use ancestry::{Actor, Role, Stamp};
pub use error::{Error, Result};
pub use files::{write_private, write_whole};
pub use keys::{KeyId, Passphrase, RecoveryKey, Signer};
pub use progress::Progress;
