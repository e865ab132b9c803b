//! Work off the window's thread, and results kept until their inputs change.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use egui::{Context, ProgressBar, Ui};
use pricedesk_core::{Error, Progress, Result};

/// Dropping it cancels the work.
pub struct Task<T> {
    progress: Progress,
    result: Receiver<Result<T>>,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(ctx: &Context, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        let (sender, result) = channel();
        let progress = Progress::default();
        let ctx = ctx.clone();
        let reporter = progress.clone();
        // If no thread can be had, the sender is dropped and `poll` reports it.
        let _ = std::thread::Builder::new().spawn(move || {
            let _ = sender.send(work(&reporter));
            ctx.request_repaint();
        });
        Self { progress, result }
    }

    /// Does `work` on the spot, or on a thread of its own if it is `long`.
    pub fn unless_quick(
        ctx: &Context,
        long: bool,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Self {
        if long { Self::spawn(ctx, |_| work()) } else { Self::finished(work()) }
    }

    /// For work that was quick enough to do on the spot.
    pub fn finished(done: Result<T>) -> Self {
        let (sender, result) = channel();
        let _ = sender.send(done);
        Self { progress: Progress::default(), result }
    }

    /// Takes the task out of its slot once it has finished.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = match slot.as_ref()?.result.try_recv() {
            Ok(result) => result,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => {
                Err(Error::new("The work stopped unexpectedly.", "Try again."))
            }
        };
        *slot = None;
        Some(result)
    }

    pub fn cancel(&self) {
        self.progress.cancel();
    }

    pub fn show(&self, ui: &mut Ui) {
        let fraction = self.progress.fraction();
        let bar = ProgressBar::new(fraction.unwrap_or(0.0)).desired_height(6.0).desired_width(160.0);
        ui.horizontal(|ui| {
            ui.visuals_mut().extreme_bg_color = super::theme::colors(ui).selection;
            if fraction.is_some() {
                super::widgets::form::name_input(
                    &ui.add(bar.fill(super::theme::colors(ui).button)),
                    "Progress",
                );
            }
            ui.weak(if self.progress.is_cancelled() { "Stopping…" } else { "Working…" });
        });
        // Without a graphics card, drawing more often takes the processor from the work itself.
        ui.ctx().request_repaint_after_secs(0.5);
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// So that an unchanged frame runs no query and no pricing.
pub struct Memo<K, V>(Option<(K, Result<Arc<V>>)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    pub fn get(&mut self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        self.0.take_if(|(known, _)| *known != key);
        self.0.get_or_insert_with(|| (key, compute().map(Arc::new))).1.clone()
    }
}

/// A shared value as a key, compared by identity.
#[derive(Clone)]
pub struct Same<P>(pub P);

impl<P: Deref> PartialEq for Same<P> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.0, &*other.0)
    }
}

/// A [`Memo`] whose value is worked out off the window's thread. The last value shows meanwhile.
pub struct Lookup<K, V> {
    key: Option<K>,
    task: Option<Task<V>>,
    value: Option<Result<Arc<V>>>,
}

impl<K, V> Default for Lookup<K, V> {
    fn default() -> Self {
        Self { key: None, task: None, value: None }
    }
}

impl<K: PartialEq, V: Send + 'static> Lookup<K, V> {
    pub fn get(&mut self, key: K, start: impl FnOnce() -> Task<V>) -> Option<Result<Arc<V>>> {
        if self.key.as_ref() != Some(&key) {
            self.key = Some(key);
            self.task = Some(start());
        }
        if let Some(result) = Task::poll(&mut self.task) {
            self.value = Some(result.map(Arc::new));
        }
        self.last()
    }

    /// Whatever its key was.
    pub fn last(&self) -> Option<Result<Arc<V>>> {
        self.value.clone()
    }

    pub fn running(&self) -> Option<&Task<V>> {
        self.task.as_ref()
    }

    /// Shows nothing once the work is done.
    pub fn show_progress(&self, ui: &mut Ui) {
        if let Some(task) = &self.task {
            task.show(ui);
        }
    }
}
