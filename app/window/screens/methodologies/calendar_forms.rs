//! Making a calendar, adding a file's holidays to one, and combining two.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use chrono::{Datelike, NaiveDate};
use egui::Ui;
use pricedesk_core::desk::Desk;
use pricedesk_core::intake::{self, BadRows, DateOrder, Original, Question, ReadOptions, Table};
use pricedesk_core::values::{Calendar, CalendarId, Vocabulary, words};
use pricedesk_core::{Error, Progress, Result};

use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::{self, Control};
use crate::window::seat::{Destination, Seat};

type Holidays = BTreeMap<NaiveDate, String>;

struct Entering {
    /// The calendar that is added to; without one, `name` is asked for.
    existing: Option<CalendarId>,
    name: Input<CalendarId>,
    authority: Input<String>,
    file: PathInput,
    order: Input<Option<DateOrder>>,
    typed: Input<Vec<(NaiveDate, String)>>,
    read: Lookup<(PathBuf, Option<DateOrder>), (Holidays, Vec<String>)>,
}

fn name() -> Input<CalendarId> {
    Input::new("Name of the calendar").control(Control::Line(""))
}

fn new_name(name: &mut Input<CalendarId>, seat: &Seat) -> Result<CalendarId> {
    let id = name.value()?;
    match seat.facts.calendars.known(id) {
        Ok(id) => Err(name
            .mark(Error::new(format!("There is already a calendar called {id}."), "Choose another name."))),
        Err(_) => Ok(id),
    }
}

pub fn enter(existing: Option<CalendarId>) -> Dialog<Seat> {
    let form = Entering {
        existing,
        name: name(),
        authority: Input::new("Who declares these holidays"),
        file: PathInput::new("An .ics file, or a table of dates", Purpose::Open),
        order: Input::new("Dates like 03/04/2026")
            .control(Control::of(DateOrder::ALL).optional("As the file shows")),
        typed: Input::new("Holidays typed here"),
        read: Lookup::default(),
    };
    let title = existing.map_or("Make a calendar".into(), |id| format!("Add holidays to {id}"));
    Dialog::new(title, if existing.is_some() { "Add" } else { "Make it" }, form).width(600.0)
}

impl Content<Seat> for Entering {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        if self.existing.is_none() {
            self.name.show(ui);
        }
        self.authority.show(ui);
        self.file.show(ui);
        if let Some(path) = self.file.peek() {
            let order = self.order.peek().flatten();
            let year = seat.facts.today().year();
            let read = self.read.get((path.clone(), order), || {
                seat.task(move |_, _, progress| read(&path, order, year, progress))
            });
            match read {
                Some(Ok(read)) => {
                    let (holidays, notes) = &*read;
                    let span = holidays
                        .keys()
                        .next()
                        .into_iter()
                        .chain(holidays.keys().next_back())
                        .map(|&day| words::date(day));
                    let span = span.collect::<Vec<_>>().join(" to ");
                    ui.small_text(
                        format!("✓ {}, {span}. {}", words::count(holidays.len(), "holiday"), notes.join(" ")),
                        Tone::Good,
                    );
                }
                Some(Err(fault)) => ui.small_text(fault, Tone::Caution),
                None => {}
            }
            self.order.show(ui);
        }
        self.typed.show(ui);
        ui.note("It runs from the year of its first holiday to that of its last. Saturdays and Sundays are never working days.");
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let id = self.existing.map_or_else(|| new_name(&mut self.name, seat), Ok)?;
        let authority = self.authority.needed()?;
        let typed = self.typed.value()?;
        let order = self.order.value()?;
        let path = self.file.peek();
        let year = seat.facts.today().year();
        let work = move |desk: &Desk, editor: &_, progress: &Progress| {
            let read = path.map(|path| read(&path, order, year, progress)).transpose()?;
            let mut holidays = read.map(|(holidays, _)| holidays).unwrap_or_default();
            holidays.extend(
                typed
                    .into_iter()
                    .map(|(day, name)| (day, if name.is_empty() { "Holiday".into() } else { name })),
            );
            desk.enter_calendar(editor, id, Calendar::listing(&authority, holidays)?)
        };
        seat.work(work, move |(), seat| {
            seat.say(format!("The holidays are in the {id} calendar."));
            seat.go(Destination::Calendar(id));
        })
    }
}

/// The holidays, with a note of whatever was passed over.
fn read(
    path: &Path,
    dates: Option<DateOrder>,
    year: i32,
    progress: &Progress,
) -> Result<(Holidays, Vec<String>)> {
    let original = Original::open(path)?;
    if let Some(read) = intake::ics(&original, year)? {
        return Ok((read.days, read.notes));
    }
    let options = ReadOptions { dates, ..ReadOptions::default() };
    let reading = intake::holidays(&Table::read(&original, None, progress)?, &options, progress)?;
    match (reading.report.questions.first(), reading.report.problems.first()) {
        (Some(question @ Question::Dates { .. }), _) => {
            Err(Error::new(question.to_string(), "Choose below."))
        }
        (Some(question), _) => Err(Error::new(question.to_string(), "Head the columns Date and Name.")),
        (None, Some(problem)) => Err(Error::new(problem.to_string(), "")),
        (None, None) => reading
            .report
            .check(BadRows::Refuse)
            .map(|()| (reading.rows.into_iter().collect(), reading.report.notes)),
    }
}

pub fn combine(first: CalendarId, seat: &Seat) -> Dialog<Seat> {
    let choices = || typed::calendars(&seat.facts.calendars);
    Dialog::<Seat>::form(
        "Combine two calendars",
        "Combine",
        (
            name(),
            Input::with("This calendar", &first).control(choices()),
            Input::<CalendarId>::new("And this one").control(choices()),
        ),
        |(name, first, second), ui, _| {
            name.show(ui);
            first.show_beside(ui, second);
            ui.note("It is closed whenever either is, and follows any later change to them.");
        },
        |(name, first, second), seat| {
            let id = new_name(name, seat)?;
            let parts = [first.value()?, second.value()?];
            seat.desk.combine_calendars(&seat.signer, id, &parts).map_err(|fault| second.mark(fault))?;
            seat.go(Destination::Calendar(id));
            seat.close_with("The calendar is made.")
        },
    )
}
