//! One session: its plot, its points and its price, and the way to the next step.

mod briefing;
mod cell_editor;
mod columns;
mod commands;
mod commentary;
mod decide;
mod formula;
mod header;
mod hierarchy;
mod keys;
mod lines;
mod marks;
mod moving;
mod notices;
mod objections;
mod plot;
mod point_card;
mod point_forms;
mod price_card;
mod price_forms;
mod range_handles;
mod route;
mod scene;

use std::collections::HashMap;
use std::sync::Arc;

use commentary::Writing;
use decide::Deciding;
use egui::{Frame, Panel, Ui};
use hierarchy::Hierarchy;
use plot::Gesture;
use pricedesk_core::Result;
use pricedesk_core::desk::Related;
use pricedesk_core::methodology::Calculation;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, PriceRange};
use scene::{Matter, Scene};

use crate::window::kit::path;
use crate::window::kit::task::{Lookup, Task};
use crate::window::kit::widgets::Widgets;
use crate::window::parts::quick_line::{QuickLine, Scope};
use crate::window::parts::related;
use crate::window::seat::command::{Listed, SessionCommand};
use crate::window::seat::{Saved, Seat, Subject};

/// What a scene depends on.
#[derive(PartialEq)]
struct SceneKey {
    subject: Subject,
    edition: i64,
    /// The clock matters only to a step that is waiting for its time.
    minute: Option<i64>,
    person: Name,
    trying: Option<Matter>,
}

#[derive(Default)]
pub struct Workbench {
    scenes: Lookup<SceneKey, Scene>,
    /// The one last drawn, which commands act on.
    scene: Option<Arc<Scene>>,
    hierarchy: Hierarchy,
    deciding: Option<Deciding>,
    handles: range_handles::Handles,
    /// The commentaries being written, by session and writer.
    commentaries: HashMap<(SessionId, Name), Writing>,
    related: Lookup<(SessionId, i64, Option<PriceRange>), Vec<Related>>,
    /// Each session keeps its own half-typed line.
    lines: HashMap<SessionId, String>,
    quick: QuickLine,
    detail: point_card::Cache,
    /// `None` leaves it to the room there is.
    plot_wanted: Option<bool>,
    plot_shown: bool,
    /// Escape leaves a text box first, and only then clears the selection.
    had_focus: bool,
}

impl Workbench {
    /// `in_front` is false while a dialog has the keyboard.
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, subject: &Subject, in_front: bool) {
        let last = self.scene.take();
        if last.as_ref().is_some_and(|last| last.subject != *subject) {
            self.deciding = None;
            self.hierarchy = Hierarchy::default();
            self.quick = QuickLine::default();
        }
        let scene = match (self.read(seat, subject, last.clone()), self.scenes.running()) {
            (Some(Ok(scene)), _) if scene.subject == *subject => self.scene.insert(scene).clone(),
            (Some(Err(error)), None) => return ui.page(|ui| ui.failure(&error)),
            (_, task) => return ui.page(|ui| opening(ui, subject, task)),
        };
        self.deciding.take_if(|_| scene.may_edit.is_err());
        // The panels take their size from the frame before.
        if last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &scene)) {
            ui.ctx().request_repaint();
        }
        // Whoever takes the next step starts from the whole session.
        if last.is_some_and(|last| last.view.session.state() != scene.view.session.state()) {
            self.hierarchy = Hierarchy::default();
        }
        if in_front && subject.after.is_none() {
            self.read_input(ui.ctx(), seat, &scene);
        }
        ui.side_panel("workbench", |ui| {
            if subject.after.is_none() {
                Panel::bottom("route")
                    .frame(Frame::NONE.inner_margin(egui::Margin { right: 9, ..egui::Margin::ZERO }))
                    .show(ui, |ui| route::next_step(ui, seat, self, &scene));
            }
            ui.scrolling("price", |ui| {
                price_card::show(ui, seat, self, &scene);
                point_card::show(ui, seat, self, &scene);
                route::checks(ui, seat, &scene);
                self.related_markets(ui, seat, &scene);
                route::published_text(ui, seat, self, &scene);
            });
        });
        ui.page(|ui| self.page(ui, seat, &scene));
    }

    /// While a large session is being priced, this is the scene before.
    fn read(
        &mut self,
        seat: &Seat,
        subject: &Subject,
        last: Option<Arc<Scene>>,
    ) -> Option<Result<Arc<Scene>>> {
        let facts = &seat.facts;
        let trying = self.deciding.as_ref().map(|deciding| deciding.matter.clone());
        let key = SceneKey {
            subject: subject.clone(),
            edition: facts.edition,
            minute: facts.is_in_inbox(&subject.id).then(|| facts.moment().minute),
            person: seat.signer.name.clone(),
            trying: trying.clone(),
        };
        self.scenes.get(key, || {
            let wanted = subject.clone();
            seat.study(&subject.id, move |desk, signer| {
                Scene::read(desk, signer, wanted, trying, last.as_deref())
            })
        })
    }

    fn related_markets(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
        // They are today's, so they would mislead beside a session as it stood.
        if scene.subject.after.is_some() {
            return;
        }
        let id = scene.subject.id.clone();
        let price = scene.assessment().price.range();
        let markets = self.related.get((id.clone(), seat.facts.edition, price), || {
            seat.study_agenda(move |desk, _| desk.related(&id, price))
        });
        let Some(markets) = markets.and_then(|markets| ui.or_failure(markets)) else { return };
        if !markets.is_empty() {
            ui.caption("Related markets");
            ui.tight_card(|ui| related::show(ui, seat, &markets, scene.subject.id.date));
        }
    }

    /// Saves the commentary of any session but the one on show, so that a batch does not go without it.
    pub fn put_away(&mut self, seat: &mut Seat, on_show: Option<&SessionId>) {
        for ((id, writer), writing) in &mut self.commentaries {
            if Some(id) != on_show && *writer == seat.signer.name {
                writing.save_once(seat);
            }
        }
    }

    pub fn saved(&mut self, saved: Saved) {
        match saved {
            Saved::Decision => self.end_decision(),
            Saved::Commentary(session) => self.commentaries.retain(|(id, _), _| *id != session),
            Saved::Line(session, point) => {
                self.lines.remove(&session);
                self.quick.focus();
                if let Some(point) = point {
                    self.hierarchy.select(point);
                }
            }
        }
    }

    fn end_decision(&mut self) {
        self.deciding = None;
        self.hierarchy.reveal_selection();
    }

    fn page(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Arc<Scene>) {
        let view = &scene.view;
        self.header(ui, seat, scene);
        briefing::banners(ui, seat, scene);
        // Measured before the rationale opens, so that the plot keeps its size while the reporter watches it.
        let room = ui.available_height();
        if let Some(deciding) = &mut self.deciding {
            let shown = Panel::bottom("deciding")
                .frame(Frame::NONE)
                .show_separator_line(false)
                .show(ui, |ui| deciding.show(ui, seat, scene));
            if !shown.inner {
                self.end_decision();
            }
        }
        self.commentary(ui, seat, scene);
        let takes_points = view.methodology.calculation.takes_points();
        let has_points = !scene.entries().is_empty();
        let mut chosen = None;
        // Where there is not room for both, a reviewer needs the judgements more than the plot.
        let long_briefing = scene.may_edit.is_err() && scene.briefing.len() > 5;
        let is_writing =
            self.commentaries.contains_key(&(scene.subject.id.clone(), seat.signer.name.clone()));
        let has_room = room > if long_briefing || is_writing { 680.0 } else { 400.0 };
        let with_plot = has_points && self.plot_wanted.unwrap_or(has_room);
        self.plot_shown = with_plot;
        if with_plot {
            let share = if scene.briefing.is_empty() { 0.29 } else { 0.24 };
            let height = (room * share).clamp(100.0, 280.0);
            match plot::show(ui, scene, &self.hierarchy.selected, &mut self.handles, height) {
                Some(Gesture::Click(point)) => chosen = Some(point),
                Some(Gesture::Drag(range)) => self.propose(scene, range),
                None => {}
            }
        }
        if with_plot || self.deciding.is_none() {
            let share = match (&scene.may_edit, with_plot) {
                (Ok(()), _) => 0.13,
                (Err(_), true) => 0.34,
                (Err(_), false) => 0.5,
            };
            chosen = briefing::show(ui, scene, room * share).or(chosen);
        }
        if let Some(point) = chosen {
            self.hierarchy.select(point);
        }
        if scene.may_edit.is_ok() && takes_points && (self.deciding.is_none() || room > 700.0) {
            let line = self.lines.entry(scene.subject.id.clone()).or_default();
            self.quick.show(ui, seat, &Scope::Session(scene.subject.id.clone()), line, &hint(ui, scene));
        }
        if has_points {
            let allowed = hierarchy::MENU.map(|command| self.allowed(command, seat));
            self.hierarchy.show(ui, seat, scene, self.scenes.running().is_some(), allowed);
        } else if let Calculation::Formula(formula) = &view.methodology.calculation {
            formula::show(ui, seat, scene, formula);
        } else if scene.may_edit.is_ok() {
            let ways = if path::takes_drops(ui.ctx()) {
                "Type one in the line above, import a file, drop one on this \
                 window, or paste rows from a spreadsheet."
            } else {
                "Type one in the line above, import a file, or paste rows from a \
                 spreadsheet. Dropping a file does not work under Wayland."
            };
            ui.empty("No points yet", ways);
        }
    }

    /// A rationale has the foot of the page first.
    fn commentary(&mut self, ui: &mut Ui, seat: &mut Seat, scene: &Arc<Scene>) {
        let id = &(scene.subject.id.clone(), seat.signer.name.clone());
        let is_wanted = self.deciding.is_none() && scene.may_edit.is_ok();
        let Some(writing) = self.commentaries.get_mut(id).filter(|_| is_wanted) else { return };
        let panel = Panel::bottom("commentary").frame(Frame::NONE).show_separator_line(false);
        if !panel.show(ui, |ui| writing.show(ui, seat, scene)).inner {
            self.commentaries.remove(id);
        }
    }

    /// A button for a command, which says why when it cannot be used.
    fn button(&self, ui: &mut Ui, seat: &mut Seat, command: SessionCommand) {
        if ui.action(command.label(), &self.allowed(command, seat)) {
            seat.run_in_session(command);
        }
    }

    /// What Ctrl+Z would reverse.
    pub fn undoable(&self) -> Option<String> {
        self.scene.as_ref()?.undoable.clone()
    }
}

fn hint(ui: &Ui, scene: &Scene) -> String {
    let level =
        scene.inputs().previous().map_or("58".into(), |previous| previous.trimmed().high().to_string());
    format!(
        "Quick entry ({}), like: sold 1000 {} at {level} Trader A",
        SessionCommand::QuickEntry.keys(ui.ctx()),
        scene.assessment().measure
    )
}

fn opening(ui: &mut Ui, subject: &Subject, task: Option<&Task<Scene>>) {
    ui.empty(
        &format!("Opening {}", subject.id),
        "It is a large session. The rest of the desk can be used meanwhile.",
    );
    if let Some(task) = task {
        ui.vertical_centered(|ui| task.show(ui));
    }
}
