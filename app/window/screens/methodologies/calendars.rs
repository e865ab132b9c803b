//! The holiday calendars, editable for a sudden holiday or a new year.

use chrono::{Datelike, NaiveDate};
use egui::Ui;
use pricedesk_core::register::CalendarChange;
use pricedesk_core::values::{CalendarId, Vocabulary};
use pricedesk_core::{Error, Result};

use super::calendar_forms;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::table::{Cell, Column, Table};
use crate::window::kit::widgets::{Widgets, day};
use crate::window::seat::Seat;

#[derive(Default)]
pub struct CalendarPage {
    /// `None` until one is chosen.
    calendar: Option<CalendarId>,
    year: Option<i32>,
    row: Option<usize>,
}

impl CalendarPage {
    pub fn open(&mut self, calendar: CalendarId) {
        *self = Self { calendar: Some(calendar), ..Self::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let facts = seat.facts.clone();
        let in_use = || facts.agenda.iter().find_map(|appointment| appointment.methodology.schedule.calendar);
        let first = || facts.methodologies.all_on(facts.today()).find_map(|rules| rules.schedule.calendar);
        let id = self.calendar.or_else(in_use).or_else(first).unwrap_or(CalendarId::EnglandAndWales);
        let may_make = facts.as_editor("change a calendar");
        let may_change = may_make.clone().and_then(|()| facts.calendars.check_is_plain(id));
        let calendar = facts.calendars.get(Some(id));
        let mut year = self.year.unwrap_or(facts.today().year());
        let holidays: Vec<_> = calendar.holidays.iter().filter(|(date, _)| date.year() == year).collect();
        let chosen = self
            .row
            .and_then(|row| holidays.get(row))
            .ok_or_else(|| Error::new("No holiday is selected.", "Click one."));
        ui.title("Calendars", "", |ui| {
            if ui.action("Combine two…", &may_make) {
                seat.open(calendar_forms::combine(id, seat));
            }
            if ui.action("Make or import a calendar…", &may_make) {
                seat.open(calendar_forms::enter(None));
            }
        });
        let mut shown = id;
        ui.tabs(&mut shown, &facts.calendars.ids().map(|id| (id, id.label())).collect::<Vec<_>>());
        if shown != id {
            self.open(shown);
        }
        ui.separator();
        ui.note(format!(
            "{}. It runs from {} to {}.",
            calendar.authority.trim_end_matches('.'),
            calendar.first_year,
            calendar.last_year
        ));
        ui.horizontal_wrapped(|ui| {
            if ui.action("Add a holiday…", &may_change) {
                seat.open(add_holiday(id));
            }
            if ui.action("Add several, or a file's…", &may_change) {
                seat.open(calendar_forms::enter(Some(id)));
            }
            let may_clear = may_change.clone().and(chosen.clone().map(drop));
            if ui.action("Make it a working day", &may_clear)
                && let Ok(&(&date, _)) = chosen
            {
                let change = CalendarChange::WorkingDay { calendar: id, date };
                let done = format!("{} is a working day.", day(date));
                seat.report(seat.desk.change_calendar(&seat.signer, change), &done);
                self.row = None;
            }
        });
        let years: Vec<_> = (calendar.first_year.max(calendar.last_year - 12)
            ..=calendar.last_year.saturating_add(1))
            .map(|year| (year, year.to_string()))
            .collect();
        ui.tabs(&mut year, &years.iter().map(|(year, label)| (*year, label.as_str())).collect::<Vec<_>>());
        if self.year.replace(year) != Some(year) {
            self.row = None;
        }
        if year > calendar.last_year {
            incomplete_year(ui, seat, id, year, &may_change);
        }
        let columns = [Column::text("Date", 150.0), Column::text("Holiday", 200.0).grow(1.0)];
        Table::new("holidays", columns).pick(ui, holidays.len(), &mut self.row, |row| {
            vec![Cell::plain(day(*holidays[row].0)), Cell::plain(holidays[row].1)]
        });
    }
}

fn incomplete_year(ui: &mut Ui, seat: &mut Seat, calendar: CalendarId, year: i32, may_change: &Result<()>) {
    let complete = |ui: &mut Ui| {
        if ui.action(&format!("Mark {year} complete"), may_change) {
            let change = CalendarChange::Complete { calendar, year };
            seat.report(seat.desk.change_calendar(&seat.signer, change), "The calendar is extended.");
        }
    };
    let text = format!(
        "The holidays of {year} are not all entered, so every other weekday counts as a working day, with a \
         warning."
    );
    ui.tinted(Tone::Caution, |ui| ui.split_row(complete, |ui| ui.text(text, Tone::Caution)));
}

fn add_holiday(calendar: CalendarId) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        format!("Add a holiday to {calendar}"),
        "Add",
        (Input::<NaiveDate>::new("Date"), Input::<String>::new("Its name, and who declared it")),
        |(date, name), ui, _| {
            date.show(ui);
            name.show(ui);
        },
        move |(date, name), seat| {
            let change = CalendarChange::Holiday { calendar, date: date.value()?, name: name.needed()? };
            seat.done(seat.desk.change_calendar(&seat.signer, change), "The holiday is added.")
        },
    )
}
