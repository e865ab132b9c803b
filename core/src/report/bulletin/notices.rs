//! What a subscriber must be told besides the price.

use super::Status;
use crate::session::{Publication, Round, Session, Submission};
use crate::values::{Instant, amount, words};

/// Why there is no price, where that is public.
pub(super) fn instead_of_price(session: &Session) -> Option<(Status, String)> {
    let withheld =
        session.withheld().map(|remark| (Status::Withheld, format!("Withheld: {}", sentence(&remark.text))));
    withheld.or_else(|| Some((Status::Delayed, posted_delay(session)?)))
}

/// The most important first.
pub(super) fn of(session: &Session, publication: Publication<'_>, status: Status) -> Vec<String> {
    let all = session.publications();
    let submission = &*publication.round.submission;
    let schedule = &submission.methodology.schedule;
    let standing = match status {
        Status::Superseded => all.last().map(|latest| {
            let revision = latest.round.submission.revision;
            let when = schedule.show(latest.released.at);
            format!("Superseded: revision {revision} was published on {when}.")
        }),
        Status::Provisional => session.objections_close().map(|close| {
            format!(
                "Provisional: this price is not yet confirmed. Objections close on {}.",
                schedule.show(close)
            )
        }),
        _ => None,
    };
    let corrected = correction(session, publication.round, status == Status::Restated);
    let delayed = posted_delay(session).or_else(|| lateness(*all.first()?));
    let announced = session.non_market_notices().map(|(stamp, by, text)| {
        let by = amount::show_signed(by);
        let day = words::date(schedule.zone.local(stamp.at).date());
        format!("Notice of a non-market adjustment of {by}, given on {day}: {}", sentence(text))
    });
    let withheld = session.rival_withholding().map(|remark| {
        let next = if session.dispute().is_some() { " A correction will say which stands." } else { "" };
        format!(
            "A notice that this price was withheld also went out, on {}.{next}",
            schedule.show(remark.by.at)
        )
    });
    [twice(session, submission.revision), withheld, standing, corrected, delayed, adjustment(submission)]
        .into_iter()
        .flatten()
        .chain(announced)
        .collect()
}

/// What goes out with a revision, in a session that has nothing later.
pub(in crate::report) fn at_release(session: &Session, publication: Publication<'_>) -> Vec<String> {
    let restates = Status::of(session, publication) == Status::Restated;
    let submission = &publication.round.submission;
    let objections = session.objections_close().filter(|_| session.is_provisional());
    let objections = objections
        .map(|close| format!("Objections close on {}.", submission.methodology.schedule.show(close)));
    [correction(session, publication.round, restates), adjustment(submission), objections]
        .into_iter()
        .flatten()
        .collect()
}

fn adjustment(submission: &Submission) -> Option<String> {
    let by = amount::show_signed(submission.non_market?);
    Some(format!("Non-market adjustment: {by} took effect with this price, and is left out of the change."))
}

fn twice(session: &Session, revision: u32) -> Option<String> {
    let all = Some(session.releases_of(revision)).filter(|all| all.len() > 1)?;
    let each = all.iter().map(|publication| {
        let submission = &publication.round.submission;
        format!(
            "{} on {}",
            submission.spoken(),
            submission.methodology.schedule.show(publication.released.at)
        )
    });
    let is_open = session.rivals().iter().any(|rival| rival.round.submission.revision == revision);
    let next = if is_open { " A correction will say which stands." } else { "" };
    Some(format!("This price was published more than once: {}.{next}", words::list(each)))
}

impl Session {
    /// The notice that the correction under review will carry, if it is published at `now`.
    pub fn coming_correction(&self, now: Instant) -> Option<String> {
        let round = self.round().filter(|round| round.published().is_none())?;
        let restates = self.confirmed().is_none() && self.objections_close().is_some_and(|close| now > close);
        correction(self, round, restates)
    }
}

fn correction(session: &Session, round: &Round, restates: bool) -> Option<String> {
    let submission = &*round.submission;
    let correction = submission.correction.as_ref()?;
    let kind = if restates { "Restatement" } else { "Correction" };
    let opening = format!("{kind} ({}): {}", words::lower(correction.ground), sentence(&correction.notice));
    let replaced = session.releases_of(submission.revision.checked_sub(1)?);
    let replaced: Vec<_> = replaced.iter().map(|release| &*release.round.submission).collect();
    let mut moved = Vec::new();
    if let Some(earlier) = others(submission, &replaced, |submission| submission.spoken()) {
        moved.push(format!("{} replaces {earlier}.", submission.spoken()));
    }
    for grade in &submission.methodology.grades {
        let show = |submission: &Submission| {
            submission
                .price
                .grade(grade)
                .map_or("no price".into(), |figure| submission.methodology.show(figure.range))
        };
        moved.extend(
            others(submission, &replaced, show)
                .map(|earlier| format!("For {grade}, {} replaces {earlier}.", show(submission))),
        );
    }
    if moved.is_empty() {
        moved.push("The price is the same; only the text changed.".into());
    }
    if replaced.len() > 1 {
        let each = replaced.iter().map(|submission| submission.spoken());
        moved.insert(0, format!("The price had been published more than once, as {}.", words::list(each)));
    }
    let effects = submission.effects.iter().map(|effect| sentence(effect));
    Some(std::iter::once(opening).chain(moved).chain(effects).collect::<Vec<_>>().join(" "))
}

/// The figures among those replaced that differ from the new one.
fn others(
    new: &Submission,
    replaced: &[&Submission],
    show: impl Fn(&Submission) -> String,
) -> Option<String> {
    let mut figures: Vec<_> =
        replaced.iter().map(|submission| show(submission)).filter(|figure| *figure != show(new)).collect();
    figures.dedup();
    (!figures.is_empty()).then(|| words::list(figures))
}

fn posted_delay(session: &Session) -> Option<String> {
    session.delay_notice().map(|notice| format!("Delayed: {}", sentence(&notice.text)))
}

pub(in crate::report) fn lateness(first: Publication<'_>) -> Option<String> {
    let rules = &first.round.submission.methodology;
    let released = first.released.at;
    let cut_off = first.round.submission.context.window?.cut_off;
    first.round.submission.is_late_at(released).then(|| {
        let released = rules.schedule.show(released);
        let cut_off = rules.schedule.show(cut_off);
        format!("Delayed: this price was first published on {released}. Its cut-off was {cut_off}.")
    })
}

/// Someone's words, closed so that more can follow them.
pub(in crate::report) fn sentence(text: &str) -> String {
    let text = text.trim();
    if text.ends_with(['.', '!', '?', '。', '！', '？']) { text.to_owned() } else { format!("{text}.") }
}
