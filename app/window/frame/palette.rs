//! The command palette, and the sheet of shortcuts.

use egui::{Align2, Button, Context, Id, Key, Modal, Modifiers, Ui};
use pricedesk_core::Result;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::PriceCode;

use super::switchboard::Screens;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::widgets::{Widgets, day, form};
use crate::window::screens::methodologies::rules_form;
use crate::window::seat::command::{Command, Listed, Screen, SessionCommand};
use crate::window::seat::{Destination, Seat};

const SHOWN: usize = 10;

enum Choice {
    Go(Destination),
    Run(Command),
    RunInSession(SessionCommand),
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
    /// Each word of the query starts one of its words. Chinese has no spaces, so it may start anywhere.
    fn answers(&self, query: &str) -> bool {
        let mut text = format!("{} {}", self.label, self.hint).to_lowercase();
        for (word, other) in SYNONYMS {
            if text.split(|letter: char| !letter.is_alphabetic()).any(|it| it == word) {
                text.extend([" ", other]);
            }
        }
        let starts_a_word = |(at, _)| !text[..at].ends_with(char::is_alphabetic);
        let found = |word: &str| text.match_indices(word).any(|it| !word.is_ascii() || starts_a_word(it));
        query.split_whitespace().all(found)
    }
}

pub struct Palette {
    query: String,
    chosen: usize,
    offers: Vec<Offer>,
}

impl Palette {
    pub fn new(seat: &Seat, screens: &Screens) -> Self {
        let (ctx, facts) = (&seat.ctx, &seat.facts);
        let go =
            |label: String, hint: String, to| Offer { label, hint, choice: Choice::Go(to), allowed: Ok(()) };
        let mut offers = Vec::new();
        if screens.session().is_some() {
            offers.extend(SessionCommand::ALL.iter().map(|&it| Offer {
                label: it.label().into(),
                hint: it.keys(ctx),
                choice: Choice::RunInSession(it),
                allowed: screens.workbench.allowed(it, seat),
            }));
        }
        offers.extend(Command::ALL.iter().filter(|&&it| it != Command::Palette).map(|&it| Offer {
            label: it.label().into(),
            hint: it.keys(ctx),
            choice: Choice::Run(it),
            allowed: seat.allowed(it),
        }));
        offers.extend(
            Screen::ALL
                .iter()
                .map(|&it| go(format!("Go to {}", it.label()), it.keys(ctx), Destination::Screen(it))),
        );
        let pages = [
            ("Calendars and holidays", Destination::Calendars),
            ("Brands", Destination::Brands),
            ("Cases and notices", Destination::Cases),
        ];
        offers.extend(pages.map(|(name, to)| go(format!("Go to {name}"), String::new(), to)));
        for it in &facts.agenda {
            offers.push(go(
                format!("{}, {}", it.methodology.name, day(it.id.date)),
                it.id.code.to_string(),
                Destination::Session(it.id.clone()),
            ));
        }
        for rules in facts.methodologies.all_on(facts.today()) {
            let (name, code) = (&rules.name, &rules.code);
            let next = rules
                .timetable(&facts.calendars)
                .session_at(facts.now)
                .map(|date| SessionId { code: code.clone(), date });
            let next = next.filter(|id| facts.agenda.iter().all(|it| it.id != *id));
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
        offers.extend(
            facts
                .sources
                .firms
                .keys()
                .map(|name| go(name.to_string(), "Source".into(), Destination::Source(name.clone()))),
        );
        offers.sort_by_key(|offer| offer.allowed.is_err());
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
                (_, Choice::DraftVersion(code)) => {
                    rules_form::new_version(&code, seat).into_iter().for_each(|form| seat.open(form))
                }
            }
        }
        if modal.inner.is_some() || modal.should_close() {
            *slot = None;
            ctx.memory_mut(|memory| memory.stop_text_input());
        }
    }

    /// The offer taken, if any.
    fn show(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(640.0);
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let search = form::search(ui, &mut self.query, "Type a command, a price or a source", f32::INFINITY);

        search.request_focus();
        let query = self.query.to_lowercase();
        let found: Vec<_> = (0..self.offers.len()).filter(|&at| self.offers[at].answers(&query)).collect();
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
        ui.columns_const(|[left, right]| {
            left.caption("Anywhere");
            list::<Command>(left);
            list::<Screen>(left);
            left.figure("Larger, smaller, usual size", "Ctrl with + − 0");
            left.figure("In History, undo the last entry of a series", SessionCommand::Undo.keys(left.ctx()));
            left.figure("Confirm a form, or leave it", "Enter, Esc");
            right.caption("In a session");
            list::<SessionCommand>(right);
            right.figure("Select a point, or several", "↑ ↓, with Shift");
            right.figure("Leave a text box for the points", "Esc");
        });
    })
    .width(720.0)
}
