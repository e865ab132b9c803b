//! One trade counts once, however many people report it and however late.

use chrono::NaiveDate;
use foldhash::{HashMap, HashMapExt};

use super::screen::is_ineligible;
use super::{Assessed, Inputs, Mark, Reason, Status, TradeStanding};
use crate::point::{Channel, Point};
use crate::values::Name;

/// The earlier published session that counted this trade.
pub(super) fn counted_before(inputs: Inputs<'_>, point: &Point) -> Option<NaiveDate> {
    if inputs.context.counted.is_empty() || point.carried_from.is_some() || point.kind.is_quote() {
        return None;
    }
    let mut earlier = inputs.context.earlier_reports(point);
    earlier.find(|trade| trade.standing != TradeStanding::OnlyConfidential).map(|trade| trade.session)
}

/// Of the eligible copies of a trade, the platform's counts, then the earliest received, then the first row.
pub(super) fn count_each_trade_once(inputs: Inputs<'_>, points: &mut [Assessed]) {
    let precedence = |index: usize| {
        let point = &inputs.entries[index].point;
        (point.channel != Some(Channel::Platform), point.received_at().is_none(), point.received_at(), index)
    };
    let mut counted: HashMap<&Name, usize> = HashMap::new();
    for (index, entry) in inputs.entries.iter().enumerate() {
        let counts =
            points[index].has_trade_id && !is_ineligible(inputs, &points[index]) && !entry.is_struck_out();
        let Some(id) = counts.then(|| entry.point.trade_id.as_ref()).flatten() else { continue };
        let best = counted.entry(id).or_insert(index);
        if *best != index {
            let copy =
                if precedence(index) < precedence(*best) { std::mem::replace(best, index) } else { index };
            points[copy].reasons.push(Reason::Duplicate);
        }
    }
}

pub(super) fn mark_possible_duplicates(inputs: Inputs<'_>, points: &mut [Assessed]) {
    let mut first_seen = HashMap::with_capacity(points.iter().filter(|point| point.kind.is_deal()).count());
    for (index, entry) in inputs.entries.iter().enumerate() {
        let point = &*entry.point;
        if !points[index].kind.is_deal()
            || points[index].status == Status::Ineligible
            || entry.is_struck_out()
        {
            continue;
        }
        // Where no party is named, the source is the only one known.
        let source = point.source.as_ref().filter(|_| point.buyer.is_none() && point.seller.is_none());
        let day = point.time.map(|time| inputs.methodology.schedule.zone.local(time).date());
        let likeness = (&point.buyer, &point.seller, source, &point.price, points[index].volume, day);
        let first = *first_seen.entry(likeness).or_insert(index);
        for alike in [first, index].into_iter().filter(|_| first != index) {
            if !points[alike].marks.contains(&Mark::PossibleDuplicate) {
                points[alike].marks.push(Mark::PossibleDuplicate);
            }
        }
    }
}
