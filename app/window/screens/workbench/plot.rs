//! Price over time: shape by kind, size by volume, hollow when not counted.

use egui::{Align2, Rect, Ui};
use egui_plot::{Axis, HLine, LineStyle, MarkerShape, PlotResponse, PlotUi, Points, Span};
use pricedesk_core::point::Kind;
use pricedesk_core::session::PointId;
use pricedesk_core::values::PriceRange;

use super::marks::{Edge, Mark, is_timed};
use super::range_handles::Handles;
use super::{Scene, columns};
use crate::window::kit::theme::{self, Colors, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, chart, form, shown};

/// More figures than this along the edge would cover one another.
const MOST_LABELS: usize = 12;

pub enum Gesture {
    Click(PointId),
    Drag(PriceRange),
}

pub fn show(
    ui: &mut Ui,
    scene: &Scene,
    selected: &[PointId],
    handles: &mut Handles,
    height: f32,
) -> Option<Gesture> {
    let colors = colors(ui);
    let rules = &scene.view.methodology;
    let price = scene.assessment().price.range();
    let previous = scene.inputs().previous();
    let (first, last) = scene
        .marks
        .iter()
        .fold((f64::MAX, f64::MIN), |(first, last), mark| (first.min(mark.x), last.max(mark.x)));
    let timed = is_timed(scene.entries());
    let room = ((last - first) * 0.03).max(if timed { 600.0 } else { 0.5 });
    let (left, right) = if first <= last { (first - room, last + room) } else { (0.0, 1.0) };
    // Room for the key.
    ui.add_space(13.0);
    let mut frame = chart::frame(ui, "session", height - 13.0).show_axes([timed, true]);
    // The handles have the right edge to themselves.
    frame = frame.include_x(left).include_x(right + (right - left) * 0.03);
    frame = frame.include_y(scene.scale.bottom).include_y(scene.scale.top);
    let plot = frame.show(ui, |plot| {
        let accent = colors.ink(Tone::Accent);
        let quiet = colors.ink(Tone::Quiet);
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
        for mark in &scene.marks {
            draw(plot, colors, mark, selected.contains(&scene.id_at(mark.index)));
        }
    });
    form::name_input(&plot.response, "Plot of the points by time and price");
    let key = format!(
        "● deal  ▲ bid  ▼ offer  ◆ other  ○ not counted{}",
        shown(previous.map(|range| format!("  - - previous {}", rules.show(range))))
    );
    let corner = plot.response.rect.right_top() - egui::vec2(0.0, 15.0);
    ui.painter().text(corner, Align2::RIGHT_TOP, key, theme::regular(SMALL - 1.0), colors.ink(Tone::Quiet));

    label_those_beyond(ui, scene, &plot);
    if let Some(range) = handles.show(ui, scene, &plot) {
        return Some(Gesture::Drag(range));
    }

    let index =
        scene.marks[chart::hovered(&plot, scene.marks.iter().map(Mark::middle), egui::Pos2::distance)?].index;
    let response = plot.response.on_hover_ui_at_pointer(|ui| {
        let point = &scene.entries()[index].point;
        ui.bold(pricedesk_core::values::words::upper(point.title()));
        let time = point.time.map(|time| rules.schedule.show(time));
        let facts = [
            point.volume.map(|volume| volume.to_string()),
            point.source.as_ref().map(ToString::to_string),
            time,
        ];
        ui.label(facts.into_iter().flatten().collect::<Vec<_>>().join(" · "));
        let (note, _) = columns::notes(scene, index);
        if !note.is_empty() {
            ui.note(note);
        }
    });
    response.clicked().then(|| Gesture::Click(scene.id_at(index)))
}

fn label_those_beyond(ui: &Ui, scene: &Scene, plot: &PlotResponse<()>) {
    let place = |mark: &Mark| {
        let centre = plot.transform.position_from_point(&mark.middle().into());
        let ring = if mark.undecided { 3.0 } else { 0.0 };
        Rect::from_center_size(centre, egui::Vec2::splat(2.0 * (mark.radius + ring)))
    };
    let mut taken: Vec<_> = scene.marks.iter().map(place).collect();
    for mark in scene.marks.iter().filter(|mark| mark.beyond.is_some()).take(MOST_LABELS) {
        let Some(value) = scene.assessment().points[mark.index].value else { continue };
        let arrow = if mark.beyond == Some(Edge::Top) { "↑" } else { "↓" };
        let text = format!("{arrow}{}", scene.view.methodology.show(value));
        let ink = colors(ui).ink(Tone::Quiet);
        let label = ui.painter().layout_no_wrap(text, theme::regular(SMALL - 1.0), ink);
        let around = place(mark).expand(7.0);
        let sides =
            [(Align2::LEFT_CENTER, around.right_center()), (Align2::RIGHT_CENTER, around.left_center())];
        let mut rects = sides.into_iter().map(|(align, at)| align.anchor_size(at, label.size()));
        if let Some(rect) = rects.find(|&rect| taken.iter().all(|other| !other.intersects(rect))) {
            ui.painter().galley(rect.min, label, ink);
            taken.push(rect);
        }
    }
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
