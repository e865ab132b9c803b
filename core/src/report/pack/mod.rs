//! The audit pack: a zip of a date range's signed records, which can be verified without the desk.

mod check;
mod make;
mod readable;

pub use check::{PackCheck, verify_pack};
use chrono::NaiveDate;
pub use make::audit_pack;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::require;
use crate::files::MEGABYTE;
use crate::keys::{KeyId, Signature};
use crate::values::{Digest, Instant};

const FORMAT: u32 = 2;
const MANIFEST: &str = "manifest.json";
/// The signature of the manifest's bytes, in hexadecimal.
const SEAL: &str = "manifest.sig";

const MOST_MEMBERS: usize = 500_000;
const PACK_MEGABYTES: u64 = 2_000;
/// A member is held in memory whole.
const MEMBER_MEGABYTES: u64 = 250;

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    /// The hash of the founding record.
    desk: Option<Digest>,
    key: KeyId,
    made: Instant,
    from: NaiveDate,
    to: NaiveDate,
    /// Everything but the manifest and its seal. Records come in an order in which they can be accepted.
    members: Vec<Member>,
}

#[derive(Serialize, Deserialize)]
struct Member {
    path: String,
    sha256: Digest,
    #[serde(flatten)]
    content: Content,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(tag = "content", rename_all = "kebab-case")]
enum Content {
    Record {
        signature: Signature,
    },
    /// Evidence, or the original of an import.
    File,
    /// Written for the auditor to read.
    Reading,
}

/// Counts unpacked bytes. Making and verifying share it, so no pack is made that would be refused.
#[derive(Default)]
struct Allowance {
    members: usize,
    bytes: u64,
}

impl Allowance {
    fn spend(&mut self, size: u64) -> Result<()> {
        self.members += 1;
        self.bytes = self.bytes.saturating_add(size);
        require!(
            self.members <= MOST_MEMBERS
                && self.bytes <= PACK_MEGABYTES * MEGABYTE
                && size <= MEMBER_MEGABYTES * MEGABYTE,
            "The pack is over the limit of {PACK_MEGABYTES} MB unpacked, {MEMBER_MEGABYTES} MB a file or \
             {MOST_MEMBERS} files.",
            "Use several packs, each for a shorter range of dates."
        );
        Ok(())
    }
}
