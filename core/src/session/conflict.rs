//! Different things done to one slot on two desks, neither having seen the other.

use super::action::Slot;
use super::{Edit, PointId, Sheet};
use crate::ancestry::Stamp;

#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    /// "The decision on the deal at 62".
    pub subject: String,
    pub point: Option<PointId>,
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub by: Stamp,
    pub said: String,
    /// Making this edit again settles the conflict in its favour.
    pub edit: Edit,
}

/// A row that came in with a decision takes part as that decision.
fn as_choice(edit: &Edit) -> Edit {
    match edit {
        Edit::Add { id, decision, .. } => Edit::Decide { id: *id, decision: decision.clone() },
        other => other.clone(),
    }
}

/// Two people who reach one verdict agree, whatever reasons they give.
fn agree(one: &Edit, other: &Edit) -> bool {
    match (as_choice(one), as_choice(other)) {
        (Edit::Decide { decision: Some(one), .. }, Edit::Decide { decision: Some(other), .. }) => {
            one.verdict == other.verdict
        }
        (one, other) => one == other,
    }
}

impl Sheet {
    pub(super) fn is_contested(&self, slot: Slot) -> bool {
        self.standing.get(&slot).is_some_and(|standing| {
            let present = |edit: &Edit| edit.point().is_none_or(|id| self.position(id).is_some());
            standing.windows(2).any(|pair| present(pair[0].edit()) && !agree(pair[0].edit(), pair[1].edit()))
        })
    }

    pub fn conflicts(&self) -> Vec<Conflict> {
        let contested = self.standing.iter().filter(|&(&slot, _)| self.is_contested(slot));
        contested
            .map(|(&slot, standing)| Conflict {
                subject: match slot {
                    Slot::Terms(id) => format!("The terms of {}", self.title(id)),
                    Slot::Decision(id) => format!("The decision on {}", self.title(id)),
                    Slot::Confidence(id) => format!("The confidence in {}", self.title(id)),
                    Slot::Price => "The price".into(),
                    Slot::Commentary => "The commentary".into(),
                    Slot::OutlierPercent => "The outlier test".into(),
                    Slot::ChangeNotApplicable => "How the change is shown".into(),
                },
                point: standing.first().and_then(|written| written.edit().point()),
                sides: (standing.iter())
                    .map(|written| Side {
                        by: written.step.stamp.clone(),
                        said: self.narrate(&as_choice(written.edit())),
                        edit: as_choice(written.edit()),
                    })
                    .collect(),
            })
            .collect()
    }
}
