//! Asking before the window closes on work under way, or on a form with much in it.

use egui::{Context, Key, Modifiers, Ui, ViewportCommand};

use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Closing {
    #[default]
    NotWanted,
    Asking,
    /// The window closes as soon as the work has stopped.
    Agreed,
}

impl Closing {
    /// Holds the window open while something is `at_stake`.
    pub fn watch(&mut self, ctx: &Context, at_stake: bool) {
        if at_stake && ctx.input(|input| input.viewport().close_requested()) {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if *self == Self::NotWanted {
                *self = Self::Asking;
            }
        }
        if *self == Self::Asking
            && (!at_stake || ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)))
        {
            *self = Self::NotWanted;
        }
    }

    pub fn ask(&mut self, ui: &mut Ui, is_working: bool) {
        if *self != Self::Asking {
            return;
        }
        let (question, close) = if is_working {
            ("Close the window? This is still under way.", "Stop it and close")
        } else {
            ("Close the window? What is in this form would be lost.", "Discard it and close")
        };
        ui.tinted(Tone::Caution, |ui| {
            ui.text(question, Tone::Caution);
            ui.horizontal(|ui| {
                if ui.action("Stay", &Ok(())) {
                    *self = Self::NotWanted;
                }
                if ui.action(close, &Ok(())) {
                    *self = Self::Agreed;
                }
            });
        });
    }
}

#[cfg(test)]
mod tests {
    use egui::{ViewportCommand, ViewportEvent, ViewportId};
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use pricedesk_core::{Progress, Result};

    use crate::window::kit::dialog::{Dialog, Next};
    use crate::window::kit::theme;

    fn until_cancelled(progress: &Progress) -> Result<()> {
        loop {
            progress.check()?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }

    #[test]
    fn closing_the_window_during_work_asks_and_then_waits_for_it_to_stop() {
        let mut dialog = Some(Dialog::<()>::working("Importing", Next::work(until_cancelled, |(), ()| {})));
        let mut harness = Harness::builder().build_ui(move |ui| {
            // Fonts arrive a frame after they are installed.
            match ui.ctx().cumulative_pass_nr() {
                0 => theme::install(ui.ctx()),
                _ => Dialog::run(&mut dialog, ui.ctx(), &mut ()),
            }
        });
        let sends = |harness: &mut Harness<'_>, command| {
            harness.step();
            harness.output().viewport_output[&ViewportId::ROOT].commands.contains(&command)
        };
        harness.run_steps(3);
        harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        assert!(sends(&mut harness, ViewportCommand::CancelClose));

        harness.run_steps(3);
        harness.get_by_label("Stop it and close").click();
        let closes = (0..10_000).any(|_| sends(&mut harness, ViewportCommand::Close));
        assert!(closes && harness.query_by_label("Working…").is_none());
    }
}
