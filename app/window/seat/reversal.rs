//! Taking back what was done from the board, where no one session's undo reaches it.

use pricedesk_core::desk::Desk;
use pricedesk_core::{Error, Result, Signer};

use super::Seat;

type Steps = Box<dyn FnOnce(&Desk, &Signer) -> Result<()>>;

pub struct Reversal {
    /// "the call to Trader A".
    deed: String,
    steps: Steps,
}

impl Seat {
    /// `steps` append the reverse of what has just been done.
    pub fn can_undo(&mut self, deed: String, steps: impl FnOnce(&Desk, &Signer) -> Result<()> + 'static) {
        self.reversals.push(Reversal { deed, steps: Box::new(steps) });
    }

    pub fn undoable(&self) -> Option<String> {
        self.reversals.last().map(|last| last.deed.clone())
    }

    pub fn undo(&mut self) -> Result<()> {
        let Some(Reversal { deed, steps }) = self.reversals.pop() else {
            return Err(Error::new(
                "There is nothing on the board to undo.",
                "To take back work in a session, or to withdraw it, open that session.",
            ));
        };
        self.desk.at_once(|| steps(&self.desk, &self.signer))?;
        self.say(format!("Undone: {deed}."));
        Ok(())
    }
}
