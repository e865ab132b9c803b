//! The sessions on the route, and whether this person can take each one's next step.

use std::sync::Arc;

use pricedesk_core::desk::{Appointment, Desk};
use pricedesk_core::session::{Duty, State};
use pricedesk_core::{Result, Signer};

use super::Moment;
use super::large::{Spare, is_large};
use crate::window::kit::task::{Lookup, Task};

#[derive(Clone)]
pub struct Waiting {
    pub appointment: Appointment,
    pub duty: Duty,
    /// Whether this person can do it.
    pub allowed: Result<()>,
}

impl Waiting {
    /// The duty, if it is this person's.
    pub fn own_duty(&self) -> Option<Duty> {
        self.allowed.is_ok().then_some(self.duty)
    }
}

/// Large sessions are read off the window's thread, and join the others as last read.
pub struct Inbox {
    spare: Spare,
    reading: Lookup<Moment, Vec<Waiting>>,
    large: Arc<Vec<Waiting>>,
}

impl Inbox {
    pub fn new(spare: Spare) -> Self {
        Self { spare, reading: Lookup::default(), large: Arc::default() }
    }

    /// What this person can do comes first.
    pub fn read(&self, desk: &Desk, signer: &Signer, agenda: &[Appointment]) -> Vec<Waiting> {
        let (large, ordinary) = on_the_route(agenda);
        let still_there = |then: &&Waiting| large.iter().any(|now| now.id == then.appointment.id);
        let mut all = next_steps(desk, signer, ordinary);
        all.extend(self.large.iter().filter(still_there).cloned());
        all.sort_by_key(|it| (it.allowed.is_err(), it.duty));
        all
    }

    /// True when large sessions have been read again.
    pub fn poll(&mut self, ctx: &egui::Context, signer: &Signer, agenda: &[Appointment], at: Moment) -> bool {
        let read = self.reading.get(at, || {
            let ((large, _), spare, signer) = (on_the_route(agenda), self.spare.clone(), signer.clone());
            if large.is_empty() {
                return Task::finished(Ok(Vec::new()));
            }
            Task::spawn(ctx, move |progress| {
                spare.lend(progress, |desk| Ok(next_steps(desk, &signer, large)))
            })
        });
        let Some(Ok(large)) = read else { return false };
        let before = std::mem::replace(&mut self.large, large);
        let unchanged = Arc::ptr_eq(&before, &self.large) || (before.is_empty() && self.large.is_empty());
        !unchanged
    }
}

/// The large sessions, and the ordinary ones.
fn on_the_route(agenda: &[Appointment]) -> (Vec<Appointment>, Vec<Appointment>) {
    let routed = agenda.iter().filter(|it| !matches!(it.summary.state, State::Draft | State::Published));
    routed.cloned().partition(|it| is_large(it.summary.points))
}

fn next_steps(desk: &Desk, signer: &Signer, sessions: Vec<Appointment>) -> Vec<Waiting> {
    let actor = desk.actor(signer);
    let next_step = |appointment: Appointment| {
        // A session that cannot be read is still on Today, and says why when it is opened.
        let session = desk.unpriced(&appointment.id).ok()?;
        let endorsement = actor.as_ref().ok().and_then(|actor| session.endorsement_due(actor));
        let own_step = || session.next_duty().map(|duty| (duty, desk.may(signer, &session, duty)));
        let (duty, allowed) = endorsement.map(|duty| (duty, Ok(()))).or_else(own_step)?;
        Some(Waiting { appointment, duty, allowed })
    };
    sessions.into_iter().filter_map(next_step).collect()
}
