//! Whole journeys through the command line, on the built program.
#![allow(clippy::unwrap_used, reason = "a failed step should fail the test")]

mod board;
mod capture;
mod delivery;
mod desk;
mod fleet;
mod killed;
mod own;
mod preview;
mod received;
mod released;
#[path = "../../core/tests/desk/fleet/server.rs"]
mod server;
mod terminal;
