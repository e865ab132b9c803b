//! What may be published of a session's points.
//!
//! A point given under an agreement counts in the price and nowhere else. So everything published about the
//! evidence is worked out here, from a session that never had it: nothing downstream can then depend on it.

use std::borrow::Cow;

use foldhash::HashSet;
use rust_decimal::Decimal;

use super::{Assessed, Assessment, Inputs, Role, TradeStanding};
use crate::methodology::{Calculation, Disclosure};
use crate::point::{Entry, Point};
use crate::values::{Instant, Name, PriceRange};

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
            let entries = Cow::Borrowed(self.entries);
            let assessment = Cow::Borrowed(assessment);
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

    /// Another firm's report of a confidential trade would give it away, so that is confidential too. It is known
    /// by its id, or by its parties and time: never by a price or a volume, on which nothing may depend.
    pub(crate) fn confidentiality(self) -> impl Fn(&Entry) -> bool + 'a {
        let sources = self.context.register.iter().flat_map(|register| &register.sources);
        let bound: HashSet<_> =
            sources.filter(|(_, facts)| facts.under_agreement).map(|(name, _)| name).collect();
        let is_given_in_confidence = move |point: &Point| {
            let from_bound =
                !bound.is_empty() && point.source.as_ref().is_some_and(|name| bound.contains(name));
            let was_before = || {
                self.context.earlier_reports(point).any(|report| report.standing != TradeStanding::Counted)
            };
            from_bound || (!self.context.counted.is_empty() && was_before())
        };
        let given =
            self.entries.iter().map(|entry| &*entry.point).filter(|point| is_given_in_confidence(point));
        let trades: HashSet<_> = given.flat_map(Trade::of).collect();
        move |entry| {
            let is_reported_again = || Trade::of(&entry.point).any(|trade| trades.contains(&trade));
            is_given_in_confidence(&entry.point) || (!trades.is_empty() && is_reported_again())
        }
    }

    /// How the price, or a point that is published, would give a confidential one away all the same.
    pub(super) fn indiscretion(self, assessment: &Assessment) -> Option<String> {
        let sources = &self.context.register.as_ref()?.sources;
        let shows_points = self.methodology.particulars.disclose < Disclosure::Method;
        sources.values().find(|facts| shows_points && facts.under_agreement)?;
        let is_confidential = self.confidentiality();
        let all = self.entries.iter().zip(&assessment.points).filter(|(entry, _)| !entry.is_struck_out());
        let (secret, open): (Vec<_>, Vec<_>) = all.partition(|(entry, _)| is_confidential(entry));

        let deal_terms = |&(entry, point): &(&Entry, &Assessed)| {
            entry.point.kind.is_deal().then_some(()).and(point.value.zip(point.volume))
        };
        let hidden: HashSet<_> = secret.iter().filter_map(deal_terms).collect();
        let twin = open.iter().find(|point| deal_terms(point).is_some_and(|terms| hidden.contains(&terms)));
        if let Some((twin, _)) = twin {
            return Some(format!(
                "The {} (ref {}) will be published, and has the price and volume of one given under an agreement. \
                 If they are one deal, give both the same trade id.",
                twin.point.title(),
                twin.reference
            ));
        }
        if self.judgements.price.is_some() {
            return None;
        }
        let mut setting = secret.iter().filter(|(_, point)| point.role == Role::Sets);
        if !matches!(self.methodology.calculation, Calculation::Vwap | Calculation::Blend(_)) {
            let price = assessment.price.range()?;
            let ends = |point: &Assessed| {
                let value = point.value.map(|value| value.rounded(self.methodology.places));
                value.into_iter().flat_map(|value| [value.low(), value.high()])
            };
            let shown = open.iter().filter(|(_, point)| point.role == Role::Sets);
            let shown: HashSet<_> = shown.flat_map(|(_, point)| ends(point)).collect();
            let stands_out = |end| [price.low(), price.high()].contains(&end) && !shown.contains(&end);
            let (telling, _) = setting.find(|(_, point)| ends(point).any(stands_out))?;
            return Some(format!(
                "The {} is confidential and alone sets an end of the price, so the other points show that end to be \
                 its level. Rules that disclose the method alone prevent that.",
                telling.point.title()
            ));
        }
        let (only, _) = setting.next()?;
        setting.next().is_none().then(|| {
            format!(
                "The {} is the only confidential point in this average, so the price and the other points together \
                 may tell much of it. Rules that disclose the method alone prevent that.",
                only.point.title()
            )
        })
    }
}

/// What two reports of one trade have in common.
#[derive(PartialEq, Eq, Hash)]
enum Trade {
    Id(Name),
    Between(Name, Name, Instant),
}

impl Trade {
    fn of(point: &Point) -> impl Iterator<Item = Self> + use<> {
        let between = || Some(Self::Between(point.buyer.clone()?, point.seller.clone()?, point.time?));
        point.trade_id.clone().map(Self::Id).into_iter().chain(between())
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
