//! The window, in floors. Each uses only those above it in this list, and no screen uses another.

mod kit;

mod seat;

mod parts;

mod dialogs;

mod screens;

mod frame;

pub(crate) use frame::launch;
pub use frame::{Start, Window};
