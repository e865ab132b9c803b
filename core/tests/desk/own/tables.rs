//! Tables that prices share.

use pricedesk_core::methodology::{DatedTable, TableKind};
use pricedesk_core::register::TableChange;
use rust_decimal::{Decimal, dec};

use super::*;

fn freight(from: &str, unit: &str, rows: &[(&str, Decimal)]) -> DatedTable {
    let mut table = DatedTable::new(name("Asia freight"), TableKind::Freight, day(from));
    table.unit = Some(unit.parse().unwrap());
    table.rows = rows.iter().map(|&(place, amount)| (name(place), amount)).collect();
    table
}

fn set(office: &Office, table: DatedTable, prices: &[&str]) -> Result<()> {
    let change = TableChange::new(
        table,
        prices.iter().copied().map(code).collect(),
        "The brokers' monthly list".into(),
    );
    office.desk.change_table(&office.editor, change)
}

fn values(work: &Work<'_>) -> Vec<String> {
    work.view()
        .assessment
        .points
        .iter()
        .map(|point| point.value.unwrap().rounded(4).trimmed().to_string())
        .collect()
}

#[test]
fn a_table_serves_several_prices_by_date_and_a_submission_keeps_what_it_used() {
    let office = office();
    create_ours(&office, COPPER, |rules| {
        rules.normalise.freight = [(name("Busan"), dec!(1)), (name("Ulsan"), dec!(2))].into()
    });
    let from_korea = |price, date| {
        Work::on(&office, price, date).with(&["deal 50, location=Busan port", "deal 50, location=Ulsan"])
    };
    set(&office, freight("2026-03-10", "USD/t", &[("Busan", dec!(6))]), &[COPPER, "OURS"]).unwrap();

    assert_eq!(values(&from_korea("OURS", "2026-03-09")), ["51", "52"]);
    assert_eq!(values(&from_korea("OURS", "2026-03-10")), ["56", "52"]);
    let copper = from_korea(COPPER, "2026-03-10").published();
    assert_eq!(copper.fates(), ["retained", "ineligible location"]);

    set(&office, freight("2026-03-10", "USD/t", &[("Busan", dec!(9))]), &["OURS"]).unwrap();
    assert_eq!(values(&Work::on(&office, "OURS", "2026-03-10")), ["59", "52"]);
    assert_eq!(values(&copper)[0], "56");
    assert_eq!(office.desk.methodologies().unwrap().versions(&code(COPPER)).len(), 1);
    assert_verifies(&office);
}

#[test]
fn amounts_are_converted_and_interest_is_shared() {
    let office = agency();
    enter_series(&office, "EUR/USD", &[("2026-03-23", "1.25")]);
    set(&office, freight("2026-03-01", "USD/t", &[("Gdansk", dec!(10))]), &[SCRAP]).unwrap();
    let mut interest = DatedTable::new(name("Euro interest"), TableKind::Interest, day("2026-03-01"));
    interest.figure = Some(dec!(4));
    set(&office, interest, &[SCRAP]).unwrap();
    let work = Work::on(&office, SCRAP, "2026-03-26")
        .with(&["deal 300, location=Gdansk", "deal 300, payment=90 days"]);
    // Ten dollars are eight euros. Ninety days at 4% are 1%.
    assert_eq!(values(&work), ["308", "297"]);
}

#[test]
fn a_table_needs_an_editor_a_reason_and_a_unit_that_fits() {
    let office = agency();
    let table = || freight("2026-03-01", "USD/t", &[("Gdansk", dec!(10))]);
    let change = |reason: &str| TableChange::new(table(), vec![code(SCRAP)], reason.into());
    assert_refused(office.desk.change_table(&office.reporter, change("A list")), "Only an editor");
    assert_refused(office.desk.change_table(&office.editor, change(" ")), "needs a reason");
    assert_refused(set(&office, table(), &["NONE"]), "no price NONE");
    assert_refused(
        set(&office, freight("2026-03-01", "USD/MWh", &[("Gdansk", dec!(1))]), &[SCRAP]),
        "cannot be added",
    );
    assert_refused(set(&office, freight("2026-03-01", "USD/t", &[]), &[SCRAP]), "no rows");
}
