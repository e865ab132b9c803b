//! Sources: the firms that give data, how their points have compared with published prices, and brands.

mod today;

use std::collections::BTreeMap;

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::Error;
use pricedesk_core::Result;
use pricedesk_core::desk::Contribution;
use pricedesk_core::point::{Brand, Source, Standing};
use pricedesk_core::register::{SourceChange, Sources as Register};
use pricedesk_core::values::{Name, PriceCode, amount, words};

use crate::window::kit::dialog::Dialog;
use crate::window::kit::task::Memo;
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::{self, Editor, Input, fields};
use crate::window::kit::widgets::table::{Cell, Column, Row, Table};
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, chart, day, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::{Command, Screen};

/// About a year of a daily price.
const SESSIONS_SHOWN: usize = 260;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Firms,
    Brands,
}

#[derive(Default)]
pub struct Sources {
    pub tab: Tab,
    search: String,
    firm: Option<Name>,
    price: String,
    brand: Option<usize>,
    today: today::Today,
    record: Memo<(Name, String, i64), Record>,
}

/// A firm's part in the published sessions of one price.
struct Record {
    prices: Vec<PriceCode>,
    price: Option<PriceCode>,
    sessions: Vec<(NaiveDate, Contribution)>,
    shortfalls: Vec<String>,
}

fn standing_tone(standing: Standing) -> Tone {
    match standing {
        Standing::Approved => Tone::Quiet,
        Standing::Probation | Standing::Warned => Tone::Caution,
        Standing::Suspended => Tone::Bad,
    }
}

impl Sources {
    /// A firm, or with none, the brands.
    pub fn open(&mut self, firm: Option<Name>) -> Screen {
        self.tab = if firm.is_some() { Tab::Firms } else { Tab::Brands };
        self.firm = firm.or(self.firm.take());
        Screen::Sources
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let register = seat.facts.sources.clone();
        self.firm = self.firm.take().or_else(|| register.firms.keys().next().cloned());
        ui.sidebar("Firms", |ui| {
            ui.horizontal(|ui| {
                seat.button(ui, "Add a source…", Command::AddSource);
                seat.button(ui, "Import…", Command::ImportSources);
            });
            if ui.item(
                "Brands",
                (&words::count(register.brands.len(), "brand"), Tone::Quiet),
                self.tab == Tab::Brands,
            ) {
                self.open(None);
            }
            ui.caption("Firms");
            form::search(ui, &mut self.search, "Find a firm", f32::INFINITY);
            let search = self.search.to_lowercase();
            for firm in register
                .firms
                .values()
                .filter(|firm| firm.name.as_str().to_lowercase().contains(&search))
                .take(300)
            {
                let detail =
                    format!("{}{}", shown(firm.side.map(|side| format!("{side} · "))), firm.standing);
                if ui.item(
                    firm.name.as_str(),
                    (&detail, standing_tone(firm.standing)),
                    self.tab == Tab::Firms && self.firm.as_ref() == Some(&firm.name),
                ) {
                    self.open(Some(firm.name.clone()));
                }
            }
        });
        ui.page(|ui| match (self.tab, self.firm.as_ref().and_then(|name| register.firms.get(name))) {
            (Tab::Brands, _) => self.brands(ui, seat),
            (Tab::Firms, Some(firm)) => self.firm_page(ui, seat, firm),
            (Tab::Firms, None) => ui.empty(
                "No sources are registered",
                "Add or import them at the left. Until one is approved, any name counts, \
                     with a warning; after that, a point from a name not listed here is held for \
                     a decision.",
            ),
        });
    }

    fn firm_page(&mut self, ui: &mut Ui, seat: &mut Seat, firm: &Source) {
        let since = shown(firm.since.map(|since| format!(" since {}", words::date(since))));
        ui.title(
            firm.name.as_str(),
            &format!("{}{}{since}", shown(firm.side.map(|side| format!("{side} · "))), firm.standing),
            |ui| {
                if ui.action("Edit…", &Ok(())) {
                    seat.open(edit_source(Some(firm.clone())));
                }
            },
        );
        let effect = match firm.standing {
            Standing::Approved => None,
            Standing::Probation => {
                Some("Its points are held for a decision, and rank one step lower in confidence.")
            }
            Standing::Warned => Some("Its points rank one step lower in confidence."),
            Standing::Suspended => Some("Its points are ineligible."),
        };
        if let Some(effect) = effect {
            ui.banner(effect, standing_tone(firm.standing));
        }
        let record = self.record.get((firm.name.clone(), self.price.clone(), seat.facts.edition), || {
            record(seat, firm, &self.price)
        });
        let Some(record) = ui.or_failure(record) else { return };
        for shortfall in &record.shortfalls {
            ui.banner(shortfall, Tone::Caution);
        }
        ui.card(|ui| {
            ui.spacing_mut().item_spacing.x = 24.0;
            ui.columns_const(|[left, right]| {
                left.vertical(|ui| terms(ui, firm));
                right.vertical(|ui| contacts(ui, firm));
            })
        });
        self.today.show(ui, seat, &firm.name);
        let Some(price) = &record.price else {
            return ui.empty(
                "No published points yet",
                "Its distance from each published price, and its excluded points, will appear here.",
            );
        };
        self.price = price.to_string();
        ui.horizontal(|ui| {
            ui.set_min_height(28.0);
            ui.bold("Distance from the published mid of");
            ui.allocate_ui(egui::vec2(190.0, 28.0), |ui| {
                form::input(ui, "Price", &Control::among(&record.prices), &mut self.price, false)
            });
        });
        let rules = seat.facts.methodologies.named(&price.into(), seat.facts.today());
        if let Some(rules) = rules {
            ui.note(&rules.name);
        }
        pattern(ui, &record.sessions, rules.and_then(|rules| rules.unit));
    }

    fn brands(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let register = seat.facts.sources.clone();
        let brands: Vec<_> = register.brands.values().collect();
        let mut edit = None;
        ui.title(
            "Brands",
            "A brand's facts fill the empty fields of a point that names it. Carbon is in tCO2e a tonne.",
            |ui| {
                seat.button(ui, "Import brands…", Command::ImportBrands);
                seat.button(ui, "Add a brand…", Command::AddBrand);
                edit = self.brand.filter(|_| ui.action("Edit…", &Ok(())));
            },
        );
        if brands.is_empty() {
            return ui.empty(
                "No brands are registered",
                "Add or import them above. The LME and low-carbon prices screen points by them.",
            );
        }
        let columns = [
            Column::text("Brand", 120.0).grow(1.0),
            Column::text("Producer", 120.0).grow(1.0),
            Column::number("Scope 1 and 2", 100.0),
            Column::number("Cradle to gate", 100.0),
            Column::text("", 12.0),
            Column::text("Assurance", 150.0).grow(1.0),
            Column::text("LME listed", 84.0),
            Column::text("Passport", 96.0),
        ];
        let opened = Table::new("brands", columns).pick(ui, brands.len(), &mut self.brand, |row| {
            let brand = brands[row];
            let [scope, cradle] = [brand.carbon_scope_1_2, brand.carbon_cradle_to_gate]
                .map(|carbon| shown(carbon.map(amount::show_short)));
            let assurance =
                shown(brand.assurance) + &shown(brand.committed.map(|day| format!(", {}", words::date(day))));
            [
                brand.name.to_string(),
                shown(brand.producer.as_ref()),
                scope,
                cradle,
                String::new(),
                assurance,
                shown(brand.lme_listed),
                shown(brand.passport),
            ]
            .map(Cell::plain)
            .into()
        });
        if let Some(&brand) = edit.or(opened).and_then(|row| brands.get(row)) {
            seat.open(edit_brand(Some(brand.clone())));
        }
    }
}

fn record(seat: &Seat, firm: &Source, wanted: &str) -> Result<Record> {
    let prices = seat.desk.prices_of(&firm.name)?;
    let price = prices.iter().find(|code| code.as_str() == wanted).or(prices.first()).cloned();
    let sessions = price
        .as_ref()
        .map(|code| seat.desk.contributions(&firm.name, code, None, SESSIONS_SHOWN))
        .transpose()?;
    Ok(Record {
        prices,
        price,
        sessions: sessions.unwrap_or_default(),
        shortfalls: seat.desk.shortfalls(firm)?,
    })
}

fn terms(ui: &mut Ui, firm: &Source) {
    ui.note("Terms");
    ui.label(firm.agreement.map_or("No data submitter agreement.".into(), |day| {
        format!("Data submitter agreement of {}: its points stay out of the trade log.", words::date(day))
    }));
    ui.label(firm.policy_sent.map_or("Submitter policy not sent yet.".into(), |day| {
        format!("Submitter policy sent on {}.", words::date(day))
    }));
    if !firm.affiliates.is_empty() {
        ui.label(format!(
            "Affiliated to {}: deals between them are ineligible.",
            words::list(&firm.affiliates)
        ));
    }
    if !firm.note.is_empty() {
        ui.label(&firm.note);
    }
}

fn contacts(ui: &mut Ui, firm: &Source) {
    ui.note("Contacts");
    for contact in firm.contacts.iter().take(6) {
        ui.label(format!("{} · {} · {}", contact.name, words::lower(contact.office), contact.reach));
    }
    match firm.contacts.len() {
        0 => ui.text("None yet.", Tone::Quiet),
        count @ 7.. => ui.note(format!("And {} more, under Edit.", count - 6)),
        _ => {}
    }
}

/// Its bias over time, and its pattern of exclusions.
fn pattern(ui: &mut Ui, sessions: &[(NaiveDate, Contribution)], unit: Option<pricedesk_core::values::Unit>) {
    let points = sessions.iter().map(|(_, given)| given.points).sum();
    let mut grounds = BTreeMap::<_, usize>::new();
    for ground in sessions.iter().flat_map(|(_, given)| &given.excluded) {
        *grounds.entry(ground).or_default() += 1;
    }
    let bias = amount::mean(sessions.iter().filter_map(|(_, given)| given.bias))
        .map(|mean| format!("{} {}", amount::show_signed(amount::round(mean, 2)), shown(unit)))
        .map(|mean| format!(" On average {} from the mid.", mean.trim_end()));
    let excluded = match grounds.values().sum::<usize>() {
        0 => "none excluded".into(),
        count => format!(
            "{count} excluded: {}",
            words::list(grounds.iter().map(|(ground, count)| format!("{} ({count})", words::lower(ground))))
        ),
    };
    ui.label(format!(
        "{} in {}, {excluded}.{}",
        words::count(points, "point"),
        words::count(sessions.len(), "session"),
        shown(bias)
    ));
    if ui.available_height() > 240.0 {
        let places: Vec<_> = sessions
            .iter()
            .filter_map(|(date, given)| Some([chart::x_of_day(*date), chart::y(given.bias?)]))
            .collect();
        let colors = colors(ui);
        let plot = chart::frame(ui, "bias", (ui.available_height() * 0.4).min(240.0))
            .include_y(0.5)
            .include_y(-0.5)
            .show(ui, |plot| {
                plot.hline(egui_plot::HLine::new("", 0.0).color(colors.ink(Tone::Quiet)).allow_hover(false));
                plot.points(
                    egui_plot::Points::new("", places)
                        .stems(0.0)
                        .radius(2.5)
                        .color(colors.ink(Tone::Accent))
                        .allow_hover(false),
                );
            });
        form::name_input(&plot.response, "Chart of the source's distance from the published mid");
    }
    let columns = [
        Column::text("Session", 130.0),
        Column::number("Points", 60.0),
        Column::number("From the mid", 110.0),
        Column::text("", 14.0),
        Column::text("Last point", 170.0),
        Column::text("Excluded", 120.0).grow(1.0),
    ];
    Table::new("contributions", columns).show(ui, sessions.len(), |row| {
        let (date, given) = &sessions[row];
        let last = given.last.map(|(kind, value)| format!("{kind} at {value}"));
        Row::Cells(
            [
                day(*date),
                given.points.to_string(),
                shown(given.bias.map(amount::show_signed)),
                String::new(),
                shown(last),
                words::list(&given.excluded),
            ]
            .map(Cell::plain)
            .into(),
        )
    });
}

/// A register entry's form. Its name is asked for only when it is new, as points refer to it by that.
fn entry_form<T: Clone + PartialEq + 'static>(
    noun: &'static str,
    known: Option<Name>,
    editor: Editor<T>,
    entries: fn(&Register) -> &BTreeMap<Name, T>,
    change: fn(T, Name) -> SourceChange,
) -> Dialog<Seat> {
    let was = known.as_ref().and(editor.value().ok().cloned());
    let title = known.as_ref().map_or(format!("Add a {noun}"), |name| format!("Edit {name}"));
    Dialog::<Seat>::form(
        title,
        "Save",
        (known, Input::<Name>::new("Name"), editor),
        |(known, name, editor), ui, _| {
            if known.is_none() {
                name.show(ui);
            }
            editor.show(ui, "");
        },
        move |(known, name, editor), seat| {
            let entry = editor.value()?.clone();
            let called = known.clone().map_or_else(|| name.value(), Ok)?;
            if entries(&*seat.desk.sources()?).get(&called) != was.as_ref() {
                return Err(match was {
                    None => name
                        .mark(Error::new(format!("That {noun} is already registered."), "Edit it instead.")),
                    Some(_) => Error::new(
                        format!("Someone changed this {noun} while the form was open."),
                        "Cancel, and edit it again.",
                    ),
                });
            }
            let change = change(entry, called);
            seat.done(seat.desk.change_sources(&seat.signer, change), &format!("The {noun} is saved."))
        },
    )
    .width(680.0)
}

pub fn edit_source(firm: Option<Source>) -> Dialog<Seat> {
    let known = firm.as_ref().map(|firm| firm.name.clone());
    let fields = fields!(Source:
        "Side of the market" => side, "Standing" => standing, "Standing since" => since,
        "Data submitter agreement signed on" => agreement, "Submitter policy last sent on" => policy_sent,
        "Tonnes a year" => yearly_tonnes, "Trading since" => trading_since, "Note" => note,
        "Affiliates" => affiliates, "Contacts" => contacts,
    );
    let editor = Editor::new(firm.unwrap_or_else(|| Source::new(0.into()))).section("", fields);
    let editor = editor.completing(&[("Affiliates", List::Firms)]);
    entry_form(
        "source",
        known,
        editor,
        |all| &all.firms,
        |firm, name| SourceChange::Sources(vec![Source { name, ..firm }]),
    )
}

pub fn edit_brand(brand: Option<Brand>) -> Dialog<Seat> {
    let known = brand.as_ref().map(|brand| brand.name.clone());
    let fields = fields!(Brand:
        "Producer" => producer, "LME listed" => lme_listed, "Carbon, Scope 1 and 2 (tCO2e/t)" => carbon_scope_1_2,
        "Carbon, cradle to gate (tCO2e/t)" => carbon_cradle_to_gate, "Third-party assurance" => assurance,
        "Letter of commitment dated" => committed, "Passport submitted by" => passport,
    );
    let editor = Editor::new(brand.unwrap_or_else(|| Brand::new(0.into()))).section("", fields);
    let editor = editor.completing(&[("Producer", List::Firms)]);
    entry_form(
        "brand",
        known,
        editor,
        |all| &all.brands,
        |brand, name| SourceChange::Brands(vec![Brand { name, ..brand }]),
    )
}
