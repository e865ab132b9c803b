//! The branches of each calculation that the worked cases leave out.

use pricedesk_core::pricing::Change;

use crate::support::*;

const SECOND_QUIET_DAY: Market = COPPER.after("50..60").left_behind();

#[test]
fn a_low_confidence_deal_informs_copper_and_sets_the_generic_range() {
    let points = ["deal 55", "deal 58, volume="];
    assert_eq!([COPPER, RANGE].map(|market| market.price(&points)), ["55 deals", "55–58 deals"]);
}

#[test]
fn one_point_touching_the_old_range_keeps_it() {
    assert_eq!(SECOND_QUIET_DAY.price(&["bid 68", "offer 72", "heard 60-65"]), "50–60 rolled");
    assert_eq!(SECOND_QUIET_DAY.price(&["bid 68", "offer 72", "heard 60.01-65"]), "68–72 quotes");
}

#[test]
fn copper_falls_back_on_the_heard_then_indications_then_any_quotes() {
    let rumour = "indication 90, flags=rumour";
    let points = ["tender 71", "heard 73, verified=yes", "indication 74-76", "bid 65", "offer 80", rumour];
    // The offer is tight, but no bid is.
    assert_eq!(SECOND_QUIET_DAY.price(&points), "71–73 heard");
    assert_eq!(SECOND_QUIET_DAY.price(&points[2..]), "74–76 indications");
    assert_eq!(SECOND_QUIET_DAY.price(&points[3..]), "65–80 quotes");
    assert_eq!(SECOND_QUIET_DAY.price(&points[4..]), "50–60 rolled");
    assert_eq!(COPPER.price(&points[4..]), "none");
}

#[test]
fn a_grade_does_not_inherit_the_headlines_previous_range() {
    let price = COPPER.after("50..60").assess(&["deal 58-64, grade=ER", "indication 50, grade=SX-EW"]).price;
    assert_eq!(figure(price.headline), "58–64 deals");
    assert_eq!(Vec::from_iter(price.grades.iter().map(|&(_, it)| figure(Some(it)))), ["58–64 deals"]);
}

#[test]
fn a_low_carbon_part_comes_off_a_premium_in_the_points_own_unit() {
    let premium = Market::new("MB-AL-0346", "2026-03-10");
    assert_eq!(premium.price(&["deal 310, low_carbon=10"]), "300 deals");
    // (14 - 0.5) cents a pound is 0.135 / 0.00045359237 = 297.624 dollars a tonne.
    assert_eq!(premium.price(&["deal 14, low_carbon=0.5, unit=USc/lb"]), "297.62 deals");
}

#[test]
fn aluminium_takes_any_quotes_before_indications_and_zero_is_a_price() {
    let points = ["indication 22", "bid 15", "offer 30"];
    assert_eq!(ALUMINIUM.after("0").price(&points), "15–30 quotes");
    assert_eq!(ALUMINIUM.after("0..15").price(&points), "0–15 rolled");
    assert_eq!(ALUMINIUM.price(&["deal 0", "deal 0"]), "0 deals");
}

#[test]
fn each_shanghai_end_falls_back_on_its_quotes_and_then_on_the_other_grade() {
    let points = ["offer 150, grade=high", "bid 10", "deal 20.5", "deal 90"];
    assert_eq!(SMM.price(&points[..2]), "10–150 quotes");
    assert_eq!(SMM.price(&points), "21–150 deals-and-quotes");
    assert_eq!(SMM.price(&points[1..]), "21–90 deals");
    assert_eq!(SMM.after("-20..40").price(&points[1..2]), "−20 to 40 rolled");
}

#[test]
fn crossed_shanghai_ends_are_swapped_with_a_warning() {
    let assessment = SMM.assess(&["deal 80", "deal -0.5, grade=high"]);
    assert_eq!(headline(&assessment), "−1 to 80 deals");
    assert!(warns(&assessment, "crossed"));
}

#[test]
fn biodiesel_drops_its_quotes_at_the_third_deal() {
    let points = ["deal 1402", "deal 1400", "deal 1405", "bid 1380-1390", "offer 1410-1420"];
    assert_eq!(BIODIESEL.price(&points), "1,400–1,405 deals");
    assert_eq!(BIODIESEL.price(&points[1..]), "1,390–1,410 deals-and-quotes");
    assert_eq!(BIODIESEL.price(&points[1..3]), "1,400–1,405 deals");
    assert_eq!(BIODIESEL.price(&points[3..]), "1,390–1,410 quotes");
}

#[test]
fn a_lone_side_slides_biodiesel_only_as_far_as_it_must() {
    let market = BIODIESEL.after("1400..1420");
    assert_eq!(market.price(&["offer 1410"]), "1,390–1,410 rolled");
    assert_eq!(market.price(&["offer 1425"]), "1,400–1,420 rolled");
    assert_eq!(market.price(&["bid 1435", "indication 1430-1440"]), "1,435–1,445 indications");
}

#[test]
fn a_price_a_gallon_has_four_places_and_converts_by_density() {
    // 1,500 x 0.883 x 0.003785411784 = 5.013778.
    let gulf = Market::new("ICIS-SME-USG", "2026-03-12").with("volume=");
    assert_eq!(gulf.price(&["bid 495, unit=USc/gal", "offer 1500, unit=USD/t"]), "4.95–5.0138 quotes");
}

#[test]
fn the_change_is_shown_for_each_end() {
    let change = |market: Market| Change::ends(market.assess(&["deal 1395-1420"]).change);
    assert_eq!(change(BIODIESEL.after("1400..1415")), ["−5", "+5"]);
    assert_eq!(change(BIODIESEL.after("1395..1420")), ["n/c", "n/c"]);
    assert_eq!(change(BIODIESEL), ["n/a", "n/a"]);
}

/// Three deals, two buyers, two sellers and 100 t: (40 x 25 + 44 x 25 + 46 x 50) / 100 = 44.
const JUST_SUFFICIENT: [&str; 3] = [
    "deal 40, channel=platform, buyer=A, seller=X, volume=25",
    "deal 44, channel=platform, buyer=B, seller=X, volume=25",
    "deal 46, channel=platform, buyer=A, seller=Y, volume=50",
];

#[test]
fn lme_deals_are_sufficient_only_if_they_pass_every_test() {
    assert_eq!(LME.price(&JUST_SUFFICIENT), "44 category-1");
    for (at, change) in [(1, "buyer=a"), (2, "seller=x"), (2, "volume=49.9"), (0, "channel=phone")] {
        let mut points = JUST_SUFFICIENT;
        let changed = format!("{}, {change}", points[at]);
        points[at] = &changed;
        assert_says(LME.price(&points), "blend");
    }
}

#[test]
fn a_retained_long_term_deal_is_left_out_where_spot_deals_suffice() {
    let contract = "contract 90, channel=platform, buyer=C, seller=Z, decision=retain, rationale=Seen";
    assert_eq!(LME.price(&[&JUST_SUFFICIENT[..], &[contract]].concat()), "44 category-1");
}

#[test]
fn platform_quotes_weigh_only_the_time_they_stood_inside_the_window() {
    // One day after the opening, and three before the cut-off: (30 + 3 x 50) / 4.
    let points = [
        "bid 30, channel=platform, time=2026-02-01 17:00, until=2026-02-28 17:00",
        "bid 50, channel=platform, time=2026-03-28 17:00, until=2026-04-20 17:00",
    ];
    assert_eq!(LME.price(&points), "45 blend");
}

#[test]
fn other_lme_evidence_needs_two_sources_that_are_verified() {
    let with = |second| LME.after("12").price(&["indication 40-44, source=A, verified=yes", second]);
    assert_eq!(with("heard 47, source=B, verified=yes"), "44.5 blend");
    assert_eq!(with("heard 47, source=a, verified=yes"), "12 rolled");
    assert_eq!(with("heard 47, source=B"), "12 rolled");
}

#[test]
fn a_vwap_takes_midpoints_and_low_volumes_and_never_rolls() {
    // (11 x 100 + 20 x 200) / 300.
    assert_eq!(VWAP.price(&["deal 10-12, volume=100-900", "deal 20, volume=200"]), "17 vwap");
    assert_eq!(VWAP.after("15").price(&["bid 10"]), "none");
}

#[test]
fn a_spot_close_follows_only_a_later_quote_that_still_stands() {
    let spot = Market::new("SPOT-CLOSE", "2026-03-10").after("90");
    let with = |quote| spot.price(&["deal 100, time=14:00", "deal 98", quote]);
    assert_eq!(with("bid 101, time=15:00"), "101 deals-and-quotes");
    assert_eq!(with("offer 99, time=15:00"), "99 deals-and-quotes");
    assert_eq!(with("bid 99, time=15:00"), "100 deals");
    assert_eq!(with("bid 101, time=13:00"), "100 deals");
    assert_eq!(with("bid 101, time=15:00, until=16:00"), "100 deals");
    assert_eq!(with("deal 101, time=14:00"), "100–101 deals");
    assert_eq!(spot.price(&["bid 95", "bid 96, until=12:00", "offer 97"]), "95–97 quotes");
    assert_eq!(spot.price(&["bid 95"]), "90 rolled");
}

#[test]
fn the_reporter_is_offered_deals_alone_the_wider_evidence_and_no_change() {
    let assessment = COPPER.after("45..50").assess(&["deal 52", "deal 55", "indication 58", "bid 44"]);
    let offered = Vec::from_iter(assessment.candidates.iter().map(|&(_, range)| range));
    assert_eq!(offered, ["52..55", "52..58", "45..50"].map(range));
}
