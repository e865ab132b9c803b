//! The freight, interest and other tables that prices share.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::intake::{self, BadRows, Original, ReadOptions, Table};
use pricedesk_core::methodology::{DatedTable, TableKind};
use pricedesk_core::register::TableChange;
use pricedesk_core::values::{Name, PriceCode, Unit, words};
use pricedesk_core::{Error, Progress, Result};
use rust_decimal::Decimal;

use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::typed::{Control, Typed};
use crate::window::kit::widgets::{Widgets, clipboard, when};
use crate::window::seat::Seat;

pub fn page(ui: &mut Ui, seat: &mut Seat) {
    let facts = seat.facts.clone();
    let tables = facts.methodologies.tables();
    let may_change = facts.as_editor("change a table");
    let help = "Each change has a date and a reason, and needs no new version of any rules. A submission keeps the figures it used.";
    ui.title("Shared tables", help, |ui| {
        if ui.action("Add a table…", &may_change) {
            seat.open(dialog(None, seat));
        }
    });
    if tables.names().next().is_none() {
        return ui.empty("No shared tables yet", "Add one of freight, duty, logistics, regional premiums, credit, interest or carry, and choose the prices that use it.");
    }
    ui.scrolling("tables", |ui| {
        for name in tables.names() {
            let changes = tables.changes(name);
            let in_force = tables.on(name, facts.today());
            let Some((latest, _)) = changes.last() else { continue };
            ui.add_space(6.0);
            ui.card(|ui| {
                let change = |ui: &mut Ui| {
                    if ui.action("Change…", &may_change) {
                        seat.open(dialog(Some(latest), seat));
                    }
                };
                ui.split_row(change, |ui| ui.bold(format!("{name} · {}", latest.table.kind)));
                for (change, by) in changes.iter().rev() {
                    let is_in_force = in_force.is_some_and(|now| std::ptr::eq(now, change));
                    let figures =
                        if change.prices.is_empty() { "out of use".into() } else { change.table.in_words() };
                    let mark = if is_in_force { " (in force)" } else { "" };
                    let tone = if is_in_force { Tone::Plain } else { Tone::Quiet };
                    ui.text(format!("From {}{mark}: {figures}", words::date(change.table.from)), tone);
                    let prices = if change.prices.is_empty() {
                        String::new()
                    } else {
                        format!("For {}. ", words::list(&change.prices))
                    };
                    ui.note(format!("{prices}{}, {}: {}", by.author, when(by.at), change.reason));
                }
            });
        }
    });
}

struct TableForm {
    is_new: bool,
    name: Input<Name>,
    kind: Input<TableKind>,
    from: Input<NaiveDate>,
    unit: Input<Option<Unit>>,
    rows: Input<BTreeMap<Name, Decimal>>,
    figure: Input<Decimal>,
    reason: Input<String>,
    prices: BTreeSet<PriceCode>,
}

fn dialog(latest: Option<&TableChange>, seat: &Seat) -> Dialog<Seat> {
    let table = latest.map(|change| &change.table);
    let mut form = TableForm {
        is_new: latest.is_none(),
        name: Input::new("Name of the table"),
        kind: Input::with("Kind", &table.map(|table| table.kind).unwrap_or_default()),
        from: Input::with("For sessions from", &seat.facts.today()),
        unit: Input::with("Unit (empty: the first price's)", &table.and_then(|table| table.unit)),
        rows: Input::with(
            "Rows: type them, or paste two columns",
            &table.map(|table| table.rows.clone()).unwrap_or_default(),
        ),
        figure: Input::new("Figure"),
        reason: Input::new("Reason, and where the figures come from"),
        prices: latest.iter().flat_map(|change| change.prices.clone()).collect(),
    };
    form.name.text = table.map(|table| table.name.write()).unwrap_or_default();
    form.figure.text = table.and_then(|table| table.figure).write();
    let title = table.map_or("Add a table".into(), |table| format!("Change {}", table.name));
    Dialog::new(title, "Save", form).width(900.0)
}

impl TableForm {
    fn figures(&mut self, ui: &mut Ui) {
        if self.is_new {
            self.name.show(ui);
            self.kind.show(ui);
        }
        let kind = self.kind.peek().unwrap_or_default();
        ui.columns_const(|[left, right]| {
            self.from.show(left);
            if kind.is_money() {
                self.unit.show(right);
            }
        });
        let columns =
            |name, figure| Control::Rows(vec![(name, Control::Line("")), (figure, Control::Line(""))]);
        match kind {
            TableKind::Interest => self.figure.show_as(ui, &Control::Line("Per cent a year")),
            TableKind::Carry => self.figure.show_as(ui, &Control::Line("The cost of a day")),
            TableKind::CreditDays => self.rows.show_as(ui, &columns("Payment terms", "Days")),
            _ => self.rows.show(ui),
        }
        self.reason.show(ui);
    }

    fn take_paste(&mut self, ui: &Ui) {
        let Some(text) = clipboard::take_lines(ui.ctx()) else { return };
        let progress = Progress::default();
        let unit = self.unit.peek().flatten();
        let reading = Table::read(&Original::pasted(&text), None, &progress)
            .and_then(|table| intake::amounts(&table, &ReadOptions::default(), unit, &progress));
        let rows = reading.and_then(|reading| match reading.report.problems.first() {
            Some(problem) => Err(Error::new(problem.to_string(), "")),
            None => reading.report.check(BadRows::Refuse).map(|()| reading.rows),
        });
        match rows {
            Ok(rows) => self.rows.set(&rows.into_iter().collect()),
            Err(fault) => drop(self.rows.mark(fault)),
        }
    }

    fn prices(&mut self, ui: &mut Ui, seat: &Seat) {
        ui.note("The prices that use it. With none, it is out of use.");
        let facts = &seat.facts;
        let mut prices: Vec<_> = facts
            .methodologies
            .all_on(facts.today())
            .filter(|rules| rules.calculation.takes_points())
            .collect();
        prices.sort_by_key(|rules| (rules.market(), rules.short_name()));
        egui::ScrollArea::vertical()
            .id_salt("prices")
            .max_height(380.0)
            .min_scrolled_height(380.0)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                for market in prices.chunk_by(|one, other| one.market() == other.market()) {
                    ui.caption(market[0].market());
                    for rules in market {
                        ui.tick_in(&mut self.prices, &rules.code, rules.short_name());
                    }
                }
            });
    }
}

impl Content<Seat> for TableForm {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        self.take_paste(ui);
        let width = ui.available_width();
        ui.horizontal_top(|ui| {
            form::sized(ui, width * 0.6, |ui| self.figures(ui));
            ui.add_space(10.0);
            ui.vertical(|ui| self.prices(ui, seat));
        });
    }

    fn has_much_to_lose(&self) -> bool {
        self.is_new && !self.rows.text.is_empty()
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let held = &seat.facts.methodologies;
        let prices = Vec::from_iter(self.prices.clone());
        let mut table = DatedTable::new(self.name.value()?, self.kind.value()?, self.from.value()?);
        if self.is_new && !held.tables().changes(&table.name).is_empty() {
            return Err(self.name.mark(Error::new(
                "There is a table of that name.",
                "Change that one, or choose another name.",
            )));
        }
        if table.kind.is_money() {
            table.unit = self.unit.value()?.or_else(|| held.nearest(prices.first()?, table.from)?.unit);
        }
        if table.kind.is_one_figure() {
            table.figure = Some(self.figure.value()?);
        } else {
            table.rows = self.rows.value()?;
        }
        let change = TableChange::new(table, prices, self.reason.needed()?);
        seat.done(seat.desk.change_table(&seat.signer, change), "The table is saved.")
    }
}
