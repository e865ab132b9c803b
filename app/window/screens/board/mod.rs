//! The board: the desk's whole day, a line for each price.

mod batch;
mod calls;
mod cells;
mod checklist;
mod commands;
mod details;
mod entry;
mod forms;
mod lines;
mod side;

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use cells::Widest;
use chrono::NaiveDate;
use details::Details;
pub use details::read_ahead;
use egui::{Frame, Key, Margin, Modifiers, Panel, RichText, Ui};
use lines::{Filter, Line, Lines};
use pricedesk_core::Result;
use pricedesk_core::desk::Listing;
use pricedesk_core::session::SessionId;

use crate::window::kit::task::{Memo, Same};
use crate::window::kit::theme::{self, HEADING, Tone};
use crate::window::kit::widgets::table::{self, Event, Row};
use crate::window::kit::widgets::{self, Widgets, form};
use crate::window::seat::command::{BoardCommand, Command, Listed};
use crate::window::seat::{Facts, Moment, Seat};

const FOOTER_HEIGHT: f32 = 52.0;

/// What the lines depend on: the facts, the day and the filter.
type Asked = (Same<Rc<Facts>>, Option<NaiveDate>, Option<Filter>);

#[derive(Default)]
pub struct Board {
    /// `None` is today, whatever day that becomes.
    day: Option<NaiveDate>,
    /// `None` until one is chosen.
    filter: Option<Filter>,
    cursor: Option<SessionId>,
    ticked: BTreeSet<SessionId>,
    /// The cursor has moved, and is to be scrolled into sight.
    reveal: bool,
    /// `None` leaves it to the room there is.
    side_wanted: Option<bool>,
    side_shown: bool,
    listings: Memo<(Moment, Option<NaiveDate>), Vec<Listing>>,
    lines: Memo<Asked, Lines>,
    /// The figures change with the lines, and again when they have been read.
    widest: Memo<(Same<Arc<Lines>>, bool), Widest>,
    details: Details,
    side: side::Side,
    checklist: checklist::Checklist,
    entry: entry::Entry,
}

impl Board {
    /// `in_front` is false while a dialog has the keyboard.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, in_front: bool) {
        let lines = match self.lines(seat) {
            Ok(lines) => lines,
            Err(error) => return ui.page(|ui| ui.failure(&error)),
        };
        self.ticked.retain(|id| lines.position(id).is_some());
        if self.cursor.as_ref().is_none_or(|id| lines.position(id).is_none()) {
            self.cursor = lines.first_to_do().map(|listing| listing.id.clone());
            self.reveal = true;
        }
        self.details.keep_current(seat, &lines);
        if in_front {
            self.read_keys(ui, seat, &lines);
        }
        self.side_shown = self.side_wanted.unwrap_or(!widgets::is_narrow(ui));
        if self.side_shown {
            let listing = self.at_cursor(&lines);
            self.side.show(ui, seat, listing, &self.details);
        }
        ui.page(|ui| {
            self.header(ui, seat, &lines);
            if let Some((outbox, failure)) = seat.undelivered() {
                ui.banner(
                    format!("Not delivered to subscribers: {}. {failure}", outbox.in_words()),
                    Tone::Bad,
                );
            }
            if seat.facts.may_write().is_ok() {
                self.entry.show(ui, seat, lines.day, self.at_cursor(&lines));
            }
            if lines.is_empty() {
                return self.nothing_listed(ui, seat, &lines);
            }
            let frame = Frame::NONE.inner_margin(Margin { top: 6, ..Margin::ZERO });
            let footer = Panel::bottom("batch").default_size(FOOTER_HEIGHT).frame(frame);
            footer.show_separator_line(false).show(ui, |ui| self.footer(ui, seat, &lines));
            self.table(ui, seat, &lines);
        });
    }

    fn lines(&mut self, seat: &Seat) -> Result<Arc<Lines>> {
        let facts = &seat.facts;
        self.lines.get((Same(facts.clone()), self.day, self.filter), || {
            let listings = self.listings.get((facts.moment(), self.day), || match self.day {
                Some(day) => seat.desk.board(day),
                None => match &seat.head_start {
                    Some(start) => Ok(start.listings.clone()),
                    None => seat.desk.current_board(facts.today()),
                },
            })?;
            Ok(Lines::of(listings, facts, self.day.unwrap_or(facts.today()), self.filter))
        })
    }

    fn at_cursor<'a>(&self, lines: &'a Lines) -> Option<&'a Listing> {
        lines.listing_at(lines.position(self.cursor.as_ref()?)?)
    }

    /// So that leaving the workbench comes back to that session's line.
    pub fn point_at(&mut self, id: &SessionId) {
        self.cursor = Some(id.clone());
        self.reveal = true;
    }

    /// Points have been added to `id`, from the line or by a capture.
    pub fn entered(&mut self, id: SessionId, seat: &mut Seat) {
        self.point_at(&id);
        entry::offer_undo(id, seat);
    }

    /// The session `by` lines from `id`, in the order on show.
    pub fn neighbour(&mut self, seat: &Seat, id: Option<&SessionId>, by: isize) -> Option<SessionId> {
        Some(self.lines(seat).ok()?.step(id, by)?.id.clone())
    }

    /// The next session after `id` that waits for this person, going round to the top.
    pub fn next_waiting(&mut self, seat: &Seat, id: &SessionId) -> Option<SessionId> {
        Some(self.lines(seat).ok()?.next_to_do(id)?.id.clone())
    }

    fn read_keys(&mut self, ui: &Ui, seat: &mut Seat, lines: &Lines) {
        if seat.facts.may_write().is_ok() {
            self.entry.take_typing(ui);
        }
        if self.entry.has_the_keys(ui.ctx()) {
            return;
        }
        if let Some(command) = BoardCommand::pressed(ui.ctx()) {
            seat.run_on_board(command);
        }
        if let Some(listing) = table::arrow(ui).and_then(|by| lines.step(self.cursor.as_ref(), by)) {
            self.move_to(listing, lines, ui.input(|input| input.modifiers));
            self.reveal = true;
        }
        if table::has_the_keys(ui) && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.ticked.clear();
        }
    }

    /// With Shift, ticks the lines on the way; with Ctrl, ticks or unticks the one arrived at.
    fn move_to(&mut self, listing: &Listing, lines: &Lines, modifiers: Modifiers) {
        let from = self.cursor.replace(listing.id.clone()).and_then(|id| lines.position(&id));
        if let Some((from, to)) = from.zip(lines.position(&listing.id)).filter(|_| modifiers.shift) {
            let passed = (from.min(to)..=from.max(to)).filter_map(|at| lines.listing_at(at));
            self.ticked.extend(passed.map(|listing| listing.id.clone()));
        } else if modifiers.command {
            self.toggle(listing, lines);
        }
    }

    /// A price takes its derived prices with it.
    fn toggle(&mut self, listing: &Listing, lines: &Lines) {
        let was_ticked = self.ticked.contains(&listing.id);
        for id in lines.with_derived(listing).map(|listing| &listing.id) {
            if was_ticked {
                self.ticked.remove(id);
            } else {
                self.ticked.insert(id.clone());
            }
        }
    }

    fn header(&mut self, ui: &mut Ui, seat: &mut Seat, lines: &Lines) {
        let step = |ui: &mut Ui, seat: &mut Seat, arrow: &str, command: BoardCommand| {
            let button =
                ui.add(egui::Button::new(RichText::new(arrow).size(HEADING)).frame_when_inactive(false));
            form::name_input(&button, command.label());
            if button.on_hover_text(format!("{}  {}", command.label(), command.keys(ui.ctx()))).clicked() {
                seat.run_on_board(command);
            }
        };
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.scope(|ui| {
                ui.spacing_mut().button_padding = egui::vec2(6.0, 2.0);
                step(ui, seat, "‹", BoardCommand::PreviousDay);
                let format = if widgets::is_narrow(ui) { "%a %-d %b" } else { "%A %-d %B" };
                ui.label(RichText::new(lines.day.format(format).to_string()).font(theme::strong(HEADING)));
                step(ui, seat, "›", BoardCommand::NextDay);
            });
            if self.day.is_some() && ui.link(BoardCommand::Today.label()).clicked() {
                seat.run_on_board(BoardCommand::Today);
            }
            ui.add_space(10.0);
            for (filter, count) in lines.counts {
                let tone = if filter == Filter::Missed && count > 0 { Tone::Bad } else { Tone::Plain };
                if ui.pill(&format!("{} {count}", filter.label()), tone, filter == lines.filter).clicked() {
                    self.filter = Some(filter);
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 8.0;
                if !self.side_shown && ui.action("Calls", &Ok(())) {
                    seat.run_on_board(BoardCommand::SidePanel);
                }
                if ui.available_width() > 120.0 {
                    seat.button(ui, "Day's report…", Command::ExportDay);
                }
                if ui.available_width() > 100.0 {
                    seat.button(ui, "Capture…", Command::Capture);
                }
            });
        });
    }

    /// The day that an export is offered for.
    pub fn day(&self) -> Option<NaiveDate> {
        self.day
    }

    fn nothing_listed(&mut self, ui: &mut Ui, seat: &mut Seat, lines: &Lines) {
        if lines.has_any() {
            return ui.empty(lines.filter.when_empty(), "Choose All to see the whole day.");
        }
        if self.day.is_some() {
            return ui.empty("No price is due on this day", "Step to another day, or go back to today.");
        }
        ui.empty(
            "No prices on the board yet",
            "Once a price is chosen, its sessions appear here as they fall due.",
        );
        self.checklist.on_an_empty_board(ui, seat);
        ui.vertical_centered(|ui| seat.button(ui, "Open a session of any price…", Command::OpenSession));
    }

    fn table(&mut self, ui: &mut Ui, seat: &mut Seat, lines: &Arc<Lines>) {
        let figures = (Same(lines.clone()), self.details.is_being_read());
        let widest = self.widest.get(figures, || Ok(Widest::of(lines, &self.details))).unwrap_or_default();
        let cursor = self.cursor.as_ref().and_then(|id| lines.position(id));
        let menu = commands::MENU.map(|command| (command.label(), self.allowed_in(command, seat, lines)));
        let table = cells::table(ui, &widest).menu(menu).copied_by_caller();
        let table = table.reveal(cursor.filter(|_| std::mem::take(&mut self.reveal)));
        let event = table.show(ui, lines.len(), |at| match &lines[at] {
            Line::Market(title) => Row::Heading(cells::market(title, lines, at, &self.details)),
            Line::Price(place, unit) => {
                let ticked = self.ticked.contains(&lines.listings[*place].id);
                Row::new(cells::price(lines, *place, *unit, &self.details, ticked, seat), cursor == Some(at))
            }
            Line::Grade(place, grade) => {
                Row::Cells(cells::grade(&lines.listings[*place], grade, &self.details))
            }
        });
        let owner = |at| lines.owner_of(at);
        match event {
            Some(Event::Click(at, modifiers)) => {
                if let Some(listing) = owner(at) {
                    self.move_to(listing, lines, modifiers);
                }
            }
            Some(Event::Tick(at)) => {
                if let Some(listing) = owner(at) {
                    self.move_to(listing, lines, Modifiers::COMMAND);
                }
            }
            Some(Event::Open(at)) => {
                self.cursor = owner(at).map(|listing| listing.id.clone());
                seat.run_on_board(BoardCommand::Open);
            }
            Some(Event::Menu(entry)) => seat.run_on_board(commands::MENU[entry]),
            Some(Event::Copy) => seat.run_on_board(BoardCommand::Copy),
            _ => {}
        }
    }

    fn footer(&mut self, ui: &mut Ui, seat: &mut Seat, lines: &Lines) {
        let next = self.next_batch(lines, seat);
        ui.strip(|ui| {
            let (label, allowed) = match &next {
                Ok((step, sessions)) => {
                    let listings = sessions.iter().filter_map(|id| lines.listing_at(lines.position(id)?));
                    let step = batch::as_it_will_go(
                        *step,
                        listings.map(|listing| listing.awaits_release(seat.facts.now)),
                    );
                    (batch::label(step, self.size_of_batch(sessions, lines)), Ok(()))
                }
                Err(why) => ("Nothing to sign".into(), Err(why.clone())),
            };
            if ui.primary(&label, &allowed) {
                seat.run_on_board(BoardCommand::Advance);
            }
            for command in [BoardCommand::Commentary, BoardCommand::HandOver] {
                if ui.action(command.label(), &self.allowed_in(command, seat, lines)) {
                    seat.run_on_board(command);
                }
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                if !self.ticked.is_empty() {
                    ui.bold(format!("{} selected", self.ticked.len()));
                }
                let keys = BoardCommand::Advance.keys(ui.ctx());
                let hint = format!("Enter opens · Space selects · {keys} takes the step");
                ui.add(egui::Label::new(RichText::new(hint).small().weak()).truncate());
            });
        });
    }
}
