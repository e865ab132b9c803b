//! Oversight's two charts: sessions over time, and the sources' shares of a price.

use std::collections::BTreeMap;

use chrono::{NaiveDate, Weekday};
use egui::{Align, Rect, Sense, Ui, vec2};
use egui_plot::{Bar, BarChart};
use pricedesk_core::desk::{Incident, Oversight, SourceShare};
use pricedesk_core::values::{Month, amount, words};

use crate::window::kit::theme::{self, SMALL, Tone, colors};
use crate::window::kit::widgets::{Widgets, chart, table};

/// Sessions that span more than this are drawn by month, not by week.
const WEEKLY_DAYS: i64 = 200;
const BAR_HEIGHT: f32 = 21.0;

/// All the sessions of each week or month, and within them those that had the incident, or any.
pub fn over_time(ui: &mut Ui, figures: &Oversight, name: &str, places: &[usize], incident: Option<Incident>) {
    let sessions = places.iter().filter_map(|&place| figures.sessions.get(place));
    let dates = sessions.clone().map(|session| session.id.date);
    let is_weekly = dates
        .clone()
        .min()
        .zip(dates.max())
        .is_none_or(|(first, last)| (last - first).num_days() <= WEEKLY_DAYS);
    let start = |date: NaiveDate| {
        if is_weekly { date.week(Weekday::Mon).first_day() } else { Month::of(date).first_day() }
    };
    let mut periods = BTreeMap::<_, [u32; 2]>::new();
    for session in sessions {
        let [all, marked] = periods.entry(start(session.id.date)).or_default();
        *all += 1;
        *marked += u32::from(
            incident
                .map_or(!session.incidents.is_empty(), |incident| session.incidents.contains_key(&incident)),
        );
    }
    let (period, days) = if is_weekly { ("week", 7.0) } else { ("month", 30.0) };
    let marked = incident.map_or("with something to note".into(), words::lower);
    ui.caption(name);
    ui.note(format!("Sessions each {period}; at the foot of each bar: {marked}"));
    let colours = [colors(ui).ink(Tone::Accent).gamma_multiply(0.22), colors(ui).ink(Tone::Caution)];
    chart::frame(ui, "over time", ui.available_height()).include_y(0.0).include_y(4.0).show(ui, |plot| {
        for (part, colour) in colours.into_iter().enumerate() {
            let bar = |(&start, counts): (&NaiveDate, &[u32; 2])| {
                let middle = chart::x_of_day(start) + days * chart::DAY / 2.0;
                Bar::new(middle, counts[part].into()).width(days * chart::DAY * 0.8).fill(colour)
            };
            plot.bar_chart(BarChart::new("", periods.iter().map(bar).collect()).allow_hover(false));
        }
    });
}

/// A bar for each source of the chosen one's price.
pub fn shares(ui: &mut Ui, figures: &Oversight, chosen: &SourceShare) {
    ui.caption(format!("Share of the points in {}, and bias from its mid", chosen.code));
    ui.scrolling("shares", |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let rivals = figures.sources.iter().filter(|share| share.code == chosen.code);
        let largest = rivals.clone().map(|share| chart::y(share.share)).fold(1.0, f64::max);
        for share in rivals {
            let (row, response) =
                ui.allocate_exact_size(vec2(ui.available_width() - 12.0, BAR_HEIGHT), Sense::hover());
            let (name, rest) = row.split_left_right_at_fraction(0.26);
            let (track, figure) = rest.split_left_right_at_x(rest.right() - 104.0);
            let length = track.width() * (chart::y(share.share) / largest) as f32;
            let ink = colors(ui).ink(Tone::Accent).gamma_multiply(if share == chosen { 1.0 } else { 0.3 });
            ui.painter().rect_filled(
                Rect::from_min_size(track.min, vec2(length, BAR_HEIGHT)).shrink2(vec2(0.0, 4.0)),
                2,
                ink,
            );
            let bias = share.bias.map(|bias| format!(" · {}", amount::show_signed(bias))).unwrap_or_default();
            let font = theme::regular(SMALL);
            let (_, whole) =
                table::write(ui, name, share.source.as_str(), font.clone(), Tone::Plain, Align::Min);
            if !whole {
                response.on_hover_text(share.source.as_str());
            }
            table::write(ui, figure, &format!("{}%{bias}", share.share), font, Tone::Quiet, Align::Max);
        }
    });
}
