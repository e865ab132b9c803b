//! How fresh something that was read from the desk is.

/// The key of whatever depends on both the desk and the clock.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    pub edition: i64,
    pub minute: i64,
}
