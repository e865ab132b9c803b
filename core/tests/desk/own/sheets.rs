//! The sheets that a desk is set up from.

use pricedesk_core::intake::{self, BadRows, OutlineField, ReadOptions};
use pricedesk_core::point::Side;

use super::*;

fn pasts(sheet: &str) -> Result<Vec<String>> {
    let office = agency();
    office.desk.choose_families(&office.editor, &[]).unwrap();
    let reading = office.desk.read_pasts(&table(sheet), &ReadOptions::default(), &Progress::default())?;
    reading.report.check(BadRows::Refuse)?;
    Ok(reading.rows.iter().map(|(price, past)| format!("{price} {} {}", past.date, past.price)).collect())
}

#[test]
fn one_sheet_loads_every_past() {
    let expected = ["SCRAP-E3 2026-03-19 300–310", "WHEAT 2026-03-18 601.25", "WHEAT 2026-03-19 603.5"];
    for sheet in [
        "Date,Scrap low,Scrap high,Scrap mid,Wheat (USc/bu),Remarks\n2026-03-18,,,,601.25,\n2026-03-19,300,310,305,603.5,Quiet\n",
        "Datum;SCRAP-E3;wheat price\n18.03.2026;;601,25\n19.03.2026;300-310;603,5\n",
    ] {
        assert_eq!(pasts(sheet).unwrap(), expected, "{sheet}");
    }
}

#[test]
fn a_sheet_of_pasts_is_never_guessed_at() {
    assert_refused(pasts("Date,Wheat (USD/t)\n2026-03-19,220\n"), "is in USD/t, and WHEAT is in USc/bu");
    assert_refused(pasts("Date,Scrap low\n2026-03-19,300\n"), "only one end");
    assert_refused(pasts("Date,Scrap,E3\n2026-03-19,300,301\n"), "Both");
    assert_refused(pasts("Date,Wheat\n2099-03-19,600\n"), "Line 2 gives WHEAT for 19 March 2099");
    assert_refused(pasts("Date,Zinc\n2026-03-19,300\n"), "No column is headed");
    assert_refused(pasts("Date,Scrap,Wheat\n03/04/2025,300,600\n"), "the day or the month");
    assert_refused(pasts("Date,Scrap,Wheat\n2026-03-18,300,600\n2026-03-19,300,6O1\n"), "6O1");
}

#[test]
fn a_past_that_is_not_stored_as_it_was_written_is_told_of() {
    let office = agency();
    let sheet = table("Date,SCRAP-E3 low,SCRAP-E3 high,WHEAT\n2026-03-19,310,300,600\n2026-03-19,,,602\n");
    let reading = office.desk.read_pasts(&sheet, &ReadOptions::default(), &Progress::default()).unwrap();
    let notes = reading.report.notes.join(" ");
    assert_says(&notes, "SCRAP-E3: The low is above the high on line 2,");
    assert_says(&notes, "WHEAT: On 1 day there are several rows");
}

#[test]
fn every_bad_field_of_a_new_price_is_named() {
    let intake::OutlineTable { rows, notes, .. } = OutlineForm::rows_of(&table(
        "Name\tUnit\tDays\tCity\tColour\nRebar\tUSD/ton\tweekly\tAtlantis\tRed\n",
    ))
    .unwrap();
    let faults = rows[0].1.read().unwrap_err();
    assert_eq!(
        Vec::from_iter(faults.into_keys()),
        [OutlineField::Unit, OutlineField::Days, OutlineField::City]
    );
    assert_eq!(notes, ["The column \"Colour\" is ignored."]);
}

#[test]
fn a_mill_and_a_buyer_are_consumers() {
    let sheet = table("Firm,Side\nElbe Stahl,Mill\nNord Guss,Buyer\nWeser Schrott,Seller\n");
    let firms = intake::sources(&sheet, &ReadOptions::default(), &Progress::default()).unwrap().rows;
    assert_eq!(
        Vec::from_iter(firms.iter().map(|firm| firm.side.unwrap())),
        [Side::Consumer, Side::Consumer, Side::Producer]
    );
}

#[test]
fn a_size_that_may_be_a_thousand_times_another_is_refused() {
    let sheet = |minimum| format!("Name,Unit,City,Minimum\nRebar,EUR/t,Hamburg,{minimum}\n");
    let rows = OutlineForm::rows_of(&table(&sheet("1.000"))).unwrap().rows;
    assert_says(rows[0].1.read().unwrap_err()[&OutlineField::Minimum].cause(), "or a thousands mark");
    assert_eq!(rules_of(&office(), &sheet("1000")).unwrap()[0].screen.minimum_tonnes, Some(1000.into()));
}
