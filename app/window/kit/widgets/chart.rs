//! What the session plot and the history charts share: a quiet frame, a time axis and hover.
//!
//! This is the only place where money becomes a float.

use chrono::{DateTime, Datelike, Months, NaiveDateTime};
use egui::{Color32, Pos2, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, Line, Plot, PlotResponse, PlotUi};
use pricedesk_core::values::amount;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::window::kit::theme::{self, SMALL, Tone, colors};

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;

pub fn y(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

/// A local time as seconds, so that ticks fall on local hours and midnights.
pub fn x(local: NaiveDateTime) -> f64 {
    local.and_utc().timestamp() as f64
}

pub fn x_of_day(date: chrono::NaiveDate) -> f64 {
    x(date.into())
}

/// Shows everything it is given; there is nothing to pan or zoom by accident.
pub fn frame<'a>(ui: &Ui, name: &str, height: f32) -> Plot<'a> {
    let across = f64::from(ui.available_width() / 95.0).max(2.0);
    let down = f64::from(height / 30.0).max(2.0);
    let quiet = |axis: AxisHints<'a>| {
        axis.tick_label_font(theme::regular(SMALL)).tick_label_color(colors(ui).ink(Tone::Quiet))
    };
    Plot::new(name)
        .height(height)
        .min_size(egui::vec2(64.0, 40.0))
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_x(false)
        .show_y(false)
        .show_background(false)
        .show_grid([false, true])
        .grid_color(colors(ui).line)
        .grid_fade(0.0)
        .set_margin_fraction(egui::vec2(0.03, 16.0 / (height - 52.0).max(32.0)))
        .y_grid_spacer(move |input| price_ticks(&input, down))
        .custom_y_axes(vec![quiet(AxisHints::new_y()).min_thickness(30.0).formatter(|mark, _| {
            amount::show_short(Decimal::from_f64_retain(mark.value).unwrap_or_default()) + " "
        })])
        .x_grid_spacer(move |input| time_ticks(&input, across))
        .custom_x_axes(vec![
            quiet(AxisHints::new_x()).label_spacing(20.0..=30.0).formatter(|mark, _| time_label(mark)),
        ])
}

fn every(step: f64, (from, to): (f64, f64)) -> Vec<GridMark> {
    let values =
        (0..60).map(|n| ((from / step).ceil() + f64::from(n)) * step).take_while(|&value| value <= to);
    values.map(|value| GridMark { value, step_size: step }).collect()
}

fn price_ticks(input: &GridInput, most: f64) -> Vec<GridMark> {
    let least = ((input.bounds.1 - input.bounds.0) / most).max(1e-4);
    let power = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power);
    // egui_plot fades the labels of ticks that it thinks are minor.
    every(step, input.bounds).into_iter().map(|mark| GridMark { step_size: step * 10.0, ..mark }).collect()
}

fn time_ticks(input: &GridInput, most: f64) -> Vec<GridMark> {
    let (from, to) = input.bounds;
    let least = (to - from) / most;
    let steps = [
        5.0 * MINUTE,
        15.0 * MINUTE,
        30.0 * MINUTE,
        HOUR,
        2.0 * HOUR,
        4.0 * HOUR,
        12.0 * HOUR,
        DAY,
        2.0 * DAY,
        7.0 * DAY,
        14.0 * DAY,
    ];
    if let Some(step) = steps.into_iter().find(|&step| step >= least) {
        return every(step, input.bounds);
    }
    let months = [1, 2, 3, 6, 12, 24, 60]
        .into_iter()
        .find(|&months| f64::from(months) * 30.0 * DAY >= least)
        .unwrap_or(120u32);
    let january =
        DateTime::from_timestamp(from as i64, 0).and_then(|start| start.date_naive().with_ordinal(1));
    let starts =
        std::iter::successors(january, |day| day.checked_add_months(Months::new(months))).map(x_of_day);
    let in_sight = starts.take_while(|&value| value <= to).filter(|&value| value >= from).take(60);
    in_sight.map(|value| GridMark { value, step_size: f64::from(months) * 30.0 * DAY }).collect()
}

fn time_label(mark: GridMark) -> String {
    let format = match mark.step_size {
        step if step >= 360.0 * DAY => "%Y",
        step if step >= 30.0 * DAY => "%b %Y",
        _ if mark.value % DAY == 0.0 => "%-d %b",
        _ => "%H:%M",
    };
    DateTime::from_timestamp(mark.value as i64, 0).map(|at| at.format(format).to_string()).unwrap_or_default()
}

/// The index of the place nearest the pointer, if any is within reach.
pub fn hovered<R>(
    plot: &PlotResponse<R>,
    places: impl Iterator<Item = [f64; 2]>,
    distance: fn(Pos2, Pos2) -> f32,
) -> Option<usize> {
    let pointer = plot.response.hover_pos()?;
    let distances = places.map(|place| distance(plot.transform.position_from_point(&place.into()), pointer));
    distances
        .enumerate()
        .filter(|&(_, far)| far < 18.0)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}

pub fn line(plot: &mut PlotUi<'_>, points: Vec<[f64; 2]>, color: Color32, width: f32) {
    plot.line(Line::new("", points).color(color).width(width).allow_hover(false));
}

/// Fills between two lines. Each day is `[x, low, high]`.
pub fn band<R>(ui: &Ui, backing: egui::layers::ShapeIdx, plot: &PlotResponse<R>, days: &[[f64; 3]]) {
    let mut mesh = egui::Mesh::default();
    let color = colors(ui).ink(Tone::Accent).gamma_multiply(0.16);
    for (index, &[x, low, high]) in (0u32..).step_by(2).zip(days) {
        for y in [low, high] {
            mesh.colored_vertex(plot.transform.position_from_point(&[x, y].into()), color);
        }
        if index > 0 {
            mesh.add_triangle(index - 2, index - 1, index);
            mesh.add_triangle(index - 1, index, index + 1);
        }
    }
    ui.painter().set(backing, mesh);
}
