//! Choosing a price and a date.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::session::SessionId;

use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::widgets::form::Input;
use crate::window::parts::price_picker::PricePicker;
use crate::window::seat::{Destination, Seat};

struct Opening {
    price: PricePicker,
    date: Input<Option<NaiveDate>>,
}

pub fn dialog(on_show: Option<&SessionId>) -> Dialog<Seat> {
    let opening = Opening {
        price: PricePicker::at(on_show.map(|id| id.code.clone())),
        date: Input::new("Date; leave it empty for the current session"),
    };
    Dialog::new("Open a session", "Open", opening).width(620.0)
}

impl Content<Seat> for Opening {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        ui.columns_const(|[left, right]| {
            self.price.search_box(left);
            self.date.show(right);
        });
        self.price.matches(ui, &seat.facts, |_| true);
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let facts = &seat.facts;
        let code = self.price.chosen()?.clone();
        let rules = facts.methodologies.nearest(&code, facts.today());
        let current = || rules?.timetable(&facts.calendars).session_at(facts.now);
        let id = SessionId { code, date: self.date.value()?.or_else(current).unwrap_or(facts.today()) };
        // A session that has records can be opened, whatever its date has since become.
        if seat.desk.summary(&id)?.is_none() {
            seat.desk.session(&id).map_err(|error| self.date.mark(error))?;
        }
        seat.go(Destination::Session(id));
        Ok(Next::Close)
    }
}
