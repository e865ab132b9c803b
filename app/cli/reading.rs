//! Reading a table, and the imports that need nothing more.

use pricedesk_core::desk::Desk;
use pricedesk_core::intake::{
    self, BadRows, Observation, Opening, Original, ReadOptions, Reading, Report, Table,
};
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

    pub fn bad_rows(&self) -> BadRows {
        if self.skip_bad_rows { BadRows::Skip } else { BadRows::Refuse }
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
        report.check(self.bad_rows())?;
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

/// Enters the dated values that `reader` finds in the table.
fn values(
    access: &Access,
    table: &TableFile,
    reader: impl FnOnce(&Desk, &Table, &ReadOptions, &Progress) -> Result<Reading<(Name, Observation)>>,
) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (original, rows) = table.read(|table, options, progress| reader(&desk, table, options, progress))?;
    let read = words::count(rows.len(), "value");
    let new = desk.enter_series(&signer, rows, Some(&original))?;
    Ok(format!("Read {read}; {new} new or changed."))
}

pub fn series(access: &Access, name: &Name, table: &TableFile) -> Result<String> {
    values(access, table, |desk, table, options, progress| desk.read_series(name, table, options, progress))
}

pub fn rates(access: &Access, table: &TableFile) -> Result<String> {
    values(access, table, Desk::read_rates)
}

pub fn pasts(access: &Access, table: &TableFile) -> Result<String> {
    values(access, table, Desk::read_pasts)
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
