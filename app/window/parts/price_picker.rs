//! Finding a price by any of its names.

use std::sync::Arc;

use egui::{Key, Ui};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::values::PriceCode;
use pricedesk_core::{Error, Result};

use crate::window::kit::search;
use crate::window::kit::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form};
use crate::window::seat::Facts;

#[derive(Default)]
pub struct PricePicker {
    search: String,
    code: Option<PriceCode>,
}

impl PricePicker {
    pub fn at(code: Option<PriceCode>) -> Self {
        Self { search: String::new(), code }
    }

    pub fn chosen(&self) -> Result<&PriceCode> {
        let none = || Error::new("No price is chosen.", "Search for one by its name or code.");
        self.code.as_ref().ok_or_else(none)
    }

    pub fn search_box(&mut self, ui: &mut Ui) {
        if form::field(ui, "Price", &Control::Line("Its name or code"), &mut self.search, None) {
            self.code = None;
        }
    }

    /// The matches among the prices that are `wanted`, the best first and chosen.
    pub fn matches(&mut self, ui: &mut Ui, facts: &Facts, wanted: impl Fn(&Methodology) -> bool) {
        let mut found = self.found(facts);
        found.retain(|rules| wanted(rules));
        let at = found.iter().position(|rules| Some(&rules.code) == self.code.as_ref());
        let steps = [(Key::ArrowUp, -1), (Key::ArrowDown, 1)];
        let step = steps.into_iter().find(|&(key, _)| ui.input(|input| input.key_pressed(key)));
        let last = found.len().saturating_sub(1);
        let moved = step.map(|(_, by)| at.unwrap_or(0).saturating_add_signed(by).min(last));
        let mut chosen = moved.or(at).unwrap_or(0);

        let columns = [Column::text("Code", 200.0), Column::text("Name", 200.0).grow(1.0)];
        let reveal = moved.or(Some(chosen).filter(|_| ui.is_sizing_pass() || at.is_none()));
        let table = Table::new("prices", columns).at_most(9).reveal(reveal);
        let row = |row: usize| {
            Row::new(vec![Cell::quiet(&found[row].code), Cell::plain(&found[row].name)], row == chosen)
        };
        if let Some(Event::Click(row, _) | Event::Open(row)) = table.show(ui, found.len(), row) {
            chosen = row;
        }
        self.code = found.get(chosen).map(|rules| rules.code.clone());
        ui.note(
            found.get(chosen).map_or("No price matches.".into(), |rules| format!("Chosen: {}", rules.name)),
        );
    }

    fn found<'a>(&self, facts: &'a Facts) -> Vec<&'a Arc<Methodology>> {
        let mut fits = Vec::new();
        for rules in facts.methodologies.all_on(facts.today()) {
            let names = [&rules.name, rules.short_name(), rules.code.as_str()];
            let other_names = rules.product.other_names.iter().map(|name| name.as_str());
            let names: Vec<_> = names.into_iter().chain(other_names).collect();
            let is_unused = facts.agenda.iter().all(|listed| listed.id.code != rules.code);
            let fit = search::fit(&self.search, &names, &format!("{} {}", rules.family, rules.market()));
            fits.extend(fit.map(|fit| ((fit, is_unused), rules)));
        }
        fits.sort_by_key(|(rank, _)| *rank);
        fits.into_iter().map(|(_, rules)| rules).collect()
    }
}
