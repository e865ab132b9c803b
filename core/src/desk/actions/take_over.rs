//! Publishing from another laptop than the one that signed off.

use crate::Result;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::session::{Action, Round, Session, SessionId};

impl Desk {
    /// Only one laptop may publish, or two could issue a price unaware of each other.
    pub(super) fn publishes_here(&self, round: &Round) -> Result<bool> {
        let keyring = self.keyring()?;
        Ok(round.publishers().any(|by| keyring.iter().any(|&(_, key)| key == by.key)))
    }

    pub fn may_take_over(&self, signer: &Signer, session: &Session) -> Result<()> {
        let round = session.round_to_take_over(&self.actor(signer)?)?;
        require!(
            !self.publishes_here(round)?,
            "It can be published from this laptop already.",
            "Publish it."
        );
        Ok(())
    }

    /// Moves the publication of a signed-off price to this laptop. The sign-off stands.
    pub fn take_over(&self, signer: &Signer, id: &SessionId, reason: &str) -> Result<()> {
        self.at_once(|| {
            let session = self.unpriced(id)?;
            self.may_take_over(signer, &session)?;
            let submission = session.round_to_take_over(&self.actor(signer)?)?.submitted().record;
            let action = Action::TakeOver { submission, reason: reason.trim().into() };
            self.append(signer, Body::Session(id.clone(), action)).map(drop)
        })
    }
}
