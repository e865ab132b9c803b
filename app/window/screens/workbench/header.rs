//! The session's title, its terms and its menu.

use egui::Ui;
use pricedesk_core::desk::SessionView;
use pricedesk_core::session::State;
use pricedesk_core::values::amount;

use super::{Scene, Workbench};
use crate::window::kit::widgets::{Widgets, day};
use crate::window::seat::Seat;
use crate::window::seat::command::{self, SessionCommand};

impl Workbench {
    pub(super) fn header(&self, ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
        ui.title(&scene.view.methodology.name, &terms(&scene.view), |ui| {
            self.header_buttons(ui, seat, scene)
        });
    }

    fn header_buttons(&self, ui: &mut Ui, seat: &mut Seat, scene: &Scene) {
        use SessionCommand::*;
        if scene.subject.after.is_some() {
            return;
        }
        ui.menu_button("More…", |ui| {
            let all = [
                Plot,
                Commentary,
                Settings,
                BringForward,
                Comment,
                Delay,
                Withhold,
                Reschedule,
                NonMarket,
                Correct,
                DropCorrection,
                Object,
                Export,
                CopyText,
                Trail,
            ];
            for command in all {
                // Only what can be done now; the palette lists the rest, and says why not.
                if self.allowed(command, seat).is_ok() && command::menu_item(ui, command, &Ok(())) {
                    seat.run_in_session(command);
                }
            }
        });
        let offered: &[_] = match scene.view.session.state() {
            State::Draft if scene.view.methodology.calculation.takes_points() => &[AddPoint, Import],
            State::Published | State::Provisional => &[Correct, Export],
            _ => &[Comment],
        };
        for &command in offered {
            self.button(ui, seat, command);
        }
        self.scenes.show_progress(ui);
    }
}

/// "MB-CU-0403 · Tue 10 Mar 2026 · USD/t · Mon 16:00 to Tue 16:00 London · min 25 t".
fn terms(view: &SessionView) -> String {
    let (rules, schedule) = (&view.methodology, &view.methodology.schedule);
    let window = view.context.window.map(|window| {
        let [opens, closes] = [window.opens, window.cut_off].map(|at| schedule.zone.local(at));
        let format = match (closes.date() - opens.date()).num_days() {
            0 => "%H:%M",
            1..6 => "%a %H:%M",
            _ => "%-d %b %H:%M",
        };
        format!("{} to {} {}", opens.format(format), closes.format(format), schedule.city())
    });
    let measure = rules.measure_of_bare_volume(None);
    let minimum =
        rules.screen.minimum_tonnes.map(|least| format!("min {} {measure}", amount::show_short(least)));
    let parts = [
        Some(rules.code.to_string()),
        Some(day(view.context.date)),
        view.assessment.unit.map(|unit| unit.to_string()),
        window,
        minimum,
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}
