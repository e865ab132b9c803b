//! Step 3: each point's confidence and significance.

use std::cmp::Reverse;

use rust_decimal::Decimal;

use super::{Assessed, Assessment, Inputs, Mark, Significance, Status};
use crate::methodology::QuoteOrder;
use crate::point::{Confidence, Entry, Flag, Kind, Point, Standing};
use crate::values::PriceRange;

pub(super) fn rank(inputs: Inputs<'_>, points: &mut [Assessed]) {
    let span_of = |points: &[Assessed], wanted: fn(Kind) -> bool| {
        let chosen = points.iter().filter(|point| point.status == Status::Retained && wanted(point.kind));
        PriceRange::span(chosen.filter_map(|point| point.value))
    };
    let deals = span_of(points, Kind::is_deal);
    let market = PriceRange::span(deals.into_iter().chain(span_of(points, |kind| kind == Kind::Indication)));
    for (entry, assessed) in inputs.entries.iter().zip(points) {
        assessed.confidence = entry.confidence.as_ref().map_or(assessed.confidence, |set| set.level);
        let level = assessed.value.map(|value| level(assessed.kind, value));
        assessed.significance = match assessed.kind {
            Kind::Deal | Kind::Contract => Significance::Deal,
            Kind::Heard | Kind::Tender => Significance::Heard,
            Kind::Indication => Significance::Indication,
            Kind::Bid | Kind::Offer
                if market.is_none_or(|span| level.is_some_and(|level| span.contains(level))) =>
            {
                Significance::Tight
            }
            Kind::Bid | Kind::Offer => Significance::Speculative,
        };
        let beyond_the_deals = deals.zip(level).is_some_and(|(deals, level)| match assessed.kind {
            Kind::Bid => level > deals.high(),
            Kind::Offer => level < deals.low(),
            _ => false,
        });
        if beyond_the_deals && entry.point.is_firm() && assessed.status != Status::Ineligible {
            assessed.marks.push(Mark::Directional);
        }
    }
}

/// A bid stands at its high end, an offer at its low end.
pub(super) fn level(kind: Kind, value: PriceRange) -> Decimal {
    if kind == Kind::Bid { value.high() } else { value.low() }
}

/// The confidence that a point has unless the reporter sets another.
pub(super) fn by_the_rules(inputs: Inputs<'_>, point: &Point, assessed: &Assessed) -> Confidence {
    match factors(inputs, point, assessed).map(|(step, _)| step).sum::<i8>() {
        ..0 => Confidence::Low,
        0 => Confidence::Medium,
        1.. => Confidence::High,
    }
}

/// The steps up or down from medium, each with its cause.
fn factors(
    inputs: Inputs<'_>,
    point: &Point,
    assessed: &Assessed,
) -> impl Iterator<Item = (i8, &'static str)> {
    let standing = assessed.standing;
    let needs_volume = match point.kind {
        Kind::Contract => !inputs.methodology.calculation.is_contract(),
        kind => kind == Kind::Deal,
    };
    let all = [
        (assessed.verified, 1, "verified"),
        (point.kind == Kind::Heard, -1, "second-hand"),
        (point.flags.contains(&Flag::Rumour), -1, "a rumour"),
        (needs_volume && point.volume.is_none(), -1, "no volume given"),
        (standing == Some(Standing::Warned), -1, "the source has been warned"),
        (standing == Some(Standing::Probation), -1, "the source is on probation"),
    ];
    all.into_iter().filter_map(|(applies, step, cause)| applies.then_some((step, cause)))
}

impl Inputs<'_> {
    /// "Medium confidence: first-hand, not verified."
    pub fn confidence_in_words(self, entry: &Entry, assessed: &Assessed) -> String {
        let causes: Vec<_> = factors(self, &entry.point, assessed).map(|(_, cause)| cause).collect();
        let why = match &entry.confidence {
            Some(set) => format!("set by the reporter ({})", set.reason),
            None if causes.is_empty() => "first-hand, not verified".into(),
            None => causes.join(", "),
        };
        format!("{} confidence: {why}.", assessed.confidence)
    }
}

impl Assessment {
    /// Indexes of the points by role, then confidence, significance and volume.
    pub fn hierarchy(&self, quotes: QuoteOrder) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.points.len()).collect();
        order.sort_by_key(|&index| {
            let point = &self.points[index];
            let significance = match point.significance {
                Significance::Speculative if quotes == QuoteOrder::AllSecond => Significance::Tight,
                other => other,
            };
            (point.role, point.status, Reverse(point.confidence), significance, Reverse(point.volume))
        });
        order
    }
}
