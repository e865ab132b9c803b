//! Lowest to highest deal; without deals, the previous range until the evidence has left it.

use super::{Evidence, Found};
use crate::methodology::{DealRange, Move, QuoteOrder};
use crate::pricing::{Basis, Inputs, Significance};
use crate::values::Name;

pub(super) fn calculate(
    inputs: Inputs<'_>,
    rule: &DealRange,
    retained: &Evidence<'_>,
    grade: Option<&Name>,
) -> Option<Found> {
    let pool = retained.at_least(inputs.methodology.rank.floor);
    let may_move = || {
        // A grade with no past of its own would otherwise move the headline in the first quiet session.
        let headlines = || inputs.past(None).filter(|_| !inputs.is_version_1());
        inputs.past(grade).or_else(headlines).is_none_or(|past| {
            retained.lies_outside(past.range) && (rule.moves == Move::FirstQuietSession || past.left_behind)
        })
    };
    let other_evidence = || {
        let leading_quotes = match inputs.methodology.rank.quotes {
            QuoteOrder::TightFirst => pool.ranked(Significance::Tight).quote_range(),
            QuoteOrder::AllSecond => pool.quote_range(),
        };
        leading_quotes
            .or_else(|| pool.ranked(Significance::Heard).spanned(Basis::Heard))
            .or_else(|| pool.ranked(Significance::Indication).spanned(Basis::Indications))
            .or_else(|| pool.quote_range())
    };
    (pool.deals().spanned(Basis::Deals))
        .or_else(|| may_move().then(other_evidence).flatten())
        .or_else(|| Found::rolled(inputs, grade))
}
