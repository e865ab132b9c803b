//! What a session waits for, and whether it waits for this person.

use super::cast::editors;
use crate::desk::Desk;
use crate::keys::Signer;
use crate::register::Service;
use crate::session::{Duty, Session, State};
use crate::values::{Name, words};
use crate::{Error, Result};

/// In the order of an inbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Errand {
    /// See that a session which was published twice is corrected.
    Reconcile,
    /// Return a submission that nobody can take further, or find it a signer.
    Unblock,
    /// Review or sign off the outcome of an objection.
    Endorse(Duty),
    /// Propose the outcome of an objection.
    Answer,
    /// Correct a price after an objection was upheld.
    Restate,
    /// Take up a draft that came back.
    Rework,
    Step(Duty),
}

impl Errand {
    /// Completes "For you to …".
    pub fn deed(self) -> String {
        match self {
            Self::Reconcile => "correct".into(),
            Self::Unblock => "unblock".into(),
            Self::Endorse(duty) => format!("{} an outcome", words::lower(duty)),
            Self::Answer => "answer an objection".into(),
            Self::Restate => "restate".into(),
            Self::Rework => "rework".into(),
            Self::Step(duty) => words::lower(duty),
        }
    }
}

impl Desk {
    /// As [`Self::may`], and refuses an approval that would leave nobody to sign off.
    pub fn may_well(&self, signer: &Signer, session: &Session, duty: Duty) -> Result<()> {
        self.may(signer, session, duty)?;
        session.leaves_a_route(&signer.name, &*self.people()?, self.two_people(session)?)
    }

    /// What the session waits for, with why it is not this person's to do if it is not.
    pub fn errand(&self, signer: &Signer, session: &Session) -> Result<Option<(Errand, Result<()>)>> {
        let people = self.people()?;
        let actor = self.actor(signer);
        let as_editor = |deed: &str| actor.clone()?.as_editor(deed);
        let mut errands = Vec::new();
        for objection in session.objections().iter().filter(|objection| objection.settled().is_none()) {
            errands.push(match &objection.outcome {
                None => (Errand::Answer, self.falls_to(&signer.name, session)),
                Some(outcome) => {
                    let duty = if outcome.reviewed.is_some() { Duty::SignOff } else { Duty::Approve };
                    let may = |actor| session.may_well_endorse(outcome.proposed.record, &actor, &people);
                    (Errand::Endorse(duty), actor.clone().and_then(may))
                }
            });
        }
        if session.awaits_restatement() && matches!(session.state(), State::Provisional | State::Draft) {
            errands.push((Errand::Restate, self.falls_to(&signer.name, session)));
        } else if session.returned().is_some() {
            errands.push((Errand::Rework, self.falls_to(&signer.name, session)));
        } else if let Some(duty) = session.next_duty() {
            // With nobody else left to sign it off, an exception is theirs to make.
            let may_except = actor.as_ref().is_ok_and(|actor| session.may_make_exception(actor).is_ok())
                && session.awaits(&people, self.two_people(session)?).contains(&signer.name);
            let allowed = if may_except { Ok(()) } else { self.may_well(signer, session, duty) };
            if allowed.is_err() && duty != Duty::Confirm && self.is_stuck(session)? {
                let is_theirs = as_editor("unblock it").or_else(|_| self.falls_to(&signer.name, session));
                errands.push((Errand::Unblock, is_theirs));
            }
            errands.push((Errand::Step(duty), allowed));
        }
        // A step of the correction comes before the reminder that one is needed.
        if session.dispute().is_some() && errands.iter().all(|(_, allowed)| allowed.is_err()) {
            errands.push((Errand::Reconcile, as_editor("see to a price that was published twice")));
        }
        Ok(errands.into_iter().min_by_key(|(errand, allowed)| (allowed.is_err(), *errand)))
    }

    /// Whether a submission will never be published if it is only waited for.
    fn is_stuck(&self, session: &Session) -> Result<bool> {
        let Some(round) = session.round().filter(|round| round.published().is_none()) else {
            return Ok(false);
        };
        let people = self.people()?;
        let disowned = self.disowned()?;
        if session.route_conflict().is_some()
            || session.dead_end(&people, self.two_people(session)?).is_some()
            || round.signatures().any(|stamp| disowned.contains(&stamp.record))
        {
            return Ok(true);
        }
        if session.state() != State::SignedOff {
            return Ok(false);
        }
        let can_publish = |name: &Name| editors(&people).any(|editor| editor == name);
        Ok(self.must_be_submitted_again(&round.submission)?
            || !round.publishers().any(|by| can_publish(&by.author)))
    }

    /// A reporter's work falls to whoever last submitted the session and to its price's reporter; with neither
    /// in service, to everyone.
    fn falls_to(&self, person: &Name, session: &Session) -> Result<()> {
        let people = self.people()?;
        let roster = self.roster()?;
        let submitter = session.rounds().last().map(|round| &round.submitted().author);
        let reporter = roster.owners(&session.id.code).map(|owners| &owners.reporter);
        let serves = |name: &&Name| people.get(name).is_ok_and(|person| person.service == Service::Active);
        let mut names: Vec<_> = submitter.into_iter().chain(reporter).filter(serves).collect();
        names.dedup();
        if names.is_empty() || names.contains(&person) {
            return Ok(());
        }
        Err(Error::new(
            format!("It is with {}.", words::list(names)),
            "Have the price handed over to take it up.",
        ))
    }
}
