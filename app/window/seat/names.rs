//! The desk's names, for the boxes that complete them.

use pricedesk_core::values::Zone;

use super::Seat;
use crate::window::kit::widgets::complete::{Known, List};
use crate::window::kit::widgets::shown;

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

        let city = |zone: &str| zone.rsplit('/').next().unwrap_or(zone).replace('_', " ");
        List::Zones.fill(ctx, Zone::names().iter().map(|zone| known(zone, city(zone))).collect());
    }
}
