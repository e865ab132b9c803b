//! Executed deals where they are sufficient, or else a weighted blend of three categories.

use std::collections::BTreeSet;

use rust_decimal::{Decimal, dec};

use super::{Evidence, Found, Outcome};
use crate::methodology::{Blend, Window};
use crate::point::{Channel, Kind, Point};
use crate::pricing::{Assessment, Basis, Inputs, Line, Warning, WarningKind, rank, screen};
use crate::values::amount::{self, show_short};
use crate::values::{Name, PriceRange};

pub(super) fn calculate(
    inputs: Inputs<'_>,
    rule: &Blend,
    pool: &Evidence<'_>,
    outcome: &mut Outcome,
) -> Option<Found> {
    let show = |value: Option<Decimal>| {
        value.map_or("none".into(), |value| {
            amount::show(amount::round(value, inputs.methodology.mid_places()))
        })
    };
    let passes = |tests: &[Line]| tests.iter().all(|test| test.passed == Some(true));
    let executed = pool.only(|item| screen::is_executed(inputs, item.point));
    let spot = executed.only(|item| !item.point.is_long_term());
    let deals = if passes(&sufficiency(rule, &spot)) { spot } else { executed };
    outcome.working = sufficiency(rule, &deals);
    let sufficient = passes(&outcome.working);

    let [platform, bilateral] = [Channel::Platform, Channel::Bilateral]
        .map(|channel| deals.only(|item| item.point.channel == Some(channel)).vwap());
    let sides = [(platform, rule.platform_weight), (bilateral, dec!(100) - rule.platform_weight)];
    let first = weigh(&sides).or(platform).or(bilateral);
    for (name, (value, weight)) in ["Platform", "Bilateral"].into_iter().zip(sides) {
        outcome.working.push(Line::new(format!("{name} VWAP, {}%", show_short(weight)), show(value)));
    }
    outcome.working.push(Line::new("Plain VWAP, category 1", show(deals.vwap())));
    if let Some(value) = first.filter(|_| sufficient) {
        outcome.working.push(Line::new("Category 1, 100%", show(first)));
        return Some(Found { range: PriceRange::at(value), basis: Basis::Category1, from: deals.indexes() });
    }

    let window = inputs.context.window;
    let quotes =
        pool.only(|item| screen::is_platform_quote(item.point) && seconds_standing(window, item.point) > 0);
    let others = pool.only(|item| {
        item.verified && !screen::is_executed(inputs, item.point) && !screen::is_platform_quote(item.point)
    });
    let third = others.mean().filter(|_| distinct(&others, |point| &point.source) >= rule.least_sources);
    let [w1, w2, w3] = rule.weights;
    let categories = [(first, w1), (time_weighted(window, &quotes), w2), (third, w3)];
    let mut from = Vec::new();
    let tenths =
        tenths_of_a_per_cent(categories.map(|(value, weight)| value.map_or(Decimal::ZERO, |_| weight)));
    for (at, ((value, _), points)) in categories.into_iter().zip([deals, quotes, others]).enumerate() {
        let number = at + 1;
        let share = amount::show(tenths[at].normalize());
        outcome.working.push(Line::new(format!("Category {number}, {share}%"), show(value)));
        from.extend(value.map(|_| points.indexes()).unwrap_or_default());
    }
    let Some(value) = weigh(&categories) else { return Found::rolled(inputs, None) };
    if from.len() == 1 {
        let text = "The blend rests on a single point.".into();
        outcome.warnings.push(Warning { kind: WarningKind::SinglePoint, text });
    }
    Some(Found { range: PriceRange::at(value), basis: Basis::Blend, from })
}

impl Inputs<'_> {
    /// How far the quote at `index` stands above the last retained category 1 deal. `None` for any other
    /// point, and where the price has no such deal.
    pub fn against_last_deal(self, assessment: &Assessment, index: usize) -> Option<Decimal> {
        let kind = Some(self.entries.get(index)?.point.kind).filter(|kind| kind.is_quote())?;
        let level = rank::level(kind, assessment.points.get(index)?.value?);
        let retained = Evidence::retained(self, &assessment.points);
        let last = retained.only(|item| screen::is_executed(self, item.point)).latest()?;
        Some(level - last.value.midpoint())
    }
}

/// Each weight's share to one decimal. The largest takes up the rounding, so that they add up to 100.
fn tenths_of_a_per_cent(weights: [Decimal; 3]) -> [Decimal; 3] {
    let total: Decimal = weights.iter().sum();
    let mut shares =
        weights.map(|weight| amount::round((weight * dec!(100)).checked_div(total).unwrap_or_default(), 1));
    let excess = shares.iter().sum::<Decimal>() - dec!(100);
    if let Some(largest) = shares.iter_mut().max().filter(|_| !total.is_zero()) {
        *largest -= excess;
    }
    shares
}

/// The weight of a missing value is shared out in proportion.
fn weigh(parts: &[(Option<Decimal>, Decimal)]) -> Option<Decimal> {
    amount::weighted_mean(parts.iter().filter_map(|&(value, weight)| Some((value?, weight))))
}

fn sufficiency(rule: &Blend, deals: &Evidence<'_>) -> Vec<Line> {
    let test = |label: &str, have: Decimal, least: Decimal| Line {
        passed: Some(have >= least),
        ..Line::new(label, format!("{} (needs {})", show_short(have), show_short(least)))
    };
    vec![
        test("Deals", deals.len().into(), rule.least_deals.into()),
        test("Buyers", distinct(deals, |point| &point.buyer).into(), rule.least_buyers.into()),
        test("Sellers", distinct(deals, |point| &point.seller).into(), rule.least_sellers.into()),
        test("Tonnes", deals.volume(), rule.least_tonnes),
    ]
}

fn distinct(points: &Evidence<'_>, name: fn(&Point) -> &Option<Name>) -> usize {
    points.iter().filter_map(|item| name(item.point).as_ref()).collect::<BTreeSet<_>>().len()
}

/// Each side's levels weighted by the time they stood; then the middle of the sides, or the one there is.
fn time_weighted(window: Option<Window>, quotes: &Evidence<'_>) -> Option<Decimal> {
    let side = |kind| {
        let levels = quotes.iter().filter(|quote| quote.kind == kind);
        amount::weighted_mean(
            levels.map(|quote| (quote.level(), seconds_standing(window, quote.point).into())),
        )
    };
    amount::mean([side(Kind::Bid), side(Kind::Offer)].into_iter().flatten())
}

fn seconds_standing(window: Option<Window>, quote: &Point) -> i64 {
    let Some((window, made)) = window.zip(quote.time) else { return 0 };
    let withdrawn = quote.until.map_or(window.cut_off, |until| until.min(window.cut_off));
    (withdrawn - made.max(window.opens)).num_seconds()
}
