//! One step of the route for several sessions: all of them or none, and each by its own signed record.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::desk::queries::{inputs_of, session_of};
use crate::desk::{Desk, Request, SessionView};
use crate::error::require;
use crate::keys::Signer;
use crate::methodology::Methodology;
use crate::session::{Duty, SessionId, State};
use crate::values::vocabulary::vocabulary;
use crate::{Error, Progress, Result};

vocabulary! {
    #[non_exhaustive]
    pub enum BatchStep {
        Submit = "submit", "Send for peer review";
        Approve = "approve", "Approve";
        SignOff = "sign-off", "Sign off";
        Publish = "publish", "Publish";
        /// A price that cannot be published yet is only signed off.
        Release = "sign-off-and-publish", "Sign off and publish";
    }
}

impl BatchStep {
    pub fn publishes(self) -> bool {
        matches!(self, Self::Publish | Self::Release)
    }
}

/// A session as it would be signed.
#[derive(Debug)]
#[non_exhaustive]
pub struct BatchItem {
    pub view: SessionView,
    /// Why it cannot take the step.
    pub obstacle: Option<Error>,
    /// Why a release stops at its sign-off.
    pub held_back: Option<Error>,
    /// The sessions that its figure was taken from. If one is in the batch, it cannot go without that.
    pub rests_on: Vec<SessionId>,
    pub warnings: Vec<String>,
    pub judgements: Vec<String>,
}

impl BatchItem {
    pub fn id(&self) -> &SessionId {
        &self.view.session.id
    }

    /// It has to be looked at before it is signed.
    pub fn is_flagged(&self) -> bool {
        !(self.warnings.is_empty() && self.judgements.is_empty())
    }
}

impl Desk {
    /// Tries the step on the sessions and on the formulas that travel with them, and takes it all back.
    /// An input comes before what rests on it.
    pub fn plan_batch(
        &self,
        signer: &Signer,
        step: BatchStep,
        asked: &[SessionId],
        progress: &Progress,
    ) -> Result<Vec<BatchItem>> {
        require!(!asked.is_empty(), "No price is chosen.", "Choose at least one.");
        self.rehearse(|| {
            let sessions = self.with_their_formulas(asked)?;
            let mut items = Vec::new();
            for (done, id) in sessions.iter().enumerate() {
                progress.report(done, sessions.len())?;
                if asked.contains(id) {
                    let view = self.session(id).map_err(|error| error.explained(&format!("{id}:")))?;
                    items.push(self.try_step(signer, step, view)?);
                    continue;
                }
                // A formula that nobody asked for joins only if it is ready, and so is an input of it.
                let view = self.session(id)?;
                let inputs = view.inputs_used();
                let has_company =
                    items.iter().any(|item| item.obstacle.is_none() && inputs.contains(item.id()));
                let is_first_issue = view.session.revision() == 1;
                if has_company && is_first_issue && self.inputs_in_draft(&view)?.is_empty() {
                    let item = self.try_step(signer, step, view)?;
                    if item.obstacle.is_none() {
                        items.push(item);
                    }
                }
            }
            Ok(items)
        })
    }

    /// Signs exactly what was planned. If anything has changed since, nothing is signed.
    pub fn sign_batch<'a>(
        &self,
        signer: &Signer,
        step: BatchStep,
        items: impl IntoIterator<Item = &'a BatchItem>,
    ) -> Result<()> {
        self.at_once(|| {
            for item in items {
                let taken = match &item.obstacle {
                    Some(obstacle) => Err(obstacle.clone()),
                    None => self.take_step(signer, step, &item.view).map(drop),
                };
                taken.map_err(|error| {
                    error.explained(&format!("Nothing was done, because of {}.", item.id()))
                })?;
            }
            Ok(())
        })
    }

    /// Each once, after its inputs.
    fn with_their_formulas(&self, asked: &[SessionId]) -> Result<Vec<SessionId>> {
        let methodologies = self.methodologies()?;
        let calendars = self.calendars()?;
        let inputs = |id: &SessionId| -> Vec<_> {
            let names = methodologies.nearest(&id.code, id.date).map(|rules| inputs_of(rules));
            names.iter().flatten().filter_map(|name| session_of(name, id.date)).collect()
        };
        let mut waiting = Vec::new();
        let mut queue: Vec<_> = asked.iter().rev().cloned().collect();
        let mut seen = BTreeSet::new();
        while let Some(id) = queue.pop() {
            if !seen.insert(id.clone()) {
                continue;
            }
            let is_due_formula = |rules: &&Arc<Methodology>| {
                !rules.calculation.takes_points()
                    && rules.effective <= id.date
                    && rules.timetable(&calendars).is_session(id.date)
            };
            let formulas = methodologies.all_on(id.date).filter(is_due_formula);
            let sessions = formulas.map(|rules| SessionId { code: rules.code.clone(), date: id.date });
            queue.extend(sessions.filter(|formula| inputs(formula).contains(&id)));
            waiting.push(id);
        }
        // So that a later day is seen to be measured from the wrong one.
        waiting.sort_by_key(|id| id.date);
        let mut ordered = Vec::new();
        while !waiting.is_empty() {
            let is_ready = |id: &SessionId| inputs(id).iter().all(|input| !waiting.contains(input));
            // In a circle of formulas none is ready, and the first goes on without a price.
            ordered.push(waiting.remove(waiting.iter().position(is_ready).unwrap_or(0)));
        }
        Ok(ordered)
    }

    fn try_step(&self, signer: &Signer, step: BatchStep, view: SessionView) -> Result<BatchItem> {
        let session = &view.session;
        let now = self.now();
        let mut warnings: Vec<_> =
            view.assessment.warnings.iter().map(|warning| warning.text.clone()).collect();
        warnings.extend(view.cautions.iter().cloned());
        warnings.extend(view.too_early(now).filter(|_| view.is_days_early(now)));
        if step == BatchStep::Submit {
            let dead_end = session.leaves_a_route(&signer.name, &*self.people()?, view.two_people()).err();
            warnings.extend(dead_end.map(|why| why.to_string()).filter(|why| !view.cautions.contains(why)));
        }
        let notice = session.correction().map(|correction| format!("A correction: {}", correction.notice));
        warnings.extend(session.coming_correction(now).or(notice));
        warnings.extend(session.last_return());
        let late_work = session.not_included().into_iter();
        warnings.extend(late_work.map(|(by, deed)| format!("Not included: {} {deed}.", by.author)));
        let judgements = view.judgements().into_iter().map(|(text, _)| text).collect();

        let (obstacle, held_back) = match self.at_once(|| self.take_step(signer, step, &view)) {
            Ok(held_back) => (None, held_back),
            Err(error) if error.is_passing() => return Err(error),
            Err(obstacle) => (Some(obstacle), None),
        };
        Ok(BatchItem { rests_on: view.inputs_used(), view, obstacle, held_back, warnings, judgements })
    }

    /// Returns why a release stopped short of publication, if it did.
    fn take_step(&self, signer: &Signer, step: BatchStep, shown: &SessionView) -> Result<Option<Error>> {
        let session = &shown.session;
        let id = &session.id;
        let seen = session.round().map(|round| round.submitted().record);
        let perform = |duty| self.act(signer, id, Request::Perform { duty, seen });
        match step {
            BatchStep::Submit => {
                session.may_edit()?;
                self.advance_as_shown(signer, shown)?;
            }
            BatchStep::Approve => {
                self.may_well(signer, session, Duty::Approve)?;
                perform(Duty::Approve)?;
            }
            BatchStep::SignOff => perform(Duty::SignOff)?,
            BatchStep::Publish => perform(Duty::Publish)?,
            BatchStep::Release if session.state() == State::SignedOff => perform(Duty::Publish)?,
            BatchStep::Release => {
                perform(Duty::SignOff)?;
                if let Err(why) = self.may(signer, &*self.unpriced(id)?, Duty::Publish) {
                    return Ok(Some(why));
                }
                perform(Duty::Publish)?;
            }
        }
        Ok(None)
    }
}
