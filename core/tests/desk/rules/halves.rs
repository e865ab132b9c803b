//! The two halves of a deal that has a low-carbon differential in it.

use pricedesk_core::desk::Request;
use pricedesk_core::point::{Decision, Ground, Verdict};
use pricedesk_core::pricing::Reason;
use pricedesk_core::session::State;

use super::work::*;

fn split(office: &Office) -> [Work<'_>; 2] {
    let premium = Work::on(office, "MB-AL-0300", "2026-03-10");
    premium.enter("carbon=3, grade=6063", &["deal 520, low_carbon=15", "deal 500, low_carbon=10"]).unwrap();
    [premium, Work::on(office, "MB-AL-0382", "2026-04-02")]
}

#[test]
fn excluding_either_half_holds_the_other_and_says_why() {
    for (excluded, other) in [(0, 1), (1, 0)] {
        let office = office();
        let halves = split(&office);
        let (excluded, other) = (&halves[excluded], &halves[other]);
        let decision = Decision::excluding(Ground::Unconfirmed, "");
        excluded.ask(Request::decide([excluded.point(0)], Some(&decision))).unwrap();
        assert_eq!(other.fates(), ["held other-half-excluded", "retained"]);
        let view = other.view();
        let why =
            view.inputs().reason_in_words(Reason::OtherHalfExcluded, &view.session.sheet.entries[0].point);
        assert_eq!(why, format!("Excluded from {}: could not be confirmed", excluded.id.code));
        other.ask(other.decision(0, Verdict::Retain)).unwrap();
        assert_eq!(other.fates()[0], "retained other-half-excluded");
    }
}

#[test]
fn a_cancelled_deal_is_cancelled_in_both_halves() {
    let office = office();
    let [premium, differential] = split(&office);
    premium
        .ask(Request::decide([premium.point(0)], Some(&Decision::excluding(Ground::Cancelled, ""))))
        .unwrap();
    assert_eq!([premium.price(), differential.price()], ["490 deals", "10 deals"]);
    differential.published();
}

#[test]
fn a_locked_differential_keeps_no_deal_out_of_the_premium() {
    let office = office();
    let [premium, differential] = split(&office);
    differential.ask(Request::Submit).unwrap();
    for price in [530, 540] {
        premium.enter("carbon=3", &[&format!("deal {price}, low_carbon=20")]).unwrap();
    }
    premium.ask(premium.amendment(3, |point| point.low_carbon = Some(range("25")))).unwrap();
    // 500 - 10, and 540 - 25.
    assert_eq!([premium.price(), differential.price()], ["490–515 deals", "10–15 deals"]);
    assert_eq!(
        (differential.state(), differential.view().session.not_included().len()),
        (State::InReview, 3)
    );
    assert_says(&premium.view().cautions[0], "waits there as not included");

    differential.ask(Request::Return("More deals".into())).unwrap();
    assert_eq!(differential.price(), "10–25 deals");
    assert_eq!(office.desk.verify(&Default::default()).unwrap().faults, [""; 0]);
}
