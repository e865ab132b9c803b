//! One pricing session: its points and judgements, and its route from draft to publication.
//!
//! A [`Session`] is a pure function of its steps, so desks that hold the same records show the same thing.

mod action;
mod conflict;
mod editing;
mod exception;
mod independence;
mod narrate;
mod non_market;
mod objection;
mod permission;
mod point_id;
mod rivals;
mod round;
mod route;
mod sheet;
mod submission;
mod undo;

use std::fmt;
use std::sync::Arc;

pub(crate) use action::{Action, Batch, Edits};
pub use action::{Attachment, Correction, CorrectionGround, Edit, Evidence};
use chrono::NaiveDate;
pub use conflict::{Conflict, Side};
pub(crate) use narrate::UNDID;
pub use objection::{Finding, Objection, Outcome};
pub use permission::Duty;
pub(crate) use permission::refuse_if_named;
pub use point_id::PointId;
pub(crate) use rivals::DISPUTE_REMEDY;
pub use round::{Remark, Round};
pub use route::{Publication, State};
use serde::{Deserialize, Serialize};
pub use sheet::{Provenance, Sheet};
pub use submission::{Blocker, Submission};

use crate::ancestry::{Stamp, Steps};
use crate::values::{Digest, PriceCode, words};

/// Two laptops that open a session offline open the same one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SessionId {
    pub code: PriceCode,
    pub date: NaiveDate,
}

impl fmt::Display for SessionId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} for {}", self.code, words::date(self.date))
    }
}

#[derive(Debug)]
pub struct Session {
    pub id: SessionId,
    /// While the session is locked, exactly what was submitted.
    pub sheet: Sheet,
    steps: Steps<Action>,
    route: route::Route,
}

impl Session {
    pub(crate) fn of(id: SessionId, steps: Steps<Action>) -> Self {
        let route = route::Route::of(&steps);
        let sheet = match route.shown() {
            Some(round) => round.sheet(&steps),
            None => Sheet::of(&steps),
        };
        Self { id, sheet, steps, route }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The sheet that a round submitted.
    pub(crate) fn sheet_of(&self, round: &Round) -> Sheet {
        round.sheet(&self.steps)
    }

    /// Edits that arrived from another desk after submission, and are not part of the price.
    pub fn not_included(&self) -> Vec<(Stamp, String)> {
        let Some(round) = self.route.shown() else { return Vec::new() };
        self.narrate_edits(|step| !round.step.follows(step) && !step.follows(&round.step))
    }

    /// The last records of the draft that was locked. An edit that cites only these waits as not included, and
    /// joins the sheet if the session is returned.
    pub(crate) fn heads_before_lock(&self) -> Vec<Digest> {
        let lock = self.withheld().map(|remark| &remark.by).or(self.round().map(Round::submitted));
        let Some(lock) = self.steps.iter().find(|step| Some(&step.stamp) == lock) else { return Vec::new() };
        let mut heads: Steps<Action> = Vec::new();
        for step in self.steps.iter().rev().filter(|step| !step.follows(lock) && step.stamp != lock.stamp) {
            if !heads.iter().any(|head| head.follows(step)) {
                heads.push(step.clone());
            }
        }
        heads.iter().map(|head| head.stamp.record).collect()
    }

    /// What has been edited since the session was last returned or published.
    pub fn changes_since_last_round(&self) -> Vec<(Stamp, String)> {
        self.changes_since(|_| true)
    }

    /// All that a correction has edited, however often it has been returned.
    pub fn changes_since_publication(&self) -> Vec<(Stamp, String)> {
        self.changes_since(|round| round.published().is_some())
    }

    fn changes_since(&self, wanted: fn(&Round) -> bool) -> Vec<(Stamp, String)> {
        let shown = self.route.shown();
        let earlier =
            |round: &&Round| wanted(round) && shown.is_none_or(|shown| shown.step.follows(&round.step));
        let Some(last) = self.route.rounds.iter().rfind(earlier) else { return Vec::new() };
        let seen = self.steps.iter().filter(|step| shown.is_none_or(|shown| shown.step.follows(step)));
        let counted: Vec<_> =
            route::in_effect(seen.cloned().collect()).iter().map(|step| step.stamp.record).collect();
        self.narrate_edits(|step| !last.step.follows(step) && counted.contains(&step.stamp.record))
    }

    /// How each conflict between laptops was settled.
    pub fn settlements(&self) -> Vec<(Stamp, String)> {
        self.narrate_edits(|step| matches!(&step.action, Action::Edit(edits) if edits.settles.is_some()))
    }

    /// What each desk had done, before one of the [`Self::settlements`].
    pub fn sides_settled_by(&self, settlement: &Stamp) -> Vec<Side> {
        let Some(step) = self.steps.iter().find(|step| step.stamp == *settlement) else { return Vec::new() };
        let slots: Vec<_> = sheet::edits_of(step).iter().map(Edit::slot).collect();
        let before = Sheet::of(self.steps.iter().filter(|earlier| step.follows(earlier)));
        let sides = before.conflicts().into_iter().flat_map(|conflict| conflict.sides);
        sides.filter(|side| slots.contains(&side.edit.slot())).collect()
    }

    /// Review comments, oldest first, each with the point it is about.
    pub fn comments(&self) -> impl Iterator<Item = (&Stamp, Option<PointId>, &str)> {
        self.steps.iter().filter_map(|step| match &step.action {
            Action::Comment { point, text } => Some((&step.stamp, *point, text.as_str())),
            _ => None,
        })
    }

    /// The notices of a non-market adjustment: its amount, and what was said.
    pub fn non_market_notices(&self) -> impl Iterator<Item = (&Stamp, rust_decimal::Decimal, &str)> {
        self.steps.iter().filter_map(|step| match &step.action {
            Action::NonMarketNotice { amount, text } => Some((&step.stamp, *amount, text.as_str())),
            _ => None,
        })
    }

    pub(crate) fn written_at(&self, record: Digest) -> Option<crate::values::Instant> {
        self.steps.iter().find(|step| step.stamp.record == record).map(|step| step.stamp.at)
    }

    pub(crate) fn record_ids(&self) -> Vec<Digest> {
        self.steps.iter().map(|step| step.stamp.record).collect()
    }

    pub(crate) fn holder(&self) -> Option<&crate::values::Name> {
        let worked = || {
            self.steps
                .iter()
                .rfind(|step| matches!(step.action, Action::Edit(_) | Action::Submit(_) | Action::Correct(_)))
        };
        self.round()
            .and_then(Round::signed_off)
            .or_else(|| worked().map(|step| &step.stamp))
            .map(|stamp| &stamp.author)
    }

    /// Every submission, returned ones too.
    pub(crate) fn rounds(&self) -> impl Iterator<Item = &Round> {
        self.route.rounds.iter()
    }

    pub fn submission(&self) -> Option<&Arc<Submission>> {
        self.route.shown().map(|round| &round.submission)
    }
}
