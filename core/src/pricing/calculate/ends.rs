//! Each end from its own grade: the extreme verified deal, or else the best quote.

use rust_decimal::Decimal;

use super::evidence::Item;
use super::{Evidence, Found, Outcome};
use crate::methodology::Ends;
use crate::point::Kind;
use crate::pricing::{Basis, Inputs, Line, Warning, WarningKind};
use crate::values::amount::show_short;
use crate::values::{PriceRange, words};

type End<'a> = (Item<'a>, Decimal);

pub(super) fn calculate(
    inputs: Inputs<'_>,
    rule: &Ends,
    pool: &Evidence<'_>,
    outcome: &mut Outcome,
) -> Option<Found> {
    let of_low_grade = pool.of_grade(&rule.low_grade);
    let from_sellers = || highest_offer(&of_low_grade).or_else(|| highest_offer(pool));
    let low = (low_end(&of_low_grade).or_else(|| low_end(pool)))
        .or_else(|| from_sellers().filter(|_| !inputs.is_version_1()));
    let high = high_end(&pool.of_grade(&rule.high_grade)).or_else(|| high_end(pool));
    for (label, end) in [("Low end", low), ("High end", high)] {
        let source = end.map_or("nothing usable".into(), |(item, level)| {
            let grade = item.point.grade.as_ref().map(|grade| format!("{grade} ")).unwrap_or_default();
            format!("{grade}{} at {}", words::lower(item.kind), show_short(level))
        });
        outcome.working.push(Line::new(label, source));
    }
    let (Some((low_item, low)), Some((high_item, high))) = (low, high) else {
        return Found::rolled(inputs, None);
    };
    if low > high {
        let (low, high) = (show_short(low), show_short(high));
        let text = format!("The low end, {low}, was above the high end, {high}, so they were swapped.");
        outcome.warnings.push(Warning { kind: WarningKind::Crossed, text });
    }
    let basis = match (low_item.is_deal(), high_item.is_deal()) {
        (true, true) => Basis::Deals,
        (false, false) => Basis::Quotes,
        _ => Basis::DealsAndQuotes,
    };
    Some(Found { range: PriceRange::new(low, high), basis, from: vec![low_item.index, high_item.index] })
}

fn low_end<'a>(points: &Evidence<'a>) -> Option<End<'a>> {
    let deal = verified_deals(points).map(|deal| (deal, deal.value.low())).min_by_key(|&(_, level)| level);
    deal.or_else(|| points.best_bid().map(|quote| (quote, quote.level())))
}

fn highest_offer<'a>(points: &Evidence<'a>) -> Option<End<'a>> {
    let offers = points.iter().filter(|quote| quote.kind == Kind::Offer);
    offers.map(|quote| (quote, quote.level())).max_by_key(|&(offer, level)| (level, offer.point.time))
}

fn high_end<'a>(points: &Evidence<'a>) -> Option<End<'a>> {
    let deal = verified_deals(points).map(|deal| (deal, deal.value.high())).max_by_key(|&(_, level)| level);
    deal.or_else(|| points.best_offer().map(|quote| (quote, quote.level())))
}

fn verified_deals<'a>(points: &Evidence<'a>) -> impl Iterator<Item = Item<'a>> {
    points.iter().filter(|item| item.is_deal() && item.verified)
}
