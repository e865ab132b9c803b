//! Looking back, and finding what was changed behind the desk's back.

use pricedesk_core::desk::TrailQuery;
use pricedesk_core::desk::Verification;
use pricedesk_core::point::Verdict;
use pricedesk_core::session::State;
use rusqlite::Connection;

use super::*;

/// A desk that has published copper at 50-57.25, with one deal excluded.
fn after_a_days_work() -> Office {
    let office = office();
    let work = Work::on(&office, COPPER, "2026-03-10").with(&["deal 50", "deal 57.25", "deal 60"]);
    work.ask(work.decision(2, Verdict::Exclude)).unwrap();
    work.published();
    office
}

/// Changes one row of the test's own desk with plain SQL, and then runs Verify.
fn verify_after(office: &Office, sql: &str) -> Verification {
    let file = Connection::open(office.desk.path()).unwrap();
    file.execute_batch("DROP TRIGGER record_is_never_changed; DROP TRIGGER record_is_never_deleted").unwrap();
    assert_eq!(file.execute(sql, []), Ok(1));
    office.desk.verify(&Progress::default()).unwrap()
}

fn first_record_with(text: &str) -> String {
    format!("seq = (SELECT min(seq) FROM record WHERE instr(CAST(bytes AS TEXT), '{text}'))")
}

#[test]
fn a_session_is_shown_as_it_stood_at_any_moment() {
    let office = Office::at("2026-03-10T11:00:00Z");
    let work = tuesday(&office);
    office.set_clock("2026-03-10T16:00:00Z");
    work.ask(work.decision(0, Verdict::Exclude)).unwrap();
    office.release(&work.id).unwrap();
    let trail = office
        .desk
        .trail(&TrailQuery { session: Some(work.id.clone()), most: 99, ..Default::default() })
        .unwrap();
    for (time, state, price) in
        [("15:59", State::Draft, "50–60 deals"), ("16:00", State::Published, "60 deals")]
    {
        let by_then = trail.iter().find(|entry| entry.by.at.format("%H:%M").to_string().as_str() <= time);
        let then = office.desk.session_after(&work.id, by_then.unwrap().by.record).unwrap();
        assert_eq!((then.session.state(), headline(&then.assessment).as_str()), (state, price), "{time}");
    }
}

#[test]
fn verify_works_a_price_out_again_from_the_inputs_of_its_day() {
    let office = office();
    enter_series(&office, "EUR/USD", &[("2026-03-10", "1.1")]);
    let work = Work::on(&office, COPPER, "2026-03-10").with(&["deal 50, unit=EUR/t"]).published();
    enter_series(&office, "EUR/USD", &[("2026-03-10", "1.2")]);
    let report = office.desk.verify(&Progress::default()).unwrap();
    // 50 x 1.1.
    assert_eq!((report.prices, report.faults.len(), work.price()), (1, 0, "55 deals".into()));
}

#[test]
fn verify_names_a_record_whose_price_or_rationale_was_edited() {
    for (was, now, deed) in [("57.25", "59.25", "imported 3 points"), ("by phone", "by email", "excluded")] {
        let (office, record) = (after_a_days_work(), first_record_with(was));
        let bytes = format!("CAST(replace(CAST(bytes AS TEXT), '{was}', '{now}') AS BLOB)");
        let report = verify_after(&office, &format!("UPDATE record SET bytes = {bytes} WHERE {record}"));
        assert_says(&report.faults[0], deed);
        assert_says(&report.faults[0], "changed since it was written");
        assert!(!report.rebuilding_mends);
        assert_refused(office.desk.rebuild_indexes(&Progress::default()), "Restore a backup");
    }
}

#[test]
fn verify_names_the_one_record_whose_signature_was_swapped() {
    let (another, record) = ("SELECT signature FROM record WHERE seq = 1", first_record_with("by phone"));
    let report = verify_after(
        &after_a_days_work(),
        &format!("UPDATE record SET signature = ({another}) WHERE {record}"),
    );
    assert_says(&report.faults[0], "excluded");
    assert_says(&report.faults[0], "signature is not its author's");
    // The submission, the approval, the sign-off and the publication.
    assert_eq!(report.faults[1..], ["4 later records could not be checked because of the faults above."]);
}

#[test]
fn verify_finds_an_index_row_that_is_missing_or_one_too_many() {
    let forged = "INSERT INTO session SELECT code, '2026-03-11', unfinished, summary FROM session";
    for (sql, date) in [("DELETE FROM session", "2026-03-10"), (forged, "2026-03-11")] {
        let faults = verify_after(&after_a_days_work(), sql).faults;
        assert_eq!(
            faults,
            [format!("The session index does not match the records for MB-CU-0403 on {date}.")]
        );
    }
}

#[test]
fn verify_finds_a_record_removed_from_the_middle() {
    let removal = format!("DELETE FROM record WHERE {}", first_record_with("by phone"));
    assert_says(&verify_after(&after_a_days_work(), &removal).faults[0], "A record has been removed");
}

#[test]
fn verify_finds_an_edited_index_row_and_rebuilding_mends_it() {
    let office = after_a_days_work();
    let report = verify_after(&office, "UPDATE publication SET price = replace(price, '57.25', '59.25')");
    assert_says(
        &report.faults[0],
        "publication index does not match the records for MB-CU-0403 on 2026-03-10",
    );
    assert!(report.rebuilding_mends);
    office.desk.rebuild_indexes(&Progress::default()).unwrap();
    assert_eq!(office.desk.history(&name(COPPER)).unwrap()[0].range, range("50..57.25"));
    assert_verifies(&office);
}
