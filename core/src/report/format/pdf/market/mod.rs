//! The market report on A4: denser than a bulletin, so that a desk's day takes a few pages.

mod chart;
mod columns;
mod look;
mod table;

use look::{LEFT, RIGHT, WIDTH};
use table::PriceTable;

use super::flow::{Flow, Mark};
use super::style::{self, BOTTOM, Style, TOP};
use super::typesetter::Typesetter;
use crate::report::MarketReport;
use crate::report::market::{Logo, Market, Note};

const GAP: f32 = 16.0;
const CHART_WIDTH: f32 = (WIDTH - 2.0 * GAP) / 3.0;
/// A heading is never parted from its first lines.
const ROOM_FOR_HEADING: f32 = 70.0;
/// A market up to this tall moves whole to the next page, so that its chart is not left on its own.
const KEPT_TOGETHER: f32 = 240.0;
const USUAL_ROW: f32 = 20.0;

pub(super) fn lay_out(report: &MarketReport, typesetter: &Typesetter) -> Vec<Vec<Mark>> {
    let mut flow = Flow::new(typesetter);
    masthead(&mut flow, report);
    let table = PriceTable::fitting(&report.markets, typesetter);
    for market in &report.markets {
        let height = ROOM_FOR_HEADING + market.lines.len() as f32 * USUAL_ROW + chart::HEIGHT;
        if height <= KEPT_TOGETHER {
            flow.make_room(height);
        }
        table.draw(&mut flow, market);
        commentary_and_charts(&mut flow, market);
    }
    if !report.averages.is_empty() {
        heading(&mut flow, "Monthly averages");
        table::averages(&mut flow, report);
    }
    if !report.references.is_empty() {
        heading(&mut flow, "Reference prices and rates");
        table::references(&mut flow, &report.references);
    }
    if !report.notes.is_empty() {
        heading(&mut flow, "Notices and corrections");
        for note in &report.notes {
            notice(&mut flow, note);
        }
    }
    if !report.awaited.is_empty() {
        heading(&mut flow, "Still to come");
        table::awaited(&mut flow, report);
    }
    let explanations: Vec<_> = report.markets.iter().flat_map(|market| &market.explanations).collect();
    if !explanations.is_empty() {
        heading(&mut flow, "How each price was reached");
        columns::explanations(&mut flow, &explanations);
    }
    flow.space(8.0);
    for text in report.small_print.iter().flat_map(|text| text.lines()) {
        flow.space(2.0);
        paragraph(&mut flow, LEFT, WIDTH, text, look::FINE);
    }
    flow.finish(|flow, number, count| margins(flow, report, number, count))
}

fn masthead(flow: &mut Flow<'_>, report: &MarketReport) {
    const SIDE: f32 = 210.0;
    flow.top = 40.0;
    let left = LEFT + report.logo.as_ref().map_or(0.0, |logo| draw_logo(flow, logo) + 12.0);
    let top = flow.top;
    let room = RIGHT - SIDE - left;
    for (text, style) in
        [(&report.agency, look::AGENCY), (&report.contact, look::QUIET), (&report.email, look::QUIET)]
    {
        if !text.is_empty() {
            paragraph(flow, left, room, text, style);
        }
    }
    let bottom = std::mem::replace(&mut flow.top, top);
    for (text, style) in [(&report.title, look::REPORT), (&report.day, look::DAY)] {
        for line in flow.wrap(text, SIDE - GAP, style) {
            flow.text_to(RIGHT, &line, style);
            flow.top += style.leading;
        }
    }
    flow.top = flow.top.max(bottom).max(top + look::LOGO_HEIGHT) + 8.0;
    flow.band(LEFT, WIDTH, 2.0, style::ACCENT);
}

/// Returns its width.
fn draw_logo(flow: &mut Flow<'_>, logo: &Logo) -> f32 {
    let (width, height) = logo.image.size();
    let scale = (look::LOGO_WIDTH / width as f32).min(look::LOGO_HEIGHT / height as f32);
    let (width, height) = (width as f32 * scale, height as f32 * scale);
    let top = flow.top + (look::LOGO_HEIGHT - height) / 2.0;
    flow.mark(Mark::Picture { left: LEFT, top, width, height, image: logo.image.clone() });
    width
}

fn margins(flow: &mut Flow<'_>, report: &MarketReport, number: usize, count: usize) {
    if number > 1 {
        flow.top = TOP - 36.0;
        flow.clipped(LEFT, &report.agency, WIDTH / 2.0, style::MASTHEAD);
        flow.text_to(RIGHT, &report.day, look::DAY);
        flow.top += style::MASTHEAD.leading + 5.0;
        flow.band(LEFT, WIDTH, 1.2, style::ACCENT);
    }
    flow.top = BOTTOM + 20.0;
    match report.warning {
        Some(warning) => flow.text(LEFT, warning.into(), look::WARNING),
        None => flow.clipped(LEFT, &report.full_title(), WIDTH - 80.0, style::SMALL),
    }
    flow.text_to(RIGHT, &format!("Page {number} of {count}"), style::SMALL);
}

fn heading(flow: &mut Flow<'_>, text: &str) {
    flow.space(GAP);
    flow.make_room(ROOM_FOR_HEADING);
    paragraph(flow, LEFT, WIDTH, text, look::HEADING);
    flow.top += 2.0;
}

fn paragraph(flow: &mut Flow<'_>, left: f32, width: f32, text: &str, style: Style) {
    for line in flow.wrap(text, width, style) {
        flow.make_room(style.leading);
        flow.text(left, line, style);
        flow.top += style.leading;
    }
}

/// The charts stand at the right, and the commentary runs beside them.
fn commentary_and_charts(flow: &mut Flow<'_>, market: &Market) {
    if market.charts.is_empty() && market.commentary.is_empty() {
        return;
    }
    flow.space(8.0);
    let height = if market.charts.is_empty() { 0.0 } else { chart::HEIGHT };
    flow.make_room(height);
    let top = flow.top;
    if market.commentary.is_empty() {
        let width = (WIDTH + GAP) / market.charts.len() as f32 - GAP;
        for (place, drawn) in market.charts.iter().enumerate() {
            chart::draw(flow, drawn, LEFT + place as f32 * (width + GAP), width);
        }
    } else if let Some(drawn) = market.charts.first() {
        chart::draw(flow, drawn, RIGHT - CHART_WIDTH, CHART_WIDTH);
    }
    let width = if market.charts.is_empty() { WIDTH } else { WIDTH - CHART_WIDTH - GAP };
    let page = flow.page_number();
    for passage in &market.commentary {
        if !passage.about.is_empty() {
            paragraph(flow, LEFT, width, &passage.about.join("; "), look::LEAD_IN);
        }
        for text in &passage.paragraphs {
            paragraph(flow, LEFT, width, text, look::PROSE);
            flow.top += 4.0;
        }
    }
    if flow.page_number() == page {
        flow.top = flow.top.max(top + height);
    }
}

fn notice(flow: &mut Flow<'_>, note: &Note) {
    const INSET: f32 = 9.0;
    let texts = note.paragraphs.iter().map(|text| (text, look::NOTE));
    flow.space(5.0);
    flow.make_room(3.0 * look::NOTE.leading);
    for (text, style) in std::iter::once((&note.title, look::NOTE_TITLE)).chain(texts) {
        for line in flow.wrap(text, WIDTH - INSET, style) {
            flow.make_room(style.leading);
            // A hair longer than the line, so that the pieces join.
            flow.band(LEFT, 2.0, style.leading + 0.3, style::NOTICE_EDGE);
            flow.text(LEFT + INSET, line, style);
            flow.top += style.leading;
        }
    }
}
