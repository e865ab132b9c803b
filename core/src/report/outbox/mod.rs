//! Delivering the feed to a place that subscribers' programs read.
//!
//! An event has the same name on every laptop, and a place takes each name once, so any number of laptops may
//! deliver to it.

mod folder;
mod table;

use std::fmt;

use chrono::TimeDelta;
use folder::Folder;
use serde::{Deserialize, Serialize};
use table::FeedTable;

use super::feed::Event;
use crate::desk::Desk;
use crate::exchange::Place;
use crate::keys::Signer;
use crate::values::{Instant, words};
use crate::{Progress, Result};

const PREFERENCE: &str = "outbox";
/// How many of the waiting events are named.
const NAMED: usize = 5;
/// When a table was last compared with the whole feed. Its server may have been restored from a backup since.
const COMPARED: &str = "outbox-compared";
const COMPARE_EVERY: TimeDelta = TimeDelta::minutes(10);

/// A kind of place.
trait Outlet {
    /// How the desk remembers it, and shows it to people. It holds no secret.
    fn address(&self) -> String;

    /// Whether it shows any sign of earlier deliveries. A share that is not mounted does not.
    fn is_in_use(&mut self) -> Result<bool>;

    fn holds(&mut self, event: &str) -> Result<bool>;

    /// Stores the event whole. What is there already stays as it is.
    fn put(&mut self, event: &Event) -> Result<()>;
}

/// Fails if the place is away.
fn reach(desk: &Desk, signer: &Signer, place: &str) -> Result<Box<dyn Outlet>> {
    let named = Place::named(place.as_ref())?;
    let Place::Hub(address) = desk.with_password(signer, &named) else {
        return Ok(Box::new(Folder::reach(desk, place.as_ref())?));
    };
    let table = FeedTable::reach(desk, &address)?;
    desk.keep_password(signer, &named)?;
    Ok(Box::new(table))
}

/// The place that this copy of the desk delivers to by itself.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Chosen {
    place: String,
    /// The last event that is known to be there.
    through: i64,
}

impl Chosen {
    fn check_mounted(&self, outlet: &mut dyn Outlet) -> Result<()> {
        let place = &self.place;
        crate::error::require!(
            self.through == 0 || outlet.is_in_use()?,
            "The outbox {place} has turned empty, so it may not be mounted.",
            "Mount it, or choose it again to fill it afresh."
        );
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivered {
    pub place: String,
    /// Those that were not there yet.
    pub events: usize,
}

impl fmt::Display for Delivered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.events {
            0 => write!(f, "{} is up to date.", self.place),
            count => write!(f, "Delivered {} to {}.", words::count(count, "event"), self.place),
        }
    }
}

/// The chosen place, and what has not reached it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outbox {
    pub place: String,
    pub waiting: usize,
    /// The oldest few of those: "MB-CU-0403 for 10 March 2026".
    pub(crate) named: Vec<String>,
}

impl Outbox {
    /// "A, B and 3 more".
    pub fn in_words(&self) -> String {
        let more = self.waiting.saturating_sub(self.named.len());
        words::list(self.named.iter().cloned().chain((more > 0).then(|| format!("{more} more"))))
    }
}

impl Desk {
    /// `None` until an editor has chosen a place.
    pub fn outbox(&self) -> Result<Option<Outbox>> {
        let Some(Chosen { place, through }) = self.chosen_outbox() else { return Ok(None) };
        let mut named = Vec::new();
        for key in self.events_after(through, NAMED)? {
            named.push(self.event_in_words(&key)?);
        }
        Ok(Some(Outbox { place, waiting: self.count_events_after(through)?, named }))
    }

    /// From now on this copy of the desk delivers to `place`, starting with whatever is not there; or to nowhere.
    pub fn choose_outbox(&self, signer: &Signer, place: Option<&str>) -> Result<()> {
        self.actor(signer)?.as_editor("choose where prices are delivered")?;
        let outlet = place.map(|place| reach(self, signer, place)).transpose()?;
        self.set_preference(PREFERENCE, &outlet.map(|outlet| Chosen { place: outlet.address(), through: 0 }))
    }

    /// Delivers every event that `place` does not hold.
    pub fn deliver_to(&self, signer: &Signer, place: &str, progress: &Progress) -> Result<Delivered> {
        let mut outlet = reach(self, signer, place)?;
        // A table that has turned empty was restored from a backup, and is to be filled again.
        let is_a_folder = !matches!(Place::named(place.as_ref()), Ok(Place::Hub(_)));
        if let Some(chosen) =
            self.chosen_outbox().filter(|chosen| is_a_folder && chosen.place == outlet.address())
        {
            chosen.check_mounted(&mut *outlet)?;
        }
        self.deliver_after(0, &mut *outlet, progress)
    }

    /// Delivers what is new to the chosen place. With nothing new it does not touch a folder, and gives `None`.
    pub fn deliver(&self, signer: &Signer, progress: &Progress) -> Result<Option<Delivered>> {
        let Some(Chosen { place, through }) = self.chosen_outbox() else { return Ok(None) };
        let is_recent = |compared: Instant| (self.now() - compared).abs() < COMPARE_EVERY;
        if matches!(Place::named(place.as_ref()), Ok(Place::Hub(_)))
            && !self.preference(COMPARED).is_some_and(is_recent)
        {
            let delivered = self.deliver_to(signer, &place, progress)?;
            self.set_preference(COMPARED, &self.now())?;
            return Ok(Some(delivered));
        }
        if self.events_after(through, 1)?.is_empty() {
            return Ok(None);
        }
        let mut outlet = reach(self, signer, &place)?;
        Chosen { place, through }.check_mounted(&mut *outlet)?;
        self.deliver_after(through, &mut *outlet, progress).map(Some)
    }

    fn deliver_after(&self, start: i64, outlet: &mut dyn Outlet, progress: &Progress) -> Result<Delivered> {
        let keys = self.events_after(start, usize::MAX)?;
        let place = outlet.address();
        let mut events = 0;
        let mut through = start;
        let mut send_all = || {
            for (done, key) in keys.iter().enumerate() {
                progress.report(done, keys.len())?;
                if !outlet.holds(&key.name)? {
                    outlet.put(&Event::read(self, key)?)?;
                    events += 1;
                }
                through = key.seq;
            }
            Ok(())
        };
        let outcome: Result<()> = send_all();
        self.note_delivered(&place, start, through)?;
        outcome.map(|()| Delivered { place, events })
    }

    /// Unless the place was chosen afresh meanwhile.
    fn note_delivered(&self, place: &str, from: i64, through: i64) -> Result<()> {
        let advances = |chosen: &Chosen| chosen.place == place && (from..through).contains(&chosen.through);
        if !self.chosen_outbox().is_some_and(|chosen| advances(&chosen)) {
            return Ok(());
        }
        self.at_once(|| match self.chosen_outbox().filter(advances) {
            Some(chosen) => self.set_preference(PREFERENCE, &Chosen { through, ..chosen }),
            None => Ok(()),
        })
    }

    fn chosen_outbox(&self) -> Option<Chosen> {
        self.preference(PREFERENCE)
    }
}
