//! Step 6: what the reporter decides about the session as a whole.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::calculate::{Evidence, figure};
use super::{Assessed, Basis, Inputs, Price};
use crate::Result;
use crate::error::{refuse, require};
use crate::methodology::Methodology;
use crate::point::Ground;
use crate::values::{Name, PriceRange, words};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Judgements {
    pub price: Option<SetPrice>,
    /// Published beside the generated text.
    pub commentary: String,
    /// In place of the methodology's outlier share.
    pub outlier_percent: Option<Decimal>,
    pub change_not_applicable: bool,
    /// A step in the series that is not a market move, once its notices have been given.
    pub non_market: Option<Decimal>,
}

/// Another price than the suggestion. A grade that is not typed keeps its suggested range.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SetPrice {
    pub headline: Option<PriceRange>,
    pub grades: BTreeMap<Name, PriceRange>,
    pub ground: Ground,
    /// Stays on the desk.
    pub note: String,
}

impl SetPrice {
    pub(crate) fn ranges(&self) -> impl Iterator<Item = PriceRange> {
        self.headline.into_iter().chain(self.grades.values().copied())
    }

    /// The headline that this would give over `suggestion`, or why it cannot be set.
    pub fn headline_over(&self, methodology: &Methodology, suggestion: &Price) -> Result<PriceRange> {
        let code = &methodology.code;
        let places = methodology.places;
        require!(
            !methodology.governance.mechanical,
            "{code} is mechanical: no other price can be set.",
            "Exclude or amend the points that are wrong."
        );
        let grades = methodology.published_grades();
        if let Some(unknown) = self.grades.keys().find(|grade| !grades.contains(grade)) {
            let known = if grades.is_empty() { "no grades".into() } else { words::list(grades) };
            refuse!("{unknown} is not a published grade of {code}.", "It publishes {known}.");
        }
        for range in self.ranges() {
            let exact = range.rounded(places) == range;
            require!(
                exact,
                "{range} has more than the {places} decimals that {code} is published to.",
                "Round it."
            );
            let fits = range.is_single() || !methodology.calculation.is_single_number();
            require!(fits, "{code} is a single number, not a range.", "Give one figure.");
        }
        let of_grade =
            |grade| self.grades.get(grade).copied().or_else(|| Some(suggestion.grade(grade)?.range));
        match (self.headline, PriceRange::span(grades.iter().filter_map(of_grade))) {
            (Some(typed), Some(covered)) if typed != covered => {
                let covered = methodology.show(covered);
                refuse!(
                    "A headline of {typed} is at odds with its grades, which run {covered}.",
                    "Set the grades' ranges; the headline follows from them."
                )
            }
            (Some(range), _) => Ok(range),
            (None, Some(range)) if !self.grades.is_empty() => Ok(range),
            _ => refuse!("No price was given.", "Type a range, like 48-62."),
        }
    }

    pub(crate) fn check_reason(&self) -> Result<()> {
        require!(
            self.ground.is_explained_by(&self.note),
            "Another price needs a reason.",
            "Pick a reason or write one."
        );
        Ok(())
    }
}

pub(super) fn apply(inputs: Inputs<'_>, suggestion: &Price, points: &[Assessed]) -> Price {
    let Some(set) = inputs.judgements.price.as_ref().filter(|_| !inputs.methodology.governance.mechanical)
    else {
        return suggestion.clone();
    };
    let retained = Evidence::retained(inputs, points);
    let of_grade = |grade: &Name| match set.grades.get(grade) {
        Some(&range) => Some(figure(inputs, &retained.of_grade(grade), range, Basis::Judgement)),
        None => suggestion.grade(grade),
    };
    let published = inputs.methodology.published_grades().iter();
    let grades: Vec<_> = published.filter_map(|grade| Some((grade.clone(), of_grade(grade)?))).collect();
    let covering =
        PriceRange::span(set.headline.into_iter().chain(grades.iter().map(|(_, figure)| figure.range)));
    Price { headline: covering.map(|range| figure(inputs, &retained, range, Basis::Judgement)), grades }
}
