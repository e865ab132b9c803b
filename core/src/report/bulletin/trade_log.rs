//! The points behind a price, with nothing that says who gave them.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::Serialize;

use crate::methodology::Disclosure;
use crate::point::{Entry, Ground, Kind};
use crate::pricing::{Assessed, Role, Status, band};
use crate::session::{Sheet, Submission};
use crate::values::{Measure, Name, Vocabulary, amount, words};

#[derive(Clone, Debug, Serialize)]
pub(super) struct TradeLog {
    pub points: Vec<Trade>,
    pub volume_unit: Measure,
    /// How many points came under a data submitter agreement.
    pub left_out: usize,
}

/// Sorted by these fields alone, so the order says nothing that the rows do not.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) struct Trade {
    pub role: Role,
    pub kind: Kind,
    /// Normalised; `None` where that could not be done.
    pub low: Option<Decimal>,
    pub high: Option<Decimal>,
    pub day: Option<NaiveDate>,
    pub volume: Option<Decimal>,
    /// In place of the volume, where the rules publish only bands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume_band: Option<String>,
    pub grade: Option<Name>,
    pub reason: Option<&'static str>,
}

impl TradeLog {
    pub fn of(submission: &Submission, sheet: &Sheet) -> Self {
        let inputs = submission.inputs(sheet);
        let disclose = submission.methodology.particulars.disclose;
        let assessment = inputs.assess();
        let disclosed = inputs.disclosed(&assessment);
        let volume_unit = disclosed.assessment.measure;
        if disclose > Disclosure::Banded {
            return Self { points: Vec::new(), volume_unit, left_out: 0 };
        }
        let open = disclosed.inputs().entries.iter().zip(&disclosed.assessment.points);
        let mut points: Vec<_> =
            open.map(|(entry, assessed)| Trade::of(submission, entry, assessed)).collect();
        points.sort_unstable();
        Self { points, volume_unit, left_out: disclosed.confidential }
    }

    pub fn omission(&self) -> Option<String> {
        let points = words::count(self.left_out, "point");
        let verb = if self.left_out == 1 { "is" } else { "are" };
        (self.left_out > 0).then(|| {
            format!("{points} given under a data submitter agreement {verb} left out of the trade log.")
        })
    }
}

impl Trade {
    pub fn shown_volume(&self) -> Option<String> {
        self.volume.map(amount::show).or_else(|| self.volume_band.clone())
    }

    fn of(submission: &Submission, entry: &Entry, assessed: &Assessed) -> Self {
        let rules = &submission.methodology;
        let point = &entry.point;
        let price = assessed.value.map(|value| value.rounded(rules.mid_places()));
        let is_banded = rules.particulars.disclose == Disclosure::Banded;
        Self {
            kind: point.kind,
            low: price.map(|price| price.low()),
            high: price.map(|price| price.high()),
            day: rules.day_of(point),
            volume: assessed.volume.filter(|_| !is_banded).map(|volume| amount::round(volume, 2).normalize()),
            volume_band: assessed.volume.filter(|_| is_banded).map(|volume| band(volume).to_string()),
            // In the methodology's spelling: a source's own could give it away.
            grade: rules.grades.iter().find(|&grade| point.grade.as_ref() == Some(grade)).cloned(),
            role: assessed.role,
            reason: match assessed.status {
                _ if entry.excluded_on() == Some(Ground::Cancelled) => Some(Ground::Cancelled.label()),
                Status::Retained | Status::Excluded => {
                    entry.decision.as_ref().map(|decision| decision.ground.label())
                }
                Status::Held | Status::Ineligible => {
                    assessed.decisive_reason(&rules.screen).map(|reason| reason.label())
                }
            },
        }
    }
}
