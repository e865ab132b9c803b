//! A grade has its own past, change and average.

use pricedesk_core::desk::Request;
use pricedesk_core::intake::Observation;
use pricedesk_core::pricing::Change;
use rust_decimal::dec;

use super::work::*;

const ER: &str = "MB-CU-0403 ER";

#[test]
fn a_grades_imported_past_is_its_previous_price_and_counts_in_its_average() {
    let office = office();
    enter_series(&office, COPPER, &[("2026-03-09", "45..60")]);
    enter_series(&office, ER, &[("2026-03-09", "54..60")]);
    enter_series(&office, "MB-CU-0403 SX-EW", &[("2026-03-09", "45..50")]);
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 56, grade=ER", "deal 61, grade=ER"]);
    assert_eq!(today.published().price(), "45–61 deals");

    let er = office.desk.price_history(&name(ER), None).unwrap();
    assert_eq!(Change::ends(er.days[1].change), ["+2", "+1"]);
    assert_eq!((er.months[0].low, er.months[0].high), (dec!(55), dec!(60.5)));
    let past = [(name(ER), Observation { date: day("2026-03-06"), price: range("50") })];
    assert_refused(office.desk.enter_series(&office.reporter, past, None), "Only an editor");
    let methodologies = office.desk.methodologies().unwrap();
    assert_refused(methodologies.grade_series(&name(COPPER), &name("EQ"), day("2026-03-10")), "ER and SX-EW");
}

#[test]
fn a_correction_moves_its_grades_history_and_says_so() {
    let office = office();
    let points = ["deal 48, grade=SX-EW", "deal 56, grade=ER", "deal 61, grade=ER"];
    let today = Work::on(&office, COPPER, "2026-03-10").with(&points).published();
    today.correct(1, "58");
    today.ask(Request::Submit).unwrap();
    let effects = office.desk.effects(&today.view()).unwrap();
    assert_eq!(
        effects,
        ["The March 2026 average of ER is now 58.00–61.00 (mid 59.50); it was 56.00–61.00 (mid 58.50)."]
    );
}

#[test]
fn a_back_test_shows_a_change_that_moves_only_a_grade() {
    let office = office();
    let points = ["deal 48, grade=SX-EW", "deal 56, grade=ER, volume=30", "deal 61, grade=ER"];
    let today = Work::on(&office, COPPER, "2026-03-10").with(&points).published();
    let mut draft = (*today.view().methodology).clone();
    draft.screen.minimum_tonnes = Some(dec!(50));
    let (_, both) = office.desk.backtest_by_grade(&draft).unwrap().remove(0);
    assert_eq!(both[0].range(), both[1].range());
    assert_eq!(both.map(|price| figure(price.grade(&name("ER")))), ["56–61 deals", "61 deals"]);
}
