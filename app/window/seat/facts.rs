//! What every screen needs to know of the desk.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use pricedesk_core::desk::{Announcement, Appointment, Desk};
use pricedesk_core::exchange::Place;
use pricedesk_core::register::{Cases, Methodologies, People, Roster, Sources};
use pricedesk_core::report::Outbox;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Calendars, Instant, Name};
use pricedesk_core::{Actor, Result, Signer};

use super::Moment;
use super::inbox::{Inbox, Waiting};

/// True on the copy that founded a desk, until its checklist is put away.
pub const SETTING_UP: &str = "setting-up";
pub const LOCK_AFTER: &str = "lock-after-minutes";
/// Until it is set, for an encrypted desk. A plain one stays open.
const USUAL_LOCK_MINUTES: u32 = 15;

/// The date on this laptop's calendar.
pub fn local_day(now: Instant) -> NaiveDate {
    now.with_timezone(&chrono::Local).date_naive()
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
    pub roster: Arc<Roster>,
    /// The keys that this copy of the desk holds.
    pub keyring: Vec<(Name, pricedesk_core::KeyId)>,
    pub agenda: Vec<Appointment>,
    pub inbox: Vec<Waiting>,
    pub elsewhere: Vec<Name>,
    pub unsent: usize,
    pub outbox: Option<Outbox>,
    /// The notices that wait for an editor.
    pub unsigned: Vec<Announcement>,
    pub sync_place: Option<Place>,
    pub last_heard: BTreeMap<Name, Instant>,
    /// The idle minutes after which the window locks itself; none is never.
    pub lock_after: u32,
}

impl Facts {
    pub(super) fn read(desk: &Desk, signer: &Signer, inbox: &Inbox) -> Result<Self> {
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
            roster: desk.roster()?,
            keyring: desk.keyring()?,
            agenda,
            inbox,
            elsewhere: desk.colleagues_elsewhere()?,
            unsent: desk.unsent()?,
            outbox: desk.outbox()?,
            unsigned: desk.unsigned_notices()?,
            sync_place: desk.chosen_place(),
            last_heard: desk.last_heard()?,
            lock_after: desk.preference(LOCK_AFTER).unwrap_or(if desk.is_encrypted() {
                USUAL_LOCK_MINUTES
            } else {
                0
            }),
        })
    }

    pub fn moment(&self) -> Moment {
        Moment::of(self.edition, self.now)
    }

    pub fn is_in_inbox(&self, id: &SessionId) -> bool {
        self.inbox.iter().any(|waiting| waiting.appointment.id == *id)
    }

    pub fn may_sign(&self, announcement: &Announcement) -> bool {
        self.actor.as_ref().is_ok_and(|actor| announcement.may_publish(actor).is_ok())
    }

    /// The sessions and the notices that wait for this person.
    pub fn count_waiting(&self) -> usize {
        let sessions = self.inbox.iter().filter(|waiting| waiting.allowed.is_ok());
        sessions.count() + self.unsigned.iter().filter(|notice| self.may_sign(notice)).count()
    }

    pub fn today(&self) -> NaiveDate {
        local_day(self.now)
    }

    pub fn may_write(&self) -> Result<()> {
        self.actor.clone()?.may_write()
    }

    /// `deed` completes "Only an editor can …".
    pub fn as_editor(&self, deed: &str) -> Result<()> {
        self.actor.clone()?.as_editor(deed)
    }
}
