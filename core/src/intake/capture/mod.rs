//! Capture: a chat, an email or a broker's sheet as points for any of the desk's prices.
//!
//! `received` tells which it is, and `chat`, `email` and `body` cut it into items, once. `talk` and `sheet` then
//! read the items, again after each answer, into the passages of a [`Capture`].

mod body;
mod cells;
mod chat;
mod columns;
mod dating;
mod email;
mod html;
mod instructions;
mod item;
mod last_trade;
mod layout;
mod passage;
mod read;
mod received;
mod retraction;
mod sheet;
mod small_print;
mod talk;

pub use columns::Looks;
pub use instructions::{Instructions, Remembered, Speaker};
pub use passage::{Capture, Passage, Role};
pub use received::Received;
