use pricedesk_core::desk::{Incident, Oversight, Request};
use pricedesk_core::point::{Ground, Side, Source};
use pricedesk_core::pricing::SetPrice;
use pricedesk_core::register::SourceChange;
use pricedesk_core::report::{Format, export_oversight};
use pricedesk_core::session::Edit;
use rust_decimal::dec;
use serde_json::{Value, json};

use super::*;

/// A week of one price. Alder produces and Birch, which is under an agreement, consumes.
fn week() -> Oversight {
    let office = Office::at("2026-03-09T16:30:00Z");
    let mut firms = ["Alder", "Birch"].map(name).map(Source::new);
    firms[0].side = Some(Side::Producer);
    firms[1].side = Some(Side::Consumer);
    firms[1].agreement = Some(day("2025-06-02"));
    office.desk.change_sources(&office.editor, SourceChange::Sources(firms.into())).unwrap();
    create_ours(&office, COPPER, |rules| rules.grades.clear());
    let on = |date: &str, time: &str| {
        office.set_clock(&format!("{date}T{time}:00Z"));
        Work::on(&office, "OURS", date)
    };
    let both = ["deal 50, source=Birch", "deal 60, source=alder"];
    let monday = on("2026-03-09", "16:30").with(&both).published();
    on("2026-03-10", "19:00").with(&["deal 54, source=Alder", "deal 58, source=Alder"]).published();
    on("2026-03-11", "16:30").published();
    let friday = on("2026-03-13", "16:30").with(&both);
    let price = SetPrice {
        headline: Some(range("52..60")),
        grades: Default::default(),
        ground: Ground::ThinTrade,
        note: String::new(),
    };
    friday.ask(Request::Edit(vec![Edit::Price(Some(price))])).unwrap();
    friday.published();
    monday.ask(correction()).unwrap();
    monday.published();
    office.set_clock("2026-03-16T09:00:00Z");
    office.desk.oversight(day("1990-01-01"), day("2100-01-01"), &Progress::default()).unwrap()
}

#[test]
fn each_figure_counts_the_sessions_behind_it() {
    let week = week();
    let all = &week.by_price()[&"OURS".parse().unwrap()];
    assert_eq!(all.len(), 5, "the next Monday is not yet due");
    for (incident, date) in [
        (Incident::Corrected, "2026-03-09"),
        (Incident::Late, "2026-03-10"),
        (Incident::OneSided, "2026-03-10"),
        (Incident::Rolled, "2026-03-11"),
        (Incident::Missed, "2026-03-12"),
        (Incident::SetByHand, "2026-03-13"),
    ] {
        let dates =
            Vec::from_iter(week.with(incident, all).into_iter().map(|place| week.sessions[place].id.date));
        assert_eq!(dates, [day(date)], "{incident}");
    }
    assert!(week.with(Incident::Exception, all).is_empty());
    assert_eq!(week.by_reporter()[&Some(name("Rita"))].len(), 4);
}

#[test]
fn a_source_has_its_share_and_its_bias_but_no_file_has_the_bias_of_one_under_an_agreement() {
    let week = week();
    // Alder lay 5, 0 and 4 above the mids of 55, 56 and 56; Birch lay 5 and 6 below.
    let figures = Vec::from_iter(week.sources.iter().map(|it| (it.source.as_str(), it.share, it.bias)));
    assert_eq!(figures, [("Alder", dec!(67), Some(dec!(3))), ("Birch", dec!(33), Some(dec!(-5.5)))]);
    let file: Value = serde_json::from_slice(&export_oversight(&week, Format::Json).unwrap()).unwrap();
    assert_eq!([&file["sources"][0]["bias"], &file["sources"][1]["bias"]], [&json!("3.00"), &Value::Null]);
    assert_eq!([&file["prices"][0]["sessions"], &file["prices"][0]["set_by_hand"]], [5, 1]);
    for &format in Format::ALL {
        assert!(
            !String::from_utf8_lossy(&export_oversight(&week, format).unwrap()).contains("5.50"),
            "{format}"
        );
    }
}

#[test]
fn a_day_before_a_price_was_put_on_the_board_is_not_missed() {
    let office = Office::at("2026-03-11T09:00:00Z");
    create_ours(&office, COPPER, |rules| rules.grades.clear());
    office.desk.cover_prices(&office.editor, &["OURS".parse().unwrap()]).unwrap();
    Work::on(&office, "OURS", "2026-03-09").with(&["deal 55"]).published();
    office.set_clock("2026-03-12T09:00:00Z");
    let seen = office.desk.oversight(day("2026-03-01"), day("2026-03-12"), &Progress::default()).unwrap();
    let missed = seen.sessions.iter().filter(|session| session.incidents.contains_key(&Incident::Missed));
    assert_eq!(Vec::from_iter(missed.map(|session| session.id.date)), [day("2026-03-11")]);
}
