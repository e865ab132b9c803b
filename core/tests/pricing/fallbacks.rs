//! What sets a price when deals do not.

use pricedesk_core::point::Ground;
use pricedesk_core::pricing::{Inputs, Judgements, SetPrice};

use crate::support::*;

#[test]
fn a_grade_with_no_past_waits_for_the_second_quiet_session_as_the_headline_does() {
    let points = ["indication 62-68, grade=ER"];
    let first = COPPER.after("50..60").assess(&points);
    assert_eq!((headline(&first), first.price.grades.len()), ("50–60 rolled".into(), 0));
    assert_eq!(COPPER.after("50..60").left_behind().price(&points), "62–68 indications");
}

#[test]
fn the_text_says_when_a_grade_widened_a_rolled_headline() {
    let market = COPPER.after("50..60 ER=55..60").left_behind();
    let preview = market.preview(&["indication 62-68, grade=ER", "indication 52"]).unwrap();
    let text = preview.inputs().explain(&preview.inputs().assess());
    assert_says(&text, "assessed at 50–68");
    assert_says(&text, "carried over as a fallback, and widens it from 50–60 to cover ER");
}

#[test]
fn smm_takes_its_low_end_from_the_highest_offer_when_nobody_buys() {
    let market = SMM.after("40..90");
    assert_eq!(market.price(&["offer 200", "offer 220", "offer 260, grade=high"]), "220–260 quotes");
    assert_eq!(market.price(&["bid 190", "offer 220", "offer 260, grade=high"]), "190–260 quotes");
    assert_eq!(market.price(&["bid 190"]), "40–90 rolled");
}

#[test]
fn quotes_more_than_a_tenth_apart_only_bound_the_fallback() {
    // 1,330 and 1,470 are 140 apart, a tenth of 1,400.
    assert_eq!(BIODIESEL.after("1390..1410").price(&["bid 1330", "offer 1470"]), "1,330–1,470 quotes");
    let wide = ["bid 1329", "offer 1471"];
    for (previous, price) in [
        ("1390..1410", "1,390–1,410 rolled"),
        ("1300..1320", "1,329–1,349 rolled"),
        ("1500..1520", "1,451–1,471 rolled"),
        ("1200..1500", "1,329–1,471 quotes"),
        ("", "1,329–1,471 quotes"),
    ] {
        assert_eq!(BIODIESEL.after(previous).price(&wide), price, "after {previous}");
    }
}

#[test]
fn a_typed_price_beyond_the_best_firm_quote_is_warned_of() {
    let preview = BIODIESEL.preview(&["bid 1390", "offer 1410"]).unwrap();
    for (typed, warned) in [("1390..1410", false), ("1385..1400", true), ("1400..1415", true)] {
        let set = SetPrice {
            headline: Some(range(typed)),
            grades: [].into(),
            ground: Ground::ThinTrade,
            note: "".into(),
        };
        let judgements = &Judgements { price: Some(set), ..Judgements::default() };
        assert_eq!(
            warns(&Inputs { judgements, ..preview.inputs() }.assess(), "beyond-quotes"),
            warned,
            "{typed}"
        );
    }
}

#[test]
fn the_consensus_leaves_out_the_furthest_view_at_each_end() {
    let consensus = |points| {
        let candidates = RANGE.assess(points).candidates;
        candidates.into_iter().find_map(|(name, range)| (name == "Consensus").then_some(range))
    };
    let points = [
        "deal 98",
        "indication 100-103",
        "indication 100-102",
        "deal 101",
        "indication 101-105",
        "offer 104",
    ];
    assert_eq!(consensus(&points), Some(range("100..103")));
    assert_eq!(consensus(&points[..2]), None);
}

#[test]
fn no_more_than_four_ranges_are_on_offer() {
    let points = [
        "deal 1400",
        "bid 1390",
        "offer 1420",
        "indication 1380-1430",
        "indication 1395-1425",
        "indication 1405",
    ];
    let offered = Vec::from_iter(
        BIODIESEL.after("1350..1360").assess(&points).candidates.iter().map(|(name, _)| *name),
    );
    assert_eq!(offered, ["Deals alone", "Unchanged", "Consensus"]);
}
