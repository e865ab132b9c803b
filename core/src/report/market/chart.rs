//! Charts as shapes in a unit square, which each medium scales. Only here does money become a float.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::Serialize;

use crate::desk::Published;
use crate::values::{Unit, amount};

const SPARK_PRICES: usize = 20;
const LEAST_PRICES: usize = 3;
/// The most gaps between a chart's rules.
const MOST_STEPS: u8 = 4;

/// Across from the left and down from the top, each from 0 to 1.
pub(in crate::report) type Place = [f32; 2];

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Chart {
    pub title: String,
    pub mids: Vec<Place>,
    /// The outline from the highs to the lows.
    pub band: Vec<Place>,
    pub rules: Vec<Rule>,
    pub first_day: String,
    pub last_day: String,
}

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Rule {
    pub down: f32,
    pub label: String,
}

#[derive(Clone, Copy)]
struct Scale {
    bottom: Decimal,
    top: Decimal,
}

impl Scale {
    fn over(values: impl Iterator<Item = Decimal> + Clone) -> Option<Self> {
        Some(Self { bottom: values.clone().min()?, top: values.max()? })
    }

    fn down(self, value: Decimal) -> f32 {
        let share = (self.top - value).checked_div(self.top - self.bottom);
        share.and_then(|share| share.round_dp(3).to_f32()).unwrap_or(0.5)
    }

    /// Widened to round figures, with the step between them.
    fn rounded(self) -> Option<(Self, Decimal)> {
        let powers = std::iter::successors(Some(Decimal::new(1, 4)), |power| power.checked_mul(Decimal::TEN));
        let steps = powers.flat_map(|power| [1, 2, 5].map(|times| power.saturating_mul(times.into())));
        let flat = if self.top == self.bottom { Decimal::ONE } else { Decimal::ZERO };
        steps.take(60).find_map(|step| {
            let bottom = (self.bottom - flat).checked_div(step)?.floor();
            let top = (self.top + flat).checked_div(step)?.ceil();
            (top - bottom <= MOST_STEPS.into())
                .then(|| (Self { bottom: bottom * step, top: top * step }, step))
        })
    }
}

/// By date, so that a gap in the prices shows as one.
fn trace(days: &[Published], scale: Scale, value: impl Fn(&Published) -> Decimal) -> Vec<Place> {
    let (Some(first), Some(last)) = (days.first(), days.last()) else { return Vec::new() };
    let across = |day: &Published| {
        let thousandths =
            (day.date - first.date).num_days() * 1000 / (last.date - first.date).num_days().max(1);
        thousandths as f32 / 1000.0
    };
    days.iter().map(|day| [across(day), scale.down(value(day))]).collect()
}

/// `history` is oldest first.
pub(super) fn spark(history: &[Published]) -> Vec<Place> {
    let days = &history[history.len().saturating_sub(SPARK_PRICES)..];
    let scale = Scale::over(days.iter().map(|day| day.mid)).filter(|_| days.len() >= LEAST_PRICES);
    scale.map(|scale| trace(days, scale, |day| day.mid)).unwrap_or_default()
}

impl Chart {
    /// `None` where there are too few prices to show anything.
    pub(super) fn of(name: &str, unit: Option<Unit>, days: &[Published]) -> Option<Self> {
        let ends = days.iter().flat_map(|day| [day.range.low(), day.range.high()]);
        let (scale, step) = Scale::over(ends).filter(|_| days.len() >= LEAST_PRICES)?.rounded()?;
        let mut band = trace(days, scale, |day| day.range.high());
        band.extend(trace(days, scale, |day| day.range.low()).into_iter().rev());
        let levels = (0..=MOST_STEPS).map(|count| scale.bottom + step * Decimal::from(count));
        let rule = |level| Rule { down: scale.down(level), label: amount::show_short(level) };
        let label = |day: &Published| day.date.format("%-d %b %Y").to_string();
        Some(Self {
            title: unit.map_or(name.to_owned(), |unit| format!("{name}, {unit}")),
            mids: trace(days, scale, |day| day.mid),
            band,
            rules: levels.take_while(|&level| level <= scale.top).map(rule).collect(),
            first_day: label(days.first()?),
            last_day: label(days.last()?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(bottom: &str, top: &str) -> String {
        let (scale, step) =
            Scale { bottom: bottom.parse().unwrap(), top: top.parse().unwrap() }.rounded().unwrap();
        format!("{} to {} by {}", scale.bottom.normalize(), scale.top.normalize(), step.normalize())
    }

    #[test]
    fn a_scale_runs_between_round_figures_even_where_the_price_is_flat_or_crosses_zero() {
        assert_eq!(rounded("43", "68"), "40 to 70 by 10");
        assert_eq!(rounded("-35", "120"), "-50 to 150 by 50");
        assert_eq!(rounded("4.512", "4.538"), "4.51 to 4.54 by 0.01");
        assert_eq!(rounded("0", "0"), "-1 to 1 by 0.5");
    }
}
