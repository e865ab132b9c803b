//! Forms that were left half filled for a look at another screen.

use egui::{Frame, Margin, Panel, Ui};
use pricedesk_core::session::SessionId;

use super::switchboard::Screens;
use crate::window::kit::dialog::Dialog;
use crate::window::kit::theme::{Tone, colors};
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;
use crate::window::seat::command::{Command, Screen};

/// What was on show behind a form.
#[derive(PartialEq)]
struct Place(Screen, Option<SessionId>);

impl Place {
    fn of(screens: &Screens) -> Self {
        Self(screens.current, screens.session().cloned())
    }
}

/// The latest last.
#[derive(Default)]
pub struct Aside(Vec<(Place, Dialog<Seat>)>);

impl Aside {
    pub fn put(&mut self, mut form: Dialog<Seat>, screens: &Screens) {
        form.set_aside();
        self.0.push((Place::of(screens), form));
    }

    /// The form that was left on the screen now on show.
    pub fn left_here(&mut self, screens: &Screens) -> Option<Dialog<Seat>> {
        let at = self.0.iter().rposition(|(place, _)| *place == Place::of(screens))?;
        Some(self.0.remove(at).1)
    }

    pub fn latest(&mut self) -> Option<Dialog<Seat>> {
        self.0.pop().map(|(_, form)| form)
    }

    pub fn remind(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let Some((_, form)) = self.0.last() else { return };
        let reminder = format!("“{}” is kept as you left it.", form.title());
        let frame = Frame::new().fill(colors(ui).tint(Tone::Accent)).inner_margin(Margin::symmetric(14, 4));
        Panel::top("aside").frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 16.0;
                ui.plain(reminder);
                if ui.link("Go back to it").clicked() {
                    seat.run(Command::Resume);
                }
                if ui.link("Discard it").clicked() {
                    self.0.pop();
                }
            });
        });
    }
}
