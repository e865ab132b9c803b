//! One step for several prices.

use std::sync::Arc;

use pricedesk_core::desk::Request;
use pricedesk_core::point::Verdict;
use pricedesk_core::session::{Duty, State};

use super::*;

fn premium<'a>(office: &'a Office, code: &str) -> Work<'a> {
    Work::on(office, code, "2026-03-10").with(&["deal 300", "deal 310"])
}

#[test]
fn a_batch_is_all_or_none_and_keeps_the_three_people() {
    let office = office();
    let [first, second] = ["MB-AL-0346", "MB-AL-0004"].map(|code| premium(&office, code));
    second.act(&office.reviewer, second.decision(0, Verdict::Retain)).unwrap();
    together(&office, &office.reporter, BatchStep::Submit, &[&first, &second]).unwrap();
    let edition = office.desk.edition().unwrap();

    let refusal = together(&office, &office.reviewer, BatchStep::Approve, &[&first, &second]);
    assert_refused(refusal, "because of MB-AL-0004 for 10 March 2026. You decided on a point");
    assert_refused(together(&office, &office.reporter, BatchStep::Approve, &[&first]), "You submitted it");
    assert_refused(together(&office, &office.editor, BatchStep::Approve, &[&first]), "Leave it to Victor");
    assert_refused(together(&office, &office.reviewer, BatchStep::Submit, &[&first]), "has been submitted");
    assert_eq!(office.desk.edition().unwrap(), edition);
}

#[test]
fn work_that_arrives_after_the_page_was_drawn_is_never_signed() {
    let office = office();
    let [first, second] = ["MB-AL-0346", "MB-AL-0004"].map(|code| premium(&office, code));
    together(&office, &office.reporter, BatchStep::Submit, &[&first, &second]).unwrap();
    let ids = [first.id.clone(), second.id.clone()];
    let page =
        office.desk.plan_batch(&office.reviewer, BatchStep::Approve, &ids, &Progress::default()).unwrap();
    second.ask(Request::Return("One more deal".into())).unwrap();
    second.enter("", &["deal 312"]).unwrap();
    second.ask(Request::Submit).unwrap();
    assert_refused(office.desk.sign_batch(&office.reviewer, BatchStep::Approve, &page), "submitted again");
    assert_eq!([first.state(), second.state()], [State::InReview; 2]);
}

#[test]
fn an_inferred_price_goes_through_with_its_input() {
    let office = office();
    enter_series(&office, "MB-AL-0381", &[("2026-03-06", "5..10")]);
    let (input, inferred) = (premium(&office, "MB-AL-0346"), Work::on(&office, "MB-AL-0377", "2026-03-10"));
    let board = office.desk.board(input.id.date).unwrap();
    assert_eq!(in_brief(&board), ["MB-AL-0346 03-10 draft", "MB-AL-0377 03-10 draft"]);
    // 305 + 7.5.
    assert_eq!(glance(&office, &inferred.id).headline.price, Some(range("312.5")));

    for (signer, step, state) in [
        (&office.reporter, BatchStep::Submit, State::InReview),
        (&office.reviewer, BatchStep::Approve, State::Approved),
        (&office.editor, BatchStep::Release, State::Published),
    ] {
        together(&office, signer, step, &[&input]).unwrap();
        assert_eq!([input.state(), inferred.state()], [state; 2]);
    }
    assert_eq!(inferred.price(), "312.5 formula");
    assert_eq!(office.desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}

#[test]
fn an_absolute_price_is_never_published_before_its_premium_or_on_a_figure_that_was_changed() {
    let office = office();
    enter_series(&office, "shfe-copper-front-month", &[("2026-03-10", "78100..78350")]);
    let [premium, absolute] = ["SMM-CU1", "SMM-CU1-ABS"].map(|code| Work::on(&office, code, "2026-03-10"));
    let terms = "location=CMST, payment=cash, verified=yes";
    premium.enter(terms, &["deal 40, grade=standard", "deal 170, grade=high"]).unwrap();
    // Named in the wrong order.
    together(&office, &office.reporter, BatchStep::Submit, &[&absolute, &premium]).unwrap();
    assert_eq!(absolute.price(), "78,140–78,520 formula");
    absolute.perform(&office.reviewer, Duty::Approve).unwrap();
    absolute.perform(&office.editor, Duty::SignOff).unwrap();
    assert_refused(absolute.perform(&office.editor, Duty::Publish), "not published yet");

    premium.act(&office.editor, Request::Withhold("It is being checked".into())).unwrap();
    premium.act(&office.editor, Request::Return("Mistyped".into())).unwrap();
    premium.ask(premium.amendment(0, |point| point.price = range("45"))).unwrap();
    premium.published();
    assert_refused(absolute.perform(&office.editor, Duty::Publish), "has not been published");
}

#[test]
fn a_silent_grade_follows_its_related_price_in_the_same_batch() {
    let office = office();
    enter_series(&office, "ICIS-RME", &[("2026-03-05", "1400..1420")]);
    enter_series(&office, "ICIS-FAME-10", &[("2026-03-05", "1350..1360")]);
    let rme = Work::on(&office, "ICIS-RME", "2026-03-12").with(&["deal 1410", "deal 1435"]);
    let fame = Work::on(&office, "ICIS-FAME-10", "2026-03-12");
    together(&office, &office.reporter, BatchStep::Submit, &[&fame, &rme]).unwrap();
    together(&office, &office.reviewer, BatchStep::Approve, &[&fame, &rme]).unwrap();
    together(&office, &office.editor, BatchStep::Release, &[&fame, &rme]).unwrap();
    // RME rose by 10 and 15.
    assert_eq!((fame.price().as_str(), fame.state()), ("1,360–1,375 related", State::Published));
}

#[test]
fn a_release_before_its_time_stops_at_sign_off_and_a_submission_days_early_is_flagged() {
    let office = Office::at("2026-03-10T10:30:00Z");
    let (today, weekly) = (premium(&office, "MB-AL-0346"), Work::on(&office, "ICIS-RME", "2026-03-12"));
    weekly.enter("time=2026-03-09 10:00", &["deal 1410"]).unwrap();
    let ids = [today.id.clone(), weekly.id.clone()];
    let page =
        office.desk.plan_batch(&office.reporter, BatchStep::Submit, &ids, &Progress::default()).unwrap();
    let is_early =
        |at: usize| page[at].warnings.iter().any(|warning| warning.contains("window is open until"));
    assert_eq!([is_early(0), is_early(1)], [false, true]);

    together(&office, &office.reporter, BatchStep::Submit, &[&today]).unwrap();
    together(&office, &office.reviewer, BatchStep::Approve, &[&today]).unwrap();
    together(&office, &office.editor, BatchStep::Release, &[&today]).unwrap();
    assert_eq!(today.state(), State::SignedOff);
}

#[test]
fn of_two_days_in_one_batch_the_later_is_warned_of_and_held_until_it_is_measured_from_the_earlier() {
    let office = office();
    let on = |date, deal| Work::on(&office, "MB-AL-0004", date).with(&[deal]);
    on("2026-03-09", "deal 200").published();
    let [tuesday, wednesday] = [on("2026-03-10", "deal 210"), on("2026-03-11", "deal 205")];
    let ids = [wednesday.id.clone(), tuesday.id.clone()];
    let page =
        office.desk.plan_batch(&office.reporter, BatchStep::Submit, &ids, &Progress::default()).unwrap();
    assert_says(page[1].warnings.join(" "), "10 March 2026 is not published yet");

    together(&office, &office.reporter, BatchStep::Submit, &[&wednesday, &tuesday]).unwrap();
    together(&office, &office.reviewer, BatchStep::Approve, &[&wednesday, &tuesday]).unwrap();
    together(&office, &office.editor, BatchStep::Release, &[&wednesday, &tuesday]).unwrap();
    assert_eq!([tuesday.state(), wednesday.state()], [State::Published, State::SignedOff]);
    wednesday.act(&office.editor, Request::Return("Tuesday is out".into())).unwrap();
    assert_eq!(wednesday.published().view().assessment.change.map(|change| change.mid), Some((-5).into()));
}

#[test]
fn a_change_is_never_published_from_a_day_that_is_no_longer_the_previous_one() {
    let office = office();
    let on = |date, deal| Work::on(&office, "MB-AL-0004", date).with(&[deal]);
    on("2026-03-09", "deal 200").published();
    let wednesday = on("2026-03-11", "deal 205");
    wednesday.ask(Request::Submit).unwrap();
    on("2026-03-10", "deal 210").published();
    // 205 − 200 was signed, and 205 − 210 is right.
    let line = glance(&office, &wednesday.id);
    assert_eq!(line.headline.previous, Some(range("200")));
    assert_eq!(line.pointers[0].text, "Previous moved");
    assert_says(wednesday.view().cautions.join(" "), "give a change of −5.");
    wednesday.perform(&office.reviewer, Duty::Approve).unwrap();
    wednesday.perform(&office.editor, Duty::SignOff).unwrap();
    assert_refused(wednesday.perform(&office.editor, Duty::Publish), "measured from an earlier price");
}

#[test]
fn a_change_is_never_published_from_a_figure_that_has_been_corrected() {
    let office = office();
    let on = |date, deal| Work::on(&office, "MB-AL-0004", date).with(&[deal]);
    let monday = on("2026-03-09", "deal 200").published();
    let tuesday = on("2026-03-10", "deal 205");
    tuesday.ask(Request::Submit).unwrap();
    monday.correct(0, "202");
    monday.published();
    tuesday.perform(&office.reviewer, Duty::Approve).unwrap();
    tuesday.perform(&office.editor, Duty::SignOff).unwrap();
    assert_refused(tuesday.perform(&office.editor, Duty::Publish), "Return it");
    tuesday.act(&office.editor, Request::Return("Monday was corrected".into())).unwrap();
    // 205 − 202.
    assert_eq!(tuesday.published().view().assessment.change.map(|change| change.mid), Some(3.into()));
}

#[test]
fn an_inferred_price_goes_back_with_its_input_and_comes_again_at_the_new_figure() {
    let office = office();
    enter_series(&office, "MB-AL-0381", &[("2026-03-06", "5..10")]);
    let (input, inferred) = (premium(&office, "MB-AL-0346"), Work::on(&office, "MB-AL-0377", "2026-03-10"));
    together(&office, &office.reporter, BatchStep::Submit, &[&input]).unwrap();
    input.act(&office.reviewer, Request::Return("One more deal".into())).unwrap();
    assert_eq!(inferred.state(), State::Draft);
    input.enter("", &["deal 312"]).unwrap();
    together(&office, &office.reporter, BatchStep::Submit, &[&input]).unwrap();
    // 306 + 7.5.
    assert_eq!((inferred.state(), inferred.price()), (State::InReview, "313.5 formula".into()));
}

#[test]
fn a_page_leaves_no_trace_in_memory_and_costs_no_reading_of_what_it_did_not_touch() {
    let office = office();
    let [tried, other] = ["MB-AL-0346", "MB-AL-0004"].map(|code| premium(&office, code));
    let desk = &office.desk;
    let (rules, untouched) = (desk.methodologies().unwrap(), desk.unpriced(&other.id).unwrap());
    let asked = std::slice::from_ref(&tried.id);
    desk.plan_batch(&office.reporter, BatchStep::Submit, asked, &Progress::default()).unwrap();
    assert_eq!(tried.state(), State::Draft);
    assert!(Arc::ptr_eq(&rules, &desk.methodologies().unwrap()));
    assert!(Arc::ptr_eq(&untouched, &desk.unpriced(&other.id).unwrap()));

    // Another connection's record takes the number that the trial had used.
    desk.reopen().unwrap().act(&office.reporter, &tried.id, Request::Submit).unwrap();
    assert_eq!(tried.state(), State::InReview);
    tried.perform(&office.reviewer, Duty::Approve).unwrap();
    assert_eq!(desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}
