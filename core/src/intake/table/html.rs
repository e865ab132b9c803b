//! The tables of a web page or an email, each as a sheet.

use scraper::{ElementRef, Html, Node};

use super::grid::Stored;
use super::sheet::{Allowance, MOST_COLUMNS, Place, Sheet, Tab};
use crate::error::require;
use crate::files::MEGABYTE;
use crate::{Progress, Result};

/// A page is held whole while it is read, at many times its size.
const MOST_MEGABYTES: u64 = 30;
/// The parser slows with the square of the depth.
const MOST_OPEN_BLOCKS: usize = 2000;

/// Whether a text that begins so is a web page, or part of one.
pub(super) fn is_html(start: &str) -> bool {
    let start = start.to_ascii_lowercase();
    let tags = ["<!doctype html", "<html", "<head", "<meta", "<body", "<table", "<style", "<div"];
    tags.iter().any(|tag| start.contains(tag))
}

pub(super) fn read(html: &str, progress: &Progress) -> Result<Vec<(Tab, Sheet)>> {
    require!(
        html.len() as u64 <= MOST_MEGABYTES * MEGABYTE,
        "The web page is over the {MOST_MEGABYTES} MB limit.",
        "Open it in a spreadsheet and save it as xlsx or CSV."
    );
    require!(
        !is_too_deep(html),
        "The web page is nested more than {MOST_OPEN_BLOCKS} deep.",
        "Copy its table and paste it instead."
    );
    let page = Html::parse_document(html);
    let mut sheets = Vec::new();
    let mut allowance = Allowance::default();
    for table in page.root_element().descendent_elements().filter(|element| is(*element, &["table"])) {
        progress.check()?;
        let tab = Tab { name: format!("Table {}", sheets.len() + 1), is_hidden: false };
        sheets.push((tab, sheet(table, &mut allowance)?));
    }
    Ok(sheets)
}

fn is_too_deep(html: &str) -> bool {
    let mut depth = 0_usize;
    html.split('<').any(|tag| {
        let name = tag.trim_start_matches('/').split(|letter: char| !letter.is_ascii_alphabetic()).next();
        let is_block = |block: &&str| name.is_some_and(|name| name.eq_ignore_ascii_case(block));
        if ["div", "table", "blockquote", "ul"].iter().any(is_block) {
            depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        }
        depth > MOST_OPEN_BLOCKS
    })
}

fn is(element: ElementRef, names: &[&str]) -> bool {
    names.contains(&element.value().name())
}

fn sheet(table: ElementRef, allowance: &mut Allowance) -> Result<Sheet> {
    let mut sheet = Sheet::default();
    // For each column, the first row that no cell from above reaches into.
    let mut free_from: Vec<u32> = Vec::new();
    let rows =
        table.child_elements().flat_map(|section| section.child_elements()).filter(|row| is(*row, &["tr"]));
    for (row, cells) in (0_u32..).zip(rows) {
        let mut column = 0;
        for cell in cells.child_elements().filter(|cell| is(*cell, &["td", "th"])) {
            while free_from.get(column).is_some_and(|free| *free > row) {
                column += 1;
            }
            let span =
                |name| cell.attr(name).and_then(|count| count.trim().parse::<u16>().ok()).unwrap_or(1).max(1);
            let place = Place { row, column: column as u32 };
            let last_row = row + u32::from(span("rowspan")) - 1;
            sheet.put(place, text_of(cell), Stored::Text, allowance)?;
            sheet.merge_down(place, last_row);
            let end = (column + usize::from(span("colspan"))).min(MOST_COLUMNS as usize);
            free_from.resize(free_from.len().max(end), 0);
            free_from[column..end].fill(last_row + 1);
            column = end;
        }
    }
    Ok(sheet)
}

/// What a cell shows. A table inside it is a sheet of its own, and a footnote's raised number is set apart.
fn text_of(cell: ElementRef) -> String {
    let mut text = String::new();
    let mut unread: Vec<_> = cell.children().rev().collect();
    while let Some(node) = unread.pop() {
        match node.value() {
            Node::Text(words) => text.push_str(words),
            Node::Element(element) => {
                let is_hidden = element
                    .attr("style")
                    .is_some_and(|style| style.replace(' ', "").contains("display:none"));
                match element.name() {
                    "table" | "script" | "style" | "s" | "strike" | "del" => continue,
                    _ if is_hidden => continue,
                    "br" | "p" | "div" | "li" => text.push(' '),
                    "sup" if text.ends_with(|last: char| last.is_ascii_digit()) => text.push('^'),
                    _ => {}
                }
                unread.extend(node.children().rev());
            }
            _ => {}
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
