//! Where a session stands, in words and in colour.

use chrono::TimeDelta;
use pricedesk_core::desk::Appointment;
use pricedesk_core::session::State;
use pricedesk_core::values::{Instant, words};

use crate::window::kit::theme::Tone;

/// "10 Mar · Draft · 4 points", and under it "With Rita · closes in 5 h 48 min".
pub fn standing(appointment: &Appointment, now: Instant) -> (String, Tone) {
    let summary = &appointment.summary;
    let is_draft = summary.state == State::Draft;
    let left =
        appointment.cut_off.map(|cut_off| cut_off - now).filter(|left| is_draft && *left > TimeDelta::zero());
    let countdown = left.map(|left| match (left.num_hours(), left.num_minutes() % 60) {
        (0, minutes) => format!("closes in {minutes} min"),
        (hours @ ..10, minutes) => format!("closes in {hours} h {minutes} min"),
        (hours @ ..48, _) => format!("closes in {hours} h"),
        _ => format!("closes in {} days", left.num_days()),
    });
    let parts = [
        Some(appointment.id.date.format("%-d %b").to_string()),
        Some(match summary.state {
            _ if summary.returned => "Returned".into(),
            State::Draft if summary.revision > 1 => "Correction".into(),
            state => state.to_string(),
        }),
        (summary.conflicts > 0).then(|| words::count(summary.conflicts, "conflict")),
        summary
            .range
            .map(|range| appointment.methodology.show(range))
            .or((summary.points > 0).then(|| words::count(summary.points, "point"))),
    ];
    let holder = match summary.state {
        State::InReview => Some("needs a reviewer".into()),
        State::Approved => Some("needs an editor".into()),
        State::Draft if summary.points == 0 => None,
        State::Draft | State::SignedOff => summary.holder.as_ref().map(|name| format!("with {name}")),
        State::Provisional | State::Published | State::Withheld => None,
    };
    let line = |parts: &[Option<String>]| {
        words::upper(parts.iter().flatten().cloned().collect::<Vec<_>>().join(" · "))
    };
    let tone = match left {
        _ if summary.conflicts > 0 => Tone::Bad,
        _ if summary.returned => Tone::Caution,
        Some(left) if left.num_minutes() < 60 => Tone::Caution,
        _ => state_tone(summary.state),
    };
    (format!("{}\n{}", line(&parts), line(&[holder, countdown])).trim_end().into(), tone)
}

pub fn state_tone(state: State) -> Tone {
    match state {
        State::Draft => Tone::Quiet,
        State::InReview | State::Approved | State::SignedOff => Tone::Accent,
        State::Published => Tone::Good,
        State::Provisional | State::Withheld => Tone::Caution,
    }
}
