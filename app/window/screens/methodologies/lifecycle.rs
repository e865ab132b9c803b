//! What can be done to a price short of a new version: changing or retiring a new one, and notices about its timetable.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::values::{PriceCode, words};

use super::rules_form;
use crate::window::dialogs::timetable;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::{Destination, Seat};

#[derive(Default)]
pub struct Lifecycle {
    is_new: Memo<(i64, PriceCode), bool>,
}

impl Lifecycle {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, rules: &Arc<Methodology>) {
        let facts = seat.facts.clone();
        let code = &rules.code;
        let is_new = self
            .is_new
            .get((facts.edition, code.clone()), || Ok(seat.desk.check_never_submitted(code).is_ok()));
        let is_new = is_new.is_ok_and(|is_new| *is_new);
        let ends = rules.timetable(&facts.calendars).discontinued_after();
        let has_ended = ends.is_some_and(|last| last < facts.today());
        let may = facts.as_editor("change a price");
        ui.horizontal_wrapped(|ui| {
            if is_new && ui.action("Change…", &may) {
                seat.open(rules_form::amend(rules, seat));
            }
            if !has_ended && ui.action("Close early or move…", &may) {
                seat.open(timetable::reschedule(rules, None, seat));
            }
            if is_new {
                if ui.action("Retire…", &may) {
                    seat.open(retire(rules));
                }
                ui.note("Never submitted, so one editor can change it.");
            } else if ends.is_none() && ui.action("Discontinue…", &may) {
                seat.try_open(timetable::discontinue(rules, seat));
            } else if ends.is_some() && !has_ended && ui.action("Continue after all…", &may) {
                seat.open(timetable::go_on(code.clone()));
            }
        });
        if let Some(last) = ends.filter(|_| has_ended) {
            ui.banner(format!("Discontinued after {}.", words::date(last)), Tone::Quiet);
        }
        for notice in facts.calendars.notices_standing(code, facts.today()) {
            ui.banner(&notice.text, Tone::Caution);
        }
    }
}

/// Under the rules, as they apply with them.
pub fn shared_tables(ui: &mut Ui, seat: &Seat, rules: &Methodology) {
    let tables = seat.facts.methodologies.tables().serving(&rules.code, seat.facts.today());
    if !tables.is_empty() {
        ui.add_space(6.0);
        ui.bold("Shared tables");
    }
    for table in tables {
        ui.plain(format!("{}, from {}: {}.", table.name, words::date(table.from), table.in_words()));
    }
}

fn retire(rules: &Methodology) -> Dialog<Seat> {
    let codes = [rules.code.clone()];
    let text =
        "It leaves the board and every list. Its points and its past are kept, and it can be brought back.";
    Dialog::<Seat>::asking(format!("Retire {}?", rules.short_name()), "Retire", text, move |seat| {
        seat.done(seat.desk.retire_prices(&seat.signer, &codes), "The price is retired.")
    })
}

pub fn bring_back(seat: &Seat) -> Dialog<Seat> {
    let retired = seat.facts.methodologies.retired();
    let choices = retired.map(|rules| (rules.code.to_string(), format!("{} · {}", rules.name, rules.code)));
    Dialog::<Seat>::form(
        "Bring back a price",
        "Bring it back",
        Input::<PriceCode>::new("Retired, or shipped and left out")
            .control(Control::Choice(choices.collect())),
        |code, ui, _| {
            code.show(ui);
            ui.note("For a whole family of shipped prices, use Set up the desk.");
        },
        |code, seat| {
            let code = code.value()?;
            seat.desk.cover_prices(&seat.signer, std::slice::from_ref(&code))?;
            seat.go(Destination::Methodology(code));
            seat.close_with("It is on the board.")
        },
    )
}
