//! What more than one screen or dialog shows of a desk.

pub mod standing;
pub mod trail;
