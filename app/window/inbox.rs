//! The sessions on the route, and whether this person can take each one's next step.

use std::sync::Arc;

use pricedesk_core::desk::{Appointment, Desk};
use pricedesk_core::session::{Duty, State};
use pricedesk_core::{Result, Signer};

use super::large::{MOST_ORDINARY_POINTS, Spare};
use super::seat::Facts;
use super::task::{Lookup, Task};

/// A session, its next step, and whether this person can take it.
pub type Waiting = (Appointment, Duty, Result<()>);

/// Large sessions are read off the window's thread, and join the others as last read.
#[derive(Default)]
pub struct Inbox {
    /// By the desk's edition and the minute.
    reading: Lookup<(i64, i64), Vec<Waiting>>,
    large: Arc<Vec<Waiting>>,
}

impl Inbox {
    /// What this person can do comes first.
    pub fn read(&self, desk: &Desk, signer: &Signer, agenda: &[Appointment]) -> Result<Vec<Waiting>> {
        let (ordinary, large) = on_the_route(agenda);
        let mut all = next_steps(desk, signer, ordinary)?;
        all.extend(self.large.iter().filter(|(then, ..)| large.iter().any(|now| now.id == then.id)).cloned());
        all.sort_by_key(|(_, duty, allowed)| (allowed.is_err(), *duty));
        Ok(all)
    }

    /// True when large sessions have been read again.
    pub fn poll(&mut self, ctx: &egui::Context, facts: &Facts, spare: &Spare, signer: &Signer) -> bool {
        let read = self.reading.get((facts.edition, facts.now.timestamp() / 60), || {
            let ((_, large), spare, signer) = (on_the_route(&facts.agenda), spare.clone(), signer.clone());
            if large.is_empty() {
                return Task::finished(Ok(Vec::new()));
            }
            Task::spawn(ctx, move |progress| spare.lend(progress, |desk| next_steps(desk, &signer, large)))
        });
        // A session that cannot be read is still on Today, and says why when it is opened.
        let Some(Ok(large)) = read else { return false };
        let before = std::mem::replace(&mut self.large, large);
        let unchanged = Arc::ptr_eq(&before, &self.large) || (before.is_empty() && self.large.is_empty());
        !unchanged
    }
}

/// The ordinary sessions, and the large ones.
fn on_the_route(agenda: &[Appointment]) -> (Vec<Appointment>, Vec<Appointment>) {
    let routed = agenda.iter().filter(|it| !matches!(it.summary.state, State::Draft | State::Published));
    routed.cloned().partition(|it| it.summary.points <= MOST_ORDINARY_POINTS)
}

fn next_steps(desk: &Desk, signer: &Signer, sessions: Vec<Appointment>) -> Result<Vec<Waiting>> {
    let (actor, mut waiting) = (desk.actor(signer), Vec::new());
    for appointment in sessions {
        let session = desk.unpriced(&appointment.id)?;
        let endorsement = actor.as_ref().ok().and_then(|actor| session.endorsement_due(actor));
        let own_step = || session.next_duty().map(|duty| (duty, desk.may(signer, &session, duty)));
        let step = endorsement.map(|duty| (duty, Ok(()))).or_else(own_step);
        waiting.extend(step.map(|(duty, allowed)| (appointment, duty, allowed)));
    }
    Ok(waiting)
}
