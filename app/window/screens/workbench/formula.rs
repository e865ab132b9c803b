//! A price that is worked out from others: its terms, and the way to each.

use egui::Ui;
use pricedesk_core::methodology::{Formula, When};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::words;

use super::Scene;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::{Destination, Seat};

pub fn show(ui: &mut Ui, seat: &mut Seat, scene: &Scene, formula: &Formula) {
    let facts = seat.facts.clone();
    let date = scene.subject.id.date;
    ui.caption("This price is worked out from");
    ui.card(|ui| {
        for (term, line) in formula.terms.iter().zip(&scene.assessment().working) {
            let rules = facts.methodologies.named(&term.of, date);
            let title = rules.map_or(format!("The series {}", term.of), |rules| {
                format!("{} ({})", rules.name, rules.code)
            });
            let wanted = format!("{}, {}", words::lower(term.when), words::lower(term.take));
            let (detail, tone) = match (line.passed, rules) {
                (Some(true), _) => (format!("{} ({wanted})", line.value), Tone::Quiet),
                (_, Some(_)) => {
                    (format!("Not published yet ({wanted}). Click to open its session."), Tone::Caution)
                }
                (_, None) => (
                    format!("No value yet ({wanted}). Click, and enter or import it under History."),
                    Tone::Caution,
                ),
            };
            if ui.item(&title, (&detail, tone), false) {
                let session = rules.and_then(|rules| {
                    let timetable = rules.timetable(&facts.calendars);
                    let day = if term.when == When::SameDay || timetable.is_session(date) {
                        date
                    } else {
                        timetable.before(date)?
                    };
                    Some(SessionId { code: rules.code.clone(), date: day })
                });
                seat.go(session.map_or(Destination::History(term.of.clone()), Destination::Session));
            }
        }
    });
}
