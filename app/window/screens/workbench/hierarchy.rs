//! The points, ranked and grouped by what they do for the price.

use std::sync::Arc;

use egui::{Modifiers, Ui};
use pricedesk_core::Result;
use pricedesk_core::pricing::Role;
use pricedesk_core::session::PointId;
use pricedesk_core::values::amount;

use super::cell_editor::{CellEditor, Outcome};
use super::columns::{self, Field};
use super::scene::Scene;
use crate::window::kit::task::{Lookup, Same, Task};
use crate::window::kit::widgets::table::{self, Event, Geometry, Row, Table};
use crate::window::kit::widgets::{Widgets, form, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::{Listed, SessionCommand};

/// What a point's right-click menu offers.
pub const MENU: [SessionCommand; 8] = {
    use SessionCommand::*;
    [Retain, Exclude, EditCell, Amend, Move, Strike, Cancel, Comment]
};

/// A table this long is worth filtering.
const FILTER_FROM: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Group(Role, usize),
    Point(usize),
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
    lines: Lookup<(Same<Arc<Scene>>, String, Sort), Arranged>,
    /// The cell of the selected point to edit next, once the session is read afresh.
    to_edit: Option<Field>,
    editor: Option<CellEditor>,
}

impl Hierarchy {
    pub fn select(&mut self, point: PointId) {
        self.selected = vec![point];
        self.reveal = true;
    }

    pub fn focus_filter(&mut self) {
        self.filtering = true;
        self.wants_focus = true;
    }

    pub fn reveal_selection(&mut self) {
        self.reveal = true;
    }

    pub fn edit_the_price(&mut self) {
        self.to_edit = Some(Field::Given);
        self.reveal = true;
    }

    /// `behind` while a large session is being priced again, which will move the selection's row. `allowed` has
    /// an answer for each of [`MENU`].
    pub fn show(
        &mut self,
        ui: &mut Ui,
        seat: &mut Seat,
        scene: &Arc<Scene>,
        behind: bool,
        allowed: [Result<()>; 8],
    ) {
        if self.filtering || scene.entries().len() >= FILTER_FROM {
            let search = form::search(ui, &mut self.filter, "Filter the points", 240.0);
            if form::takes_focus(ui, &mut self.wants_focus) {
                search.request_focus();
            }
        }
        let key = (Same(scene.clone()), self.filter.clone(), self.sort);
        let arranged = self.lines.get(key, || {
            let shown = scene.clone();
            let filter = self.filter.clone();
            let sort = self.sort;
            Task::unless_quick(ui.ctx(), scene.is_large(), move || {
                Ok((shown.clone(), arrange(&shown, &filter, sort)))
            })
        });
        let Some(Ok((scene, lines))) = arranged.as_ref().map(Result::as_deref) else {
            return self.lines.show_progress(ui);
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

        let (fields, columns): (Vec<_>, Vec<_>) =
            columns::of(scene, ui.available_width()).into_iter().unzip();
        let arrow = |(field, order)| {
            Some((
                fields.iter().position(|&other| other == field)?,
                if order == Order::Rising { "↑" } else { "↓" },
            ))
        };
        let table =
            Table::new(&format!("points of {}, {}", scene.subject.id, scene.view.session.state()), columns)
                .sortable(self.sort.and_then(arrow))
                .menu(Vec::from_iter(MENU.map(Listed::label).into_iter().zip(allowed)))
                .reveal(reveal);
        let (event, geometry) = table.lay_out(ui, lines.len(), |row| match lines[row] {
            Line::Group(role, count) => Row::Heading(format!("{role} ({})", amount::show(count.into()))),
            Line::Point(at) => Row::new(
                fields.iter().map(|&field| columns::cell(scene, at, field)).collect(),
                self.selected.contains(&scene.id_at(at)),
            ),
        });
        let point = |row: usize| if let Line::Point(at) = lines[row] { Some(scene.id_at(at)) } else { None };
        match event {
            Some(Event::Sort(column)) => self.sort_by(fields[column]),
            Some(Event::Click(row, with)) if with.shift => {
                let from = self.selected.first().and_then(|&id| line_of(id)).unwrap_or(row);
                self.selected = (from.min(row)..=from.max(row)).filter_map(point).collect();
                if row < from {
                    self.selected.reverse();
                }
            }
            Some(Event::Click(row, with)) => {
                if let Some(id) = point(row) {
                    self.click(id, with);
                }
            }
            Some(Event::Open(row)) if scene.may_edit.is_ok() => {
                self.selected = Vec::from_iter(point(row));
                let column = ui.ctx().pointer_latest_pos().and_then(|pointer| geometry.column_at(pointer.x));
                self.to_edit =
                    column.map(|column| fields[column]).filter(|&field| CellEditor::can_edit(field));
                if self.to_edit.is_none() {
                    seat.run_in_session(SessionCommand::Amend);
                }
            }
            Some(Event::Menu(entry)) => seat.run_in_session(MENU[entry]),
            Some(Event::Tick(row)) => {
                if let Some(id) = point(row) {
                    self.tick(id);
                }
                seat.run_in_session(SessionCommand::Toggle);
            }
            _ => {}
        }
        if lines.is_empty() {
            ui.note("No point matches the filter.");
        }
        if !behind && self.lines.running().is_none() {
            let row = self.selected.last().and_then(|&id| line_of(id));
            self.edit(ui, seat, scene, (&geometry, row, &fields));
        }
    }

    /// `row` is the selected point's.
    fn edit(
        &mut self,
        ui: &mut Ui,
        seat: &mut Seat,
        scene: &Scene,
        table: (&Geometry, Option<usize>, &[Field]),
    ) {
        let (geometry, row, fields) = table;
        let in_sight =
            |field| fields.iter().position(|&other| other == field).filter(|&column| geometry.shows(column));
        let selected = self.selected.last().copied();
        if let Some(field) = self.to_edit.take() {
            // Where there is no room for the price as given, the normalised one stands for it.
            let field = if in_sight(field).is_some() { field } else { Field::Normalised };
            self.editor = selected.and_then(|id| CellEditor::new(scene, id, field));
        }
        self.editor.take_if(|editor| scene.may_edit.is_err() || Some(editor.point) != selected);
        let Some(editor) = &mut self.editor else { return };
        let Some(cell) =
            row.zip(in_sight(editor.column)).and_then(|(row, column)| geometry.cell(row, column))
        else {
            return;
        };
        let column = editor.column;
        let mut editable: Vec<_> =
            fields.iter().copied().filter(|&field| in_sight(field).is_some()).collect();
        let has_given = editable.contains(&Field::Given);
        editable.retain(|&field| {
            field == column || CellEditor::can_edit(field) && !(has_given && field == Field::Normalised)
        });
        match editor.show(ui, seat, cell) {
            Outcome::Open => return,
            Outcome::Closed => {}
            Outcome::Onward(step) => {
                let at = editable
                    .iter()
                    .position(|&field| field == column)
                    .and_then(|at| at.checked_add_signed(step));
                self.to_edit = at.and_then(|at| editable.get(at)).copied();
            }
        }
        self.editor = None;
        self.reveal = true;
        ui.ctx().request_repaint();
    }

    /// Rising, then falling, then by rank again.
    fn sort_by(&mut self, field: Field) {
        self.sort = match self.sort.filter(|&(by, _)| by == field) {
            None => Some((field, Order::Rising)),
            Some((_, Order::Rising)) => Some((field, Order::Falling)),
            Some((_, Order::Falling)) => None,
        };
    }

    /// A tick within a selection acts on all of it.
    fn tick(&mut self, id: PointId) {
        let is_within = self.selected.contains(&id);
        self.selected.retain(|&other| is_within && other != id);
        self.selected.push(id);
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
        let from = self.selected.last().and_then(|id| points.iter().position(|point| point == id));
        let to = from.map_or(0, |from| from.saturating_add_signed(step).min(points.len().saturating_sub(1)));
        if let Some(&id) = points.get(to) {
            self.selected.retain(|&other| with.shift && other != id);
            self.selected.push(id);
            self.reveal = true;
        }
    }
}

fn arrange(scene: &Scene, filter: &str, sort: Sort) -> Vec<Line> {
    let points = &scene.assessment().points;
    let filter = filter.to_lowercase();
    let mut order = scene.assessment().hierarchy(scene.view.methodology.rank.quotes);
    if !filter.trim().is_empty() {
        order.retain(|&at| {
            let text = searched_text(scene, at);
            filter.split_whitespace().all(|word| text.contains(word))
        });
    }
    if let Some((field, direction)) = sort {
        order.sort_by(|&a, &b| {
            let within = columns::compare(scene, field, a, b);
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

/// What the filter looks in.
fn searched_text(scene: &Scene, at: usize) -> String {
    let entry = &scene.entries()[at];
    let point = &entry.point;
    let names = [&point.source, &point.buyer, &point.seller, &point.grade, &point.location, &point.brand];
    let names = names.map(|name| shown(name.as_ref())).join(" ");
    let status = scene.assessment().points[at].status;
    let (note, _) = columns::notes(scene, at);
    format!("{} {} {names} {status} {note}", entry.reference, point.title()).to_lowercase()
}
