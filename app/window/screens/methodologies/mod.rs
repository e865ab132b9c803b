//! Methodologies: each price's rules in plain words, their versions, and the drafts of new ones.

mod backtest;
mod calendar_forms;
mod calendars;
mod consultation;
mod lifecycle;
mod mends;
mod rules_fields;
pub mod rules_form;
mod tables;

use std::sync::Arc;

use egui::Ui;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::register::{Draft, MethodologyChange, Version};
use pricedesk_core::values::{CalendarId, Digest, PriceCode, words};

use crate::window::dialogs::{ask, export};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, form, when};
use crate::window::seat::command::{Command, Screen};
use crate::window::seat::{Destination, Seat};
use backtest::Backtest;
use calendars::CalendarPage;
use consultation::Consultations;
use lifecycle::Lifecycle;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Price,
    Calendars,
    Tables,
}

#[derive(Default)]
pub struct Methodologies {
    chosen: Option<PriceCode>,
    /// An earlier or later version than the one in force.
    version: Option<Digest>,
    page: Page,
    lifecycle: Lifecycle,
    calendars: CalendarPage,
    search: String,
    backtest: Backtest,
    consultations: Consultations,
    mends: mends::Mends,
}

impl Methodologies {
    /// A price, or with none, the calendars.
    pub fn open(&mut self, code: Option<PriceCode>) -> Screen {
        self.page = if code.is_some() { Page::Price } else { Page::Calendars };
        self.version = None;
        self.chosen = code.or(self.chosen.take());
        Screen::Methodologies
    }

    pub fn open_calendar(&mut self, calendar: CalendarId) -> Screen {
        self.calendars.open(calendar);
        self.open(None)
    }

    pub fn open_tables(&mut self) -> Screen {
        self.page = Page::Tables;
        Screen::Methodologies
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let facts = seat.facts.clone();
        let mut prices: Vec<_> = facts.methodologies.all_on(facts.today()).collect();
        prices.sort_by_key(|rules| (&rules.family, &rules.code));
        self.chosen = self
            .chosen
            .take()
            .filter(|code| !facts.methodologies.is_retired(code))
            .or_else(|| facts.agenda.first().map(|listed| listed.id.code.clone()))
            .or(prices.first().map(|rules| rules.code.clone()));
        ui.headed_sidebar("Prices", |ui| self.sidebar(ui, seat, prices));
        if self.page == Page::Tables {
            return ui.page(|ui| tables::page(ui, seat));
        }
        let Some(code) = self.chosen.clone().filter(|_| self.page == Page::Price) else {
            return ui.page(|ui| self.calendars.show(ui, seat));
        };
        let versions = facts.methodologies.versions(&code);
        let chosen = versions
            .iter()
            .find(|version| Some(version.adopted.record) == self.version)
            .map(|version| &version.methodology);
        let Some(rules) = chosen.or(facts.methodologies.nearest(&code, facts.today())) else {
            return ui.page(|_| ());
        };
        ui.side_panel("versions", |ui| {
            ui.scrolling("versions", |ui| {
                let mut open = facts.methodologies.drafts.iter().filter(|draft| draft.is_open());
                if let Some(draft) = open.find(|draft| draft.proposal.methodology.code == code) {
                    self.draft(ui, seat, draft, versions.last().map_or(rules, |latest| &latest.methodology));
                }
                self.mends.show(ui, seat, &code);
                self.consultations.outcome(ui, seat, &code);
                ui.caption("Versions");
                for version in versions.iter().rev() {
                    let title = version_title(version);
                    let detail = format!(
                        "{}. Adopted by {}, {}.",
                        version.reason.trim_end_matches('.'),
                        version.adopted.author,
                        when(version.adopted.at)
                    );
                    if ui.item(&title, (&detail, Tone::Quiet), version.methodology == *rules) {
                        self.version = Some(version.adopted.record);
                    }
                }
                consultation::change_log(ui, seat, &code);
            });
        });
        ui.page(|ui| page(ui, seat, rules, &mut self.lifecycle));
    }

    fn sidebar(&mut self, ui: &mut Ui, seat: &mut Seat, mut prices: Vec<&Arc<Methodology>>) {
        let facts = seat.facts.clone();
        seat.button(ui, "Add prices…", Command::AddPrices);
        if ui.item("Calendars and holidays", ("", Tone::Quiet), self.page == Page::Calendars) {
            self.open(None);
        }
        if ui.item("Shared tables", ("", Tone::Quiet), self.page == Page::Tables) {
            self.open_tables();
        }
        if ui.item("Rates and reference series", ("", Tone::Quiet), false) {
            seat.go(Destination::Screen(Screen::History));
        }
        form::search(ui, &mut self.search, "Find a price", ui.available_width() - 9.0);
        let search = self.search.to_lowercase();
        prices.retain(|rules| {
            format!("{} {} {}", rules.code, rules.name, rules.family).to_lowercase().contains(&search)
        });
        ui.list(|ui| {
            for family in prices.chunk_by(|a, b| a.family == b.family) {
                ui.caption(&family[0].family);
                for rules in family {
                    if ui.item(
                        &rules.name,
                        (rules.code.as_str(), Tone::Quiet),
                        self.page == Page::Price && self.chosen.as_ref() == Some(&rules.code),
                    ) {
                        self.open(Some(rules.code.clone()));
                    }
                }
            }
            if facts.methodologies.retired().next().is_some() {
                ui.add_space(8.0);
                if ui.action("Bring back a price…", &facts.as_editor("bring a price back")) {
                    seat.open(lifecycle::bring_back(seat));
                }
            }
        });
    }

    fn draft(&mut self, ui: &mut Ui, seat: &mut Seat, draft: &Draft, before: &Methodology) {
        let (proposal, record) = (&draft.proposal, draft.drafted.record);
        let rules = &proposal.methodology;
        ui.caption(format!("Draft of version {}, from {}", rules.version, words::date(rules.effective)));
        ui.card(|ui| {
            ui.label(&proposal.reason);
            ui.note(format!(
                "{}. Drafted by {}, {}.",
                proposal.materiality,
                draft.drafted.author,
                when(draft.drafted.at)
            ));
            rules_form::differences(ui, before, rules);
            self.backtest.show(ui, seat, rules);
            for comment in &draft.comments {
                ui.plain(format!("{}: {}", comment.by.author, comment.text));
            }
            let is_announced = self.consultations.show(ui, seat, record);
            let may_approve = seat
                .facts
                .actor
                .clone()
                .and_then(|actor| seat.facts.methodologies.may_approve(record, &actor))
                .and(is_announced);
            ui.horizontal_wrapped(|ui| {
                let version = format!("version {} of {}", rules.version, rules.code);
                if ui.primary("Approve…", &may_approve) {
                    let from = words::date(rules.effective);
                    let meaning = format!("It applies from {from}, and only a later version can change it.");
                    let change = MethodologyChange::Approve { draft: record };
                    seat.open(decide("Approve", &version, meaning, change, "The new version is adopted."));
                }
                if ui.action("Comment…", &Ok(())) {
                    seat.open(comment(record));
                }
                if ui.action("Withdraw…", &seat.facts.as_editor("withdraw a draft")) {
                    let meaning = "The draft is set aside for good, and the present rules stand.".into();
                    let change = MethodologyChange::Withdraw { draft: record };
                    seat.open(decide("Withdraw", &version, meaning, change, "The draft is withdrawn."));
                }
            });
            if let Err(why) = may_approve {
                ui.note(why);
            }
        });
    }
}

fn page(ui: &mut Ui, seat: &mut Seat, rules: &Arc<Methodology>, lifecycle: &mut Lifecycle) {
    let unit = rules.unit.map(|unit| format!(" · {unit}")).unwrap_or_default();
    ui.title(
        &rules.name,
        &format!("{} · version {}{unit} · {}", rules.code, rules.version, rules.family),
        |ui| {
            if ui.action("Draft a new version…", &seat.facts.as_editor("draft a methodology"))
                && let Some(form) = rules_form::new_version(&rules.code, seat)
            {
                seat.open(form);
            }
            if ui.action("Export…", &Ok(())) {
                seat.open(export::methodology(rules.clone(), seat));
            }
        },
    );
    lifecycle.show(ui, seat, rules);
    ui.scrolling("rules", |ui| {
        ui.set_max_width(ui.available_width().min(820.0));
        for paragraph in rules.in_words() {
            ui.add_space(6.0);
            ui.bold(paragraph.heading);
            ui.label(paragraph.sentences.join(" "));
        }
        lifecycle::shared_tables(ui, seat, rules);
        if !rules.ours.is_empty() {
            ui.add_space(8.0);
            ui.note("The publisher of this methodology has not endorsed Pricedesk or these readings.");
        }
    });
}

fn comment(draft: Digest) -> Dialog<Seat> {
    ask(["Comment on the draft", "Add the comment", "Comment", "It stays on the desk."], move |text, seat| {
        let change = MethodologyChange::Comment { draft, text };
        seat.done(seat.desk.change_methodologies(&seat.signer, change), "Comment added.")
    })
}

/// Neither can be undone, so each is asked about.
fn decide(
    verb: &str,
    version: &str,
    meaning: String,
    change: MethodologyChange,
    done: &'static str,
) -> Dialog<Seat> {
    Dialog::<Seat>::asking(format!("{verb} {version}?"), verb, meaning, move |seat| {
        seat.done(seat.desk.change_methodologies(&seat.signer, change.clone()), done)
    })
}

/// A first version's date is only the earliest that a session may have, unless the price was yet to begin.
fn version_title(version: &Version) -> String {
    let rules = &version.methodology;
    if rules.version == 1 && rules.effective <= version.adopted.at.date_naive() {
        return "Version 1".into();
    }
    format!("Version {}, from {}", rules.version, words::date(rules.effective))
}
