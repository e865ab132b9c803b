//! The pricing rules that need a desk: its history, its registers and its other prices.

mod across_sessions;
mod derived;
mod grades;
mod halves;
mod normalisation;
mod outside;
mod registers;
#[path = "../../pricing/shorthand.rs"]
mod shorthand;
mod trades;
mod versions;
pub mod work;
