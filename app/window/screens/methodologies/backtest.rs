//! What a draft of a price's rules would have done to its recent prices.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::pricing::Price;
use pricedesk_core::values::words;

use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

/// A session's suggested price as it was, and as it would have been.
type Comparison = (NaiveDate, [Price; 2]);

#[derive(Default)]
pub struct Backtest(Lookup<(Methodology, i64), Vec<Comparison>>);

impl Backtest {
    pub fn show(&mut self, ui: &mut Ui, seat: &Seat, rules: &Methodology) {
        ui.caption("Recent prices under this draft");
        let sessions = self.0.get((rules.clone(), seat.facts.edition), || {
            let draft = rules.clone();
            seat.task(move |desk, _, _| desk.backtest_by_grade(&draft))
        });
        if let Some(task) = self.0.running() {
            return task.show(ui);
        }
        let Some(sessions) = sessions.and_then(|sessions| ui.or_failure(sessions)) else { return };
        let moves = |(date, prices): &Comparison| {
            Some((*date, differences(rules, prices))).filter(|(_, differences)| !differences.is_empty())
        };
        let moved: Vec<_> = sessions.iter().filter_map(moves).collect();
        let tried = words::count(sessions.len(), "suggested price");
        let verdict = match sessions.len() {
            0 => "There are no published sessions to try it on.".into(),
            _ => format!("It would have moved {} of the last {tried}.", moved.len()),
        };
        ui.small_text(verdict, Tone::Plain);
        for (date, differences) in moved {
            ui.small_text(format!("{}: {}", words::date(date), differences.join("; ")), Tone::Caution);
        }
    }
}

/// "48–62 → 50–62", and "ER 55–62 → 56–62" for each grade that moves.
fn differences(rules: &Methodology, [was, would]: &[Price; 2]) -> Vec<String> {
    let mut grades: Vec<_> = was.grades.iter().chain(&would.grades).map(|(grade, _)| grade).collect();
    grades.sort();
    grades.dedup();
    let of_grade = |grade| (format!("{grade} "), [was, would].map(|price| Some(price.grade(grade)?.range)));
    let headline = (String::new(), [was.range(), would.range()]);
    let moved = [headline].into_iter().chain(grades.into_iter().map(of_grade)).filter(|(_, [a, b])| a != b);
    moved
        .map(|(name, ranges)| {
            let [was, would] = ranges.map(|range| range.map_or("no price".into(), |range| rules.show(range)));
            format!("{name}{was} → {would}")
        })
        .collect()
}
