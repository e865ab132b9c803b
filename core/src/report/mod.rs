//! What leaves the desk: bulletins and histories for subscribers, and audit packs for auditors.
//!
//! A subject describes itself twice, as a document to read and as tables to load. The formats know only
//! those two models, and nothing of prices.

mod bulletin;
mod document;
mod feed;
mod fonts;
mod format;
mod history;
mod market;
mod methodology;
mod outbox;
mod oversight;
mod pack;
mod table;

pub use bulletin::{Bulletin, export};
pub use feed::{FeedRow, FeedStatus, export_feed, feed};
pub use fonts::{STRONG_FONT, TEXT_FONT, chinese_font};
pub use format::Format;
pub use history::export_history;
pub use market::{MarketReport, Medium};
pub use methodology::export_methodology;
pub use outbox::{Delivered, Outbox};
pub use oversight::export_oversight;
pub use pack::{PackCheck, audit_pack, verify_pack};
