//! Typed lines and chat lines, against what each means. The lines are invented and model-labelled.
//!
//! A row is a price, a line, and its points as `kind price volume source`, joined by ` + `. With `?` before them a
//! question is right too; `none` must add nothing.

mod choices;
mod properties;

use pricedesk_core::intake::{Choices, Found, Reader};
use pricedesk_core::point::{Answer, Contact, Quotation, Source};
use pricedesk_core::values::Vocabulary;
use rust_decimal::Decimal;

use crate::office::*;
use crate::rules::work::day;

pub const COPPER: &str = "MB-CU-0403";

/// Thursday 12 March 2026, late in the London morning.
pub fn office() -> Office {
    let office = Office::at("2026-03-12T11:00:00Z");
    let firms = ["Brimley Metals Ltd", "Norvik Mining AS", "华东铜业", "Trader A", "Vega Brokers"];
    let mut firms = firms.map(|firm| Source::new(name(firm)));
    let reach = "+44 7700 900123, ana@brimley.example".into();
    firms[0].contacts.push(Contact { name: "Ana Voss".into(), reach, ..Contact::default() });
    office.desk.import_sources(&office.reporter, firms.into()).unwrap();
    office
}

pub fn reader_in(office: &Office, code: &str) -> Reader {
    office.desk.reader_in(&session(code, "2026-03-12")).unwrap()
}

/// A premium over gasoil is given as the whole price, with gasoil at 700.
pub fn said(found: &Found) -> String {
    let point = &found.point;
    let gasoil = Decimal::from(if point.basis == Some(Quotation::Premium) { 700 } else { 0 });
    let mut ends = vec![point.price.low(), point.price.high()];
    ends.dedup();
    let ends: Vec<_> = ends.iter().map(|end| (end + gasoil).normalize().to_string()).collect();
    let volume = point.volume.map_or("-".into(), |volume| volume.amount.low().normalize().to_string());
    let source = point.source.as_ref().map_or("-", |source| source.as_str());
    let doubt = if point.verified == Some(Answer::No) { " unverified" } else { "" };
    format!("{} {} {volume} {source}{doubt}", point.kind.key(), ends.join(".."))
}

fn check(rows: &str) {
    let (office, mut faults) = (office(), Vec::new());
    let mut readers = std::collections::BTreeMap::new();
    for row in rows.lines() {
        let [code, line, meaning] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let reader = readers.entry(code).or_insert_with(|| reader_in(&office, code));
        // A time at the end must change nothing else.
        for line in [line.to_owned(), format!("{line} at 10:15")] {
            let read = reader.read(&line, &Choices::default());
            match read.ready().map(|all| all.into_iter().map(said).collect::<Vec<_>>().join(" + ")) {
                Ok(points) if points == meaning.trim_start_matches("? ") => continue,
                Err(_) if meaning == "none" || meaning.starts_with('?') => continue,
                Ok(points) => faults.push(format!("misread: {line} => {points}")),
                Err(question) => faults.push(format!("asked: {line} => {}", question.cause())),
            }
            break;
        }
    }
    assert!(faults.is_empty(), "{} of {}:\n{}", faults.len(), rows.lines().count(), faults.join("\n"));
}

#[test]
fn hard_lines_are_read_or_rightly_asked_about() {
    check(include_str!("hard.tsv"));
}

#[test]
fn everyday_lines_are_read_or_rightly_asked_about() {
    check(include_str!("everyday.tsv"));
}

#[test]
fn a_day_that_is_only_compared_with_is_not_the_points_own() {
    let office = office();
    let reader = reader_in(&office, COPPER);
    let day_of = |aside: &str| {
        let read = reader.read(&format!("Norvik sold 500t at 58{aside}"), &Choices::default());
        read.ready().unwrap_or_else(|asked| panic!("{aside}: {asked}"))[0].point.time.unwrap().date_naive()
    };
    let comparisons = [
        ", up from yesterday",
        ", down 2 on Monday",
        " vs 57 yesterday",
        ", same as Monday",
        " unchanged from yesterday",
        ", 2 higher than yesterday",
        ", up from 57 on 10 March",
        ", was 57 yesterday",
        ", above yesterday's level",
        ", 2 below yesterday",
        ", like yesterday",
        ", down from last week",
    ];
    for aside in comparisons {
        assert_eq!(day_of(aside), day("2026-03-12"), "{aside}");
    }
    for aside in [" yesterday", " on Wednesday", " yesterday, up from Monday", " to Brimley yesterday"] {
        assert_eq!(day_of(aside), day("2026-03-11"), "{aside}");
    }
    assert_eq!(day_of(" day before yesterday"), day("2026-03-10"));
    for aside in
        ["yesterday's deal", "deal is from yesterday", "late report from yesterday", "wrapped up on Monday"]
    {
        let read = reader.read(&format!("Norvik sold 500t at 58, {aside}"), &Choices::default());
        assert!(read.ready().is_err_and(|asked| asked.cause().ends_with("when it was done?")), "{aside}");
    }
}

#[test]
#[ignore = "scores the rows of the file that PRICEDESK_LINES names"]
fn other_lines() {
    check(&std::fs::read_to_string(std::env::var("PRICEDESK_LINES").unwrap()).unwrap());
}
