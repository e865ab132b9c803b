//! Laptops that have been admitted to one desk.

use std::path::Path;

use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::{JoinRequest, Link, Place, Synced};
use pricedesk_core::{Passphrase, Progress, Result, Role, Signer};

use crate::invent::{self, Office};

pub struct Laptop {
    pub desk: Desk,
    pub signer: Signer,
    pub link: Link,
}

impl Laptop {
    pub fn sync(&mut self) -> Result<Synced> {
        self.link.sync(&self.desk, &self.signer, &Progress::default())
    }

    pub fn admit(&self, name: &str, path: &Path) -> (Desk, Signer) {
        let (passphrase, request) = (Passphrase::new(invent::PASSPHRASE), path.with_extension("request"));
        let joined =
            Desk::join(path, invent::clock(), &name.parse().unwrap(), &passphrase, &request).unwrap();
        self.desk.admit(&self.signer, &JoinRequest::read(&request).unwrap(), Role::Reporter).unwrap();
        joined
    }

    /// Its records, and what its lists show of each session.
    fn contents(&self) -> Vec<String> {
        let file = rusqlite::Connection::open(self.desk.path()).unwrap();
        let sql =
            "SELECT hex(id) FROM record UNION ALL SELECT code || date || summary FROM session ORDER BY 1";
        file.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(|row| row.unwrap()).collect()
    }
}

pub struct Team {
    /// The first is the editor's.
    pub laptops: Vec<Laptop>,
    pub place: String,
    _home: tempfile::TempDir,
}

impl Team {
    pub fn admitted(desks: usize, place: String) -> Self {
        let home = tempfile::tempdir().unwrap();
        let link = || Place::named(place.as_ref()).unwrap().link();
        let Office { desk, people: [.., signer] } = Office::create(&home.path().join("editor"));
        let mut laptops = vec![Laptop { desk, signer, link: link() }];
        for number in 1..desks {
            let (desk, signer) =
                laptops[0].admit(&format!("Reporter {number}"), &home.path().join(number.to_string()));
            laptops.push(Laptop { desk, signer, link: link() });
        }
        for laptop in &mut laptops {
            laptop.sync().unwrap();
        }
        Self { laptops, place, _home: home }
    }

    /// Until nobody sends or receives anything.
    pub fn settle(&mut self) {
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for laptop in &mut self.laptops {
                let synced = laptop.sync().unwrap();
                is_settled &= synced.sent + synced.received == 0;
            }
        }
    }

    pub fn assert_identical(&mut self) {
        self.settle();
        let first = self.laptops[0].contents();
        assert!(self.laptops.iter().all(|laptop| laptop.contents() == first), "the desks differ");
        println!("  All desks are identical, with {} records", self.laptops[0].desk.edition().unwrap());
    }
}
