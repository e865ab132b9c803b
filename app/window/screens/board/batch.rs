//! The one page on which several prices are looked over and signed.

use std::convert::identity;
use std::sync::Arc;

use egui::{Key, RichText, Ui};
use pricedesk_core::desk::{BatchItem, BatchStep};
use pricedesk_core::session::{Duty, SessionId};
use pricedesk_core::values::{Instant, Vocabulary, words};
use pricedesk_core::{Error, Result};

use super::cells;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::theme::{ROW, Tone};
use crate::window::kit::widgets::table::{self, Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::{self, Widgets, day, shown};
use crate::window::seat::{Destination, Message, Seat};

/// The button that starts it.
pub fn label(step: BatchStep, count: usize) -> String {
    match step {
        BatchStep::Submit => format!("Send {count} for peer review"),
        _ => format!("{step} {count}"),
    }
}

/// Tries the step off the window's thread, and then shows the page.
pub fn plan(step: BatchStep, sessions: Vec<SessionId>, seat: &Seat) -> Result<Dialog<Seat>> {
    let planning = seat.work(
        move |desk, signer, progress| desk.plan_batch(signer, step, &sessions, progress),
        move |items, seat| {
            let ready = items.iter().filter(|item| item.obstacle.is_none());
            let asked = as_it_will_go(step, ready.map(|item| item.held_back.is_some()));
            let page = Dialog::new(format!("{asked}?"), asked.label(), Page::new(step, items));
            seat.open(page.width(900.0));
        },
    )?;
    Ok(Dialog::working("Looking the prices over", planning))
}

/// A release of which nothing can be published yet is a sign-off.
pub fn as_it_will_go(step: BatchStep, mut are_held_back: impl Iterator<Item = bool>) -> BatchStep {
    let only_signs =
        step == BatchStep::Release && are_held_back.next() == Some(true) && are_held_back.all(identity);
    if only_signs { BatchStep::SignOff } else { step }
}

struct Page {
    step: BatchStep,
    /// Each input before what rests on it, which is the order they are signed in.
    items: Arc<Vec<BatchItem>>,
    /// The items' places, with those to look at first.
    order: Vec<usize>,
    /// One for each item. A flagged one starts unticked, and is ticked only while its details are on show.
    ticked: Vec<bool>,
    /// A place in `order`.
    cursor: usize,
}

impl Page {
    fn new(step: BatchStep, items: Vec<BatchItem>) -> Self {
        let mut order: Vec<_> = (0..items.len()).collect();
        order.sort_by_key(|&at| (items[at].obstacle.is_some(), !items[at].is_flagged()));
        let ticked = items.iter().map(|item| item.obstacle.is_none() && !item.is_flagged()).collect();
        Self { step, items: Arc::new(items), order, ticked, cursor: 0 }
    }

    /// The input that keeps an item out, by staying out itself.
    fn held_by(&self, at: usize) -> Option<&BatchItem> {
        let is_input = |earlier: &usize| self.items[at].rests_on.contains(self.items[*earlier].id());
        let mut inputs = (0..at).filter(is_input).filter(|&input| self.items[input].obstacle.is_none());
        inputs.find(|&input| !self.goes(input)).map(|input| &self.items[input])
    }

    fn goes(&self, at: usize) -> bool {
        self.ticked[at] && self.held_by(at).is_none()
    }

    fn going(&self) -> Vec<usize> {
        (0..self.items.len()).filter(|&at| self.goes(at)).collect()
    }

    fn is_still_to_look_at(&self, at: usize) -> bool {
        self.items[at].obstacle.is_none() && self.items[at].is_flagged() && !self.ticked[at]
    }

    /// Ticking one leads on to the next that has to be looked at.
    fn toggle(&mut self) {
        let at = self.order[self.cursor];
        self.ticked[at] = !self.ticked[at] && self.items[at].obstacle.is_none();
        let next = (self.cursor + 1..self.order.len()).find(|&row| self.is_still_to_look_at(self.order[row]));
        if let Some(next) = next.filter(|_| self.ticked[at]) {
            self.cursor = next;
        }
    }

    fn cells(&self, at: usize, now: Instant) -> Vec<Cell> {
        let (item, view) = (&self.items[at], &self.items[at].view);
        let corrects = shown(view.session.correction().map(|_| " (correction)"));
        let name = format!("{}{corrects}", view.methodology.short_name());
        let flags = [(item.judgements.len(), "judgement"), (item.warnings.len(), "warning")];
        let flags: Vec<_> =
            flags.iter().filter(|flag| flag.0 > 0).map(|&(count, noun)| words::count(count, noun)).collect();
        let note = match (&item.obstacle, self.held_by(at)) {
            (Some(obstacle), _) => Cell::Chip(obstacle.cause().into(), Tone::Bad),
            _ if self.is_still_to_look_at(at) => {
                Cell::Chip(format!("Look: {}", flags.join(", ")), Tone::Caution)
            }
            (_, Some(input)) => {
                Cell::Small(format!("Goes with {}", input.view.methodology.short_name()), Tone::Quiet)
            }
            _ if item.held_back.is_some() => {
                Cell::Small("Signed off now, published later".into(), Tone::Quiet)
            }
            _ if flags.is_empty() && view.too_early(now).is_some() => {
                Cell::Small("Before its cut-off".into(), Tone::Accent)
            }
            _ => Cell::Small(flags.join(", "), Tone::Quiet),
        };
        vec![
            if item.obstacle.is_none() {
                Cell::Tick(self.goes(at), format!("Include {name}"))
            } else {
                Cell::Ticked(false)
            },
            Cell::plain(name),
            Cell::Small(item.id().date.format("%-d %b").to_string(), Tone::Quiet),
            Cell::Strong(shown(view.assessment.price.range().map(|range| view.methodology.show(range)))),
            Cell::Small(shown(view.assessment.unit), Tone::Quiet),
            cells::change(view.assessment.change),
            note,
        ]
    }

    fn list(&mut self, ui: &mut Ui, rows: usize, now: Instant) {
        let before = self.cursor;
        if let Some(by) = table::arrow(ui) {
            self.cursor = self.cursor.saturating_add_signed(by).min(self.order.len() - 1);
        }
        if table::has_the_keys(ui)
            && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Space))
        {
            self.toggle();
        }
        let columns = [
            Column::text("", 26.0),
            Column::text("Price", 220.0).grow(2.0),
            Column::text("Date", 56.0),
            Column::number("Figure", 136.0),
            Column::text("", 58.0),
            Column::number("Change", 110.0),
            Column::text("Look at", 200.0).grow(1.0),
        ];
        let table =
            Table::new("batch", columns).at_most(rows).reveal(Some(self.cursor).filter(|&row| row != before));
        match table
            .show(ui, self.order.len(), |row| Row::new(self.cells(self.order[row], now), row == self.cursor))
        {
            Some(Event::Tick(row)) => {
                let may_tick = row == self.cursor || !self.is_still_to_look_at(self.order[row]);
                self.cursor = row;
                if may_tick {
                    self.toggle();
                }
            }
            Some(Event::Click(row, _) | Event::Open(row)) => self.cursor = row,
            _ => {}
        }
    }

    fn details(&self, ui: &mut Ui, seat: &mut Seat) {
        let item = &self.items[self.order[self.cursor]];
        let (view, now) = (&item.view, seat.facts.now);
        ui.spacing_mut().item_spacing.y = 3.0;
        let previous =
            view.inputs().previous().map(|range| format!(" · previous {}", view.methodology.show(range)));
        let open = |ui: &mut Ui| {
            let pressed = table::has_the_keys(ui) && ui.input(|input| input.key_pressed(Key::ArrowRight));
            if ui.link(RichText::new("See its points →").small()).clicked() || pressed {
                seat.outbox.push(Message::Look(Destination::Session(item.id().clone())));
            }
        };
        let title = format!("{}, {}{}", view.methodology.name, day(item.id().date), shown(previous));
        ui.split_row(open, |ui| ui.bold(title));
        if let Some(obstacle) = &item.obstacle {
            ui.small_text(obstacle, Tone::Bad);
        }
        for warning in &item.warnings {
            ui.small_text(format!("⚠ {warning}"), Tone::Caution);
        }
        for judgement in &item.judgements {
            ui.small_text(judgement, Tone::Plain);
        }
        let is_late = self.step.publishes()
            && view.session.submission().is_some_and(|submission| submission.is_late_at(now));
        let notes = [
            view.too_early(now).filter(|early| !item.warnings.contains(early)),
            item.held_back.as_ref().map(Error::to_string),
            is_late.then(|| "It is late, so it will carry a delay notice.".into()),
        ];
        for note in notes.into_iter().flatten() {
            ui.small_text(note, Tone::Accent);
        }
        ui.note(format!("{} {}", view.session.sheet.judgements.commentary, view.explanation()).trim());
    }

    /// "Approved 27 prices. 3 stay behind."
    fn outcome(&self, going: &[usize]) -> String {
        let held = going.iter().filter(|&&at| self.items[at].held_back.is_some()).count();
        let done = going.len() - held;
        let count = |count| words::count(count, "price");
        let mut sentences = vec![match self.step {
            BatchStep::Submit => format!("Sent {} for peer review.", count(done)),
            BatchStep::Approve => format!("Approved {}.", count(done)),
            _ => format!("Published {}.", count(done)),
        }];
        sentences.retain(|_| done > 0);
        sentences.extend((held > 0).then(|| format!("Signed off {}, to be published later.", count(held))));
        let behind = self.items.len() - going.len();
        sentences.extend((behind > 0).then(|| format!("{} left out.", count(behind))));
        sentences.join(" ")
    }
}

impl Content<Seat> for Page {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let room = ui.ctx().content_rect().height();
        let rows = (((room - 480.0) / ROW).clamp(3.0, 18.0) as usize).min(self.items.len());
        self.list(ui, rows, seat.facts.now);
        // What is signed should be read without scrolling, so the details take what a short list leaves.
        let height = (room - 330.0 - rows as f32 * ROW).clamp(70.0, 260.0);
        ui.tinted(Tone::Quiet, |ui| {
            let area = widgets::scroll_area().id_salt(self.cursor).auto_shrink(false);
            area.max_height(height).min_scrolled_height(height).show(ui, |ui| self.details(ui, seat));
        });
        let to_look_at = (0..self.items.len()).filter(|&at| self.is_still_to_look_at(at)).count();
        ui.horizontal_wrapped(|ui| {
            ui.bold(format!("{} of {} ticked.", self.going().len(), self.items.len()));
            if to_look_at > 0 {
                ui.text(format!("{to_look_at} to look at: Space ticks the one on show."), Tone::Caution);
            }
            ui.text("You sign each one as it is shown here.", Tone::Quiet);
        });
    }

    fn verb(&self) -> Option<&str> {
        let going = self.going();
        let are_held_back = going.iter().map(|&at| self.items[at].held_back.is_some());
        (!going.is_empty()).then(|| as_it_will_go(self.step, are_held_back).label())
    }

    fn ready(&self) -> Result<()> {
        match self.going().is_empty() {
            true => Err(Error::new("No price is ticked.", "Look at one, and tick it with Space.")),
            false => Ok(()),
        }
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let step = self.step;
        let items = self.items.clone();
        let going = self.going();
        let outcome = self.outcome(&going);
        let signed = going.iter().map(|&at| items[at].id().clone()).collect();
        let all_held = going.iter().all(|&at| items[at].held_back.is_some());
        seat.in_step(
            step.publishes(),
            move |desk, signer| desk.sign_batch(signer, step, going.iter().map(|&at| &items[at])),
            move |(), seat| {
                seat.say(outcome);
                seat.outbox.push(Message::Signed(signed));
                seat.offer_bundle(all_held.then_some(Duty::SignOff));
            },
        )
    }
}
