//! New prices, a row for each. A table pasted from a spreadsheet fills the rows.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::intake::{
    Original, OutlineFaults, OutlineField as Field, OutlineForm, OutlineTable, Table,
};
use pricedesk_core::methodology::{Method, Methodology, TwoPeople};
use pricedesk_core::values::Vocabulary;
use pricedesk_core::{Error, Progress, Result};

use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::{self, Control};
use crate::window::kit::widgets::{Widgets, clipboard, form};
use crate::window::seat::Seat;

/// The fields of a row, each with its share of the width. The others are under "More".
const COLUMNS: [(Field, f32); 5] = [
    (Field::Name, 0.32),
    (Field::Unit, 0.13),
    (Field::Method, 0.19),
    (Field::Days, 0.18),
    (Field::City, 0.18),
];
const BUTTON_WIDTH: f32 = 58.0;
const ABREAST: usize = 5;

struct Row {
    form: OutlineForm,
    faults: OutlineFaults,
    is_open: bool,
    /// What it comes to, as of the last change.
    rules: Option<Result<Methodology>>,
}

impl Row {
    fn of(mut form: OutlineForm) -> Self {
        let method = form.method().map(|method| method.key().to_owned());
        form.texts.extend(method.map(|key| (Field::Method, key)));
        Self { form, faults: OutlineFaults::new(), is_open: false, rules: None }
    }

    fn edit(&mut self, field: Field, show: impl FnOnce(&mut String, Option<&Error>) -> bool) -> bool {
        let changed = show(self.form.texts.entry(field).or_default(), self.faults.get(&field));
        if changed {
            self.faults.remove(&field);
        }
        changed
    }
}

#[derive(Default)]
pub struct PriceRows {
    rows: Vec<Row>,
    /// What was not read of the last paste, or why none of it was.
    pasted: Option<Result<Vec<String>>>,
}

impl PriceRows {
    pub fn is_blank(&self) -> bool {
        self.rows.iter().all(|row| row.form.is_blank())
    }

    /// The prices of the rows that are complete.
    pub fn so_far(&self) -> Vec<Arc<Methodology>> {
        self.rows.iter().filter_map(|row| row.rules.clone()?.ok()).map(Arc::new).collect()
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &Seat) {
        let mut changed = self.take_paste(ui);
        // There is always a blank row to go on in.
        if self.rows.last().is_none_or(|row| !row.form.is_blank()) {
            self.rows.push(Row::of(OutlineForm::default()));
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(6.0, 3.0);
            let width = ui.available_width() - BUTTON_WIDTH - 6.0 * COLUMNS.len() as f32;
            ui.horizontal(|ui| {
                for (field, share) in COLUMNS {
                    form::sized(ui, width * share, |ui| ui.note(field));
                }
            });
            for (at, row) in self.rows.iter_mut().enumerate() {
                changed |= ui.push_id(at, |ui| show_row(ui, seat, row, at + 1, width)).inner;
            }
        });
        for note in self.pasted.clone().and_then(|pasted| ui.or_failure(pasted)).unwrap_or_default() {
            ui.small_text(note, Tone::Caution);
        }
        if changed {
            self.work_out(seat);
        }
    }

    fn take_paste(&mut self, ui: &Ui) -> bool {
        let Some(text) = clipboard::take_lines(ui.ctx()) else { return false };
        let table = Table::read(&Original::pasted(&text), None, &Progress::default());
        self.pasted = Some(table.and_then(|table| OutlineForm::rows_of(&table)).map(
            |OutlineTable { rows, notes, .. }| {
                self.rows.retain(|row| !row.form.is_blank());
                for (_, form) in rows {
                    let faults = form.read().err().unwrap_or_default();
                    self.rows.push(Row { faults, ..Row::of(form) });
                }
                notes
            },
        ));
        true
    }

    /// Each row's code depends on those above it.
    fn work_out(&mut self, seat: &Seat) {
        let mut above: Vec<Methodology> = Vec::new();
        for row in &mut self.rows {
            row.rules = row.form.read().ok().map(|outline| seat.desk.rules_from(&outline, &above));
            above.extend(row.rules.clone().and_then(Result::ok));
        }
    }

    /// The prices, or else every fault marked on its field.
    pub fn value(&mut self, seat: &Seat, two_people: TwoPeople) -> Result<Vec<Methodology>> {
        self.work_out(seat);
        let mut prices = Vec::new();
        let mut is_sound = true;
        for row in self.rows.iter_mut().filter(|row| !row.form.is_blank()) {
            row.faults = row.form.read().err().unwrap_or_default();
            match &row.rules {
                Some(Ok(rules)) => prices.push(rules.clone()),
                _ => is_sound = false,
            }
        }
        for rules in &mut prices {
            rules.particulars.two_people = two_people;
        }
        if is_sound { Ok(prices) } else { Err(form::marked()) }
    }
}

/// True when something was typed.
fn show_row(ui: &mut Ui, seat: &Seat, row: &mut Row, number: usize, width: f32) -> bool {
    let mut changed = false;
    let name = |field: Field| format!("{field} of price {number}");
    let is_column = |field: &Field| COLUMNS.iter().any(|(column, _)| column == field);
    row.is_open |= !row.faults.keys().all(is_column);
    ui.horizontal_top(|ui| {
        for (field, share) in COLUMNS {
            form::sized(ui, width * share, |ui| {
                let control = control(field, seat);
                changed |= row.edit(field, |text, fault| {
                    form::input(ui, &name(field), &control, text, fault.is_some())
                });
            });
        }
        let label = if row.is_open { "Less" } else { "More" };
        let more = ui.add(egui::Button::new(label).min_size(egui::vec2(BUTTON_WIDTH, 26.0)));
        form::name_input(&more, &format!("{label} about price {number}"));
        row.is_open ^= more.clicked();
    });
    for (field, fault) in row.faults.iter().filter(|(field, _)| is_column(field)) {
        ui.small_text(format!("{field}: {fault}"), Tone::Bad);
    }
    match &row.rules {
        Some(Ok(rules)) => ui.note(summary(rules)),
        Some(Err(fault)) => ui.small_text(fault, Tone::Bad),
        None => {}
    }
    // So that the line is read with the row above it.
    ui.add_space(if row.rules.is_some() { 4.0 } else { 0.0 });
    if row.is_open {
        let others: Vec<_> = Field::ALL.iter().copied().filter(|field| !is_column(field)).collect();
        ui.tinted(Tone::Quiet, |ui| {
            for line in others.chunks(ABREAST) {
                ui.columns(ABREAST, |uis| {
                    for (ui, &field) in uis.iter_mut().zip(line) {
                        let control = control(field, seat);
                        changed |= row
                            .edit(field, |text, fault| form::field(ui, field.label(), &control, text, fault));
                    }
                });
            }
        });
    }
    changed
}

fn control(field: Field, seat: &Seat) -> Control {
    match field {
        Field::Name => Control::Line("Like: Scrap E3 Germany"),
        Field::Unit => typed::units(),
        Field::Method => Control::of(Method::ALL),
        Field::Days => Control::Line("Daily, or Tue and Fri"),
        Field::City => typed::cities(),
        Field::Calendar => typed::calendars(&seat.facts.calendars).optional("The city's"),
        Field::Code => Control::Line("From the name"),
        Field::Market => Control::Line("Its heading on the board"),
        Field::CutOff => Control::Line("16:30"),
        Field::Lot => Control::Line("25 t, 5,000 bu"),
        Field::OtherNames => Control::Line("With commas between"),
        _ => Control::Line(""),
    }
}

/// What was filled in for the user, so that none of it is a surprise.
fn summary(rules: &Methodology) -> String {
    let schedule = &rules.schedule;
    let parts = [
        Some(rules.code.to_string()),
        schedule.cut_off.map(|time| format!("closes at {} {}", time.format("%H:%M"), schedule.city())),
        Some(
            schedule
                .calendar
                .map_or("no holidays: choose a calendar under More".into(), |id| format!("{id} calendar")),
        ),
        schedule.on_holiday.map(|_| "moves off a holiday".into()),
        Some(format!("volumes in {}", rules.measure_of_bare_volume(None))),
        rules.pounds_a_bushel.map(|pounds| format!("{pounds} lb a bushel")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}
