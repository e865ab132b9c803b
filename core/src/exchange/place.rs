//! Where a desk syncs, and what this copy remembers of it.

use std::fmt;
use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::hub::{self, Hub, HubAddress};
use super::sync::Link;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::{self, SecretKey, Signer};
use crate::{Progress, Result};

/// The place that the window syncs with. Format 1 knew only folders.
const CHOSEN: &str = "sync-folder";
/// The place that a command last synced with.
const LAST_USED: &str = "last-sync-place";

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    Folder(PathBuf),
    Hub(HubAddress),
}

impl Place {
    /// A `postgresql://` address, or else a path.
    pub fn named(name: &Path) -> Result<Self> {
        match name.to_str().filter(|text| HubAddress::is_meant_by(text)) {
            Some(address) => address.parse().map(Self::Hub),
            None => Ok(Self::Folder(std::path::absolute(name).unwrap_or_else(|_| name.to_owned()))),
        }
    }

    /// Whether it is there and lets this laptop in. Nothing is read or written.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Folder(path) => {
                require!(path.is_dir(), "There is no folder at {self}.", "Create it, or check the path.");
                Ok(())
            }
            Self::Hub(address) => hub::connect(address).map(drop),
        }
    }

    /// Nothing is reached until the first sync.
    pub fn link(&self) -> Link {
        match self {
            Self::Folder(path) => Link::over(Folder::at(path)),
            Self::Hub(address) => Link::over(Hub::at(address.clone())),
        }
    }
}

/// Never with a password.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(path) => path.display().fmt(f),
            Self::Hub(address) => address.fmt(f),
        }
    }
}

fn password_of(hub: &HubAddress) -> String {
    format!("password {}", hub.database())
}

impl Desk {
    /// Where the window syncs.
    pub fn chosen_place(&self) -> Option<Place> {
        self.place_under(CHOSEN)
    }

    /// That, or else where a command last synced.
    pub fn usual_place(&self) -> Option<Place> {
        self.chosen_place().or_else(|| self.place_under(LAST_USED))
    }

    fn place_under(&self, preference: &str) -> Option<Place> {
        Place::named(&self.preference::<PathBuf>(preference)?).ok()
    }

    pub fn choose_place(&self, signer: &Signer, place: Option<&Place>) -> Result<()> {
        self.at_once(|| {
            self.set_preference(CHOSEN, &place.map(Place::to_string))?;
            self.set_preference(LAST_USED, &None::<String>)?;
            place.map_or(Ok(()), |place| self.keep_password(signer, place))
        })
    }

    pub fn remember_place(&self, signer: &Signer, place: &Place) -> Result<()> {
        if self.preference(LAST_USED) != Some(place.to_string()) {
            self.set_preference(LAST_USED, &place.to_string())?;
        }
        self.keep_password(signer, place)
    }

    /// Wrapped for the keys on this laptop, and so under their passphrases; and for the recovery key, which must
    /// reach the hub from a backup.
    pub fn keep_password(&self, signer: &Signer, place: &Place) -> Result<()> {
        let Place::Hub(hub) = place else { return Ok(()) };
        let Some(password) = hub.password() else { return Ok(()) };
        let people = self.people()?;
        let here = self.keyring()?;
        let own = signer.key.public();
        let recovery = people.founding.as_ref().map(|(_, founding)| &founding.recovery);
        let others = people.keys_in_use().map(|(_, key)| key);
        let others = others.filter(|key| key.id != own.id && here.iter().any(|&(_, held)| held == key.id));
        let readers: Vec<_> = others.chain([&own]).chain(recovery).collect();
        self.set_preference(&password_of(hub), &hex::encode(keys::wrap(password, &readers)?))
    }

    /// The place with the password that was kept for it, unless it has one already.
    pub fn with_password(&self, signer: &Signer, place: &Place) -> Place {
        self.with_password_for(&signer.key, place)
    }

    pub(super) fn with_password_for(&self, reader: &SecretKey, place: &Place) -> Place {
        let kept = |hub: &HubAddress| {
            let wrapped = hex::decode(self.preference::<String>(&password_of(hub))?).ok()?;
            Some(hub.clone().with_kept_password(&keys::unwrap(&wrapped, reader)?))
        };
        match place {
            Place::Hub(hub) if hub.password().is_none() => {
                kept(hub).map_or_else(|| place.clone(), Place::Hub)
            }
            _ => place.clone(),
        }
    }

    /// Syncs before and after `publish`, so that two editors do not both publish. With the place out of reach it
    /// publishes all the same, and says so.
    pub fn publish_in_step<T>(
        &self,
        signer: &Signer,
        progress: &Progress,
        publish: impl FnOnce() -> Result<T>,
    ) -> Result<(T, Option<String>)> {
        let Some(place) = self.usual_place() else { return Ok((publish()?, None)) };
        let mut link = self.with_password(signer, &place).link();
        let before = link.sync_unless_emptied(self, signer, progress);
        let has_news = matches!(&before, Ok(Some(synced)) if synced.received > 0);
        let obstacle = match before {
            Ok(Some(_)) => None,
            Ok(None) => Some("The sync folder has turned empty.".to_owned()),
            Err(error) if error.is_passing() => Some(error.cause().to_owned()),
            Err(error) => return Err(error),
        };
        progress.check()?;
        let published = match publish() {
            Err(error) if has_news => return Err(error.explained("A colleague's work has just come in.")),
            outcome => outcome?,
        };
        let caution = match obstacle {
            Some(why) => {
                Some(format!("It was published without a sync first, and colleagues have yet to hear. {why}"))
            }
            None => {
                let unsent = link.sync_unless_emptied(self, signer, &Progress::default()).err();
                unsent.map(|error| {
                    format!("It was published, but colleagues have yet to hear. {}", error.cause())
                })
            }
        };
        Ok((published, caution))
    }
}
