use pricedesk_core::desk::Request;
use pricedesk_core::report::FeedStatus;
use pricedesk_core::values::Month;

use super::*;

/// "r1 52.33 over 3".
fn averages(office: &Office) -> Vec<String> {
    let rows = rows(&office.desk).into_iter().filter(|row| row.status == FeedStatus::Average);
    rows.map(|row| {
        format!("{} r{} {} over {}", row.date, row.revision.unwrap(), row.mid.unwrap(), row.days.unwrap())
    })
    .collect()
}

#[test]
fn the_months_last_price_brings_its_average_and_a_correction_brings_it_again() {
    let office = office();
    let first = copper(&office, "2026-03-27", [50, 60]);
    copper(&office, "2026-03-30", [50, 54]);
    assert_eq!(averages(&office), [""; 0]);
    copper(&office, "2026-03-31", [48, 52]);
    // (55 + 52 + 50) / 3.
    assert_eq!(averages(&office), ["2026-03-31 r1 52.33 over 3"]);

    copper(&office, "2026-04-01", [48, 52]);
    first.ask(correction()).unwrap();
    let first = first.published();
    assert_eq!(averages(&office).len(), 1, "neither moved it");

    first.correct(1, "56");
    first.published();
    // (53 + 52 + 50) / 3.
    assert_eq!(averages(&office)[1..], ["2026-03-31 r2 51.67 over 3"]);
    assert_verifies(&office.desk);
}

#[test]
fn a_month_ends_even_if_its_last_session_is_withheld_or_missed() {
    let office = office();
    copper(&office, "2026-03-30", [50, 54]);
    Work::on(&office, COPPER, "2026-03-31")
        .act(&office.editor, Request::Withhold("No market".into()))
        .unwrap();
    copper(&office, "2026-04-29", [50, 56]);
    copper(&office, "2026-05-01", [50, 58]);
    assert_eq!(averages(&office), ["2026-03-31 r1 52.00 over 1", "2026-04-30 r1 53.00 over 1"]);

    let publish =
        |signer, date| office.desk.publish_average(signer, &COPPER.parse().unwrap(), Month::of(day(date)));
    assert_refused(publish(&office.reporter, "2026-05-01"), "Only an editor");
    assert_refused(publish(&office.editor, "2026-12-01"), "not over");
    publish(&office.editor, "2026-05-01").unwrap();
    assert_refused(publish(&office.editor, "2026-05-01"), "no new average");
    assert_eq!(averages(&office)[2..], ["2026-05-31 r1 54.00 over 1"]);
}
