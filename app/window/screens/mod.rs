//! A folder for each screen. None uses another: they leave messages on the seat.

pub mod audit;
pub mod board;
pub mod history;
pub mod methodologies;
pub mod notices;
pub mod review;
pub mod sources;
pub mod workbench;
