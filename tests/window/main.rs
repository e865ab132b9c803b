//! Whole journeys through the window, with no display.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed step should fail the test")]

mod board;
mod capture;
mod copper;
mod delivery;
mod entry;
mod everywhere;
mod fleet;
mod history;
mod laptop;
mod laptops;
mod own;
mod picture;
mod pictures;
mod quick_line;
mod received;
mod review;
mod screens;
#[path = "../../core/tests/desk/fleet/server.rs"]
mod server;
mod upgrade;
mod workbench;
