//! Work on one session: at once for an ordinary session, and off the window's thread for a large one.

use std::sync::{Arc, Mutex, PoisonError};

use pricedesk_core::desk::{Desk, Request};
use pricedesk_core::point::Incoming;
use pricedesk_core::session::{PointId, SessionId};
use pricedesk_core::{Error, Progress, Result, Signer};

use super::dialog::{Dialog, Next};
use super::seat::Seat;
use super::task::Task;

/// Up to this many points, a tick is priced within a frame.
pub const MOST_ORDINARY_POINTS: usize = 10_000;

/// A second connection, kept so that a large session's records are read only once.
#[derive(Clone)]
pub struct Spare(Arc<Mutex<Desk>>);

impl Spare {
    pub fn beside(desk: &Desk) -> Result<Self> {
        Ok(Self(Arc::new(Mutex::new(desk.reopen()?))))
    }

    /// Waits its turn, and is skipped if it was cancelled meanwhile.
    pub fn lend<T>(&self, progress: &Progress, work: impl FnOnce(&Desk) -> Result<T>) -> Result<T> {
        let desk = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        unless_cancelled(progress).and_then(|()| work(&desk))
    }
}

fn unless_cancelled(progress: &Progress) -> Result<()> {
    if progress.is_cancelled() { Err(Error::new("Cancelled.", "Nothing was changed.")) } else { Ok(()) }
}

impl Seat {
    pub fn is_large(&self, id: &SessionId) -> bool {
        self.desk.summary(id).ok().flatten().is_some_and(|summary| summary.points > MOST_ORDINARY_POINTS)
    }

    /// Reads or prices a session. For an ordinary one, the task has finished by the time it is returned.
    pub fn study<T: Send + 'static>(
        &self,
        id: &SessionId,
        work: impl FnOnce(&Desk, &Signer) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        if !self.is_large(id) {
            return Task::finished(work(&self.desk, &self.signer));
        }
        let (spare, signer) = (self.spare.clone(), self.signer.clone());
        Task::spawn(&self.ctx, move |progress| spare.lend(progress, |desk| work(desk, &signer)))
    }

    /// Writes to a session, and runs `then` once it is on disk. Cancelling a large one's work takes it back.
    pub fn change<T: Send + 'static>(
        &mut self,
        id: &SessionId,
        work: impl FnOnce(&Desk, &Signer) -> Result<T> + Send + 'static,
        then: impl FnOnce(T, &mut Self) + Send + 'static,
    ) -> Result<Next<Self>> {
        if !self.is_large(id) {
            then(work(&self.desk, &self.signer)?, self);
            return Ok(Next::Close);
        }
        let (spare, signer) = (self.spare.clone(), self.signer.clone());
        let whole = move |progress: &Progress| {
            let work =
                |desk: &Desk| work(desk, &signer).and_then(|done| unless_cancelled(progress).map(|()| done));
            spare.lend(progress, |desk| desk.at_once(|| work(desk)))
        };
        Ok(Next::work(whole, then))
    }

    /// Makes a request of a session, and then says `done`.
    pub fn act(&mut self, id: &SessionId, request: Request, done: impl Into<String>) -> Result<Next<Self>> {
        let done = done.into();
        self.act_then(id, request, |seat| seat.say(done))
    }

    pub fn act_then(
        &mut self,
        id: &SessionId,
        request: Request,
        then: impl FnOnce(&mut Self) + Send + 'static,
    ) -> Result<Next<Self>> {
        let session = id.clone();
        self.change(id, move |desk, signer| desk.act(signer, &session, request), |(), seat| then(seat))
    }

    /// Says what was added. `then` is given the first of the points.
    pub fn add_points(
        &mut self,
        id: &SessionId,
        points: Vec<Incoming>,
        then: impl FnOnce(Option<PointId>, &mut Self) + Send + 'static,
    ) -> Result<Next<Self>> {
        let session = id.clone();
        let add = move |desk: &Desk, signer: &Signer| desk.add_points(signer, &session, points);
        self.change(id, add, |entered, seat| {
            then(entered.first, seat);
            seat.say(entered);
        })
    }

    /// For a change made outside any dialog: long work gets one, for its progress and Cancel.
    pub fn see_through(&mut self, next: Next<Self>) {
        if matches!(next, Next::Work(_)) {
            self.open(Dialog::working("Saving to a large session", next));
        }
    }
}
