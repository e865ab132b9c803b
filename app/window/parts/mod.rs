//! What more than one screen or dialog shows of a desk.

pub mod price_picker;
pub mod price_rows;
pub mod quick_line;
pub mod related;
pub mod standing;
pub mod trail;
