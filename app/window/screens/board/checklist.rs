//! What is left of setting the desk up, and the way back to it.

use egui::Ui;
use pricedesk_core::desk::Readiness;
use pricedesk_core::values::words;

use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::command::Command;
use crate::window::seat::{SETTING_UP, Seat};

#[derive(Default)]
pub struct Checklist {
    /// With whether this copy of the desk is still being set up.
    read: Memo<i64, (Readiness, bool)>,
    is_dismissed: bool,
}

impl Checklist {
    fn read(&mut self, seat: &Seat) -> Option<(Readiness, bool)> {
        let read = || Ok((seat.desk.readiness()?, seat.desk.preference(SETTING_UP).unwrap_or(false)));
        self.read.get(seat.facts.edition, read).ok().map(|read| *read)
    }

    /// In the place of a board that has no price.
    pub fn on_an_empty_board(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let Some((readiness, _)) = self.read(seat) else { return };
        ui.vertical_centered(|ui| {
            ui.set_max_width(440.0);
            ui.card(|ui| steps(ui, readiness));
            ui.add_space(6.0);
            if ui.primary("Set up the desk…", &seat.allowed(Command::SetUp)) {
                seat.run(Command::SetUp);
            }
        });
    }

    /// Beside the board of a new desk, until all is done or it is put away.
    pub fn beside_the_board(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let Some((readiness, true)) = self.read(seat) else { return };
        if readiness.is_complete() || self.is_dismissed || seat.allowed(Command::SetUp).is_err() {
            return;
        }
        ui.caption("Setting up");
        ui.tight_card(|ui| {
            steps(ui, readiness);
            ui.horizontal(|ui| {
                seat.button(ui, "Go on…", Command::SetUp);
                if ui.action("Put this away", &Ok(())) {
                    self.is_dismissed = true;
                    seat.report(
                        seat.desk.set_preference(SETTING_UP, &false),
                        "Setting up stays in the Desk menu.",
                    );
                }
            });
        });
    }
}

fn steps(ui: &mut Ui, readiness: Readiness) {
    let Readiness { prices, prices_with_a_past: pasts, people, people_needed, sources, .. } = readiness;
    let needed = if people_needed == 2 { "two" } else { "three" };
    let all = [
        (prices > 0, words::count(prices, "price"), "Choose the prices that the desk covers".to_owned()),
        (
            people >= people_needed,
            format!("{people} people"),
            format!("Add people: publishing takes {needed}"),
        ),
        (sources > 0, words::count(sources, "source"), "Load a sheet of sources".into()),
        (
            pasts > 0,
            format!("The past of {}", words::count(pasts, "price")),
            "Load a sheet of past prices".into(),
        ),
    ];
    for (is_done, done, to_do) in all {
        if is_done {
            ui.text(format!("✓ {done}"), Tone::Good);
        } else {
            ui.plain(format!("○ {to_do}"));
        }
    }
}
