//! Step 4: flag the points far from the centre. A flag never removes a point.

use rust_decimal::{Decimal, dec};

use super::{Assessed, Inputs, Mark, Status, screen};
use crate::methodology::Calculation;
use crate::values::{PriceRange, amount};

/// Returns the centre, where there is one.
pub(super) fn flag(inputs: Inputs<'_>, points: &mut [Assessed]) -> Option<Decimal> {
    let centre = centre(inputs, points)?;
    let furthest = distance(inputs, centre);
    for (entry, point) in inputs.entries.iter().zip(points) {
        let is_far = point.value.is_some_and(|value| (value.midpoint() - centre).abs() > furthest);
        if is_far && point.status != Status::Ineligible && !entry.is_struck_out() {
            point.marks.insert(0, Mark::Outlier);
        }
    }
    Some(centre)
}

/// How far from `centre` a point may lie unflagged.
pub(super) fn distance(inputs: Inputs<'_>, centre: Decimal) -> Decimal {
    let rule = inputs.methodology.outliers;
    let percent = inputs.judgements.outlier_percent.unwrap_or(rule.percent);
    (centre.abs().saturating_mul(percent) / dec!(100)).max(rule.floor)
}

/// Judgements play no part, so that one exclusion never sets off another.
fn centre(inputs: Inputs<'_>, points: &[Assessed]) -> Option<Decimal> {
    let clean = inputs
        .entries
        .iter()
        .zip(points)
        .filter(|(entry, point)| point.reasons.is_empty() && !entry.is_struck_out());
    let from_points = if matches!(inputs.methodology.calculation, Calculation::Blend(_)) {
        let executed = clean.filter(|(entry, _)| screen::is_executed(inputs, &entry.point));
        amount::weighted_mean(
            executed.filter_map(|(_, point)| Some((point.value?.midpoint(), point.volume?))),
        )
    } else {
        let midpoints: Vec<_> =
            clean.filter_map(|(_, point)| point.value).map(PriceRange::midpoint).collect();
        if midpoints.len() >= 3 { amount::median(midpoints) } else { None }
    };
    from_points.or_else(|| inputs.previous().map(|range| inputs.methodology.mid(range)))
}
