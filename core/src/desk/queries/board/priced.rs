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
        let mut priced = PricedBoard::default();
        self.price_further(&mut priced, listings, progress)?;
        Ok(priced)
    }

    /// Adds the lines that `priced` lacks. If it is cancelled, those that it has done are kept.
    pub fn price_further<'a>(
        &self,
        priced: &mut PricedBoard,
        listings: impl IntoIterator<Item = &'a Listing>,
        progress: &Progress,
    ) -> Result<()> {
        self.snapshot(|| {
            for listing in listings {
                progress.check()?;
                let Entry::Vacant(line) = priced.glances.entry(listing.id.clone()) else { continue };
                let calls = match priced.calls.entry(market_day(listing)) {
                    Entry::Occupied(known) => Ok(&*known.into_mut()),
                    Entry::Vacant(new) => self.calls_for(listing).map(|calls| &*new.insert(calls)),
                };
                line.insert(calls.and_then(|calls| self.glance(listing, calls)));
            }
            Ok(())
        })
    }

    fn calls_for(&self, listing: &Listing) -> Result<CallSheet> {
        self.call_sheet(&listing.methodology.market().parse()?, listing.id.date)
    }
}
