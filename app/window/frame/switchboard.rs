//! The six screens, and the way from one to another. Each keeps its own state while another is shown.

use egui::Ui;
use pricedesk_core::session::{SessionId, State};

use pricedesk_core::{Error, Result};

use crate::window::dialogs::import::Target;
use crate::window::screens::workbench::Workbench;
use crate::window::screens::{audit, board, history, methodologies, review, sources};
use crate::window::seat::command::Screen;
use crate::window::seat::{Destination, Seat, Subject};

const LAST_SESSION: &str = "last-session";

pub struct Screens {
    pub current: Screen,
    pub workbench: Workbench,
    working_on: Option<SessionId>,
    /// The session last chosen, until it is written down.
    unremembered: Option<SessionId>,
    reviewing: Option<SessionId>,
    today: board::Today,
    history: history::History,
    sources: sources::Sources,
    methodologies: methodologies::Methodologies,
    audit: audit::Audit,
    /// Shows a session as it stood, for Audit.
    past: Workbench,
}

impl Screens {
    pub fn new(seat: &Seat) -> Self {
        Self {
            current: Screen::Today,
            workbench: Workbench::default(),
            working_on: seat.desk.preference(LAST_SESSION),
            unremembered: None,
            reviewing: None,
            today: Default::default(),
            history: Default::default(),
            sources: Default::default(),
            methodologies: Default::default(),
            audit: Default::default(),
            past: Workbench::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, in_front: bool) {
        match self.current {
            Screen::Today => {
                let drafts = || {
                    seat.facts
                        .agenda
                        .iter()
                        .filter(|it| it.summary.state == State::Draft && it.summary.points > 0)
                };
                let first = || {
                    drafts()
                        .min_by_key(|it| (it.id.date < seat.facts.today(), it.cut_off))
                        .or(seat.facts.agenda.first())
                };
                self.working_on = self.working_on.take().or_else(|| first().map(|it| it.id.clone()));
                self.today.show(ui, seat, self.working_on.as_ref());
            }
            Screen::Review => {
                self.reviewing = self
                    .reviewing
                    .take()
                    .or_else(|| seat.facts.inbox.first().map(|it| it.appointment.id.clone()));
                review::show(ui, seat, self.reviewing.as_ref());
            }
            Screen::History => self.history.show(ui, seat),
            Screen::Sources => self.sources.show(ui, seat),
            Screen::Methodologies => self.methodologies.show(ui, seat),
            Screen::Audit => {
                if let Some(subject) = self.audit.show(ui, seat) {
                    self.past.show(ui, seat, &subject, false);
                }
            }
        }
        if let Some(id) = self.session().cloned() {
            self.workbench.show(ui, seat, &Subject { id, after: None }, in_front);
        }
    }

    /// Done now and then, as a flush to disk at each choice would make the list slow to step through.
    pub fn remember(&mut self, seat: &Seat) {
        if let Some(id) = self.unremembered.take() {
            // Only a convenience, so a read-only desk can still be looked through.
            let _ = seat.desk.set_preference(LAST_SESSION, &id);
        }
    }

    /// The session on show.
    pub fn session(&self) -> Option<&SessionId> {
        match self.current {
            Screen::Today => self.working_on.as_ref(),
            Screen::Review => self.reviewing.as_ref(),
            _ => None,
        }
    }

    pub fn undoable(&self) -> Option<String> {
        self.session().and_then(|_| self.workbench.undoable())
    }

    /// What a table dropped on this screen is taken to be.
    pub fn import_target(&self) -> Result<Target> {
        match (self.current, self.session()) {
            (_, Some(id)) => Ok(Target::Points(id.clone())),
            (Screen::History, _) => Ok(Target::Series(None)),
            (Screen::Sources, _) => {
                Ok(if self.sources.tab == sources::Tab::Brands { Target::Brands } else { Target::Sources })
            }
            _ => Err(Error::new(
                "It is not clear what that file is for.",
                "Open a session, History or Sources, and drop it there.",
            )),
        }
    }

    pub fn go(&mut self, destination: Destination, seat: &Seat) {
        self.current = match destination {
            Destination::Screen(screen) => {
                // Coming to the inbox afresh shows what is waiting, not what was last dealt with.
                self.reviewing.take_if(|_| screen == Screen::Review);
                if let Some(id) = self.session().filter(|_| screen == Screen::History).cloned() {
                    self.history.open_at(&id);
                }
                screen
            }
            Destination::Session(id) if self.current == Screen::Review && seat.facts.is_in_inbox(&id) => {
                self.reviewing = Some(id);
                Screen::Review
            }
            Destination::Session(id) => {
                (self.working_on, self.unremembered) = (Some(id.clone()), Some(id));
                Screen::Today
            }
            Destination::History(name) => self.history.open(name),
            Destination::Source(name) => self.sources.open(Some(name)),
            Destination::Brands => self.sources.open(None),
            Destination::Methodology(code) => self.methodologies.open(Some(code)),
            Destination::Calendars => self.methodologies.open(None),
            Destination::Cases => self.audit.open(None),
            Destination::Trail(id) => self.audit.open(Some(id)),
        };
    }

    /// To the next or the previous session in the list on show.
    pub fn step(&mut self, by: isize, seat: &Seat) {
        let listed: Vec<_> = match self.current {
            Screen::Review => seat.facts.inbox.iter().map(|it| &it.appointment.id).collect(),
            _ => seat.facts.agenda.iter().map(|it| &it.id).collect(),
        };
        let at = listed.iter().position(|&id| Some(id) == self.session());
        if let Some(&id) = listed.get(at.map_or(0, |at| at.saturating_add_signed(by))) {
            self.go(Destination::Session(id.clone()), seat);
        }
    }
}
