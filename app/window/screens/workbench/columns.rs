//! The columns of the table of points: what each shows, and how it sorts.

use std::cmp::Ordering;

use pricedesk_core::point::Kind;
use pricedesk_core::pricing::{Assessed, Mark, Significance, Status, StepKind};
use pricedesk_core::values::{Measure, amount, words};

use super::Scene;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::shown;
use crate::window::kit::widgets::table::{Cell, Column};

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Tick,
    Ref,
    Kind,
    Given,
    Normalised,
    Volume,
    Grade,
    Source,
    Time,
    Confidence,
    Notes,
}

pub fn of(scene: &Scene, width: f32) -> Vec<(Field, Column)> {
    let confidence =
        if width > 920.0 { Column::text("Confidence", 92.0) } else { Column::text("Conf.", 46.0) };
    let assessment = scene.assessment();
    let rules = &scene.view.methodology;
    let volume =
        if assessment.measure == Measure::Tonne { "Tonnes".into() } else { assessment.measure.to_string() };
    let all = [
        (Field::Tick, Column::text("", 26.0)),
        (Field::Ref, Column::text("Ref", 40.0).spare(6)),
        (Field::Kind, Column::text("Kind", 82.0).grow(0.1)),
        (Field::Given, Column::number("As given", 72.0).grow(0.15).spare(5)),
        (
            Field::Normalised,
            Column::number(assessment.unit.map_or("Price".into(), |unit| unit.to_string()), 78.0).grow(0.15),
        ),
        (Field::Volume, Column::number(volume, 62.0).grow(0.1).spare(1)),
        (Field::Grade, Column::text("Grade", 64.0).grow(0.1).spare(3)),
        (Field::Source, Column::text("Source", 94.0).grow(0.9)),
        (Field::Time, Column::text(format!("{} time", rules.schedule.city()), 100.0).spare(4)),
        (Field::Confidence, confidence.spare(2)),
        (Field::Notes, Column::text("Notes", 165.0).grow(1.0)),
    ];
    let graded = !rules.grades.is_empty() && scene.has_grades;
    all.into_iter().filter(|&(field, _)| field != Field::Grade || graded).collect()
}

pub fn compare(scene: &Scene, field: Field, a: usize, b: usize) -> Ordering {
    let entries = scene.entries();
    let points = &scene.assessment().points;
    let (one, other) = (&entries[a].point, &entries[b].point);
    let level = |at: usize| points[at].value.map(|value| value.midpoint());
    match field {
        Field::Kind => one.kind.cmp(&other.kind),
        Field::Given => one.price.midpoint().cmp(&other.price.midpoint()),
        Field::Normalised => level(a).cmp(&level(b)),
        Field::Volume => points[a].volume.cmp(&points[b].volume),
        Field::Grade => one.grade.cmp(&other.grade),
        Field::Source => one.source.cmp(&other.source),
        Field::Time => one.time.cmp(&other.time),
        Field::Confidence => points[a].confidence.cmp(&points[b].confidence),
        Field::Notes => points[b].needs_decision(&entries[b]).cmp(&points[a].needs_decision(&entries[a])),
        Field::Tick | Field::Ref => a.cmp(&b),
    }
}

pub fn cell(scene: &Scene, at: usize, field: Field) -> Cell {
    let entry = &scene.entries()[at];
    let assessed = &scene.assessment().points[at];
    let rules = &scene.view.methodology;
    let point = &entry.point;
    let counted = assessed.status == Status::Retained;
    let text = |text: String| Cell::Text(text, if counted { Tone::Plain } else { Tone::Quiet });
    match field {
        Field::Tick if assessed.status == Status::Ineligible || entry.may_change().is_err() => {
            Cell::quiet(" –")
        }
        Field::Tick if scene.may_edit.is_err() => Cell::Ticked(counted),
        Field::Tick => Cell::Tick(counted, format!("Count the {}", point.title())),
        Field::Ref => Cell::quiet(&entry.reference),
        Field::Kind => text(kind(point.kind, assessed)),
        Field::Given => text(point.price.to_string()),
        Field::Normalised => match assessed.value.map(|value| {
            if value.is_single() { value.rounded(rules.places).to_string() } else { rules.show(value) }
        }) {
            Some(value) if counted => Cell::Strong(value),
            value => text(value.unwrap_or_else(|| "–".into())),
        },
        Field::Volume => {
            text(shown(assessed.volume.map(|volume| amount::show(amount::round(volume, 1).normalize()))))
        }
        Field::Grade => text(shown(point.grade.as_ref())),
        Field::Source => text(shown(point.source.as_ref())),
        Field::Time => Cell::quiet(shown(point.time.map(|time| {
            let local = rules.schedule.zone.local(time);
            local.format(match (scene.subject.id.date - local.date()).num_days() {
                0 => "%H:%M",
                1..7 => "%a %H:%M",
                _ => "%-d %b %H:%M",
            })
        }))),
        Field::Confidence => Cell::Level(assessed.confidence as u8 + 1, assessed.confidence.to_string()),
        Field::Notes => match notes(scene, at) {
            (note, Some(tone)) => Cell::Chip(note, tone),
            (note, None) => Cell::quiet(note),
        },
    }
}

fn kind(kind: Kind, assessed: &Assessed) -> String {
    if assessed.significance == Significance::Tight {
        format!("Tight {}", words::lower(kind))
    } else {
        kind.to_string()
    }
}

/// The one thing most worth saying about a point, with a tone where it should stand out.
pub fn notes(scene: &Scene, at: usize) -> (String, Option<Tone>) {
    let entry = &scene.entries()[at];
    let assessed = &scene.assessment().points[at];
    let inputs = scene.inputs();
    let point = &entry.point;
    if scene.conflicts.iter().any(|conflict| conflict.point == Some(scene.id_at(at))) {
        return ("Conflict: settle".into(), Some(Tone::Bad));
    }
    if let Some(decision) = entry.decision.as_ref().filter(|decision| decision.ground.voids_the_point()) {
        return (decision.to_string(), None);
    }
    if assessed.needs_decision(entry) {
        let why = assessed.reasons.first().map_or(Mark::Outlier.to_string(), ToString::to_string);
        return (format!("{why}: decide"), Some(Tone::Caution));
    }
    let is_commented = scene.view.session.comments().any(|(_, about, _)| about == Some(scene.id_at(at)));
    if is_commented && scene.view.session.publications().is_empty() {
        return ("Has a comment".into(), Some(Tone::Accent));
    }
    if assessed.status == Status::Ineligible {
        let reasons: Vec<_> =
            assessed.reasons.iter().map(|&reason| inputs.reason_in_words(reason, point)).collect();
        return (reasons.join("; "), None);
    }
    if let Some(decision) = &entry.decision {
        return (decision.to_string(), None);
    }
    let adjusted = point.adjustment.map(|by| {
        format!(
            "{} {}",
            point.location.as_ref().map_or("Adjusted", |place| place.as_str()),
            amount::show_signed(by)
        )
    });
    let marked = assessed.marks.iter().find(|&&mark| mark != Mark::EnteredLate).map(ToString::to_string);
    let carried = point.carried_from.map(|date| format!("From {}", date.format("%-d %b")));
    let normalised = inputs.steps(point).first().map(|step| match step.kind {
        StepKind::LowCarbon => format!("Part of {}", point.price),
        kind => format!("{}: {}", super::point_card::step_name(scene, kind), point.price),
    });
    let amended = scene.view.session.sheet.provenance[at].is_amended(point).then(|| "Amended".into());
    let vouched = scene.view.session.sheet.provenance[at].evidence.first().map(|_| "Has evidence".into());
    marked
        .or(adjusted)
        .or(amended)
        .or(carried)
        .or(normalised)
        .or(vouched)
        .map_or((shown(point.note.as_ref()), None), |note| (note, Some(Tone::Plain)))
}
