//! What bears on a session from elsewhere on the desk.

use chrono::TimeDelta;

use super::SessionView;
use crate::Result;
use crate::desk::Desk;
use crate::session::State;
use crate::values::Instant;

/// Submitting shortly before the cut-off is usual; this long before it is probably a slip.
pub(super) const DAYS_EARLY: TimeDelta = TimeDelta::hours(18);

impl SessionView {
    /// Said before a submission that would lock the session while points may still come.
    pub fn too_early(&self, now: Instant) -> Option<String> {
        let closes = self.methodology.schedule.show(self.still_open_at(now)?);
        Some(format!("Its window is open until {closes}. Once it is submitted, no more points can be added."))
    }

    pub(in crate::desk) fn is_days_early(&self, now: Instant) -> bool {
        self.still_open_at(now).is_some_and(|cut_off| cut_off - now > DAYS_EARLY)
    }

    fn still_open_at(&self, now: Instant) -> Option<Instant> {
        let takes_points =
            self.session.state() == State::Draft && self.methodology.calculation.takes_points();
        self.context.window.map(|window| window.cut_off).filter(|cut_off| takes_points && now < *cut_off)
    }
}

impl Desk {
    /// A route that nobody can finish, an input that is not ready, a market heard on one side, and a commentary that
    /// gives away another price's point.
    pub(super) fn cautions_of_the_day(&self, view: &SessionView) -> Result<Vec<String>> {
        let session = &view.session;
        let mut cautions = Vec::new();
        let people = self.people()?;
        // A desk that is still being set up is told so at submission, not over every draft.
        if people.working().count() >= 3 {
            cautions.extend(session.dead_end(&people, view.two_people()).map(|why| why.to_string()));
        }
        let shows_a_change = session.publications().is_empty() && view.assessment.change.is_some();
        if shows_a_change && let Some(earlier) = self.earlier_on_its_way(&session.id)? {
            cautions.push(format!(
                "{earlier} is not published yet, so this change is measured from the price before it. Unless this is \
                 submitted after that one is out, it will have to be submitted again."
            ));
        }
        if !matches!(session.state(), State::Published | State::Withheld) {
            let commentary = ("commentary", session.sheet.judgements.commentary.as_str());
            cautions.extend(self.betrayal_from_elsewhere(commentary, session.id.date, &[view])?);
        }
        match session.state() {
            State::Draft if view.assessment.deals.count == 0 => {
                for (_, input) in self.inputs_in_draft(view)? {
                    cautions.push(format!(
                        "{input} is still a draft. This price takes its figure once it is submitted, or when \
                         both are sent together from the board."
                    ));
                }
            }
            State::InReview | State::Approved | State::SignedOff if !session.sheet.entries.is_empty() => {
                let calls = self.call_sheet(&view.methodology.market().parse()?, session.id.date)?;
                cautions.extend(calls.one_sided().map(|unheard| format!("{unheard} in {}.", calls.market)));
            }
            _ => {}
        }
        Ok(cautions)
    }
}
