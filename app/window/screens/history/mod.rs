//! History: a price or a series over time, its averages, and other units and currencies.

mod average;
mod chart;
mod comparing;
mod day;
mod lists;
mod one_value;
mod tables;

use chart::{Chart, Overlay, Span};
use chrono::NaiveDate;
use comparing::Comparing;
use egui::Ui;
use lists::{Listed, Lists};
use pricedesk_core::Error;
use pricedesk_core::desk::PriceHistory;
use pricedesk_core::methodology::{Calculation, Methodology};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Currency, Measure, Name, Unit, Vocabulary, words};

use crate::window::dialogs::export;
use crate::window::dialogs::import::{self, Target};
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form, table};
use crate::window::seat::command::{Command, Listed as _, Screen, SessionCommand, menu_item};
use crate::window::seat::{Destination, Seat};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Days,
    Months,
}

#[derive(Default)]
pub struct History {
    chosen: Option<Name>,
    unit: Option<Unit>,
    tab: Tab,
    span: Span,
    /// Counted from the newest.
    row: Option<usize>,
    /// A day to select and scroll to.
    sought: Option<NaiveDate>,
    search: String,
    comparing: Comparing,
    day: day::DayPanel,
    lists: Memo<i64, Lists>,
    /// With the sessions in it that were published twice.
    history: Memo<Asked, (PriceHistory, Vec<Error>)>,
    spread: Memo<(Asked, String), PriceHistory>,
}

/// A price or series, the unit to show it in, and the desk's edition.
type Asked = (Name, Option<Unit>, i64);

impl History {
    pub fn open(&mut self, name: Name) -> Screen {
        self.comparing.forget(&name);
        self.chosen = Some(name);
        self.unit = None;
        self.row = None;
        Screen::History
    }

    /// At the session's own day, if it is published.
    pub fn open_at(&mut self, id: &SessionId) {
        self.open((&id.code).into());
        self.sought = Some(id.date);
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        if table::has_the_keys(ui) && SessionCommand::Undo.take_keys(ui.ctx()) {
            seat.run(Command::UndoSeries);
        }
        let lists = match self.lists.get(seat.facts.edition, || lists::read(seat)) {
            Ok(lists) => lists,
            Err(error) => return ui.page(|ui| ui.failure(&error)),
        };
        self.chosen = self.chosen.take().or_else(|| lists.all.first().map(|first| first.name.clone()));
        ui.sidebar("Prices and series", |ui| self.list(ui, seat, &lists));
        let Some(name) = self.chosen.clone() else {
            return ui.page(|ui| {
                ui.empty(
                    "No history yet",
                    "A price appears here once it is published. Its past, reference series \
                 and exchange rates can be imported at the left.",
                )
            });
        };
        let rules = seat.facts.methodologies.owner_of(&name, seat.facts.today()).cloned();
        let read = self.history.get((name.clone(), self.unit, seat.facts.edition), || {
            Ok((seat.desk.price_history(&name, self.unit)?, seat.desk.disputes_over(&name)?))
        });
        if let (Ok((history, _)), Some(rules), false) =
            (read.as_deref(), &rules, self.comparing.is_a_spread())
        {
            let sought =
                self.sought.and_then(|date| history.days.iter().rev().position(|day| day.date == date));
            self.row = sought.or(self.row).or(Some(0));
            let chosen = history.days.iter().rev().nth(self.row.unwrap_or(0));
            ui.side_panel("history", |ui| ui.scrolling("day", |ui| self.day.show(ui, seat, rules, chosen)));
        }
        ui.page(|ui| {
            let Some(read) = ui.or_failure(read) else { return };
            let (history, disputes) = &*read;
            let Some(overlays) = ui.or_failure(self.comparing.overlays(seat, history.unit)) else {
                self.comparing = Comparing::default();
                return;
            };
            let spread = overlays.first().filter(|_| self.comparing.is_a_spread()).and_then(|other| {
                let key = ((name.clone(), self.unit, seat.facts.edition), other.history.title.clone());
                self.spread.get(key, || Ok(history.spread_over(&other.history))).ok()
            });
            let history = spread.as_deref().unwrap_or(history);
            self.heading(ui, seat, &name, rules.as_deref(), history, &lists);
            self.comparing.key(ui, &overlays);
            for dispute in disputes {
                ui.failure(dispute);
            }
            match spread.is_some() {
                true => self.figures(ui, seat, None, history, &[]),
                false => self.figures(ui, seat, rules.as_deref(), history, &overlays),
            }
        });
    }

    fn list(&mut self, ui: &mut Ui, seat: &mut Seat, lists: &Lists) {
        ui.menu_button("Import or enter…", |ui| {
            for command in [Command::ImportSeries, Command::ImportRates, Command::UndoSeries] {
                if menu_item(ui, command, &seat.allowed(command)) {
                    seat.run(command);
                }
            }
            if ui.button("Enter one value…").clicked() {
                seat.open(one_value::dialog(self.chosen.as_ref(), seat));
            }
        });
        form::search(ui, &mut self.search, "Find a price or series", f32::INFINITY);
        let search = self.search.to_lowercase();
        let mut heading = "";
        let matches =
            |listed: &&Listed| format!("{} {}", listed.name, listed.title).to_lowercase().contains(&search);
        for listed in lists.all.iter().filter(matches) {
            if std::mem::replace(&mut heading, listed.group) != listed.group {
                ui.caption(listed.group);
            }
            if ui.item(
                &listed.title,
                (&listed.latest, Tone::Quiet),
                self.chosen.as_ref() == Some(&listed.name),
            ) {
                self.open(listed.name.clone());
            }
        }
    }

    fn heading(
        &mut self,
        ui: &mut Ui,
        seat: &mut Seat,
        name: &Name,
        rules: Option<&Methodology>,
        history: &PriceHistory,
        lists: &Lists,
    ) {
        let detail =
            [Some(words::count(history.days.len(), "value")), history.unit.map(|unit| unit.to_string())];
        ui.title(&history.title, &detail.into_iter().flatten().collect::<Vec<_>>().join(" · "), |ui| {
            if ui.action("Export…", &Ok(())) {
                seat.open(export::history(name, history.clone(), seat));
            }
            if rules.is_some() && ui.action("Import its past…", &Ok(())) {
                seat.open(import::dialog(Target::Series(Some(name.clone())), import::Input::Ask));
            }
        });
        if let Some(rules) = rules {
            self.grades(ui, name, rules);
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (span, label) in [(Span::Quarter, "3 months"), (Span::Year, "1 year"), (Span::All, "All")] {
                if ui.choice(label, self.span == span).clicked() {
                    self.span = span;
                }
            }
            if let Some((rules, own)) = rules.and_then(|rules| Some((rules, rules.unit?))) {
                ui.add_space(16.0);
                ui.note("Show in");
                self.unit = Some(choose_unit(ui, self.unit.unwrap_or(own), rules, &lists.currencies))
                    .filter(|&unit| unit != own);
            }
            ui.add_space(8.0);
            self.comparing.menu(ui, name, &lists.all);
        });
    }

    fn grades(&mut self, ui: &mut Ui, name: &Name, rules: &Methodology) {
        if rules.published_grades().is_empty() {
            return;
        }
        let grades =
            rules.published_grades().iter().map(|grade| (rules.code.with_grade(grade), grade.as_str()));
        let all: Vec<_> = [(Name::from(&rules.code), "Headline")].into_iter().chain(grades).collect();
        let mut chosen = name;
        ui.tabs(&mut chosen, &Vec::from_iter(all.iter().map(|(series, label)| (series, *label))));
        if chosen != name {
            self.open(chosen.clone());
        }
    }

    /// The chart and the table.
    fn figures(
        &mut self,
        ui: &mut Ui,
        seat: &mut Seat,
        rules: Option<&Methodology>,
        history: &PriceHistory,
        overlays: &[Overlay],
    ) {
        if history.without_rate > 0 {
            let days = words::count(history.without_rate, "day");
            ui.banner(
                format!("{days} left out for want of an exchange rate. Import rates at the left."),
                Tone::Caution,
            );
        }
        if history.days.is_empty() && self.comparing.is_a_spread() {
            return ui.empty("No spread to show", "The two have no day in common.");
        }
        if history.days.is_empty() {
            return ui.empty("Nothing to show yet", "Publish a session of this price, or import its past.");
        }
        let stepped = rules.is_some_and(|rules| matches!(rules.calculation, Calculation::Contract(_)));
        let chart = Chart { history, overlays, span: self.span, row: self.row, stepped };
        let clicked = chart.show(ui, (ui.available_height() * 0.36).clamp(100.0, 340.0));
        self.row = clicked.or(self.row);
        let averaged = rules.filter(|_| self.tab == Tab::Months);
        let publish = |ui: &mut Ui| {
            if let Some(rules) = averaged {
                average::button(ui, seat, rules);
            }
        };
        ui.split_row(publish, |ui| {
            ui.tabs(&mut self.tab, &[(Tab::Days, "Prices"), (Tab::Months, "Monthly averages")])
        });
        if self.tab == Tab::Months {
            return tables::months(ui, history);
        }
        let reveal = clicked.or(self.sought.take().and(self.row));
        let opened = tables::days(ui, history, rules.is_some(), &mut self.row, reveal);
        if let Some((rules, day)) = rules.zip(opened).filter(|(_, day)| day.released.is_some()) {
            seat.go(Destination::Session(SessionId { code: rules.code.clone(), date: day.date }));
        }
    }
}

fn choose_unit(ui: &mut Ui, unit: Unit, rules: &Methodology, with_rates: &[Currency]) -> Unit {
    let currencies: std::collections::BTreeSet<_> = with_rates
        .iter()
        .copied()
        .chain([unit.currency, Currency::USD, Currency::US_CENTS])
        .chain(rules.unit.map(|own| own.currency))
        .collect();
    let measures: Vec<_> = Measure::EVERY
        .iter()
        .copied()
        .filter(|&measure| measure.converts_by(unit.per, rules.equivalents()))
        .collect();
    let mut currency = unit.currency.to_string();
    let mut per = unit.per.key().to_owned();
    for (name, control, text) in
        [("Currency", Control::among(currencies), &mut currency), ("Per", Control::of(&measures), &mut per)]
    {
        ui.allocate_ui(egui::vec2(76.0, 28.0), |ui| form::input(ui, name, &control, text, false));
    }
    format!("{currency}/{per}").parse().unwrap_or(unit)
}
