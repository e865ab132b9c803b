//! The records of one stream, and which of them had seen which. No clock takes part in their order.

use std::collections::HashMap;
use std::sync::Arc;

use crate::keys::KeyId;

use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Instant, Name};

vocabulary! {
    #[derive(Default)]
    pub enum Role {
        #[default]
        Reporter = "reporter", "Reporter";
        Editor = "editor", "Editor";
        /// For compliance staff: sees, verifies and exports everything, and signs no record.
        ReadOnly = "read-only", "Read-only";
    }
}

/// Who did something and when, and the record that proves it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub record: Digest,
    pub(crate) key: KeyId,
    pub author: Name,
    pub at: Instant,
}

/// Someone asking to act.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Actor {
    pub name: Name,
    pub role: Role,
    pub at: Instant,
}

impl Actor {
    pub fn may_write(&self) -> crate::Result<()> {
        crate::error::require!(
            self.role != Role::ReadOnly,
            "Your role is read-only.",
            "Ask a reporter or an editor."
        );
        Ok(())
    }

    /// `deed` completes "Only an editor can …".
    pub fn as_editor(&self, deed: &str) -> crate::Result<()> {
        crate::error::require!(self.role == Role::Editor, "Only an editor can {deed}.", "Ask an editor.");
        Ok(())
    }
}

#[derive(Debug)]
pub(crate) struct Step<A> {
    pub stamp: Stamp,
    pub action: A,
    index: usize,
    depth: u32,
    seen: Bits,
}

impl<A> Step<A> {
    /// Whether its author had `other` in front of them. Two steps that saw neither are concurrent.
    pub fn follows(&self, other: &Self) -> bool {
        self.seen.has(other.index)
    }
}

/// Steps in the one order that every desk agrees on: by depth, then by hash.
pub(crate) type Steps<A> = Vec<Arc<Step<A>>>;

#[derive(Debug)]
pub(crate) struct Ancestry<A> {
    steps: Steps<A>,
    index_of: HashMap<Digest, usize>,
}

impl<A> Default for Ancestry<A> {
    fn default() -> Self {
        Self { steps: Vec::new(), index_of: HashMap::new() }
    }
}

impl<A> Ancestry<A> {
    /// Its parents must have been pushed already.
    pub fn push(&mut self, stamp: Stamp, parents: &[Digest], action: A) {
        let depth = self.find(parents).map(|parent| parent.depth + 1).max().unwrap_or(0);
        let index = self.steps.len();
        let seen = self.reach(parents);
        self.index_of.insert(stamp.record, index);
        self.steps.push(Arc::new(Step { stamp, action, index, depth, seen }));
    }

    pub fn all(&self) -> Steps<A> {
        in_order(self.steps.clone())
    }

    /// These steps and all that they had seen.
    pub(crate) fn up_to(&self, heads: &[Digest]) -> Steps<A> {
        let reach = self.reach(heads);
        in_order(self.steps.iter().filter(|step| reach.has(step.index)).cloned().collect())
    }

    /// Whether someone who had seen `heads` had seen everything.
    pub(crate) fn ends_at(&self, heads: &[Digest]) -> bool {
        self.reach(heads).0.iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.steps.len()
    }

    fn find(&self, ids: &[Digest]) -> impl Iterator<Item = &Step<A>> {
        ids.iter().filter_map(|id| self.index_of.get(id)).map(|&index| &*self.steps[index])
    }

    fn reach(&self, heads: &[Digest]) -> Bits {
        let mut reach = Bits(vec![0; self.steps.len().div_ceil(64)]);
        for head in self.find(heads) {
            for (word, seen) in reach.0.iter_mut().zip(&head.seen.0) {
                *word |= seen;
            }
            reach.0[head.index / 64] |= 1 << (head.index % 64);
        }
        reach
    }
}

fn in_order<A>(mut steps: Steps<A>) -> Steps<A> {
    steps.sort_by_key(|step| (step.depth, step.stamp.record));
    steps
}

#[derive(Debug)]
struct Bits(Vec<u64>);

impl Bits {
    fn has(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }
}
