//! The one sync engine. It notes what a place holds, takes in what is new, and puts there whatever this desk has
//! that the place lacks. Each step is on disk before the next, so it can be stopped anywhere and taken up again.

mod incoming;
mod keys;
mod ledger;
mod outgoing;
mod pieces;

use std::fmt;
use std::path::Path;
use std::time::Duration;

use ledger::Ledger;

use super::folder::Folder;
use super::transport::Transport;
use crate::desk::{Desk, SharedSecrets};
use crate::keys::{SecretKey, Signer};
use crate::register::Membership;
use crate::values::{Digest, words};
use crate::{Progress, Result};

/// A refused parcel is read again at a link's first sync, and then once in this many.
const RETRY_EVERY: u64 = 12;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Synced {
    pub received: usize,
    pub sent: usize,
    /// What could not be taken in, and why. The desk is up to date only when there is none.
    pub notes: Vec<String>,
    /// Said once, of the work that came with this sync.
    pub cautions: Vec<String>,
}

impl fmt::Display for Synced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Received {} and sent {}.", words::count(self.received, "action"), self.sent)
    }
}

/// The way to one place. Keeping it between syncs keeps a hub's connection open.
pub struct Link {
    transport: Box<dyn Transport>,
    secrets: SharedSecrets,
    syncs: u64,
    puts: u64,
}

/// What to do with a folder that has turned empty, and may be a share that is not mounted.
#[derive(Clone, Copy, PartialEq)]
enum IfEmptied {
    Fill,
    Leave,
}

/// One sync.
struct Round<'a> {
    desk: &'a Desk,
    /// The desk's id, which a newcomer learns from the keys that she is handed.
    desk_id: Option<Digest>,
    reader: &'a SecretKey,
    link: &'a mut Link,
    ledger: Ledger<'a>,
    progress: &'a Progress,
    synced: Synced,
}

impl Desk {
    pub fn sync(&self, signer: &Signer, folder: &Path, progress: &Progress) -> Result<Synced> {
        Link::over(Folder::at(folder)).sync(self, signer, progress)
    }
}

impl Link {
    pub(super) fn over(transport: impl Transport + 'static) -> Self {
        Self { transport: Box::new(transport), secrets: SharedSecrets::default(), syncs: 0, puts: 0 }
    }

    /// A folder that has turned empty is filled again, with a caution.
    pub fn sync(&mut self, desk: &Desk, signer: &Signer, progress: &Progress) -> Result<Synced> {
        Ok(self.exchange(desk, signer, IfEmptied::Fill, progress)?.unwrap_or_default())
    }

    /// `None`, with nothing sent or forgotten, where the folder has turned empty.
    pub fn sync_unless_emptied(
        &mut self,
        desk: &Desk,
        signer: &Signer,
        progress: &Progress,
    ) -> Result<Option<Synced>> {
        self.exchange(desk, signer, IfEmptied::Leave, progress)
    }

    /// Returns true as soon as a hub tells of a new parcel. A folder cannot.
    pub fn wait(&mut self, most: Duration) -> bool {
        self.transport.wait(most)
    }

    fn exchange(
        &mut self,
        desk: &Desk,
        signer: &Signer,
        if_emptied: IfEmptied,
        progress: &Progress,
    ) -> Result<Option<Synced>> {
        let _ended = progress.until_dropped();
        let Some(mut round) = self.take_in(desk, &signer.key, if_emptied, progress)? else { return Ok(None) };
        if let Err(shut_out) = round.check_not_shut_out() {
            // The word may be that of someone whom only this laptop has admitted, and the others must hear of that.
            if desk.has_unsent_change_to_people()? {
                round.send(signer)?;
            }
            return Err(shut_out);
        }
        if desk.people()?.membership(signer.key()) == Membership::Stranger {
            round
                .synced
                .notes
                .push("Nothing there admits you yet. An editor must admit you, and then sync.".into());
        } else {
            round.send(signer)?;
        }
        Ok(Some(round.synced))
    }

    /// Sends nothing. `None` where the place holds nothing that this key can open.
    pub(super) fn only_receive(
        &mut self,
        desk: &Desk,
        reader: &SecretKey,
        progress: &Progress,
    ) -> Result<Option<Synced>> {
        match self.take_in(desk, reader, IfEmptied::Leave, progress)? {
            Some(round) if round.ledger.has_taken_any()? => Ok(Some(round.synced)),
            _ => Ok(None),
        }
    }

    fn take_in<'a>(
        &'a mut self,
        desk: &'a Desk,
        reader: &'a SecretKey,
        if_emptied: IfEmptied,
        progress: &'a Progress,
    ) -> Result<Option<Round<'a>>> {
        let name = self.transport.name()?;
        let joined = desk.people()?.desk_id();
        let ledger = Ledger::of(desk, &name, joined)?;
        ledger.try_again(reader.id(), self.syncs.is_multiple_of(RETRY_EVERY))?;
        self.syncs += 1;
        let mut round =
            Round { desk, desk_id: joined, reader, link: self, ledger, progress, synced: Synced::default() };
        if !round.survey(if_emptied)? {
            return Ok(None);
        }
        round.receive()?;
        if round.desk_id != joined {
            round.ledger = Ledger::of(desk, &name, round.desk_id)?;
            round.survey(IfEmptied::Fill)?;
            round.receive()?;
        }
        if let (None, Some(id)) = (joined, desk.people()?.desk_id()) {
            let id = id.fingerprint();
            let joined = format!("You have joined the desk {id}. Compare that fingerprint with an editor's.");
            round.synced.cautions.push(joined);
        }
        round.note_what_waits()?;
        Ok(Some(round))
    }
}

impl Round<'_> {
    /// False where the place has turned empty and is to be left so.
    fn survey(&mut self, if_emptied: IfEmptied) -> Result<bool> {
        let listing = self.link.transport.list(self.desk_id, &self.ledger.cursor()?)?;
        if listing.is_suspiciously_empty && self.ledger.has_taken_any()? {
            if if_emptied == IfEmptied::Leave {
                return Ok(false);
            }
            self.synced.cautions.push(
                "The sync folder had turned empty, and has been filled again. If it is a share that is not \
                 mounted, your colleagues have none of this: mount it, and sync again."
                    .into(),
            );
        }
        self.ledger.note_listing(&listing)?;
        self.synced.cautions.extend(listing.caution);
        Ok(true)
    }
}
