//! The points and judgements that a set of steps adds up to.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use super::action::Slot;
use super::{Action, Attachment, Edit, Evidence, PointId, SessionId};
use crate::ancestry::{Stamp, Step};
use crate::point::{Entry, References};
use crate::pricing::Judgements;
use crate::values::Name;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// In the order entered.
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub provenance: Vec<Provenance>,
    pub judgements: Judgements,
    position: HashMap<PointId, usize>,
    /// The edits to each slot that no later edit has replaced.
    pub(super) standing: BTreeMap<Slot, Vec<Written>>,
}

/// An edit, held by its place in its step.
#[derive(Clone, Debug)]
pub(super) struct Written {
    pub step: Arc<Step<Action>>,
    index: usize,
}

impl Written {
    pub fn edit(&self) -> &Edit {
        &edits_of(&self.step)[self.index]
    }
}

pub(super) fn edits_of(step: &Step<Action>) -> &[Edit] {
    match &step.action {
        Action::Edit(edits) => &edits.edits,
        _ => &[],
    }
}

/// Where an entry came from.
#[derive(Clone, Debug)]
pub struct Provenance {
    pub id: PointId,
    pub evidence: Vec<Evidence>,
    added: Written,
}

impl Provenance {
    pub fn entered(&self) -> &Stamp {
        &self.added.step.stamp
    }

    /// Whether `point` is no longer the one that was entered.
    pub fn is_amended(&self, point: &crate::point::Point) -> bool {
        !matches!(self.added.edit(), Edit::Add { point: entered, .. } if **entered == *point)
    }

    /// The point before any amendment.
    pub(crate) fn as_entered(&self) -> Option<&crate::point::Point> {
        if let Edit::Add { point, .. } = self.added.edit() { Some(point) } else { None }
    }

    /// The file it was imported from.
    pub fn file(&self) -> Option<&Attachment> {
        match &self.added.step.action {
            Action::Edit(edits) => edits.file.as_ref(),
            _ => None,
        }
    }

    /// The session it was entered in, where this is its linked copy.
    pub fn origin(&self) -> Option<&SessionId> {
        match self.added.edit() {
            Edit::Add { origin, .. } => origin.as_ref(),
            _ => None,
        }
    }
}

impl Sheet {
    pub(super) fn of<'a>(steps: impl IntoIterator<Item = &'a Arc<Step<Action>>>) -> Self {
        let mut sheet = Self::default();
        let mut additions = Vec::new();
        let mut removals = HashMap::<_, Vec<_>>::default();
        let mut attachments = Vec::new();
        let mut notices = Vec::new();
        let steps = super::route::in_effect(steps.into_iter().cloned().collect());
        for step in &steps {
            if let Action::NonMarketNotice { amount, .. } = step.action {
                if notices.iter().any(|&(first, announced)| announced == amount && step.follows(first)) {
                    sheet.judgements.non_market = Some(amount);
                }
                notices.push((&**step, amount));
            }
            for (index, edit) in edits_of(step).iter().enumerate() {
                let written = || Written { step: step.clone(), index };
                match *edit {
                    Edit::Add { id, .. } => additions.push((id, written())),
                    Edit::Remove { id } => {
                        removals.entry(id).or_default().push(step);
                        // If the point is imported again, it starts afresh.
                        for slot in [Slot::Terms(id), Slot::Decision(id), Slot::Confidence(id)] {
                            sheet
                                .standing
                                .entry(slot)
                                .and_modify(|all| all.retain(|old| !step.follows(&old.step)));
                        }
                    }
                    Edit::Attach { .. } | Edit::Detach { .. } => attachments.push(edit),
                    _ => {}
                }
                if let Some(slot) = edit.slot() {
                    let standing = sheet.standing.entry(slot).or_default();
                    standing.retain(|old| !step.follows(&old.step) && !Arc::ptr_eq(step, &old.step));
                    standing.push(written());
                }
            }
        }
        // A removal takes away only the additions its author had seen.
        additions.retain(|(id, added)| {
            removals.get(id).is_none_or(|by| !by.iter().any(|removal| removal.follows(&added.step)))
        });
        sheet.add(additions);
        let latest: Vec<_> =
            sheet.standing.values().filter_map(|standing| standing.last().cloned()).collect();
        for edit in latest.iter().map(Written::edit).chain(attachments) {
            sheet.apply(edit);
        }

        sheet
    }

    fn add(&mut self, additions: Vec<(PointId, Written)>) {
        let mut references = References::with_capacity(additions.len());
        self.position.reserve(additions.len());
        self.entries.reserve(additions.len());
        self.provenance.reserve(additions.len());
        for (id, added) in additions {
            let Edit::Add { reference, point, .. } = added.edit() else { continue };
            if *self.position.entry(id).or_insert(self.entries.len()) == self.entries.len() {
                self.entries.push(Entry {
                    reference: references.claim(reference.clone()),
                    point: point.clone(),
                    decision: None,
                    confidence: None,
                    entered: Some(added.step.stamp.at),
                });
                self.provenance.push(Provenance { id, evidence: Vec::new(), added });
            }
        }
    }

    pub(crate) fn apply(&mut self, edit: &Edit) {
        match (edit, edit.point().and_then(|id| self.position(id))) {
            (Edit::Amend { point, .. }, Some(at)) => self.entries[at].point = point.clone(),
            (Edit::Decide { decision, .. } | Edit::Add { decision, .. }, Some(at)) => {
                self.entries[at].decision.clone_from(decision)
            }
            (Edit::Rate { confidence, .. }, Some(at)) => self.entries[at].confidence.clone_from(confidence),
            (Edit::Attach { evidence, .. }, Some(at)) => self.provenance[at].evidence.push(evidence.clone()),
            (Edit::Detach { evidence, .. }, Some(at)) => {
                let attached = &mut self.provenance[at].evidence;
                if let Some(last) = attached.iter().rposition(|held| held == evidence) {
                    attached.remove(last);
                }
            }
            (Edit::Price(price), _) => self.judgements.price.clone_from(price),
            (Edit::Commentary(text), _) => self.judgements.commentary.clone_from(text),
            (Edit::OutlierPercent(percent), _) => self.judgements.outlier_percent = *percent,
            (Edit::ChangeNotApplicable(choice), _) => self.judgements.change_not_applicable = *choice,
            _ => {}
        }
    }

    /// The edit that would put back what `edit` changes on this sheet.
    pub(crate) fn reverse(&self, edit: &Edit) -> Option<Edit> {
        let judgements = &self.judgements;
        Some(match *edit {
            Edit::Add { id, .. } => Edit::Remove { id },
            Edit::Amend { id, .. } => Edit::Amend { id, point: self.entry(id)?.point.clone() },
            Edit::Decide { id, .. } => Edit::Decide { id, decision: self.entry(id)?.decision.clone() },
            Edit::Rate { id, .. } => Edit::Rate { id, confidence: self.entry(id)?.confidence.clone() },
            Edit::Attach { id, ref evidence } => Edit::Detach { id, evidence: evidence.clone() },
            Edit::Price(_) => Edit::Price(judgements.price.clone()),
            Edit::Commentary(_) => Edit::Commentary(judgements.commentary.clone()),
            Edit::OutlierPercent(_) => Edit::OutlierPercent(judgements.outlier_percent),
            Edit::ChangeNotApplicable(_) => Edit::ChangeNotApplicable(judgements.change_not_applicable),
            Edit::Remove { .. } | Edit::Detach { .. } => return None,
        })
    }

    /// Its index among the entries.
    pub fn position(&self, id: PointId) -> Option<usize> {
        self.position.get(&id).copied()
    }

    pub fn entry(&self, id: PointId) -> Option<&Entry> {
        self.position(id).map(|at| &self.entries[at])
    }

    pub fn find(&self, reference: &Name) -> Result<PointId> {
        let at = self.entries.iter().position(|entry| entry.reference == *reference);
        at.map(|at| self.provenance[at].id).ok_or_else(|| {
            Error::new(
                format!("The session has no point \"{reference}\"."),
                "Show the session to see its refs.",
            )
        })
    }

    /// The sources and parties that its points name.
    pub(crate) fn names(&self) -> std::collections::BTreeSet<&Name> {
        self.entries.iter().flat_map(|entry| entry.point.names()).collect()
    }
}
