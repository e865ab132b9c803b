//! A person at an open desk: what every screen reads, and where it leaves its requests.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use chrono::NaiveDate;
use pricedesk_core::desk::{Appointment, Desk};
use pricedesk_core::register::{Cases, Methodologies, People, Sources};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Calendars, Instant, Name, PriceCode};
use pricedesk_core::{Actor, Error, Progress, Result, Signer};

use super::command::{Command, Screen, SessionCommand};
use super::dialog::{Dialog, Next};
use super::inbox::{Inbox, Waiting};
use super::large::Spare;
use super::task::{Moment, Task};
use super::workbench::Saved;
use crate::Places;

pub const SYNC_FOLDER: &str = "sync-folder";

/// Drawing leaves these; the shell acts on them once the frame is drawn.
pub enum Message {
    Go(Destination),
    Run(Command),
    RunInSession(SessionCommand),
    Saved(Saved),
    Open(Dialog<Seat>),
    Say(String),
    Fail(Error),
    /// Leave this seat for another person's, or another desk's.
    Leave(Leave),
}

pub enum Leave {
    Lock,
    Become(Name),
    Close,
    Open(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    Screen(Screen),
    Session(SessionId),
    History(Name),
    Source(Name),
    Brands,
    Methodology(PriceCode),
    Calendars,
    Cases,
    Trail(SessionId),
}

/// Read once for each change to the desk, and once a minute for the clock.
pub struct Facts {
    pub edition: i64,
    pub now: Instant,
    pub actor: Result<Actor>,
    pub people: Arc<People>,
    pub methodologies: Arc<Methodologies>,
    pub calendars: Arc<Calendars>,
    pub sources: Arc<Sources>,
    pub cases: Arc<Cases>,
    /// The keys that this copy of the desk holds.
    pub keyring: Vec<(Name, pricedesk_core::KeyId)>,
    pub agenda: Vec<Appointment>,
    pub inbox: Vec<Waiting>,
    pub elsewhere: Vec<Name>,
    pub unsent: usize,
    pub sync_folder: Option<PathBuf>,
}

impl Facts {
    fn read(desk: &Desk, signer: &Signer, inbox: &Inbox) -> Result<Self> {
        let (edition, agenda) = (desk.edition()?, desk.agenda()?);
        let inbox = inbox.read(desk, signer, &agenda);
        Ok(Self {
            edition,
            now: desk.now(),
            actor: desk.actor(signer),
            people: desk.people()?,
            methodologies: desk.methodologies()?,
            calendars: desk.calendars()?,
            sources: desk.sources()?,
            cases: desk.cases()?,
            keyring: desk.keyring()?,
            agenda,
            inbox,
            elsewhere: desk.colleagues_elsewhere()?,
            unsent: desk.unsent()?,
            sync_folder: desk.preference::<Option<PathBuf>>(SYNC_FOLDER).flatten(),
        })
    }

    pub fn moment(&self) -> Moment {
        Moment { edition: self.edition, minute: self.now.timestamp() / 60 }
    }

    pub fn is_in_inbox(&self, id: &SessionId) -> bool {
        self.inbox.iter().any(|it| it.appointment.id == *id)
    }

    pub fn today(&self) -> NaiveDate {
        self.now.with_timezone(&chrono::Local).date_naive()
    }

    /// `deed` completes "Only an editor can …".
    pub fn as_editor(&self, deed: &str) -> Result<()> {
        self.actor.clone()?.as_editor(deed)
    }
}

pub struct Seat {
    pub desk: Desk,
    pub signer: Signer,
    pub places: Places,
    pub facts: Rc<Facts>,
    pub ctx: egui::Context,
    pub outbox: Vec<Message>,
    pub spare: Spare,
    inbox: Inbox,
}

impl Seat {
    pub fn new(ctx: &egui::Context, desk: Desk, signer: Signer, places: Places) -> Result<Self> {
        let spare = Spare::beside(&desk);
        let inbox = Inbox::new(spare.clone());
        let facts = Rc::new(Facts::read(&desk, &signer, &inbox)?);
        Ok(Self { desk, signer, places, facts, ctx: ctx.clone(), outbox: Vec::new(), spare, inbox })
    }

    /// True when the large sessions in the inbox have been read again.
    pub fn poll_inbox(&mut self) -> bool {
        self.inbox.poll(&self.ctx, &self.signer, &self.facts.agenda, self.facts.moment())
    }

    pub fn refresh(&mut self) {
        match Facts::read(&self.desk, &self.signer, &self.inbox) {
            Ok(facts) => self.facts = Rc::new(facts),
            Err(error) => self.fail(error),
        }
    }

    pub fn go(&mut self, destination: Destination) {
        self.outbox.push(Message::Go(destination));
    }

    pub fn run(&mut self, command: Command) {
        self.outbox.push(Message::Run(command));
    }

    pub fn run_in_session(&mut self, command: SessionCommand) {
        self.outbox.push(Message::RunInSession(command));
    }

    pub fn open(&mut self, dialog: Dialog<Self>) {
        self.outbox.push(Message::Open(dialog));
    }

    pub fn fail(&mut self, error: Error) {
        self.outbox.push(Message::Fail(error));
    }

    /// Reports something done; the screens then read the desk again.
    pub fn say(&mut self, text: impl ToString) {
        self.outbox.push(Message::Say(text.to_string()));
    }

    /// For a dialog whose action has been taken, or refused.
    pub fn done(&mut self, result: Result<()>, text: &str) -> Result<Next<Self>> {
        result.map(|()| self.say(text)).map(|()| Next::Close)
    }

    /// For a button whose action has been taken, or refused.
    pub fn report(&mut self, result: Result<()>, text: &str) {
        match result {
            Ok(()) => self.say(text),
            Err(error) => self.fail(error),
        }
    }

    /// A dialog's long work, on a connection of its own.
    pub fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Desk, &Signer, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(T, &mut Self) + Send + 'static,
    ) -> Result<Next<Self>> {
        let (desk, signer) = (self.desk.reopen()?, self.signer.clone());
        Ok(Next::work(move |progress| work(&desk, &signer, progress), then))
    }

    /// A screen's long work, on a connection of its own.
    pub fn task<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Desk, &Signer, &Progress) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        let (desk, signer) = (self.desk.reopen(), self.signer.clone());
        Task::spawn(&self.ctx, move |progress| work(&desk?, &signer, progress))
    }
}
