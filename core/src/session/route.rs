//! Where a session stands between draft and publication.

use std::sync::Arc;

use chrono::TimeDelta;

use super::objection::Objections;
use super::{Action, Correction, Remark, Round, Session, Submission};
use crate::ancestry::{Stamp, Step, Steps};
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Instant};

vocabulary! {
    pub enum State {
        Draft = "draft", "Draft";
        InReview = "in-review", "In review";
        Approved = "approved", "Approved";
        SignedOff = "signed-off", "Signed off";
        /// Published, and still open to objection.
        Provisional = "provisional", "Provisional";
        Published = "published", "Published";
        Withheld = "withheld", "Withheld";
    }
}

/// A published revision.
#[derive(Clone, Copy, Debug)]
pub struct Publication<'a> {
    pub round: &'a Round,
    pub released: &'a Stamp,
}

/// The steps that count towards the sheet. Once a price is published, those are the ones it was made from and
/// the edits of an open correction: not what arrived too late for it, nor a correction that was dropped.
pub(super) fn in_effect(mut steps: Steps<Action>) -> Steps<Action> {
    if !steps.iter().any(|step| matches!(step.action, Action::Publish { .. })) {
        return steps;
    }
    let route = Route::of(&steps);
    let Some(published) = route.latest() else { return steps };
    let base = in_effect(steps.iter().filter(|step| published.round.step.follows(step)).cloned().collect());
    let open = || route.corrections.iter().filter(|(_, revision, _)| *revision == route.next_revision());
    steps.retain(|step| open().any(|(opened, ..)| step.follows(opened)));
    [base, steps].concat()
}

#[derive(Debug, Default)]
pub(super) struct Route {
    pub rounds: Vec<Round>,
    pub objections: Objections,
    /// Each with the revision it would make.
    corrections: Vec<(Arc<Step<Action>>, u32, Correction)>,
    withheld: Vec<(Arc<Step<Action>>, Remark)>,
    delay: Option<Remark>,
    confirmed: Option<Stamp>,
}

impl Route {
    pub fn of(steps: &Steps<Action>) -> Self {
        let mut route = Self::default();
        for step in steps {
            route.apply(step);
        }
        route
    }

    fn apply(&mut self, step: &Arc<Step<Action>>) {
        let remark = |text: &str| Remark { by: step.stamp.clone(), text: text.to_owned() };
        match &step.action {
            Action::Submit(submission) => self.rounds.push(Round {
                submission: submission.clone(),
                step: step.clone(),
                approvals: Vec::new(),
                sign_offs: Vec::new(),
                releases: Vec::new(),
                returned: None,
                taken_over: None,
            }),
            Action::Approve { submission } => {
                for round in self.round(*submission) {
                    round.approvals.push(step.clone());
                }
            }
            Action::SignOff { submission, .. } => {
                for round in self.round(*submission) {
                    round.sign_offs.push(step.clone());
                }
            }
            Action::Publish { submission } => {
                for round in self.round(*submission) {
                    round.releases.push(step.clone());
                }
            }
            Action::TakeOver { submission, .. } => {
                for round in self.round(*submission) {
                    round.taken_over = Some(step.stamp.clone());
                }
            }
            Action::Return { reason } | Action::Withhold { reason } => {
                for round in &mut self.rounds {
                    if step.follows(&round.step) && round.returned.is_none() {
                        round.returned = Some(remark(reason));
                    }
                }
                // Returning a correction reopens nothing.
                if !self.rounds.iter().flat_map(|round| &round.releases).any(|release| step.follows(release))
                {
                    self.withheld.retain(|(withheld, _)| !step.follows(withheld));
                }
                if matches!(step.action, Action::Withhold { .. }) {
                    self.withheld.push((step.clone(), remark(reason)));
                }
            }
            Action::Correct(correction) => {
                let seen = self
                    .rounds
                    .iter()
                    .filter(|round| round.releases.iter().any(|release| step.follows(release)));
                let revision = seen.map(|round| round.submission.revision + 1).max().unwrap_or(1);
                self.corrections.push((step.clone(), revision, correction.clone()));
            }
            Action::DropCorrection => self.corrections.retain(|(opened, ..)| !step.follows(opened)),
            Action::Delay { notice } => self.delay = Some(remark(notice)),
            Action::Confirm => drop(self.confirmed.get_or_insert_with(|| step.stamp.clone())),
            Action::Object { .. } | Action::Answer { .. } | Action::Endorse { .. } => {
                self.objections.apply(step)
            }
            Action::Edit(_) | Action::Comment { .. } | Action::NonMarketNotice { .. } => {}
        }
    }

    fn round(&mut self, submission: Digest) -> impl Iterator<Item = &mut Round> {
        self.rounds.iter_mut().filter(move |round| round.step.stamp.record == submission)
    }

    /// A publication stands even against a concurrent return: it is already out in the world.
    pub fn released(&self) -> impl Iterator<Item = Publication<'_>> {
        self.rounds.iter().filter_map(|round| Some(Publication { round, released: round.published()? }))
    }

    fn latest(&self) -> Option<Publication<'_>> {
        self.released().min_by_key(|publication| std::cmp::Reverse(publication.round.submission.revision))
    }

    pub fn next_revision(&self) -> u32 {
        self.latest().map_or(1, |latest| latest.round.submission.revision + 1)
    }

    /// The submissions awaiting review; more than one is a conflict.
    pub fn live(&self) -> impl Iterator<Item = &Round> {
        let next = self.next_revision();
        self.rounds.iter().filter(move |round| round.returned.is_none() && round.submission.revision == next)
    }

    fn correction(&self) -> Option<&Correction> {
        let next = self.next_revision();
        self.corrections.iter().rfind(|(_, revision, _)| *revision == next).map(|(.., correction)| correction)
    }

    fn withheld(&self) -> Option<&Remark> {
        self.withheld.last().filter(|_| self.latest().is_none()).map(|(_, remark)| remark)
    }

    /// A withholding on one desk that the latest publication, on another, knew nothing of.
    pub fn unheeded_withholding(&self) -> Option<&Remark> {
        let latest = self.latest()?.round;
        let unheeded = self.withheld.iter().rfind(|(withheld, _)| !latest.step.follows(withheld));
        unheeded.map(|(_, remark)| remark)
    }

    /// A withholding that was public while a price was too, whether or not it has been corrected since.
    pub fn rival_withholding(&self) -> Option<&Remark> {
        self.latest().and(self.withheld.last()).map(|(_, remark)| remark)
    }

    /// The round whose content is on show: the one in review, or else the published one.
    pub fn shown(&self) -> Option<&Round> {
        let published = || self.latest().filter(|_| self.correction().is_none()).map(|latest| latest.round);
        self.live().next().filter(|_| self.withheld().is_none()).or_else(published)
    }
}

impl Session {
    pub fn state(&self) -> State {
        match self.route.shown() {
            _ if self.route.withheld().is_some() => State::Withheld,
            None => State::Draft,
            Some(round) if round.published().is_some() && self.is_provisional() => State::Provisional,
            Some(round) if round.published().is_some() => State::Published,
            Some(round) if !round.sign_offs.is_empty() => State::SignedOff,
            Some(round) if !round.approvals.is_empty() => State::Approved,
            Some(_) => State::InReview,
        }
    }

    /// The submission in review, or else the published one.
    pub fn round(&self) -> Option<&Round> {
        self.route.shown()
    }

    /// The revision on show, from 1.
    pub fn revision(&self) -> u32 {
        self.route.shown().map_or(self.route.next_revision(), |round| round.submission.revision)
    }

    /// One for each revision, oldest first.
    pub fn publications(&self) -> Vec<Publication<'_>> {
        let mut all = self.releases();
        all.dedup_by_key(|publication| publication.round.submission.revision);
        all
    }

    /// The correction being prepared.
    pub fn correction(&self) -> Option<&Correction> {
        self.route.correction()
    }

    /// Why the draft came back, if it did.
    pub fn returned(&self) -> Option<&Remark> {
        let last = self
            .route
            .rounds
            .last()
            .filter(|round| round.published().is_none() && self.state() == State::Draft);
        last?.returned.as_ref()
    }

    /// "Returned by Victor: check the deal at 62", for as long as the reason bears on the next submission.
    pub fn last_return(&self) -> Option<String> {
        let (round, remark) = self.last_returned_round()?;
        let deed = if remark.by.author == round.submitted().author { "Withdrawn" } else { "Returned" };
        Some(format!("{deed} by {}: {}", remark.by.author, remark.text))
    }

    /// What had been submitted when [`Self::last_return`] came.
    pub fn returned_submission(&self) -> Option<&Submission> {
        self.last_returned_round().map(|(round, _)| &*round.submission)
    }

    fn last_returned_round(&self) -> Option<(&Round, &Remark)> {
        let mut since_publication =
            self.route.rounds.iter().rev().take_while(|round| round.published().is_none());
        since_publication.find_map(|round| Some((round, round.returned.as_ref()?)))
    }

    pub fn withheld(&self) -> Option<&Remark> {
        self.route.withheld()
    }

    pub fn delay_notice(&self) -> Option<&Remark> {
        self.route.delay.as_ref()
    }

    pub fn confirmed(&self) -> Option<&Stamp> {
        self.route.confirmed.as_ref()
    }

    /// When the time for objections ends, for a price that takes them.
    pub fn objections_close(&self) -> Option<Instant> {
        let first = self.route.released().min_by_key(|publication| publication.round.submission.revision)?;
        let days = first.round.submission.methodology.governance.objection_days?;
        first.released.at.checked_add_signed(TimeDelta::days(days.into()))
    }

    /// Neither confirmed nor restated yet.
    pub fn is_provisional(&self) -> bool {
        self.objections_close().is_some_and(|close| {
            let first = self.route.released().min_by_key(|publication| publication.round.submission.revision);
            let restated = |publication: Publication<'_>| {
                publication.released.at > close
                    && first.is_some_and(|first| {
                        !first.round.submission.has_figures_of(&publication.round.submission)
                    })
            };
            self.route.confirmed.is_none() && !self.route.released().any(restated)
        })
    }

    /// Two desks took the route at once, in words that say how to settle it.
    pub fn route_conflict(&self) -> Option<crate::Error> {
        let live: Vec<_> = self.route.live().map(|round| &round.submitted().author).collect();
        if live.len() > 1 {
            return Some(crate::Error::new(
                format!("{} submitted this session at the same time.", crate::values::words::list(live)),
                "Return it, with a reason; their work then merges and can be submitted once.",
            ));
        }
        // A correction on its way is the remedy, so nothing may stand in its way.
        self.round()?.published().and_then(|_| self.dispute())
    }
}
