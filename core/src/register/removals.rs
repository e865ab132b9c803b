//! Someone who has been removed may not have heard yet, or may not care. Whatever they did to the people
//! register that their removal had not seen is void, and so is all that rests on it.

use std::collections::HashSet;
use std::sync::Arc;

use super::{PeopleChange, Service};
use crate::ancestry::{Role, Step, Steps};
use crate::keys::KeyId;
use crate::values::Digest;

pub(super) fn void_changes(steps: &Steps<PeopleChange>) -> HashSet<Digest> {
    let mut removals: Vec<_> =
        steps.iter().filter(|removal| steps.iter().any(|step| is_undone_by(step, removal))).collect();
    removals.sort_by_key(|removal| seniority(steps, removal.stamp.key));
    let mut void = HashSet::new();
    let mut standing = HashSet::new();
    for removal in removals {
        if void.contains(&removal.stamp.record) {
            continue;
        }
        standing.insert(removal.stamp.record);
        let mut void_keys = HashSet::new();
        for step in steps.iter().filter(|step| !standing.contains(&step.stamp.record)) {
            let admits_its_author_again = |again: &Arc<Step<PeopleChange>>| {
                admitted_key(again) == Some(step.stamp.key)
                    && !void.contains(&again.stamp.record)
                    && again.follows(removal)
                    && step.follows(again)
            };
            let has_void_author =
                void_keys.contains(&step.stamp.key) && !steps.iter().any(admits_its_author_again);
            if is_undone_by(step, removal) || has_void_author {
                void.insert(step.stamp.record);
                void_keys.extend(admitted_key(step));
            }
        }
    }
    void
}

fn is_undone_by(step: &Step<PeopleChange>, removal: &Step<PeopleChange>) -> bool {
    let removes_its_author = match &removal.action {
        PeopleChange::Revoke { key, .. } => *key == step.stamp.key,
        PeopleChange::Appoint { name, role, service, .. } => {
            *name == step.stamp.author && (*role, *service) != (Role::Editor, Service::Active)
        }
        _ => false,
    };
    let concurrent =
        !removal.follows(step) && !step.follows(removal) && step.stamp.record != removal.stamp.record;
    removes_its_author && concurrent && !matches!(step.action, PeopleChange::Recover { .. })
}

fn admitted_key(step: &Step<PeopleChange>) -> Option<KeyId> {
    match &step.action {
        PeopleChange::Found(founding) => Some(founding.key.id),
        PeopleChange::Admit { key, .. } | PeopleChange::Recover { key } => Some(key.id),
        PeopleChange::Appoint { .. } | PeopleChange::Revoke { .. } => None,
    }
}

/// Of two who remove each other at once, the lower wins: the latest recovered key, then the longest admitted.
fn seniority(steps: &Steps<PeopleChange>, key: KeyId) -> i64 {
    match steps.iter().zip(1..).find(|(step, _)| admitted_key(step) == Some(key)) {
        Some((step, place)) if matches!(step.action, PeopleChange::Recover { .. }) => -place,
        Some((_, place)) => place,
        None => i64::MAX,
    }
}
