//! The tables: each market's prices, in columns that line up from one market to the next, and the short lists.

use super::chart::{self, Frame};
use super::look::{self, LEFT, RIGHT, WIDTH};
use super::{GAP, heading};
use crate::report::MarketReport;
use crate::report::format::pdf::flow::Flow;
use crate::report::format::pdf::style::{HAIRLINE, Style};
use crate::report::format::pdf::typesetter::Typesetter;
use crate::report::market::{Line, Market, Reference};

const GUTTER: f32 = 10.0;
const PADDING: f32 = 2.6;
const INSET: f32 = 4.0;
const SPARK_WIDTH: f32 = 38.0;
const NARROWEST_NAME: f32 = 96.0;
const FIGURES: usize = 6;

fn heads(market: &Market) -> [String; FIGURES] {
    let converted = market.currency.map(|currency| format!("Mid in {currency}")).unwrap_or_default();
    ["Price", "Mid", "Change", "Previous", "Mid 4 wks ago", &converted].map(String::from)
}

fn figures(line: &Line) -> [(&str, Style); FIGURES] {
    [
        (&line.range, if line.is_part { look::FIGURE } else { look::STRONG }),
        (&line.mid, look::FIGURE),
        (&line.change, look::change(line.trend)),
        (&line.previous, look::PAST),
        (&line.month_ago, look::PAST),
        (&line.converted, look::PAST),
    ]
}

pub(super) struct PriceTable {
    name_width: f32,
    /// Where each column ends; `None` for one that is empty, or that there is no room for.
    rights: [Option<f32>; FIGURES],
}

impl PriceTable {
    pub fn fitting(markets: &[Market], typesetter: &Typesetter) -> Self {
        let mut widths = [0.0_f32; FIGURES];
        for market in markets {
            let heads = heads(market);
            for line in &market.lines {
                for (at, (text, style)) in
                    figures(line).into_iter().enumerate().filter(|(_, figure)| !figure.0.is_empty())
                {
                    let wanted = typesetter.width(text, style).max(typesetter.width(&heads[at], look::HEAD));
                    widths[at] = widths[at].max(wanted + GUTTER);
                }
            }
        }
        let room = WIDTH - 2.0 * INSET - SPARK_WIDTH - GUTTER;
        // Earlier prices give way first.
        for spare in [4, 3, 5] {
            if widths.iter().sum::<f32>() + NARROWEST_NAME > room {
                widths[spare] = 0.0;
            }
        }
        let name_width = (room - widths.iter().sum::<f32>()).max(NARROWEST_NAME);
        let mut right = LEFT + INSET + name_width;
        let rights = widths.map(|width| {
            right += width;
            (width > 0.0).then_some(right)
        });
        Self { name_width, rights }
    }

    pub fn draw(&self, flow: &mut Flow<'_>, market: &Market) {
        heading(flow, &market.name);
        // Names take the room that this market's prices leave in their column.
        let prices = market.lines.iter().map(|line| flow.typesetter.width(&line.range, look::STRONG));
        let widest = prices.fold(0.0, f32::max);
        let name_width =
            self.rights[0].map_or(self.name_width, |right| right - widest - GUTTER - LEFT - INSET);
        for (at, line) in market.lines.iter().enumerate() {
            let indent = if line.is_part { 8.0 } else { 0.0 };
            let name = flow.wrap(&line.name, name_width - indent, look::CELL);
            let details = usize::from(!line.detail.is_empty()) + usize::from(line.standing.is_some());
            let height =
                name.len() as f32 * look::CELL.leading + details as f32 * look::FINE.leading + 2.0 * PADDING;
            if at == 0 || !flow.fits(height) {
                flow.make_room(look::HEAD.leading + height);
                self.head(flow, market);
            }
            let top = flow.top;
            flow.top += PADDING;
            self.cells(flow, line);
            for text in name {
                flow.text(LEFT + INSET + indent, text, look::CELL);
                flow.top += look::CELL.leading;
            }
            flow.clipped(LEFT + INSET, &line.detail, name_width + GAP, look::FINE);
            if let Some(standing) = &line.standing {
                flow.top += look::FINE.leading;
                flow.text(LEFT + INSET, standing.clone(), look::STANDING);
            }
            flow.top = top + height;
            flow.band(LEFT, WIDTH, 0.4, HAIRLINE);
        }
    }

    fn head(&self, flow: &mut Flow<'_>, market: &Market) {
        flow.band(LEFT, WIDTH, look::HEAD.leading, look::TINT);
        flow.text(LEFT + INSET, "Assessment".into(), look::HEAD);
        for (head, right) in heads(market).iter().zip(self.rights) {
            if let Some(right) = right {
                flow.text_to(right, head, look::HEAD);
            }
        }
        flow.top += look::HEAD.leading;
    }

    fn cells(&self, flow: &mut Flow<'_>, line: &Line) {
        for ((text, style), right) in figures(line).into_iter().zip(self.rights) {
            if let Some(right) = right {
                flow.text_to(right, text, style);
            }
        }
        let height = if line.is_part { 8.0 } else { 14.0 };
        let frame =
            Frame { left: RIGHT - INSET - SPARK_WIDTH, top: flow.top + 1.5, width: SPARK_WIDTH, height };
        chart::spark(flow, &line.spark, frame);
    }
}

type Cell<'a> = (&'a str, Style);

/// A name, and then figures that end at these distances from the right margin.
fn list<const N: usize>(
    flow: &mut Flow<'_>,
    title: &str,
    heads: [(&str, f32); N],
    rows: &[(&str, [Cell<'_>; N])],
) {
    let name_width = WIDTH - heads[0].1 - 110.0;
    for (at, (name, cells)) in rows.iter().enumerate() {
        let name = flow.wrap(name, name_width, look::CELL);
        let height = name.len() as f32 * look::CELL.leading + 2.0 * PADDING;
        if at == 0 || !flow.fits(height) {
            flow.make_room(look::HEAD.leading + height);
            flow.band(LEFT, WIDTH, look::HEAD.leading, look::TINT);
            flow.text(LEFT + INSET, title.into(), look::HEAD);
            for (head, from_right) in heads {
                flow.text_to(RIGHT - INSET - from_right, head, look::HEAD);
            }
            flow.top += look::HEAD.leading;
        }
        flow.top += PADDING;
        for ((text, style), (_, from_right)) in cells.iter().zip(heads) {
            flow.text_to(RIGHT - INSET - from_right, text, *style);
        }
        for text in name {
            flow.text(LEFT + INSET, text, look::CELL);
            flow.top += look::CELL.leading;
        }
        flow.top += PADDING;
        flow.band(LEFT, WIDTH, 0.4, HAIRLINE);
    }
}

pub(super) fn references(flow: &mut Flow<'_>, references: &[Reference]) {
    let mut rows = Vec::new();
    for reference in references {
        let cells: [Cell<'_>; 4] = [
            (&reference.value, look::STRONG),
            (&reference.unit, look::QUIET),
            (&reference.change, look::change(reference.trend)),
            (&reference.day, look::QUIET),
        ];
        rows.push((reference.name.as_str(), cells));
    }
    list(flow, "Series", [("Value", 180.0), ("Unit", 125.0), ("Change", 60.0), ("As of", 0.0)], &rows);
}

pub(super) fn averages(flow: &mut Flow<'_>, report: &MarketReport) {
    let days: Vec<_> = report.averages.iter().map(|average| average.days.to_string()).collect();
    let mut rows = Vec::new();
    for (average, days) in report.averages.iter().zip(&days) {
        let cells: [Cell<'_>; 5] = [
            (&average.range, look::STRONG),
            (&average.mid, look::FIGURE),
            (&average.unit, look::QUIET),
            (&average.month, look::QUIET),
            (days, look::FIGURE),
        ];
        rows.push((average.name.as_str(), cells));
    }
    list(
        flow,
        "Assessment",
        [("Average", 205.0), ("Mid", 155.0), ("Unit", 108.0), ("Month", 30.0), ("Days", 0.0)],
        &rows,
    );
}

pub(super) fn awaited(flow: &mut Flow<'_>, report: &MarketReport) {
    let rows: Vec<_> = report
        .awaited
        .iter()
        .map(|awaited| (awaited.name.as_str(), [(awaited.when.as_str(), look::QUIET)]))
        .collect();
    list(flow, "Assessment", [("Expected", 0.0)], &rows);
}
