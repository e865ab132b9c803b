//! Reading a file with some options, and saying what came of it.

use std::io::{Cursor, Write};
use std::sync::Arc;

use pricedesk_core::intake::{self, BadRows, Opening, Original, ReadOptions, Reading, Table};
use pricedesk_core::point::Point;
use pricedesk_core::{Progress, Result};

use crate::support::{GENERIC, read};

pub struct File {
    original: Original,
    pub opening: Opening,
    options: ReadOptions,
}

pub fn file(bytes: impl AsRef<[u8]>) -> File {
    let original = Original { name: "sample".into(), bytes: Arc::new(bytes.as_ref().to_vec()) };
    File { original, opening: Opening::default(), options: ReadOptions::default() }
}

impl File {
    pub fn map(mut self, field: &str, column: &str) -> Self {
        self.options.map.insert(field.into(), column.into());
        self
    }

    pub fn set(mut self, field: &str, value: &str) -> Self {
        self.options.set.insert(field.into(), value.into());
        self
    }

    pub fn only(mut self, column: &str, value: &str) -> Self {
        self.options.only.push((column.into(), value.into()));
        self
    }

    pub fn with(mut self, say: impl FnOnce(&mut Opening)) -> Self {
        say(&mut self.opening);
        self
    }

    pub fn table(&self) -> Result<Table> {
        Table::open(&self.original, &self.opening, &Progress::default())
    }

    /// `2026-03-02 10, 2026-03-03 20`, or the refusal.
    pub fn series(&self) -> String {
        let reading =
            self.table().and_then(|table| intake::series(&table, &self.options, &Progress::default()));
        in_words(reading, |value| format!("{} {}", value.date, value.price))
    }

    /// `EUR/USD 1.25`, or the refusal.
    pub fn rates(&self) -> String {
        let reading =
            self.table().and_then(|table| intake::rates(&table, &self.options, &Progress::default()));
        in_words(reading, |(name, value)| format!("{name} {}", value.price))
    }

    /// What `show` says of each point, or the refusal.
    pub fn points(&self, show: impl Fn(&Point) -> String) -> String {
        in_words(self.table().and_then(|table| read(&table, GENERIC, &self.options)), |row| show(&row.point))
    }

    pub fn prices(&self) -> String {
        self.points(|point| point.price.to_string())
    }
}

fn in_words<T>(reading: Result<Reading<T>>, show: impl Fn(&T) -> String) -> String {
    match reading.and_then(|reading| reading.report.check(BadRows::Refuse).map(|()| reading.rows)) {
        Ok(rows) => rows.iter().map(show).collect::<Vec<_>>().join(", "),
        Err(error) => error.to_string(),
    }
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
