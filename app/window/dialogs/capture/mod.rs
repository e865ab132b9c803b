//! Capture: a chat, an email or a sheet beside the points that it gives.

mod arrival;
mod original;
mod points;
mod settings;

use std::sync::Arc;

pub use arrival::{Arrival, take_paste};
use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::desk::Desk;
use pricedesk_core::intake::{Capture, Choice, Instructions, Opening, Original, Reader, Received};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, PriceCode, words};
use pricedesk_core::{Error, Progress, Result, Signer};

use super::import::{self, Target};
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::task::Lookup;
use crate::window::kit::type_ahead;
use crate::window::kit::widgets::{Widgets, clipboard, scroll_area};
use crate::window::parts::quick_line::row::Digits;
use crate::window::seat::{Message, Seat};

/// The dialog's title, settings and buttons take this much of the window's height.
const ROOM_AROUND: f32 = 270.0;
const NOTES_SHOWN: usize = 4;

/// What was on the screen when it arrived.
#[derive(Clone)]
pub struct Place {
    pub day: NaiveDate,
    pub session: Option<SessionId>,
    /// What a plain table would be imported as.
    pub table: Option<Target>,
}

/// With nothing yet arrived, it asks for a paste or a file.
pub fn dialog(place: Place, arrival: Option<Arrival>, seat: &Seat) -> Dialog<Seat> {
    if let Some((target, arrival)) = place.table.as_ref().zip(arrival.as_ref())
        && arrival.is_for_import(target, seat)
    {
        return import::dialog(target.clone(), arrival.clone().into());
    }
    let capturing = Capturing {
        path: PathInput::new("A chat, an email (.eml) or a sheet", Purpose::Open),
        home: place.session.as_ref().map(|id| id.code.clone()),
        instructions: seat.desk.instructions(&seat.signer),
        revision: 0,
        lookup: Lookup::default(),
        read: None,
        list: points::List::default(),
        place,
        arrival,
    };
    Dialog::new("Capture", "Add the points", capturing).width(1200.0)
}

struct Read {
    received: Arc<Received>,
    reader: Reader,
    capture: Capture,
    /// Each source that is not in the register, with the firms most like it.
    unregistered: Vec<(Name, Vec<Choice>)>,
}

impl Read {
    fn new(received: Arc<Received>, reader: Reader, capture: Capture) -> Self {
        let firms = reader.firms();
        let with_nearest =
            |name: &Name| (name.clone(), firms.nearest(name.as_str()).iter().map(Choice::source).collect());
        let unregistered = capture.unregistered(firms).into_iter().map(with_nearest).collect();
        Self { received, reader, capture, unregistered }
    }
}

struct Capturing {
    place: Place,
    path: PathInput,
    arrival: Option<Arrival>,
    /// The price for lines that name none.
    home: Option<PriceCode>,
    instructions: Instructions,
    /// Grows with each answer, after which everything is read again.
    revision: usize,
    lookup: Lookup<usize, Read>,
    read: Option<Arc<Read>>,
    list: points::List,
}

impl Content<Seat> for Capturing {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let Some(arrival) = self.arrival.clone() else { return self.ask(ui) };
        let read = self.reading(arrival, seat);
        if let Some(task) = self.lookup.running() {
            // The next key may answer what this reading asks, or add its points.
            type_ahead::hold(ui.ctx());
            if read.is_none() {
                task.show(ui);
            }
        }
        self.read = read.and_then(|read| ui.or_failure(read));
        let Some(read) = self.read.clone() else { return };
        let before = self.revision;
        let is_stale = self.lookup.running().is_some();
        self.settings(ui, &read, seat);
        self.questions(ui, &read);
        let height = (ui.ctx().content_rect().height() - ROOM_AROUND).max(160.0);
        let digits = if read.capture.questions.is_empty() { Digits::Plain } else { Digits::Never };
        let chosen = ui.columns_const(|[left, right]| {
            left.caption(&read.capture.original.name);
            scroll_area()
                .id_salt("original")
                .max_height(height)
                .auto_shrink([false, true])
                .show(left, |ui| original::show(ui, &read.capture, self.list.passage_in_hand(&read.capture)));
            right.caption(if is_stale { "Working…".into() } else { self.list.summary(&read.capture) });
            scroll_area()
                .id_salt("points")
                .max_height(height)
                .auto_shrink([false, true])
                .show(right, |ui| self.list.show(ui, &read, digits))
                .inner
        });
        for (place, choice) in chosen {
            self.instructions.choose(&read.capture, place, choice);
            self.revision += 1;
        }
        ui.note(&read.capture);
        for note in read.capture.notes.iter().take(NOTES_SHOWN) {
            ui.note(note);
        }
        if self.revision != before {
            // Enter adds the points only when no button has the focus.
            ui.memory_mut(|memory| memory.stop_text_input());
            type_ahead::hold(ui.ctx());
            ui.ctx().request_repaint();
        }
    }

    fn ready(&self) -> Result<()> {
        let capture =
            self.read.as_ref().map(|read| &read.capture).filter(|_| self.lookup.running().is_none());
        let capture = capture.ok_or_else(|| {
            Error::new("Nothing has been read yet.", "Paste a chat, an email or a sheet, or choose a file.")
        })?;
        match capture.questions.len() + self.list.questions(capture).count() {
            0 if self.list.points(capture).next().is_none() => {
                Err(Error::new("There is no point to add.", "Choose a kind for a marked line, or cancel."))
            }
            0 => Ok(()),
            open => Err(Error::new(
                format!("{} to be answered first.", words::count(open, "question")),
                "Press the number of an answer, or 0 to leave its line out.",
            )),
        }
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let Some(read) = self.read.clone() else { return Ok(Next::Close) };
        let instructions = self.instructions.clone();
        let left_out = self.list.left_out.clone();
        let shown = self.place.session.clone();
        let work = move |desk: &Desk, signer: &Signer, _: &Progress| {
            desk.capture(signer, &read.capture, &instructions, &left_out)
        };
        seat.work(work, move |entered, seat| {
            // Ctrl+Z in any of its sessions takes back the whole capture.
            let is_shown = shown.is_some_and(|id| entered.added.contains_key(&id));
            if let Some(id) = entered.added.keys().next().filter(|_| !is_shown) {
                seat.outbox.push(Message::Entered(id.clone()));
            }
            seat.say(format!("{entered:#}"));
        })
    }
}

impl Capturing {
    fn ask(&mut self, ui: &mut Ui) {
        let pasted = clipboard::take_lines(ui.ctx());
        self.path.show(ui);
        ui.note(
            "Or paste its text. Up to 25 MB for an email or a sheet, and 2 MB or 10,000 lines for a chat.",
        );
        self.arrival = match pasted {
            Some(text) => Some(Arrival::Pasted(text)),
            None => self.path.peek().filter(|path| path.is_file()).map(Arrival::File),
        };
        if self.arrival.is_some() {
            ui.ctx().request_repaint();
        }
    }

    fn reading(&mut self, arrival: Arrival, seat: &Seat) -> Option<Result<Arc<Read>>> {
        self.lookup.get(self.revision, || {
            let day = self.place.day;
            let home = self.home.clone();
            let instructions = self.instructions.clone();
            let opened = self.read.as_ref().map(|read| read.received.clone());
            seat.task(move |desk, _, progress| {
                let reader = desk.reader_of_capture(day, home.as_ref())?;
                let open = |original: Original| {
                    Received::open(&original, &Opening::default(), &reader, progress).map(Arc::new)
                };
                let received = opened.map_or_else(|| open(arrival.original()?), Ok)?;
                let capture = desk.read_capture(&received, &reader, &instructions, progress)?;
                Ok(Read::new(received, reader, capture))
            })
        })
    }
}
