//! A price from its making to its end.

use pricedesk_core::desk::Request;
use pricedesk_core::methodology;

use super::*;

const DEAL: &str = "deal 300, time=2026-03-23 09:00";

#[test]
fn a_new_price_is_on_the_board_at_once_and_has_missed_nothing() {
    let office = agency();
    assert_eq!(on_the_board(&office), ["SCRAP-E3 2026-03-26 draft", "WHEAT 2026-03-23 draft"]);
    office.set_clock("2026-03-23T22:00:00Z");
    let late = rules_of(&office, "Name,Unit,City\nWheat,EUR/t,Paris\n").unwrap();
    office.desk.create_prices(&office.editor, late).unwrap();
    office.set_clock("2026-03-24T09:00:00Z");
    office.desk.cover_prices(&office.editor, &[code(WHEAT)]).unwrap();
    let mut board = on_the_board(&office);
    board.retain(|line| line.starts_with(WHEAT));
    assert_eq!(board, ["WHEAT 2026-03-24 draft", "WHEAT 2026-03-23 missed", "WHEAT-2 2026-03-24 draft"]);
}

#[test]
fn the_families_that_are_not_chosen_stay_out_of_every_list() {
    let office = agency();
    let listed = || {
        Vec::from_iter(
            office
                .desk
                .methodologies()
                .unwrap()
                .all_on(day("2026-03-23"))
                .map(|rules| rules.code.to_string()),
        )
    };
    office.desk.choose_families(&office.editor, &["Fastmarkets copper".into()]).unwrap();
    assert_eq!(listed(), [COPPER, SCRAP, WHEAT]);
    assert_eq!(on_the_board(&office)[0], "MB-CU-0403 2026-03-23 draft");
    assert_refused(office.desk.session(&session("ICIS-RME", "2026-03-26")), "not among the prices");
    office.desk.choose_families(&office.editor, &["LME Insight".into()]).unwrap();
    assert_eq!(listed(), ["LME-AL", "LME-CU", "LME-NI", "LME-ZN", SCRAP, WHEAT]);
    assert_verifies(&office);
}

#[test]
fn one_editor_changes_a_price_until_it_is_first_submitted() {
    let office = agency();
    amend(&office, SCRAP, |rules| rules.code = code("E3")).unwrap();
    amend(&office, "E3", |rules| rules.code = code(SCRAP)).unwrap();
    let work = Work::on(&office, SCRAP, "2026-03-26").with(&["deal 300.26, time=2026-03-23 09:00"]);
    assert_refused(amend(&office, SCRAP, |rules| rules.code = code("E3")), "has points");
    amend(&office, SCRAP, |rules| rules.places = 0).unwrap();
    assert_eq!(work.view().assessment.price.range(), Some(range("300")));

    let retire = |signer| office.desk.retire_prices(signer, &[code(SCRAP)]);
    assert_refused(retire(&office.reporter), "Only an editor");
    retire(&office.editor).unwrap();
    assert_eq!(on_the_board(&office), ["WHEAT 2026-03-23 draft"]);
    office.desk.cover_prices(&office.editor, &[code(SCRAP)]).unwrap();

    work.ask(Request::Submit).unwrap();
    work.ask(Request::Return("A slip".into())).unwrap();
    assert_refused(amend(&office, SCRAP, |rules| rules.places = 1), "has been submitted");
    assert_refused(retire(&office.editor), "has been submitted");
    assert_refused(office.desk.retire_prices(&office.editor, &[code("ICIS-RME")]), "ICIS-FAME-10 rest on");
    assert_verifies(&office);
}

#[test]
fn a_discontinued_price_runs_out_its_notice_and_keeps_its_history() {
    let office = agency();
    office.set_clock("2026-03-26T16:00:00Z");
    let (desk, editor) = (&office.desk, &office.editor);
    let work = Work::on(&office, SCRAP, "2026-03-26").with(&[DEAL]).published();
    let discontinue =
        |last| desk.discontinue(editor, &code(SCRAP), day(last), "The grade is no longer traded");
    assert_refused(discontinue("2026-04-25"), "1 month of notice");
    discontinue("2026-04-26").unwrap();
    desk.continue_price(editor, &code(SCRAP), "Subscribers asked for it").unwrap();
    assert!(desk.session(&session(SCRAP, "2026-05-07")).is_ok());
    discontinue("2026-04-30").unwrap();
    assert_says(days_report(&office, "2026-03-26"), "the price is discontinued after 30 April 2026");

    assert!(desk.session(&session(SCRAP, "2026-04-30")).is_ok());
    assert_refused(desk.session(&session(SCRAP, "2026-05-07")), "discontinued after 30 April 2026");
    office.set_clock("2026-09-01T09:00:00Z");
    assert!(on_the_board(&office).iter().all(|line| line.starts_with(WHEAT)));
    work.correct(0, "301");
    assert_eq!(work.published().view().session.revision(), 2);
    assert_verifies(&office);
}

#[test]
fn every_shipped_price_has_a_specification_and_takes_three_people() {
    for rules in methodology::shipped().unwrap().iter().filter(|rules| rules.family != "Generic") {
        assert!(rules.product.specification.terms().count() >= 4, "{}", rules.code);
        assert_eq!(rules.particulars.two_people, methodology::TwoPeople::Never);
    }
    let terms = held(&office(), "ICIS-PME").product.specification;
    assert!(terms.quality.contains("RED") && terms.location.contains("T2"));
}
