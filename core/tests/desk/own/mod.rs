//! A desk's own prices: their units, calendars, timetables and tables, and who may publish them.

mod calendars;
mod lifecycle;
mod names;
mod people;
mod sheets;
mod tables;
mod timetables;
mod units;

use pricedesk_core::intake::{Original, OutlineForm, Table};
use pricedesk_core::methodology::Methodology;
use pricedesk_core::report::{Bulletin, Format, export};
use pricedesk_core::values::PriceCode;
use pricedesk_core::{Progress, Result};

use crate::rules::work::*;

/// A Monday morning.
const MONDAY: &str = "2026-03-23T09:00:00Z";
const SCRAP: &str = "SCRAP-E3";
const WHEAT: &str = "WHEAT";

fn code(text: &str) -> PriceCode {
    text.parse().unwrap()
}

fn table(text: &str) -> Table {
    Table::read(&Original::pasted(text), None, &Progress::default()).unwrap()
}

fn rules_of(office: &Office, text: &str) -> Result<Vec<Methodology>> {
    let mut prices = Vec::new();
    for (_, form) in OutlineForm::rows_of(&table(text))?.rows {
        prices.push(office.desk.rules_from(&form.read().unwrap(), &prices)?);
    }
    Ok(prices)
}

/// With a weekly scrap range and a daily wheat VWAP.
fn agency() -> Office {
    let office = Office::at(MONDAY);
    let prices = "Name,Unit,Method,Days,City,Lot size\nScrap E3,€/t,Range,Thursday,Hamburg,\nWheat,c/bu,VWAP,daily,Chicago,5000 bu\n";
    office.desk.create_prices(&office.editor, rules_of(&office, prices).unwrap()).unwrap();
    office
}

fn held(office: &Office, price: &str) -> Methodology {
    (*office.desk.methodologies().unwrap().versions(&code(price)).last().unwrap().methodology).clone()
}

fn amend(office: &Office, price: &str, change: impl FnOnce(&mut Methodology)) -> Result<()> {
    let mut rules = held(office, price);
    change(&mut rules);
    office.desk.amend_price(&office.editor, &code(price), rules)
}

fn on_the_board(office: &Office) -> Vec<String> {
    let board = office.desk.current_board(office.desk.now().date_naive()).unwrap();
    board.iter().map(|line| format!("{} {} {}", line.id.code, line.id.date, line.state_key())).collect()
}

fn days_report(office: &Office, date: &str) -> String {
    String::from_utf8(export(&Bulletin::of_day(&office.desk, day(date)).unwrap(), Format::Json).unwrap())
        .unwrap()
}

#[track_caller]
fn assert_verifies(office: &Office) {
    assert_eq!(office.desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}
