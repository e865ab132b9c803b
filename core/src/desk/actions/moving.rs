//! Moving points that were entered under the wrong price.

use super::plan::Plan;
use crate::desk::{Desk, Entered, SessionView};
use crate::error::{refuse, require};
use crate::keys::Signer;
use crate::point::{Decision, Ground, Incoming, Point, Verdict};
use crate::session::{Edit, Edits, PointId, SessionId, Sheet};
use crate::values::{PriceCode, words};
use crate::{Result, intake};

impl Desk {
    /// Each goes to the session of `to` for its own time, with its evidence, and is struck out where it was. One
    /// undo takes it all back.
    pub fn move_points(
        &self,
        signer: &Signer,
        from: &SessionId,
        points: &[PointId],
        to: &PriceCode,
    ) -> Result<Entered> {
        self.at_once(|| {
            let session = self.existing_or_due(from)?;
            session.may_edit()?;
            require!(from.code != *to, "The point is already under {to}.", "Choose another price.");
            let methodologies = self.methodologies()?;
            let calendars = self.calendars()?;
            let new = &methodologies.on(to, from.date)?.methodology;
            let timetable = new.timetable(&calendars);
            let mut rows = Vec::new();
            let mut struck = Vec::new();
            let mut evidence = Vec::new();
            for &id in points {
                let Some(at) =
                    session.sheet.position(id).filter(|&at| !session.sheet.entries[at].is_struck_out())
                else {
                    refuse!("That point is not in the session any more.", "Look at the session again.");
                };
                let point = &session.sheet.entries[at].point;
                let provenance = &session.sheet.provenance[at];
                if let Some(origin) = provenance.origin() {
                    refuse!("This point was entered in {origin}.", "Move it from there.");
                }
                let date = point
                    .received_at()
                    .map_or(timetable.session_for(from.date), |at| timetable.session_at(at));
                let Some(date) = date else {
                    let day = words::date(from.date);
                    refuse!("{to} has no session from {day} on.", "Choose another price.");
                };
                let moved = PointId::random()?;
                let target = self.session(&SessionId { code: to.clone(), date })?;
                rows.push((moved, Incoming::from(self.as_entered_in(&target, point)), date));
                evidence.extend(provenance.evidence.iter().map(|piece| (moved, piece.clone())));
                struck.push(Edit::Decide {
                    id,
                    decision: Some(Decision::excluding(Ground::Moved, to.as_str())),
                });
            }
            let (mut plan, entered) = self.plan_entry(to, rows)?;
            for edits in plan.values_mut() {
                let is_here = |moved: &PointId| {
                    edits.edits.iter().any(|edit| matches!(edit, Edit::Add { id, .. } if id == moved))
                };
                let attached: Vec<_> = evidence.iter().filter(|(moved, _)| is_here(moved)).cloned().collect();
                edits.edits.extend(attached.into_iter().map(|(id, evidence)| Edit::Attach { id, evidence }));
            }
            let struck = Edits { edits: struck, ..Edits::default() };
            let left: Plan = self.linked_amendments(&session, &struck)?;
            for (id, edits) in left.into_iter().chain([(from.clone(), struck)]) {
                plan.entry(id).or_default().edits.extend(edits.edits);
            }
            self.write_plan(signer, plan).map(|()| entered)
        })
    }

    /// A point leaves out a unit or a basis that is its price's own, so only its line can say whether one was meant.
    fn as_entered_in(&self, target: &SessionView, point: &Point) -> Point {
        let mut moved = Point { carried_from: None, ..point.clone() };
        let read = |line| {
            target.with_setting(&*self.sources().ok()?, self.now(), |setting| {
                intake::shorthand(line, setting).ok()
            })
        };
        if let Some(reread) =
            point.typed.as_deref().and_then(read).filter(|reread| reread.point.price == point.price)
        {
            moved.unit = reread.point.unit;
            moved.basis = reread.point.basis;
        }
        moved
    }
}

/// An ordinary exclusion would publish a slip, or a cancelled deal, as the reporter's judgement.
pub(super) fn refuse_if_void(sheet: &Sheet, edits: &[Edit]) -> Result<()> {
    for edit in edits {
        let (Edit::Decide { id, .. } | Edit::Amend { id, .. }) = edit else { continue };
        let Some(entry) = sheet.entry(*id) else { continue };
        entry.may_change()?;
        let Some(was) = &entry.decision else { continue };
        let is_judged = matches!(edit, Edit::Decide { decision: Some(now), .. }
            if now.verdict == Verdict::Exclude && !now.ground.voids_the_point());
        let marked = words::lower(was.ground);
        require!(
            !(is_judged && was.ground.voids_the_point()),
            "This point is marked as {marked}, so it does not count already.",
            "Retain it first, if that was wrong."
        );
    }
    Ok(())
}
