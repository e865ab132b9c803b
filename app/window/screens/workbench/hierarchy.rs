//! The points, ranked and grouped by what they do for the price.

use std::sync::Arc;

use egui::{Modifiers, Ui};
use pricedesk_core::point::Kind;
use pricedesk_core::pricing::{Assessed, Mark, Role, Significance, Status, StepKind};
use pricedesk_core::session::PointId;
use pricedesk_core::values::{Measure, amount, words};

use super::scene::{Same, Scene};
use crate::window::kit::task::{Lookup, Task};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::table::{self, Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::{Widgets, form, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::SessionCommand;

/// A table this long is worth filtering.
const FILTER_FROM: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Group(Role, usize),
    Point(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Tick,
    Ref,
    Kind,
    Given,
    Normalised,
    Volume,
    Grade,
    Source,
    /// The time on the session's own day, and otherwise the date.
    Time,
    /// Where there is room, the weekday with it.
    DayAndTime,
    Confidence,
    Notes,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Rising,
    Falling,
}

/// `None` is the ranking itself.
type Sort = Option<(Field, Order)>;

/// The lines, with the scene that they index: a large session's may be a moment behind.
type Arranged = (Arc<Scene>, Vec<Line>);

#[derive(Default)]
pub struct Hierarchy {
    /// The last is the one that the arrow keys move from.
    pub selected: Vec<PointId>,
    filter: String,
    filtering: bool,
    wants_focus: bool,
    sort: Sort,
    reveal: bool,
    room: f32,
    lines: Lookup<(Same, String, Sort), Arranged>,
}

impl Hierarchy {
    pub fn select(&mut self, point: PointId) {
        (self.selected, self.reveal) = (vec![point], true);
    }

    pub fn focus_filter(&mut self) {
        (self.filtering, self.wants_focus) = (true, true);
    }

    pub fn reveal_selection(&mut self) {
        self.reveal = true;
    }

    /// `behind` while a large session is being priced again, which will move the selection's row.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Arc<Scene>, behind: bool) {
        if self.filtering || scene.entries().len() >= FILTER_FROM {
            let search = form::search(ui, &mut self.filter, "Filter the points", 240.0);
            if form::takes_focus(ui, &mut self.wants_focus) {
                search.request_focus();
            }
        }
        let key = (Same(scene.clone()), self.filter.clone(), self.sort);
        let arranged = self.lines.get(key, || {
            let (shown, filter, sort) = (scene.clone(), self.filter.clone(), self.sort);
            Task::unless_quick(ui.ctx(), scene.is_large(), move || {
                Ok((shown.clone(), arrange(&shown, &filter, sort)))
            })
        });
        let Some(Ok((scene, lines))) = arranged.as_ref().map(Result::as_deref) else {
            return self.lines.running().into_iter().for_each(|task| task.show(ui));
        };
        if let Some(step) = table::arrow(ui) {
            self.step(scene, lines, step, ui.input(|input| input.modifiers));
        }
        let line_of =
            |id| scene.position(id).and_then(|at| lines.iter().position(|&line| line == Line::Point(at)));
        // The selection stays in sight when the table gives up room, as it does to a rationale.
        let room = ui.available_height();
        self.reveal |= std::mem::replace(&mut self.room, room) > room;
        let reveal = self.selected.last().filter(|_| self.reveal).and_then(|&id| line_of(id));
        let yet_to_come = self.selected.last().is_some_and(|&id| scene.position(id).is_none());
        self.reveal &= yet_to_come || behind || self.lines.running().is_some();

        let (fields, columns): (Vec<_>, Vec<_>) = columns(scene, ui.available_width()).into_iter().unzip();
        let arrow = |(field, order)| {
            Some((fields.iter().position(|&it| it == field)?, if order == Order::Rising { "↑" } else { "↓" }))
        };
        let table =
            Table::new(&format!("points of {}, {}", scene.subject.id, scene.view.session.state()), columns)
                .sortable(self.sort.and_then(arrow))
                .reveal(reveal);
        let event = table.show(ui, lines.len(), |row| match lines[row] {
            Line::Group(role, count) => Row::Heading(format!("{role} ({})", amount::show(count.into()))),
            Line::Point(at) => Row::new(
                fields.iter().map(|&field| cell(scene, at, field)).collect(),
                self.selected.contains(&scene.id_at(at)),
            ),
        });
        let point = |row: usize| if let Line::Point(at) = lines[row] { Some(scene.id_at(at)) } else { None };
        match event {
            Some(Event::Sort(column)) => {
                self.sort = match self.sort.filter(|&(field, _)| field == fields[column]) {
                    None => Some((fields[column], Order::Rising)),
                    Some((field, Order::Rising)) => Some((field, Order::Falling)),
                    Some((_, Order::Falling)) => None,
                };
            }
            Some(Event::Click(row, with)) if with.shift => {
                let from = self.selected.first().and_then(|&id| line_of(id)).unwrap_or(row);
                self.selected = (from.min(row)..=from.max(row)).filter_map(point).collect();
                if row < from {
                    self.selected.reverse();
                }
            }
            Some(Event::Click(row, with)) => point(row).into_iter().for_each(|id| self.click(id, with)),
            Some(Event::Open(row)) if scene.may_edit.is_ok() => {
                self.selected = Vec::from_iter(point(row));
                seat.run_in_session(SessionCommand::Amend);
            }
            Some(Event::Tick(row)) => {
                // A tick within a selection acts on all of it.
                let others = std::mem::take(&mut self.selected);
                let within = point(row).is_some_and(|id| others.contains(&id));
                self.selected = others
                    .into_iter()
                    .filter(|&id| within && Some(id) != point(row))
                    .chain(point(row))
                    .collect();
                seat.run_in_session(SessionCommand::Toggle);
            }
            _ => {}
        }
        if lines.is_empty() {
            ui.note("No point matches the filter.");
        }
    }

    fn click(&mut self, id: PointId, with: Modifiers) {
        let was_selected = self.selected.contains(&id);
        self.selected.retain(|&other| with.command && other != id);
        self.selected.extend((!with.command || !was_selected).then_some(id));
    }

    fn step(&mut self, scene: &Scene, lines: &[Line], step: isize, with: Modifiers) {
        let points: Vec<_> = lines
            .iter()
            .filter_map(|&line| if let Line::Point(at) = line { Some(scene.id_at(at)) } else { None })
            .collect();
        let from = self.selected.last().and_then(|id| points.iter().position(|it| it == id));
        let to = from.map_or(0, |from| from.saturating_add_signed(step).min(points.len().saturating_sub(1)));
        if let Some(&id) = points.get(to) {
            self.selected.retain(|&other| with.shift && other != id);
            self.selected.push(id);
            self.reveal = true;
        }
    }
}

fn columns(scene: &Scene, width: f32) -> Vec<(Field, Column)> {
    let (time, confidence) = match width > 860.0 {
        true => ((Field::DayAndTime, Column::text("Time", 88.0)), Column::text("Confidence", 92.0)),
        false => ((Field::Time, Column::text("Time", 58.0)), Column::text("Conf.", 46.0)),
    };
    let (assessment, rules) = (scene.assessment(), &scene.view.methodology);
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
        (Field::Source, Column::text("Source", 94.0).grow(0.3)),
        (time.0, time.1.spare(4)),
        (Field::Confidence, confidence.spare(2)),
        (Field::Notes, Column::text("Notes", 165.0).grow(1.0)),
    ];
    let graded = !rules.grades.is_empty() && scene.has_grades;
    all.into_iter().filter(|&(field, _)| field != Field::Grade || graded).collect()
}

fn arrange(scene: &Scene, filter: &str, sort: Sort) -> Vec<Line> {
    let (entries, points, filter) = (scene.entries(), &scene.assessment().points, filter.to_lowercase());
    let mut order = scene.assessment().hierarchy(scene.view.methodology.rank.quotes);
    order.retain(|&at| {
        let (entry, point) = (&entries[at], &entries[at].point);
        let text = || {
            let names =
                [&point.source, &point.buyer, &point.seller, &point.grade, &point.location, &point.brand]
                    .map(|it| shown(it.as_ref()));
            format!(
                "{} {} {} {} {}",
                entry.reference,
                point.title(),
                names.join(" "),
                points[at].status,
                notes(scene, at).0
            )
            .to_lowercase()
        };
        filter.trim().is_empty() || {
            let text = text();
            filter.split_whitespace().all(|word| text.contains(word))
        }
    });
    if let Some((field, direction)) = sort {
        order.sort_by(|&a, &b| {
            let (one, other) = (&entries[a].point, &entries[b].point);
            let within = match field {
                Field::Kind => one.kind.cmp(&other.kind),
                Field::Given => one.price.midpoint().cmp(&other.price.midpoint()),
                Field::Normalised => {
                    points[a].value.map(|it| it.midpoint()).cmp(&points[b].value.map(|it| it.midpoint()))
                }
                Field::Volume => points[a].volume.cmp(&points[b].volume),
                Field::Grade => one.grade.cmp(&other.grade),
                Field::Source => one.source.cmp(&other.source),
                Field::Time | Field::DayAndTime => one.time.cmp(&other.time),
                Field::Confidence => points[a].confidence.cmp(&points[b].confidence),
                Field::Notes => {
                    points[b].needs_decision(&entries[b]).cmp(&points[a].needs_decision(&entries[a]))
                }
                Field::Tick | Field::Ref => a.cmp(&b),
            };
            points[a].role.cmp(&points[b].role).then(if direction == Order::Rising {
                within
            } else {
                within.reverse()
            })
        });
    }
    let groups = order.chunk_by(|&a, &b| points[a].role == points[b].role);
    groups
        .flat_map(|group| {
            [Line::Group(points[group[0]].role, group.len())]
                .into_iter()
                .chain(group.iter().map(|&at| Line::Point(at)))
        })
        .collect()
}

fn cell(scene: &Scene, at: usize, field: Field) -> Cell {
    let (entry, assessed, rules) =
        (&scene.entries()[at], &scene.assessment().points[at], &scene.view.methodology);
    let (point, counted) = (&entry.point, assessed.status == Status::Retained);
    let text = |text: String| Cell::Text(text, if counted { Tone::Plain } else { Tone::Quiet });
    match field {
        Field::Tick if assessed.status == Status::Ineligible => Cell::quiet(" –"),
        Field::Tick if scene.may_edit.is_err() => Cell::Ticked(counted),
        Field::Tick => Cell::Tick(counted, format!("Count the {}", point.title())),
        Field::Ref => Cell::quiet(&entry.reference),
        Field::Kind => text(kind(point.kind, assessed)),
        Field::Given => text(point.price.to_string()),
        Field::Normalised => match assessed
            .value
            .map(|it| if it.is_single() { it.rounded(rules.places).to_string() } else { rules.show(it) })
        {
            Some(value) if counted => Cell::Strong(value),
            value => text(value.unwrap_or_else(|| "–".into())),
        },
        Field::Volume => {
            text(shown(assessed.volume.map(|it| amount::show(amount::round(it, 1).normalize()))))
        }
        Field::Grade => text(shown(point.grade.as_ref())),
        Field::Source => text(shown(point.source.as_ref())),
        Field::Time | Field::DayAndTime => Cell::quiet(shown(point.time.map(|time| {
            let local = rules.schedule.zone.local(time);
            local.format(match (scene.subject.id.date - local.date()).num_days() {
                0 => "%H:%M",
                1..7 if field == Field::DayAndTime => "%a %H:%M",
                _ => "%-d %b",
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
    let (entry, assessed, inputs) = (&scene.entries()[at], &scene.assessment().points[at], scene.inputs());
    let point = &entry.point;
    if scene.conflicts.iter().any(|conflict| conflict.point == Some(scene.id_at(at))) {
        return ("Conflict: settle".into(), Some(Tone::Bad));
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
            point.location.as_ref().map_or("Adjusted", |it| it.as_str()),
            amount::show_signed(by)
        )
    });
    let marked = assessed.marks.iter().find(|&&mark| mark != Mark::EnteredLate).map(ToString::to_string);
    let carried = point.carried_from.map(|date| format!("From {}", date.format("%-d %b")));
    let normalised = inputs.steps(point).first().map(|step| match step.kind {
        StepKind::LowCarbon => format!("Part of {}", point.price),
        kind => format!("{}: {}", super::point_card::step_name(scene, kind), point.price),
    });
    let vouched = scene.view.session.sheet.provenance[at].evidence.first().map(|_| "Has evidence".into());
    marked
        .or(adjusted)
        .or(carried)
        .or(normalised)
        .or(vouched)
        .map_or((String::new(), None), |note| (note, Some(Tone::Plain)))
}
