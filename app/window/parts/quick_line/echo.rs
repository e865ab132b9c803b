//! What is shown under the line: each point's parts, the open question, and advice.

use egui::{Label, RichText, Ui};
use pricedesk_core::intake::Outcome;

use super::row::{self, Picked};
use super::{QuickLine, ReadBack};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;

impl QuickLine {
    pub(super) fn echo(&mut self, ui: &mut Ui, read: &ReadBack) {
        for (at, found) in read.line.found.iter().enumerate() {
            let open = self.open.filter(|(point, _)| *point == at).map(|(_, topic)| topic);
            row::row(ui, |ui| {
                match &found.outcome {
                    Outcome::NoPoint(query) if read.query().is_none_or(|(asked, _)| asked != at) => {
                        ui.note(format!("No point: {}", query.error.cause()))
                    }
                    Outcome::NoPoint(query) if found.figure.is_some() && !query.answers.is_empty() => return,
                    _ => {
                        self.open =
                            row::parts(ui, found, open, |_| true).map(|topic| (at, topic)).or(self.open)
                    }
                }
                if at + 1 == read.line.found.len() {
                    self.advise(ui, read);
                }
            });
            if let Some(part) = found.parts.iter().find(|part| Some(part.topic) == open) {
                match row::row(ui, |ui| row::others(ui, part, &read.reader, true)) {
                    Some(Picked::Choice(choice)) => self.choose(at, choice),
                    Some(Picked::Retype(span)) => {
                        self.selection = Some(span);
                        self.focus();
                    }
                    None => {}
                }
            }
        }
        if let Some((at, query)) =
            read.query().filter(|(_, query)| self.open.is_none() && !query.answers.is_empty())
        {
            row::row(ui, |ui| {
                ui.small_text(query.error.cause(), Tone::Caution);
                if let Some(answer) =
                    row::choices(ui, query.topic, &query.answers, &read.reader, self.digits())
                {
                    self.choose(at, answer);
                }
                ui.note(if self.is_asking { "Press its number" } else { "Alt and its number answers" });
            });
        }
        if self.wants_focus {
            ui.ctx().request_repaint();
        }
    }

    /// What follows the last point's parts.
    fn advise(&self, ui: &mut Ui, read: &ReadBack) {
        match (&self.refusal, read.query()) {
            (Some(error), _) => ui.small_text(error, Tone::Bad),
            (None, Some((_, query))) if query.answers.is_empty() => {
                ui.small_text(&query.error, Tone::Caution)
            }
            (None, Some(_)) => {}
            (None, None) => {
                let price =
                    read.foresight.price.as_ref().map(|price| format!(" · the price would be {price}"));
                let advice = format!("Enter adds it · Tab corrects a part{}", price.unwrap_or_default());
                // It goes to the next row whole.
                ui.add(Label::new(RichText::new(advice).small().weak()).extend());
            }
        }
        for doubt in &read.foresight.doubts {
            ui.small_text(format!("⚠ {doubt}"), Tone::Caution);
        }
        if let Some(whole) = &read.completion {
            ui.small_text(format!("Tab completes: {whole}"), Tone::Accent);
        }
    }
}
