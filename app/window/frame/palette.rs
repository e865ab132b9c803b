//! The command palette, and the sheet of shortcuts.

use egui::{Align2, Button, Context, Id, Key, Modal, Modifiers, Ui};
use pricedesk_core::Result;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::PriceCode;

use super::switchboard::Screens;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::search::{self, Fit};
use crate::window::kit::widgets::{Widgets, day, form};
use crate::window::screens::methodologies::rules_form;
use crate::window::seat::command::{BoardCommand, Command, Listed, Screen, SessionCommand};
use crate::window::seat::{Destination, Seat};

const SHOWN: usize = 10;

enum Choice {
    Go(Destination),
    Run(Command),
    RunInSession(SessionCommand),
    RunOnBoard(BoardCommand),
    DraftVersion(PriceCode),
}

struct Offer {
    label: String,
    hint: String,
    choice: Choice,
    allowed: Result<()>,
}

/// A word in a command's label, and another that people look for it by.
const SYNONYMS: [(&str, &str); 5] =
    [("create", "new"), ("add", "new"), ("import", "load"), ("export", "save"), ("shortcuts", "help")];

impl Offer {
    fn of(command: impl Listed, choice: Choice, allowed: Result<()>, ctx: &Context) -> Self {
        Self { label: command.label().into(), hint: command.keys(ctx), choice, allowed }
    }

    fn fit(&self, query: &str) -> Option<Fit> {
        let label = self.label.to_lowercase();
        let has = |word: &str| label.split(|letter: char| !letter.is_alphabetic()).any(|own| own == word);
        let others = SYNONYMS.iter().filter(|(word, _)| has(word)).map(|(_, other)| *other);
        search::fit(query, &[&self.label, &self.hint], &others.collect::<Vec<_>>().join(" "))
    }
}

pub struct Palette {
    query: String,
    chosen: usize,
    offers: Vec<Offer>,
}

impl Palette {
    pub fn new(seat: &Seat, screens: &mut Screens) -> Self {
        let (ctx, facts) = (&seat.ctx, &seat.facts);
        let go =
            |label: String, hint: String, to| Offer { label, hint, choice: Choice::Go(to), allowed: Ok(()) };
        let mut offers = Vec::new();
        if screens.session().is_some() {
            for &command in SessionCommand::ALL {
                let allowed = screens.workbench.allowed(command, seat);
                offers.push(Offer::of(command, Choice::RunInSession(command), allowed, ctx));
            }
        }
        if screens.shows_the_board() {
            for &command in BoardCommand::ALL {
                let allowed = screens.board.allowed(command, seat);
                offers.push(Offer::of(command, Choice::RunOnBoard(command), allowed, ctx));
            }
        }
        for &command in Command::ALL.iter().filter(|&&command| command != Command::Palette) {
            offers.push(Offer::of(command, Choice::Run(command), seat.allowed(command), ctx));
        }
        offers.extend(Screen::ALL.iter().map(|&screen| {
            go(format!("Go to {}", screen.label()), screen.keys(ctx), Destination::Screen(screen))
        }));
        let pages = [
            ("Calendars and holidays", Destination::Calendars),
            ("Shared tables: freight, duty and interest", Destination::Tables),
            ("Brands", Destination::Brands),
            ("Cases", Destination::Cases),
            ("Oversight", Destination::Oversight),
            ("People: roles, keys and who has synced", Destination::People),
        ];
        offers.extend(pages.map(|(name, to)| go(format!("Go to {name}"), String::new(), to)));
        for listed in &facts.agenda {
            offers.push(go(
                format!("{}, {}", listed.methodology.name, day(listed.id.date)),
                listed.id.code.to_string(),
                Destination::Session(listed.id.clone()),
            ));
        }
        for rules in facts.methodologies.all_on(facts.today()) {
            let (name, code) = (&rules.name, &rules.code);
            let next = rules
                .timetable(&facts.calendars)
                .session_at(facts.now)
                .map(|date| SessionId { code: code.clone(), date });
            let next = next.filter(|id| facts.agenda.iter().all(|listed| listed.id != *id));
            offers.extend(next.map(|id| {
                go(format!("{name}, {}", day(id.date)), code.to_string(), Destination::Session(id))
            }));
            offers.push(go(
                format!("History of {name}"),
                code.to_string(),
                Destination::History(code.into()),
            ));
            offers.push(go(
                format!("Rules of {name}"),
                code.to_string(),
                Destination::Methodology(code.clone()),
            ));
            offers.push(Offer {
                label: format!("Draft a new version of {name}…"),
                hint: code.to_string(),
                choice: Choice::DraftVersion(code.clone()),
                allowed: facts.as_editor("draft a methodology"),
            });
        }
        for firm in facts.sources.firms.values() {
            let page = || Destination::Source(firm.name.clone());
            offers.push(go(firm.name.to_string(), "Source".into(), page()));
            for contact in &firm.contacts {
                offers.push(go(format!("{}, {}", contact.name, firm.name), contact.reach.clone(), page()));
            }
        }
        Self { query: String::new(), chosen: 0, offers }
    }

    pub fn run(slot: &mut Option<Self>, ctx: &Context, seat: &mut Seat) {
        let Some(palette) = slot else { return };
        let area = Modal::default_area(Id::unique("palette")).anchor(Align2::CENTER_TOP, [0.0, 56.0]);
        let modal = Modal::new(Id::unique("palette")).area(area).show(ctx, |ui| palette.show(ui));
        if let Some(offer) = modal.inner.map(|at| palette.offers.swap_remove(at)) {
            match (offer.allowed, offer.choice) {
                (Err(why), _) => seat.fail(why),
                (_, Choice::Go(destination)) => seat.go(destination),
                (_, Choice::Run(command)) => seat.run(command),
                (_, Choice::RunInSession(command)) => seat.run_in_session(command),
                (_, Choice::RunOnBoard(command)) => seat.run_on_board(command),
                (_, Choice::DraftVersion(code)) => {
                    if let Some(form) = rules_form::new_version(&code, seat) {
                        seat.open(form);
                    }
                }
            }
        }
        if modal.inner.is_some() || modal.should_close() {
            *slot = None;
            ctx.memory_mut(|memory| memory.stop_text_input());
        }
    }

    /// The places of the offers that fit: an exact match first, and then what can be done now, the closest first.
    fn found(&self) -> Vec<usize> {
        let rank = |(at, offer): (usize, &Offer)| {
            let fit = offer.fit(&self.query)?;
            Some((fit != Fit::Exact, fit == Fit::Fragments, offer.allowed.is_err(), fit, at))
        };
        let mut ranks: Vec<_> = self.offers.iter().enumerate().filter_map(rank).collect();
        ranks.sort();
        ranks.into_iter().map(|(.., at)| at).collect()
    }

    /// The offer taken, if any.
    fn show(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(640.0);
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let search =
            form::search(ui, &mut self.query, "Type a command, a price, a firm or a contact", f32::INFINITY);

        search.request_focus();
        let found = self.found();
        self.chosen =
            if search.changed() { 0 } else { (self.chosen + usize::from(down)).saturating_sub(up.into()) };
        self.chosen = self.chosen.min(found.len().saturating_sub(1));
        let mut taken = found.get(self.chosen).copied().filter(|_| enter);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (place, &at) in found.iter().enumerate().skip(self.chosen.saturating_sub(SHOWN - 1)).take(SHOWN) {
            let offer = &self.offers[at];
            let label = egui::RichText::new(&offer.label);
            let line = Button::selectable(
                place == self.chosen,
                if offer.allowed.is_ok() { label } else { label.weak() },
            );
            let line =
                line.shortcut_text(&*offer.hint).truncate().min_size(egui::vec2(ui.available_width(), 28.0));
            taken = taken.or(ui.add(line).clicked().then_some(at));
        }
        match found.get(self.chosen).map(|&at| &self.offers[at].allowed) {
            None => ui.note("Nothing matches. Try fewer words, or a price's code."),
            Some(Err(why)) => ui.note(why),
            Some(Ok(())) => {}
        }
        taken
    }
}

pub fn shortcut_sheet() -> Dialog<Seat> {
    fn list<C: Listed>(ui: &mut Ui) {
        for command in C::ALL.iter().filter(|command| command.shortcut().is_some()) {
            let keys = command.keys(ui.ctx());
            ui.figure(command.label().trim_end_matches('…'), keys);
        }
    }
    Dialog::notice("Keyboard shortcuts", |ui, _| {
        ui.spacing_mut().item_spacing = egui::vec2(36.0, 5.0);
        ui.columns_const(|[left, middle, right]| {
            left.caption("Anywhere");
            list::<Command>(left);
            list::<Screen>(left);
            left.figure("Larger, smaller, usual size", "Ctrl with + − 0");
            left.figure("In History, undo the last entry of a series", SessionCommand::Undo.keys(left.ctx()));
            left.figure("Confirm a form, or leave it", "Enter, Esc");
            left.figure("Copy a table for a spreadsheet", "Ctrl+C");
            middle.caption("On the board");
            list::<BoardCommand>(middle);
            middle.figure("Select several", "↑ ↓, with Shift");
            right.caption("In a session");
            list::<SessionCommand>(right);
            right.figure("Select a point, or several", "↑ ↓, with Shift");
            right.figure("Leave a text box, or the session", "Esc");
        });
    })
    .width(1080.0)
}
