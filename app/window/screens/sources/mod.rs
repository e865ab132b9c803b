//! Sources: the firms that give data, how their points have compared with published prices, and brands.

mod brands;
mod forms;
mod record;
mod today;

use egui::Ui;
pub use forms::{edit_brand, edit_source};
use pricedesk_core::point::{Source, Standing};
use pricedesk_core::values::{Name, words};
use record::Record;

use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, form, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::{Command, Screen};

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
            (Tab::Brands, _) => brands::page(ui, seat, &mut self.brand),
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
            record::read(seat, firm, &self.price)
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
        record::pattern(ui, &record.sessions, rules.and_then(|rules| rules.unit));
    }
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
        let line = format!("{} · {} · {}", contact.name, words::lower(contact.office), contact.reach);
        ui.label(line.trim_end_matches([' ', '·']));
    }
    match firm.contacts.len() {
        0 => ui.text("None yet.", Tone::Quiet),
        count @ 7.. => ui.note(format!("And {} more, under Edit.", count - 6)),
        _ => {}
    }
}
