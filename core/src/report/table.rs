//! The one table model, shared by every format and by the audit pack.

use std::fmt::{self, Display};

use chrono::NaiveDate;
use rust_decimal::Decimal;

use crate::values::{Instant, amount, words};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Cell {
    #[default]
    Empty,
    /// Stays text in a spreadsheet, whatever it looks like.
    Text(String),
    /// Text that lines up as a number does: `+5`, `n/c`, `48–62`.
    Figure(String),
    /// Shown to the decimals it carries.
    Number(Decimal),
    Date(NaiveDate),
}

impl Cell {
    pub fn text(text: impl Display) -> Self {
        Some(text.to_string()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }

    pub fn maybe(text: Option<impl Display>) -> Self {
        text.map_or(Self::Empty, Self::text)
    }

    pub fn number(number: impl Into<Decimal>) -> Self {
        Self::Number(number.into())
    }

    /// As a program reads it.
    pub fn plain(&self) -> Option<String> {
        match self {
            Self::Empty => None,
            Self::Text(text) | Self::Figure(text) => Some(text.clone()),
            Self::Number(number) => Some(number.to_string()),
            Self::Date(date) => Some(date.to_string()),
        }
    }
}

impl From<Decimal> for Cell {
    fn from(number: Decimal) -> Self {
        Self::Number(number)
    }
}

impl From<NaiveDate> for Cell {
    fn from(date: NaiveDate) -> Self {
        Self::Date(date)
    }
}

impl From<Instant> for Cell {
    fn from(instant: Instant) -> Self {
        Self::text(instant.format("%Y-%m-%dT%H:%M:%SZ"))
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// As a person reads it.
impl Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) | Self::Figure(text) => f.write_str(text),
            Self::Number(number) => f.write_str(&amount::show(*number)),
            Self::Date(date) => f.write_str(&words::date(*date)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Align {
    Left,
    Right,
}

/// Every row has one cell for each head.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub name: &'static str,
    heads: Vec<&'static str>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<const N: usize>(
        name: &'static str,
        heads: [&'static str; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self { name, heads: heads.into(), rows: rows.into_iter().map(Vec::from).collect() }
    }

    /// Each cell stands beside its head, which is easier to keep right in a wide table.
    pub fn labelled<const N: usize>(
        name: &'static str,
        rows: impl IntoIterator<Item = [(&'static str, Cell); N]>,
    ) -> Self {
        let mut table = Self { name, heads: Vec::new(), rows: Vec::new() };
        for row in rows {
            let cells;
            (table.heads, cells) = row.into_iter().unzip();
            table.rows.push(cells);
        }
        table
    }

    /// Several tables as one. Columns with the same head merge, and the first says where each row is from.
    pub fn stack(tables: Vec<Self>) -> Self {
        let mut heads = vec!["Table"];
        for head in tables.iter().flat_map(|table| &table.heads) {
            if !heads.contains(head) {
                heads.push(head);
            }
        }
        let mut rows = Vec::new();
        for table in tables {
            let sources: Vec<_> =
                heads.iter().map(|head| table.heads.iter().position(|own| own == head)).collect();
            rows.extend(table.rows.into_iter().map(|mut row| {
                let cells =
                    sources[1..].iter().map(|at| at.map_or(Cell::Empty, |at| std::mem::take(&mut row[at])));
                std::iter::once(Cell::text(table.name)).chain(cells).collect()
            }));
        }
        Self { name: "All", heads, rows }
    }

    /// Adds a last column that says the same in every row.
    pub fn with_column(mut self, head: &'static str, cell: &Cell) -> Self {
        self.heads.push(head);
        for row in &mut self.rows {
            row.push(cell.clone());
        }
        self
    }

    pub fn without_first_column(mut self) -> Self {
        self.heads.remove(0);
        for row in &mut self.rows {
            row.remove(0);
        }
        self
    }

    /// For reading, where an empty column is only clutter.
    pub fn without_empty_columns(mut self) -> Self {
        for index in (0..self.heads.len()).rev() {
            if self.column(index).all(|cell| *cell == Cell::Empty) {
                self.heads.remove(index);
                for row in &mut self.rows {
                    row.remove(index);
                }
            }
        }
        self
    }

    pub fn heads(&self) -> &[&'static str] {
        &self.heads
    }

    pub fn rows(&self) -> &[Vec<Cell>] {
        &self.rows
    }

    pub fn column(&self, index: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter_map(move |row| row.get(index))
    }

    pub fn align(&self, index: usize) -> Align {
        let has_figures = self.column(index).any(|cell| matches!(cell, Cell::Number(_) | Cell::Figure(_)));
        if has_figures { Align::Right } else { Align::Left }
    }
}
