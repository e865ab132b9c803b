//! Creating a price from a template or a file, changing a new one, and drafting a new version of one.

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::methodology::{self, Calculation, Methodology};
use pricedesk_core::register::{Materiality, MethodologyChange, Proposal};
use pricedesk_core::values::{Name, PriceCode, words};
use pricedesk_core::{Error, Result};

use super::backtest::Backtest;
use super::rules_fields;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::editor::{Editor, fields};
use crate::window::kit::widgets::form::{self, Input};
use crate::window::kit::widgets::typed::{self, Control};
use crate::window::seat::{Destination, Seat};

pub fn choose_template(seat: &Seat) -> Dialog<Seat> {
    let own = seat
        .facts
        .methodologies
        .all_on(seat.facts.today())
        .map(|rules| (format!("A copy of {}", rules.name), (**rules).clone()));
    let starts: Vec<_> = methodology::templates()
        .into_iter()
        .flatten()
        .map(|rules| (rules.name.clone(), rules))
        .chain(own)
        .collect();
    let choices = Control::Choice(
        starts.iter().enumerate().map(|(at, (name, _))| (at.to_string(), name.clone())).collect(),
    );
    Dialog::<Seat>::form(
        "Create a price",
        "Continue",
        (
            Input::<usize>::with("Start from", &0).control(choices),
            PathInput::new("Or read a methodology file", Purpose::Open),
        ),
        |(start, file), ui, _| {
            start.show(ui);
            file.show(ui);
        },
        move |(start, file), seat| {
            let dialog = match (file.peek(), starts.get(start.value()?)) {
                (Some(path), _) => from_file(methodology::read_file(&path)?, seat),
                (None, Some((_, rules))) => new_price(rules.clone(), seat),
                (None, None) => return Err(Error::new("No template is chosen.", "Choose one.")),
            };
            seat.open(dialog);
            Ok(Next::Close)
        },
    )
    .width(560.0)
}

/// A file of one price that the desk has is a draft of its next version.
fn from_file(mut prices: Vec<Methodology>, seat: &Seat) -> Dialog<Seat> {
    if let Some(rules) = prices.pop_if(|rules| !seat.facts.methodologies.versions(&rules.code).is_empty()) {
        if prices.is_empty() {
            return draft(rules, seat);
        }
        prices.push(rules);
    }
    Dialog::<Seat>::form(
        format!("Create {}", words::count(prices.len(), "price")),
        "Create",
        prices,
        |prices, ui, _| {
            for rules in prices.iter() {
                ui.figure(&rules.name, &rules.code);
            }
        },
        |prices, seat| seat.done(seat.desk.create_prices(&seat.signer, prices.clone()), "Created."),
    )
}

fn new_price(template: Methodology, seat: &Seat) -> Dialog<Seat> {
    let code = format!("MY-{}", template.code).parse().unwrap_or_else(|_| template.code.clone());
    let mut rules =
        Methodology { code, family: "Desk prices".into(), version: 1, ours: Vec::new(), ..template };
    rules.governance.reviewed = Some(seat.facts.today());
    rules.product.short_name = None;
    rules.product.other_names.clear();
    Dialog::new("Create a price", "Create", RulesForm::new(with_its_code(rules), Aim::Create, seat))
        .width(1080.0)
}

fn with_its_code(rules: Methodology) -> Editor<Methodology> {
    let own = fields!(Methodology:
        "Code" => code, "Listed under" => family, "No session may be dated before" => effective
    );
    rules_fields::editor(rules, own)
}

/// For a price that has never been submitted.
pub fn amend(rules: &Methodology, seat: &Seat) -> Dialog<Seat> {
    let form = RulesForm::new(with_its_code(rules.clone()), Aim::Amend(rules.code.clone()), seat);
    Dialog::new(format!("Change {}", rules.code), "Save", form).width(1080.0)
}

pub fn new_version(code: &PriceCode, seat: &Seat) -> Option<Dialog<Seat>> {
    Some(draft((*seat.facts.methodologies.versions(code).last()?.methodology).clone(), seat))
}

fn draft(mut rules: Methodology, seat: &Seat) -> Dialog<Seat> {
    let register = &seat.facts.methodologies;
    let today = seat.facts.today();
    let before = register
        .versions(&rules.code)
        .last()
        .map_or_else(|| Arc::new(rules.clone()), |latest| latest.methodology.clone());
    rules.version = register.next_number(&rules.code);
    rules.effective =
        rules.effective.max(register.earliest_effect(&rules.code, Materiality::Material, today));
    rules.governance.reviewed = Some(today);
    let title = format!("Draft version {} of {}", rules.version, rules.code);
    let change = Change {
        before,
        reason: Input::new("Reason for the change"),
        materiality: Input::with("Kind of change", &Materiality::Material),
    };
    let editor = rules_fields::editor(rules, fields!(Methodology: "Takes effect on" => effective));
    let form = RulesForm::new(editor, Aim::Draft(Box::new(change)), seat);
    Dialog::new(title, "Save the draft", form).width(1080.0)
}

struct Change {
    before: Arc<Methodology>,
    reason: Input<String>,
    materiality: Input<Materiality>,
}

enum Aim {
    Create,
    /// The code that the price has now.
    Amend(PriceCode),
    Draft(Box<Change>),
}

struct RulesForm {
    editor: Editor<Methodology>,
    section: &'static str,
    aim: Aim,
    backtest: Backtest,
    /// The series that the desk holds.
    series: Vec<Name>,
}

impl Content<Seat> for RulesForm {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let width = ui.available_width();
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(width * 0.68);
                let tabs: Vec<_> = self.editor.sections().into_iter().map(|name| (name, name)).collect();
                ui.tabs(&mut self.section, &tabs);
                if let Some(rules) =
                    self.editor.value().ok().filter(|_| self.section == rules_fields::CALCULATION)
                {
                    ui.note(rules.method().join(" "));
                }
                self.editor.clash =
                    self.editor.value().ok().and_then(|rules| rules_fields::clash(rules.faults().err()?));
                self.editor.show(ui, self.section);
            });
            ui.add_space(10.0);
            ui.vertical(|ui| ui.tinted(Tone::Quiet, |ui| self.outlook(ui, seat)));
        });
    }

    fn ready(&self) -> Result<()> {
        self.editor.value().map(drop)
    }

    fn has_much_to_lose(&self) -> bool {
        self.editor.edited
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        if let Some((label, _)) = &self.editor.clash {
            self.section = self.editor.section_of(label).unwrap_or(self.section);
            return Err(form::marked());
        }
        let (desk, editor) = (&seat.desk, &seat.signer);
        let rules = self.editor.value()?.clone();
        let code = rules.code.clone();
        let (saved, done) = match &mut self.aim {
            Aim::Create => (desk.create_prices(editor, vec![rules]), "The price is created."),
            Aim::Amend(present) => (desk.amend_price(editor, present, rules), "The price is changed."),
            Aim::Draft(change) => {
                let proposal = Proposal {
                    methodology: Arc::new(rules),
                    reason: change.reason.needed()?,
                    materiality: change.materiality.value()?,
                };
                (
                    desk.change_methodologies(editor, MethodologyChange::Draft(proposal)),
                    "The draft awaits a colleague's approval.",
                )
            }
        };
        saved?;
        seat.go(Destination::Methodology(code));
        seat.close_with(done)
    }
}

impl RulesForm {
    fn new(editor: Editor<Methodology>, aim: Aim, seat: &Seat) -> Self {
        let series = seat.desk.series().into_iter().flatten().map(|series| series.name).collect();
        let calendars = typed::calendars(&seat.facts.calendars).optional("None");
        let editor = editor.control(rules_fields::CALENDAR, calendars);
        Self { editor, section: "Price", aim, backtest: Backtest::default(), series }
    }

    /// What the form amounts to, as it is filled in.
    fn outlook(&mut self, ui: &mut Ui, seat: &Seat) {
        if let Aim::Draft(change) = &mut self.aim {
            let kind = change.materiality.peek();
            change.reason.show(ui);
            change.materiality.show(ui);
            // Choosing the kind of change moves its date to the earliest that the kind allows.
            if let Some(chosen) = change.materiality.peek().filter(|&chosen| Some(chosen) != kind) {
                let earliest =
                    seat.facts.methodologies.earliest_effect(&change.before.code, chosen, seat.facts.today());
                self.editor.set(rules_fields::EFFECTIVE, earliest.max(change.before.effective).to_string());
            }
        }
        let rules = self.editor.value().and_then(|rules| rules.check().map(|()| rules));
        let Some(rules) = ui.or_failure(rules) else { return };
        self.unknown_terms(ui, seat, rules);
        let Aim::Draft(change) = &self.aim else {
            for paragraph in rules.in_words() {
                ui.small_text(paragraph.sentences.join(" "), Tone::Plain);
            }
            return;
        };
        let earliest = seat.facts.methodologies.earliest_effect(
            &rules.code,
            change.materiality.peek().unwrap_or_default(),
            seat.facts.today(),
        );
        ui.note(format!("It may take effect from {}.", words::date(earliest)));
        differences(ui, &change.before, rules);
        self.backtest.show(ui, seat, rules);
    }

    /// A series may be imported later, so this only warns: more often the name is mistyped.
    fn unknown_terms(&self, ui: &mut Ui, seat: &Seat, rules: &Methodology) {
        let terms =
            if let Calculation::Formula(formula) = &rules.calculation { &formula.terms[..] } else { &[] };
        let reference = rules.normalise.reference.iter().map(|reference| &reference.series);
        let is_known = |name: &Name| {
            self.series.contains(name) || seat.facts.methodologies.named(name, seat.facts.today()).is_some()
        };
        for name in terms.iter().map(|term| &term.of).chain(reference).filter(|name| !is_known(name)) {
            let warning =
                format!("⚠ The desk has no price or series called {name}. Check its spelling, or import it.");
            ui.small_text(warning, Tone::Caution);
        }
    }
}

/// The settings that differ, read through the form so that none can be missed.
pub fn differences(ui: &mut Ui, before: &Methodology, after: &Methodology) {
    let [before, after] =
        [before, after].map(|rules| rules_fields::editor(rules.clone(), Vec::new()).in_words());
    ui.caption("What changes");
    for (label, now) in after.iter().filter(|setting| !before.contains(setting)) {
        let was = before.iter().find(|(other, _)| other == label).map_or("empty", |(_, was)| was);
        ui.small_text(format!("{label}: {was} → {now}"), Tone::Plain);
    }
}
