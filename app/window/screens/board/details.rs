//! The board's figures and call sheets, worked out once for each change to the desk.

use std::sync::Arc;

use chrono::NaiveDate;
use pricedesk_core::desk::{CallSheet, Desk, Glance, Listing, PricedBoard};
use pricedesk_core::session::SessionId;
use pricedesk_core::{Progress, Result};

use super::lines::Lines;
use crate::window::kit::task::{Lookup, Task};
use crate::window::seat::large::is_large;
use crate::window::seat::{HeadStart, Moment, Seat, local_day};

/// So many lines are priced within a frame or two, and fill any screen.
const AT_ONCE: usize = 50;

/// A long board, or one with many points, is priced off the window's thread. The last figures show meanwhile.
#[derive(Default)]
pub struct Details {
    reading: Lookup<(Moment, NaiveDate), PricedBoard>,
    all: Arc<PricedBoard>,
    /// The top of a long board, priced on the spot so that it opens with its figures.
    top: PricedBoard,
    top_of: Option<NaiveDate>,
    pub is_long: bool,
}

fn have_many_points<'a>(listings: impl Iterator<Item = &'a Listing>) -> bool {
    is_large(listings.map(|listing| listing.summary.points).sum())
}

/// Prices today's board from the top, until it is cancelled.
pub fn read_ahead(desk: &Desk, progress: &Progress) -> Result<HeadStart> {
    let now = desk.now();
    let moment = Moment::of(desk.edition()?, now);
    let listings = desk.current_board(local_day(now))?;
    let mut priced = PricedBoard::default();
    // Signing in waits for the line in hand, so none may take long.
    if !listings.iter().any(|listing| is_large(listing.summary.points)) {
        // Cancelled, it has still done some.
        let _ = desk.price_further(&mut priced, &listings, progress);
    }
    Ok(HeadStart { moment, listings, priced })
}

fn price_on_the_spot<'a>(
    seat: &mut Seat,
    listings: impl Iterator<Item = &'a Listing>,
) -> Result<PricedBoard> {
    let mut priced = seat.head_start.take().map(|start| start.priced).unwrap_or_default();
    seat.desk.price_further(&mut priced, listings, &Progress::default())?;
    Ok(priced)
}

impl Details {
    pub fn keep_current(&mut self, seat: &mut Seat, lines: &Lines) {
        let listings = &lines.listings;
        self.is_long = listings.len() > AT_ONCE || have_many_points(listings.iter());
        let takes_long =
            self.is_long && !seat.head_start.as_ref().is_some_and(|start| start.covers(listings));
        let is_new_day = self.top_of.replace(lines.day) != Some(lines.day);
        if takes_long && is_new_day {
            let top = lines.prices().map(|(listing, _)| listing).take(AT_ONCE);
            if !have_many_points(top.clone()) {
                self.top = price_on_the_spot(seat, top).unwrap_or_default();
            }
        }
        let read = self.reading.get((seat.facts.moment(), lines.day), || {
            if !takes_long {
                return Task::finished(price_on_the_spot(seat, listings.iter()));
            }
            let (spare, listings) = (seat.spare.clone(), listings.clone());
            Task::spawn(&seat.ctx, move |progress| {
                spare.lend(progress, |desk| desk.price_board(listings.iter(), progress))
            })
        });
        if let Some(Ok(all)) = read {
            self.all = all;
        }
    }

    pub fn is_being_read(&self) -> bool {
        self.reading.running().is_some()
    }

    pub fn glance(&self, id: &SessionId) -> Option<&Result<Glance>> {
        self.all.glance(id).or(self.top.glance(id))
    }

    pub fn priced(&self, id: &SessionId) -> Option<&Glance> {
        self.glance(id)?.as_ref().ok()
    }

    pub fn calls(&self, listing: &Listing) -> Option<&CallSheet> {
        self.all.calls(listing).or(self.top.calls(listing))
    }
}
