//! What subscribers get, and where: the day's report, its masthead, and the outbox.

use std::collections::BTreeSet;
use std::path::Path;

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::Place;
use pricedesk_core::register::Masthead;
use pricedesk_core::report::{self, Bulletin, Format, MarketReport, Medium};
use pricedesk_core::values::{Currency, Name, Vocabulary, words};
use pricedesk_core::{Error, Result, write_whole};

use super::export::{choose_ending, endings, offered};
use super::sync::PlaceInput;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{self, PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;

struct ReportForm {
    date: Input<NaiveDate>,
    market: Input<Option<Name>>,
    path: PathInput,
    /// The name that was last offered. It follows the day and the market until another is typed.
    stem: String,
    open: Input<bool>,
}

pub fn report(date: NaiveDate, seat: &Seat) -> Dialog<Seat> {
    let markets: BTreeSet<_> = seat.facts.agenda.iter().map(|listed| listed.methodology.market()).collect();
    let stem = MarketReport::file_stem(None, date);
    let form = ReportForm {
        date: Input::with("Day", &date),
        market: Input::new("Market").control(Control::among(markets).optional("All markets")),
        path: offered(seat, &stem, Format::Pdf),
        stem,
        open: Input::new("Open it once it is saved"),
    };
    Dialog::new("The day's report", "Export", form).width(600.0)
}

impl ReportForm {
    fn rename(&mut self) {
        let (Some(date), Some(market), Some(path)) = (self.date.peek(), self.market.peek(), self.path.peek())
        else {
            return;
        };
        let stem = MarketReport::file_stem(market.as_ref(), date);
        if stem != self.stem && path.file_stem().is_some_and(|own| *own == *self.stem) {
            self.path.set(&path.with_file_name(&stem).with_extension(path.extension().unwrap_or_default()));
            self.stem = stem;
        }
    }
}

impl Content<Seat> for ReportForm {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        self.date.show_beside(ui, &mut self.market);
        self.rename();
        let tables = [Format::Xlsx, Format::Csv, Format::Json, Format::Text];
        choose_ending(ui, &mut self.path, &[endings(Medium::ALL), endings(&tables)].concat());
        ui.note(match self.path.peek().and_then(|path| Medium::of_path(&path)) {
            Some(Medium::Mail) => {
                "A draft for your own mail program, with the PDF attached. Pricedesk sends nothing."
            }
            Some(_) => {
                "The market report: prices, charts, commentary, notices, and how each price was reached."
            }
            None => "Every price's bulletin, with its trade log.",
        });
        self.open.show(ui);
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let date = self.date.value()?;
        let market = self.market.value()?;
        let opens = self.open.value()?;
        if market.is_some() && Medium::of_path(&self.path.value()?).is_none() {
            let remedy = "Choose all markets, or a PDF, a web page or an email.";
            return Err(self.market.mark(Error::new("Only the market report is given by market.", remedy)));
        }
        let path = self.path.destination()?;
        seat.work(
            move |desk, _, _| write_whole(&path, &day(desk, date, market.as_ref(), &path)?).map(|()| path),
            move |path, seat| {
                let opened = if opens { path::open_elsewhere(&path) } else { Ok(()) };
                seat.report(opened, &format!("Saved {}.", path.display()));
            },
        )
    }
}

fn day(desk: &Desk, date: NaiveDate, market: Option<&Name>, path: &Path) -> Result<Vec<u8>> {
    match Medium::of_path(path) {
        Some(medium) => MarketReport::of(desk, date, market)?.write(medium),
        None => report::export(&Bulletin::of_day(desk, date)?, Format::of_path(path)?),
    }
}

struct MastheadForm {
    was: Masthead,
    agency: Input<Option<Name>>,
    contact: Input<String>,
    email: Input<String>,
    currency: Input<Option<Currency>>,
    logo: PathInput,
    keeps_logo: Input<bool>,
    small_print: Input<String>,
}

pub fn masthead(seat: &Seat) -> Result<Dialog<Seat>> {
    let was = seat.desk.masthead()?;
    let form = MastheadForm {
        agency: Input::with(
            "The agency's name",
            &was.agency.clone().or(seat.facts.people.desk_name().cloned()),
        ),
        contact: Input::with("Address, telephone or web site", &was.contact),
        email: Input::with("Email address", &was.email),
        currency: Input::with("Also show prices in", &was.currency),
        logo: PathInput::new("New logo, as PNG or JPEG", Purpose::Open),
        keeps_logo: Input::with("Keep the present logo", &true),
        small_print: Input::with("Small print", &was.small_print).control(Control::Paragraph),
        was,
    };
    Ok(Dialog::new("Masthead of the report", "Save", form).width(600.0))
}

impl Content<Seat> for MastheadForm {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        self.agency.show(ui);
        self.contact.show(ui);
        self.email.show_beside(ui, &mut self.currency);
        self.logo.show(ui);
        if self.was.logo.is_some() && self.logo.peek().is_none() {
            self.keeps_logo.show(ui);
        }
        self.small_print.show(ui);
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let mut masthead = self.was.clone();
        masthead.agency = self.agency.value()?;
        masthead.contact = self.contact.value()?;
        masthead.email = self.email.value()?;
        masthead.currency = self.currency.value()?;
        masthead.small_print = self.small_print.value()?;
        if !self.keeps_logo.value()? {
            masthead.logo = None;
        }
        let logo = self.logo.peek();
        seat.work(
            move |desk, signer, _| desk.change_masthead(signer, masthead, logo.as_deref()),
            |(), seat| seat.say("The masthead is saved."),
        )
    }
}

pub fn outbox(seat: &Seat) -> Dialog<Seat> {
    let chosen = shown(seat.facts.outbox.as_ref().map(|outbox| &outbox.place));
    if let Err(why) = seat.facts.as_editor("choose where prices are delivered") {
        return Dialog::<Seat>::notice("Outbox for subscribers", move |ui, seat| {
            ui.plain(if chosen.is_empty() {
                "No outbox is chosen.".into()
            } else {
                format!("It is {chosen}.")
            });
            standing(ui, seat);
            ui.note(&why);
        });
    }
    let place = seat.facts.outbox.as_ref().and_then(|outbox| Place::named(Path::new(&outbox.place)).ok());
    let mut input = PlaceInput::new("Folder", place.as_ref());
    if let (None, Some(Place::Hub(hub))) = (&place, &seat.facts.sync_place) {
        input.suggest_hub(hub);
    }
    Dialog::<Seat>::form(
        "Outbox for subscribers",
        "Save",
        input,
        |place, ui, seat| {
            ui.label(
                "Every price, correction, average and notice is written there within seconds, \
                 while anyone is signed in on this laptop. It starts with all that has been published so far.",
            );
            place.show(ui);
            ui.note("A folder gets CSV and JSON files, and a hub the table pricedesk.feed. Several laptops may deliver to one place. Leave it empty to stop.");
            standing(ui, seat);
        },
        |place, seat| {
            let place = place.value()?;
            let done = if place.is_some() { "The outbox is on." } else { "The outbox is off." };
            seat.work(
                move |desk, signer, _| {
                    if let Some(place) = &place {
                        desk.keep_password(signer, place)?;
                    }
                    desk.choose_outbox(signer, place.as_ref().map(Place::to_string).as_deref())
                },
                move |(), seat| seat.say(done),
            )
        },
    )
    .width(560.0)
}

fn standing(ui: &mut Ui, seat: &Seat) {
    if let Some((outbox, failure)) = seat.undelivered() {
        let count = words::count(outbox.waiting, "event");
        ui.banner(format!("{count} undelivered: {}. {failure}", outbox.in_words()), Tone::Bad);
    }
}
