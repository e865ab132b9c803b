//! The desk's names, for the boxes that complete them.

use pricedesk_core::values::{City, Measure, Vocabulary};

use super::Seat;
use crate::window::kit::widgets::complete::{Known, List};
use crate::window::kit::widgets::shown;

const CURRENCIES: [&str; 10] = ["USD", "EUR", "USc", "GBP", "GBp", "CNY", "JPY", "CHF", "AUD", "SGD"];

fn known(name: impl ToString, detail: impl ToString) -> Known {
    Known { name: name.to_string(), detail: detail.to_string() }
}

impl Seat {
    /// Called as a form opens.
    pub fn offer_names(&self) {
        let (ctx, facts) = (&self.ctx, &self.facts);
        let firms = facts.sources.firms.values().map(|firm| known(&firm.name, shown(firm.side)));
        List::Firms.fill(ctx, firms.collect());

        let prices = facts.methodologies.all_on(facts.today()).map(|rules| known(&rules.code, &rules.name));
        let prices: Vec<_> = prices.collect();
        // Without them, a series' name can still be typed in full.
        let mut series = self.desk.series_names().unwrap_or_default();
        series.retain(|name| facts.methodologies.named(name, facts.today()).is_none());
        List::Series.fill(ctx, series.iter().map(|name| known(name, "")).chain(prices.clone()).collect());
        List::Prices.fill(ctx, prices);

        List::Cities.fill(ctx, City::all().iter().map(|city| known(&city.name, &city.zone)).collect());
        let in_currency =
            |currency| Measure::EVERY.iter().map(move |per| known(format!("{currency}/{}", per.key()), ""));
        List::Units.fill(ctx, CURRENCIES.into_iter().flat_map(in_currency).collect());
    }
}
