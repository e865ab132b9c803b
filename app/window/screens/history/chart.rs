//! A price over time, with others laid over it.

use egui::{RichText, Ui};
use egui_plot::{Line, LineStyle};
use pricedesk_core::desk::{PriceHistory, Published};
use pricedesk_core::values::{Period, amount};

use crate::window::kit::theme::{SMALL, Tone, colors};
use crate::window::kit::widgets::{chart, day, form};

/// One for each overlay. The dashes tell them apart without colour.
pub const PENS: [(Tone, LineStyle, &str); 3] = [
    (Tone::Caution, LineStyle::Dashed { length: 9.0 }, "– –"),
    (Tone::Good, LineStyle::Dotted { spacing: 5.0 }, "· · ·"),
    (Tone::Bad, LineStyle::Dashed { length: 3.0 }, "- - -"),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Span {
    Quarter,
    #[default]
    Year,
    All,
}

pub struct Overlay {
    pub label: String,
    pub history: PriceHistory,
}

pub struct Chart<'a> {
    pub history: &'a PriceHistory,
    pub overlays: &'a [Overlay],
    pub span: Span,
    /// The chosen day, counted from the newest.
    pub row: Option<usize>,
    pub stepped: bool,
}

impl Chart<'_> {
    /// Returns the row of the day that was clicked.
    pub fn show(&self, ui: &mut Ui, height: f32) -> Option<usize> {
        let (history, stepped) = (self.history, self.stepped);
        let last = history.days.last()?.date;
        let in_span = |day: &Published| match self.span {
            Span::Quarter => Period::Months(3).after(day.date) >= last,
            Span::Year => Period::Months(12).after(day.date) >= last,
            Span::All => true,
        };
        let days = &history.days[history.days.partition_point(|day| !in_span(day))..];
        let level = |day: &Published, x| [x, chart::y(day.range.low()), chart::y(day.range.high())];
        let mut band: Vec<[f64; 3]> = Vec::new();
        for (at, day) in days.iter().enumerate() {
            band.push(level(day, chart::x_of_day(day.date)));
            // A contract holds from its period's first day to the next's.
            let until = days.get(at + 1).map_or(Period::Months(1).after(day.date), |next| next.date);
            band.extend(stepped.then(|| level(day, chart::x_of_day(until))));
        }
        let accent = colors(ui).ink(Tone::Accent);
        let backing = ui.painter().add(egui::Shape::Noop);
        let chosen = self
            .row
            .and_then(|row| days.iter().rev().nth(row))
            .map(|day| [chart::x_of_day(day.date), chart::y(day.mid)]);
        let end = chart::x_of_day(last);
        let mut overlaid = Vec::new();
        for (overlay, (tone, style, _)) in self.overlays.iter().zip(PENS) {
            let shown = overlay.history.days.iter().filter(|day| in_span(day));
            let mids: Vec<_> = shown.map(|day| [chart::x_of_day(day.date), chart::y(day.mid)]).collect();
            let line = Line::new("", mids).color(colors(ui).ink(tone)).style(style);
            overlaid.push(line.width(1.6).allow_hover(false));
        }
        let plot = chart::frame(ui, "history", height)
            .include_x(end - 3.0 * chart::DAY)
            .include_x(end + chart::DAY)
            .show(ui, |plot| {
                for edge in [1, 2] {
                    chart::line(
                        plot,
                        band.iter().map(|level| [level[0], level[edge]]).collect(),
                        accent.gamma_multiply(0.4),
                        1.0,
                    );
                }
                chart::line(
                    plot,
                    band.iter().map(|&[x, low, high]| [x, low.midpoint(high)]).collect(),
                    accent,
                    1.6,
                );
                for line in overlaid {
                    plot.line(line);
                }
                // One day has no band, so its range is drawn upright.
                if let &[[day, low, high]] = band.as_slice() {
                    chart::line(plot, vec![[day, low], [day, high]], accent.gamma_multiply(0.4), 6.0);
                }
                plot.points(
                    egui_plot::Points::new("", Vec::from_iter(chosen))
                        .radius(4.0)
                        .color(accent)
                        .allow_hover(false),
                );
            });
        chart::band(ui, backing, &plot, &band);
        form::name_input(&plot.response, "Chart of the low, high and mid over time");
        let at = chart::hovered(&plot, days.iter().map(|day| [chart::x_of_day(day.date), 0.0]), |a, b| {
            (a.x - b.x).abs()
        })?;
        let response = plot.response.on_hover_ui_at_pointer(|ui| self.figures(ui, &days[at]));
        response.clicked().then_some(days.len() - 1 - at)
    }

    fn figures(&self, ui: &mut Ui, on: &Published) {
        ui.label(format!("{}: {}", day(on.date), on.range.rounded(4).trimmed()));
        for (overlay, (tone, ..)) in self.overlays.iter().zip(PENS) {
            if let Some(other) = overlay.history.days.iter().find(|other| other.date == on.date) {
                let text = format!("{}: {}", overlay.label, amount::show_short(other.mid));
                ui.label(RichText::new(text).size(SMALL).color(colors(ui).ink(tone)));
            }
        }
    }
}
