//! A desk holds its own copy of the shipped methodologies. Where one has been mended since, it is offered as a draft.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{Materiality, Methodologies, Proposal};
use crate::Result;
use crate::methodology::{self, Methodology, Product};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mend {
    pub proposal: Proposal,
    /// The sentences of the rules that are new.
    pub changes: Vec<String>,
}

impl Methodologies {
    /// Ready drafts for the prices that came from an earlier Pricedesk. The desk's own changes are kept.
    pub fn mends(&self, today: NaiveDate) -> Result<Vec<Mend>> {
        let shipped = methodology::shipped()?;
        Ok(shipped.into_iter().filter_map(|shipped| self.mend(shipped, today)).collect())
    }

    fn mend(&self, shipped: Methodology, today: NaiveDate) -> Option<Mend> {
        let code = &shipped.code;
        let held = &*self.versions(code).last()?.methodology;
        let is_drafted =
            self.drafts.iter().any(|draft| draft.is_open() && draft.proposal.methodology.code == *code);
        // Every price shipped in format 2 says what its product is, and none in format 1 could.
        let is_older = held.product == Product::default() && shipped.product != Product::default();
        if held.family != shipped.family || !is_older || is_drafted || self.is_retired(code) {
            return None;
        }
        let mut rules = Methodology {
            version: self.next_number(code),
            product: shipped.product,
            particulars: shipped.particulars,
            ours: shipped.ours,
            ..held.clone()
        };
        let sentences = |rules: &Methodology| -> Vec<_> {
            rules.in_words().into_iter().flat_map(|paragraph| paragraph.sentences).collect()
        };
        let was = sentences(held);
        let mut changes = sentences(&rules);
        changes.retain(|sentence| !was.contains(sentence));
        changes.push(format!("It is listed under {} as {}.", rules.market(), rules.short_name()));
        // The mends bring the rules into line with the published methodology, which itself has not changed.
        let materiality = Materiality::Minor;
        rules.effective = held.effective.max(crate::values::plus_days(today, DAYS_TO_APPROVE));
        let reason = "Takes in the mends shipped with Pricedesk".to_owned();
        Some(Mend { proposal: Proposal { methodology: Arc::new(rules), reason, materiality }, changes })
    }
}

/// A draft lapses if it is not approved by the day it was to take effect.
const DAYS_TO_APPROVE: i32 = 7;
