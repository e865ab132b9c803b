//! What a person has done in a session that rules them out of reviewing it or signing it off.

use std::collections::HashSet;

use super::{Action, Edit, Round, Session};
use crate::methodology::TwoPeople;
use crate::values::Name;

impl Session {
    /// The submission that awaits signatures. A draft has none, and nor has a price that is still to be corrected.
    fn round_in_review(&self) -> Option<&Round> {
        self.round().filter(|round| round.published().is_none())
    }

    /// What the person did that rules them out as reviewer.
    pub(crate) fn bar_to_review(&self, person: &Name) -> Option<&'static str> {
        self.part_in_pricing(self.round_in_review(), person)
    }

    pub(crate) fn bar_to_sign_off(&self, person: &Name) -> Option<&'static str> {
        let reviewed = self.round_in_review().is_some_and(|round| {
            round.was_reviewed_by(person)
                && round.submission.methodology.particulars.two_people != TwoPeople::Always
        });
        self.bar_to_both(person).or(reviewed.then_some("reviewed it"))
    }

    /// What rules an editor out even where one may both review and sign off.
    pub(crate) fn bar_to_both(&self, person: &Name) -> Option<&'static str> {
        let entered = || self.edits_by(self.round_in_review(), person).any(Edit::gives_terms);
        self.bar_to_review(person).or_else(|| entered().then_some("entered a point, or amended one"))
    }

    /// What the person did, in a submission or so far, that rules them out as reviewer and as signer.
    pub(super) fn part_in_pricing(&self, round: Option<&Round>, person: &Name) -> Option<&'static str> {
        let judgement = |edit: &Edit| match edit {
            Edit::Decide { .. }
            | Edit::Rate { .. }
            | Edit::Add { decision: Some(_), .. }
            | Edit::OutlierPercent(_) => Some("decided on a point"),
            Edit::Price(_) => Some("set the price"),
            _ => None,
        };
        let submitted =
            round.is_some_and(|round| round.submitted().author == *person).then_some("submitted it");
        submitted.or_else(|| self.edits_by(round, person).find_map(judgement))
    }

    /// Their edits in the submission. One that they undid left no mark on it, and does not count.
    fn edits_by<'a>(&'a self, round: Option<&'a Round>, person: &'a Name) -> impl Iterator<Item = &'a Edit> {
        let theirs = self.steps.iter().filter(move |step| {
            step.stamp.author == *person && round.is_none_or(|round| round.step.follows(step))
        });
        let theirs = theirs.filter_map(|step| match &step.action {
            Action::Edit(edits) => Some((step.stamp.record, edits)),
            _ => None,
        });
        let undone: HashSet<_> = theirs.clone().filter_map(|(_, edits)| edits.undoes).collect();
        let standing =
            theirs.filter(move |(record, edits)| edits.undoes.is_none() && !undone.contains(record));
        standing.flat_map(|(_, edits)| &edits.edits)
    }

    /// Everyone who entered, judged, submitted, reviewed or signed.
    pub(crate) fn involves(&self, person: &Name) -> bool {
        self.steps.iter().any(|step| {
            let took_part = matches!(
                step.action,
                Action::Edit(_) | Action::Submit(_) | Action::Approve { .. } | Action::SignOff { .. }
            );
            took_part && step.stamp.author == *person
        })
    }
}
