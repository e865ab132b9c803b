//! How fresh something that was read from the desk is.

use pricedesk_core::desk::{Listing, PricedBoard};
use pricedesk_core::values::Instant;

/// The key of whatever depends on both the desk and the clock.
#[derive(Clone, Copy, PartialEq)]
pub struct Moment {
    pub edition: i64,
    pub minute: i64,
}

impl Moment {
    pub fn of(edition: i64, now: Instant) -> Self {
        Self { edition, minute: now.timestamp() / 60 }
    }
}

/// Today's board, with those of its lines that were priced while someone was signing in.
pub struct HeadStart {
    pub moment: Moment,
    pub listings: Vec<Listing>,
    pub priced: PricedBoard,
}

impl HeadStart {
    pub fn covers(&self, listings: &[Listing]) -> bool {
        let has =
            |listing: &Listing| self.priced.glance(&listing.id).and(self.priced.calls(listing)).is_some();
        listings.iter().all(has)
    }
}
