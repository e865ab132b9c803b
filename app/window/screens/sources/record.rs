//! How a firm's points have compared with the published prices.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::Contribution;
use pricedesk_core::point::Source;
use pricedesk_core::values::{PriceCode, Unit, amount, words};

use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::table::{Cell, Column, Row, Table};
use crate::window::kit::widgets::{chart, day, form, shown};
use crate::window::seat::Seat;

/// About a year of a daily price.
const SESSIONS_SHOWN: usize = 260;

/// A firm's part in the published sessions of one price.
pub struct Record {
    pub prices: Vec<PriceCode>,
    pub price: Option<PriceCode>,
    pub sessions: Vec<(NaiveDate, Contribution)>,
    pub shortfalls: Vec<String>,
}

pub fn read(seat: &Seat, firm: &Source, wanted: &str) -> Result<Record> {
    let prices = seat.desk.prices_of(&firm.name)?;
    let price = prices.iter().find(|code| code.as_str() == wanted).or(prices.first()).cloned();
    let sessions = price
        .as_ref()
        .map(|code| seat.desk.contributions(&firm.name, code, None, SESSIONS_SHOWN))
        .transpose()?;
    Ok(Record {
        prices,
        price,
        sessions: sessions.unwrap_or_default(),
        shortfalls: seat.desk.shortfalls(firm)?,
    })
}

/// Its bias over time, and its pattern of exclusions.
pub fn pattern(ui: &mut Ui, sessions: &[(NaiveDate, Contribution)], unit: Option<Unit>) {
    let points = sessions.iter().map(|(_, given)| given.points).sum();
    let mut grounds = BTreeMap::<_, usize>::new();
    for ground in sessions.iter().flat_map(|(_, given)| &given.excluded) {
        *grounds.entry(ground).or_default() += 1;
    }
    let bias = amount::mean(sessions.iter().filter_map(|(_, given)| given.bias))
        .map(|mean| format!("{} {}", amount::show_signed(amount::round(mean, 2)), shown(unit)))
        .map(|mean| format!(" On average {} from the mid.", mean.trim_end()));
    let excluded = match grounds.values().sum::<usize>() {
        0 => "none excluded".into(),
        count => format!(
            "{count} excluded: {}",
            words::list(grounds.iter().map(|(ground, count)| format!("{} ({count})", words::lower(ground))))
        ),
    };
    ui.label(format!(
        "{} in {}, {excluded}.{}",
        words::count(points, "point"),
        words::count(sessions.len(), "session"),
        shown(bias)
    ));
    if ui.available_height() > 240.0 {
        let places: Vec<_> = sessions
            .iter()
            .filter_map(|(date, given)| Some([chart::x_of_day(*date), chart::y(given.bias?)]))
            .collect();
        let colors = colors(ui);
        let plot = chart::frame(ui, "bias", (ui.available_height() * 0.4).min(240.0))
            .include_y(0.5)
            .include_y(-0.5)
            .show(ui, |plot| {
                plot.hline(egui_plot::HLine::new("", 0.0).color(colors.ink(Tone::Quiet)).allow_hover(false));
                plot.points(
                    egui_plot::Points::new("", places)
                        .stems(0.0)
                        .radius(2.5)
                        .color(colors.ink(Tone::Accent))
                        .allow_hover(false),
                );
            });
        form::name_input(&plot.response, "Chart of the source's distance from the published mid");
    }
    let columns = [
        Column::text("Session", 130.0),
        Column::number("Points", 60.0),
        Column::number("From the mid", 110.0),
        Column::text("", 14.0),
        Column::text("Last point", 170.0),
        Column::text("Excluded", 120.0).grow(1.0),
    ];
    Table::new("contributions", columns).show(ui, sessions.len(), |row| {
        let (date, given) = &sessions[row];
        let last = given.last.map(|(kind, value)| format!("{kind} at {value}"));
        Row::Cells(
            [
                day(*date),
                given.points.to_string(),
                shown(given.bias.map(amount::show_signed)),
                String::new(),
                shown(last),
                words::list(&given.excluded),
            ]
            .map(Cell::plain)
            .into(),
        )
    });
}
