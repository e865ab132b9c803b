//! CSV and its relatives.

use std::collections::BTreeMap;

use super::grid::{Cell, Grid, Line, Stored, report_row};
use super::signs::{is_data, known_headings};
use crate::error::require;
use crate::{Error, Progress, Result};

/// The last of those that fit equally well is taken.
const SEPARATORS: [u8; 4] = *b"|;\t,";
const SAMPLE_BYTES: usize = 64_000;
const SAMPLE_ROWS: usize = 60;

/// The cells of `text`, and the separator between them.
pub(super) fn read(text: &str, progress: &Progress) -> Result<(Grid, u8)> {
    let separator = SEPARATORS.into_iter().max_by_key(|separator| fit(text, *separator)).unwrap_or(b',');
    let mut grid = Grid::default();
    let mut record = csv::StringRecord::new();
    let mut reader = reader(text.as_bytes(), separator);
    let mut line = 1;
    let mut counted = 0;
    let damaged = |error| Error::new(format!("The table is damaged: {error}."), "Save it again as CSV.");
    for row in 0.. {
        if !reader.read_record(&mut record).map_err(damaged)? {
            break;
        }
        // The reader's own line numbers drift with CRLF and blank lines.
        let read = text.get(counted..reader.position().byte() as usize).unwrap_or_default();
        let (gap, written) = read.split_at(read.len() - read.trim_start_matches(['\r', '\n']).len());
        let written = written.trim_end_matches(['\r', '\n']);
        line += line_ends(gap);
        let breaks = line_ends(written);
        require!(
            breaks == 0 || !hides_rows(written, separator, grid.lines.last().map(Line::width)),
            "A quotation mark opened on line {line} is never closed.",
            "Close it or remove it: it hides the rows after it."
        );
        grid.push(line, record.iter().map(|text| Cell { text, stored: Stored::Text }))?;
        line += breaks;
        counted += gap.len() + written.len();
        report_row(progress, row, counted, text.len())?;
    }
    Ok((grid, separator))
}

/// Whether a record of several lines is really several rows, run together by stray quotation marks.
fn hides_rows(written: &str, separator: u8, width_above: Option<usize>) -> bool {
    let separator = char::from(separator);
    let pieces: Vec<_> = written.split('"').collect();
    let is_open = pieces.len().is_multiple_of(2);
    // Every second piece is quoted. What follows it is nothing, as in a doubled mark, or the next cell.
    let closes_badly = |pair: &[&str]| {
        let after = pair[1].trim_start_matches(' ');
        pair[0].contains(['\r', '\n']) && !after.is_empty() && !after.starts_with(separator)
    };
    let is_row = |line: &str| Some(line.split(separator).count()) == width_above.filter(|width| *width > 1);
    let mut lines = written.split(['\r', '\n']);
    let reads_as_rows = lines.next().is_some_and(is_row)
        && lines.any(|line| is_row(line) && line.split([separator, '"']).any(is_data));
    is_open || pieces[1..].chunks_exact(2).any(closes_badly) || reads_as_rows
}

fn reader(bytes: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(bytes)
}

fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    let ends = |(index, byte): &(usize, &u8)| {
        **byte == b'\n' || (**byte == b'\r' && bytes.get(index + 1) != Some(&b'\n'))
    };
    bytes.iter().enumerate().filter(ends).count()
}

/// The right separator shows known headings, and gives many rows the same width.
fn fit(text: &str, separator: u8) -> (usize, Option<(usize, usize)>) {
    let sample = &text.as_bytes()[..text.floor_char_boundary(SAMPLE_BYTES)];
    let mut known = 0;
    let mut rows_by_width = BTreeMap::new();
    for record in
        reader(sample, separator).records().take(SAMPLE_ROWS).flatten().filter(|record| record.len() > 1)
    {
        known = known.max(known_headings(record.iter()));
        *rows_by_width.entry(record.len()).or_insert(0) += 1;
    }
    (if known > 1 { known } else { 0 }, rows_by_width.into_iter().map(|(width, rows)| (rows, width)).max())
}
