//! A desk with three people and a clock that the test sets.

use std::sync::{Arc, Mutex};

use pricedesk_core::desk::{Desk, Entered, NewDesk, Request, SessionView, Spread};
use pricedesk_core::exchange::JoinRequest;
use pricedesk_core::intake::{self, BadRows, Original, ReadOptions, Table};
use pricedesk_core::session::{Duty, SessionId};
use pricedesk_core::values::{Clock, Instant, Name};
use pricedesk_core::{Passphrase, Progress, Result, Role, Signer};

pub struct Office {
    pub desk: Desk,
    pub reporter: Signer,
    pub reviewer: Signer,
    pub editor: Signer,
    pub folder: tempfile::TempDir,
    now: Arc<Mutex<Instant>>,
}

pub fn name(text: &str) -> Name {
    text.parse().unwrap()
}

pub fn session(code: &str, date: &str) -> SessionId {
    SessionId { code: code.parse().unwrap(), date: date.parse().unwrap() }
}

impl Office {
    /// `now` is like `2026-03-10T17:00:00Z`.
    pub fn at(now: &str) -> Self {
        let (folder, now) = (tempfile::tempdir().unwrap(), Arc::new(Mutex::new(now.parse().unwrap())));
        let clock = Clock::new({
            let now = now.clone();
            move || *now.lock().unwrap()
        });
        let passphrase = Passphrase::new("long enough");
        let new = NewDesk { name: name("Test desk"), founder: name("Edith"), passphrase: passphrase.clone() };
        let (desk, editor, _) = Desk::create(&folder.path().join("desk.pricedesk"), clock, &new).unwrap();
        let [reporter, reviewer] = ["Rita", "Victor"].map(name).map(|person| {
            desk.add_person(&editor, &person, Role::Reporter, &passphrase).unwrap();
            desk.sign_in(&person, &passphrase).unwrap()
        });
        Self { desk, reporter, reviewer, editor, folder, now }
    }

    /// Three more people on a laptop of their own, who have what this one has so far.
    pub fn branch(&self) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let request = folder.path().join("request");
        let passphrase = Passphrase::new("long enough");
        let path = folder.path().join("desk.pricedesk");
        let (desk, editor) =
            Desk::join(&path, self.desk.clock(), &name("Emil"), &passphrase, &request).unwrap();
        self.desk.admit(&self.editor, &JoinRequest::read(&request).unwrap(), Role::Editor).unwrap();
        self.send_to(&desk, &editor);
        let [reporter, reviewer] = ["Rosa", "Vera"].map(name).map(|person| {
            desk.add_person(&editor, &person, Role::Reporter, &passphrase).unwrap();
            desk.sign_in(&person, &passphrase).unwrap()
        });
        Self { desk, reporter, reviewer, editor, folder, now: self.now.clone() }
    }

    pub fn send_to(&self, desk: &Desk, signer: &Signer) {
        let bundle = self.folder.path().join("work.pdbundle");
        self.desk.export_bundle(&self.editor, None, &bundle, &Progress::default()).unwrap();
        desk.import_bundle(signer, &bundle, &Progress::default()).unwrap();
    }

    pub fn set_clock(&self, now: &str) {
        *self.now.lock().unwrap() = now.parse().unwrap();
    }

    /// The reporter imports these lines of CSV.
    pub fn import(&self, id: &SessionId, csv: &str) -> Result<Entered> {
        let (original, progress) = (Original::pasted(csv), Progress::default());
        let table = Table::read(&original, None, &progress)?;
        let rules = self.desk.session(id)?.methodology;
        let reading = intake::points(&table, &ReadOptions::default(), &rules, Some(id.date), &progress)?;
        reading.report.check(BadRows::Refuse)?;
        self.desk.import_points(&self.reporter, id, reading.rows, Spread::OneSession, &original, &progress)
    }

    pub fn view(&self, id: &SessionId) -> SessionView {
        self.desk.session(id).unwrap()
    }

    pub fn perform(&self, signer: &Signer, id: &SessionId, duty: Duty) -> Result<()> {
        self.desk.act(signer, id, Request::Perform { duty, seen: None })
    }

    /// Submits, approves, signs off and publishes.
    pub fn release(&self, id: &SessionId) -> Result<()> {
        self.desk.act(&self.reporter, id, Request::Submit)?;
        self.perform(&self.reviewer, id, Duty::Approve)?;
        self.perform(&self.editor, id, Duty::SignOff)?;
        self.perform(&self.editor, id, Duty::Publish)
    }
}
