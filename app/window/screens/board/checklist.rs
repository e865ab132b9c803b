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
    readiness: Memo<i64, Readiness>,
    is_being_set_up: Memo<i64, bool>,
    is_dismissed: bool,
}

impl Checklist {
    fn read(&mut self, seat: &Seat) -> Option<Readiness> {
        self.readiness.get(seat.facts.edition, || seat.desk.readiness()).ok().map(|read| *read)
    }

    fn is_wanted(&mut self, seat: &Seat) -> bool {
        let read = || Ok(seat.desk.preference(SETTING_UP).unwrap_or(false));
        let is_being_set_up = self.is_being_set_up.get(seat.facts.edition, read).is_ok_and(|is| *is);
        is_being_set_up && !self.is_dismissed && seat.allowed(Command::SetUp).is_ok()
    }

    /// In the place of a board that has no price.
    pub fn on_an_empty_board(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let Some(readiness) = self.read(seat) else { return };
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
        if !self.is_wanted(seat) {
            return;
        }
        let Some(readiness) = self.read(seat).filter(|readiness| !readiness.is_complete()) else { return };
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
