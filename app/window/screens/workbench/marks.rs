//! Where each point lies on the plot.

use std::collections::HashSet;

use pricedesk_core::desk::SessionView;
use pricedesk_core::point::{Entry, Kind};
use pricedesk_core::pricing::{Assessment, Levels, Status};
use pricedesk_core::values::PriceRange;
use rust_decimal::Decimal;

use crate::window::kit::widgets::chart;

/// Beyond this many, points that would cover one another are drawn once.
const MOST_MARKS: usize = 400;
const GRID: [f64; 2] = [28.0, 12.0];

#[derive(Clone, Copy)]
pub struct Mark {
    pub index: usize,
    pub x: f64,
    pub low: f64,
    pub high: f64,
    pub radius: f32,
    pub kind: Kind,
    pub counted: bool,
    pub undecided: bool,
    /// It lies beyond the scale, and waits at its edge.
    pub beyond: Option<Edge>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Top,
    Bottom,
}

/// The lowest and highest price on the plot.
#[derive(Clone, Copy)]
pub struct Scale {
    pub bottom: f64,
    pub top: f64,
}

impl Scale {
    /// It covers the levels, with room for a ring at the edge. With none, it covers whatever there is.
    pub fn of(levels: &Levels, assessment: &Assessment) -> Self {
        let values = assessment.points.iter().filter_map(|point| point.value);
        let (low, high) = match levels.rising() {
            [] => (values.clone().map(PriceRange::low).min(), values.map(PriceRange::high).max()),
            rising => (rising.first().copied(), rising.last().copied()),
        };
        let [low, high] = [low, high].map(|end| end.map_or(0.0, chart::y));
        let margin = if low < high { (high - low) * 0.2 } else { (low.abs() * 0.02).max(0.5) };
        Self { bottom: low - margin, top: high + margin }
    }

    fn place(self, value: Decimal) -> f64 {
        chart::y(value).max(self.bottom).min(self.top)
    }

    fn edge_passed_by(self, value: PriceRange) -> Option<Edge> {
        let is_above = chart::y(value.low()) > self.top;
        is_above.then_some(Edge::Top).or((chart::y(value.high()) < self.bottom).then_some(Edge::Bottom))
    }
}

impl Mark {
    pub fn middle(&self) -> [f64; 2] {
        [self.x, self.low.midpoint(self.high)]
    }
}

pub fn is_timed(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.point.time.is_some())
}

pub fn of(view: &SessionView, entries: &[Entry], assessment: &Assessment, scale: Scale) -> Vec<Mark> {
    let (points, zone) = (&assessment.points, &view.methodology.schedule.zone);
    let window = view.context.window;
    let timed = is_timed(entries);
    let largest = points.iter().filter_map(|point| point.volume).max().map_or(1.0, chart::y);
    let mark = |index: usize| {
        let (entry, point) = (&entries[index], &points[index]);
        // A point done before the window is drawn where it was received, or else at the window's edge.
        let time = entry
            .point
            .time
            .filter(|&time| window.is_none_or(|window| window.holds(time)))
            .or(entry.point.received_at());
        let time = time.map(|time| window.map_or(time, |window| time.max(window.opens).min(window.cut_off)));
        let share = point.volume.map_or(0.2, |volume| (chart::y(volume) / largest).sqrt());
        Some(Mark {
            index,
            x: if timed { chart::x(zone.local(time?)) } else { index as f64 },
            low: scale.place(point.value?.low()),
            high: scale.place(point.value?.high()),
            beyond: scale.edge_passed_by(point.value?),
            radius: 3.5 + 5.0 * share as f32,
            kind: entry.point.kind,
            counted: point.status == Status::Retained,
            undecided: point.needs_decision(entry),
        })
    };
    let mut marks: Vec<_> = (0..entries.len()).filter_map(mark).collect();
    if marks.len() > MOST_MARKS {
        let extent = |axis: usize| {
            marks
                .iter()
                .map(|mark| mark.middle()[axis])
                .fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)))
        };
        let extents = [0, 1].map(extent);
        let mut taken = HashSet::new();
        marks.retain(|mark| {
            let cell = [0, 1].map(|axis| {
                ((mark.middle()[axis] - extents[axis].0) / (extents[axis].1 - extents[axis].0) * GRID[axis])
                    as i32
            });
            taken.insert((cell, mark.counted))
        });
        for mark in &mut marks {
            mark.radius = 3.5;
        }
    }
    marks
}
