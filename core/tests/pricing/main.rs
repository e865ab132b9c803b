//! From a file of points to a price, without a desk.

#![allow(clippy::unwrap_used, reason = "a failed step should fail the test")]

mod calculations;
mod choosing;
mod explanation;
mod fallbacks;
mod places;
mod properties;
mod ranking;
mod screening;
mod shorthand;
mod support;
mod warnings;
mod wording;
mod worked_cases;
