//! The figures and the text of a published revision.

use chrono::{DateTime, FixedOffset};
use rust_decimal::Decimal;
use serde::Serialize;

use super::trade_log::TradeLog;
use super::{version_id, zoned};
use crate::pricing::Change;
use crate::session::{Publication, Session, Submission};
use crate::values::{Name, PriceRange, Unit, amount};

/// What only a published revision has.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Release {
    pub version_id: String,
    pub revision: u32,
    pub published: DateTime<FixedOffset>,
    #[serde(flatten)]
    pub headline: Level,
    pub change: Option<Change>,
    pub grades: Vec<Level>,
    pub converted: Option<Level>,
    pub explanation: String,
    pub commentary: String,
    pub trade_log: TradeLog,
    /// The headline as a reporter says it.
    #[serde(skip)]
    pub spoken: String,
}

/// A range as it is published: the headline, a grade, or the headline in another unit.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Level {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grade: Option<Name>,
    pub unit: Option<Unit>,
    pub low: Decimal,
    pub high: Decimal,
    pub mid: Decimal,
    /// A grade's own; the headline's stands beside it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<Change>,
}

impl Release {
    pub fn of(session: &Session, Publication { round, released }: Publication<'_>) -> Self {
        let submission = &*round.submission;
        let rules = &round.submission.methodology;
        let sheet = session.sheet_of(round);
        let level = |grade: Option<&Name>, range: PriceRange| Level {
            grade: grade.cloned(),
            change: grade.and_then(|grade| submission.change_in(grade, &sheet)),
            ..Level::new(submission.unit, range.rounded(rules.places), rules.mid_places())
        };
        Self {
            version_id: version_id(&session.id, round),
            revision: submission.revision,
            published: zoned(&rules.schedule.zone, released.at),
            headline: level(None, submission.range()),
            change: submission.change,
            grades: submission
                .price
                .grades
                .iter()
                .map(|(grade, figure)| level(Some(grade), figure.range))
                .collect(),
            converted: Level::converted(submission),
            explanation: submission.explanation.clone(),
            commentary: submission.commentary.clone(),
            trade_log: TradeLog::of(submission, &sheet),
            spoken: submission.spoken(),
        }
    }

    /// The headline first.
    pub fn levels(&self) -> impl Iterator<Item = &Level> {
        std::iter::once(&self.headline).chain(&self.grades).chain(&self.converted)
    }
}

impl Level {
    fn new(unit: Option<Unit>, range: PriceRange, mid_places: u32) -> Self {
        let mid = amount::round(range.midpoint(), mid_places);
        Self { grade: None, unit, low: range.low(), high: range.high(), mid, change: None }
    }

    fn converted(submission: &Submission) -> Option<Self> {
        let (unit, range) = submission.methodology.in_second_unit(submission.range())?;
        Some(Self::new(Some(unit), range, unit.places()))
    }
}
