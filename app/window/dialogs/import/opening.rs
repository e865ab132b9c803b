//! The controls that say what a file is: its sheet, its headings, its encoding, and what its odd cells mean.

use std::collections::BTreeMap;

use egui::Ui;
use pricedesk_core::intake::{Doubt, HeadingLines, Opening, Question};

use super::job::Trial;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form};

/// Whether the choices of [`layout`] are likely to be wanted, and so belong in sight.
pub fn is_in_doubt(trial: &Trial, opening: &Opening) -> bool {
    let lacks_column = |question: &Question| {
        matches!(question, Question::MissingField { field: "price" | "date" | "rate" | "name" })
    };
    let has_lines_above = trial.rows.first().is_some_and(|(line, _)| *line != 2);
    trial.sheets.len() > 1
        || !trial.encodings.is_empty()
        || opening.headings.is_some()
        || has_lines_above
        || trial.report.questions.iter().any(lacks_column)
}

/// True when the table is to be read afresh, with other columns.
pub fn layout(ui: &mut Ui, trial: &Trial, opening: &mut Opening) -> bool {
    ui.columns(3, |uis| {
        let mut uis = uis.iter_mut();
        let mut changed = false;
        if let Some(ui) = (trial.sheets.len() > 1).then(|| uis.next()).flatten() {
            changed |= sheet(ui, trial, opening);
        }
        if let Some(ui) = uis.next() {
            changed |= headings(ui, trial, opening);
        }
        if let Some(ui) = uis.next().filter(|_| !trial.encodings.is_empty()) {
            changed |= encoding(ui, trial, opening);
        }
        changed
    })
}

fn sheet(ui: &mut Ui, trial: &Trial, opening: &mut Opening) -> bool {
    let mut sheet = trial.sheet.clone().unwrap_or_default();
    let changed = form::field(ui, "Sheet", &Control::among(&trial.sheets), &mut sheet, None);
    if changed {
        *opening = Opening::default();
        opening.sheet = Some(sheet);
    }
    changed
}

fn headings(ui: &mut Ui, trial: &Trial, opening: &mut Opening) -> bool {
    let lines = trial.top_lines.iter().map(|(line, text)| (line.to_string(), format!("Line {line}: {text}")));
    let choices = [("none".into(), "There are none".into())].into_iter().chain(lines).collect();
    let mut line = match opening.headings {
        None => String::new(),
        Some(HeadingLines::From(line)) => line.to_string(),
        Some(_) => "none".into(),
    };
    let changed =
        form::field(ui, "Headings", &Control::Choice(choices).optional("As found"), &mut line, None);
    if changed {
        opening.headings = line.parse().ok();
        // The line is one of this sheet's.
        opening.sheet = trial.sheet.clone();
    }
    changed
}

fn encoding(ui: &mut Ui, trial: &Trial, opening: &mut Opening) -> bool {
    let choices =
        trial.encodings.iter().map(|(name, text)| (name.to_string(), format!("{}: {text}", name.script())));
    let mut name = trial.encodings.first().map(|(name, _)| name.to_string()).unwrap_or_default();
    let changed = form::field(ui, "Encoding", &Control::Choice(choices.collect()), &mut name, None);
    if changed {
        opening.encoding = name.parse().ok();
    }
    changed
}

/// A question for each kind of doubt among the problems, with the button that settles it.
pub fn doubts(ui: &mut Ui, trial: &Trial, opening: &mut Opening) {
    let problems = trial.report.problems.iter().take(super::PROBLEMS_SHOWN);
    let errors = problems.map(|problem| (&problem.error, problem.heading.as_str()));
    let errors = errors.chain(trial.report.nothing.iter().map(|error| (error, "")));
    let doubts: BTreeMap<_, _> =
        errors.filter_map(|(error, column)| Some((Doubt::of(error)?, column))).collect();
    for (doubt, column) in doubts {
        let (question, answer): (String, _) = match doubt {
            Doubt::Eighths => {
                ("Is the digit after the hyphen a number of eighths?".into(), "Read as eighths")
            }
            Doubt::AsAbove => {
                (format!("Does a blank under \"{column}\" mean the name above it?"), "Fill down")
            }
            Doubt::YearFirst => ("Do these dates begin with the year?".into(), "Read the year first"),
            Doubt::Scale => ("Is this the right column, in the right unit?".into(), "Take as it stands"),
            _ => ("Fix or skip the rows in doubt, unless they are right.".into(), "Take as they stand"),
        };
        let is_answered = ui.tinted(Tone::Accent, |ui| {
            ui.spacing_mut().interact_size.y = 26.0;
            let row = ui.horizontal(|ui| {
                ui.label(question);
                let is_answered = ui.button(answer).clicked();
                if doubt == Doubt::YearFirst && ui.button("Take as they stand").clicked() {
                    opening.trust_figures = true;
                }
                is_answered
            });
            row.inner
        });
        match doubt {
            _ if !is_answered => {}
            Doubt::Eighths => opening.eighths = true,
            Doubt::YearFirst => opening.year_first = true,
            Doubt::AsAbove => opening.fill_down.push(column.into()),
            _ => opening.trust_figures = true,
        }
    }
}

/// The answers to those doubts, to be given beforehand or taken back.
pub fn answers(ui: &mut Ui, trial: &Trial, opening: &mut Opening) {
    ui.spacing_mut().interact_size.y = 26.0;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 20.0;
        ui.checkbox(&mut opening.eighths, "450-2 is in eighths");
        ui.checkbox(&mut opening.year_first, "26/11/02 begins with the year");
        ui.checkbox(&mut opening.trust_figures, "Zeros and figures out of scale are right");
        ui.menu_button("A blank means \"as above\" under…", |ui| {
            for heading in &trial.headings {
                let mut is_filled = opening.fill_down.contains(heading);
                if ui.checkbox(&mut is_filled, heading).changed() {
                    opening.fill_down.retain(|other| other != heading);
                    opening.fill_down.extend(is_filled.then(|| heading.clone()));
                }
            }
        });
    });
}
