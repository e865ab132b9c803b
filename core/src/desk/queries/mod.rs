//! What can be asked of a desk. Nothing here writes.

mod agenda;
mod backtest;
mod board;
mod calls;
mod cast;
mod cautions;
mod comparison;
mod context;
mod corrections;
mod due;
mod errand;
mod halves;
mod heard;
mod inputs;
mod judgements;
mod outside;
mod prices;
mod related;
mod trail;
mod view;

pub use agenda::{Appointment, Summary, Timing};
pub use board::{Deadline, Figures, Footing, Glance, Listing, Pointer, PricedBoard, Weight};
pub use calls::{CallSheet, Camp, Respondent};
pub use due::{Due, Topic};
pub use errand::Errand;
pub use heard::{Said, Word};
pub(super) use inputs::{inputs_of, session_of};
pub use prices::{Average, PriceHistory, Published};
pub use related::Related;
pub use trail::{TrailEntry, TrailQuery};
pub use view::SessionView;
