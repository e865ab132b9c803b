//! The controls that say how a table is read.

use egui::Ui;
use pricedesk_core::intake::{DateOrder, DecimalMark, Question, ReadOptions};
use pricedesk_core::point::Kind;
use pricedesk_core::values::{Instant, Vocabulary};

use super::job::Trial;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form};

pub const GUTTER: f32 = 50.0;
/// Roughly what its longest cell needs; a Chinese character is about two letters wide.
pub fn column_width(trial: &Trial, column: usize) -> f32 {
    let cells =
        trial.rows.iter().filter_map(|(_, cells)| cells.get(column)).chain(trial.headings.get(column));
    let letters = cells.map(|cell| cell.chars().map(|letter| letter.len_utf8().min(2)).sum::<usize>()).max();
    (letters.unwrap_or(0) as f32 * 8.0 + 20.0).clamp(118.0, 260.0)
}

pub fn width(trial: &Trial) -> f32 {
    GUTTER + (0..trial.headings.len()).map(|column| column_width(trial, column)).sum::<f32>() + 10.0
}

fn fields(trial: &Trial) -> Control {
    Control::Choice(trial.report.fields.iter().map(|&(key, label)| (key.into(), label.into())).collect())
}

/// A choice of field above each column.
pub fn columns(ui: &mut Ui, trial: &Trial, options: &mut ReadOptions) {
    let fields = fields(trial).optional("Not read");
    ui.horizontal(|ui| {
        ui.add_space(GUTTER);
        for (at, heading) in trial.headings.iter().enumerate() {
            let was = trial.report.columns.get(at).copied().flatten().unwrap_or_default();
            let mut field = was.to_owned();
            let size = egui::vec2(column_width(trial, at) - ui.spacing().item_spacing.x, 28.0);
            let chosen = ui.allocate_ui(size, |ui| {
                ui.push_id(at, |ui| {
                    form::input(ui, &format!("Field of {heading}"), &fields, &mut field, false)
                })
                .inner
            });
            if chosen.inner {
                options.set.remove(&field);
                options.map.extend([(was.to_owned(), String::new()), (field, heading.clone())]);
                options.map.remove("");
            }
        }
    });
}

pub fn questions(ui: &mut Ui, trial: &Trial, options: &mut ReadOptions, now: Instant) {
    fn answer<T: Vocabulary>(ui: &mut Ui, reading: impl Fn(T) -> Option<String>) -> Option<T> {
        let mut chosen = None;
        for &choice in T::ALL {
            let label =
                reading(choice).map_or(choice.label().into(), |value| format!("{}: {value}", choice.label()));
            if ui.button(label).clicked() {
                chosen = Some(choice);
            }
        }
        chosen
    }
    for question in &trial.report.questions {
        ui.tinted(Tone::Accent, |ui| {
            ui.label(question.to_string());
            ui.spacing_mut().interact_size.y = 26.0;
            ui.horizontal_wrapped(|ui| match question {
                Question::Dates { example } => {
                    options.dates = answer(ui, |order: DateOrder| order.reading_of(example)).or(options.dates)
                }
                Question::Decimal { example } => {
                    options.decimal =
                        answer(ui, |mark: DecimalMark| mark.reading_of(example)).or(options.decimal)
                }
                Question::MissingField { field: "kind" } => {
                    ui.note("Choose its column below, or say that every row is a");
                    options
                        .set
                        .extend(answer::<Kind>(ui, |_| None).map(|kind| ("kind".into(), kind.key().into())));
                }
                Question::MissingField { field: "time" } => {
                    if ui.button("They were all received just now").clicked() {
                        options.set.insert("time".into(), now.to_rfc3339());
                    }
                }
                Question::MissingField { field: "per" } => {
                    ui.note("Choose its column below, or say that every rate is for");
                    for units in ["1", "100"] {
                        if ui.button(units).clicked() {
                            options.set.insert("per".into(), units.into());
                        }
                    }
                }
                Question::MissingField { .. } => {
                    ui.note("Choose its column below, or give every row a value under More options.")
                }
                Question::WhichColumn { field, headings } => {
                    for heading in headings {
                        if ui.button(heading).clicked() {
                            options.map.insert((*field).into(), heading.clone());
                        }
                    }
                }
            });
        });
    }
}

/// The options that few files need, below the controls that `first` shows.
pub fn more(ui: &mut Ui, trial: &Trial, options: &mut ReadOptions, first: impl FnOnce(&mut Ui)) {
    fn pick<T: Vocabulary>(ui: &mut Ui, label: &str, value: &mut Option<T>) {
        let mut text = value.map(T::key).unwrap_or_default().to_owned();
        form::field(ui, label, &Control::of(T::ALL).optional("As the file shows"), &mut text, None);
        *value = T::from_word(&text).ok();
    }
    let in_use = !options.set.is_empty() || !options.only.is_empty();
    egui::CollapsingHeader::new("More options").default_open(in_use).show_unindented(ui, |ui| {
        first(ui);
        ui.columns_const(|[dates, decimal]| {
            pick::<DateOrder>(dates, "Order of dates", &mut options.dates);
            pick::<DecimalMark>(decimal, "Decimal mark", &mut options.decimal);
        });
        ui.columns_const(|[left, right]| {
            let mut set = Vec::from_iter(options.set.clone());
            pairs(left, "Give every row", ("Field", fields(trial)), &mut set);
            options.set = set.into_iter().collect();
            pairs(
                right,
                "Keep only rows where",
                ("Column", Control::among(&trial.headings)),
                &mut options.only,
            );
        });
    });
}

/// Lines still being filled in are kept with the control, and only whole ones are passed on.
fn pairs(ui: &mut Ui, label: &str, first: (&'static str, Control), pairs: &mut Vec<(String, String)>) {
    let whole = |text: &str| -> Vec<(String, String)> {
        let lines =
            text.lines().filter_map(|line| line.split_once('\t')).filter(|(_, value)| !value.is_empty());
        lines.map(|(name, value)| (name.into(), value.into())).collect()
    };
    let id = ui.scope_id().with(label);
    let kept = ui.data(|data| data.get_temp::<String>(id));
    let same = |text: &String| {
        whole(text).iter().all(|pair| pairs.contains(pair)) && whole(text).len() == pairs.len()
    };
    let mut text = kept
        .filter(same)
        .unwrap_or_else(|| pairs.iter().map(|(name, value)| format!("{name}\t{value}\n")).collect());
    form::field(ui, label, &Control::Rows(vec![first, ("Value", Control::Line(""))]), &mut text, None);
    *pairs = whole(&text);
    ui.data_mut(|data| data.insert_temp(id, text));
}
