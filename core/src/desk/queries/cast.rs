//! Who is left to review and sign a session, so that nobody is led into a dead end.
//!
//! No record is judged by this: a desk can always appoint another editor.

use crate::ancestry::Role;
use crate::error::{refuse, require};
use crate::methodology::TwoPeople;
use crate::register::People;
use crate::session::{Outcome, Session, State};
use crate::values::{Digest, Name, words};
use crate::{Error, Result};

/// Those whom nothing they have done so far rules out.
#[derive(Clone)]
struct Cast<'a> {
    reviewers: Vec<&'a Name>,
    signers: Vec<&'a Name>,
    /// The editors who may both review and sign off, where the rules allow two people.
    doubles: Vec<&'a Name>,
    two_people: TwoPeople,
}

impl<'a> Cast<'a> {
    fn of(session: &Session, people: &'a People, two_people: TwoPeople) -> Self {
        let reviewers = people.working().map(|person| &person.name);
        let may_double = |name: &&Name| two_people != TwoPeople::Never && session.bar_to_both(name).is_none();
        Self {
            reviewers: reviewers.filter(|name| session.bar_to_review(name).is_none()).collect(),
            signers: editors(people).filter(|name| session.bar_to_sign_off(name).is_none()).collect(),
            doubles: editors(people).filter(may_double).collect(),
            two_people,
        }
    }

    fn without(&self, person: &Name) -> Self {
        let others = |names: &[&'a Name]| names.iter().copied().filter(|name| *name != person).collect();
        Self {
            reviewers: others(&self.reviewers),
            signers: others(&self.signers),
            doubles: others(&self.doubles),
            ..*self
        }
    }

    /// Those who can review and leave somebody to sign off. An exception is counted on only as a last resort.
    fn useful_reviewers(&self) -> Vec<&'a Name> {
        let leaves_a_signer = |reviewer: &&Name| {
            self.signers.iter().any(|signer| signer != reviewer || self.two_people == TwoPeople::Always)
        };
        let useful: Vec<_> = self.reviewers.iter().copied().filter(leaves_a_signer).collect();
        if useful.is_empty() { self.doubles.clone() } else { useful }
    }

    fn last_signers(self) -> Vec<&'a Name> {
        if self.signers.is_empty() { self.doubles } else { self.signers }
    }

    fn is_complete(&self) -> bool {
        !self.useful_reviewers().is_empty()
    }

    /// Those who can submit a draft and leave a reviewer and a signer.
    fn submitters(&self, people: &'a People) -> Vec<&'a Name> {
        people.working().map(|person| &person.name).filter(|name| self.without(name).is_complete()).collect()
    }
}

pub(super) fn editors(people: &People) -> impl Iterator<Item = &Name> {
    people.active().filter(|person| person.role == Role::Editor).map(|person| &person.name)
}

/// "Leave it to Victor, or appoint another editor."
fn leave_to(others: &[&Name]) -> String {
    match others {
        [] => "An editor can add a person, or appoint another editor.".into(),
        [other] => format!("Leave it to {other}."),
        _ => format!("Leave it to one of {}.", words::list(others)),
    }
}

impl Session {
    /// Those who can take the next step after submission.
    pub(super) fn awaits(&self, people: &People, two_people: TwoPeople) -> Vec<Name> {
        let names = match self.state() {
            State::InReview => Cast::of(self, people, two_people).useful_reviewers(),
            State::Approved => Cast::of(self, people, two_people).last_signers(),
            State::SignedOff => {
                self.round().into_iter().flat_map(|round| round.publishers()).map(|by| &by.author).collect()
            }
            _ => Vec::new(),
        };
        names.into_iter().cloned().collect()
    }

    /// Why nobody can see the session through as it stands.
    pub(crate) fn dead_end(&self, people: &People, two_people: TwoPeople) -> Option<Error> {
        let cast = Cast::of(self, people, two_people);
        let has_a_route = match self.state() {
            State::Draft => !cast.submitters(people).is_empty(),
            State::InReview => cast.is_complete(),
            State::Approved => !cast.clone().last_signers().is_empty(),
            _ => true,
        };
        if has_a_route {
            return None;
        }
        Some(if people.working().count() < 2 && two_people != TwoPeople::Never {
            Error::new("One person is never enough to publish a price.", "An editor can add a person.")
        } else if people.working().count() < 3 && two_people == TwoPeople::Never {
            Error::new(
                "Publishing takes three people, and this desk has fewer.",
                "An editor can add a person.",
            )
        } else if cast.signers.is_empty() {
            Error::new(
                "No editor is left to sign this off, as each has had a part in it.",
                "Appoint another editor, or have one undo their part in the draft.",
            )
        } else {
            Error::new(
                "Nobody is left to review this and leave an editor to sign it off.",
                "Add a person, or have one of those who priced it undo their part in the draft.",
            )
        })
    }

    /// Refuses where this person's submitting or approving would leave nobody for a later step.
    pub fn leaves_a_route(&self, person: &Name, people: &People, two_people: TwoPeople) -> Result<()> {
        let cast = Cast::of(self, people, two_people);
        match self.state() {
            State::Draft if !cast.without(person).is_complete() => {
                Err(self.dead_end(people, two_people).unwrap_or_else(|| {
                    let cause = "If you submit this, too few people are left to review it and sign it off.";
                    Error::new(cause, leave_to(&cast.submitters(people)))
                }))
            }
            State::InReview
                if cast.without(person).signers.is_empty() && !cast.useful_reviewers().contains(&person) =>
            {
                Err(self.dead_end(people, two_people).unwrap_or_else(|| {
                    Error::new(
                        "If you approve this, no editor is left to sign it off.",
                        leave_to(&cast.useful_reviewers()),
                    )
                }))
            }
            _ => Ok(()),
        }
    }

    /// Said before a person works on a draft or starts a correction, as it is too late once they have.
    pub fn caution_before_pricing(
        &self,
        person: &Name,
        people: &People,
        two_people: TwoPeople,
    ) -> Option<String> {
        let cast = Cast::of(self, people, two_people);
        if cast.submitters(people).is_empty() || !cast.without(person).submitters(people).is_empty() {
            return None;
        }
        Some(if editors(people).eq([person]) {
            "You are the only editor, and cannot sign off your own work. Leave this draft to a reporter, or \
             appoint another editor."
        } else if cast.without(person).signers.is_empty() {
            "You are the last editor who can sign this off. Leave this draft to a reporter."
        } else {
            "You are the last person who can review this. If you decide a point or set the price, nobody can."
        }
        .into())
    }

    fn outcome_signers<'a>(&self, outcome: Option<&Outcome>, people: &'a People) -> Vec<&'a Name> {
        let is_free = |name: &&Name| outcome.is_none_or(|outcome| outcome.proposed.author != **name);
        editors(people).filter(is_free).filter(|name| self.may_sign_off_outcomes(name).is_ok()).collect()
    }

    /// Refuses where this person's proposing an objection's outcome would leave nobody to sign it off.
    pub fn may_well_answer(&self, person: &Name, people: &People) -> Result<()> {
        require!(
            self.outcome_signers(None, people) != [person],
            "If you propose the outcome, no editor is left to sign it off.",
            "Leave it to a reporter."
        );
        Ok(())
    }

    /// As [`Self::may_endorse`], and refuses a review that would leave nobody to sign the outcome off.
    pub fn may_well_endorse(&self, answer: Digest, actor: &crate::Actor, people: &People) -> Result<()> {
        self.may_endorse(answer, actor)?;
        let mut outcomes = self.objections().iter().filter_map(|objection| objection.outcome.as_ref());
        let unreviewed =
            outcomes.find(|outcome| outcome.proposed.record == answer && outcome.reviewed.is_none());
        if unreviewed.is_some()
            && self.outcome_signers(unreviewed, people).iter().all(|name| **name == actor.name)
        {
            refuse!(
                "If you approve the outcome, no editor is left to sign it off.",
                "Leave it to a colleague, or appoint another editor."
            );
        }
        Ok(())
    }
}
