//! The sessions that wait for somebody, and whether that is this person.

use std::sync::Arc;

use pricedesk_core::desk::{Appointment, Desk, Errand};
use pricedesk_core::session::State;
use pricedesk_core::{Result, Signer};

use super::Moment;
use super::large::{Spare, is_large};
use crate::window::kit::task::{Lookup, Task};

#[derive(Clone)]
pub struct Waiting {
    pub appointment: Appointment,
    pub errand: Errand,
    /// Whether this person can do it.
    pub allowed: Result<()>,
}

impl Waiting {
    /// The errand, if it is this person's.
    pub fn own_errand(&self) -> Option<Errand> {
        self.allowed.is_ok().then_some(self.errand)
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
        all.sort_by_key(|waiting| (waiting.allowed.is_err(), waiting.errand));
        all
    }

    /// True when large sessions have been read again.
    pub fn poll(&mut self, ctx: &egui::Context, signer: &Signer, agenda: &[Appointment], at: Moment) -> bool {
        let read = self.reading.get(at, || {
            let (large, _) = on_the_route(agenda);
            let spare = self.spare.clone();
            let signer = signer.clone();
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
    let routed = agenda.iter().filter(|listed| match listed.summary.state {
        State::Draft => listed.summary.returned || listed.summary.revision > 1,
        State::Published => listed.summary.conflicts > 0,
        _ => true,
    });
    routed.cloned().partition(|listed| is_large(listed.summary.points))
}

fn next_steps(desk: &Desk, signer: &Signer, sessions: Vec<Appointment>) -> Vec<Waiting> {
    let next_step = |appointment: Appointment| {
        // A session that cannot be read is still on Today, and says why when it is opened.
        let session = desk.unpriced(&appointment.id).ok()?;
        let (errand, allowed) = desk.errand(signer, &session).ok()??;
        Some(Waiting { appointment, errand, allowed })
    };
    sessions.into_iter().filter_map(next_step).collect()
}
