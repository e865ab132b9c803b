//! Work passing between copies of a desk. Exchange is set union: order and repeats do not matter.

mod arrival;
mod bundle;
mod envelope;
mod folder;
mod hub;
mod join;
mod place;
mod receive;
mod recovery;
mod send;
mod shared_key;
#[cfg(test)]
mod simulation;
mod sync;
mod transport;

pub use hub::HubAddress;
pub(crate) use hub::{explain as explain_hub, reach_table};
pub use join::JoinRequest;
pub use place::Place;
pub use receive::Receipt;
pub use recovery::{BLIND_RECOVERY, Recovered};
pub use sync::{Link, Synced};

/// The usual endings of the two kinds of file. Both are recognised by their content.
pub const BUNDLE_ENDING: &str = "pdbundle";
pub const REQUEST_ENDING: &str = "pdrequest";

/// What a file dropped on the window is, by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Bundle,
    JoinRequest,
    Other,
}

impl FileKind {
    pub fn of(path: &std::path::Path) -> Self {
        use std::io::Read;
        let mut start = Vec::new();
        match std::fs::File::open(path).and_then(|file| file.take(32).read_to_end(&mut start)) {
            Ok(_) if start.starts_with(bundle::MAGIC.as_bytes()) => Self::Bundle,
            Ok(_) if start.starts_with(join::MAGIC.as_bytes()) => Self::JoinRequest,
            _ => Self::Other,
        }
    }
}
