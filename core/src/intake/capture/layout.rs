//! How an email is set out: its headers, its tables, and its wrapped lines.

use super::columns::has_prices;
use crate::intake::quick::{LONGEST_LINE, is_farewell};
use crate::intake::spelling::{Cursor, Lexicon};
use crate::intake::{Original, Table};
use crate::{Progress, Result};

/// Mail programs wrap lines at 65 to 78 letters, so a shorter line ended where its writer ended it.
const SHORTEST_WRAPPED: usize = 55;

pub(super) enum Block {
    Line(String),
    Table(Box<Table>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Header {
    From,
    Date,
    Subject,
    To,
}

const HEADERS: Lexicon<Header> = &[
    (Header::From, "from|von|de|发件人"),
    (Header::Date, "sent|date|gesendet|datum|envoyé|发送时间|日期|时间"),
    (Header::Subject, "subject|betreff|objet|主题"),
    (Header::To, "to|cc|bcc|an|à|reply-to|importance|attachments|收件人|抄送"),
];

pub(super) fn header(line: &str) -> Option<(Header, &str)> {
    let mut cursor = Cursor(line.trim_start_matches('*'));
    let header = cursor.pick(HEADERS).filter(|_| cursor.eat(":|："))?;
    Some((header, cursor.rest().trim_matches([' ', '*'])))
}

/// The cells of a line that tabs, bars or runs of spaces set in columns.
fn cells(line: &str) -> Vec<&str> {
    let line = line.trim_end_matches(['\r', ' ']);
    match line {
        _ if line.starts_with('>') => Vec::new(),
        _ if line.contains('\t') => line.split('\t').collect(),
        _ if line.contains('|') => line.trim().trim_matches('|').split('|').collect(),
        _ => line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect(),
    }
}

/// Makes a table of each run of lines in columns under headings for prices.
pub(super) fn tabulated(blocks: Vec<Block>, progress: &Progress) -> Result<Vec<Block>> {
    let is_row = |block: &Block| matches!(block, Block::Line(line) if cells(line).len() > 1 || is_rule(line));
    let mut done = Vec::new();
    let mut blocks = blocks.into_iter().peekable();
    while let Some(first) = blocks.next() {
        let mut run = vec![first];
        while let Some(next) = blocks.next_if(|next| is_row(&run[0]) && is_row(next)) {
            run.push(next);
        }
        let lines =
            run.iter().filter_map(|block| if let Block::Line(line) = block { Some(line) } else { None });
        let lines: Vec<_> = lines.filter(|line| !is_rule(line)).collect();
        // Spaces cannot show which cell of a short row is the empty one.
        let is_sure =
            |line: &&String| line.contains(['\t', '|']) || cells(line).len() == cells(lines[0]).len();
        let text: Vec<_> = lines.iter().map(|line| cells(line).join("\t")).collect();
        let table = (lines.len() > 1 && lines.iter().all(is_sure))
            .then(|| Table::read(&Original::pasted(&text.join("\n")), None, progress));
        match table.and_then(Result::ok).filter(has_prices) {
            Some(table) => done.push(Block::Table(Box::new(table))),
            None => done.extend(run),
        }
        progress.check()?;
    }
    Ok(done)
}

fn is_rule(line: &str) -> bool {
    line.contains("---") && line.chars().all(|letter| "-+=|: \t".contains(letter))
}

/// Joins the lines that a mail program broke, since "we have not" may end one and "sold" begin the next.
pub(super) fn unwrapped(blocks: Vec<Block>) -> Vec<Block> {
    let mut done = Vec::new();
    let mut last_length = 0;
    for block in blocks {
        let Block::Line(line) = &block else {
            done.push(block);
            continue;
        };
        let next = line.trim();
        let was = std::mem::replace(&mut last_length, line.chars().count());
        match done.last_mut() {
            Some(Block::Line(last)) if goes_on(last.trim(), was, next) => {
                *last = format!("{} {next}", last.trim_end())
            }
            _ => done.push(block),
        }
    }
    done
}

fn goes_on(last: &str, last_length: usize, next: &str) -> bool {
    let is_open = !last.ends_with(['.', '!', '?', ':', '。', '！', '？'])
        && !last.starts_with('>')
        && header(last).is_none();
    let is_new = next.is_empty()
        || next.starts_with(['-', '*', '•', '>'])
        || header(next).is_some()
        || is_farewell(next);
    let is_wrapped = last_length >= SHORTEST_WRAPPED && last.len() + next.len() < LONGEST_LINE;
    is_open && !is_new && is_wrapped
}
