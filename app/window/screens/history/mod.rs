//! History: a price or a series over time, its averages, and other units and currencies.

mod chart;
mod comparing;
mod day;

use chart::{Chart, Overlay, Span};
use chrono::NaiveDate;
use comparing::Comparing;
use egui::Ui;
use pricedesk_core::desk::{PriceHistory, Published};
use pricedesk_core::intake::Observation;
use pricedesk_core::methodology::{Calculation, Methodology};
use pricedesk_core::pricing::Change;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Currency, Measure, Name, PriceRange, Unit, Vocabulary, amount, words};
use pricedesk_core::{Error, Result};

use crate::window::dialogs::export;
use crate::window::dialogs::import::{self, Target};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::table::{self, Cell, Column, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, day, shown};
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

struct Lists {
    /// Whatever has a history: the prices, each followed by its grades, and then the series.
    all: Vec<Listed>,
    currencies: Vec<Currency>,
}

struct Listed {
    group: &'static str,
    name: Name,
    title: String,
    short: String,
    /// "48–62 on 10 Mar 2026".
    latest: String,
}

impl Listed {
    /// Empty for a series, which has only its name.
    fn code(&self) -> &str {
        if self.name.as_str() == self.short { "" } else { self.name.as_str() }
    }
}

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
        let lists = match self.lists.get(seat.facts.edition, || lists(seat)) {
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
                return self.comparing = Comparing::default();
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
                seat.open(enter_value(self.chosen.as_ref(), seat));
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
                self.span = if ui.choice(label, self.span == span).clicked() { span } else { self.span };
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
        ui.tabs(&mut self.tab, &[(Tab::Days, "Prices"), (Tab::Months, "Monthly averages")]);
        let figures = || ["Low", "High", "Mid"].map(|title| Column::number(title, 84.0).grow(0.2));
        if self.tab == Tab::Months {
            let columns =
                [&[Column::text("Month", 130.0)][..], &figures(), &[Column::number("Prices", 70.0)]].concat();
            Table::new("months", columns).show(ui, history.months.len(), |row| {
                let average = history.months[history.months.len() - 1 - row];
                let [low, high, mid] = [average.low, average.high, average.mid].map(amount::show);
                Row::Cells(vec![
                    Cell::plain(average.month.first_day().format("%B %Y")),
                    Cell::plain(low),
                    Cell::plain(high),
                    Cell::Strong(mid),
                    Cell::quiet(average.count),
                ])
            });
            return;
        }
        let last = [
            Column::number("Change", 96.0).spare(1),
            Column::text("", 14.0),
            Column::text("Basis", 120.0).grow(1.0).spare(2),
        ];
        let columns = [&[Column::text("Date", 130.0)][..], &figures(), &last].concat();
        let at = |row: usize| &history.days[history.days.len() - 1 - row];
        let opened = Table::new("days", columns).reveal(clicked.or(self.sought.take().and(self.row))).pick(
            ui,
            history.days.len(),
            &mut self.row,
            |row| day_cells(at(row), rules.is_some()),
        );
        if let Some((rules, day)) = rules.zip(opened.map(at)).filter(|(_, day)| day.released.is_some()) {
            seat.go(Destination::Session(SessionId { code: rules.code.clone(), date: day.date }));
        }
    }
}

fn lists(seat: &Seat) -> Result<Lists> {
    let methodologies = &seat.facts.methodologies;
    let today = seat.facts.today();
    let on = |figure: String, date: NaiveDate| format!("{figure} on {}", date.format("%-d %b %Y"));
    let mut all = Vec::new();
    for rules in methodologies.all_on(today) {
        let grades =
            rules.published_grades().iter().map(|grade| (rules.code.with_grade(grade), format!(", {grade}")));
        for (name, grade) in [(Name::from(&rules.code), String::new())].into_iter().chain(grades) {
            let Some(last) = seat.desk.latest(&name)? else { continue };
            let title = format!("{}{grade}", rules.name);
            let short = format!("{}{grade}", rules.short_name());
            all.push(Listed {
                group: "Prices",
                name,
                title,
                short,
                latest: on(rules.show(last.range), last.date),
            });
        }
    }
    for series in seat.desk.series()? {
        if methodologies.owner_of(&series.name, today).is_none() {
            let latest = on(series.latest.price.rounded(4).trimmed().to_string(), series.latest.date);
            let title = series.name.to_string();
            all.push(Listed {
                group: "Series and rates",
                name: series.name,
                short: title.clone(),
                title,
                latest,
            });
        }
    }
    Ok(Lists { all, currencies: seat.desk.currencies()?.into_iter().collect() })
}

fn day_cells(published: &Published, is_price: bool) -> Vec<Cell> {
    let tidy = |value: rust_decimal::Decimal| {
        amount::show(if value.scale() > 6 { amount::round(value, 4) } else { value })
    };
    let [low, high, mid] = [published.range.low(), published.range.high(), published.mid].map(tidy);
    let change = published.change.map(|_| Change::brief(published.change));
    let basis = match (published.non_market, published.price.headline) {
        (Some(by), _) => Cell::Chip(format!("Non-market {}", amount::show_signed(by)), Tone::Caution),
        _ if published.revision > 1 => Cell::Chip(format!("Revision {}", published.revision), Tone::Caution),
        (_, Some(figure)) if published.released.is_some() => Cell::quiet(figure.basis),
        _ => Cell::quiet(if is_price { "Imported" } else { "" }),
    };
    vec![
        Cell::plain(day(published.date)),
        Cell::plain(low),
        Cell::plain(high),
        Cell::Strong(mid),
        Cell::quiet(shown(change)),
        Cell::plain(""),
        basis,
    ]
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

fn enter_value(series: Option<&Name>, seat: &Seat) -> Dialog<Seat> {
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
            let next = seat.done(
                seat.desk.enter_series(&seat.signer, [(name.clone(), value)], None).map(drop),
                "Value saved.",
            )?;
            seat.go(Destination::History(name));
            Ok(next)
        },
    )
}
