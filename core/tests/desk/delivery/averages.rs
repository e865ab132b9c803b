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

#[test]
fn an_average_left_stale_by_corrections_on_two_laptops_falls_due_and_goes_out_with_the_next_price() {
    let stale = |office: &Office| {
        let due = office.desk.due().unwrap().into_iter();
        due.filter(|due| due.what.starts_with("The March 2026 average of MB-CU-0403 lacks a correction"))
            .count()
    };
    // With 66 the two laptops publish the same figures, so the feed shows no second event.
    // The mids become 57, and 58 or 59.
    for (corrected, mended) in [("66", "r3 57.50"), ("68", "r3 58.00")] {
        let here = office();
        copper(&here, "2026-03-30", [50, 60]);
        copper(&here, "2026-03-31", [50, 62]);
        let there = here.branch();
        for (office, date, high) in [(&here, "2026-03-30", "64"), (&there, "2026-03-31", corrected)] {
            let work = Work::on(office, COPPER, date);
            work.correct(1, high);
            work.published();
            assert_eq!(stale(office), 0);
        }
        there.send_to(&here.desk, &here.editor);
        assert_eq!(stale(&here), 1);

        copper(&here, "2026-06-01", [50, 60]);
        assert_eq!(averages(&here).pop().unwrap(), format!("2026-03-31 {mended} over 2"));
        assert_eq!(stale(&here), 0);
    }
}
