//! The window: a lobby until someone is at a desk, and then the shell around the screens.

mod aside;
mod background;
mod bars;
mod idle;
mod launch;
mod lobby;
mod palette;
mod shell;
mod switchboard;
mod syncing;

use std::path::PathBuf;

pub(crate) use launch::launch;
use lobby::{Arrival, Entrance};
use pricedesk_core::KeyId;
use pricedesk_core::values::Clock;
use shell::Shell;
use switchboard::Screens;

use crate::Places;
use crate::window::dialogs::fieldwork;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::{theme, type_ahead};
use crate::window::seat::{Leave, Message, Seat};

/// What the window opens on.
#[derive(Clone, Debug)]
pub enum Start {
    LastDesk,
    Demo,
    Desk(PathBuf),
    /// What was double-clicked: a bundle or a join request for one's own desk, or else a desk.
    File(PathBuf),
}

pub struct Window {
    places: Places,
    entrance: Entrance,
    shell: Option<Shell>,
    /// They outlast a lock or a change of person, so that half-typed text does too.
    screens: Option<(PathBuf, Screens)>,
    /// The form that was open when the window locked itself, and whose it is.
    unfinished: Option<(PathBuf, KeyId, Dialog<Seat>)>,
}

impl Window {
    pub fn new(ctx: &egui::Context, places: Places, clock: Clock, start: Start) -> Self {
        theme::install(ctx);
        ctx.add_plugin(type_ahead::TypeAhead::default());
        let mut entrance = Entrance::new(places.clone(), clock);
        match start {
            Start::Demo => entrance.try_demo(),
            Start::Desk(path) => entrance.open(&path),
            Start::File(path) => entrance.receive(&path),
            Start::LastDesk => {
                if let Some(path) = places.last_desk().filter(|path| path.exists()) {
                    entrance.open(&path);
                }
            }
        }
        Self { places, entrance, shell: None, screens: None, unfinished: None }
    }

    fn take_seat(&mut self, ctx: &egui::Context) {
        let Some(Arrival { desk, signer, head_start }) = self.entrance.arrival() else { return };
        self.places.remember(desk.path());
        self.screens.take_if(|(path, _)| path != desk.path());
        let unfinished =
            self.unfinished.take().filter(|(path, key, _)| path == desk.path() && *key == signer.key());
        match Seat::new(ctx, desk, signer, self.places.clone()).and_then(Shell::new) {
            Ok(mut shell) => {
                shell.seat.head_start = head_start.filter(|start| start.moment == shell.seat.facts.moment());
                shell.dialog = unfinished.map(|(.., dialog)| dialog);
                if let Some(file) = self.entrance.brought() {
                    shell.seat.outbox.extend(fieldwork::opener_of(&file).map(Message::Open));
                }
                self.shell = Some(shell);
            }
            Err(error) => self.entrance.fail(error),
        }
        ctx.request_repaint();
    }

    /// One frame.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        let focused = ui.memory(|memory| memory.focused());
        self.draw(ui);
        // The arrows belong to tables, lists and text. Only in a menu do they move the focus.
        if !ui.ctx().any_popup_open() {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
        if focused != ui.memory(|memory| memory.focused()) {
            ui.ctx().request_repaint();
        }
    }

    fn remember(&mut self) {
        if let (Some(shell), Some((_, screens))) = (&self.shell, &mut self.screens) {
            screens.remember(&shell.seat);
        }
    }

    fn draw(&mut self, ui: &mut egui::Ui) {
        self.take_seat(ui.ctx());
        let Some(shell) = &mut self.shell else { return self.entrance.show(ui) };
        let (_, screens) =
            self.screens.get_or_insert_with(|| (shell.seat.desk.path().into(), Screens::new(&shell.seat)));
        let Some((leave, shell)) =
            shell.show(ui, screens).and_then(|leave| Some((leave, self.shell.take()?)))
        else {
            return;
        };
        screens.remember(&shell.seat);
        match leave {
            Leave::Lock => {
                let Seat { desk, signer, .. } = shell.seat;
                self.unfinished = shell.dialog.map(|dialog| (desk.path().into(), signer.key(), dialog));
                self.entrance.lock(desk, &signer.name);
            }
            Leave::Convert(conversion) => {
                self.screens = None;
                self.entrance.convert(shell.seat.desk, shell.seat.signer, conversion);
            }
            Leave::Become(name) => self.entrance.enter_demo(shell.seat.desk, &name),
            Leave::Open(path) => {
                // What the screens remember may be what a rebuild of the indexes has just mended.
                self.screens = None;
                self.entrance.open(&path);
            }
            Leave::Close => {}
        }
        ui.ctx().request_repaint();
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.remember();
    }
}

impl eframe::App for Window {
    fn save(&mut self, _: &mut dyn eframe::Storage) {
        self.remember();
    }
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
