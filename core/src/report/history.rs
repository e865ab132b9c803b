//! A price's history and its monthly averages.

use serde::Serialize;

use super::document::{Block, Document};
use super::format::{Format, Subject};
use super::table::{Cell, Table};
use crate::Result;
use crate::desk::{Average, Published};
use crate::pricing::Change;
use crate::values::{Unit, amount};

pub fn export_history(
    desk: &crate::desk::Desk,
    history: &crate::desk::PriceHistory,
    format: Format,
) -> Result<Vec<u8>> {
    let invented = if desk.people()?.is_demo() { ", with invented data" } else { "" };
    let title = &format!("{}{invented}", history.title);
    format.write(&History {
        title,
        unit: history.unit,
        history: days(&history.days),
        monthly_averages: months(&history.months),
    })
}

#[derive(Serialize)]
struct History<'a> {
    title: &'a str,
    unit: Option<Unit>,
    history: Table,
    monthly_averages: Table,
}

fn days(history: &[Published]) -> Table {
    // Imported values have lost their trailing zeros, and would make the columns ragged.
    let ends = |day: &Published| [day.range.low(), day.range.high()];
    let places = history.iter().flat_map(ends).map(|end| end.scale()).max().unwrap_or(0);
    let row = |day: &Published| {
        // An imported value was never published here, so it has no change or revision.
        let here = |cell| if day.released.is_some() { cell } else { Cell::Empty };
        let [low, high] = Change::ends(day.change).map(Cell::Figure).map(here);
        let revision = here(Cell::number(day.revision));
        let [low_end, high_end] = ends(day).map(|end| amount::round(end, places).into());
        [day.date.into(), low_end, high_end, day.mid.into(), low, high, revision, day.non_market.into()]
    };
    let heads =
        ["Date", "Low", "High", "Mid", "Change low", "Change high", "Revision", "Non-market adjustment"];
    Table::new("History", heads, history.iter().map(row))
}

fn months(averages: &[Average]) -> Table {
    let row = |average: &Average| {
        [
            Cell::text(average.month),
            average.low.into(),
            average.high.into(),
            average.mid.into(),
            Cell::number(average.count),
        ]
    };
    Table::new("Monthly averages", ["Month", "Low", "High", "Mid", "Prices"], averages.iter().map(row))
}

impl Subject for History<'_> {
    fn document(&self) -> Document {
        let detail = self.unit.map(|unit| format!("Prices in {unit}")).unwrap_or_default();
        let mut blocks = vec![Block::Title { text: self.title.to_owned(), detail }];
        for table in
            [&self.monthly_averages, &self.history].into_iter().filter(|table| !table.rows().is_empty())
        {
            blocks.extend([Block::Heading(table.name), Block::Table(table.clone().without_empty_columns())]);
        }
        if blocks.len() == 1 {
            blocks.push(Block::Paragraph("There are no prices in this period.".into()));
        }
        Document { masthead: "Price history".into(), label: self.title.to_owned(), blocks }
    }

    fn tables(&self) -> Vec<Table> {
        let named = |table: &Table| {
            table
                .clone()
                .with_column("Series", &Cell::text(self.title))
                .with_column("Unit", &Cell::maybe(self.unit))
        };
        vec![named(&self.history), named(&self.monthly_averages)]
    }
}
