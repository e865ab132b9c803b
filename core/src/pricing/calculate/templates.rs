//! The calculations behind a desk's own prices.

use std::collections::{BTreeMap, BTreeSet};

use super::evidence::Item;
use super::{Evidence, Found, Outcome};
use crate::methodology::{Contract, Formula, Take};
use crate::point::Kind;
use crate::pricing::{Basis, Inputs, Line};
use crate::values::{PriceRange, amount};

pub(super) fn vwap(pool: &Evidence<'_>) -> Option<Found> {
    let deals = pool.deals();
    Some(Found { range: PriceRange::at(deals.vwap()?), basis: Basis::Vwap, from: deals.indexes() })
}

/// The last deal, moved to a higher bid or a lower offer made since and still standing at the cut-off.
pub(super) fn spot_close(inputs: Inputs<'_>, pool: &Evidence<'_>) -> Option<Found> {
    let close = inputs.context.window.map(|window| window.cut_off);
    let standing =
        pool.only(|item| item.point.until.is_none_or(|until| close.is_some_and(|close| until >= close)));
    let deals = pool.deals();
    let last_done = deals.latest().and_then(|deal| deal.point.time);
    // Deals done at one instant are all the last, so that the order of rows cannot pick the price.
    let Some(mut found) = deals.only(|item| item.point.time == last_done).spanned(Basis::Deals) else {
        return standing.quote_range().or_else(|| Found::rolled(inputs, None));
    };
    let since = standing.only(|item| item.point.time > last_done);
    let bid = since.best_bid().filter(|bid| bid.level() > found.range.high());
    let offer = since.best_offer().filter(|offer| offer.level() < found.range.low());
    // If the market crossed, the later word stands.
    if let Some(quote) = bid.into_iter().chain(offer).max_by_key(|item| item.point.time) {
        found.range = PriceRange::at(quote.level());
        found.basis = Basis::DealsAndQuotes;
        found.from.push(quote.index);
    }
    Some(found)
}

/// The level that enough different pairs of parties have agreed; of several, the one agreed last.
pub(super) fn contract(rule: &Contract, pool: &Evidence<'_>, outcome: &mut Outcome) -> Option<Found> {
    let mut levels: BTreeMap<_, Vec<Item<'_>>> = BTreeMap::new();
    for item in pool.iter().filter(|item| item.kind == Kind::Contract && item.verified) {
        levels.entry((item.value.low(), item.value.high())).or_default().push(item);
    }
    let pairs = |items: &[Item<'_>]| {
        let parties = items.iter().map(|item| BTreeSet::from([&item.point.buyer, &item.point.seller]));
        parties.collect::<BTreeSet<_>>().len()
    };
    let most = levels.values().map(|items| pairs(items)).max().unwrap_or(0);
    outcome.working.push(Line {
        passed: Some(most >= rule.least_pairs),
        ..Line::new("Pairs agreeing one level", format!("{most} (needs {})", rule.least_pairs))
    });
    let agreed = levels.into_iter().filter(|(_, items)| pairs(items) >= rule.least_pairs);
    let ((low, high), items) =
        agreed.max_by_key(|(_, items)| items.iter().map(|item| (item.point.time, item.index)).max())?;
    let from = items.iter().map(|item| item.index).collect();
    Some(Found { range: PriceRange::new(low, high), basis: Basis::Contract, from })
}

pub(super) fn posted(inputs: Inputs<'_>, pool: &Evidence<'_>) -> Option<Found> {
    let posted =
        pool.latest().map(|item| Found { range: item.value, basis: Basis::Posted, from: vec![item.index] });
    posted.or_else(|| Found::rolled(inputs, None))
}

/// Low ends sum to the low and high ends to the high; a missing term leaves no price.
pub(super) fn formula(inputs: Inputs<'_>, rule: &Formula, outcome: &mut Outcome) -> Option<Found> {
    let mut sum = Some((rule.constant, rule.constant));
    for (index, term) in rule.terms.iter().enumerate() {
        let observed = inputs.context.terms.get(index).copied().flatten();
        let value =
            observed.map(
                |observed| if term.take == Take::Mid { PriceRange::at(observed.mid) } else { observed.range },
            );
        let shown = observed
            .zip(value)
            .map(|(observed, value)| format!("{value} on {}", observed.date.format("%-d %b")));
        outcome.working.push(Line {
            passed: Some(value.is_some()),
            ..Line::new(
                match term.weight {
                    weight if weight == rust_decimal::Decimal::ONE => term.of.to_string(),
                    weight => format!("{} × {}", amount::show_short(weight), term.of),
                },
                shown.unwrap_or_else(|| "no value yet".into()),
            )
        });
        sum = sum.zip(value).and_then(|((low, high), value)| {
            let add = |total: rust_decimal::Decimal, end| total.checked_add(term.weight.checked_mul(end)?);
            Some((add(low, value.low())?, add(high, value.high())?))
        });
    }
    let range = sum.and_then(|(low, high)| PriceRange::new(low, high).try_map(Some))?;
    Some(Found { range, basis: Basis::Formula, from: Vec::new() })
}
