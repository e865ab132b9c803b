//! The thread that syncs: as soon as there is something to send or a hub has news, and every few seconds besides.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use pricedesk_core::desk::Desk;
use pricedesk_core::exchange::{Link, Place};
use pricedesk_core::{Progress, Signer};

use crate::window::dialogs::sync::Outcome;

const BEAT: Duration = Duration::from_millis(250);
const SYNC_EVERY: Duration = Duration::from_secs(5);

/// The thread ends when this is dropped.
pub struct Syncing {
    pub place: Place,
    outcomes: Receiver<Outcome>,
    progress: Progress,
}

impl Syncing {
    pub fn start(ctx: &egui::Context, desk: Desk, signer: Signer, place: Place) -> Self {
        let (teller, outcomes) = channel();
        let progress = Progress::default();
        let (ctx, with, working) = (ctx.clone(), place.clone(), progress.clone());
        let tell = move |outcome| {
            let _ = teller.send(outcome);
            ctx.request_repaint();
        };
        let _ =
            std::thread::Builder::new().spawn(move || keep_in_step(&desk, &signer, &with, &working, tell));
        Self { place, outcomes, progress }
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        self.outcomes.try_iter().collect()
    }

    /// How far the sync under way has got.
    pub fn fraction(&self) -> Option<f32> {
        self.progress.fraction()
    }
}

impl Drop for Syncing {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Tells only of changes, so that an idle window stays idle.
fn keep_in_step(desk: &Desk, signer: &Signer, place: &Place, progress: &Progress, tell: impl Fn(Outcome)) {
    let link_afresh = || desk.with_password(signer, place).link();
    let mut link = link_afresh();
    let mut told = None;
    while !progress.is_cancelled() {
        let edition = desk.edition().ok();
        let outcome = link.sync_unless_emptied(desk, signer, progress);
        let has_failed = outcome.is_err();
        let moved_work = matches!(&outcome, Ok(Some(synced)) if synced.sent + synced.received > 0);
        if moved_work || told.as_ref() != Some(&outcome) {
            told = Some(outcome.clone());
            tell(outcome);
        }
        wait(&mut link, || progress.is_cancelled() || desk.edition().ok() != edition);
        if has_failed {
            // A command may have put the password right meanwhile.
            link = link_afresh();
        }
    }
}

fn wait(link: &mut Link, is_over: impl Fn() -> bool) {
    let since = Instant::now();
    while !link.wait(BEAT) && !is_over() && since.elapsed() < SYNC_EVERY {}
}
