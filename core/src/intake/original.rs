//! What was imported or captured, byte for byte.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::Result;
use crate::files::read_within;

pub(super) const MOST_MEGABYTES: u64 = 200;

/// A file or a paste exactly as it came, to be read and kept as evidence.
#[derive(Clone, PartialEq, Eq)]
pub struct Original {
    pub name: String,
    pub bytes: Arc<Vec<u8>>,
}

impl Original {
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_within(path, MOST_MEGABYTES)
    }

    pub(super) fn open_within(path: &Path, megabytes: u64) -> Result<Self> {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        Ok(Self { name, bytes: Arc::new(read_within(path, megabytes)?) })
    }

    pub fn pasted(text: &str) -> Self {
        Self { name: "Pasted rows.txt".into(), bytes: Arc::new(text.into()) }
    }
}

impl fmt::Debug for Original {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({} bytes)", self.name, self.bytes.len())
    }
}
