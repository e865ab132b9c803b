//! History: a price or a series over time, its averages, and other units and currencies.

use std::sync::Arc;

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::desk::{Desk, PriceHistory, Published, SeriesSummary};
use pricedesk_core::intake::Observation;
use pricedesk_core::methodology::{Calculation, Methodology};
use pricedesk_core::pricing::Change;
use pricedesk_core::report::Bulletin;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Currency, Measure, Name, Period, PriceRange, Unit, Vocabulary, amount, words};

use crate::window::dialogs::export;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::{Lookup, Memo};
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::table::{self, Cell, Column, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, chart, day, shown};
use crate::window::seat::command::{Command, Listed, Screen, SessionCommand, menu_item};
use crate::window::seat::{Destination, Seat};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Days,
    Months,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Span {
    Quarter,
    #[default]
    Year,
    All,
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
    /// `None` is the latest.
    revision: Option<(NaiveDate, u32)>,
    search: String,
    lists: Memo<i64, Lists>,
    history: Memo<(Name, Option<Unit>, i64), PriceHistory>,
    bulletin: Lookup<(SessionId, u32, i64), (Bulletin, String)>,
}

struct Lists {
    /// Each price that has a history, with its latest.
    prices: Vec<(std::sync::Arc<Methodology>, Published)>,
    series: Vec<SeriesSummary>,
    currencies: Vec<Currency>,
}

impl History {
    pub fn open(&mut self, name: Name) -> Screen {
        (self.chosen, self.unit, self.row) = (Some(name), None, None);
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
        let first = || {
            lists
                .prices
                .first()
                .map(|(rules, _)| (&rules.code).into())
                .or(lists.series.first().map(|it| it.name.clone()))
        };
        self.chosen = self.chosen.take().or_else(first);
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
        let rules = seat.facts.methodologies.named(&name, seat.facts.today()).cloned();
        let history = self
            .history
            .get((name.clone(), self.unit, seat.facts.edition), || seat.desk.price_history(&name, self.unit));
        if let (Ok(history), Some(rules)) = (&history, &rules) {
            let sought =
                self.sought.and_then(|date| history.days.iter().rev().position(|day| day.date == date));
            self.row = sought.or(self.row).or(Some(0));
            let chosen = history.days.iter().rev().nth(self.row.unwrap_or(0)).cloned();
            ui.side_panel("history", |ui| {
                ui.scrolling("day", |ui| self.day_panel(ui, seat, rules, chosen.as_ref()))
            });
        }
        ui.page(|ui| {
            if let Some(history) = ui.or_failure(history) {
                self.page(ui, seat, &name, rules.as_deref(), &history, &lists.currencies);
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
        let prices = lists.prices.iter().map(|(rules, last)| {
            ("Prices", Name::from(&rules.code), rules.name.clone(), rules.show(last.range), last.date)
        });
        let series = lists.series.iter().map(|it| {
            (
                "Series and rates",
                it.name.clone(),
                it.name.to_string(),
                it.latest.price.rounded(4).trimmed().to_string(),
                it.latest.date,
            )
        });
        let (search, mut heading) = (self.search.to_lowercase(), "");
        for (group, name, title, latest, date) in
            prices.chain(series).filter(|it| format!("{} {}", it.1, it.2).to_lowercase().contains(&search))
        {
            if std::mem::replace(&mut heading, group) != group {
                ui.caption(group);
            }
            if ui.item(
                &title,
                (&format!("{latest} on {}", date.format("%-d %b %Y")), Tone::Quiet),
                self.chosen.as_ref() == Some(&name),
            ) {
                self.open(name);
            }
        }
    }

    fn page(
        &mut self,
        ui: &mut Ui,
        seat: &mut Seat,
        name: &Name,
        rules: Option<&Methodology>,
        history: &Arc<PriceHistory>,
        currencies: &[Currency],
    ) {
        let detail =
            [Some(words::count(history.days.len(), "value")), history.unit.map(|unit| unit.to_string())];
        ui.title(&history.title, &detail.into_iter().flatten().collect::<Vec<_>>().join(" · "), |ui| {
            if ui.action("Export…", &Ok(())) {
                seat.open(export::history(name, (**history).clone(), seat));
            }
        });
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (span, label) in [(Span::Quarter, "3 months"), (Span::Year, "1 year"), (Span::All, "All")] {
                self.span = if ui.choice(label, self.span == span).clicked() { span } else { self.span };
            }
            if let Some((rules, own)) = rules.and_then(|rules| Some((rules, rules.unit?))) {
                ui.add_space(16.0);
                ui.note("Show in");
                self.unit = Some(choose_unit(ui, self.unit.unwrap_or(own), rules, currencies))
                    .filter(|&unit| unit != own);
            }
        });
        if history.without_rate > 0 {
            let days = words::count(history.without_rate, "day");
            ui.banner(
                format!("{days} left out for want of an exchange rate. Import rates at the left."),
                Tone::Caution,
            );
        }
        if history.days.is_empty() {
            return ui.empty(
                "Nothing to show yet",
                "Publish a session of this price, or import its past at the left.",
            );
        }
        let stepped = rules.is_some_and(|rules| matches!(rules.calculation, Calculation::Contract(_)));
        let clicked = self.chart(ui, history, stepped, (ui.available_height() * 0.36).clamp(100.0, 340.0));
        self.row = clicked.or(self.row);
        ui.tabs(&mut self.tab, &[(Tab::Days, "Prices"), (Tab::Months, "Monthly averages")]);
        let figures = || ["Low", "High", "Mid"].map(|title| Column::number(title, 84.0).grow(0.2));
        if self.tab == Tab::Months {
            let columns =
                [&[Column::text("Month", 130.0)][..], &figures(), &[Column::number("Prices", 70.0)]].concat();
            Table::new("months", columns).show(ui, history.months.len(), |row| {
                let it = history.months[history.months.len() - 1 - row];
                let [low, high, mid] = [it.low, it.high, it.mid].map(amount::show);
                Row::Cells(vec![
                    Cell::plain(it.month.first_day().format("%B %Y")),
                    Cell::plain(low),
                    Cell::plain(high),
                    Cell::Strong(mid),
                    Cell::quiet(it.count),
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

    /// Returns the row of the day that was clicked.
    fn chart(&self, ui: &mut Ui, history: &PriceHistory, stepped: bool, height: f32) -> Option<usize> {
        let last = history.days.last()?.date;
        let in_span = |day: &Published| match self.span {
            Span::Quarter => Period::Months(3).after(day.date) >= last,
            Span::Year => Period::Months(12).after(day.date) >= last,
            Span::All => true,
        };
        let days = &history.days[history.days.partition_point(|day| !in_span(day))..];
        let level = |day: &Published, x| [x, chart::y(day.range.low()), chart::y(day.range.high())];
        let mut band: Vec<[f64; 3]> = Vec::new();
        for (at, day) in days.iter().enumerate() {
            band.push(level(day, chart::x_of_day(day.date)));
            // A contract holds from its period's first day to the next's.
            let until = days.get(at + 1).map_or(Period::Months(1).after(day.date), |next| next.date);
            band.extend(stepped.then(|| level(day, chart::x_of_day(until))));
        }
        let (accent, backing) = (colors(ui).ink(Tone::Accent), ui.painter().add(egui::Shape::Noop));
        let chosen = self
            .row
            .and_then(|row| days.iter().rev().nth(row))
            .map(|day| [chart::x_of_day(day.date), chart::y(day.mid)]);
        let end = chart::x_of_day(last);
        let plot = chart::frame(ui, "history", height)
            .include_x(end - 3.0 * chart::DAY)
            .include_x(end + chart::DAY)
            .show(ui, |plot| {
                for edge in [1, 2] {
                    chart::line(
                        plot,
                        band.iter().map(|it| [it[0], it[edge]]).collect(),
                        accent.gamma_multiply(0.4),
                        1.0,
                    );
                }
                chart::line(
                    plot,
                    band.iter().map(|it| [it[0], it[1].midpoint(it[2])]).collect(),
                    accent,
                    1.6,
                );
                // One day has no band, so its range is drawn upright.
                if let &[[day, low, high]] = band.as_slice() {
                    chart::line(plot, vec![[day, low], [day, high]], accent.gamma_multiply(0.4), 6.0);
                }
                plot.points(
                    egui_plot::Points::new("", Vec::from_iter(chosen))
                        .radius(4.0)
                        .color(accent)
                        .allow_hover(false),
                );
            });
        chart::band(ui, backing, &plot, &band);
        form::name_input(&plot.response, "Chart of the low, high and mid over time");
        let at = chart::hovered(&plot, days.iter().map(|day| [chart::x_of_day(day.date), 0.0]), |a, b| {
            (a.x - b.x).abs()
        })?;
        let text = format!("{}: {}", day(days[at].date), days[at].range.rounded(4).trimmed());
        plot.response.on_hover_text_at_pointer(text).clicked().then_some(days.len() - 1 - at)
    }

    fn day_panel(&mut self, ui: &mut Ui, seat: &mut Seat, rules: &Methodology, chosen: Option<&Published>) {
        let Some(chosen) = chosen else { return ui.note("Each publication's text appears here.") };
        ui.bold(day(chosen.date));
        if chosen.released.is_none() {
            return ui.note("This value was imported, so it has no session or text.");
        }
        let id = SessionId { code: rules.code.clone(), date: chosen.date };
        let mut revision = self
            .revision
            .filter(|&(date, _)| date == chosen.date)
            .map_or(chosen.revision, |(_, revision)| revision);
        if chosen.revision > 1 {
            let labels: Vec<_> = (1..=chosen.revision).map(|it| (it, format!("Revision {it}"))).collect();
            ui.tabs(
                &mut revision,
                &labels.iter().map(|(it, label)| (*it, label.as_str())).collect::<Vec<_>>(),
            );
        }
        self.revision = (revision < chosen.revision).then_some((chosen.date, revision));
        let found = self.bulletin.get((id.clone(), revision, seat.facts.edition), || {
            let session = id.clone();
            seat.study(&id, move |desk, _| publication(desk, &session, revision))
        });
        if let Some(task) = self.bulletin.running() {
            return task.show(ui);
        }
        let Some(found) = found.and_then(|found| ui.or_failure(found)) else { return };
        let (bulletin, text) = &*found;
        ui.note(format!("Version {}", shown(bulletin.version_id())));
        ui.horizontal_wrapped(|ui| {
            if ui.action("Open the session", &Ok(())) {
                seat.go(Destination::Session(id.clone()));
            }
            if ui.action("Export this…", &Ok(())) {
                seat.open(export::session(id.clone(), Some(revision), seat));
            }
            if ui.action("Export the day's prices…", &Ok(())) {
                seat.open(export::day(id.date, seat));
            }
        });
        bulletin.notices().iter().for_each(|notice| ui.banner(notice, Tone::Caution));
        ui.card(|ui| ui.label(text));
    }
}

fn lists(seat: &Seat) -> Result<Lists> {
    let mut prices = Vec::new();
    for rules in seat.facts.methodologies.all_on(seat.facts.today()) {
        prices.extend(seat.desk.latest(&(&rules.code).into())?.map(|latest| (rules.clone(), latest)));
    }
    let mut series = seat.desk.series()?;
    series.retain(|it| prices.iter().all(|(rules, _)| Name::from(&rules.code) != it.name));
    Ok(Lists { prices, series, currencies: seat.desk.currencies()?.into_iter().collect() })
}

fn day_cells(it: &Published, is_price: bool) -> Vec<Cell> {
    let tidy = |value: rust_decimal::Decimal| {
        amount::show(if value.scale() > 6 { amount::round(value, 4) } else { value })
    };
    let [low, high, mid] = [it.range.low(), it.range.high(), it.mid].map(tidy);
    let change = it.change.map(|_| Change::brief(it.change));
    let basis = match (it.non_market, it.price.headline) {
        (Some(by), _) => Cell::Chip(format!("Non-market {}", amount::show_signed(by)), Tone::Caution),
        _ if it.revision > 1 => Cell::Chip(format!("Revision {}", it.revision), Tone::Caution),
        (_, Some(figure)) if it.released.is_some() => Cell::quiet(figure.basis),
        _ => Cell::quiet(if is_price { "Imported" } else { "" }),
    };
    vec![
        Cell::plain(day(it.date)),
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
        .chain(rules.unit.map(|it| it.currency))
        .collect();
    let measures: Vec<_> =
        Measure::ALL.iter().copied().filter(|&it| it.converts_to(unit.per, rules.density)).collect();
    let (mut currency, mut per) = (unit.currency.to_string(), unit.per.key().to_owned());
    for (name, control, text) in
        [("Currency", Control::among(currencies), &mut currency), ("Per", Control::of(&measures), &mut per)]
    {
        ui.allocate_ui(egui::vec2(76.0, 28.0), |ui| form::input(ui, name, &control, text, false));
    }
    format!("{currency}/{per}").parse().unwrap_or(unit)
}

fn enter_value(series: Option<&Name>, seat: &Seat) -> Dialog<Seat> {
    let mut name =
        Input::<Name>::new("Series, rate or price code").control(Control::Line("ice-gasoil, EUR/USD"));
    name.text =
        shown(series.filter(|name| seat.facts.methodologies.named(name, seat.facts.today()).is_none()));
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
            let (name, value) = (name.value()?, Observation { date: date.value()?, price: price.value()? });
            let next = seat.done(
                seat.desk.enter_series(&seat.signer, [(name.clone(), value)], None).map(drop),
                "Value saved.",
            )?;
            seat.go(Destination::History(name));
            Ok(next)
        },
    )
}

/// A revision's bulletin, and its commentary with the generated text.
fn publication(desk: &Desk, id: &SessionId, revision: u32) -> Result<(Bulletin, String)> {
    let session = desk.unpriced(id)?;
    let mut submissions = session.publications().into_iter().map(|it| &it.round.submission);
    let submission = submissions.find(|it| it.revision == revision);
    let text = submission.map(|it| format!("{}\n\n{}", it.commentary, it.explanation));
    Ok((Bulletin::of(desk, id, Some(revision))?, shown(text).trim().to_owned()))
}
