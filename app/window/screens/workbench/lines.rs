//! The lines of the briefing: what changed, the warnings, the judgements and the comments.

use pricedesk_core::desk::SessionView;
use pricedesk_core::session::{PointId, State};

use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::shown;

/// Under one heading; the rest are counted.
const MOST_LINES: usize = 40;

pub struct Line {
    pub heading: &'static str,
    pub text: String,
    pub tone: Tone,
    pub point: Option<PointId>,
}

pub fn of(view: &SessionView) -> Vec<Line> {
    let session = &view.session;
    let mut lines = Vec::new();
    let mut section = |heading, tone, all: &mut dyn Iterator<Item = (String, Option<PointId>)>| {
        lines.extend(all.take(MOST_LINES).map(|(text, point)| Line { heading, text, tone, point }));
        let rest = Some(all.count()).filter(|rest| *rest > 0);
        lines.extend(rest.map(|rest| Line {
            heading,
            text: format!("And {rest} more: see the table."),
            tone: Tone::Quiet,
            point: None,
        }));
    };
    let deed = |(by, deed): (pricedesk_core::Stamp, String)| (format!("{} {deed}", by.author), None);
    section(
        "Arrived after submission, and not included",
        Tone::Caution,
        &mut session.not_included().into_iter().map(deed),
    );
    if session.next_duty().is_some() && session.state() != State::Provisional {
        let (since, changes) = match session.revision() {
            1 => ("Changed since it was returned", session.changes_since_last_round()),
            _ => ("Changed since it was published", session.changes_since_publication()),
        };
        let why = session.last_return().map(|reason| (reason, None));
        let before = why.into_iter().chain(price_before_return(view).map(|text| (text, None)));
        section(since, Tone::Accent, &mut before.chain(changes.into_iter().map(deed)));
        section(
            "Warnings",
            Tone::Caution,
            &mut view.assessment.warnings.iter().map(|warning| (format!("⚠ {}", warning.text), None)),
        );
        let mut judgements = view.judgements();
        if judgements.is_empty() {
            judgements.push(("None: the rules alone gave this price.".into(), None));
        }
        section("Judgements", Tone::Plain, &mut judgements.into_iter());
        let mut settled = Vec::new();
        for (by, said) in session.settlements() {
            let sides = session.sides_settled_by(&by).into_iter();
            settled
                .extend(sides.map(|side| (format!("On one laptop, {} {}", side.by.author, side.said), None)));
            settled.push(deed((by, said)));
        }
        section("Conflicts settled", Tone::Plain, &mut settled.into_iter());
    }
    let mut comments = session.comments().map(|(by, point, text)| {
        let about = point
            .and_then(|id| session.sheet.entry(id))
            .map(|entry| format!(", on the {}", entry.point.title()));
        (format!("{}{}: {text}", by.author, shown(about)), point)
    });
    section("Comments", Tone::Plain, &mut comments);
    lines
}

fn price_before_return(view: &SessionView) -> Option<String> {
    let then = view.session.returned_submission()?.range();
    let now = view.assessment.price.range()?;
    let [before, after] = [then, now].map(|range| view.methodology.show(range));
    Some(match then == now {
        true => format!("The price is still {before}, as submitted before."),
        false => format!("It was submitted at {before} before, and is now {after}."),
    })
}
