//! Undo appends the reverse of an action; nothing is taken out of the record.

use std::collections::HashSet;

use super::sheet::edits_of;
use super::{Action, Edits, Session, Sheet, State};
use crate::ancestry::Step;
use crate::values::{Name, words};

impl Session {
    /// What an undo by `person` would reverse, in words.
    pub fn undoable(&self, person: &Name) -> Option<String> {
        let (_, edits) = self.last_action_of(person)?;
        let here = self.sheet.narrate_briefly(edits);
        let sessions = edits.batch.iter().flat_map(|batch| &batch.sessions);
        Some(match sessions.filter(|other| **other != self.id).count() {
            0 => here,
            others => format!("{here}, with its part in {}", words::count(others, "other session")),
        })
    }

    /// The edits that undo the person's last action.
    pub(crate) fn reversal(&self, person: &Name) -> Option<Edits> {
        let (step, done) = self.last_action_of(person)?;
        let before = Sheet::of(self.steps.iter().filter(|earlier| step.follows(earlier)));
        Some(Edits {
            edits: done.edits.iter().rev().filter_map(|edit| before.reverse(edit)).collect(),
            batch: done.batch.clone(),
            undoes: Some(step.stamp.record),
            ..Edits::default()
        })
    }

    /// Their latest edit since the last step on the route, unless someone else has touched the same thing unseen.
    fn last_action_of(&self, person: &Name) -> Option<(&Step<Action>, &Edits)> {
        let mut undone = HashSet::new();
        let subject = |edit: &super::Edit| edit.point().ok_or_else(|| edit.slot());
        for step in self.steps.iter().rev().filter(|_| self.state() == State::Draft) {
            match &step.action {
                Action::Edit(Edits { undoes: Some(record), .. }) => drop(undone.insert(*record)),
                Action::Edit(_) if undone.contains(&step.stamp.record) || step.stamp.author != *person => {}
                Action::Edit(edits) => {
                    let theirs = self
                        .steps
                        .iter()
                        .filter(|other| other.stamp.author != *person && !step.follows(other));
                    let touched: HashSet<_> = theirs.flat_map(|other| edits_of(other)).map(subject).collect();
                    let contested =
                        |edit: &super::Edit| edit.slot().is_some_and(|slot| self.sheet.is_contested(slot));
                    let built_on =
                        edits.edits.iter().any(|edit| touched.contains(&subject(edit)) || contested(edit));
                    return (edits.settles.is_none() && !built_on).then_some((step, edits));
                }
                Action::Comment { .. } | Action::Delay { .. } | Action::NonMarketNotice { .. } => {}
                _ => return None,
            }
        }
        None
    }
}
