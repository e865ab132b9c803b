//! The original, with each price marked in it and whatever was passed over greyed.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, Grid, Label, Stroke, Ui};
use pricedesk_core::intake::{Capture, Outcome, Passage, Role};
use pricedesk_core::values::words;

use crate::window::kit::theme::{self, BODY, Tone, colors};
use crate::window::kit::widgets::Widgets;

/// More than this would be too slow to lay out at every frame.
const MOST_PASSAGES: usize = 400;

/// `in_hand` is the passage that is being asked about or corrected.
pub fn show(ui: &mut Ui, capture: &Capture, in_hand: Option<usize>) {
    let count = capture.passages.len();
    let end = in_hand.map_or(count, |at| (at + MOST_PASSAGES / 2).max(MOST_PASSAGES).min(count));
    let start = end.saturating_sub(MOST_PASSAGES);
    ui.spacing_mut().item_spacing.y = 5.0;
    if start > 0 {
        ui.note(format!("… {} before these", words::count(start, "line")));
    }
    let is_row = |passage: &Passage| passage.text.contains('\t');
    let mut at = start;
    for run in capture.passages[start..end].chunk_by(|a, b| is_row(a) && is_row(b)) {
        let top = ui.cursor().min;
        if is_row(&run[0]) {
            egui::ScrollArea::horizontal()
                .id_salt(at)
                .auto_shrink([false, true])
                .show(ui, |ui| rows(ui, run, at));
        } else {
            // Straight in a column, a wrapped line would be stretched to its full width.
            ui.vertical(|ui| ui.add(Label::new(marked(ui, &run[0], 0..run[0].text.len())).wrap()));
        }
        let is_in_hand = in_hand.is_some_and(|wanted| (at..at + run.len()).contains(&wanted));
        if is_in_hand
            && ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(ui.scope_id()), in_hand))
                != in_hand
        {
            ui.scroll_to_rect(
                egui::Rect::from_min_max(top, ui.cursor().left_top()),
                Some(egui::Align::Center),
            );
        }
        at += run.len();
    }
    if end < count {
        ui.note(format!("… {} after these", words::count(count - end, "line")));
    }
}

fn rows(ui: &mut Ui, passages: &[Passage], salt: usize) {
    Grid::new(("rows", salt)).spacing([18.0, 5.0]).min_row_height(16.0).show(ui, |ui| {
        for passage in passages {
            let mut start = 0;
            for cell in passage.text.split('\t') {
                ui.add(Label::new(marked(ui, passage, start..start + cell.len())).extend());
                start += cell.len() + 1;
            }
            ui.end_row();
        }
    });
}

/// Part of a passage. A figure that gave a point is tinted, one in doubt has a `?`, and one that gave none is
/// struck through.
fn marked(ui: &Ui, passage: &Passage, within: Range<usize>) -> LayoutJob {
    let colors = colors(ui);
    let tone = if passage.role == Role::Figures { Tone::Plain } else { Tone::Quiet };
    let plain = TextFormat::simple(theme::regular(BODY), colors.ink(tone));
    let mut job = LayoutJob::default();
    let mut done = within.start;
    for found in &passage.found {
        let Some(span) = found.figure.clone().filter(|span| span.start >= done && span.end <= within.end)
        else {
            continue;
        };
        let (tone, mark) = match found.outcome {
            Outcome::Ready => (Tone::Good, ""),
            Outcome::Asks(_) => (Tone::Caution, " ?"),
            Outcome::NoPoint(_) => (Tone::Bad, ""),
        };
        let strikethrough =
            Stroke::new(1.0, if tone == Tone::Bad { colors.ink(tone) } else { Color32::TRANSPARENT });
        let format = TextFormat {
            background: colors.tint(tone),
            strikethrough,
            ..TextFormat::simple(theme::strong(BODY), colors.ink(tone))
        };
        job.append(&passage.text[done..span.start], 0.0, plain.clone());
        job.append(&format!("{}{mark}", &passage.text[span.clone()]), 0.0, format);
        done = span.end;
    }
    job.append(&passage.text[done..within.end], 0.0, plain);
    job
}
