//! What any window is made of. It knows nothing of desks.

pub mod dialog;
mod fonts;
pub mod path;
pub mod search;
pub mod task;
pub mod theme;
pub mod type_ahead;
pub mod widgets;
