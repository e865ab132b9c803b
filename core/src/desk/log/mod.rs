//! The signed log: writing a record, folding a stream, indexing and verifying.

mod index;
mod public;
mod store;
mod streams;
mod verify;
mod write;

pub(super) use streams::Cache;
pub(crate) use verify::Extent;
pub use verify::Verification;
pub(crate) use write::CLOCK_TOLERANCE;
