//! Today: what is due, with its state, its holder and a countdown.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::desk::{Due, Topic};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::words;

use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::parts::standing::standing;
use crate::window::seat::command::Command;
use crate::window::seat::{Destination, Seat};

const DUE_SHOWN: usize = 12;

#[derive(Default)]
pub struct Today {
    due: Lookup<(i64, NaiveDate), Vec<Due>>,
}

impl Today {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, chosen: Option<&SessionId>) {
        let facts = seat.facts.clone();
        ui.headed_sidebar("Sessions", |ui| {
            seat.button(ui, "Open a session…", Command::OpenSession);
            ui.list(|ui| {
                for group in facts.agenda.chunk_by(|a, b| a.timing == b.timing) {
                    ui.caption(group[0].timing);
                    for appointment in group {
                        let (detail, tone) = standing(appointment, facts.now);
                        if ui.item(
                            &appointment.methodology.name,
                            (&detail, tone),
                            chosen == Some(&appointment.id),
                        ) {
                            seat.go(Destination::Session(appointment.id.clone()));
                        }
                    }
                }
                self.falling_due(ui, seat);
            });
        });
        if chosen.is_none() {
            ui.page(|ui| {
                ui.empty(
                    "No sessions yet",
                    "Open a session of any price to begin. From then on, that price's \
                     sessions appear here as they fall due.",
                );
                ui.vertical_centered(|ui| {
                    seat.button(ui, "Open your first session…", Command::OpenSession);
                    if facts.people.active().count() < 3 {
                        ui.add_space(12.0);
                        ui.text(
                            "Publishing takes three people: a reporter, a reviewer and an editor.",
                            Tone::Quiet,
                        );
                        seat.button(ui, "Add a person…", Command::AddPerson);
                    }
                });
            });
        }
    }

    fn falling_due(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let today = seat.facts.today();
        let due = self.due.get((seat.facts.edition, today), || seat.study_agenda(|desk, _| desk.due()));
        let Some(due) = due.and_then(|due| ui.or_failure(due)).filter(|due| !due.is_empty()) else { return };
        ui.caption("Falling due");
        for item in due.iter().take(DUE_SHOWN) {
            let (lead, tone) = if item.by < today { ("Was due", Tone::Caution) } else { ("By", Tone::Quiet) };
            if ui.item(&item.what, (&format!("{lead} {}", words::date(item.by)), tone), false) {
                seat.go(match item.topic.clone() {
                    Topic::Session(id) => Destination::Session(id),
                    Topic::Source(name) => Destination::Source(name),
                    Topic::Brands => Destination::Brands,
                    Topic::Methodology(code) => Destination::Methodology(code),
                    Topic::Calendars => Destination::Calendars,
                    Topic::Cases => Destination::Cases,
                });
            }
        }
        if due.len() > DUE_SHOWN {
            ui.note(format!("And {} more after these.", due.len() - DUE_SHOWN));
        }
    }
}
