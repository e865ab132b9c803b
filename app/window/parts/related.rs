//! A price's related markets, each with its last move.

use chrono::NaiveDate;
use egui::accesskit::Role;
use egui::{Align, Rect, Sense, Ui, WidgetInfo, vec2};
use pricedesk_core::desk::Related;
use pricedesk_core::values::amount;
use rust_decimal::Decimal;

use crate::window::kit::theme::{self, SMALL, Tone};
use crate::window::kit::widgets::table::{Cell, write};
use crate::window::kit::widgets::{Widgets, day, spark};
use crate::window::seat::{Destination, Seat};

const LINE: f32 = 22.0;
const TREND: f32 = 32.0;
const GAP: f32 = 7.0;

/// From `Desk::related`, for a session of `date`. A click on a line opens its history.
pub fn show(ui: &mut Ui, seat: &mut Seat, related: &[Related], date: NaiveDate) {
    if related.is_empty() {
        return ui.note("None yet. Import its reference series in History.");
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    let width = |ui: &Ui, text: &str| Cell::Small(text.into(), Tone::Plain).width(ui);
    let widest = |text: fn(&Related) -> String| {
        related.iter().map(|market| width(ui, &text(market))).fold(0.0, f32::max) + GAP
    };
    let figures = widest(|market| amount::show(market.value));
    let moves = widest(|market| move_in_words(market.change).0);
    let mut above = None;
    for market in related {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), LINE), Sense::click());
        let (label, rest) = rect.split_left_right_at_x(rect.right() - TREND - figures - moves);
        let (line, rest) = rest.split_left_right_at_x(rest.left() + TREND);
        let (figure, moved) = rest.split_left_right_at_x(rest.left() + figures);
        let value = amount::show(market.value);
        let (change, tone) = move_in_words(market.change);
        let fits = |name: &str| width(ui, name) < label.width() - 2.0;
        let is_spread = above.replace(&market.series) == Some(&market.series);
        let name = if is_spread && !fits(&market.label) { "Spread to it" } else { &market.label };
        let freshness = if market.date == date { Tone::Plain } else { Tone::Quiet };
        let put =
            |rect: Rect, text: &str, tone, align| write(ui, rect, text, theme::regular(SMALL), tone, align);
        // A long name takes the room of its trend.
        if fits(name) {
            spark::draw(ui, line.shrink2(vec2(0.0, 3.0)), &market.recent);
        }
        put(label.union(line), name, Tone::Plain, Align::Min);
        put(figure, &value, freshness, Align::Max);
        put(moved, &change, tone, Align::Max);
        let spoken = format!("{}, {value}, {change}", market.label);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &spoken));
        if response.on_hover_text(format!("{} on {}", market.label, day(market.date))).clicked() {
            seat.go(Destination::History(market.series.clone()));
        }
    }
}

fn move_in_words(change: Option<Decimal>) -> (String, Tone) {
    match change {
        None => (String::new(), Tone::Quiet),
        Some(change) if change.is_zero() => ("n/c".into(), Tone::Quiet),
        Some(change) => (amount::show_signed(change), move_tone(change)),
    }
}

pub fn move_tone(change: Decimal) -> Tone {
    match change.cmp(&Decimal::ZERO) {
        std::cmp::Ordering::Less => Tone::Bad,
        std::cmp::Ordering::Equal => Tone::Quiet,
        std::cmp::Ordering::Greater => Tone::Good,
    }
}
