//! Which edits a draft takes.

use rust_decimal::Decimal;

use super::{Edit, Edits, Evidence, PointId, Session};
use crate::Result;
use crate::ancestry::Actor;
use crate::error::{refuse, require};
use crate::point::Verdict;

impl Session {
    pub(super) fn check_edits(&self, edits: &Edits, actor: &Actor) -> Result<()> {
        self.may_edit()?;
        if edits.undoes.is_some() {
            let reverses = self.reversal(&actor.name).as_ref() == Some(edits);
            require!(
                reverses,
                "That is not the reverse of your last action here.",
                "Look at the session again."
            );
            return Ok(());
        }
        require!(!edits.edits.is_empty(), "There is nothing to change.", "Choose a point first.");
        let settling = edits.settles.as_ref().is_some_and(|reason| !reason.trim().is_empty());
        for edit in &edits.edits {
            let contested = edit.slot().is_some_and(|slot| self.sheet.is_contested(slot));
            require!(
                contested <= settling,
                "Two people changed this at the same time.",
                "Settle the conflict, with a reason."
            );
            require!(
                contested || edits.settles.is_none(),
                "There is no conflict over this.",
                "Change it in the usual way."
            );
            let is_new = |id| {
                edits.edits.iter().any(|other| matches!(other, Edit::Add { id: added, .. } if *added == id))
            };
            match edit {
                // A moved point brings its evidence with it.
                Edit::Attach { id, .. } if is_new(*id) => {}
                _ => self.check_edit(edit)?,
            }
        }
        Ok(())
    }

    fn check_edit(&self, edit: &Edit) -> Result<()> {
        if let Some(id) = edit.point().filter(|_| !matches!(edit, Edit::Add { .. })) {
            self.check_present(id)?;
        }
        match edit {
            Edit::Add { id, point, decision, .. } => {
                require!(
                    self.sheet.position(*id).is_none(),
                    "That point is already in the session.",
                    "Amend it instead."
                );
                if let Some(decision) =
                    decision.as_ref().filter(|decision| decision.verdict == Verdict::Exclude)
                {
                    decision.check()?;
                }
                point.check()
            }
            Edit::Amend { point, .. } => point.check(),
            Edit::Decide { decision, .. } => decision.iter().try_for_each(|decision| decision.check()),
            Edit::Rate { confidence, .. } => {
                let explained = confidence.as_ref().is_none_or(|set| !set.reason.trim().is_empty());
                require!(explained, "Another confidence level needs a reason.", "Say why.");
                Ok(())
            }
            Edit::Attach { evidence: Evidence::CallNote(note), .. } => {
                require!(!note.trim().is_empty(), "The call note is blank.", "Type it.");
                Ok(())
            }
            Edit::Price(price) => price.iter().try_for_each(|price| price.check_reason()),
            Edit::OutlierPercent(percent) => {
                let sensible =
                    percent.is_none_or(|percent| (Decimal::ZERO..=Decimal::ONE_THOUSAND).contains(&percent));
                require!(
                    sensible,
                    "The outlier share is out of range.",
                    "Give a percentage from 0 to 1,000."
                );
                Ok(())
            }
            Edit::Remove { .. } | Edit::Detach { .. } => {
                refuse!("Nothing is ever taken out of a session.", "Exclude the point, with a rationale.")
            }
            Edit::Attach { .. } | Edit::Commentary(_) | Edit::ChangeNotApplicable(_) => Ok(()),
        }
    }

    pub(super) fn check_present(&self, id: PointId) -> Result<()> {
        require!(
            self.sheet.position(id).is_some(),
            "That point is not in the session.",
            "Look at the session again."
        );
        Ok(())
    }
}
