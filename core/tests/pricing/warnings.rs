//! Each warning beside the nearest case that should not raise it. Those that need a desk are tested there.

use pricedesk_core::pricing::{Inputs, Judgements, WarningKind};

use crate::support::*;

#[track_caller]
fn assert_warns(market: Market, key: &str, of: &[&str], not_of: &[&str]) {
    assert!(warns(&market.assess(of), key), "no {key} for {of:?}");
    assert!(!warns(&market.assess(not_of), key), "{key} for {not_of:?}");
}

#[test]
fn one_source_dominates_at_half_of_the_retained_points() {
    let points =
        ["bid 50", "deal 55, source=A", "deal 56, source=a", "deal 57, source=B", "deal 58, source=C"];
    assert_warns(COPPER, "single-source", &points[1..], &points);
}

#[test]
fn an_even_split_between_two_sources_singles_out_neither() {
    let said = |points: &[&str]| {
        let mut warnings = COPPER.assess(points).warnings.into_iter();
        warnings.find(|warning| warning.kind == WarningKind::SingleSource).unwrap().text
    };
    assert_eq!(
        said(&["deal 55, source=B", "deal 56, source=A"]),
        "Only two sources, A and B, gave the 2 retained points: half each."
    );
    assert_eq!(
        said(&["deal 55, source=B", "deal 56, source=A", "deal 57, source=B"]),
        "B gave 2 of the 3 retained points."
    );
}

#[test]
fn a_firm_dominates_with_over_half_the_volume_of_three_deals() {
    for role in ["source", "buyer", "seller"] {
        let [over, half] = [2001, 2000].map(|tonnes| format!("deal 55, {role}=A, volume={tonnes}"));
        assert_warns(
            COPPER,
            "dominant-volume",
            &[&over, "deal 56", "deal 57"],
            &[&half, "deal 56", "deal 57"],
        );
        assert!(!warns(&COPPER.assess(&[&over, "deal 56"]), "dominant-volume"));
    }
}

#[test]
fn a_price_without_deals_says_why_any_went_unused() {
    assert_warns(COPPER, "no-deals", &["indication 55"], &["deal 55"]);
    for (market, point, why) in [
        (COPPER, "deal 55, volume=", "medium confidence"),
        (SMM, "deal 55, verified=no", "verified deal"),
        (LME, "deal 55, channel=phone", "platform and bilateral"),
    ] {
        let warnings = market.assess(&[point]).warnings;
        assert_says(&warnings.iter().find(|it| it.kind == WarningKind::NoDeals).unwrap().text, why);
    }
}

#[test]
fn a_bid_above_the_offer_is_a_crossed_market() {
    assert_warns(BIODIESEL, "crossed", &["bid 1401", "offer 1400"], &["bid 1400", "offer 1400"]);
}

#[test]
fn a_rolled_grade_is_pointed_out_only_where_it_sets_an_end() {
    let market = COPPER.after("45..60 SX-EW=45..50").with("grade=ER");
    assert_warns(market, "rolled-grade", &["deal 55"], &["deal 44", "deal 55"]);
}

#[test]
fn an_unverified_deal_is_pointed_out_at_either_end_unless_a_verified_one_matches_it() {
    let points = ["deal 50", "deal 50, verified=yes", "deal 55", "deal 60", "deal 60, verified=yes"];
    assert_warns(COPPER, "unverified-deal", &points[..4], &points);
    let under_a_ranged_bid = ["deal 1385", "bid 1380-1390", "offer 1400"];
    assert_warns(BIODIESEL, "unverified-deal", &under_a_ranged_bid, &["deal 1395", "bid 1390", "offer 1400"]);
}

#[test]
fn a_very_wide_quote_that_sets_an_end_is_pointed_out() {
    assert_warns(BIODIESEL, "wide-quote", &["bid 1200", "offer 1400"], &["bid 1380", "offer 1400"]);
}

#[test]
fn a_blend_of_one_point_is_pointed_out() {
    let quotes = ["bid 40, channel=platform", "offer 44, channel=platform"];
    assert_warns(LME, "single-point", &quotes[..1], &quotes);
}

#[test]
fn a_slipped_digit_a_lost_sign_and_an_odd_width_are_pointed_out() {
    assert_warns(COPPER.after("50..60"), "unusual-move", &["deal 52-620"], &["deal 52-62"]);
    assert_warns(SMM.after("-90..-70"), "sign-change", &["deal 70-90"], &["deal -10 to 5"]);
    assert_warns(COPPER.after("110..116"), "unusual-width", &["deal 100-116"], &["deal 108-116"]);
}

#[test]
fn a_warehouse_that_is_not_listed_is_pointed_out() {
    assert_warns(SMM, "unlisted-warehouse", &["deal 55, location=Backyard"], &["deal 55, location=sipg"]);
}

#[test]
fn rules_are_overdue_for_review_after_a_year_or_for_biodiesel_three() {
    let overdue = |code, date| warns(&Market::new(code, date).assess(&["deal 55"]), "review-overdue");
    assert!(!overdue("MB-CU-0403", "2027-12-20") && overdue("MB-CU-0403", "2027-12-21"));
    assert!(!overdue("ICIS-RME", "2029-12-20") && overdue("ICIS-RME", "2029-12-27"));
}

#[test]
fn commentary_is_held_against_the_price_and_its_move() {
    let preview = COPPER.after("50..60").preview(&["deal 52", "deal 62"]).unwrap();
    for (commentary, contradicts) in [
        ("The premium rose by $2 to $52-62/t.", false),
        ("It was up 4 per cent on sales of 2,000 tonnes from 9 March.", false),
        ("The premium fell!", true),
        ("The premium was unchanged.", true),
        ("The premium rose to 52-64.", true),
        ("Offers at 70 marked the top.", true),
    ] {
        let judgements = &Judgements { commentary: commentary.into(), ..Judgements::default() };
        let assessment = Inputs { judgements, ..preview.inputs() }.assess();
        assert_eq!(warns(&assessment, "commentary"), contradicts, "{commentary}");
    }
}
