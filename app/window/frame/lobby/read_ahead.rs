//! The board is priced on another thread while a passphrase is typed and stretched.

use std::thread::{self, JoinHandle};

use pricedesk_core::desk::Desk;
use pricedesk_core::values::Name;
use pricedesk_core::{Passphrase, Progress, Result};

use super::Arrival;
use crate::window::screens::board;
use crate::window::seat::HeadStart;

pub struct ReadAhead {
    progress: Progress,
    /// Whatever goes wrong in it is met again, and shown, on the board.
    thread: Option<JoinHandle<Result<(Desk, HeadStart)>>>,
}

impl ReadAhead {
    pub fn begin(desk: &Desk) -> Self {
        let progress = Progress::default();
        let (opener, watched) = (desk.opener(), progress.clone());
        let read = move || {
            let desk = opener.open()?;
            board::read_ahead(&desk, &watched).map(|head_start| (desk, head_start))
        };
        Self { progress, thread: thread::Builder::new().spawn(read).ok() }
    }

    /// The desk comes back on the connection that did the pricing, which has the day's records in memory.
    pub fn sign_in(self, desk: &Desk, name: &Name, passphrase: &Passphrase) -> Result<Arrival> {
        let signer = desk.sign_in(name, passphrase)?;
        self.progress.cancel();
        Ok(match self.thread.and_then(|thread| thread.join().ok()?.ok()) {
            Some((desk, head_start)) => Arrival { desk, signer, head_start: Some(head_start) },
            None => Arrival::of(desk.reopen()?, signer),
        })
    }
}
