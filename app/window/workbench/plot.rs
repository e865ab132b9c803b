//! Price over time: shape by kind, size by volume, hollow when not counted.

use std::collections::HashSet;

use egui::{Align2, Ui};
use egui_plot::{Axis, HLine, LineStyle, MarkerShape, PlotUi, Points, Span};
use pricedesk_core::point::Kind;
use pricedesk_core::pricing::Status;
use pricedesk_core::session::PointId;

use super::{Board, hierarchy};
use crate::window::theme::{self, Colors, SMALL, Tone, colors};
use crate::window::widgets::{Widgets, chart, form, shown};

/// Beyond this many, points that would cover one another are drawn once.
const MOST_MARKS: usize = 400;
const GRID: [f64; 2] = [28.0, 12.0];

#[derive(Clone, Copy)]
pub struct Mark {
    index: usize,
    x: f64,
    low: f64,
    high: f64,
    radius: f32,
    kind: Kind,
    counted: bool,
    undecided: bool,
}

impl Mark {
    fn middle(&self) -> [f64; 2] {
        [self.x, self.low.midpoint(self.high)]
    }
}

fn is_timed(board: &Board) -> bool {
    board.entries().iter().any(|entry| entry.point.time.is_some())
}

pub fn marks(board: &Board) -> Vec<Mark> {
    let (entries, points, zone) =
        (board.entries(), &board.assessment().points, &board.view.methodology.schedule.zone);
    let (window, timed) = (board.view.context.window, is_timed(board));
    let largest = points.iter().filter_map(|point| point.volume).max().map_or(1.0, chart::y);
    let mark = |index: usize| {
        let (entry, point) = (&entries[index], &points[index]);
        // A point done before the window is drawn where it was received, or else at the window's edge.
        let time = entry
            .point
            .time
            .filter(|&time| window.is_none_or(|it| it.holds(time)))
            .or(entry.point.received_at());
        let time = time.map(|time| window.map_or(time, |it| time.max(it.opens).min(it.cut_off)));
        let share = point.volume.map_or(0.2, |volume| (chart::y(volume) / largest).sqrt());
        Some(Mark {
            index,
            x: if timed { chart::x(zone.local(time?)) } else { index as f64 },
            low: chart::y(point.value?.low()),
            high: chart::y(point.value?.high()),
            radius: 3.5 + 5.0 * share as f32,
            kind: entry.point.kind,
            counted: point.status == Status::Retained,
            undecided: point.needs_decision(entry),
        })
    };
    let mut marks: Vec<_> = (0..entries.len()).filter_map(mark).collect();
    if marks.len() > MOST_MARKS {
        let extent = |axis: usize| {
            marks
                .iter()
                .map(|it| it.middle()[axis])
                .fold((f64::MAX, f64::MIN), |(least, most), it| (least.min(it), most.max(it)))
        };
        let (extents, mut taken) = ([0, 1].map(extent), HashSet::new());
        marks.retain(|mark| {
            let cell = [0, 1].map(|axis| {
                ((mark.middle()[axis] - extents[axis].0) / (extents[axis].1 - extents[axis].0) * GRID[axis])
                    as i32
            });
            taken.insert((cell, mark.counted))
        });
        marks.iter_mut().for_each(|mark| mark.radius = 3.5);
    }
    marks
}

/// Returns the point that was clicked.
pub fn show(ui: &mut Ui, board: &Board, selected: &[PointId], height: f32) -> Option<PointId> {
    let (colors, rules) = (colors(ui), &board.view.methodology);
    let (price, previous) = (board.assessment().price.range(), board.inputs().previous());
    let (first, last) =
        board.marks.iter().fold((f64::MAX, f64::MIN), |(first, last), it| (first.min(it.x), last.max(it.x)));
    let timed = is_timed(board);
    let room = ((last - first) * 0.03).max(if timed { 600.0 } else { 0.5 });
    let (left, right) = if first <= last { (first - room, last + room) } else { (0.0, 1.0) };
    // Room for the key.
    ui.add_space(13.0);
    let mut frame =
        chart::frame(ui, "session", height - 13.0).include_x(left).include_x(right).show_axes([timed, true]);
    for range in [price, previous].into_iter().flatten() {
        frame = frame.include_y(chart::y(range.low())).include_y(chart::y(range.high()));
    }
    // Room for a ring at the edge, and a sensible scale where all the points agree.
    let (low, high) =
        board.marks.iter().fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it.low), high.max(it.high)));
    if low <= high {
        let margin = if low < high { (high - low) * 0.1 } else { (low.abs() * 0.02).max(0.5) };
        frame = frame.include_y(low - margin).include_y(high + margin);
    }
    let plot = frame.show(ui, |plot| {
        let (accent, quiet) = (colors.ink(Tone::Accent), colors.ink(Tone::Quiet));
        match price.map(|range| (chart::y(range.low()), chart::y(range.high()))) {
            Some((low, high)) if low < high => {
                plot.span(
                    Span::new("", low..=high)
                        .axis(Axis::Y)
                        .fill(accent.gamma_multiply(0.13))
                        .border_width(0.0),
                );
            }
            Some((level, _)) => plot.hline(HLine::new("", level).color(accent).width(2.0).allow_hover(false)),
            None => {}
        }
        if let Some(range) = previous {
            for end in [range.low(), range.high()] {
                plot.hline(
                    HLine::new("", chart::y(end))
                        .color(quiet)
                        .width(1.0)
                        .style(LineStyle::dashed_dense())
                        .allow_hover(false),
                );
            }
        }
        for mark in &board.marks {
            draw(plot, colors, mark, selected.contains(&board.id_at(mark.index)));
        }
    });
    form::name_input(&plot.response, "Plot of the points by time and price");
    let key = format!(
        "● deal  ▲ bid  ▼ offer  ◆ other  ○ not counted{}",
        shown(previous.map(|it| format!("  - - previous {}", rules.show(it))))
    );
    let corner = plot.response.rect.right_top() - egui::vec2(0.0, 15.0);
    ui.painter().text(corner, Align2::RIGHT_TOP, key, theme::regular(SMALL - 1.0), colors.ink(Tone::Quiet));

    let index =
        board.marks[chart::hovered(&plot, board.marks.iter().map(Mark::middle), egui::Pos2::distance)?].index;
    let response = plot.response.on_hover_ui_at_pointer(|ui| {
        let point = &board.entries()[index].point;
        ui.bold(pricedesk_core::values::words::upper(point.title()));
        let time = point.time.map(|time| rules.schedule.show(time));
        let facts =
            [point.volume.map(|it| it.to_string()), point.source.as_ref().map(ToString::to_string), time];
        ui.label(facts.into_iter().flatten().collect::<Vec<_>>().join(" · "));
        let (note, _) = hierarchy::notes(board, index);
        if !note.is_empty() {
            ui.note(note);
        }
    });
    response.clicked().then(|| board.id_at(index))
}

fn draw(plot: &mut PlotUi<'_>, colors: &Colors, mark: &Mark, selected: bool) {
    let (shape, tone) = match mark.kind {
        Kind::Deal | Kind::Contract => (MarkerShape::Circle, Tone::Accent),
        Kind::Bid => (MarkerShape::Up, Tone::Good),
        Kind::Offer => (MarkerShape::Down, Tone::Bad),
        Kind::Heard | Kind::Tender => (MarkerShape::Diamond, Tone::Quiet),
        Kind::Indication => (MarkerShape::Square, Tone::Quiet),
    };
    let color = colors.ink(if mark.counted { tone } else { Tone::Quiet });
    if mark.low < mark.high {
        chart::line(plot, vec![[mark.x, mark.low], [mark.x, mark.high]], color, 2.0);
    }
    let marker = |radius| Points::new("", vec![mark.middle()]).radius(radius).allow_hover(false);
    plot.points(marker(mark.radius).shape(shape).color(color).filled(mark.counted));
    for (ringed, tone, gap) in [(mark.undecided, Tone::Caution, 3.0), (selected, Tone::Plain, 6.0)] {
        if ringed {
            plot.points(marker(mark.radius + gap).color(colors.ink(tone)).filled(false));
        }
    }
}
