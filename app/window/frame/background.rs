//! The thread that notices other programs' writes, delivers and makes backups.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use pricedesk_core::desk::Desk;
use pricedesk_core::{Error, Progress, Result, Signer};

const BEAT: Duration = Duration::from_secs(1);
const REDELIVER_EVERY: u64 = 5;
const BACK_UP_EVERY: u64 = 600;
/// The first backup waits until the window has settled.
const FIRST_BACKUP: u64 = 20;

pub enum News {
    Edition(i64),
    /// The outbox has taken what was waiting, or is away.
    Delivered(Result<()>),
    BackupFailed(Error),
}

/// The thread ends when this is dropped.
pub struct Background {
    nudge: Sender<()>,
    news: Receiver<News>,
    progress: Progress,
}

impl Background {
    pub fn start(ctx: &egui::Context, desk: Desk, signer: Signer) -> Self {
        let (nudge, nudged) = channel();
        let (teller, news) = channel();
        let progress = Progress::default();
        let (ctx, cancel) = (ctx.clone(), progress.clone());
        let tell = move |news| {
            let _ = teller.send(news);
            ctx.request_repaint();
        };
        let _ = std::thread::Builder::new().spawn(move || watch(&desk, &signer, &nudged, &cancel, tell));
        Self { nudge, news, progress }
    }

    /// Delivers now rather than at the next turn.
    pub fn nudge(&self) {
        let _ = self.nudge.send(());
    }

    pub fn news(&self) -> Vec<News> {
        self.news.try_iter().collect()
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Tells only of changes, so that an idle window stays idle.
fn watch(desk: &Desk, signer: &Signer, nudged: &Receiver<()>, progress: &Progress, tell: impl Fn(News)) {
    let mut edition = desk.edition().ok();
    let mut undelivered = None;
    let is_demo = desk.people().is_ok_and(|people| people.is_demo());
    for beat in 0.. {
        let wait = nudged.recv_timeout(BEAT);
        if wait == Err(RecvTimeoutError::Disconnected) {
            return;
        }
        let due = wait.is_ok() || beat % REDELIVER_EVERY == 0;
        if due || undelivered.is_none() {
            let delivered = desk.deliver(signer, progress);
            let failure = delivered.as_ref().err().cloned();
            if failure != undelivered || matches!(delivered, Ok(Some(_))) {
                tell(News::Delivered(delivered.map(drop)));
            }
            undelivered = failure;
        }
        if let Some(now) = desk.edition().ok().filter(|&now| edition.replace(now) != Some(now)) {
            tell(News::Edition(now));
        }
        if beat % BACK_UP_EVERY == FIRST_BACKUP
            && !is_demo
            && let Err(error) = desk.back_up_if_due()
        {
            tell(News::BackupFailed(error));
        }
    }
}
