//! Deals alone in a liquid market, with the best quotes in a thin one, and a related price in a silent one.

use rust_decimal::{Decimal, dec};

use super::{Evidence, Found, Outcome};
use crate::methodology::Liquidity;
use crate::pricing::{Basis, Change, Inputs, Line, Significance};
use crate::values::PriceRange;
use crate::values::amount::show_signed;

pub(super) fn calculate(
    inputs: Inputs<'_>,
    rule: &Liquidity,
    pool: &Evidence<'_>,
    outcome: &mut Outcome,
) -> Option<Found> {
    let deals = pool.deals();
    let liquid = deals.len() >= rule.liquid_deals;
    let count = format!("{} (needs {})", deals.len(), rule.liquid_deals);
    outcome.working.push(Line { passed: Some(liquid), ..Line::new("Deals for a liquid market", count) });
    if let Some(mut found) = deals.spanned(Basis::Deals) {
        for quote in [pool.best_bid(), pool.best_offer()].into_iter().flatten().filter(|_| !liquid) {
            found.range = PriceRange::span([found.range, PriceRange::at(quote.level())])?;
            found.basis = Basis::DealsAndQuotes;
            found.from.push(quote.index);
        }
        return Some(found);
    }
    let quotes = pool.quote_range();
    if quotes.as_ref().is_some_and(|quotes| !are_too_wide(inputs, quotes.range)) {
        return quotes;
    }
    let fallback = related(inputs, rule, outcome)
        .or_else(|| pool.ranked(Significance::Indication).spanned(Basis::Indications))
        .or_else(|| Found::rolled(inputs, None));
    let Some(quotes) = quotes else { return bound_by_lone_side(fallback?, pool, outcome) };
    outcome.working.push(Line {
        passed: Some(false),
        ..Line::new("Bid and offer close enough", quotes.range.to_string())
    });
    match fallback.filter(|fallback| fallback.range.width() <= quotes.range.width()) {
        Some(fallback) => slid_between(fallback, &quotes, outcome),
        None => Some(quotes),
    }
}

fn are_too_wide(inputs: Inputs<'_>, quotes: PriceRange) -> bool {
    let most = quotes.midpoint().abs().saturating_mul(inputs.methodology.particulars.widest_quotes);
    !inputs.is_version_1() && quotes.width() * dec!(100) > most
}

/// `found` is no wider than the quotes, so it fits between them.
fn slid_between(mut found: Found, quotes: &Found, outcome: &mut Outcome) -> Option<Found> {
    let up = (quotes.range.low() - found.range.low()).max(Decimal::ZERO);
    let down = (quotes.range.high() - found.range.high()).min(Decimal::ZERO);
    let by = up + down;
    if !by.is_zero() {
        outcome.working.push(Line::new("Slid to lie between them", show_signed(by)));
        found.range = found.range.shifted(by)?;
        found.from.extend(&quotes.from);
    }
    Some(found)
}

fn related(inputs: Inputs<'_>, rule: &Liquidity, outcome: &mut Outcome) -> Option<Found> {
    let code = rule.related.as_ref()?;
    let change = inputs.context.related;
    let moved = change.map_or("not published yet".into(), |_| Change::ends(change).join(" / "));
    outcome.working.push(Line::new(format!("Move in {code}"), moved));
    let change = change?;
    let before = inputs.previous()?;
    let range =
        PriceRange::new(before.low().checked_add(change.low)?, before.high().checked_add(change.high)?);
    Some(Found { range: range.try_map(Some)?, basis: Basis::Related, from: Vec::new() })
}

/// Slides the range, width and basis unchanged, until it respects the best bid or the best offer.
fn bound_by_lone_side(mut found: Found, pool: &Evidence<'_>, outcome: &mut Outcome) -> Option<Found> {
    let (low, high) = (found.range.low(), found.range.high());
    let bid = pool.best_bid().filter(|bid| bid.level() > low).map(|bid| ("bid", bid, bid.level() - low));
    let offer = pool
        .best_offer()
        .filter(|offer| offer.level() < high)
        .map(|offer| ("offer", offer, offer.level() - high));
    if let Some((side, quote, by)) = bid.or(offer) {
        outcome.working.push(Line::new(format!("Slid to the best {side}"), show_signed(by)));
        found.range = found.range.shifted(by)?;
        found.from.push(quote.index);
    }
    Some(found)
}
