//! Entering one value of a series, a rate or a price's past.

use chrono::NaiveDate;
use pricedesk_core::intake::Observation;
use pricedesk_core::values::{Name, PriceRange};

use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::{Destination, Seat};

pub fn dialog(series: Option<&Name>, seat: &Seat) -> Dialog<Seat> {
    let mut name = Input::<Name>::new("Series, rate or price code")
        .control(Control::Known(List::Series, "ice-gasoil, EUR/USD"));
    name.text =
        shown(series.filter(|name| seat.facts.methodologies.owner_of(name, seat.facts.today()).is_none()));
    Dialog::<Seat>::form(
        "Enter one value",
        "Save",
        (
            name,
            Input::<NaiveDate>::with("Date", &seat.facts.today()),
            Input::<PriceRange>::new("Value, or low and high"),
        ),
        |(name, date, price), ui, _| {
            name.show(ui);
            date.show(ui);
            price.show(ui);
            ui.note(
                "EUR/USD is the dollars that one euro buys. A new value for a day replaces \
                 the old; a published price is never replaced.",
            );
        },
        |(name, date, price), seat| {
            let name = name.value()?;
            let value = Observation { date: date.value()?, price: price.value()? };
            seat.desk.enter_series(&seat.signer, [(name.clone(), value)], None)?;
            seat.go(Destination::History(name));
            seat.close_with("Value saved.")
        },
    )
}
