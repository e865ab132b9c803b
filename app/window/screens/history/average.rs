//! Publishing a month's average by hand.

use egui::Ui;
use pricedesk_core::desk::Average;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::values::{Month, amount, words};
use pricedesk_core::{Error, Result};

use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;

pub fn button(ui: &mut Ui, seat: &mut Seat, rules: &Methodology) {
    if ui.action("Publish an average…", &seat.facts.as_editor("publish an average")) {
        seat.try_open(dialog(rules, seat));
    }
}

fn dialog(rules: &Methodology, seat: &Seat) -> Result<Dialog<Seat>> {
    let code = rules.code.clone();
    let unit = shown(rules.unit);
    let this_month = Month::of(rules.schedule.zone.local(seat.facts.now).date());
    // In the price's own unit, whatever the screen shows.
    let mut months = seat.desk.price_history(&(&code).into(), None)?.months;
    months.retain(|average| average.month < this_month);
    months.reverse();
    if months.is_empty() {
        let remedy = "An average goes out with its month's last price.";
        return Err(Error::new("No month with a price is over yet.", remedy));
    }
    let choices = months.iter().enumerate().map(|(at, average)| (at.to_string(), average.month.in_words()));
    let month = Input::<usize>::with("Month", &0).control(Control::Choice(choices.collect()));
    Ok(Dialog::<Seat>::form(
        format!("Publish an average of {}", rules.short_name()),
        "Publish",
        (month, months),
        move |(month, months), ui, _| {
            month.show(ui);
            if let Some(average) = month.peek().and_then(|at| months.get(at)) {
                ui.bold(in_words(average, &unit));
            }
            ui.note(
                "An average goes out by itself with its month's last price. This is for a month whose last \
                 session was missed. It goes to subscribers with each grade's, and cannot be taken back.",
            );
        },
        move |(month, months), seat| {
            let month = months[month.value()?].month;
            let done = format!("Published the {} average of {code}.", month.in_words());
            let code = code.clone();
            seat.work(
                move |desk, signer, _| desk.publish_average(signer, &code, month),
                |(), seat| seat.say(done),
            )
        },
    ))
}

/// "Low 48.00, high 62.00, mid 55.00 USD/t, from 21 prices".
fn in_words(average: &Average, unit: &str) -> String {
    let [low, high, mid] = [average.low, average.high, average.mid].map(amount::show);
    format!("Low {low}, high {high}, mid {mid} {unit}, from {}", words::count(average.count, "price"))
}
