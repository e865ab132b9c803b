//! The screens, and the way from one to another. Each keeps its own state while another is shown.

use egui::{Frame, Margin, Panel, RichText, Ui};
use pricedesk_core::session::SessionId;
use pricedesk_core::{Error, Result};

use crate::window::dialogs::import::Target;
use crate::window::kit::theme::colors;
use crate::window::kit::widgets::Widgets;
use crate::window::screens::workbench::Workbench;
use crate::window::screens::{audit, board, history, methodologies, notices, review, sources};
use crate::window::seat::command::{BoardCommand, Command, Listed, Screen, SessionCommand};
use crate::window::seat::{Destination, Message, Seat, Subject};

const LAST_SESSION: &str = "last-session";

pub struct Screens {
    pub current: Screen,
    pub workbench: Workbench,
    pub board: board::Board,
    /// The session that Today shows in place of the board.
    working_on: Option<SessionId>,
    /// It was opened from the board, and not looked up for its own sake.
    working_through: bool,
    /// The session last chosen, until it is written down.
    unremembered: Option<SessionId>,
    reviewing: Option<SessionId>,
    history: history::History,
    sources: sources::Sources,
    methodologies: methodologies::Methodologies,
    audit: audit::Audit,
    notices: notices::Notices,
    /// Shows a session as it stood, for Audit.
    past: Workbench,
}

impl Screens {
    pub fn new(seat: &Seat) -> Self {
        let mut board = board::Board::default();
        if let Some(last) = seat.desk.preference(LAST_SESSION) {
            board.point_at(&last);
        }
        Self {
            current: Screen::Today,
            workbench: Workbench::default(),
            board,
            working_on: None,
            working_through: false,
            unremembered: None,
            reviewing: None,
            history: Default::default(),
            sources: Default::default(),
            methodologies: Default::default(),
            audit: Default::default(),
            notices: Default::default(),
            past: Workbench::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, in_front: bool) {
        match self.current {
            Screen::Today if self.working_on.is_some() => self.way_back(ui, seat),
            Screen::Today => self.board.show(ui, seat, in_front),
            Screen::Review => {
                self.reviewing = self
                    .reviewing
                    .take()
                    .or_else(|| seat.facts.inbox.first().map(|waiting| waiting.appointment.id.clone()));
                review::show(ui, seat, self.reviewing.as_ref());
            }
            Screen::History => self.history.show(ui, seat),
            Screen::Sources => self.sources.show(ui, seat),
            Screen::Methodologies => self.methodologies.show(ui, seat),
            Screen::Notices => self.notices.show(ui, seat),
            Screen::Audit => {
                if let Some(subject) = self.audit.show(ui, seat) {
                    self.past.show(ui, seat, &subject, false);
                }
            }
        }
        let on_show = self.session().cloned();
        self.workbench.put_away(seat, on_show.as_ref());
        if let Some(id) = on_show {
            self.workbench.show(ui, seat, &Subject { id, after: None }, in_front);
        }
    }

    /// The strip above the workbench: back to the board, or on to the next session that is waiting.
    fn way_back(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let next = self.next_waiting(seat);
        let frame = Frame::new().fill(colors(ui).page).inner_margin(Margin::symmetric(18, 4));
        Panel::top("way back").frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                if ui.link(RichText::new("‹ Board").small()).clicked() {
                    seat.outbox.push(Message::Back);
                }
                ui.note("Esc");
                let Some(id) = next else { return };
                let Some(rules) = seat.facts.methodologies.nearest(&id.code, id.date).cloned() else {
                    return;
                };
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    ui.note(Command::NextSession.keys(ui.ctx()));
                    if ui
                        .link(RichText::new(format!("Next for you: {} ›", rules.short_name())).small())
                        .clicked()
                    {
                        seat.outbox.push(Message::WorkThrough(id));
                    }
                });
            });
        });
    }

    pub fn shows_the_board(&self) -> bool {
        self.current == Screen::Today && self.working_on.is_none()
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

    pub fn undoable(&self, seat: &Seat) -> Option<String> {
        match self.session() {
            Some(_) => self.workbench.undoable(),
            None => seat.undoable().filter(|_| self.shows_the_board()),
        }
    }

    pub fn undo(&mut self, seat: &mut Seat) {
        if self.shows_the_board() {
            self.board.run(BoardCommand::Undo, seat);
        } else {
            self.workbench.run(SessionCommand::Undo, seat);
        }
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
                if screen == Screen::Today {
                    self.back();
                }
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
                self.board.point_at(&id);
                self.working_through = false;
                self.unremembered = Some(id.clone());
                self.working_on = Some(id);
                Screen::Today
            }
            Destination::History(name) => self.history.open(name),
            Destination::Source(name) => self.sources.open(Some(name)),
            Destination::Brands => self.sources.open(None),
            Destination::Methodology(code) => self.methodologies.open(Some(code)),
            Destination::Calendars => self.methodologies.open(None),
            Destination::Calendar(id) => self.methodologies.open_calendar(id),
            Destination::Tables => self.methodologies.open_tables(),
            Destination::Cases => self.audit.open(None),
            Destination::Oversight => self.audit.open_oversight(),
            Destination::People => self.audit.open_people(),
            Destination::Notice(draft) => self.notices.open(draft),
            Destination::Trail(id) => self.audit.open(Some(id)),
        };
    }

    pub fn back(&mut self) {
        if self.current == Screen::Today {
            self.working_on = None;
        }
    }

    pub fn work_through(&mut self, id: SessionId, seat: &Seat) {
        self.go(Destination::Session(id), seat);
        self.working_through = true;
    }

    /// The next session after the one on show that waits for this person.
    fn next_waiting(&mut self, seat: &Seat) -> Option<SessionId> {
        let shown = self.session()?.clone();
        if self.current == Screen::Today {
            return self.board.next_waiting(seat, &shown);
        }
        let own = seat
            .facts
            .inbox
            .iter()
            .filter(|waiting| waiting.allowed.is_ok())
            .map(|waiting| &waiting.appointment.id);
        own.clone().skip_while(|id| **id != shown).chain(own).find(|id| **id != shown).cloned()
    }

    /// After a step, unless the session's next one is this person's too.
    pub fn lead_on(&mut self, from: &SessionId, seat: &Seat) {
        let is_still_theirs =
            seat.facts.inbox.iter().any(|waiting| waiting.appointment.id == *from && waiting.allowed.is_ok());
        let in_a_list = self.current == Screen::Review || self.working_through;
        if in_a_list
            && !is_still_theirs
            && self.session() == Some(from)
            && let Some(next) = self.next_waiting(seat)
        {
            self.work_through(next, seat);
        }
    }

    /// Forwards, to the next session that is waiting if any is; otherwise to the neighbour in the list.
    pub fn step(&mut self, by: isize, seat: &Seat) {
        let waiting = if by > 0 { self.next_waiting(seat) } else { None };
        let shown = self.session().cloned();
        let neighbour = match self.current {
            Screen::Review => {
                let inbox = &seat.facts.inbox;
                let at = inbox.iter().position(|waiting| Some(&waiting.appointment.id) == shown.as_ref());
                inbox
                    .get(at.map_or(0, |at| at.saturating_add_signed(by)))
                    .map(|waiting| waiting.appointment.id.clone())
            }
            _ => self.board.neighbour(seat, shown.as_ref(), by),
        };
        if let Some(id) = waiting.or(neighbour) {
            self.work_through(id, seat);
        }
    }
}
