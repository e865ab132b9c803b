//! What may be published of a session's points.
//!
//! A point given under an agreement counts in the price and nowhere else. So everything published about the
//! evidence is worked out here, from a session that never had it: nothing downstream can then depend on it.

use std::borrow::Cow;

use foldhash::HashSet;
use rust_decimal::Decimal;

use super::{Assessment, Inputs, Role};
use crate::point::Entry;
use crate::values::PriceRange;

pub(crate) struct Disclosed<'a> {
    whole: Inputs<'a>,
    entries: Cow<'a, [Entry]>,
    /// Of those entries alone. Its price is not the session's.
    pub assessment: Cow<'a, Assessment>,
    /// How many points are left out for being confidential.
    pub confidential: usize,
}

impl<'a> Inputs<'a> {
    pub(crate) fn disclosed(self, assessment: &'a Assessment) -> Disclosed<'a> {
        let is_confidential = self.confidentiality();
        let confidential =
            self.entries.iter().filter(|entry| is_confidential(entry) && !entry.is_struck_out());
        let confidential = confidential.count();
        if confidential == 0 && !self.entries.iter().any(Entry::is_struck_out) {
            let (entries, assessment) = (Cow::Borrowed(self.entries), Cow::Borrowed(assessment));
            return Disclosed { whole: self, entries, assessment, confidential };
        }
        let is_open = |entry: &&Entry| !is_confidential(entry) && !entry.is_struck_out();
        let entries: Vec<_> = self.entries.iter().filter(is_open).cloned().collect();
        let mut assessment = Inputs { entries: &entries, ..self }.assess();
        if confidential > 0 {
            // Which of the others set the price would tell of the points left out.
            for point in &mut assessment.points {
                point.role = point.role.max(Role::Informs);
            }
        }
        Disclosed { whole: self, entries: entries.into(), assessment: Cow::Owned(assessment), confidential }
    }

    /// Another firm's report of a confidential trade would give it away, so that is confidential too.
    pub(super) fn confidentiality(self) -> impl Fn(&Entry) -> bool + 'a {
        let sources = self.context.register.iter().flat_map(|register| &register.sources);
        let bound: HashSet<_> =
            sources.filter(|(_, facts)| facts.under_agreement).map(|(name, _)| name).collect();
        let from_bound = move |entry: &Entry| {
            !bound.is_empty() && entry.point.source.as_ref().is_some_and(|source| bound.contains(source))
        };
        let given = self.entries.iter().filter(|entry| from_bound(entry));
        let trades: HashSet<_> = given.filter_map(|entry| entry.point.trade_id.as_ref()).collect();
        move |entry| {
            from_bound(entry)
                || (!trades.is_empty() && entry.point.trade_id.as_ref().is_some_and(|id| trades.contains(id)))
        }
    }
}

impl Disclosed<'_> {
    pub fn inputs(&self) -> Inputs<'_> {
        Inputs { entries: &self.entries, ..self.whole }
    }
}

/// The band that a volume is published in: 100–500, 500–1,000, 1,000–5,000 and so on.
pub(crate) fn band(volume: Decimal) -> PriceRange {
    let powers = std::iter::successors(Some(Decimal::ONE), |power| power.checked_mul(Decimal::TEN));
    let mut low = Decimal::ZERO;
    for edge in powers.flat_map(|power| [power, power.saturating_mul(5.into())]) {
        if volume < edge {
            return PriceRange::new(low, edge);
        }
        low = edge;
    }
    PriceRange::at(low)
}
