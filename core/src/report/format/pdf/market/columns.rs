//! The explanations, in two columns of equal length.

use super::GAP;
use super::look::{self, LEFT, WIDTH};
use crate::report::format::pdf::flow::Flow;
use crate::report::format::pdf::style::{BOTTOM, Style};
use crate::report::market::Explanation;

const COLUMN: f32 = (WIDTH - GAP) / 2.0;
const BETWEEN: f32 = 6.0;

struct SetLine {
    text: String,
    style: Style,
    /// With the space after it.
    height: f32,
    /// A column may end after it.
    may_end: bool,
}

pub(super) fn explanations(flow: &mut Flow<'_>, all: &[&Explanation]) {
    let lines: Vec<_> = all.iter().flat_map(|explanation| set(flow, explanation)).collect();
    let mut rest = &lines[..];
    loop {
        let top = flow.top;
        let room = BOTTOM - flow.top;
        let half = rest.iter().map(|line| line.height).sum::<f32>() / 2.0;
        // The first column takes the odd lines, so that the second is never the longer.
        rest = fill(flow, LEFT, rest, room.min(half + 3.0 * look::WORKING.leading));
        let bottom = std::mem::replace(&mut flow.top, top);
        rest = fill(flow, LEFT + COLUMN + GAP, rest, room);
        flow.top = flow.top.max(bottom);
        if rest.is_empty() {
            return;
        }
        flow.turn_page();
    }
}

fn set(flow: &Flow<'_>, explanation: &Explanation) -> Vec<SetLine> {
    let wrapped = |text: &str, style: Style| -> Vec<_> {
        let lines = flow.wrap(text, COLUMN, style).into_iter();
        lines.map(|text| SetLine { text, style, height: style.leading, may_end: false }).collect()
    };
    let mut body = wrapped(&explanation.text, look::WORKING);
    let inner = body.len().saturating_sub(2);
    for line in body.iter_mut().take(inner).skip(1) {
        line.may_end = true;
    }
    let mut lines = wrapped(&explanation.name, look::WORKING_TITLE);
    lines.extend(body.into_iter().chain(wrapped(&explanation.provenance, look::FINE)));
    if let Some(last) = lines.last_mut() {
        last.height += BETWEEN;
        last.may_end = true;
    }
    lines
}

/// Draws as many lines as fit, and at least one. Returns the others.
fn fill<'a>(flow: &mut Flow<'_>, left: f32, lines: &'a [SetLine], room: f32) -> &'a [SetLine] {
    let mut used = 0.0;
    let fits = |line: &&SetLine| {
        used += line.height;
        used <= room + BETWEEN
    };
    let fitting = lines.iter().take_while(fits).count();
    let count =
        lines[..fitting].iter().rposition(|line| line.may_end).map_or(fitting.max(1), |last| last + 1);
    let (here, rest) = lines.split_at(count.min(lines.len()));
    for line in here {
        flow.text(left, line.text.clone(), line.style);
        flow.top += line.height;
    }
    rest
}
