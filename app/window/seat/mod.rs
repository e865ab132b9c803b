//! A person at an open desk: what every screen reads, and where it leaves its requests.

mod acts;
pub mod command;
mod facts;
mod inbox;
pub mod large;
mod message;
mod moment;
mod names;
mod reversal;

use std::rc::Rc;

use command::{BoardCommand, Command, SessionCommand};
pub use facts::{Facts, LOCK_AFTER, SETTING_UP, local_day};
use inbox::Inbox;
use large::Spare;
pub use message::{Conversion, Destination, Leave, Message, Saved, Subject};
pub use moment::{HeadStart, Moment};
use pricedesk_core::desk::Desk;
use pricedesk_core::report::Outbox;
use pricedesk_core::session::Duty;
use pricedesk_core::{Error, Progress, Result, Signer};
use reversal::Reversal;

use crate::Places;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::task::Task;
use crate::window::kit::widgets::Widgets;

pub struct Seat {
    pub desk: Desk,
    pub signer: Signer,
    pub places: Places,
    pub facts: Rc<Facts>,
    pub ctx: egui::Context,
    pub outbox: Vec<Message>,
    pub spare: Spare,
    /// Of the same moment as the facts, until the board has used it.
    pub head_start: Option<HeadStart>,
    /// Why the last delivery to subscribers failed.
    pub delivery_failure: Option<Error>,
    inbox: Inbox,
    /// The latest last.
    reversals: Vec<Reversal>,
}

impl Seat {
    pub fn new(ctx: &egui::Context, desk: Desk, signer: Signer, places: Places) -> Result<Self> {
        let spare = Spare::beside(&desk);
        let inbox = Inbox::new(spare.clone());
        let facts = Rc::new(Facts::read(&desk, &signer, &inbox)?);
        Ok(Self {
            desk,
            signer,
            places,
            facts,
            ctx: ctx.clone(),
            outbox: Vec::new(),
            spare,
            head_start: None,
            delivery_failure: None,
            inbox,
            reversals: Vec::new(),
        })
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
        self.head_start = None;
    }

    pub fn go(&mut self, destination: Destination) {
        self.outbox.push(Message::Go(destination));
    }

    pub fn run(&mut self, command: Command) {
        self.outbox.push(Message::Run(command));
    }

    /// Asked before a form is opened, so that nobody fills one in for nothing.
    pub fn allowed(&self, command: Command) -> Result<()> {
        match command {
            Command::Masthead => self.facts.as_editor("change the masthead"),
            Command::NewPrice | Command::AddPrices => self.facts.as_editor("create a price"),
            Command::SetUp => self.facts.as_editor("set the desk up"),
            Command::ImportPasts => self.facts.as_editor("enter a price's past"),
            Command::Capture
            | Command::NewNotice
            | Command::HolidayNotice
            | Command::ImportSeries
            | Command::ImportRates
            | Command::UndoSeries
            | Command::ImportSources
            | Command::ImportBrands
            | Command::AddSource
            | Command::AddBrand
            | Command::NewCase => self.facts.may_write(),
            Command::AddPerson | Command::Admit => self.facts.as_editor("change the desk's people"),
            Command::ChangePassphrase | Command::Encryption | Command::IdleLock
                if self.facts.people.is_demo() =>
            {
                Err(Error::new("The demo desk has no passphrases.", "Create a desk of your own."))
            }
            _ => Ok(()),
        }
    }

    /// What has not reached subscribers, and why, once a delivery has failed.
    pub fn undelivered(&self) -> Option<(&Outbox, &Error)> {
        self.facts.outbox.as_ref().filter(|outbox| outbox.waiting > 0).zip(self.delivery_failure.as_ref())
    }

    /// A button for a command.
    pub fn button(&mut self, ui: &mut egui::Ui, label: &str, command: Command) {
        if ui.action(label, &self.allowed(command)) {
            self.run(command);
        }
    }

    /// With colleagues on other laptops and no sync, a step reaches them only in a bundle.
    pub fn offer_bundle(&mut self, duty: Option<Duty>) {
        if duty != Some(Duty::SignOff) && !self.facts.elsewhere.is_empty() && self.facts.sync_place.is_none()
        {
            self.run(Command::SendBundle);
        }
    }

    pub fn sync_afresh(&mut self) {
        self.outbox.push(Message::SyncAfresh);
    }

    pub fn run_on_board(&mut self, command: BoardCommand) {
        self.outbox.push(Message::RunOnBoard(command));
    }

    pub fn run_in_session(&mut self, command: SessionCommand) {
        self.outbox.push(Message::RunInSession(command));
    }

    pub fn open(&mut self, dialog: Dialog<Self>) {
        self.outbox.push(Message::Open(dialog));
    }

    /// For a form that is filled from the desk, which may fail.
    pub fn try_open(&mut self, dialog: Result<Dialog<Self>>) {
        self.outbox.push(dialog.map_or_else(Message::Fail, Message::Open));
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
        result.and_then(|()| self.close_with(text))
    }

    /// For a dialog whose action has been taken.
    pub fn close_with(&mut self, text: impl ToString) -> Result<Next<Self>> {
        self.say(text);
        Ok(Next::Close)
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
        let (spare, signer) = (self.spare.clone(), self.signer.clone());
        Ok(Next::work(move |progress| spare.take_or_open(|desk| work(desk, &signer, progress)), then))
    }

    /// A screen's long work, on a connection of its own.
    pub fn task<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Desk, &Signer, &Progress) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        let (spare, signer) = (self.spare.clone(), self.signer.clone());
        Task::spawn(&self.ctx, move |progress| spare.take_or_open(|desk| work(desk, &signer, progress)))
    }
}
