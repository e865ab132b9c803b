//! The exception to the three-people rule: one editor reviews a colleague's price and signs it off.

use super::{Duty, Session, State};
use crate::Result;
use crate::ancestry::Actor;
use crate::error::{refuse, require};
use crate::methodology::TwoPeople;
use crate::values::Digest;

impl Session {
    /// Whether this person could review it, if they have not yet, and sign it off with a reason.
    pub fn may_make_exception(&self, actor: &Actor) -> Result<()> {
        let awaited = self.round().filter(|_| matches!(self.state(), State::InReview | State::Approved));
        let Some(round) = awaited else {
            refuse!("The session is not waiting for a review or a sign-off.", "No exception is needed.");
        };
        let code = &self.id.code;
        match round.submission.methodology.particulars.two_people {
            TwoPeople::Never => {
                refuse!("The rules of {code} ask for three people, without exception.", "Ask a colleague.")
            }
            TwoPeople::Always => refuse!(
                "The rules of {code} always allow two people.",
                "Approve it and sign it off as usual."
            ),
            TwoPeople::Exception => {}
        }
        actor.as_editor("make an exception")?;
        if let Some(part) = self.bar_to_both(&actor.name) {
            refuse!("You {part}, and one person is never enough.", "Ask another editor.");
        }
        require!(
            self.state() == State::InReview || round.was_reviewed_by(&actor.name),
            "A colleague has reviewed it, so no exception is needed.",
            "Sign it off as usual."
        );
        Ok(())
    }

    pub(super) fn check_exception(&self, submission: Digest, reason: &str, actor: &Actor) -> Result<()> {
        self.round_awaiting(Duty::SignOff, Some(submission))?;
        self.may_make_exception(actor)?;
        require!(
            !reason.trim().is_empty(),
            "An exception needs a reason.",
            "Say why no third person could take part."
        );
        Ok(())
    }
}
