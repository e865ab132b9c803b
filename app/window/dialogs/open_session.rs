//! Choosing a price and a date.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::PriceCode;

use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::search;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::{Destination, Seat};

struct Opening {
    search: String,
    code: Option<PriceCode>,
    date: Input<Option<NaiveDate>>,
}

pub fn dialog(on_show: Option<&SessionId>) -> Dialog<Seat> {
    let opening = Opening {
        search: String::new(),
        code: on_show.map(|id| id.code.clone()),
        date: Input::new("Date; leave it empty for the current session"),
    };
    Dialog::<Seat>::form("Open a session", "Open", opening, choose_price, |opening, seat| {
        let facts = &seat.facts;
        let rules = opening.code.as_ref().and_then(|code| facts.methodologies.nearest(code, facts.today()));
        let rules = rules.ok_or_else(|| {
            pricedesk_core::Error::new("No price is chosen.", "Search for one by its name or code.")
        })?;
        let date = opening
            .date
            .value()?
            .or_else(|| rules.timetable(&facts.calendars).session_at(facts.now))
            .unwrap_or(facts.today());
        let id = SessionId { code: rules.code.clone(), date };
        // A session that has records can be opened, whatever its date has since become.
        if seat.desk.summary(&id)?.is_none() {
            seat.desk.session(&id).map_err(|error| opening.date.mark(error))?;
        }
        seat.go(Destination::Session(id));
        Ok(Next::Close)
    })
    .width(620.0)
}

fn choose_price(opening: &mut Opening, ui: &mut Ui, seat: &mut Seat) {
    let hint = Control::Line("copper, RME, MB-AL-0381");
    ui.columns_const(|[left, right]| {
        if form::field(left, "Price", &hint, &mut opening.search, None) {
            opening.code = None;
        }
        opening.date.show(right);
    });
    let mut fits = Vec::new();
    for rules in seat.facts.methodologies.all_on(seat.facts.today()) {
        let names = [&rules.name, rules.short_name(), rules.code.as_str()];
        let other_names = rules.product.other_names.iter().map(|name| name.as_str());
        let names: Vec<_> = names.into_iter().chain(other_names).collect();
        let is_unused = seat.facts.agenda.iter().all(|listed| listed.id.code != rules.code);
        let fit = search::fit(&opening.search, &names, &format!("{} {}", rules.family, rules.market()));
        fits.extend(fit.map(|fit| ((fit, is_unused), rules)));
    }
    fits.sort_by_key(|(rank, _)| *rank);
    let found: Vec<_> = fits.into_iter().map(|(_, rules)| rules).collect();
    let at = found.iter().position(|rules| Some(&rules.code) == opening.code.as_ref());
    let step = [(egui::Key::ArrowUp, -1), (egui::Key::ArrowDown, 1)]
        .into_iter()
        .find(|&(key, _)| ui.input(|input| input.key_pressed(key)));
    let moved =
        step.map(|(_, by)| at.unwrap_or(0).saturating_add_signed(by).min(found.len().saturating_sub(1)));
    let mut chosen = moved.or(at).unwrap_or(0);

    let table =
        Table::new("prices", [Column::text("Code", 170.0), Column::text("Name", 200.0).grow(1.0)]).at_most(9);
    let table = table.reveal(moved.or(Some(chosen).filter(|_| ui.is_sizing_pass() || at.is_none())));
    let row = |row: usize| {
        Row::new(vec![Cell::quiet(&found[row].code), Cell::plain(&found[row].name)], row == chosen)
    };
    if let Some(Event::Click(row, _) | Event::Open(row)) = table.show(ui, found.len(), row) {
        chosen = row;
    }
    opening.code = found.get(chosen).map(|rules| rules.code.clone());
    ui.note(found.get(chosen).map_or("No price matches.".into(), |rules| format!("Chosen: {}", rules.name)));
}
