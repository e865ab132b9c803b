//! What a session waits for, and whether it waits for this person.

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
        session.leaves_a_route(&signer.name, &*self.people()?)
    }

    /// What the session waits for, with why it is not this person's to do if it is not.
    pub fn errand(&self, signer: &Signer, session: &Session) -> Result<Option<(Errand, Result<()>)>> {
        let (people, actor) = (self.people()?, self.actor(signer));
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
            errands.push((Errand::Step(duty), self.may_well(signer, session, duty)));
        }
        Ok(errands.into_iter().min_by_key(|(errand, allowed)| (allowed.is_err(), *errand)))
    }

    /// A reporter's work falls to whoever last submitted the session and to its price's reporter; with neither
    /// in service, to everyone.
    fn falls_to(&self, person: &Name, session: &Session) -> Result<()> {
        let (people, roster) = (self.people()?, self.roster()?);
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
