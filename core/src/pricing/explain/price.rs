//! The price, its change, and the method that gave it.

use crate::methodology::{Calculation, Disclosure};
use crate::point::Ground;
use crate::pricing::{Assessment, Basis, Change, Disclosed, Inputs, Role};
use crate::values::amount::{self, show_short};
use crate::values::words;

pub(super) fn sentences(
    inputs: Inputs<'_>,
    assessment: &Assessment,
    disclosed: &Disclosed<'_>,
) -> Vec<String> {
    let methodology = inputs.methodology;
    let price = &assessment.price;
    let Some(range) = price.range() else { return vec!["There is nothing to base a price on.".into()] };
    let unit = assessment.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
    let mid = if range.is_single() {
        String::new()
    } else {
        format!(" (mid {})", amount::show(methodology.mid(range)))
    };
    let name = &methodology.name;
    let date = words::date(inputs.context.date);
    let mut said = vec![format!("{name} was assessed at {}{unit}{mid} for {date}.", methodology.show(range))];
    said.extend(assessment.change.map(change));

    // Which branch of the method applied can turn on a confidential point, so then only the rule is given.
    let is_open = disclosed.confidential == 0;
    let grades = price.grades.iter().map(|(grade, figure)| {
        let from = if is_open { format!(" (from {})", words::lower(figure.basis)) } else { String::new() };
        format!("{grade} {}{from}", methodology.show(figure.range))
    });
    said.extend((!price.grades.is_empty()).then(|| format!("By grade: {}.", words::list(grades))));
    if is_open {
        said.extend(method(inputs, assessment));
    } else {
        said.extend(methodology.method().first().map(|rule| format!("The method: {}", words::lower(rule))));
    }
    if let Some(set) = &inputs.judgements.price {
        let how = match set.ground {
            Ground::Other => "editorial judgement".into(),
            ground => format!("judgement: {}", words::lower(ground)),
        };
        let suggested =
            assessment.suggestion.range().map_or("no price".into(), |range| methodology.show(range));
        said.push(match is_open && methodology.particulars.disclose < Disclosure::Method {
            true => format!("The method gave {suggested}; the price was set by {how}."),
            false => format!("The price was set by {how}."),
        });
    }
    said
}

fn change(change: Change) -> String {
    let [low, high] = Change::ends(Some(change));
    match (change.low.is_zero(), change.high.is_zero()) {
        (true, true) => "It is unchanged.".into(),
        _ if change.low == change.high => format!("The change is {low}."),
        (true, false) => format!("The low end is unchanged, and the high end moves by {high}."),
        (false, true) => format!("The low end moves by {low}, and the high end is unchanged."),
        (false, false) => format!("The change is {low} at the low end and {high} at the high end."),
    }
}

fn method(inputs: Inputs<'_>, assessment: &Assessment) -> Option<String> {
    let calculation = &inputs.methodology.calculation;
    let basis = assessment.suggestion.headline?.basis;
    let working = working(inputs, assessment);
    let how = match (basis, calculation) {
        (Basis::Deals | Basis::DealsAndQuotes | Basis::Quotes, Calculation::Ends(_)) => {
            "each end from its grade's verified deals, or else from its quotes".into()
        }
        (Basis::Deals, Calculation::SpotClose) => "the last deal".into(),
        (Basis::DealsAndQuotes, Calculation::SpotClose) => {
            "the last deal, moved to a better quote made since".into()
        }
        (Basis::Deals, _) => "the lowest to the highest deal".into(),
        (Basis::DealsAndQuotes, _) => "the few deals together with the best bid and offer".into(),
        (Basis::Quotes, _) => "the best bid and offer, as a fallback for want of deals".into(),
        (Basis::Heard | Basis::Indications, _) => {
            format!("{}, as a fallback for want of deals", words::lower(basis))
        }
        (Basis::Related, _) => "the move in a related price, as a fallback for want of evidence".into(),
        (Basis::Rolled, _) => "the previous price, carried over as a fallback".into(),
        (Basis::Vwap, _) => "the volume-weighted average of the deals".into(),
        (Basis::Category1, _) => format!("executed deals, which were sufficient{working}"),
        (Basis::Blend, _) => format!("a blend, as executed deals were insufficient{working}"),
        (Basis::Formula, _) => format!("the result of its formula{working}"),
        (Basis::Contract | Basis::Posted | Basis::Judgement, _) => words::lower(basis),
    };
    let is_fallback = matches!(basis, Basis::Related | Basis::Indications | Basis::Rolled);
    let quote_sets_it =
        assessment.points.iter().any(|point| point.role == Role::Sets && point.kind.is_quote());
    let then = if is_fallback && quote_sets_it && matches!(calculation, Calculation::Liquidity(_)) {
        ", slid to respect the best firm quote".into()
    } else {
        widening(inputs, assessment).unwrap_or_default()
    };
    Some(format!("The method takes {how}{then}."))
}

/// The figures that a blend or a formula was made from, as far as the rules disclose them.
fn working(inputs: Inputs<'_>, assessment: &Assessment) -> String {
    let methodology = inputs.methodology;
    let disclose = methodology.particulars.disclose;
    if disclose == Disclosure::Method && methodology.calculation.takes_points() {
        return String::new();
    }
    let lines = (assessment.working.iter())
        .filter(|line| line.label.starts_with("Category") || line.passed.is_some())
        .filter(|line| line.label != "Tonnes" || disclose != Disclosure::Banded)
        .filter(|line| !line.label.ends_with(", 0%"))
        .map(|line| {
            // The whole working is in brackets already.
            let value = match line.value.split_once(" (needs ") {
                Some((have, least)) => format!("{have}, minimum {}", least.trim_end_matches(')')),
                None => line.value.clone(),
            };
            format!("{}: {value}", words::lower(&line.label))
        });
    let said = lines.collect::<Vec<_>>().join("; ");
    if said.is_empty() { said } else { format!(" ({said})") }
}

/// Said where a rolled headline is not the previous one after all.
fn widening(inputs: Inputs<'_>, assessment: &Assessment) -> Option<String> {
    let suggestion = &assessment.suggestion;
    suggestion.headline.filter(|headline| headline.basis == Basis::Rolled)?;
    let previous = inputs.previous()?.rounded(inputs.methodology.places);
    let beyond: Vec<_> = (suggestion.grades.iter())
        .filter(|(_, figure)| {
            !previous.contains(figure.range.low()) || !previous.contains(figure.range.high())
        })
        .map(|(grade, _)| grade)
        .collect();
    let previous = inputs.methodology.show(previous);
    (!beyond.is_empty()).then(|| format!(", and widens it from {previous} to cover {}", words::list(beyond)))
}

/// The judgements that are about the session as a whole.
pub(super) fn judgements(inputs: Inputs<'_>) -> impl Iterator<Item = String> {
    let outliers = inputs
        .judgements
        .outlier_percent
        .map(|share| format!("The outlier test was set at {}%.", show_short(share)));
    let adjustment = inputs.judgements.non_market.map(|by| {
        format!(
            "A non-market adjustment of {} was made, and is left out of the change.",
            amount::show_signed(by)
        )
    });
    outliers.into_iter().chain(adjustment)
}
