//! What subscribers receive: the feed, the outbox, averages, notices and the market report.

mod averages;
mod feed;
mod notices;
mod outbox;
mod oversight;
mod report;

use pricedesk_core::Progress;
use pricedesk_core::desk::Desk;
use pricedesk_core::report::FeedRow;
use pricedesk_core::values::Vocabulary;

use crate::rules::work::*;

fn rows(desk: &Desk) -> Vec<FeedRow> {
    pricedesk_core::report::feed(desk, None).unwrap()
}

/// "2026-03-10 r2 correction 50.00..55.00", without the grades.
fn headlines(rows: &[FeedRow]) -> Vec<String> {
    let line = |row: &FeedRow| {
        let revision = row.revision.map(|revision| format!(" r{revision}")).unwrap_or_default();
        let range = row.low.zip(row.high).map(|(low, high)| format!(" {low}..{high}")).unwrap_or_default();
        format!("{}{revision} {}{range}", row.date, row.status.key())
    };
    rows.iter().filter(|row| row.grade.is_none()).map(line).collect()
}

/// Copper, from a deal at each end.
fn copper<'a>(office: &'a Office, date: &str, [low, high]: [i32; 2]) -> Work<'a> {
    Work::on(office, COPPER, date).with(&[&format!("deal {low}"), &format!("deal {high}")]).published()
}

fn assert_verifies(desk: &Desk) {
    assert_eq!(desk.verify(&Progress::default()).unwrap().faults, [""; 0]);
}
