//! The feed: every public event, as rows of one table.
//!
//! Its columns are a contract, set out in `docs/guides/subscriber.md`.

mod cursor;
mod event;

use chrono::NaiveDate;
use cursor::Cursor;
pub(super) use event::Event;
use rust_decimal::Decimal;
use serde::Serialize;

use super::format::{Format, csv, json, xlsx};
use super::table::{Cell, Table};
use crate::Result;
use crate::desk::Desk;
use crate::error::refuse;
use crate::values::vocabulary::vocabulary;
use crate::values::{Instant, Name, PriceCode, Unit, Vocabulary};

vocabulary! {
    #[non_exhaustive]
    pub enum FeedStatus {
        New = "new", "New";
        Correction = "correction", "Correction";
        Provisional = "provisional", "Provisional";
        Confirmed = "confirmed", "Confirmed";
        Withheld = "withheld", "Withheld";
        Average = "average", "Monthly average";
        Notice = "notice", "Notice";
    }
}

/// What an event says of one price or one grade.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FeedRow {
    /// Its place in this copy of the desk's feed. An outbox, which several copies share, has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cursor: Option<String>,
    pub id: String,
    pub event: String,
    pub code: Option<PriceCode>,
    pub grade: Option<Name>,
    pub date: NaiveDate,
    pub revision: Option<u32>,
    pub status: FeedStatus,
    pub low: Option<Decimal>,
    pub high: Option<Decimal>,
    pub mid: Option<Decimal>,
    pub change_low: Option<Decimal>,
    pub change_high: Option<Decimal>,
    pub change_mid: Option<Decimal>,
    pub unit: Option<Unit>,
    pub published: Instant,
    pub days: Option<usize>,
    pub name: Option<String>,
    pub market: Option<String>,
    pub kind: Option<&'static str>,
    pub title: Option<String>,
    pub text: Option<String>,
}

/// The rows after the one whose cursor is `after`, or all of them.
pub fn feed(desk: &Desk, after: Option<&str>) -> Result<Vec<FeedRow>> {
    desk.snapshot(|| {
        let after = after.map(|text| Cursor::find(desk, text)).transpose()?;
        let mut rows = Vec::new();
        for key in desk.events_after(after.as_ref().map_or(0, Cursor::before_its_event), usize::MAX)? {
            for (index, row) in Event::read(desk, &key)?.rows.into_iter().enumerate() {
                let cursor = Cursor::of(&key, index);
                if after.as_ref().is_none_or(|after| cursor > *after) {
                    rows.push(FeedRow { cursor: Some(cursor.to_string()), ..row });
                }
            }
        }
        Ok(rows)
    })
}

pub fn export_feed(rows: &[FeedRow], format: Format) -> Result<Vec<u8>> {
    match format {
        Format::Csv => csv::write_unmarked(&table(rows)),
        Format::Json => json::write(&rows),
        Format::Xlsx => xlsx::write(&[table(rows)]),
        Format::Pdf | Format::Text => {
            refuse!("The feed is a table to load, not a document.", "End the name with .csv, .json or .xlsx.")
        }
    }
}

impl Event {
    pub(super) fn csv(&self) -> Result<Vec<u8>> {
        csv::write_unmarked(&table(&self.rows).without_first_column())
    }

    pub(super) fn json(&self) -> Result<Vec<u8>> {
        json::write(&self.rows)
    }
}

#[rustfmt::skip]
const COLUMNS: [&str; 22] = [
    "cursor", "id", "event", "code", "grade", "date", "revision", "status", "low", "high", "mid", "change_low",
    "change_high", "change_mid", "unit", "published", "days", "name", "market", "kind", "title", "text",
];

fn table(rows: &[FeedRow]) -> Table {
    let cells = |row: &FeedRow| {
        [
            Cell::maybe(row.cursor.as_ref()),
            Cell::text(&row.id),
            Cell::text(&row.event),
            Cell::maybe(row.code.as_ref()),
            Cell::maybe(row.grade.as_ref()),
            row.date.into(),
            row.revision.map_or(Cell::Empty, Cell::number),
            Cell::text(row.status.key()),
            row.low.into(),
            row.high.into(),
            row.mid.into(),
            row.change_low.into(),
            row.change_high.into(),
            row.change_mid.into(),
            Cell::maybe(row.unit),
            row.published.into(),
            row.days.map_or(Cell::Empty, Cell::number),
            Cell::maybe(row.name.as_ref()),
            Cell::maybe(row.market.as_ref()),
            Cell::maybe(row.kind),
            Cell::maybe(row.title.as_ref()),
            Cell::maybe(row.text.as_ref()),
        ]
    };
    Table::new("Feed", COLUMNS, rows.iter().map(cells))
}
