//! One session: its plot, its points and its price, and the way to the next step.

mod board;
mod briefing;
mod commands;
mod decide;
mod formula;
mod hierarchy;
mod notices;
mod objections;
mod plot;
mod point_card;
mod point_forms;
mod price_card;
mod price_forms;
mod quick;
mod route;

use std::collections::HashMap;
use std::sync::Arc;

use board::{Board, Trying};
use decide::Deciding;
use egui::{Frame, Key, Panel, Ui};
use hierarchy::Hierarchy;
pub use notices::ask;
use pricedesk_core::Result;
use pricedesk_core::desk::SessionView;
use pricedesk_core::methodology::Calculation;
use quick::QuickEntry;

use pricedesk_core::session::{PointId, SessionId, State};
use pricedesk_core::values::{Digest, Name, amount};

use super::command::{self, Listed, SessionCommand};
use super::seat::Seat;
use super::task::{Lookup, Task};
use super::theme::Tone;
use super::widgets::Widgets;

/// A session, now or as it stood after one of its records.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub id: SessionId,
    pub after: Option<Digest>,
}

/// What the workbench was waiting for, and is now on disk.
pub enum Saved {
    Decision,
    /// A session's quick-entry line, and the point it became.
    Line(SessionId, Option<PointId>),
}

/// What a board depends on.
#[derive(PartialEq)]
struct BoardKey {
    subject: Subject,
    edition: i64,
    /// The clock matters only to a step that is waiting for its time.
    minute: Option<i64>,
    person: Name,
    trying: Trying,
}

#[derive(Default)]
pub struct Workbench {
    boards: Lookup<BoardKey, Board>,
    /// The one last drawn, which commands act on.
    board: Option<Arc<Board>>,
    hierarchy: Hierarchy,
    deciding: Option<Deciding>,

    /// Each session keeps its own half-typed line.
    lines: HashMap<SessionId, String>,
    quick: QuickEntry,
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
        let last = self.board.take();
        if last.as_ref().is_some_and(|last| last.subject != *subject) {
            (self.deciding, self.hierarchy, self.quick) = Default::default();
        }
        let board = match (self.read(seat, subject, last.clone()), self.boards.running()) {
            (Some(Ok(board)), _) if board.subject == *subject => self.board.insert(board).clone(),
            (Some(Err(error)), None) => return ui.page(|ui| ui.failure(&error)),
            (_, task) => return ui.page(|ui| opening(ui, subject, task)),
        };
        self.deciding.take_if(|_| board.may_edit.is_err());
        // The panels take their size from the frame before.
        if last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &board)) {
            ui.ctx().request_repaint();
        }
        // Whoever takes the next step starts from the whole session.
        if last.is_some_and(|last| last.view.session.state() != board.view.session.state()) {
            self.hierarchy = Hierarchy::default();
        }
        if in_front && subject.after.is_none() {
            self.read_input(ui.ctx(), seat, &board);
        }
        ui.side_panel("workbench", |ui| {
            if subject.after.is_none() {
                Panel::bottom("route")
                    .frame(Frame::NONE.inner_margin(egui::Margin { right: 9, ..egui::Margin::ZERO }))
                    .show_separator_line(false)
                    .show(ui, |ui| route::next_step(ui, seat, self, &board));
            }
            ui.scrolling("price", |ui| {
                price_card::show(ui, seat, self, &board);
                point_card::show(ui, seat, self, &board);
                route::checks(ui, seat, &board);
                route::published_text(ui, seat, self, &board);
            });
        });
        ui.page(|ui| self.page(ui, seat, &board));
    }

    /// While a large session is being priced, this is the board before.
    fn read(
        &mut self,
        seat: &Seat,
        subject: &Subject,
        last: Option<Arc<Board>>,
    ) -> Option<Result<Arc<Board>>> {
        let (facts, trying) = (&seat.facts, self.deciding.as_ref().map(|it| (it.points.clone(), it.verdict)));
        let key = BoardKey {
            subject: subject.clone(),
            edition: facts.edition,
            minute: facts.is_in_inbox(&subject.id).then(|| facts.moment().minute),
            person: seat.signer.name.clone(),
            trying: trying.clone(),
        };
        self.boards.get(key, || {
            let wanted = subject.clone();
            seat.study(&subject.id, move |desk, signer| {
                Board::read(desk, signer, wanted, trying, last.as_deref())
            })
        })
    }

    pub fn saved(&mut self, saved: Saved) {
        match saved {
            Saved::Decision => self.end_decision(),
            Saved::Line(session, point) => {
                self.lines.remove(&session);
                self.quick.focus();
                point.into_iter().for_each(|point| self.hierarchy.select(point));
            }
        }
    }

    fn end_decision(&mut self) {
        self.deciding = None;
        self.hierarchy.reveal_selection();
    }

    fn read_input(&mut self, ctx: &egui::Context, seat: &mut Seat, board: &Board) {
        // In a box with text, Ctrl+Z is the box's own.
        let typing = match &self.deciding {
            _ if QuickEntry::has_focus(ctx) => {
                self.lines.get(&board.subject.id).is_some_and(|it| !it.is_empty())
            }
            Some(deciding) => ctx.text_edit_focused() && deciding.has_a_note(),
            None => ctx.text_edit_focused(),
        };
        let undoes_typing = typing && ctx.input(|input| input.key_pressed(Key::Z));
        if let Some(command) = (!undoes_typing).then(|| SessionCommand::pressed(ctx)).flatten() {
            seat.run_in_session(command);
        }
        let was_typing = std::mem::replace(
            &mut self.had_focus,
            ctx.memory(|memory| memory.focused().is_some()) || ctx.any_popup_open(),
        );
        if !was_typing && self.deciding.is_none() && ctx.input(|input| input.key_pressed(Key::Escape)) {
            self.hierarchy.selected.clear();
        }
        if self.deciding.is_none() && self.allowed(SessionCommand::QuickEntry, seat).is_ok() {
            quick::take_paste(ctx, seat, board, self.lines.entry(board.subject.id.clone()).or_default());
        }
    }

    fn page(&mut self, ui: &mut Ui, seat: &mut Seat, board: &Arc<Board>) {
        let view = &board.view;
        ui.title(&view.methodology.name, &terms(view), |ui| self.header_buttons(ui, seat, board));
        briefing::banners(ui, seat, board);
        // Measured before the rationale opens, so that the plot keeps its size while the reporter watches it.
        let room = ui.available_height();
        if let Some(deciding) = &mut self.deciding {
            let shown = Panel::bottom("deciding")
                .frame(Frame::NONE)
                .show_separator_line(false)
                .show(ui, |ui| deciding.show(ui, seat, board));
            if !shown.inner {
                self.end_decision();
            }
        }
        let (takes_points, has_points) =
            (view.methodology.calculation.takes_points(), !board.entries().is_empty());
        let mut chosen = None;
        // Where there is not room for both, a reviewer needs the judgements more than the plot.
        let long_briefing = board.may_edit.is_err() && board.briefing.len() > 5;
        let has_room = room > if long_briefing { 680.0 } else { 400.0 };
        let with_plot = has_points && self.plot_wanted.unwrap_or(has_room);
        self.plot_shown = with_plot;
        if with_plot {
            let share = if board.briefing.is_empty() { 0.29 } else { 0.24 };
            chosen = plot::show(ui, board, &self.hierarchy.selected, (room * share).clamp(100.0, 280.0));
        }
        if with_plot || self.deciding.is_none() {
            let share = match (&board.may_edit, with_plot) {
                (Ok(()), _) => 0.13,
                (Err(_), true) => 0.34,
                (Err(_), false) => 0.5,
            };
            chosen = briefing::show(ui, board, room * share).or(chosen);
        }
        chosen.into_iter().for_each(|point| self.hierarchy.select(point));
        if board.may_edit.is_ok() && takes_points && (self.deciding.is_none() || room > 700.0) {
            let line = self.lines.entry(board.subject.id.clone()).or_default();
            self.quick.show(ui, seat, board, line);
        }
        if has_points {
            self.hierarchy.show(ui, seat, board, self.boards.running().is_some());
        } else if let Calculation::Formula(formula) = &view.methodology.calculation {
            formula::show(ui, seat, board, formula);
        } else if board.may_edit.is_ok() {
            ui.empty(
                "No points yet",
                "Type one in the line above, import a file, drop one on this \
                 window, or paste rows from a spreadsheet.",
            );
        }
    }

    fn header_buttons(&self, ui: &mut Ui, seat: &mut Seat, board: &Board) {
        use SessionCommand::*;
        if board.subject.after.is_some() {
            return;
        }
        ui.menu_button("More…", |ui| {
            let all = [
                Plot,
                Commentary,
                Settings,
                BringForward,
                Comment,
                Delay,
                Withhold,
                NonMarket,
                Correct,
                DropCorrection,
                Object,
                Export,
                CopyText,
                Trail,
            ];
            for command in all {
                // Only what can be done now; the palette lists the rest, and says why not.
                if self.allowed(command, seat).is_ok() && command::menu_item(ui, command, &Ok(())) {
                    seat.run_in_session(command);
                }
            }
        });
        let offered: &[_] = match board.view.session.state() {
            State::Draft if board.view.methodology.calculation.takes_points() => &[AddPoint, Import],
            State::Published | State::Provisional => &[Correct, Export],
            _ => &[Comment],
        };
        offered.iter().for_each(|&command| self.button(ui, seat, command));
        self.boards.running().into_iter().for_each(|task| task.show(ui));
    }

    /// A button for a command, which says why when it cannot be used.
    fn button(&self, ui: &mut Ui, seat: &mut Seat, command: SessionCommand) {
        if ui.action(command.label(), &self.allowed(command, seat)) {
            seat.run_in_session(command);
        }
    }

    /// What Ctrl+Z would reverse.
    pub fn undoable(&self) -> Option<String> {
        self.board.as_ref()?.undoable.clone()
    }
}

fn opening(ui: &mut Ui, subject: &Subject, task: Option<&Task<Board>>) {
    ui.empty(
        &format!("Opening {}", subject.id),
        "It is a large session. The rest of the desk can be used meanwhile.",
    );
    ui.vertical_centered(|ui| task.into_iter().for_each(|task| task.show(ui)));
}

/// "MB-CU-0403 · Tue 10 Mar 2026 · USD/t · Mon 16:00 to Tue 16:00 London · min 25 t".
fn terms(view: &SessionView) -> String {
    let (rules, schedule) = (&view.methodology, &view.methodology.schedule);
    let window = view.context.window.map(|window| {
        let [opens, closes] = [window.opens, window.cut_off].map(|at| schedule.zone.local(at));
        let format = match (closes.date() - opens.date()).num_days() {
            0 => "%H:%M",
            1..6 => "%a %H:%M",
            _ => "%-d %b %H:%M",
        };
        format!("{} to {} {}", opens.format(format), closes.format(format), schedule.city())
    });
    let minimum = rules.screen.minimum_tonnes.map(|least| format!("min {} t", amount::show_short(least)));
    let parts = [
        Some(rules.code.to_string()),
        Some(super::widgets::day(view.context.date)),
        view.assessment.unit.map(|it| it.to_string()),
        window,
        minimum,
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

pub fn state_tone(state: State) -> Tone {
    match state {
        State::Draft => Tone::Quiet,
        State::InReview | State::Approved | State::SignedOff => Tone::Accent,
        State::Published => Tone::Good,
        State::Provisional | State::Withheld => Tone::Caution,
    }
}
