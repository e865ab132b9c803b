//! Written objections to a provisional price. An outcome is signed off as a price is, by three people.

use chrono::NaiveDate;

use super::{Action, Duty, Evidence, Publication, Session};
use crate::ancestry::{Actor, Stamp, Step};
use crate::error::{refuse, require};
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Instant, Name, words};
use crate::{Error, Result};

vocabulary! {
    #[derive(Default)]
    pub enum Finding {
        #[default]
        Rejected = "rejected", "Rejected";
        Upheld = "upheld", "Upheld";
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objection {
    pub logged: Stamp,
    pub from: Name,
    pub received: NaiveDate,
    pub text: String,
    pub evidence: Vec<Evidence>,
    pub outcome: Option<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub finding: Finding,
    pub reason: String,
    pub proposed: Stamp,
    pub reviewed: Option<Stamp>,
    pub signed_off: Option<Stamp>,
}

impl Objection {
    /// Its finding, once that is signed off.
    pub fn settled(&self) -> Option<Finding> {
        self.outcome.as_ref().filter(|outcome| outcome.signed_off.is_some()).map(|outcome| outcome.finding)
    }
}

#[derive(Debug, Default)]
pub(super) struct Objections {
    all: Vec<Objection>,
    /// Every answer given, with its objection, and the steps that endorsed it.
    answers: Vec<(Digest, Outcome)>,
    reviews: Vec<std::sync::Arc<Step<Action>>>,
}

impl Objections {
    pub fn apply(&mut self, step: &std::sync::Arc<Step<Action>>) {
        let stamp = step.stamp.clone();
        match step.action.clone() {
            Action::Object { from, received, text, evidence } => {
                self.all.push(Objection { logged: stamp, from, received, text, evidence, outcome: None });
            }
            Action::Answer { objection, finding, reason } => {
                let outcome = Outcome { finding, reason, proposed: stamp, reviewed: None, signed_off: None };
                self.answers.push((objection, outcome));
            }
            Action::Endorse { answer } => {
                let review =
                    self.reviews.iter().find(|review| review.action == step.action && step.follows(review));
                let review = review.map(|review| review.stamp.clone());
                for (_, outcome) in
                    self.answers.iter_mut().filter(|(_, outcome)| outcome.proposed.record == answer)
                {
                    match &review {
                        // Two concurrent endorsements are both reviews; only a later one signs off.
                        None => drop(outcome.reviewed.get_or_insert_with(|| stamp.clone())),
                        Some(_) if outcome.signed_off.is_some() => {}
                        Some(_) => {
                            outcome.reviewed = review.clone();
                            outcome.signed_off = Some(stamp.clone());
                        }
                    }
                }
                self.reviews.push(step.clone());
            }
            _ => {}
        }
        for objection in &mut self.all {
            let answers = self
                .answers
                .iter()
                .filter(|(to, _)| *to == objection.logged.record)
                .map(|(_, outcome)| outcome);
            objection.outcome = answers.max_by_key(|outcome| outcome.signed_off.is_some()).cloned();
        }
    }
}

impl Session {
    pub fn objections(&self) -> &[Objection] {
        &self.route.objections.all
    }

    pub fn may_object(&self) -> Result<()> {
        self.open_to_objection().map(drop)
    }

    /// The publication that is open to objection, and until when.
    fn open_to_objection(&self) -> Result<(Publication<'_>, Instant)> {
        let open = self.publications().first().copied().zip(self.objections_close());
        open.filter(|_| self.is_provisional())
            .ok_or_else(|| Error::new("Only a provisional price takes objections.", "Log it as a complaint."))
    }

    pub(super) fn check_objection(
        &self,
        received: NaiveDate,
        text: &str,
        evidence: &[Evidence],
        actor: &Actor,
    ) -> Result<()> {
        let (first, close) = self.open_to_objection()?;
        let zone = &first.round.submission.methodology.schedule.zone;
        let [first_day, last_day] = [first.released.at, close].map(|at| zone.local(at).date());
        let (from, to) = (words::date(first_day), words::date(last_day));
        require!(
            (first_day..=last_day).contains(&received),
            "Objections are taken from {from} to {to}.",
            "Check the day it was received, or log it as a complaint."
        );
        require!(
            received <= zone.local(actor.at).date(),
            "That day has not come yet.",
            "Give the day it was received."
        );
        require!(!text.trim().is_empty(), "An objection is made in writing.", "Enter its text.");
        require!(!evidence.is_empty(), "An objection needs evidence.", "Attach the file that came with it.");
        Ok(())
    }

    pub(super) fn check_answer(&self, objection: Digest, reason: &str) -> Result<()> {
        let open = self
            .objections()
            .iter()
            .any(|known| known.logged.record == objection && known.settled().is_none());
        require!(open, "That objection is not open.", "Look at the session again.");
        require!(!reason.trim().is_empty(), "An outcome needs a reason.", "Say why.");
        Ok(())
    }

    /// Whether `actor` may review the answer or, once it is reviewed, sign it off.
    pub fn may_endorse(&self, answer: Digest, actor: &Actor) -> Result<()> {
        let mut outcomes = self.objections().iter().filter_map(|objection| objection.outcome.as_ref());
        let outcome =
            outcomes.find(|outcome| outcome.proposed.record == answer && outcome.signed_off.is_none());
        let outcome =
            outcome.ok_or_else(|| Error::new("That outcome is not open.", "Look at the session again."))?;
        let endorsed = |step: &&std::sync::Arc<Step<Action>>| step.action == Action::Endorse { answer };
        let earlier = self.route.objections.reviews.iter().filter(endorsed).map(|step| &step.stamp);
        require!(
            earlier.chain([&outcome.proposed]).all(|stamp| stamp.author != actor.name),
            "An outcome needs three different people, and you have had your part in this one.",
            "Ask a colleague."
        );
        if outcome.reviewed.is_some() {
            actor.as_editor("sign off an outcome")?;
            self.may_sign_off_outcomes(&actor.name)?;
        }
        Ok(())
    }

    pub(crate) fn may_sign_off_outcomes(&self, person: &Name) -> Result<()> {
        let entered = self.sheet.provenance.iter().any(|provenance| provenance.entered().author == *person);
        require!(!entered, "You entered points in this session.", "Ask another editor to sign off.");
        if let Some(part) = self
            .publications()
            .iter()
            .find_map(|publication| self.part_in_pricing(Some(publication.round), person))
        {
            refuse!("You {part}, so you cannot sign off an objection to it.", "Ask another editor.");
        }
        Ok(())
    }

    /// The signature that `actor` can give to the outcome of an objection, if one awaits them.
    pub fn endorsement_due(&self, actor: &Actor) -> Option<Duty> {
        let mut outcomes = self.objections().iter().filter_map(|objection| objection.outcome.as_ref());
        let outcome = outcomes.find(|outcome| self.may_endorse(outcome.proposed.record, actor).is_ok())?;
        Some(if outcome.reviewed.is_some() { Duty::SignOff } else { Duty::Approve })
    }

    pub(super) fn check_confirmation(&self, actor: &Actor) -> Result<()> {
        actor.as_editor("confirm a price")?;
        self.check_objections_closed(actor, "confirmed")?;
        require!(
            !self.awaits_restatement(),
            "An objection was upheld, so the price cannot be confirmed.",
            "Restate it with a correction."
        );
        Ok(())
    }

    pub fn has_upheld_objection(&self) -> bool {
        self.objections().iter().any(|objection| objection.settled() == Some(Finding::Upheld))
    }

    /// An objection has been upheld, and no correction published since.
    pub fn awaits_restatement(&self) -> bool {
        let upheld =
            self.objections().iter().filter(|objection| objection.settled() == Some(Finding::Upheld));
        let upholding: Vec<_> =
            upheld.filter_map(|objection| Some(objection.outcome.as_ref()?.proposed.record)).collect();
        let corrected_since = |step: &Step<Action>| {
            self.rounds().any(|round| round.published().is_some() && round.step.follows(step))
        };
        self.steps.iter().any(|step| upholding.contains(&step.stamp.record) && !corrected_since(step))
    }

    pub(super) fn check_objections_closed(&self, actor: &Actor, deed: &str) -> Result<()> {
        if let Some((close, submission)) =
            self.objections_close().filter(|close| actor.at <= *close).zip(self.submission())
        {
            let close = submission.methodology.schedule.show(close);
            refuse!("The price cannot be {deed} while objections are taken.", "Wait until after {close}.");
        }
        let answered = self.objections().iter().all(|objection| objection.settled().is_some());
        require!(answered, "An objection is still open.", "Have its outcome signed off first.");
        Ok(())
    }
}
