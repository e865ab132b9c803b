//! Choosing another price: the levels that its ends snap to, and the grades that go with it.

use rust_decimal::Decimal;

use super::{Assessment, Inputs, SetPrice, Status};
use crate::point::Ground;
use crate::values::{Name, PriceRange, amount};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nudge {
    LowDown,
    LowUp,
    HighDown,
    HighUp,
}

/// Where an end may lie: at a point that counts, or at an end of the previous, suggested or present price.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    rising: Vec<Decimal>,
    single_number: bool,
}

impl Levels {
    pub fn rising(&self) -> &[Decimal] {
        &self.rising
    }

    /// `range` with one end at the next level. An end stops where it meets the other.
    pub fn nudge(&self, range: PriceRange, nudge: Nudge) -> PriceRange {
        let (low, high) = (range.low(), range.high());
        let below = |end| self.rising.iter().copied().rfind(|&level| level < end).unwrap_or(end);
        let above = |end| self.rising.iter().copied().find(|&level| level > end).unwrap_or(end);
        match nudge {
            Nudge::LowDown | Nudge::HighDown if self.single_number => PriceRange::at(below(low)),
            Nudge::LowUp | Nudge::HighUp if self.single_number => PriceRange::at(above(high)),
            Nudge::LowDown => PriceRange::new(below(low), high),
            Nudge::LowUp => PriceRange::new(above(low).min(high), high),
            Nudge::HighDown => PriceRange::new(low, below(high).max(low)),
            Nudge::HighUp => PriceRange::new(low, above(high)),
        }
    }

    /// The price with one end left at `anchor` and the other taken to `level`.
    pub fn stretch(&self, anchor: Decimal, level: Decimal) -> PriceRange {
        if self.single_number { PriceRange::at(level) } else { PriceRange::new(anchor, level) }
    }
}

impl Inputs<'_> {
    pub fn levels(self, assessment: &Assessment) -> Levels {
        let counted = (assessment.points.iter().zip(self.entries))
            .filter(|(point, entry)| point.status == Status::Retained && !point.needs_decision(entry))
            .filter_map(|(point, _)| point.value);
        let prices = [self.previous(), assessment.suggestion.range(), assessment.price.range()];
        let ends = counted.chain(prices.into_iter().flatten()).flat_map(|range| [range.low(), range.high()]);
        let distinct: foldhash::HashSet<_> =
            ends.map(|end| amount::round(end, self.methodology.places)).collect();
        let mut rising = Vec::from_iter(distinct);
        rising.sort_unstable();
        Levels { rising, single_number: self.methodology.calculation.is_single_number() }
    }

    /// The suggestion and the candidates, each range once, under the first name that it has.
    pub fn on_offer(self, assessment: &Assessment) -> Vec<(&'static str, PriceRange)> {
        let suggested = assessment.suggestion.range().map(|range| ("Suggested", range));
        let mut offers: Vec<(&str, PriceRange)> = Vec::new();
        if self.methodology.governance.mechanical {
            return offers;
        }
        for (name, range) in suggested.into_iter().chain(assessment.candidates.iter().copied()) {
            if offers.iter().all(|&(_, offered)| offered != range) {
                offers.push((name, range));
            }
        }
        offers
    }

    /// The judgement that makes `headline` the price. A headline has to be what its grades cover, so they are
    /// fitted to it; an unchanged headline keeps the previous grades.
    pub fn setting(
        self,
        assessment: &Assessment,
        headline: PriceRange,
        ground: Ground,
        note: &str,
    ) -> SetPrice {
        let is_unchanged = self.previous() == Some(headline);
        let mut grades: Vec<(Name, PriceRange)> = Vec::new();
        for (grade, figure) in &assessment.price.grades {
            let previous = self.past(Some(grade)).filter(|_| is_unchanged);
            grades.push((grade.clone(), previous.map_or(figure.range, |past| past.range)));
        }
        fit(&mut grades, headline);
        let suggested = |grade: &Name| assessment.suggestion.grade(grade).map(|figure| figure.range);
        grades.retain(|(grade, range)| suggested(grade) != Some(*range));
        SetPrice {
            headline: Some(headline),
            grades: grades.into_iter().collect(),
            ground,
            note: note.trim().into(),
        }
    }
}

/// The grades that held an end follow it, and the others are kept inside.
fn fit(grades: &mut [(Name, PriceRange)], headline: PriceRange) {
    let Some(covered) = PriceRange::span(grades.iter().map(|&(_, range)| range)) else { return };
    let inside = |end: Decimal| end.clamp(headline.low(), headline.high());
    for (_, range) in grades {
        let low = if range.low() == covered.low() { headline.low() } else { inside(range.low()) };
        let high = if range.high() == covered.high() { headline.high() } else { inside(range.high()) };
        *range = PriceRange::new(low, high);
    }
}
