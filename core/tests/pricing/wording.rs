//! The generated text reads as a person would write it, and the commentary check knows what a sentence is about.

use pricedesk_core::point::Ground;
use pricedesk_core::pricing::{Inputs, Judgements, SetPrice};

use crate::support::*;

fn explain(market: Market, points: &[&str], judgements: &Judgements) -> String {
    let preview = market.preview(points).unwrap();
    let inputs = Inputs { judgements, ..preview.inputs() };
    inputs.explain(&inputs.assess())
}

#[test]
fn one_price_is_not_given_its_own_mean() {
    let text = |points| explain(COPPER, points, &Judgements::default());
    assert_says(text(&["deal 39"]), "1 deal was retained, for 1,000 t. Its price was 39.00. Of");
    assert_says(text(&["deal 39", "deal 39"]), "Each was for 1,000 t. All were at 39.00. Of");
}

#[test]
fn shares_add_up_to_a_hundred() {
    let text = explain(COPPER, &["deal 55", "bid 54", "offer 56"], &Judgements::default());
    assert_says(text, "deal 34%, bid 33% and offer 33%");
}

#[test]
fn judgement_is_said_once() {
    let set = SetPrice {
        headline: Some(range("50..56")),
        grades: [].into(),
        ground: Ground::Other,
        note: "Mine".into(),
    };
    let points = ["deal 55", "deal 90, decision=exclude, rationale=Talking their book"];
    let text = explain(RANGE, &points, &Judgements { price: Some(set), ..Judgements::default() });
    assert_says(&text, "the price was set by editorial judgement.");
    assert_says(&text, "1 point was excluded by editorial judgement.");
}

#[test]
fn smm_discloses_its_method_alone() {
    let text =
        explain(SMM, &["deal 55", "deal 170, grade=high", "deal 60, volume=5"], &Judgements::default());
    assert!(text.ends_with("or else from its quotes.") && !text.contains("1,000"), "{text}");
}

#[test]
fn only_what_is_said_of_this_price_can_contradict_it() {
    let points = ["deal 52", "deal 62", "deal 90, decision=exclude, rationale=Out of line with the market"];
    let preview = COPPER.after("50..60").preview(&points).unwrap();
    for (commentary, contradicts) in [
        ("Collection rates were down.", false),
        ("The premium rose on lower stocks, while freight prices fell.", false),
        ("Demand was steady and LME prices eased.", false),
        ("Lower arrivals lifted offers.", false),
        ("The premium did not fall.", false),
        ("Spot premiums eased as demand rose.", true),
        ("Demand rose, but the copper premium was flat.", true),
        ("Lower premiums drew buyers.", true),
        ("ER fell.", true),
        ("One deal was done at 90.", true),
    ] {
        let judgements = &Judgements { commentary: commentary.into(), ..Judgements::default() };
        let assessment = Inputs { judgements, ..preview.inputs() }.assess();
        assert_eq!(warns(&assessment, "commentary"), contradicts, "{commentary}");
    }
}
