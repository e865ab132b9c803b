//! How long the window has been left alone. It goes by the wall clock, so a night asleep counts.

use chrono::TimeDelta;
use egui::{Context, Event};
use pricedesk_core::values::Instant;

pub struct Idle {
    since: Instant,
}

impl Idle {
    pub fn since(now: Instant) -> Self {
        Self { since: now }
    }

    /// Asked before the input is counted, so that the key which wakes a laptop does not keep it open.
    pub fn has_run_out(&mut self, ctx: &Context, now: Instant, minutes: u32) -> bool {
        let left = TimeDelta::minutes(minutes.into()) - (now - self.since);
        if minutes > 0 && left <= TimeDelta::zero() {
            return true;
        }
        if now < self.since || ctx.input(|input| input.events.iter().any(is_from_a_person)) {
            self.since = now;
        }
        if minutes > 0 {
            ctx.request_repaint_after(left.to_std().unwrap_or_default());
        }
        false
    }
}

fn is_from_a_person(event: &Event) -> bool {
    matches!(
        event,
        Event::Key { .. }
            | Event::Text(_)
            | Event::Ime(_)
            | Event::Paste(_)
            | Event::PointerMoved(_)
            | Event::PointerButton { .. }
            | Event::MouseWheel { .. }
            | Event::Touch { .. }
            | Event::AccessKitActionRequest(_)
    )
}
