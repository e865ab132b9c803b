//! What a draft of a price's rules would have done to its recent prices.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::values::{PriceRange, words};

use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

/// A session's suggested price as it was, and as it would have been.
type Comparison = (NaiveDate, [Option<PriceRange>; 2]);

#[derive(Default)]
pub struct Backtest(Lookup<(Methodology, i64), Vec<Comparison>>);

impl Backtest {
    pub fn show(&mut self, ui: &mut Ui, seat: &Seat, rules: &Methodology) {
        ui.caption("Recent prices under this draft");
        let sessions = self.0.get((rules.clone(), seat.facts.edition), || {
            let draft = rules.clone();
            seat.task(move |desk, _, _| desk.backtest(&draft))
        });
        if let Some(task) = self.0.running() {
            return task.show(ui);
        }
        let Some(sessions) = sessions.and_then(|sessions| ui.or_failure(sessions)) else { return };
        let moved: Vec<_> = sessions.iter().filter(|(_, [was, would])| was != would).collect();
        let tried = words::count(sessions.len(), "suggested price");
        let verdict = match sessions.len() {
            0 => "There are no published sessions to try it on.".into(),
            _ => format!("It would have moved {} of the last {tried}.", moved.len()),
        };
        ui.small_text(verdict, Tone::Plain);
        for (date, prices) in moved {
            let [was, would] = prices.map(|price| price.map_or("no price".into(), |range| rules.show(range)));
            ui.small_text(format!("{}: {was} → {would}", words::date(*date)), Tone::Caution);
        }
    }
}
