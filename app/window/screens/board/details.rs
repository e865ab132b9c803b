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
    /// At first only the top of a long board, priced on the spot so that it opens with its figures.
    priced: Arc<PricedBoard>,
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

fn head_start(seat: &mut Seat) -> PricedBoard {
    seat.head_start.take().map(|start| start.priced).unwrap_or_default()
}

impl Details {
    pub fn keep_current(&mut self, seat: &mut Seat, lines: &Lines) {
        let listings = &lines.listings;
        self.is_long = listings.len() > AT_ONCE || have_many_points(listings.iter());
        let takes_long =
            self.is_long && !seat.head_start.as_ref().is_some_and(|start| start.covers(listings));
        let is_new_day = self.top_of.replace(lines.day) != Some(lines.day);
        let read = self.reading.get((seat.facts.moment(), lines.day), || {
            let (mut priced, unwatched) = (head_start(seat), Progress::default());
            if !takes_long {
                let done = seat.desk.price_further(&mut priced, listings.iter(), &unwatched);
                return Task::finished(done.map(|()| priced));
            }
            let top = lines.prices().map(|(listing, _)| listing).take(AT_ONCE);
            if is_new_day && !have_many_points(top.clone()) {
                // What goes wrong here is met again with the rest.
                let _ = seat.desk.price_lines(&mut priced, top, &unwatched);
                self.priced = Arc::new(priced.clone());
            }
            let (spare, listings) = (seat.spare.clone(), listings.clone());
            Task::spawn(&seat.ctx, move |progress| {
                spare.lend(progress, |desk| desk.price_further(&mut priced, listings.iter(), progress))?;
                Ok(priced)
            })
        });
        if let Some(Ok(priced)) = read.filter(|_| !self.is_being_read()) {
            self.priced = priced;
        }
    }

    pub fn is_being_read(&self) -> bool {
        self.reading.running().is_some()
    }

    pub fn glance(&self, id: &SessionId) -> Option<&Result<Glance>> {
        self.priced.glance(id)
    }

    pub fn priced(&self, id: &SessionId) -> Option<&Glance> {
        self.glance(id)?.as_ref().ok()
    }

    pub fn calls(&self, listing: &Listing) -> Option<&CallSheet> {
        self.priced.calls(listing)
    }
}
