//! One submission and its signatures.

use std::sync::Arc;

use super::{Action, Sheet, Submission};
use crate::ancestry::{Stamp, Step, Steps};
use crate::values::Name;

/// Something said, and who said it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub by: Stamp,
    pub text: String,
}

/// One submission, and what became of it.
#[derive(Debug)]
pub struct Round {
    pub submission: Arc<Submission>,
    pub(super) step: Arc<Step<Action>>,
    /// Several only where people on different desks acted at once.
    pub(super) approvals: Steps<Action>,
    pub(super) sign_offs: Steps<Action>,
    pub(super) releases: Steps<Action>,
    pub(super) returned: Option<Remark>,
    pub(super) taken_over: Option<Stamp>,
}

impl Round {
    pub fn submitted(&self) -> &Stamp {
        &self.step.stamp
    }

    /// The approval that the sign-off relied on, or else the first.
    pub fn approved(&self) -> Option<&Stamp> {
        relied_on(&self.approvals, self.sign_off()).map(|step| &step.stamp)
    }

    pub fn signed_off(&self) -> Option<&Stamp> {
        self.sign_off().map(|step| &step.stamp)
    }

    pub fn published(&self) -> Option<&Stamp> {
        self.releases.first().map(|step| &step.stamp)
    }

    /// Its reviewer also signed it off.
    pub(crate) fn took_two_people(&self) -> bool {
        self.approved()
            .zip(self.signed_off())
            .is_some_and(|(review, sign_off)| review.author == sign_off.author)
    }

    /// The reason given, where it took two people as an exception.
    pub fn exception(&self) -> Option<&str> {
        match &self.sign_off()?.action {
            Action::SignOff { exception, .. } => exception.as_deref(),
            _ => None,
        }
    }

    pub(super) fn was_reviewed_by(&self, person: &Name) -> bool {
        self.approvals.iter().any(|step| step.stamp.author == *person)
    }

    /// The records that it rests on so far.
    pub(crate) fn signatures(&self) -> impl Iterator<Item = &Stamp> {
        [Some(self.submitted()), self.approved(), self.signed_off()].into_iter().flatten()
    }

    pub(crate) fn signers(&self) -> impl Iterator<Item = &Stamp> {
        self.sign_offs.iter().map(|step| &step.stamp)
    }

    /// Those whose laptops may publish it: whoever last took that over, or else its signers.
    pub(crate) fn publishers(&self) -> impl Iterator<Item = &Stamp> {
        self.taken_over.iter().chain(self.signers().filter(|_| self.taken_over.is_none()))
    }

    fn sign_off(&self) -> Option<&Step<Action>> {
        relied_on(&self.sign_offs, self.releases.first().map(|step| &**step))
    }

    pub(super) fn sheet(&self, steps: &Steps<Action>) -> Sheet {
        Sheet::of(steps.iter().filter(|step| self.step.follows(step)))
    }
}

fn relied_on<'a>(steps: &'a Steps<Action>, by: Option<&Step<Action>>) -> Option<&'a Step<Action>> {
    steps.iter().map(|step| &**step).find(|step| by.is_none_or(|later| later.follows(step)))
}
