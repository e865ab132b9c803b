//! The register of brands.

use egui::Ui;
use pricedesk_core::values::{amount, words};

use super::forms::edit_brand;
use crate::window::kit::widgets::table::{Cell, Column, Table};
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::Command;

pub fn page(ui: &mut Ui, seat: &mut Seat, chosen: &mut Option<usize>) {
    let register = seat.facts.sources.clone();
    let brands: Vec<_> = register.brands.values().collect();
    let mut edit = None;
    ui.title(
        "Brands",
        "A brand's facts fill the empty fields of a point that names it. Carbon is in tCO2e a tonne.",
        |ui| {
            seat.button(ui, "Import brands…", Command::ImportBrands);
            seat.button(ui, "Add a brand…", Command::AddBrand);
            edit = chosen.filter(|_| ui.action("Edit…", &Ok(())));
        },
    );
    if brands.is_empty() {
        return ui.empty(
            "No brands are registered",
            "Add or import them above. The LME and low-carbon prices screen points by them.",
        );
    }
    let columns = [
        Column::text("Brand", 120.0).grow(1.0),
        Column::text("Producer", 120.0).grow(1.0),
        Column::number("Scope 1 and 2", 100.0),
        Column::number("Cradle to gate", 100.0),
        Column::text("", 12.0),
        Column::text("Assurance", 150.0).grow(1.0),
        Column::text("LME listed", 84.0),
        Column::text("Passport", 96.0),
    ];
    let opened = Table::new("brands", columns).pick(ui, brands.len(), chosen, |row| {
        let brand = brands[row];
        let [scope, cradle] = [brand.carbon_scope_1_2, brand.carbon_cradle_to_gate]
            .map(|carbon| shown(carbon.map(amount::show_short)));
        let assurance =
            shown(brand.assurance) + &shown(brand.committed.map(|day| format!(", {}", words::date(day))));
        [
            brand.name.to_string(),
            shown(brand.producer.as_ref()),
            scope,
            cradle,
            String::new(),
            assurance,
            shown(brand.lme_listed),
            shown(brand.passport),
        ]
        .map(Cell::plain)
        .into()
    });
    if let Some(&brand) = edit.or(opened).and_then(|row| brands.get(row)) {
        seat.open(edit_brand(Some(brand.clone())));
    }
}
