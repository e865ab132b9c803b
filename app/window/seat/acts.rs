//! Reading and changing a session: at once for an ordinary one, and off the window's thread for a large one.

use std::sync::Arc;

use pricedesk_core::desk::{Desk, Request, SessionView};
use pricedesk_core::point::Incoming;
use pricedesk_core::session::{Edit, PointId, SessionId};
use pricedesk_core::{Progress, Result, Signer};

use super::large::is_large;
use super::{Message, Seat};
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::task::Task;

/// More sessions than can be read within a frame.
const LONG_AGENDA: usize = 150;

impl Seat {
    fn holds_many(&self, id: &SessionId) -> bool {
        self.desk.summary(id).ok().flatten().is_some_and(|summary| is_large(summary.points))
    }

    /// Reads or prices a session. For an ordinary one, the task has finished by the time it is returned.
    pub fn study<T: Send + 'static>(
        &self,
        id: &SessionId,
        work: impl FnOnce(&Desk, &Signer) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        self.study_as(self.holds_many(id), work)
    }

    /// As [`Self::study`], for work that may read any session on the agenda.
    pub fn study_agenda<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Desk, &Signer) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        let agenda = &self.facts.agenda;
        let points = agenda.iter().map(|listed| listed.summary.points).sum();
        self.study_as(agenda.len() > LONG_AGENDA || is_large(points), work)
    }

    fn study_as<T: Send + 'static>(
        &self,
        large: bool,
        work: impl FnOnce(&Desk, &Signer) -> Result<T> + Send + 'static,
    ) -> Task<T> {
        if !large {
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
        if !self.holds_many(id) {
            then(work(&self.desk, &self.signer)?, self);
            return Ok(Next::Close);
        }
        let (spare, signer) = (self.spare.clone(), self.signer.clone());
        let whole = move |progress: &Progress| {
            let work = |desk: &Desk| work(desk, &signer).and_then(|done| progress.check().map(|()| done));
            spare.lend(progress, |desk| desk.at_once(|| work(desk)))
        };
        Ok(Next::work(whole, then))
    }

    /// Takes a step on the route. One that `publishes` is taken between two syncs, so that two editors do not both.
    pub fn in_step(
        &self,
        publishes: bool,
        step: impl FnOnce(&Desk, &Signer) -> Result<()> + Send + 'static,
        then: impl FnOnce((), &mut Self) + Send + 'static,
    ) -> Result<Next<Self>> {
        self.work(
            move |desk, signer, progress| match publishes {
                true => desk.publish_in_step(signer, progress, || step(desk, signer)),
                false => Ok((step(desk, signer)?, None)),
            },
            |((), caution), seat| {
                seat.outbox.extend(caution.map(Message::Caution));
                then((), seat);
            },
        )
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

    /// For a form that was filled from `shown`, and must not overwrite what has arrived since.
    pub fn edit(
        &mut self,
        shown: &Arc<SessionView>,
        edits: Vec<Edit>,
        done: &'static str,
    ) -> Result<Next<Self>> {
        let seen = shown.clone();
        let edit = move |desk: &Desk, signer: &Signer| desk.edit_as_shown(signer, &seen, edits);
        self.change(&shown.session.id, edit, move |(), seat| seat.say(done))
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
            seat.say(format!("{entered:#}"));
        })
    }

    /// For a change made outside any dialog: long work gets one, for its progress and Cancel.
    pub fn see_through(&mut self, next: Next<Self>) {
        if matches!(next, Next::Work(_)) {
            self.open(Dialog::working("Saving to a large session", next));
        }
    }
}
