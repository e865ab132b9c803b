//! A history's days and its monthly averages, the newest first.

use egui::Ui;
use pricedesk_core::desk::{PriceHistory, Published};
use pricedesk_core::pricing::Change;
use pricedesk_core::values::amount;

use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::table::{Cell, Column, Row, Table};
use crate::window::kit::widgets::{day, shown};

fn figures() -> [Column; 3] {
    ["Low", "High", "Mid"].map(|title| Column::number(title, 84.0).grow(0.2))
}

pub fn months(ui: &mut Ui, history: &PriceHistory) {
    let columns =
        [&[Column::text("Month", 130.0)][..], &figures(), &[Column::number("Prices", 70.0)]].concat();
    Table::new("months", columns).show(ui, history.months.len(), |row| {
        let average = history.months[history.months.len() - 1 - row];
        let [low, high, mid] = [average.low, average.high, average.mid].map(amount::show);
        Row::Cells(vec![
            Cell::plain(average.month.first_day().format("%B %Y")),
            Cell::plain(low),
            Cell::plain(high),
            Cell::Strong(mid),
            Cell::quiet(average.count),
        ])
    });
}

/// Returns the day that was opened.
pub fn days<'a>(
    ui: &mut Ui,
    history: &'a PriceHistory,
    is_price: bool,
    chosen: &mut Option<usize>,
    reveal: Option<usize>,
) -> Option<&'a Published> {
    let last = [
        Column::number("Change", 96.0).spare(1),
        Column::text("", 14.0),
        Column::text("Basis", 120.0).grow(1.0).spare(2),
    ];
    let columns = [&[Column::text("Date", 130.0)][..], &figures(), &last].concat();
    let at = |row: usize| &history.days[history.days.len() - 1 - row];
    let table = Table::new("days", columns).reveal(reveal);
    table.pick(ui, history.days.len(), chosen, |row| day_cells(at(row), is_price)).map(at)
}

fn day_cells(published: &Published, is_price: bool) -> Vec<Cell> {
    let tidy = |value: rust_decimal::Decimal| {
        amount::show(if value.scale() > 6 { amount::round(value, 4) } else { value })
    };
    let [low, high, mid] = [published.range.low(), published.range.high(), published.mid].map(tidy);
    let change = published.change.map(|_| Change::brief(published.change));
    let basis = match (published.non_market, published.price.headline) {
        (Some(by), _) => Cell::Chip(format!("Non-market {}", amount::show_signed(by)), Tone::Caution),
        _ if published.revision > 1 => Cell::Chip(format!("Revision {}", published.revision), Tone::Caution),
        (_, Some(figure)) if published.released.is_some() => Cell::quiet(figure.basis),
        _ => Cell::quiet(if is_price { "Imported" } else { "" }),
    };
    vec![
        Cell::plain(day(published.date)),
        Cell::plain(low),
        Cell::plain(high),
        Cell::Strong(mid),
        Cell::quiet(shown(change)),
        Cell::plain(""),
        basis,
    ]
}
