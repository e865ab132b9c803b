//! The other sessions that a point belongs to: the next one, and its low-carbon differential's.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::plan::Plan;
use crate::Result;
use crate::desk::Desk;
use crate::error::require;
use crate::methodology::Methodology;
use crate::point::{Decision, Point};
use crate::session::{Edit, Edits, PointId, Session, SessionId};
use crate::values::Instant;

impl Desk {
    pub(super) fn onward(&self, session: &Session, rules: &Methodology) -> Result<Onward> {
        let calendars = self.calendars()?;
        let timetable = rules.timetable(&calendars);
        let window = timetable.window(session.id.date).filter(|window| !window.holds_opening);
        let closed = session.may_edit().is_err();
        let released = self.first_release(&session.id)?;
        let early = released.filter(|_| rules.schedule.release.is_some());
        Ok(Onward {
            next: window
                .and(timetable.after(session.id.date))
                .map(|date| SessionId { date, ..session.id.clone() }),
            released: window
                .filter(|_| closed)
                .map(|window| early.map_or(window.cut_off, |released| released.min(window.cut_off))),
            late_after: window.filter(|_| rules.screen.late_points_move_on).map(|window| window.cut_off),
        })
    }

    /// The other sessions that a point entered in `home` also lands in, each with its copy.
    pub(super) fn linked_copies(
        &self,
        home: &SessionId,
        rules: &Methodology,
        onward: &Onward,
        point: &Arc<Point>,
    ) -> Result<Vec<(SessionId, Arc<Point>)>> {
        let mut copies = Vec::new();
        let is_late =
            onward.late_after.zip(point.received_at()).is_some_and(|(cut_off, received)| received > cut_off);
        copies.extend(
            onward.next.clone().filter(|next| is_late && next != home).map(|next| (next, point.clone())),
        );
        if let Some(differential) = self.differential_session(rules, home.date, point)? {
            // An adjustment nets back the premium alone.
            copies.push((differential, Arc::new(Point { adjustment: None, ..(**point).clone() })));
        }
        Ok(copies)
    }

    /// Carries an amendment or a cancellation to the point's linked copies, so that a split deal cannot come apart.
    pub(in crate::desk) fn linked_amendments(&self, session: &Session, edits: &Edits) -> Result<Plan> {
        let mut plan = Plan::new();
        for edit in &edits.edits {
            if let Edit::Decide { id, decision } = edit {
                for linked in self.sharing_its_fate(session, *id, decision.as_ref())? {
                    plan.entry(linked).or_default().edits.push(edit.clone());
                }
            }
            let Edit::Amend { id, point } = edit else { continue };
            let Some(at) = session.sheet.position(*id) else { continue };
            let was = &session.sheet.entries[at].point;
            let origin = session.sheet.provenance[at].origin();
            if point.adjustment.is_some() && point.adjustment != was.adjustment && point.note.is_none() {
                return Err(Point::unexplained_adjustment());
            }
            if let Some(origin) = origin {
                let locked = self.current::<Session>(origin)?.may_edit().is_err();
                require!(
                    locked || edits.settles.is_some(),
                    "This point was entered in {origin}.",
                    "Amend it there, and it changes here too."
                );
                continue;
            }
            let (rules, _) = self.rules_for(session)?;
            let onward = self.onward(session, &rules)?;
            let mut copies = BTreeMap::new();
            // A copy that no longer belongs is amended too, and its own session then screens it out.
            for (linked, copy) in self.linked_copies(&session.id, &rules, &onward, was)? {
                copies.insert(linked, Arc::new(Point { adjustment: copy.adjustment, ..(**point).clone() }));
            }
            copies.extend(self.linked_copies(&session.id, &rules, &onward, point)?);
            for (linked, copy) in copies {
                let edit = match self.with_waiting_work(&linked)?.0.sheet.entry(*id) {
                    Some(entry) if entry.point == copy => continue,
                    Some(_) => Edit::Amend { id: *id, point: copy },
                    None => linked_addition(*id, copy, &session.id),
                };
                plan.entry(linked).or_default().edits.push(edit);
            }
        }
        Ok(plan)
    }

    /// A point that is cancelled or struck out, or restored, is so in every draft that it went to.
    fn sharing_its_fate(
        &self,
        session: &Session,
        id: PointId,
        decision: Option<&Decision>,
    ) -> Result<Vec<SessionId>> {
        let voids =
            |decision: Option<&Decision>| decision.is_some_and(|decision| decision.ground.voids_the_point());
        let Some(entry) =
            session.sheet.entry(id).filter(|entry| voids(decision) || voids(entry.decision.as_ref()))
        else {
            return Ok(Vec::new());
        };
        let (rules, _) = self.rules_for(session)?;
        let mut drafts = Vec::new();
        for (linked, _) in
            self.linked_copies(&session.id, &rules, &self.onward(session, &rules)?, &entry.point)?
        {
            let (draft, _) = self.with_waiting_work(&linked)?;
            drafts.extend((draft.may_edit().is_ok() && draft.sheet.entry(id).is_some()).then_some(linked));
        }
        Ok(drafts)
    }
}

pub(super) fn linked_addition(id: PointId, point: Arc<Point>, origin: &SessionId) -> Edit {
    Edit::Add { id, reference: None, point, decision: None, origin: Some(origin.clone()) }
}

/// When a session's points belong to the one after it.
pub(super) struct Onward {
    next: Option<SessionId>,
    /// A point received after this goes to the next session alone.
    released: Option<Instant>,
    /// A point received after this is late here, and counts in the next.
    late_after: Option<Instant>,
}

impl Onward {
    pub(super) fn home(&self, point: &Point) -> Option<&SessionId> {
        self.next
            .as_ref()
            .filter(|_| self.released.zip(point.received_at()).is_some_and(|(released, at)| at > released))
    }
}
