//! Quick entry: one line, read back as a row of parts before Enter adds it.

mod echo;
pub mod row;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use chrono::NaiveDate;
use egui::{Context, Event, Id, Key, Modifiers, Ui};
use pricedesk_core::desk::{Desk, Foresight};
use pricedesk_core::intake::{self, Choice, Choices, Found, Line, Outcome, Query, Reader, Topic};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::PriceCode;
use pricedesk_core::{Error, Result, Signer};
use row::Digits;

use crate::window::kit::task::Memo;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::large::is_large;
use crate::window::seat::{Message, Moment, Saved, Seat};

/// Where a line is typed.
#[derive(Clone, PartialEq)]
pub enum Scope {
    Session(SessionId),
    /// Each line names its price, and goes to that price's session for this day.
    Day {
        day: NaiveDate,
        in_view: Option<PriceCode>,
    },
}

struct ReadBack {
    reader: Arc<Reader>,
    line: Line,
    foresight: Foresight,
    completion: Option<String>,
}

impl ReadBack {
    /// The open question, or else why a line gives no point, with the place of its point.
    fn query(&self) -> Option<(usize, &Query)> {
        let objection = || match &self.line.found.first()?.outcome {
            Outcome::NoPoint(query) if !self.line.found.iter().any(Found::is_ready) => Some((0, query)),
            _ => None,
        };
        self.line.question().or_else(objection)
    }
}

#[derive(Default)]
pub struct QuickLine {
    reader: Memo<(Scope, Moment), Reader>,
    read_back: Memo<(String, Choices, Scope, Moment), ReadBack>,
    choices: Choices,
    /// Enter met a question, so a digit answers it and the line is then added.
    is_asking: bool,
    /// The part whose other readings are on offer.
    open: Option<(usize, Topic)>,
    wants_focus: bool,
    selection: Option<Range<usize>>,
    refusal: Option<Error>,
    is_saved: Arc<AtomicBool>,
}

fn id() -> Id {
    Id::unique("quick entry")
}

impl QuickLine {
    pub fn has_focus(ctx: &Context) -> bool {
        ctx.memory(|memory| memory.has_focus(id()))
    }

    /// A part is in hand, so a digit takes one of its other readings.
    pub fn is_correcting(&self, ctx: &Context) -> bool {
        self.open.is_some() && ctx.memory(|memory| memory.focused().is_some())
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Puts one line that is pasted outside any box into `text`.
    pub fn take_paste(&mut self, ctx: &Context, text: &mut String) {
        let is_a_line =
            |event: &Event| matches!(event, Event::Paste(pasted) if !pasted.trim().contains('\n'));
        let is_free = !ctx.text_edit_focused();
        let taken = ctx.input_mut(|input| {
            input.events.iter().position(is_a_line).filter(|_| is_free).map(|at| input.events.remove(at))
        });
        if let Some(Event::Paste(pasted)) = taken {
            text.push_str(pasted.trim());
            self.focus();
        }
    }

    /// `text` is the caller's, so that it outlasts a look at another session.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scope: &Scope, text: &mut String, hint: &str) {
        if self.is_saved.swap(false, Ordering::Relaxed) {
            text.clear();
            self.start_afresh();
            self.focus();
        }
        let read = self.read(seat, scope, text).and_then(Result::ok);
        let completes = read.as_ref().is_some_and(|read| read.completion.is_some());
        if let Some(read) = read.filter(|_| Self::has_focus(ui.ctx())) {
            self.read_keys(ui, &read, text);
        }
        self.place_cursor(ui, text);
        let edit = form::text_box(text).id(id()).hint_text(hint).margin(egui::Margin::symmetric(10, 7));
        let response = ui.add(edit.return_key(None).lock_focus(completes));
        form::name_input(&response, "Quick entry");
        if response.changed() {
            self.start_afresh();
        }
        self.open.take_if(|_| response.has_focus() || ui.input(|input| input.key_pressed(Key::Escape)));
        ui.add_space(-2.0);
        let Some(read) = self.read(seat, scope, text).and_then(|read| ui.or_failure(read)) else {
            return row::row(ui, |ui| {
                ui.note("The line is read back here before you add it. A chat, an email or a sheet can be pasted anywhere.")
            });
        };
        let is_entered = response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if is_entered || self.is_asking {
            self.is_asking =
                read.query().is_some() && !read.line.found.iter().all(|found| self.is_left_out(found));
            if read.query().is_none() {
                self.refusal = self.add(seat, scope, &read.line).err();
            }
        }
        self.echo(ui, &read);
    }

    fn is_left_out(&self, found: &Found) -> bool {
        !self.choices.is_empty() && matches!(found.outcome, Outcome::NoPoint(_))
    }

    fn start_afresh(&mut self) {
        self.choices = Choices::default();
        self.is_asking = false;
        self.refusal = None;
    }

    /// The keys that the box must not see.
    fn read_keys(&mut self, ui: &Ui, read: &ReadBack, text: &mut String) {
        if let Some(whole) = read
            .completion
            .as_ref()
            .filter(|_| ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab)))
        {
            text.clone_from(whole);
            self.focus();
        } else if let Some((at, query)) = read.query()
            && let Some(answer) = row::digit_pressed(ui, query.answers.len(), self.digits())
        {
            self.choose(at, query.answers[answer].clone());
        }
    }

    fn digits(&self) -> Digits {
        if self.is_asking { Digits::Plain } else { Digits::WithAlt }
    }

    fn choose(&mut self, point: usize, choice: Choice) {
        self.choices.make(point, choice);
        self.refusal = None;
        self.open = None;
        self.focus();
    }

    fn place_cursor(&mut self, ui: &Ui, text: &str) {
        if form::takes_focus(ui, &mut self.wants_focus) {
            let span = self.selection.take().unwrap_or(text.len()..text.len());
            let place = |byte: usize| text.get(..byte).unwrap_or(text).chars().count();
            form::put_cursor(ui.ctx(), id(), place(span.start)..place(span.end));
            ui.memory_mut(|memory| memory.request_focus(id()));
        }
    }

    fn read(&mut self, seat: &Seat, scope: &Scope, text: &str) -> Option<Result<Arc<ReadBack>>> {
        if text.trim().is_empty() {
            return None;
        }
        let desk = &seat.desk;
        let moment = seat.facts.moment();
        let choices = &self.choices;
        let reader = self.reader.get((scope.clone(), moment), || match scope {
            Scope::Session(id) => desk.reader_in(id),
            Scope::Day { day, in_view } => Ok(desk.reader(*day)?.near(in_view.clone())),
        });
        Some(self.read_back.get((text.into(), choices.clone(), scope.clone(), moment), || {
            let reader = reader?;
            let line = reader.at(desk.now()).read(text, choices);
            // It prices the session again, which a very large one cannot afford at each key.
            let is_small = |id: SessionId| {
                !desk.summary(&id).ok().flatten().is_some_and(|summary| is_large(summary.points))
            };
            let ready = line.ready().unwrap_or_default();
            let foresight = match ready.iter().copied().filter_map(SessionId::of).all(is_small) {
                true => desk.foresee(&ready),
                false => Foresight::default(),
            };
            let completion = intake::complete(text, reader.firms().names()).filter(|whole| whole != text);
            Ok(ReadBack { reader, line, foresight, completion })
        }))
    }

    fn add(&self, seat: &mut Seat, scope: &Scope, line: &Line) -> Result<()> {
        let found: Vec<_> = line.ready()?.into_iter().cloned().collect();
        let Some(first) = found.iter().find_map(SessionId::of) else { return Ok(()) };
        let is_saved = self.is_saved.clone();
        let scope = scope.clone();
        let add = move |desk: &Desk, signer: &Signer| desk.add_found(signer, &found);
        let next = seat.change(&first, add, move |entered, seat| {
            is_saved.store(true, Ordering::Relaxed);
            match scope {
                Scope::Session(id) => {
                    let point = entered.first.filter(|_| entered.added.contains_key(&id));
                    seat.outbox.push(Message::Saved(Saved::Line(id, point)));
                }
                Scope::Day { .. } => {
                    seat.outbox.extend(entered.added.keys().next().cloned().map(Message::Entered))
                }
            }
            seat.say(format!("{entered:#}"));
        })?;
        seat.see_through(next);
        Ok(())
    }
}
