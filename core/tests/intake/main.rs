//! Tables, the form and quick entry, through the public interface.

#![allow(clippy::unwrap_used, clippy::panic)]

mod doubts;
mod encodings;
mod form;
mod formats;
mod layouts;
mod points;
mod properties;
mod quick;
mod rates;
mod received;
mod registers;
mod series;
mod support;
mod volumes;
mod workbooks;
