//! Many laptops, a hub, and encrypted desks.

mod encryption;
mod folder;
mod hub;
mod recovery;
mod server;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use pricedesk_core::desk::{Desk, NewDesk};
use pricedesk_core::exchange::{JoinRequest, Place, Synced};
use pricedesk_core::point::{Kind, Point};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::Clock;
use pricedesk_core::{Passphrase, Progress, RecoveryKey, Result, Role, Signer};

use crate::office::{name, session};

fn clock() -> Clock {
    Clock::new(|| "2026-03-10T17:00:00Z".parse().unwrap())
}

fn passphrase() -> Passphrase {
    Passphrase::new("long enough")
}

fn id() -> SessionId {
    session("GENERIC-RANGE", "2026-03-10")
}

fn place(name: impl AsRef<Path>) -> Place {
    Place::named(name.as_ref()).unwrap()
}

struct Laptop {
    desk: Desk,
    signer: Signer,
    home: Rc<tempfile::TempDir>,
}

impl Laptop {
    fn founder() -> (Self, RecoveryKey) {
        let home = Rc::new(tempfile::tempdir().unwrap());
        let new = NewDesk { name: name("Test desk"), founder: name("Edith"), passphrase: passphrase() };
        let (desk, signer, recovery) = Desk::create(&home.path().join("Edith"), clock(), &new).unwrap();
        (Self { desk, signer, home }, recovery)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    fn folder(&self, name: &str) -> Place {
        std::fs::create_dir(self.path(name)).unwrap();
        place(self.path(name))
    }

    fn admit(&self, person: &str) -> Self {
        let request = self.path(&format!("{person}.request"));
        let (desk, signer) =
            Desk::join(&self.path(person), clock(), &name(person), &passphrase(), &request).unwrap();
        self.admit_request(person);
        Self { desk, signer, home: self.home.clone() }
    }

    fn admit_request(&self, person: &str) {
        let request = JoinRequest::read(&self.path(&format!("{person}.request"))).unwrap();
        self.desk.admit(&self.signer, &request, Role::Reporter).unwrap();
    }

    fn try_sync(&self, place: &Place) -> Result<Synced> {
        place.link().sync(&self.desk, &self.signer, &Progress::default())
    }

    #[track_caller]
    fn sync(&self, place: &Place) -> Synced {
        self.try_sync(place).unwrap()
    }

    fn add_deal(&self, price: &str) {
        let deal = Point::new(Kind::Deal, price.parse().unwrap());
        self.desk.add_points(&self.signer, &id(), vec![deal.into()]).unwrap();
    }

    fn points(&self) -> usize {
        self.desk.unpriced(&id()).unwrap().sheet.entries.len()
    }
}

fn sync_all(laptops: &[&Laptop], place: &Place) {
    for laptop in laptops.iter().chain(laptops) {
        laptop.sync(place);
    }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, cause: &str) {
    let error = outcome.err().unwrap();
    assert!(error.cause().contains(cause), "{error}");
}
