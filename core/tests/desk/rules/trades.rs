//! Whether a deal is a new, arm's-length trade of the metal and on the platform that it claims.

use pricedesk_core::desk::Request;
use pricedesk_core::point::{Brand, Decision, Ground, Side, Source};
use pricedesk_core::register::SourceChange;
use pricedesk_core::report::Bulletin;
use rust_decimal::dec;

use super::work::*;

fn register(office: &Office, firms: impl Into<Vec<Source>>) {
    office.desk.change_sources(&office.editor, SourceChange::Sources(firms.into())).unwrap();
}

#[test]
fn a_trade_counts_in_one_month_only_though_its_id_may_be_used_again() {
    let office = office();
    let [march, april] = ["2026-03-31", "2026-04-30"].map(|date| Work::on(&office, "LME-CU", date));
    let terms = format!("{SUSTAINABLE}, channel=bilateral, buyer=A, seller=X");
    march
        .enter(&terms, &["deal 80, trade_id=T-1", "deal 80, trade_id=T-2", "deal 80, trade_id=T-3"])
        .unwrap();
    let march = march.published();
    let again = [
        "deal 80, trade_id=t-1, time=2026-04-01 09:00",
        "deal 80, trade_id=T-2, buyer=Norvik, time=2026-03-31 10:00, received=2026-04-01 09:00",
        "deal 70, trade_id=T-3, buyer=B",
    ];
    april.enter(&terms, &again).unwrap();
    assert_eq!(april.fates(), ["ineligible duplicate", "ineligible duplicate", "retained"]);
    assert_eq!(april.price(), "70 blend");

    // Once March is corrected to leave it out, it has not counted anywhere.
    march.ask(correction()).unwrap();
    march.ask(march.decision(0, pricedesk_core::point::Verdict::Exclude)).unwrap();
    march.published();
    assert_eq!(april.fates()[0], "retained");
    assert_eq!(office.desk.verify(&Default::default()).unwrap().faults, [""; 0]);
}

#[test]
fn firms_are_affiliates_through_a_third_whoever_lists_the_link() {
    let office = office();
    let lists = |firm, others: &[&str]| Source {
        affiliates: others.iter().map(|it| name(it)).collect(),
        ..Source::new(name(firm))
    };
    register(
        &office,
        [lists("Parent", &["One", "Two"]), lists("Three", &["Parent"]), lists("Other", &["Else"])],
    );
    let today = Work::on(&office, COPPER, "2026-03-10");
    today
        .enter("buyer=One", &["deal 55, seller=Two", "deal 55, seller=Three", "deal 55, seller=Else"])
        .unwrap();
    assert_eq!(today.fates(), ["ineligible affiliate", "ineligible affiliate", "retained"]);
}

#[test]
fn a_claim_that_the_brand_register_contradicts_is_held() {
    let office = office();
    let brand = |brand, carbon| Brand { carbon_cradle_to_gate: Some(carbon), ..Brand::new(name(brand)) };
    let brands = vec![brand("Cinderford", dec!(4.6)), brand("Verdant", dec!(3.9))];
    office.desk.change_sources(&office.editor, SourceChange::Brands(brands)).unwrap();
    let may = Work::on(&office, "LME-CU", "2026-05-29");
    may.enter(SUSTAINABLE, &["deal 40, brand=Cinderford", "deal 40, brand=Verdant"]).unwrap();
    assert_eq!(may.fates(), ["held contradicts-register", "retained"]);
}

#[test]
fn once_a_platform_is_registered_only_its_points_are_platform_points() {
    let office = office();
    let may = Work::on(&office, "LME-CU", "2026-05-29");
    may.enter(
        &format!("{SUSTAINABLE}, channel=platform"),
        &["bid 40, source=Venue", "bid 41, source=Norvik"],
    )
    .unwrap();
    register(&office, ["Venue", "Norvik"].map(name).map(Source::new));
    assert_eq!(may.fates(), ["retained", "retained"]);
    register(&office, [Source { side: Some(Side::Platform), ..Source::new(name("Venue")) }]);
    assert_eq!(may.fates(), ["retained", "held unapproved-platform"]);
}

#[test]
fn a_cancelled_deal_is_published_as_cancelled_and_a_slip_not_at_all() {
    let office = office();
    let today =
        Work::on(&office, COPPER, "2026-03-10").with(&["deal 55", "deal 57", "deal 5800", "deal 1305"]);
    for (index, ground) in [(1, Ground::Cancelled), (2, Ground::EnteredInError)] {
        today.ask(Request::decide([today.point(index)], Some(&Decision::excluding(ground, "")))).unwrap();
    }
    let excluded = Decision::excluding(Ground::OutOfLine, "");
    assert_refused(
        today.ask(Request::decide([today.point(2)], Some(&excluded))),
        "marked as entered in error",
    );
    let rme = Work::on(&office, "ICIS-RME", "2026-03-12");
    let moved = || office.desk.move_points(&office.reporter, &today.id, &[today.point(3)], &rme.id.code);
    moved().unwrap();
    assert_refused(moved(), "not in the session any more");
    rme.ask(Request::Undo).unwrap();
    assert_eq!([today.price(), rme.price()], ["55–1,305 deals", "none"]);
    moved().unwrap();
    assert_eq!([today.price(), rme.price()], ["55 deals", "1,305 deals"]);

    let text = Bulletin::of(&office.desk, &today.published().id, None).unwrap().text();
    assert_says(&text, "1 point was cancelled by the parties");
    assert!(["5,800", "1,305", "judgement"].iter().all(|slip| !text.contains(slip)), "{text}");
}

#[test]
fn a_volume_in_another_measure_cannot_join_a_session_that_has_no_unit() {
    let office = office();
    let gas = Work::on(&office, "GENERIC-VWAP", "2026-03-10").with(&["deal 27.55, volume=720 MWh"]);
    assert_refused(gas.enter("", &["deal 27.40, volume=1200 t"]), "mix MWh and t");
}
