//! Edits to several sessions, written as one action.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::Result;
use crate::desk::Desk;
use crate::intake::Original;
use crate::keys::Signer;
use crate::log::Body;
use crate::session::{Action, Batch, Edit, Edits, PointId, Session, SessionId};
use crate::values::{Digest, random_bytes};

/// The edits that one action makes to each session.
pub(super) type Plan = BTreeMap<SessionId, Edits>;

/// A plan of additions that gives no session a point twice.
#[derive(Default)]
pub(super) struct Additions {
    pub(super) plan: Plan,
    sessions: BTreeMap<SessionId, (Arc<Session>, BTreeSet<PointId>)>,
}

impl Additions {
    /// False if the session has the point already.
    pub(super) fn add(&mut self, desk: &Desk, to: SessionId, id: PointId, edit: Edit) -> Result<bool> {
        let (session, planned) = match self.sessions.entry(to.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert((desk.with_waiting_work(&to)?.0, BTreeSet::new())),
        };
        let is_new = session.sheet.position(id).is_none() && planned.insert(id);
        if is_new {
            self.plan.entry(to).or_default().edits.push(edit);
        }
        Ok(is_new)
    }
}

impl Desk {
    /// Keeps the file that the plan's points came from, as their evidence.
    pub(super) fn write_plan_from(
        &self,
        signer: &Signer,
        mut plan: Plan,
        original: Option<&Original>,
    ) -> Result<()> {
        if let Some(original) = original.filter(|_| !plan.is_empty()) {
            let file = self.keep_file(&original.name, &original.bytes)?;
            for edits in plan.values_mut() {
                edits.file = Some(file.clone());
            }
        }
        self.write_plan(signer, plan)
    }

    pub(in crate::desk) fn write_plan(&self, signer: &Signer, plan: Plan) -> Result<()> {
        let sessions: Vec<_> = plan.keys().cloned().collect();
        let batch =
            if sessions.len() > 1 { Some(Batch { id: Digest(random_bytes()?), sessions }) } else { None };
        let mut differentials = BTreeSet::new();
        for id in plan.keys() {
            differentials.extend(self.rules_for(&*self.current(id)?)?.0.splits_to.clone());
        }
        for (id, edits) in plan {
            let changes_terms = edits.edits.iter().any(Edit::gives_terms);
            let before = self.current::<Session>(&id)?;
            let body = Body::Session(id.clone(), Action::Edit(Edits { batch: batch.clone(), ..edits }));
            // A locked differential must not keep a deal out of its premium.
            match self.with_waiting_work(&id)?.1.filter(|_| differentials.contains(&id.code)) {
                Some(heads) => self.append_after(signer, heads, body)?,
                None => self.append(signer, body)?,
            };
            if changes_terms {
                let (after, (rules, _)) = (self.current::<Session>(&id)?, self.rules_for(&before)?);
                rules.check_units(&after.sheet.entries)?;
                // A session that is mixed already must be mendable one point at a time.
                if rules.check_measures(&before.sheet.entries).is_ok() {
                    rules.check_measures(&after.sheet.entries)?;
                }
            }
        }
        Ok(())
    }

    /// A draft as it stands. For a locked differential, the draft that it was with whatever has waited since, and
    /// the heads of that.
    pub(super) fn with_waiting_work(&self, id: &SessionId) -> Result<(Arc<Session>, Option<Vec<Digest>>)> {
        let mut session = self.current::<Session>(id)?;
        let mut heads = None;
        if session.may_edit().is_err() && self.rules_for(&session)?.0.differential {
            while session.may_edit().is_err() {
                session = self.as_seen(id, heads.insert(session.heads_before_lock()))?;
            }
        }
        Ok((session, heads))
    }
}
