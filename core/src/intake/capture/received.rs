//! Telling a chat from an email, a sheet or plain notes.

use std::path::Path;
use std::sync::Arc;

use super::body::Body;
use super::columns::{Columns, Looks, has_prices};
use super::item::{Item, Sent};
use super::layout::Block;
use super::{chat, email};
use crate::error::require;
use crate::files::MEGABYTE;
use crate::intake::table::{is_figure, text_of};
use crate::intake::{Opening, Original, ReadOptions, Reader, Table};
use crate::values::words;
use crate::{Progress, Result};

const MOST_MEGABYTES: u64 = 25;
const MOST_TEXT_MEGABYTES: u64 = 2;
const MOST_LINES: usize = 10_000;
const TOO_LONG: &str = "Paste only the part with today's prices, or import it as a table.";

/// A chat, an email or a sheet, cut up and ready to be read.
#[derive(Clone, Debug)]
pub struct Received {
    pub(super) original: Original,
    pub(super) items: Vec<Item>,
    pub(super) notes: Vec<String>,
}

impl Received {
    pub fn open(
        original: &Original,
        opening: &Opening,
        reader: &Reader,
        progress: &Progress,
    ) -> Result<Self> {
        let name = &original.name;
        require!(
            original.bytes.len() as u64 <= MOST_MEGABYTES * MEGABYTE,
            "{name} is over the {MOST_MEGABYTES} MB limit for a chat, an email or a broker's sheet.",
            "{TOO_LONG}"
        );
        let mut notes = Vec::new();
        let mut items = match email::is_file(original) {
            true => email::items(&original.bytes, &mut notes, progress)?,
            false => items(original, opening, reader, &mut notes, progress)?,
        };
        let rows = |item: &Item| if let Item::Sheet { table, .. } = item { table.lines().len() } else { 1 };
        check_length(name, items.iter().map(rows).sum())?;
        require!(!items.is_empty(), "There is nothing in {name}.", "Check what was copied.");
        lend_remarks(&mut items);
        for item in &mut items {
            // One product's quantity may well be the sum of two others'.
            if let Item::Sheet { table, .. } = item
                && let Some(column) = Columns::of(table, &ReadOptions::default(), reader)?.product
            {
                table.keep_rows_named_in(column);
            }
        }
        Ok(Self { original: original.clone(), items, notes })
    }

    /// Refuses a file that is over the limit without reading it.
    pub fn load(path: &Path) -> Result<Original> {
        Original::open_within(path, MOST_MEGABYTES)
    }

    /// A quick look, at no more than the start of a long text.
    pub fn looks(original: &Original, reader: &Reader) -> Looks {
        const GLANCE: usize = 32 * 1024;
        if email::is_file(original) {
            return Looks::Message;
        }
        let opening = Opening::default();
        let mut start = original.clone();
        match text_of(original, &opening, &mut Vec::new()) {
            Ok(Some(text)) if text.len() > GLANCE => {
                let end = text[..text.floor_char_boundary(GLANCE)].rfind('\n').unwrap_or(0);
                start.bytes = Arc::new(text.as_bytes()[..end].to_vec());
            }
            Ok(None) if original.bytes.len() > 4 * GLANCE => return Looks::Table,
            _ => {}
        }
        match Self::open(&start, &opening, reader, &Progress::default())
            .as_ref()
            .map(|received| &received.items[..])
        {
            Ok([Item::Sheet { table, .. }]) => Columns::of(table, &ReadOptions::default(), reader)
                .map_or(Looks::Table, |columns| columns.looks(table)),
            Ok(_) => Looks::Message,
            Err(_) => Looks::Table,
        }
    }

    pub fn is_a_sheet(&self) -> bool {
        matches!(self.items[..], [Item::Sheet { .. }])
    }

    /// The headings of its first table.
    pub fn headings(&self) -> Vec<&str> {
        let first = self
            .items
            .iter()
            .find_map(|item| if let Item::Sheet { table, .. } = item { Some(table) } else { None });
        first.into_iter().flat_map(|table| table.headings()).map(String::as_str).collect()
    }
}

/// An email's "All prices in EUR/t" holds for its tables, as a sheet's own footer does.
fn lend_remarks(items: &mut [Item]) {
    let remark = |item: &Item| match item {
        Item::Subject(text) => Some(text.clone()),
        Item::Said { text, .. } if !text.contains(char::is_numeric) => Some(text.clone()),
        _ => None,
    };
    let remarks: Vec<_> = items.iter().filter_map(remark).collect();
    for item in items {
        if let Item::Sheet { table, .. } = item {
            table.add_margins(&remarks);
        }
    }
}

fn check_length(name: &str, lines: usize) -> Result<()> {
    let most = words::count(MOST_LINES, "line");
    require!(lines <= MOST_LINES, "{name} has more than {most}.", "{TOO_LONG}");
    Ok(())
}

fn items(
    original: &Original,
    opening: &Opening,
    reader: &Reader,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<Item>> {
    let name = &original.name;
    let sheet =
        |table| vec![Item::Sheet { table: Box::new(table), name: name.clone(), sent: Sent::default() }];
    let Some(text) = text_of(original, opening, notes)? else {
        return Table::open(original, opening, progress).map(sheet);
    };
    require!(
        text.len() as u64 <= MOST_TEXT_MEGABYTES * MEGABYTE,
        "{name} is over the {MOST_TEXT_MEGABYTES} MB limit for text.",
        "{TOO_LONG}"
    );
    let text = text.replace("\r\n", "\n").replace(['\u{200e}', '\u{feff}'], "");
    let all: Vec<_> = text.split(['\n', '\r']).collect();
    let lines: Vec<_> = all.iter().map(|line| line.trim()).filter(|line| !line.is_empty()).collect();
    check_length(name, lines.len())?;
    let is_email = email::is_text(&lines);
    if !is_email {
        let is_named_a_sheet = [".csv", ".tsv"].iter().any(|ending| name.to_lowercase().ends_with(ending));
        let table = Table::open(original, opening, progress).ok().filter(|table| {
            is_a_sheet(table, &lines) || (is_named_a_sheet && !chat::is_chat(&lines, reader))
        });
        if let Some(table) = table {
            notes.clear();
            return Ok(sheet(table));
        }
        if chat::is_chat(&lines, reader) || chat::has_speakers(&lines, reader) {
            return Ok(chat::items(&lines, reader));
        }
    }
    let blocks = all.into_iter().map(|line| Block::Line(line.into())).collect();
    Ok(Body::new(Vec::new(), Sent::default(), progress).read(blocks)?.0)
}

/// Most of its lines are rows, under headings for prices or else with figures in cells of their own.
fn is_a_sheet(table: &Table, lines: &[&str]) -> bool {
    let rows = table.lines().iter().filter(|line| table.texts_in(line).any(is_figure)).count();
    let has_prose = lines
        .iter()
        .filter(|line| !line.contains([',', ';', '\t', '|']))
        .any(|line| line.contains(" at ") && line.contains(char::is_numeric));
    table.headings().len() > 1 && if has_prices(table) { !has_prose } else { 2 * rows >= lines.len() }
}
