//! Acting on a session as a person was shown it. A colleague's work can arrive while a form is open, and the
//! record written next would claim to have seen it.

use crate::Result;
use crate::desk::{Desk, Request, SessionView};
use crate::error::require;
use crate::keys::Signer;
use crate::session::Edit;

impl Desk {
    /// Makes the edits, unless something that they replace has changed since.
    pub fn edit_as_shown(&self, signer: &Signer, shown: &SessionView, edits: Vec<Edit>) -> Result<()> {
        let id = &shown.session.id;
        let then = &shown.session.sheet;
        self.at_once(|| {
            let now = self.unpriced(id)?;
            require!(
                edits.iter().all(|edit| now.sheet.reverse(edit) == then.reverse(edit)),
                "Someone changed this while the form was open.",
                "Cancel, and look at it again."
            );
            self.act(signer, id, Request::Edit(edits))
        })
    }

    /// Takes the next step on the route, unless the session has changed since.
    pub fn advance_as_shown(&self, signer: &Signer, shown: &SessionView) -> Result<()> {
        let then = &shown.session;
        if let Some(duty) = then.next_duty() {
            let seen = then.round().map(|round| round.submitted().record);
            return self.act(signer, &then.id, Request::Perform { duty, seen });
        }
        self.at_once(|| {
            let now = self.session(&then.id)?;
            let sheet = &now.session.sheet;
            require!(
                now.assessment.price == shown.assessment.price
                    && (&sheet.entries, &sheet.judgements) == (&then.sheet.entries, &then.sheet.judgements),
                "New work has arrived since this was shown.",
                "Cancel, and look at it again."
            );
            self.act(signer, &then.id, Request::Submit)
        })
    }
}
