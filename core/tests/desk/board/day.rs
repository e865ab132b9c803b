//! What is listed, and with what figures.

use pricedesk_core::desk::Request;
use pricedesk_core::register::RosterChange;
use rust_decimal::dec;

use super::*;

#[test]
fn a_day_that_nobody_touched_stays_missed_until_it_is_priced_or_withheld() {
    let office = Office::at("2026-03-09T16:30:00Z");
    Work::on(&office, COPPER, "2026-03-09").with(&["deal 50", "deal 60"]).published();
    let current = |today| in_brief(&office.desk.current_board(day(today)).unwrap());

    // The cut-off is 16:00 London, and a price is late two hours after it.
    office.set_clock("2026-03-10T17:59:00Z");
    assert_eq!(current("2026-03-10"), ["MB-CU-0403 03-10 draft"]);
    office.set_clock("2026-03-13T09:00:00Z");
    let missed = ["MB-CU-0403 03-12 missed", "MB-CU-0403 03-11 missed", "MB-CU-0403 03-10 missed"];
    assert_eq!(current("2026-03-13")[1..], missed);
    assert!(office.desk.board(day("2026-03-06")).unwrap().is_empty(), "the desk had not taken it up");

    Work::on(&office, COPPER, "2026-03-10")
        .act(&office.editor, Request::Withhold("No market".into()))
        .unwrap();
    enter_series(&office, COPPER, &[("2026-03-11", "51..61")]);
    Work::on(&office, COPPER, "2026-03-12").with(&["deal 55"]);
    assert_eq!(current("2026-03-13"), ["MB-CU-0403 03-13 draft", "MB-CU-0403 03-12 draft"]);
    assert_eq!(in_brief(&office.desk.board(day("2026-03-10")).unwrap()), ["MB-CU-0403 03-10 withheld"]);
}

#[test]
fn a_weekend_shows_the_next_session_and_an_owner_puts_a_price_on_the_board() {
    let office = Office::at("2026-03-13T16:30:00Z");
    Work::on(&office, COPPER, "2026-03-13").with(&["deal 50"]).published();
    let prices = vec!["ICIS-RME".parse().unwrap()];
    let change =
        RosterChange::HandOver { prices, reporter: name("rita"), back_up: None, note: String::new() };
    office.desk.change_roster(&office.editor, change).unwrap();
    office.set_clock("2026-03-15T12:00:00Z");
    let board = office.desk.current_board(day("2026-03-15")).unwrap();
    assert_eq!(in_brief(&board), ["MB-CU-0403 03-16 draft", "ICIS-RME 03-19 draft"]);
    assert_eq!([board[0].belongs_to(&name("Victor")), board[1].belongs_to(&name("Victor"))], [true, false]);
}

#[test]
fn a_line_has_its_previous_price_its_change_its_trend_and_its_grades() {
    let office = office();
    Work::on(&office, COPPER, "2026-03-09").with(&["deal 50, grade=SX-EW", "deal 60, grade=ER"]).published();
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 50, grade=SX-EW", "deal 57, grade=ER"]);
    let Glance { headline, grades, .. } = glance(&office, &today.id);
    assert_eq!((headline.previous, headline.price), (Some(range("50..60")), Some(range("50..57"))));
    assert_eq!(headline.change.map(|change| (change.low, change.high)), Some((dec!(0), dec!(-3))));
    assert_eq!(headline.recent, [dec!(55), dec!(53.5)]);
    assert_eq!((&grades[0].0, &grades[0].1.recent[..]), (&name("ER"), &[dec!(60), dec!(57)][..]));
}

#[test]
fn related_markets_give_the_reference_a_sister_and_the_spreads_to_them() {
    let office = office();
    enter_series(&office, "ice-gasoil", &[("2026-03-05", "700"), ("2026-03-11", "690")]);
    enter_series(&office, "ICIS-RME", &[("2026-03-05", "1400..1420")]);
    enter_series(&office, "ICIS-FAME0", &[("2026-03-05", "1300")]);
    Work::on(&office, "ICIS-FAME0", "2026-03-12").with(&["deal 1310"]);
    let related = office.desk.related(&session("ICIS-RME", "2026-03-12"), Some(range("1410..1420"))).unwrap();
    let rows: Vec<_> = related.iter().map(|it| (it.label.as_str(), it.value, it.change.unwrap())).collect();
    // RME's mid goes from 1,410 to 1,415.
    let expected = [
        ("ice-gasoil", dec!(690), dec!(-10)),
        ("Over ice-gasoil", dec!(725), dec!(15)),
        ("FAME 0", dec!(1310), dec!(10)),
        ("Over FAME 0", dec!(105), dec!(-5)),
    ];
    assert_eq!(rows, expected);
}
