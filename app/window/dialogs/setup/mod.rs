//! Setting a desk up on one page: its prices, its people, its sources and its past. Any part can be left for later.

mod colleagues;
mod sheets;

use std::sync::Arc;

use colleagues::Colleagues;
use egui::Ui;
use pricedesk_core::desk::{Desk, Family};
use pricedesk_core::methodology::{Methodology, TwoPeople};
use pricedesk_core::values::words;
use pricedesk_core::{Progress, Result, Signer};
use sheets::Sheets;

use super::{import, locking};
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::parts::price_rows::PriceRows;
use crate::window::seat::command::{Command, Screen};
use crate::window::seat::{Destination, Message, Seat};

const WIDTH: f32 = 1000.0;
const PASTE: &str = "Type a row for each, or paste a table headed Name, Unit, Method, Days and City.";

pub fn dialog(seat: &Seat) -> Result<Dialog<Seat>> {
    let families =
        seat.desk.families()?.into_iter().map(|family| Choice { is_ticked: family.is_covered, family });
    let form = Setup {
        prices: PriceRows::default(),
        families: families.collect(),
        colleagues: Colleagues::default(),
        two_people: two_people(),
        sheets: Sheets::default(),
    };
    Ok(Dialog::new("Set up the desk", "Set up", form).width(WIDTH).left_by("Later"))
}

fn two_people() -> Input<TwoPeople> {
    Input::with("A reporter and an editor alone may publish these prices", &TwoPeople::Never)
}

struct Choice {
    family: Family,
    is_ticked: bool,
}

struct Setup {
    prices: PriceRows,
    families: Vec<Choice>,
    colleagues: Colleagues,
    two_people: Input<TwoPeople>,
    sheets: Sheets,
}

fn part(ui: &mut Ui, title: &str, help: &str) {
    ui.horizontal_wrapped(|ui| {
        ui.bold(title);
        ui.note(help);
    });
}

impl Content<Seat> for Setup {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        ui.spacing_mut().item_spacing.y = 6.0;
        part(ui, "1  Prices", PASTE);
        self.prices.show(ui, seat);
        ui.horizontal_wrapped(|ui| {
            ui.note("Shipped prices to keep and cover:");
            for Choice { family, is_ticked } in &mut self.families {
                let tick =
                    ui.add_enabled(family.can_be_left_out, egui::Checkbox::new(is_ticked, &family.name));
                tick.on_hover_text(words::count(family.codes.len(), "price"))
                    .on_disabled_hover_text("The desk has submitted one of these.");
            }
        });
        ui.separator();
        part(
            ui,
            "2  People",
            "A reporter prices, any colleague can review, and an editor signs off. Each types their own passphrase.",
        );
        self.colleagues.show(ui, seat);
        if !self.prices.is_blank() && self.is_a_pair(seat) {
            ui.columns_const(|[left, _]| self.two_people.show(left));
        }
        ui.separator();
        let prices = self.prices_to_come(seat);
        self.sheets.show(ui, seat, prices);
    }

    fn has_much_to_lose(&self) -> bool {
        !self.prices.is_blank() || !self.colleagues.is_blank()
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let two_people = if self.is_a_pair(seat) { self.two_people.value()? } else { TwoPeople::Never };
        // Both are read before either is refused, so that every fault is marked at once.
        let prices = self.prices.value(seat, two_people);
        let colleagues = self.colleagues.value(seat);
        let prices = prices?;
        let colleagues = colleagues?;
        let sheets = self.sheets.value()?;
        let ticked =
            self.families.iter().filter(|choice| choice.is_ticked).map(|choice| choice.family.name.clone());
        let families = self.chooses_prices().then(|| ticked.collect::<Vec<_>>());
        let is_now_shared = !colleagues.is_empty() && locking::is_one_persons(seat);
        let work = move |desk: &Desk, editor: &Signer, progress: &Progress| {
            desk.at_once(|| {
                if let Some(families) = families {
                    desk.choose_families(editor, &families)?;
                }
                if !prices.is_empty() {
                    desk.create_prices(editor, prices)?;
                }
                for colleague in colleagues {
                    progress.check()?;
                    desk.add_person(editor, &colleague.name, colleague.role, &colleague.passphrase)?;
                }
                sheets::enter(sheets, desk, editor, progress)
            })
        };
        seat.work(work, move |unsettled, seat| {
            seat.say("Done. Ctrl+L switches person.");
            seat.go(Destination::Screen(Screen::Today));
            if let Some((target, path)) = unsettled {
                seat.open(import::dialog(target, import::Input::File(path)));
                seat.outbox.extend(is_now_shared.then(|| Message::Caution(locking::SHARED_NOW.into())));
            } else if is_now_shared {
                seat.open(locking::part_passphrases());
            }
        })
    }
}

impl Setup {
    fn is_a_pair(&self, seat: &Seat) -> bool {
        seat.facts.people.working().count() + self.colleagues.working() < 3
    }

    /// Those that the desk will have once it is set up.
    fn prices_to_come(&self, seat: &Seat) -> Vec<Arc<Methodology>> {
        let is_ticked = |rules: &Methodology| {
            let choice = self.families.iter().find(|choice| choice.family.codes.contains(&rules.code));
            choice.map(|choice| choice.is_ticked)
        };
        let held = &seat.facts.methodologies;
        let listed = held.all_on(seat.facts.today());
        let kept = listed.filter(|rules| !self.chooses_prices() || is_ticked(rules) != Some(false));
        let brought_back = held.retired().filter(|rules| is_ticked(rules) == Some(true));
        self.prices.so_far().into_iter().chain(kept.chain(brought_back).cloned()).collect()
    }

    /// With nothing typed and no tick changed, the shipped prices are left as they are.
    fn chooses_prices(&self) -> bool {
        !self.prices.is_blank()
            || self.families.iter().any(|choice| choice.is_ticked != choice.family.is_covered)
    }
}

/// The first part alone.
pub fn add_prices() -> Dialog<Seat> {
    Dialog::new("Add prices", "Create", AddPrices { prices: PriceRows::default(), two_people: two_people() })
        .width(WIDTH)
}

struct AddPrices {
    prices: PriceRows,
    two_people: Input<TwoPeople>,
}

impl Content<Seat> for AddPrices {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        ui.note(format!("{PASTE} Until a price is first submitted, you can change any of its rules alone."));
        self.prices.show(ui, seat);
        ui.columns_const(|[left, _]| self.two_people.show(left));
        if ui.link("Start from a formula, a copy or a methodology file instead…").clicked() {
            seat.run(Command::NewPrice);
        }
    }

    fn has_much_to_lose(&self) -> bool {
        !self.prices.is_blank()
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let prices = self.prices.value(seat, self.two_people.value()?)?;
        let done = format!("Created {}.", words::count(prices.len(), "price"));
        let first = prices.first().map(|rules| rules.code.clone());
        seat.desk.create_prices(&seat.signer, prices)?;
        if let Some(code) = first {
            seat.go(Destination::Methodology(code));
        }
        seat.close_with(done)
    }
}
