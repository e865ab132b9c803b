//! Audit: who did what and when, a session as it stood at any moment, oversight, cases and people.

pub mod cases;
mod oversight;
mod people;

use std::collections::BTreeSet;

use egui::{Frame, Margin, Panel, Ui};
use pricedesk_core::desk::{Desk, TrailEntry, TrailQuery};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::Digest;
use pricedesk_core::{Error, Result};

use crate::window::kit::task::Lookup;
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::table::Cell;
use crate::window::kit::widgets::{Widgets, cut_short, form, when};
use crate::window::parts::trail::{cells, trail_table};
use crate::window::seat::command::{Command, Screen};
use crate::window::seat::{Seat, Subject};

/// More than fill a screen. Twice as many are read whenever the last comes into view.
const ENTRIES_AT_FIRST: usize = 100;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Trail,
    Oversight,
    Cases,
    People,
}

#[derive(Default)]
pub struct Audit {
    tab: Tab,
    words: String,
    session: Option<SessionId>,
    /// By its record, as new entries push it down the list.
    chosen: Option<Digest>,
    /// How many entries are wanted, once the first have been scrolled through.
    reach: usize,
    trail: Lookup<(TrailQuery, i64), Trail>,
    /// The entry after which a session is being looked at.
    moment: Option<TrailEntry>,
    oversight: oversight::OversightPage,
    cases: cases::CasesPage,
    people: people::PeoplePage,
}

#[derive(Default)]
struct Trail {
    entries: Vec<TrailEntry>,
    undone: BTreeSet<Digest>,
}

impl Trail {
    fn read(desk: &Desk, query: &TrailQuery) -> Result<Self> {
        let entries = desk.trail(query)?;
        Ok(Self { undone: desk.undone(&entries)?, entries })
    }

    fn row(&self, at: usize) -> Vec<Cell> {
        let entry = &self.entries[at];
        let [time, session, deed] = cells(entry);
        let deed = match self.undone.contains(&entry.by.record) {
            true => Cell::quiet(format!("Later undone: {} {}", entry.by.author, entry.deed)),
            false => deed,
        };
        vec![time, session, deed]
    }
}

impl Audit {
    /// A session's trail, or with none, the cases.
    pub fn open(&mut self, session: Option<SessionId>) -> Screen {
        self.tab = if session.is_some() { Tab::Trail } else { Tab::Cases };
        self.session = session;
        self.moment = None;
        (self.chosen, self.reach) = (None, 0);
        self.words.clear();
        Screen::Audit
    }

    pub fn open_oversight(&mut self) -> Screen {
        self.turn_to(Tab::Oversight)
    }

    pub fn open_people(&mut self) -> Screen {
        self.turn_to(Tab::People)
    }

    fn turn_to(&mut self, tab: Tab) -> Screen {
        self.tab = tab;
        self.moment = None;
        Screen::Audit
    }

    /// Returns the past session that the rest of the screen is left for, if one is being looked at.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) -> Option<Subject> {
        if let Some(entry) = self.moment.clone()
            && let Some(id) = entry.session.clone()
        {
            let frame =
                Frame::new().fill(colors(ui).tint(Tone::Accent)).inner_margin(Margin::symmetric(18, 8));
            Panel::top("moment").frame(frame).show(ui, |ui| {
                let back = |ui: &mut Ui| {
                    if ui.button("Back to the trail").clicked()
                        || ui.input(|input| input.key_pressed(egui::Key::Escape))
                    {
                        self.moment = None;
                    }
                };
                let text =
                    format!("As it stood on {}, after {} {}", when(entry.by.at), entry.by.author, entry.deed);
                ui.split_row(back, |ui| {
                    ui.add(egui::Label::new(text).truncate());
                });
            });
            return Some(Subject { id, after: Some(entry.by.record) });
        }
        ui.page(|ui| {
            let actions = |ui: &mut Ui| {
                seat.button(ui, "Verify the desk", Command::Verify);
                seat.button(ui, "Make an audit pack…", Command::AuditPack);
                seat.button(ui, "Verify a pack…", Command::VerifyPack);
            };
            ui.split_row(actions, |ui| {
                ui.tabs(
                    &mut self.tab,
                    &[
                        (Tab::Trail, "Trail"),
                        (Tab::Oversight, "Oversight"),
                        (Tab::Cases, "Cases"),
                        (Tab::People, "People"),
                    ],
                )
            });
            ui.add_space(4.0);
            match self.tab {
                Tab::Trail => self.trail(ui, seat),
                Tab::Oversight => self.oversight.show(ui, seat),
                Tab::Cases => self.cases.show(ui, seat),
                Tab::People => self.people.show(ui, seat),
            }
        });
        None
    }

    fn trail(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let most = self.reach.max(ENTRIES_AT_FIRST);
        let query = TrailQuery { words: self.words.clone(), session: self.session.clone(), most };
        let found = self.trail.get((query.clone(), seat.facts.edition), || {
            seat.task(move |desk, _, _| Trail::read(desk, &query))
        });
        let trail = found.and_then(|found| ui.or_failure(found)).unwrap_or_default();
        let entries = &trail.entries;
        let mut row = entries.iter().position(|entry| Some(entry.by.record) == self.chosen);
        let chosen = row.map(|row| &entries[row]);
        ui.horizontal(|ui| {
            if form::search(
                ui,
                &mut self.words,
                "Search: a person, a code, a date like 2026-03-10, or any word",
                420.0,
            )
            .changed()
            {
                self.reach = 0;
            }
            if let Some(id) = &self.session
                && ui.button(format!("Only {id}  ×")).clicked()
            {
                self.session = None;
            }
            let of_session = chosen.filter(|entry| entry.session.is_some());
            let allowed = of_session
                .map(drop)
                .ok_or_else(|| Error::new("No entry of a session is selected.", "Click one."));
            if ui.action("Show the session as it stood", &allowed) {
                self.moment = of_session.cloned();
            }
            self.trail.show_progress(ui);
        });
        Panel::bottom("entry").frame(Frame::NONE.inner_margin(Margin::symmetric(0, 6))).show(ui, |ui| {
            match chosen {
                Some(entry) => ui.plain(format!("{} {}", entry.by.author, cut_short(&entry.deed, 900))),
                None if entries.is_empty() && self.trail.running().is_none() => {
                    ui.note("Nothing matches. Try fewer words.")
                }
                None => {
                    ui.note("Select an entry to read it in full; Enter shows its session as it then stood.")
                }
            }
        });
        let ctx = ui.ctx().clone();
        let opened = trail_table("trail").pick(ui, entries.len(), &mut row, |row| {
            if row + 1 == most && self.trail.running().is_none() {
                self.reach = 2 * most;
                ctx.request_repaint();
            }
            trail.row(row)
        });
        self.chosen = row.map(|row| entries[row].by.record).or(self.chosen);
        if let Some(entry) = opened.map(|row| &entries[row]).filter(|entry| entry.session.is_some()) {
            self.moment = Some(entry.clone());
        }
    }
}
