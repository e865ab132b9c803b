//! Whole pieces of work on a desk, through the public API.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed step should fail the test")]

mod board;
mod capture;
mod delivery;
mod demo;
mod exchange;
mod files;
mod fleet;
mod lines;
mod office;
mod own;
mod reports;
mod review;
mod rules;
