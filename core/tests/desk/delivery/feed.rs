use pricedesk_core::desk::Request;
use pricedesk_core::report::{Format, export_feed, feed};
use pricedesk_core::session::Duty;
use rust_decimal::dec;

use super::*;

#[test]
fn a_correction_to_an_old_day_comes_after_the_cursor_and_changes_no_earlier_row() {
    let office = office();
    let monday = copper(&office, "2026-03-09", [50, 60]);
    copper(&office, "2026-03-10", [48, 61]);
    let before = rows(&office.desk);
    let tuesday = &before[1];
    assert_eq!(
        [tuesday.change_low, tuesday.change_high, tuesday.change_mid],
        [dec!(-2), dec!(1), dec!(-0.5)].map(Some)
    );
    assert_eq!(before[0].change_mid, None);
    assert_eq!(feed(&office.desk, tuesday.cursor.as_deref()), Ok(Vec::new()));

    monday.correct(1, "55");
    assert_eq!(rows(&office.desk), before, "a correction in draft is not public");
    monday.published();
    let after = feed(&office.desk, tuesday.cursor.as_deref()).unwrap();
    assert_eq!(headlines(&after), ["2026-03-09 r2 correction 50.00..55.00"]);
    assert_says(after[0].text.clone().unwrap(), "We mistyped. 50–55 USD/t replaces 50–60 USD/t.");
    assert_eq!(rows(&office.desk), [before, after].concat());
    assert_verifies(&office.desk);
}

#[test]
fn a_reader_can_stop_after_any_row_and_a_strange_cursor_is_refused() {
    let (office, other) = (office(), office());
    for (office, date) in [(&office, "2026-03-09"), (&office, "2026-03-10"), (&other, "2026-03-09")] {
        Work::on(office, COPPER, date).with(&["deal 50, grade=ER", "deal 45, grade=SX-EW"]).published();
    }
    let all = rows(&office.desk);
    assert_eq!(all.len(), 6);
    for (at, row) in all.iter().enumerate() {
        assert_eq!(feed(&office.desk, row.cursor.as_deref()).unwrap(), all[at + 1..]);
    }
    assert!(all.is_sorted_by_key(|row| row.cursor.clone()));
    assert_refused(feed(&office.desk, rows(&other.desk)[0].cursor.as_deref()), "another copy");
    assert_refused(feed(&office.desk, Some("yesterday")), "not a cursor");
}

#[test]
fn every_kind_of_event_has_its_status() {
    let office = Office::at("2026-03-31T14:00:00Z");
    let terms =
        "carbon=3, assurance=yes, lme_listed=yes, passport=producer, channel=platform, buyer=B, seller=S";
    let month = Work::on(&office, "LME-CU", "2026-03-31");
    month.enter(terms, &["deal 20, volume=100"]).unwrap();
    let month = month.published();
    let day = Work::on(&office, COPPER, "2026-03-30");
    day.ask(Request::Delay("A deal is being checked".into())).unwrap();
    day.act(&office.editor, Request::Withhold("No market".into())).unwrap();
    let adjustment = Request::NonMarketNotice { amount: dec!(-25), text: "The level has drifted.".into() };
    Work::on(&office, "ICIS-RME", "2026-05-07").act(&office.editor, adjustment).unwrap();
    office.set_clock("2026-04-08T09:00:00Z");
    month.perform(&office.editor, Duty::Confirm).unwrap();

    let all = rows(&office.desk);
    let expected = [
        "2026-03-31 r1 provisional 20.00..20.00",
        "2026-03-30 notice",
        "2026-03-30 withheld",
        "2026-05-07 notice",
        "2026-03-31 r1 confirmed 20.00..20.00",
    ];
    assert_eq!(headlines(&all), expected);
    assert_eq!(
        (all[3].kind, all[3].title.as_deref()),
        (Some("non-market"), Some("Non-market adjustment of −25"))
    );
    assert_eq!(all[4].published.to_rfc3339(), "2026-04-08T09:00:00+00:00");
}

#[test]
fn the_csv_has_the_documented_columns_plain_numbers_and_no_formula() {
    let office = office();
    copper(&office, "2026-03-09", [2, 4]);
    copper(&office, "2026-03-10", [-5, 4]);
    Work::on(&office, COPPER, "2026-03-11").act(&office.editor, Request::Withhold("=1+1".into())).unwrap();
    let all = rows(&office.desk);
    let bytes = export_feed(&all, Format::Csv).unwrap();
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    let columns = Vec::from_iter(reader.headers().unwrap().iter().map(String::from));
    let table: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        ["low", "mid", "change_low", "change_high"].map(|it| &table[1][it]),
        ["-5.00", "-0.50", "-7.00", "0.00"]
    );
    assert_eq!(table[2]["text"], "'=1+1.");

    let contract = include_str!("../../../../docs/guides/subscriber.md")
        .split("## ")
        .find(|part| part.starts_with("Columns"));
    let cells = contract.unwrap().lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
    assert_eq!(Vec::from_iter(cells.flat_map(|(names, _)| names.split("`, `"))), columns);
    let json = serde_json::to_value(&all[0]).unwrap();
    assert!(
        columns.iter().all(|column| json.get(column).is_some())
            && json.as_object().unwrap().len() == columns.len()
    );
}
