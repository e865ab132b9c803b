//! The other prices that a reporter might choose over the suggestion.

use rust_decimal::Decimal;

use super::Evidence;
use crate::pricing::{Assessed, Inputs, Price, Significance, Totals};
use crate::values::{PriceRange, amount};

/// With the suggestion. More would be a list to search, not a choice.
const MOST_ON_OFFER: usize = 4;

type Candidate = (&'static str, PriceRange);

/// The retained deals' totals, and the candidates.
pub(in crate::pricing) fn survey(
    inputs: Inputs<'_>,
    points: &[Assessed],
    suggestion: &Price,
) -> (Totals, Vec<Candidate>) {
    let methodology = inputs.methodology;
    let retained = Evidence::retained(inputs, points);
    let deals = retained.deals();
    let wider = retained.only(|item| item.significance != Significance::Speculative);
    let vwap = deals.vwap();
    let totals = Totals {
        count: deals.len(),
        volume: deals.volume(),
        vwap: vwap.map(|vwap| amount::round(vwap, methodology.mid_places())),
    };
    let all = if methodology.calculation.is_single_number() {
        vec![
            ("Deals alone", vwap.map(PriceRange::at)),
            ("Mean of the evidence", wider.mean().map(PriceRange::at)),
            ("Unchanged", inputs.previous()),
        ]
    } else {
        vec![
            ("Deals alone", deals.span()),
            (WIDEST, wider.span()),
            ("Unchanged", inputs.previous()),
            ("Consensus", consensus(&retained)),
        ]
    };
    let mut candidates: Vec<_> = all
        .into_iter()
        .filter_map(|(name, range)| Some((name, range?.rounded(methodology.places))))
        .collect();
    let on_offer: foldhash::HashSet<_> =
        candidates.iter().map(|&(_, range)| range).chain(suggestion.range()).collect();
    if on_offer.len() > MOST_ON_OFFER {
        candidates.retain(|&(name, _)| name != WIDEST);
    }
    (totals, candidates)
}

/// The one that reporters take least often, so the one to go where there are too many.
const WIDEST: &str = "All but speculative quotes";

/// Where most of the deals and indications lie: their span without the furthest tenth at each end, and at least
/// without the furthest one. Of fewer than four, that would leave a single view.
fn consensus(retained: &Evidence<'_>) -> Option<PriceRange> {
    let views = retained
        .iter()
        .filter(|item| matches!(item.significance, Significance::Deal | Significance::Indication));
    let (mut lows, mut highs): (Vec<Decimal>, Vec<Decimal>) =
        views.map(|item| (item.value.low(), item.value.high())).unzip();
    let count = Some(lows.len()).filter(|&count| count >= 4)?;
    let left_out = (count / 10).max(1);
    let (_, &mut low, _) = lows.select_nth_unstable(left_out);
    let (_, &mut high, _) = highs.select_nth_unstable(count - 1 - left_out);
    Some(PriceRange::new(low, high))
}
