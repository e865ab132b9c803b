//! The signed log: writing a record, folding a stream, indexing and verifying.

mod cache;
mod comparison;
mod index;
mod public;
mod published;
mod relay;
mod replay;
mod seals;
mod store;
mod streams;
mod verify;
mod write;

pub(super) use cache::Cache;
pub(crate) use replay::Extent;
pub use verify::Verification;
pub(crate) use write::CLOCK_TOLERANCE;
