//! From a file of any format to a table.

use super::archive::{self, Archive, Holding};
use super::book::Book;
use super::data::{Format, Table};
use super::grid::{self, Grid, Line};
use super::opening::Opening;
use super::sheet::Sheet;
use super::slot::Slot;
use super::workbook::{self, Workbook};
use super::{decode, delimited, html, ods, outline};
use crate::error::{refuse, require};
use crate::files::MEGABYTE;
use crate::intake::original::{MOST_MEGABYTES, Original};
use crate::intake::spelling::Epoch;
use crate::intake::spelling::text::quoted;
use crate::point::Field;
use crate::values::{Name, words};
use crate::{Error, Progress, Result};

/// A note names this many of the sheets that are not read.
const LISTED_SHEETS: usize = 12;

impl Table {
    /// With no `sheet` named, takes a workbook's first sheet of prices, or else its longest.
    pub fn read(original: &Original, sheet: Option<&str>, progress: &Progress) -> Result<Self> {
        Self::open(original, &Opening { sheet: sheet.map(String::from), ..Opening::default() }, progress)
    }

    /// As [`Self::read`], with all that the user has said about the file.
    pub fn open(original: &Original, opening: &Opening, progress: &Progress) -> Result<Self> {
        let name = &original.name;
        require!(
            original.bytes.len() as u64 <= MOST_MEGABYTES * MEGABYTE,
            "{name} is over the {MOST_MEGABYTES} MB limit.",
            "Split it into smaller files."
        );
        let mut table = Opener { name, opening, progress, is_unpacked: false }.any(&original.bytes)?;
        require!(
            !table.headings().is_empty(),
            "There is nothing in {name}.",
            "Check the file and the sheet."
        );
        grid::check_rows(table.lines().len())?;
        table.mend(opening)?;
        Ok(table)
    }

    /// Every table of a web page or an email that has rows and more than one column, in order.
    pub(crate) fn all_in_html(html: &str, progress: &Progress) -> Result<Vec<Self>> {
        let opening = Opening::default();
        let mut tables = Vec::new();
        for (tab, sheet) in html::read(html, progress)? {
            let mut table = Self::of_sheet(sheet, Epoch::default(), &opening)?;
            if table.headings().len() > 1 && !table.lines().is_empty() {
                table.mend(&opening)?;
                table.sheet = Some(tab.name);
                tables.push(table);
            }
        }
        Ok(tables)
    }

    fn of_grid(mut grid: Grid, epoch: Epoch, opening: &Opening, mut notes: Vec<String>) -> Result<Self> {
        let outline = outline::outline(&mut grid, opening.headings, &mut notes)?;
        Ok(Self {
            grid,
            outline,
            format: Format::Workbook(epoch),
            sheets: Vec::new(),
            sheet: None,
            encodings: Vec::new(),
            notes,
            is_vouched_for: false,
        })
    }

    fn of_sheet(sheet: Sheet, epoch: Epoch, opening: &Opening) -> Result<Self> {
        let mut notes = Vec::new();
        let mut table = Self::of_grid(sheet.into_grid(&mut notes)?, epoch, opening, notes)?;
        let width = table.headings().len();
        if let Some(line) = table.lines().iter().find(|line| table.grid.filled_width(line) > width) {
            table
                .notes
                .push(format!("Cells beyond the last heading, as on line {}, are ignored.", line.number));
        }
        Ok(table)
    }

    fn has_prices(&self) -> bool {
        let has_price = self.columns().iter().any(|column| Slot::from(Field::Price).goes_by(&column.meaning));
        !self.lines().is_empty() && self.headings().len() > 1 && has_price
    }

    fn size(&self) -> (usize, usize) {
        (self.lines().len(), self.headings().len())
    }

    /// Records that it is one of several, and says so unless the user chose it.
    fn among(mut self, name: &str, all: Vec<String>, opening: &Opening) -> Self {
        if opening.sheet.is_none() && all.len() > 1 {
            let others = all.iter().filter(|other| *other != name).take(LISTED_SHEETS);
            let others = words::list(others.map(|other| quoted(other)));
            self.notes.insert(0, format!("The sheet {} is read, and not {others}.", quoted(name)));
        }
        Self { sheet: Some(name.into()), sheets: all, ..self }
    }
}

#[derive(Clone, Copy)]
struct Opener<'a> {
    name: &'a str,
    opening: &'a Opening,
    progress: &'a Progress,
    /// The bytes came out of an archive, so they may not be another.
    is_unpacked: bool,
}

impl Opener<'_> {
    fn any(self, bytes: &[u8]) -> Result<Table> {
        let excel = || self.book(Book::Excel(Box::new(Workbook::open(bytes)?)));
        if bytes.starts_with(workbook::COMPOUND_FILE) {
            return excel();
        }
        if bytes.starts_with(archive::GZIP) {
            return self.inside()?.any(&archive::gunzip(bytes)?);
        }
        if !bytes.starts_with(archive::ZIP) {
            return self.text(bytes);
        }
        let mut archive = Archive::open(bytes)?;
        match archive.holding()? {
            Holding::Excel => archive.check_size().and_then(|()| excel()),
            Holding::OpenDocument => {
                let content = String::from_utf8(archive.file("content.xml")?).map_err(workbook::damaged)?;
                self.book(Book::Markup(ods::read(&content, self.progress)?))
            }
            Holding::Files(names) => self.inside()?.zipped(&mut archive, names),
        }
    }

    fn inside(self) -> Result<Self> {
        let name = self.name;
        require!(
            !self.is_unpacked,
            "{name} holds another archive.",
            "Unpack it, and import the table inside."
        );
        Ok(Self { is_unpacked: true, ..self })
    }

    /// Several files in a zip are chosen among as a workbook's sheets are.
    fn zipped(self, archive: &mut Archive, names: Vec<String>) -> Result<Table> {
        let name = self.name;
        match names.as_slice() {
            [] => refuse!(
                "There is no table in {name}.",
                "Zip a CSV, xlsx, xls or ods file, or import it as it is."
            ),
            [only] => self.any(&archive.file(only)?),
            _ => {
                let chosen = names.iter().find(|name| self.wants(name).unwrap_or(true));
                let chosen = chosen.ok_or_else(|| self.no_such_sheet(&names))?.clone();
                let opening = &Opening { sheet: None, ..self.opening.clone() };
                let table = Opener { opening, ..self }.any(&archive.file(&chosen)?)?;
                Ok(table.among(&chosen, names, self.opening))
            }
        }
    }

    fn text(self, bytes: &[u8]) -> Result<Table> {
        let decoded = decode::decode(bytes, self.opening.encoding)?;
        let mut table = match Book::of_markup(&decoded.text, self.progress)? {
            Some(book) => self.book(book)?,
            None => self.delimited(&decoded.text)?,
        };
        table.notes.splice(..0, decoded.note);
        table.encodings = decoded.choices;
        Ok(table)
    }

    fn delimited(self, text: &str) -> Result<Table> {
        let name = self.name;
        require!(
            self.opening.sheet.is_none(),
            "{name} is not a workbook, so it has no sheets.",
            "Name no sheet."
        );
        let (grid, separator) = delimited::read(text, self.progress)?;
        let table = Table::of_grid(grid, Epoch::default(), self.opening, Vec::new())?;
        // Some programs end every row but the headings with a separator.
        let narrowest = table.lines().iter().map(Line::width).min().filter(|_| table.lines().len() > 1);
        let width = table.outline.header_width.map_or(usize::MAX, |width| width.max(narrowest.unwrap_or(0)));
        Ok(Table { format: Format::Delimited { separator, width }, ..table })
    }

    fn book(self, mut book: Book) -> Result<Table> {
        let tabs = book.tabs();
        let names: Vec<_> = tabs.iter().map(|tab| tab.name.clone()).collect();
        let mut best: Option<(&str, Table)> = None;
        let mut failure = None;
        for (index, tab) in
            tabs.iter().enumerate().filter(|(_, tab)| self.wants(&tab.name).unwrap_or(!tab.is_hidden))
        {
            let sheet = book.take(index, tab, self.progress)?;
            match Table::of_sheet(sheet, book.epoch(), self.opening) {
                Ok(table) if table.has_prices() => return Ok(table.among(&tab.name, names, self.opening)),
                Ok(table) if best.as_ref().is_some_and(|(_, best)| best.size() >= table.size()) => {}
                Ok(table) => best = Some((&tab.name, table)),
                // The line named for the headings may be on another sheet.
                Err(error) if self.opening.headings.is_some() => failure = Some(error),
                Err(error) => return Err(error),
            }
        }
        match best {
            Some((name, table)) => Ok(table.among(name, names, self.opening)),
            None => Err(failure.unwrap_or_else(|| self.no_such_sheet(&names))),
        }
    }

    /// Whether this is the sheet that the user named, if one was named.
    fn wants(self, sheet: &str) -> Option<bool> {
        self.opening.sheet.as_deref().map(|wanted| Name::new(wanted) == Name::new(sheet))
    }

    fn no_such_sheet(self, names: &[String]) -> Error {
        let wanted = quoted(self.opening.sheet.as_deref().unwrap_or_default());
        Error::new(
            format!("The workbook has no sheet {wanted}."),
            format!("Choose one of: {}.", names.join(", ")),
        )
    }
}
