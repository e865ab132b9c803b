//! Signing off with no third person.

use crate::Result;
use crate::desk::{Desk, Request};
use crate::keys::Signer;
use crate::log::Body;
use crate::session::{Action, Duty, SessionId, State};
use crate::values::Digest;

impl Desk {
    /// Approves the session if that is still to do, and signs it off. `seen` is the submission on the editor's screen.
    pub fn sign_off_as_exception(
        &self,
        signer: &Signer,
        id: &SessionId,
        seen: Option<Digest>,
        reason: &str,
    ) -> Result<()> {
        self.at_once(|| {
            let session = self.unpriced(id)?;
            session.may_make_exception(&self.actor(signer)?)?;
            if session.state() == State::InReview {
                self.act(signer, id, Request::Perform { duty: Duty::Approve, seen })?;
            }
            let Some(round) = session.round() else { return Ok(()) };
            self.check_signatures_stand(round)?;
            let submission = seen.unwrap_or(round.submitted().record);
            let action = Action::SignOff { submission, exception: Some(reason.trim().to_owned()) };
            self.append(signer, Body::Session(id.clone(), action)).map(drop)
        })
    }
}
