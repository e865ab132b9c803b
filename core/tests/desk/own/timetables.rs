//! Schedules by weekday, and notices that set one session aside.

use pricedesk_core::methodology::{self, Cadence};
use pricedesk_core::report;
use pricedesk_core::values::Calendars;

use super::*;

/// In Germany, 3 and 6 April, and 1 and 14 May, are holidays.
fn sessions(keys: &str, from: &str, to: &str) -> String {
    let file = format!(
        "format = 2\n[[price]]\ncode = 'X'\nname = 'X'\nfamily = 'X'\nversion = 1\neffective = 2020-01-01\nplaces = 2\n\
         calculation = 'vwap'\nschedule = {{ calendar = 'germany', {keys} }}"
    );
    let rules = methodology::read(&file).unwrap().remove(0);
    assert_eq!(methodology::read(&rules.to_file().unwrap()).unwrap(), std::slice::from_ref(&rules));
    let dates = rules.timetable(&Calendars::shipped().unwrap()).sessions(day(from), day(to)).unwrap();
    dates.iter().map(|date| date.format("%m-%d").to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_weekly_price_leaves_a_holiday_as_its_rules_say() {
    for (rule, expected) in [
        ("keep", "04-24 05-01 05-08"),
        ("closest", "04-24 05-04 05-08"),
        ("before", "04-24 04-30 05-08"),
        ("after", "04-24 05-04 05-08"),
        ("skip", "04-24 05-08"),
    ] {
        let keys = format!("frequency = 'weekly', weekday = 'Friday', on-holiday = '{rule}'");
        assert_eq!(sessions(&keys, "2026-04-20", "2026-05-10"), expected, "{rule}");
    }
    let twice = "frequency = 'weekly', weekday = ['Monday', 'Thursday'], on-holiday = 'closest'";
    assert_eq!(sessions(twice, "2026-05-11", "2026-05-17"), "05-11 05-13");
    assert_eq!(sessions(twice, "2026-04-01", "2026-04-10"), "04-02 04-07 04-09");
}

#[test]
fn a_fortnightly_price_keeps_its_beat_across_a_year_of_53_weeks() {
    let keys = "frequency = 'fortnightly', weekday = 'Tuesday', week-of = 2026-12-20";
    assert_eq!(sessions(keys, "2026-11-25", "2027-01-31"), "12-01 12-15 12-29 01-12 01-26");
}

#[test]
fn days_are_read_as_people_say_them() {
    for (said, meant) in [
        ("every working day", "Daily"),
        ("Fri & Tues", "Tuesday and Friday"),
        ("weekly on Thursdays", "Thursday"),
        ("fortnightly, Mon", "Every other Monday"),
        ("first Friday of the month", "First Friday"),
        ("last working day", "Month end"),
        ("Mon-Fri", "Daily"),
        ("Monday to Friday", "Daily"),
    ] {
        assert_eq!(said.parse::<Cadence>().unwrap().to_string(), meant);
    }
    for unclear in [
        "weekly",
        "monthly",
        "twice a week",
        "last Friday",
        "monthly Friday",
        "Thorsday",
        "Tue-Thu",
        "end of week",
    ] {
        assert_refused(unclear.parse::<Cadence>(), "does not say which days");
    }
}

#[test]
fn a_session_closed_early_hands_the_rest_of_its_window_to_the_next() {
    let office = agency();
    let (desk, id) = (&office.desk, session(SCRAP, "2026-03-26"));
    let close = |signer, at: &str, why| desk.close_session_at(signer, &id, at.parse().unwrap(), why);
    assert_refused(close(&office.reporter, "2026-03-25T12:00:00", "A holiday"), "Only an editor");
    assert_refused(close(&office.editor, "2026-03-22T12:00:00", "A holiday"), "notice is given beforehand");
    assert_refused(close(&office.editor, "2026-04-02T17:00:00", "A holiday"), "another session");
    assert_refused(close(&office.editor, "2026-03-25T12:00:00", " "), "no reason");
    let notice = close(&office.editor, "2026-03-25T12:00:00", "the office is closed").unwrap();
    assert_eq!(
        notice,
        "Scrap E3 (SCRAP-E3): the session of 26 March 2026 closes on 25 March 2026, 12:00 Hamburg, and not on \
         26 March 2026, 16:30 Hamburg. The office is closed."
    );

    office.set_clock("2026-03-25T13:00:00Z");
    let points = ["deal 300, time=2026-03-25 12:00", "deal 301, time=2026-03-25 12:01"];
    assert_eq!(
        Work::on(&office, SCRAP, "2026-04-02").with(&points).fates(),
        ["ineligible before-window", "retained"]
    );
    let work = Work::on(&office, SCRAP, "2026-03-26").with(&points).published();
    assert_eq!(work.fates(), ["retained", "ineligible late"]);
    assert_eq!(
        held(&office, SCRAP).timetable(&desk.calendars().unwrap()).session_at(desk.now()),
        Some(day("2026-04-02"))
    );
    assert_says(days_report(&office, "2026-03-26"), "The office is closed.");
    let fed = report::feed(desk, None).unwrap().remove(0);
    assert_eq!((fed.kind, fed.text), (Some("timetable"), Some(notice)));
    assert_refused(close(&office.editor, "2026-03-26T12:00:00", "Again"), "no longer collecting");
    assert_verifies(&office);
}

#[test]
fn a_session_moves_between_its_neighbours_and_back() {
    let office = agency();
    let shift =
        |from, to| office.desk.move_session(&office.editor, &session(SCRAP, from), day(to), "A trade fair");
    assert_refused(shift("2026-03-26", "2026-04-02"), "has a session");
    assert_refused(shift("2026-03-26", "2026-04-03"), "past another");
    shift("2026-03-26", "2026-03-24").unwrap();
    assert_refused(office.desk.session(&session(SCRAP, "2026-03-26")), "It is held on 2026-03-24");
    assert_eq!(on_the_board(&office)[0], "SCRAP-E3 2026-03-24 draft");
    shift("2026-03-24", "2026-03-26").unwrap();
    assert_eq!(on_the_board(&office)[0], "SCRAP-E3 2026-03-26 draft");
    assert_eq!(office.desk.calendars().unwrap().notices_standing(&code(SCRAP), day("2026-03-23")).len(), 1);

    Work::on(&office, SCRAP, "2026-03-26").with(&["deal 300, time=2026-03-23 09:00"]);
    assert_refused(shift("2026-03-26", "2026-03-27"), "has points already");
}
