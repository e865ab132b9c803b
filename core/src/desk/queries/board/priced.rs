//! Every line of a board priced, with each market's calls read once.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use chrono::NaiveDate;

use super::{Glance, Listing};
use crate::desk::{CallSheet, Desk};
use crate::session::SessionId;
use crate::{Progress, Result};

#[derive(Clone, Debug, Default)]
pub struct PricedBoard {
    glances: BTreeMap<SessionId, Result<Glance>>,
    calls: Sheets,
}

type Sheets = BTreeMap<(String, NaiveDate), CallSheet>;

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

    /// Adds the lines that `priced` lacks, and then the calls. If it is cancelled, what it has done is kept.
    pub fn price_further<'a>(
        &self,
        priced: &mut PricedBoard,
        listings: impl IntoIterator<Item = &'a Listing>,
        progress: &Progress,
    ) -> Result<()> {
        let listings = Vec::from_iter(listings);
        self.snapshot(|| {
            self.price_lines(priced, listings.iter().copied(), progress)?;
            for listing in listings {
                progress.check()?;
                // A line that is out stands without its calls.
                let _ = self.calls_for(&mut priced.calls, listing);
            }
            Ok(())
        })
    }

    /// As [`Self::price_further`], with only the calls that an open line needs.
    pub fn price_lines<'a>(
        &self,
        priced: &mut PricedBoard,
        listings: impl IntoIterator<Item = &'a Listing>,
        progress: &Progress,
    ) -> Result<()> {
        self.snapshot(|| {
            for listing in listings {
                progress.check()?;
                let Entry::Vacant(line) = priced.glances.entry(listing.id.clone()) else { continue };
                let calls = listing.is_open().then(|| self.calls_for(&mut priced.calls, listing));
                line.insert(calls.transpose().and_then(|calls| self.glance(listing, calls)));
            }
            Ok(())
        })
    }

    fn calls_for<'s>(&self, sheets: &'s mut Sheets, listing: &Listing) -> Result<&'s CallSheet> {
        Ok(match sheets.entry(market_day(listing)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(self.call_sheet(&listing.methodology.market().parse()?, listing.id.date)?)
            }
        })
    }
}
