//! The bars above and below every screen.

use egui::{
    Align, Align2, Area, Button, Frame, Id, Label, Layout, Margin, Panel, RichText, ThemePreference, Ui,
};
use pricedesk_core::exchange::Place;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, demo};

use crate::window::dialogs::sync::Outcome;
use crate::window::kit::theme::{self, BODY, SMALL, Tone, colors};
use crate::window::kit::widgets::{self, Widgets, form};
use crate::window::seat::command::{self, Command, Listed, Screen, SessionCommand};
use crate::window::seat::{Destination, Leave, Message, Seat};

#[derive(Default)]
pub struct Status {
    /// The last thing done.
    pub said: String,
    pub failure: Option<Error>,
    pub synced: Option<Outcome>,
    pub sync_fraction: Option<f32>,
    /// Shown until dismissed.
    pub cautions: std::collections::BTreeSet<String>,
}

fn bar(ui: &Ui) -> Frame {
    Frame::new().fill(colors(ui).panel).inner_margin(Margin::symmetric(14, 0))
}

fn flat(ui: &mut Ui, text: RichText) -> egui::Response {
    ui.add(Button::new(text).frame_when_inactive(false))
}

/// Returns the screen whose tab is under the pointer, even behind a dialog.
pub fn top(ui: &mut Ui, seat: &mut Seat, current: Screen) -> Option<Screen> {
    let pointer = ui.input(|input| input.pointer.interact_pos());
    let mut pointed_at = None;
    Panel::top("top").exact_size(42.0).frame(bar(ui)).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            let roomy = ui.available_width() > 1150.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            if roomy {
                ui.bold("Pricedesk");
                ui.add_space(12.0);
            } else if widgets::is_narrow(ui) {
                ui.add_space(widgets::MENU_WIDTH);
                ui.spacing_mut().button_padding.x = 6.0;
            }
            let waiting = seat.facts.count_waiting();
            for &screen in Screen::ALL {
                let count = if screen == Screen::Review && waiting > 0 {
                    format!(" ({waiting})")
                } else {
                    String::new()
                };
                let text = RichText::new(format!("{}{count}", screen.label()));
                let text = if screen == current {
                    text.font(theme::strong(BODY)).color(colors(ui).ink(Tone::Accent))
                } else {
                    text
                };
                let tab = flat(ui, text).on_hover_text(screen.keys(ui.ctx()));
                form::name_input(&tab, screen.label());
                if pointer.is_some_and(|pointer| tab.rect.contains(pointer)) {
                    pointed_at = Some(screen);
                }
                if tab.clicked() {
                    seat.go(Destination::Screen(screen));
                }
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                desk_menu(ui, seat);
                ui.add_space(6.0);
                if seat.facts.people.is_demo() {
                    demo_people(ui, seat, roomy);
                }
                let keys = Command::Palette.keys(ui.ctx());
                let search = if roomy { format!("{}  {keys}", Command::Palette.label()) } else { keys };
                if flat(ui, RichText::new(search).color(colors(ui).ink(Tone::Quiet))).clicked() {
                    seat.run(Command::Palette);
                }
            });
        });
    });
    pointed_at
}

fn desk_menu(ui: &mut Ui, seat: &mut Seat) {
    use Command::*;
    let name: String = seat.signer.name.as_str().chars().take(24).collect();
    let title = if seat.facts.people.is_demo() { "Desk".into() } else { format!("{name} · Desk") };
    ui.menu_button(title, |ui| {
        let role = seat
            .facts
            .actor
            .as_ref()
            .map(|actor| words::lower(actor.role))
            .unwrap_or_else(|_| "not admitted".into());
        ui.bold(widgets::shown(seat.facts.people.desk_name()));
        ui.note(format!("Signed in as {name} ({role})"));
        let groups: [&[Command]; 4] = [
            &[SendBundle, OpenBundle, Sync, Backups],
            &[SetUp, Outbox, Masthead],
            &[Shortcuts],
            &[ChangePassphrase, Encryption, IdleLock, Lock, CloseDesk],
        ];
        let mut theme = ui.options(|options| options.theme_preference);
        ui.horizontal(|ui| {
            for (choice, label) in [
                (ThemePreference::System, "System"),
                (ThemePreference::Light, "Light"),
                (ThemePreference::Dark, "Dark"),
            ] {
                if ui.radio_value(&mut theme, choice, label).clicked() {
                    ui.ctx().set_theme(theme);
                }
            }
        });
        for group in groups {
            ui.separator();
            for &command in group {
                if command::menu_item(ui, command, &seat.allowed(command)) {
                    seat.run(command);
                }
            }
        }
    });
}

fn demo_people(ui: &mut Ui, seat: &mut Seat, roomy: bool) {
    for name in demo::PEOPLE.into_iter().rev().filter_map(Name::new) {
        let button = ui.choice(name.as_str(), name == seat.signer.name);
        form::name_input(&button, &format!("Act as {name}"));
        if button.clicked() {
            seat.outbox.push(Message::Leave(Leave::Become(name)));
        }
    }
    if roomy {
        ui.add_space(4.0);
        ui.note("Act as");
        ui.add_space(14.0);
    }
}

pub fn status(ui: &mut Ui, seat: &mut Seat, status: &mut Status, undoable: Option<String>) {
    Panel::bottom("status").exact_size(28.0).frame(bar(ui)).show(ui, |ui| {
        ui.spacing_mut().button_padding.y = 2.0;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let small =
                |ui: &Ui, text: String, tone| RichText::new(text).size(SMALL).color(colors(ui).ink(tone));
            if let Some(deed) = undoable {
                let keys = SessionCommand::Undo.keys(ui.ctx());
                let text = format!("Undo: {}  {keys}", widgets::cut_short(&deed, 48));
                if flat(ui, small(ui, text, Tone::Quiet)).on_hover_text(format!("Undo: {deed}")).clicked() {
                    seat.outbox.push(Message::Undo);
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                if seat.facts.people.is_demo() {
                    ui.small_text("Demo: all firms and prices are invented", Tone::Caution);
                }
                if let Some((text, tone, command)) = exchange(seat, status)
                    && flat(ui, small(ui, text, tone)).clicked()
                {
                    seat.run(command);
                }
                if let Some((text, tone)) = delivery(seat)
                    && flat(ui, small(ui, text, tone)).clicked()
                {
                    seat.run(Command::Outbox);
                }
                ui.add(Label::new(small(ui, status.said.clone(), Tone::Plain)).truncate());
            });
        });
    });
    if let Some(caution) = status.cautions.first().cloned() {
        Panel::top("caution")
            .frame(Frame::new().fill(colors(ui).tint(Tone::Caution)).inner_margin(Margin::symmetric(14, 6)))
            .show(ui, |ui| {
                let dismiss = |ui: &mut Ui| {
                    if ui.button("Dismiss").clicked() {
                        status.cautions.remove(&caution);
                    }
                };
                ui.split_row(dismiss, |ui| ui.text(&caution, Tone::Caution));
            });
    }
    failure(ui, status);
}

/// What is waiting to be sent, and the command that deals with it.
fn exchange(seat: &Seat, status: &Status) -> Option<(String, Tone, Command)> {
    let facts = &seat.facts;
    let waiting = format!("{} to send", words::count(facts.unsent, "change"));
    let Some(place) = &facts.sync_place else {
        let text = if facts.unsent > 0 { waiting } else { "Nothing to send".into() };
        return (!facts.elsewhere.is_empty()).then_some((text, Tone::Quiet, Command::SendBundle));
    };
    let (state, tone) = match (&status.synced, status.sync_fraction) {
        (_, Some(fraction)) => (format!("syncing, {:.0}%", fraction * 100.0), Tone::Quiet),
        (None, _) => ("syncing".into(), Tone::Quiet),
        (Some(Err(error)), _) => {
            let why = in_brief(error, place);
            let text = if facts.unsent > 0 { format!("{why} · {waiting}") } else { why.to_owned() };
            return Some((text, Tone::Caution, Command::Sync));
        }
        (Some(Ok(None)), _) => (format!("the folder has turned empty · {waiting}"), Tone::Caution),
        (Some(Ok(Some(synced))), _) if !synced.notes.is_empty() => {
            ("some work has not come in".into(), Tone::Caution)
        }
        _ if facts.unsent > 0 => (waiting, Tone::Quiet),
        _ => ("up to date".into(), Tone::Quiet),
    };
    let kind = if matches!(place, Place::Hub(_)) { "Hub" } else { "Folder sync" };
    Some((format!("{kind}: {state}"), tone, Command::Sync))
}

/// Why a sync failed. The dialog has all of it.
fn in_brief<'a>(error: &'a Error, place: &Place) -> &'a str {
    match place {
        _ if !error.is_passing() => "Sync has stopped",
        Place::Hub(_) => error.cause().split(['.', ':']).next().unwrap_or_default(),
        _ => "The sync folder cannot be used",
    }
}

/// How things stand with subscribers, once an outbox has been chosen.
fn delivery(seat: &Seat) -> Option<(String, Tone)> {
    let waiting = seat.facts.outbox.as_ref()?.waiting;
    let events = words::count(waiting, "event");
    Some(match seat.undelivered() {
        Some(_) => (format!("Outbox: {events} undelivered"), Tone::Bad),
        None if waiting > 0 => (format!("Outbox: delivering {events}"), Tone::Quiet),
        None => ("Outbox: all delivered".into(), Tone::Quiet),
    })
}

/// A refusal that has no form to show in. It stays until the next key or click.
fn failure(ui: &Ui, status: &Status) {
    let Some(error) = &status.failure else { return };

    Area::new(Id::unique("failure"))
        .order(egui::Order::Foreground)
        .anchor(Align2::CENTER_TOP, [0.0, 50.0])
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).fill(colors(ui).tint(Tone::Bad)).inner_margin(12).show(ui, |ui| {
                ui.set_max_width(560.0);
                ui.text(error, Tone::Bad);
            });
        });
}
