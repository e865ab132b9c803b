//! What can be asked of a desk. Nothing here writes.

mod agenda;
mod backtest;
mod context;
mod corrections;
mod due;
mod halves;
mod judgements;
mod outside;
mod prices;
mod trail;
mod view;

pub use agenda::{Appointment, Summary, Timing};
pub use due::{Due, Topic};
pub use prices::{Average, PriceHistory, Published};
pub use trail::{TrailEntry, TrailQuery};
pub use view::SessionView;
