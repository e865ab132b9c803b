//! Step 5: the price that the retained points suggest. Each calculation has a file.

mod blend;
mod candidates;
mod deal_range;
mod ends;
mod evidence;
mod liquidity;
mod templates;

pub(super) use candidates::survey;
pub(super) use evidence::Evidence;

use super::{Assessed, Basis, Figure, Inputs, Line, Price, Role, Warning};
use crate::methodology::Calculation;
use crate::values::{Name, PriceRange};

#[derive(Default)]
pub(super) struct Outcome {
    pub price: Price,
    pub working: Vec<Line>,
    pub warnings: Vec<Warning>,
}

/// A range before rounding, and the points it rests on.
struct Found {
    range: PriceRange,
    basis: Basis,
    from: Vec<usize>,
}

impl Found {
    fn rolled(inputs: Inputs<'_>, grade: Option<&Name>) -> Option<Self> {
        inputs.past(grade).map(|past| Self { range: past.range, basis: Basis::Rolled, from: Vec::new() })
    }
}

pub(super) fn calculate(inputs: Inputs<'_>, points: &mut [Assessed]) -> Outcome {
    let methodology = inputs.methodology;
    let retained = Evidence::retained(inputs, points);
    let pool = retained.at_least(methodology.rank.floor);
    let mut outcome = Outcome::default();
    let mut grades = Vec::new();
    let headline = match &methodology.calculation {
        Calculation::DealRange(rule) => {
            let of_grade =
                |grade| deal_range::calculate(inputs, rule, &retained.of_grade(grade), Some(grade));
            grades.extend(
                methodology.published_grades().iter().filter_map(|grade| Some((grade, of_grade(grade)?))),
            );
            deal_range::calculate(inputs, rule, &retained, None)
        }
        Calculation::Ends(rule) => ends::calculate(inputs, rule, &pool, &mut outcome),
        Calculation::Liquidity(rule) => liquidity::calculate(inputs, rule, &pool, &mut outcome),
        Calculation::Blend(rule) => blend::calculate(inputs, rule, &pool, &mut outcome),
        Calculation::Vwap => templates::vwap(&pool),
        Calculation::SpotClose => templates::spot_close(inputs, &pool),
        Calculation::Contract(rule) => templates::contract(rule, &pool, &mut outcome),
        Calculation::Posted => templates::posted(inputs, &pool),
        Calculation::Formula(rule) => templates::formula(inputs, rule, &mut outcome),
    };

    // Rounding can carry a figure over the limit on amounts, where it could not be stored.
    let fits = |found: &Found| found.range.rounded(methodology.places).is_bounded();
    let headline = headline.filter(fits);
    grades.retain(|(_, found)| fits(found));

    let covering = PriceRange::span(
        headline.iter().chain(grades.iter().map(|(_, found)| found)).map(|found| found.range),
    );
    let basis = headline.as_ref().or(grades.first().map(|(_, found)| found)).map(|found| found.basis);
    outcome.price = Price {
        headline: covering.zip(basis).map(|(range, basis)| figure(inputs, &retained, range, basis)),
        grades: (grades.iter())
            .map(|(grade, found)| {
                ((*grade).clone(), figure(inputs, &retained.of_grade(grade), found.range, found.basis))
            })
            .collect(),
    };
    for found in headline.into_iter().chain(grades.into_iter().map(|(_, found)| found)) {
        for index in found.from {
            points[index].role = Role::Sets;
        }
    }
    outcome
}

/// The one place where a price is rounded.
pub(super) fn figure(inputs: Inputs<'_>, retained: &Evidence<'_>, range: PriceRange, basis: Basis) -> Figure {
    let range = range.rounded(inputs.methodology.places);
    let has_deals =
        retained.iter().any(|item| item.is_deal() && item.confidence >= inputs.methodology.rank.floor);
    Figure { range, basis, left_behind: !has_deals && retained.lies_outside(range) }
}
