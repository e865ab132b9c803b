//! Reading a table, and the imports that need nothing more.

use pricedesk_core::intake::{self, BadRows, Opening, Original, ReadOptions, Reading, Report, Table};
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Progress, Result};

use super::access::Access;
use super::args::TableFile;
use super::print;

/// A note offers this many other readings of a text that is not Unicode.
const OTHER_ENCODINGS: usize = 4;

impl TableFile {
    pub fn opening(&self) -> Opening {
        let mut opening = Opening::default();
        opening.sheet = self.sheet.clone();
        opening.headings = self.headings;
        opening.encoding = self.encoding;
        opening.fill_down = self.fill_down.clone();
        opening.eighths = self.eighths;
        opening.year_first = self.year_first;
        opening.trust_figures = self.trust_figures;
        opening
    }

    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            map: self.map.iter().cloned().collect(),
            set: self.set.iter().cloned().collect(),
            only: self.only.clone(),
            sheet: self.sheet.clone(),
            dates: self.dates,
            decimal: self.decimal,
        }
    }

    /// The rows are not checked yet: see [`Self::check`].
    pub fn scan<T>(
        &self,
        reader: impl FnOnce(&Table, &ReadOptions, &Progress) -> Result<Reading<T>>,
    ) -> Result<(Original, Reading<T>)> {
        let original = Original::open(&self.file)?;
        let progress = Progress::default();
        let table = Table::open(&original, &self.opening(), &progress)?;
        if let ([(_, read), others @ ..], None) = (table.encodings(), self.encoding) {
            let others =
                others.iter().take(OTHER_ENCODINGS).map(|(name, text)| format!("{name} gives \"{text}\""));
            print::note(format!("If \"{read}\" is garbled, give --encoding: {}.", words::list(others)));
        }
        let reading = reader(&table, &self.options(), &progress)?;
        Ok((original, reading))
    }

    /// Refuses bad rows unless told to skip them, and reports every guess and every row left out.
    pub fn check(&self, report: &Report) -> Result<()> {
        report.check(if self.skip_bad_rows { BadRows::Skip } else { BadRows::Refuse })?;
        print::notes(&report.notes);
        print::notes(report.problems.iter().map(|problem| format!("Skipped. {problem}")));
        Ok(())
    }

    pub fn read<T>(
        &self,
        reader: impl FnOnce(&Table, &ReadOptions, &Progress) -> Result<Reading<T>>,
    ) -> Result<(Original, Vec<T>)> {
        let (original, reading) = self.scan(reader)?;
        self.check(&reading.report).map(|()| (original, reading.rows))
    }
}

pub fn entered(new: usize, read: usize) -> String {
    format!("Read {}; {new} new or changed.", words::count(read, "value"))
}

pub fn series(access: &Access, name: &Name, table: &TableFile) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (original, rows) =
        table.read(|table, options, progress| desk.read_series(name, table, options, progress))?;
    let read = rows.len();
    Ok(entered(desk.enter_series(&signer, rows, Some(&original))?, read))
}

pub fn rates(access: &Access, table: &TableFile) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (original, rows) =
        table.read(|table, options, progress| desk.read_rates(table, options, progress))?;
    let read = rows.len();
    Ok(entered(desk.enter_series(&signer, rows, Some(&original))?, read))
}

pub fn sources(access: &Access, table: &TableFile) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (_, rows) = table.read(intake::sources)?;
    let done = format!("Registered {}.", words::count(rows.len(), "source"));
    desk.import_sources(&signer, rows).map(|()| done)
}

pub fn brands(access: &Access, table: &TableFile) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (_, rows) = table.read(intake::brands)?;
    let done = format!("Registered {}.", words::count(rows.len(), "brand"));
    desk.import_brands(&signer, rows).map(|()| done)
}
