//! Price over time: shape by kind, size by volume, hollow when not counted.

use egui::{Align2, Ui};
use egui_plot::{Axis, HLine, LineStyle, MarkerShape, PlotUi, Points, Span};
use pricedesk_core::point::Kind;
use pricedesk_core::session::PointId;

use super::marks::{Mark, is_timed};
use super::{Scene, hierarchy};
use crate::window::kit::theme::{self, Colors, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, chart, form, shown};

/// Returns the point that was clicked.
pub fn show(ui: &mut Ui, scene: &Scene, selected: &[PointId], height: f32) -> Option<PointId> {
    let (colors, rules) = (colors(ui), &scene.view.methodology);
    let (price, previous) = (scene.assessment().price.range(), scene.inputs().previous());
    let (first, last) =
        scene.marks.iter().fold((f64::MAX, f64::MIN), |(first, last), it| (first.min(it.x), last.max(it.x)));
    let timed = is_timed(scene.entries());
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
        scene.marks.iter().fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it.low), high.max(it.high)));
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
        for mark in &scene.marks {
            draw(plot, colors, mark, selected.contains(&scene.id_at(mark.index)));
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
        scene.marks[chart::hovered(&plot, scene.marks.iter().map(Mark::middle), egui::Pos2::distance)?].index;
    let response = plot.response.on_hover_ui_at_pointer(|ui| {
        let point = &scene.entries()[index].point;
        ui.bold(pricedesk_core::values::words::upper(point.title()));
        let time = point.time.map(|time| rules.schedule.show(time));
        let facts =
            [point.volume.map(|it| it.to_string()), point.source.as_ref().map(ToString::to_string), time];
        ui.label(facts.into_iter().flatten().collect::<Vec<_>>().join(" · "));
        let (note, _) = hierarchy::notes(scene, index);
        if !note.is_empty() {
            ui.note(note);
        }
    });
    response.clicked().then(|| scene.id_at(index))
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
