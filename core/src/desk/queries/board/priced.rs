//! Every line of a board priced, with each market's calls read once.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use chrono::NaiveDate;

use super::{Glance, Listing};
use crate::desk::{CallSheet, Desk};
use crate::session::SessionId;
use crate::{Progress, Result};

#[derive(Debug, Default)]
pub struct PricedBoard {
    glances: BTreeMap<SessionId, Result<Glance>>,
    calls: BTreeMap<(String, NaiveDate), CallSheet>,
}

fn market_day(listing: &Listing) -> (String, NaiveDate) {
    (listing.methodology.market().into(), listing.id.date)
}

impl PricedBoard {
    /// A session that cannot be priced has its error here, and does not take the board with it.
    pub fn glance(&self, id: &SessionId) -> Option<&Result<Glance>> {
        self.glances.get(id)
    }

    pub fn calls(&self, listing: &Listing) -> Option<&CallSheet> {
        self.calls.get(&market_day(listing))
    }
}

impl Desk {
    pub fn price_board<'a>(
        &self,
        listings: impl IntoIterator<Item = &'a Listing>,
        progress: &Progress,
    ) -> Result<PricedBoard> {
        self.snapshot(|| {
            let mut priced = PricedBoard::default();
            for listing in listings {
                progress.check()?;
                let calls = match priced.calls.entry(market_day(listing)) {
                    Entry::Occupied(known) => Ok(&*known.into_mut()),
                    Entry::Vacant(new) => self.calls_for(listing).map(|calls| &*new.insert(calls)),
                };
                priced
                    .glances
                    .insert(listing.id.clone(), calls.and_then(|calls| self.glance(listing, calls)));
            }
            Ok(priced)
        })
    }

    fn calls_for(&self, listing: &Listing) -> Result<CallSheet> {
        self.call_sheet(&listing.methodology.market().parse()?, listing.id.date)
    }
}
