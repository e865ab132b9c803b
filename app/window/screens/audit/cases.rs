//! Complaints, concerns and declarations; and the objections and notices given on prices.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::desk::TrailEntry;
use pricedesk_core::register::{Case, CaseChange, CaseKind, NewCase};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, Period, PriceCode, words};
use pricedesk_core::{Error, Result};

use crate::window::dialogs::ask;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown, when};
use crate::window::parts::trail;
use crate::window::seat::command::Command;
use crate::window::seat::{Destination, Seat};

#[derive(Default)]
pub struct CasesPage {
    row: Option<usize>,
    notices: Lookup<i64, Vec<TrailEntry>>,
}

impl CasesPage {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let register = seat.facts.cases.clone();
        let mut cases: Vec<_> = register.0.iter().rev().collect();
        cases.sort_by_key(|case| case.outcome.is_some());
        ui.scrolling("cases", |ui| {
            ui.split_row(
                |ui| seat.button(ui, "Log a case…", Command::NewCase),
                |ui| ui.caption("Complaints, escalated concerns and declarations of interest"),
            );
            let columns = [
                Column::text("Logged", 146.0).spare(1),
                Column::text("Kind", 170.0),
                Column::text("Subject", 200.0).grow(1.0),
                Column::text("Owner", 130.0),
                Column::text("Standing", 200.0),
            ];
            Table::new("cases", columns).at_most(8).pick(ui, cases.len(), &mut self.row, |row| {
                let (case, terms) = (cases[row], &cases[row].terms);
                let standing = if case.outcome.is_some() {
                    Cell::quiet("Closed")
                } else {
                    Cell::Chip(format!("Due {}", words::date(terms.due)), Tone::Caution)
                };
                vec![
                    Cell::quiet(when(case.opened.at)),
                    Cell::plain(terms.kind),
                    Cell::plain(&terms.subject),
                    Cell::plain(&terms.owner),
                    standing,
                ]
            });
            match self.row.map(|row| cases[row]) {
                Some(case) => ui.card(|ui| one(ui, seat, case)),
                None if cases.is_empty() => {
                    ui.note("None yet. Log a complaint, pressure from a source, or your yearly declaration.")
                }
                None => {}
            }
            self.notices(ui, seat);
        });
    }

    fn notices(&mut self, ui: &mut Ui, seat: &mut Seat) {
        ui.caption("Objections, corrections and notices");
        let found = self.notices.get(seat.facts.edition, || seat.task(|desk, _, _| desk.notices(500)));
        let Some(entries) = found.and_then(|found| ui.or_failure(found)) else { return };
        let event = trail::trail_table("notices")
            .at_most(12)
            .show(ui, entries.len(), |row| Row::Cells(trail::cells(&entries[row]).into()));
        if let Some(Event::Click(row, _)) = event
            && let Some(id) = &entries[row].session
        {
            seat.go(Destination::Session(id.clone()));
        }
        ui.note(if entries.is_empty() {
            "None yet. They are given in a session, from its More menu."
        } else {
            "Click one to open its session."
        });
    }
}

fn one(ui: &mut Ui, seat: &mut Seat, case: &Case) {
    let (terms, record) = (&case.terms, case.opened.record);
    ui.bold(&terms.subject);
    ui.note(format!(
        "Logged by {}, {}{}",
        case.opened.author,
        when(case.opened.at),
        shown(terms.session.as_ref().map(|id| format!(", about {id}")))
    ));
    if !terms.detail.is_empty() {
        ui.label(&terms.detail);
    }
    for note in &case.notes {
        ui.plain(format!("{}, {}: {}", note.by.author, when(note.by.at), note.text));
    }
    if let Some(outcome) = &case.outcome {
        return ui.banner(
            format!("Outcome, by {}, {}: {}", outcome.by.author, when(outcome.by.at), outcome.text),
            Tone::Good,
        );
    }
    ui.horizontal(|ui| {
        if ui.action("Add a note…", &Ok(())) {
            seat.open(ask(
                ["Note on the case", "Save", "Note", "It stays on the desk."],
                move |text, seat| change(seat, CaseChange::Note { case: record, text }),
            ));
        }
        if ui.action("Reassign…", &seat.facts.as_editor("reassign a case")) {
            seat.open(Dialog::<Seat>::form(
                "Reassign the case",
                "Reassign",
                owner(seat),
                |owner, ui, _| owner.show(ui),
                move |owner, seat| change(seat, CaseChange::Assign { case: record, owner: owner.value()? }),
            ));
        }
        if ui.action("Close with an outcome…", &case.may_close(&seat.signer.name)) {
            seat.open(ask(
                ["Close the case", "Close the case", "Outcome", "A closed case cannot be reopened."],
                move |outcome, seat| change(seat, CaseChange::Close { case: record, outcome }),
            ));
        }
    });
}

fn change(seat: &mut Seat, change: CaseChange) -> Result<Next<Seat>> {
    seat.done(seat.desk.change_cases(&seat.signer, change), "The case is saved.")
}

fn owner(seat: &Seat) -> Input<Name> {
    Input::new("Owner").control(Control::among(seat.facts.people.working().map(|person| &person.name)))
}

pub fn new_case(seat: &Seat) -> Dialog<Seat> {
    let about = (
        Input::<Option<PriceCode>>::new("About the price").completing(List::Prices),
        Input::<Option<NaiveDate>>::new("Of the session dated"),
    );
    let words = (Input::<String>::new("Subject"), Input::<String>::new("Detail").control(Control::Paragraph));
    let due = Input::with("Due by", &Period::Days(28).after(seat.facts.today()));
    Dialog::<Seat>::form(
        "Log a case",
        "Log it",
        (Input::with("Kind", &CaseKind::default()), words, about, owner(seat), due),
        |(kind, (subject, detail), (code, date), owner, due), ui, _| {
            kind.show(ui);
            subject.show(ui);
            detail.show(ui);
            code.show_beside(ui, date);
            owner.show_beside(ui, due);
            ui.note("A complaint goes to someone who was not involved, and a concern to an editor.");
        },
        |(kind, (subject, detail), (code, date), owner, due), seat| {
            let session = match (code.value()?, date.value()?) {
                (Some(code), Some(date)) => Some(SessionId { code, date }),
                (None, None) => None,
                _ => {
                    return Err(date.mark(Error::new(
                        "A session needs both a price and a date.",
                        "Give both, or neither.",
                    )));
                }
            };
            let new = NewCase {
                kind: kind.value()?,
                subject: subject.value()?,
                detail: detail.value()?,
                session,
                owner: owner.value()?,
                due: due.value()?,
            };
            let next = change(seat, CaseChange::Open(new))?;
            seat.go(Destination::Cases);
            Ok(next)
        },
    )
    .width(600.0)
}
