//! A price's range and mid over time, and the small line in its row.

use super::look;
use crate::report::format::pdf::flow::{Flow, Mark};
use crate::report::format::pdf::style::{ACCENT, HAIRLINE};
use crate::report::market::{Chart, Place};

pub(super) const HEIGHT: f32 = 80.0;

/// A rectangle of the page.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Frame {
    fn place(self, places: &[Place]) -> Vec<[f32; 2]> {
        places
            .iter()
            .map(|[across, down]| [self.left + across * self.width, self.top + down * self.height])
            .collect()
    }
}

pub(super) fn spark(flow: &mut Flow<'_>, places: &[Place], frame: Frame) {
    flow.mark(Mark::Line { corners: frame.place(places), width: 0.7, colour: ACCENT });
}

/// From the current line down, without moving it.
pub(super) fn draw(flow: &mut Flow<'_>, chart: &Chart, left: f32, width: f32) {
    let top = flow.top;
    flow.clipped(left, &chart.title, width, look::LEAD_IN);
    let labels = chart.rules.iter().map(|rule| flow.typesetter.width(&rule.label, look::FINE));
    let gutter = labels.fold(0.0, f32::max) + 4.0;
    let frame = Frame { left: left + gutter, top: top + 17.0, width: width - gutter, height: HEIGHT - 29.0 };
    for rule in &chart.rules {
        flow.top = frame.top + rule.down * frame.height;
        flow.band(frame.left, frame.width, 0.4, HAIRLINE);
        flow.top -= look::FINE.leading / 2.0;
        flow.text_to(frame.left - 4.0, &rule.label, look::FINE);
    }
    flow.mark(Mark::Area { corners: frame.place(&chart.band), colour: look::BAND });
    flow.mark(Mark::Line { corners: frame.place(&chart.mids), width: 1.0, colour: ACCENT });
    flow.top = frame.top + frame.height + 3.0;
    flow.text(frame.left, chart.first_day.clone(), look::FINE);
    flow.text_to(frame.left + frame.width, &chart.last_day, look::FINE);
    flow.top = top;
}
