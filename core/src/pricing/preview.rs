//! Pricing a file without a desk.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::{Context, Inputs, Judgements, Previous};
use crate::error::{refuse, require};
use crate::methodology::{Methodology, Timetable};
use crate::point::{Entry, Incoming, Point, References, Verdict};
use crate::values::{Calendars, words};
use crate::{Error, Result};

/// A session that exists only for the length of a question.
pub struct Preview {
    methodology: Methodology,
    entries: Vec<Entry>,
    judgements: Judgements,
    context: Context,
}

impl Preview {
    pub fn new(
        methodology: Methodology,
        calendars: &Calendars,
        date: NaiveDate,
        points: Vec<Incoming>,
        previous: Previous,
    ) -> Result<Self> {
        methodology.timetable(calendars).check(date)?;
        if let Some(grade) =
            previous.grades.keys().find(|grade| !methodology.published_grades().contains(grade))
        {
            let code = &methodology.code;
            refuse!("{grade} is not a published grade of {code}.", "Leave it out of the previous price.");
        }
        let context = Context { previous, ..Context::new(&methodology, calendars, date) };
        let entries = with_references(points);
        methodology.check_units(&entries)?;
        Ok(Self { methodology, entries, judgements: Judgements::default(), context })
    }

    pub fn inputs(&self) -> Inputs<'_> {
        let Self { methodology, entries, judgements, context } = self;
        Inputs { methodology, entries, judgements, context }
    }
}

fn with_references(points: Vec<Incoming>) -> Vec<Entry> {
    // Rising row numbers cannot clash, which spares a large file the check.
    let by_row = points.iter().all(|row| row.reference.is_none() && row.row.is_some())
        && points.is_sorted_by(|a, b| a.row < b.row);
    let mut references = References::with_capacity(if by_row { 0 } else { points.len() });
    let entry = |incoming: Incoming| match incoming.wanted_reference() {
        Some(reference) if by_row => incoming.into_entry(reference),
        wanted => incoming.into_entry(references.claim(wanted)),
    };
    points.into_iter().map(entry).collect()
}

impl Methodology {
    /// A price with no unit of its own cannot convert between its points' units.
    pub(crate) fn check_units(&self, entries: &[Entry]) -> Result<()> {
        let units: BTreeSet<_> = self.unconverted(entries).filter_map(|point| point.unit).collect();
        let code = &self.code;
        let mixed = words::list(&units);
        require!(
            units.len() <= 1,
            "The points mix {mixed}, and {code} has no unit to convert them to.",
            "Keep to one unit, or choose a price that has one."
        );
        Ok(())
    }

    /// Nor can it say which of two measures its volumes are in, so the first ones entered settle that.
    pub(crate) fn check_measures(&self, entries: &[Entry]) -> Result<()> {
        let mut measures =
            self.unconverted(entries).filter_map(|point| point.volume).map(|volume| volume.unit);
        if let Some(first) = measures.next()
            && let Some(other) =
                measures.find(|&measure| measure != first && !measure.converts_by(first, self.equivalents()))
        {
            let code = &self.code;
            refuse!(
                "The volumes mix {first} and {other}, which {code} cannot add up.",
                "Give every volume with its unit, and keep to one."
            );
        }
        Ok(())
    }

    fn unconverted<'a>(&self, entries: &'a [Entry]) -> impl Iterator<Item = &'a Point> + use<'a> {
        let entries = if self.unit.is_none() { entries } else { &[] };
        entries.iter().filter(|entry| !entry.is_struck_out()).map(|entry| &*entry.point)
    }
}

impl Inputs<'_> {
    /// The entries that retain a held or outlying point and give no rationale, each with its error.
    pub fn unexplained(self) -> Vec<(usize, Error)> {
        let bare = |entry: &Entry| {
            entry
                .decision
                .as_ref()
                .is_some_and(|decision| decision.verdict == Verdict::Retain && !decision.has_rationale())
        };
        if !self.entries.iter().any(bare) {
            return Vec::new();
        }
        let points = self.entries.iter().zip(self.assess().points).enumerate();
        points
            .filter(|(_, (entry, point))| bare(entry) && point.needs_decision(entry))
            .map(|(index, (entry, _))| {
                let cause = format!(
                    "Retaining the {}, which is held or an outlier, needs a rationale.",
                    entry.point.title()
                );
                (index, Error::new(cause, "Write one in the rationale column."))
            })
            .collect()
    }
}

impl Timetable<'_> {
    /// The session that most of the points fall in; the later on a tie.
    pub fn busiest_session(&self, points: &[Incoming]) -> Option<NaiveDate> {
        let mut counts = BTreeMap::new();
        for date in self.sessions_of(points).into_iter().flatten() {
            *counts.entry(date).or_insert(0usize) += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(date, _)| date)
    }

    /// The session that each point was received in.
    pub fn sessions_of(&self, points: &[Incoming]) -> Vec<Option<NaiveDate>> {
        let mut known = foldhash::HashMap::default();
        let session = |incoming: &Incoming| {
            let day = self.day_of(incoming.point.received_at()?);
            *known.entry(day).or_insert_with(|| self.session_for(day))
        };
        points.iter().map(session).collect()
    }
}
