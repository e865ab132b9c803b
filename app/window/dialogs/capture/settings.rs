//! What holds for the whole of a capture: its price, its people, and how its dates and columns are read.

use egui::Ui;
use pricedesk_core::intake::{DateOrder, DecimalMark, Question, Speaker};
use pricedesk_core::values::{Name, Vocabulary};

use super::{Capturing, Read};
use crate::window::dialogs::import::{self, Input};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::parts::quick_line::row::{self, Digits};
use crate::window::seat::Seat;

const STRANGERS_SHOWN: usize = 4;

impl Capturing {
    /// Where unnamed lines go, and who the people in it are.
    pub(super) fn settings(&mut self, ui: &mut Ui, read: &Read, seat: &mut Seat) {
        let (reader, capture) = (&read.reader, &read.capture);
        let firms = || reader.firms().names().iter().map(|firm| (firm.to_string(), firm.clone()));
        row::row(ui, |ui| {
            ui.note("A line that names no product goes to");
            let prices = reader.prices();
            let home = prices.iter().find(|rules| Some(&rules.code) == self.home.as_ref());
            let codes = || prices.iter().map(|rules| (rules.name.clone(), rules.code.clone())).collect();
            if let Some(code) =
                row::list(ui, home.map_or("Choose a price…", |rules| rules.short_name()), codes)
            {
                self.home = Some(code);
                self.revision += 1;
            }
            let given = self.instructions.options.set.get("source").cloned();
            if given.is_some()
                || capture.passages.iter().any(|each| {
                    each.sender.is_none() && each.found.iter().any(|found| found.point.source.is_none())
                })
            {
                ui.note("It is from");
                if let Some(firm) =
                    row::list(ui, given.as_deref().unwrap_or("Choose a firm…"), || firms().collect())
                {
                    self.instructions.options.set.insert("source".into(), firm.to_string());
                    self.revision += 1;
                }
            }
            if !capture.strangers.is_empty() {
                ui.note("Unknown in the chat:");
            }
            for stranger in capture.strangers.iter().take(STRANGERS_SHOWN).filter_map(|name| Name::new(name))
            {
                let speakers = || {
                    [("One of our reporters".into(), Speaker::Reporter)]
                        .into_iter()
                        .chain(firms().map(|(label, firm)| (label, Speaker::Firm(firm))))
                        .collect()
                };
                if let Some(speaker) = row::list(ui, &format!("Who is {stranger}?"), speakers) {
                    self.instructions.remembered.speakers.insert(stranger, speaker);
                    self.revision += 1;
                }
            }
            if let Some((target, arrival)) =
                self.place.table.clone().zip(self.arrival.clone()).filter(|_| read.received.is_a_sheet())
                && ui.small_button("Import it as a table instead").clicked()
            {
                seat.open(import::dialog(target, Input::from(arrival)));
            }
        });
    }

    /// The first question about the whole of it.
    pub(super) fn questions(&mut self, ui: &mut Ui, read: &Read) {
        let Some(question) = read.capture.questions.first() else { return };
        let options = &mut self.instructions.options;
        let before = options.clone();
        ui.tinted(Tone::Caution, |ui| {
            row::row(ui, |ui| {
                ui.text(question, Tone::Caution);
                match question {
                    Question::Dates { example } => {
                        options.dates = pick(ui, DateOrder::ALL, |each| {
                            format!("{each}: {}", each.reading_of(example).unwrap_or_default())
                        })
                    }
                    Question::Decimal { example } => {
                        options.decimal = pick(ui, DecimalMark::ALL, |each| {
                            format!("{each}: {}", each.reading_of(example).unwrap_or_default())
                        })
                    }
                    Question::MissingField { field: "kind" } => {
                        let kind =
                            pick(ui, pricedesk_core::point::Kind::ALL, |kind| format!("Every row: {kind}"));
                        options.set.extend(kind.map(|kind| ("kind".into(), kind.key().into())));
                    }
                    Question::MissingField { field } => {
                        let column = pick(ui, &read.received.headings(), |heading| heading.into());
                        options.map.extend(column.map(|heading| ((*field).into(), heading.into())));
                    }
                    Question::WhichColumn { field, headings } => {
                        let headings: Vec<_> = headings.iter().map(String::as_str).collect();
                        options.map.extend(
                            pick(ui, &headings, |heading| heading.into())
                                .map(|heading| ((*field).into(), heading.into())),
                        );
                    }
                }
            });
        });
        self.revision += usize::from(*options != before);
    }
}

/// Numbered buttons, each also taken by its digit.
fn pick<T: Copy>(ui: &mut Ui, answers: &[T], label: impl Fn(T) -> String) -> Option<T> {
    let mut chosen = row::digit_pressed(ui, answers.len(), Digits::Plain);
    for (index, answer) in answers.iter().enumerate() {
        if ui.button(format!("{} {}", index + 1, label(*answer))).clicked() {
            chosen = Some(index);
        }
    }
    chosen.map(|index| answers[index])
}
