//! The shipped calendars against their authorities' rules, and a desk's own.

use std::collections::BTreeSet;

use chrono::{Datelike, Days, NaiveDate, Weekday};
use pricedesk_core::intake::{self, ReadOptions};
use pricedesk_core::register::CalendarChange;
use pricedesk_core::values::{Calendar, CalendarId, Calendars, Vocabulary};

use super::*;

/// Easter Sunday, from 2020 on.
const EASTER: &str = "04-12 04-04 04-17 04-09 03-31 04-20 04-05 03-28 04-16 04-01 04-21";

fn is_weekday(date: &NaiveDate) -> bool {
    date.weekday().number_from_monday() <= 5
}

fn holidays(id: CalendarId, year: i32) -> BTreeSet<NaiveDate> {
    let calendars = Calendars::shipped().unwrap();
    calendars
        .get(Some(id))
        .holidays
        .keys()
        .copied()
        .filter(|date| date.year() == year && is_weekday(date))
        .collect()
}

fn dates(year: i32, days: &str) -> impl Iterator<Item = NaiveDate> {
    days.split(' ').map(move |date| day(&format!("{year}-{date}")))
}

#[test]
fn the_european_calendars_follow_their_fixed_days_and_easter() {
    let rules: [(_, _, &[i64]); 4] = [
        (CalendarId::Target, "01-01 05-01 12-25 12-26", &[-2, 1]),
        (CalendarId::Germany, "01-01 05-01 10-03 12-25 12-26", &[-2, 1, 39, 50]),
        (CalendarId::Netherlands, "01-01 04-27 05-05 12-25 12-26", &[-2, 1, 39, 50]),
        (CalendarId::Switzerland, "01-01 01-02 05-01 08-01 12-25 12-26", &[-2, 1, 39, 50]),
    ];
    for (year, easter) in (2020..).zip(EASTER.split(' ')) {
        for (id, fixed, moving) in rules {
            let moving =
                moving.iter().map(|&days| day(&format!("{year}-{easter}")) + chrono::TimeDelta::days(days));
            assert_eq!(
                holidays(id, year),
                dates(year, fixed).chain(moving).filter(is_weekday).collect(),
                "{id} {year}"
            );
        }
    }
}

#[test]
fn the_federal_holidays_follow_the_statute() {
    for year in 2021..=2030 {
        let nth = |month, weekday, nth| NaiveDate::from_weekday_of_month_opt(year, month, weekday, nth);
        let mondays = [(1, 3), (2, 3), (9, 1), (10, 2)].map(|(month, count)| nth(month, Weekday::Mon, count));
        let others = [nth(5, Weekday::Mon, 5).or(nth(5, Weekday::Mon, 4)), nth(11, Weekday::Thu, 4)];
        let fixed = dates(year, "01-01 06-19 07-04 11-11 12-25").chain(dates(year + 1, "01-01"));
        let observed = fixed.map(|date| match date.weekday() {
            Weekday::Sat => date - Days::new(1),
            Weekday::Sun => date + Days::new(1),
            _ => date,
        });
        let expected =
            mondays.into_iter().chain(others).flatten().chain(observed).filter(|date| date.year() == year);
        assert_eq!(holidays(CalendarId::UnitedStates, year), expected.collect(), "{year}");
    }
}

#[test]
fn the_listed_calendars_have_the_published_days_of_2026() {
    for (id, days) in [
        (CalendarId::NewYorkExchange, "01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25"),
        (CalendarId::Singapore, "01-01 02-17 02-18 04-03 05-01 05-27 06-01 08-10 11-09 12-25"),
        (CalendarId::Australia, "01-01 01-26 04-03 04-06 04-27 06-08 10-05 12-25 12-28"),
        (
            CalendarId::Japan,
            "01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31",
        ),
    ] {
        assert_eq!(holidays(id, 2026), dates(2026, days).collect(), "{id}");
    }
    let shipped = Calendars::shipped().unwrap();
    for calendar in CalendarId::ALL.iter().map(|&id| shipped.get(Some(id))) {
        assert!(!calendar.authority.is_empty());
        assert_eq!(calendar.holidays.keys().next_back().unwrap().year(), calendar.last_year);
    }
}

fn ics(events: &[&str]) -> Result<Vec<String>> {
    let events: String = events
        .iter()
        .map(|event| format!("BEGIN:VEVENT\r\n{}\r\nEND:VEVENT\r\n", event.replace('|', "\r\n")))
        .collect();
    let file =
        Original::pasted(&format!("\u{feff}BEGIN:VCALENDAR\r\nVERSION:2.0\r\n{events}END:VCALENDAR\r\n"));
    Ok(intake::ics(&file, 2026)?.unwrap().days.iter().map(|(date, name)| format!("{date} {name}")).collect())
}

#[test]
fn an_ics_file_gives_whole_days_and_yearly_rules() {
    let read = ics(&[
        "DTSTART;VALUE=DATE:20270310|DTEND;VALUE=DATE:20270312|SUMMARY:Port\\, days",
        "DTSTART;TZID=Europe/Berlin:20260601T000000|DURATION:P1D|SUMMARY:Fol| ded",
        "DTSTART;VALUE=DATE:20250526|RRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO|EXDATE;VALUE=DATE:20260525|SUMMARY:May",
        "DTSTART:20260402T090000Z|DTEND:20260402T100000Z|SUMMARY:A meeting",
        "DTSTART;VALUE=DATE:20260707|STATUS:CANCELLED",
    ]);
    let expected = [
        "2025-05-26 May",
        "2026-06-01 Folded",
        "2027-03-10 Port, days",
        "2027-03-11 Port, days",
        "2027-05-31 May",
    ];
    assert_eq!(read.unwrap(), expected);
    assert_refused(
        ics(&["DTSTART;VALUE=DATE:20260105|RRULE:FREQ=WEEKLY|SUMMARY:Stand-up"]),
        "not a plain yearly one",
    );
    assert_refused(ics(&["DTSTART;VALUE=DATE:20261340"]), "not a date");
    assert_refused(ics(&["DTSTART;VALUE=DATE:20260101|DTEND;VALUE=DATE:21260101"]), "no holiday");
    assert_refused(ics(&[&"BEGIN:X|".repeat(10_000)]), "not a whole iCalendar file");
    assert_refused(ics(&[]), "no whole-day event");
}

#[test]
fn spaces_left_in_an_ics_file_by_an_editor_change_nothing() {
    let text = "BEGIN:VCALENDAR \nBEGIN:VEVENT\n  \nDTSTART;VALUE=DATE:20260403 \nSUMMARY:Good \n Friday \nEND:VEVENT \nEND:VCALENDAR \n";
    let days = intake::ics(&Original::pasted(text), 2026).unwrap().unwrap().days;
    assert_eq!(Vec::from_iter(days), [(day("2026-04-03"), "Good Friday".to_owned())]);
}

#[test]
fn a_combined_calendar_follows_its_parts() {
    let office = agency();
    let (desk, editor) = (&office.desk, &office.editor);
    let [port, both] = ["Our port", "Port and Germany"].map(|name| name.parse::<CalendarId>().unwrap());
    assert_refused(
        amend(&office, WHEAT, |rules| rules.schedule.calendar = Some(port)),
        "no calendar \"Our port\"",
    );
    let sheet = table("Holiday;From;To\nPort days;30.03.2026;31.03.2026\n");
    let rows = intake::holidays(&sheet, &ReadOptions::default(), &Progress::default()).unwrap().rows;
    let listed = Calendar::listing("The harbour master", rows.into_iter().collect()).unwrap();
    assert_refused(desk.enter_calendar(&office.reporter, port, listed.clone()), "Only an editor");
    desk.enter_calendar(editor, port, listed).unwrap();
    assert_refused(desk.combine_calendars(editor, both, &[port, port]), "takes two");
    desk.combine_calendars(editor, both, &["OUR PORT".parse().unwrap(), CalendarId::Germany]).unwrap();
    amend(&office, WHEAT, |rules| rules.schedule.calendar = Some(both)).unwrap();

    let week = || {
        held(&office, WHEAT)
            .timetable(&desk.calendars().unwrap())
            .sessions(day("2026-03-30"), day("2026-04-06"))
    };
    assert_eq!(week().unwrap(), [day("2026-04-01"), day("2026-04-02")]);
    let strike =
        |calendar| CalendarChange::Holiday { calendar, date: day("2026-04-01"), name: "Strike".into() };
    assert_refused(desk.change_calendar(editor, strike(both)), "Change one of those");
    desk.change_calendar(editor, strike(port)).unwrap();
    assert_eq!(week().unwrap(), [day("2026-04-02")]);
    assert_eq!(desk.calendars().unwrap().get(Some(both)).last_year, 2026);
    assert_verifies(&office);
}
