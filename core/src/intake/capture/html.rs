//! An email's HTML as lines and tables, in order.

use scraper::{ElementRef, Html, Node};

use super::layout::Block;
use crate::intake::Table;
use crate::{Progress, Result};

const BLOCKS: [&str; 14] =
    ["p", "div", "br", "li", "tr", "hr", "h1", "h2", "h3", "h4", "table", "blockquote", "pre", "ul"];
/// Struck-out text has been taken back.
const UNSEEN: [&str; 7] = ["head", "style", "script", "title", "s", "strike", "del"];

enum Step<'a> {
    Enter(ElementRef<'a>),
    Text(&'a str),
    EndLine,
    EndQuotation,
}

pub(super) fn blocks(html: &str, progress: &Progress) -> Result<Vec<Block>> {
    // This also refuses a page that is too large or too deep.
    let has_tables = !Table::all_in_html(html, progress)?.is_empty();
    let page = Html::parse_document(html);
    let mut blocks = Vec::new();
    let mut line = String::new();
    let mut quotations = 0_usize;
    let mut steps = vec![Step::EndLine, Step::Enter(page.root_element())];
    while let Some(step) = steps.pop() {
        let name = if let Step::Enter(element) = step { element.value().name() } else { "" };
        let ends_line = BLOCKS.contains(&name) || matches!(step, Step::EndLine | Step::EndQuotation);
        if ends_line && !line.trim().is_empty() {
            let words: Vec<_> = line.split_whitespace().collect();
            let mark = if quotations > 0 { "> " } else { "" };
            // The blank keeps it from being taken for the wrapped start of the next.
            blocks.extend([Block::Line(format!("{mark}{}", words.join(" "))), Block::Line(String::new())]);
            line.clear();
        }
        match step {
            Step::Text(text) => line.push_str(text),
            Step::EndLine => {}
            Step::EndQuotation => quotations -= 1,
            Step::Enter(_) if UNSEEN.contains(&name) => {}
            Step::Enter(element) => {
                if let Some(table) = data_table(element, progress)?.filter(|_| has_tables && quotations == 0)
                {
                    blocks.push(Block::Table(Box::new(table)));
                    continue;
                }
                quotations += usize::from(name == "blockquote");
                steps.extend(match name {
                    "blockquote" => Some(Step::EndQuotation),
                    "td" | "th" => Some(Step::Text(" ")),
                    _ => ends_line.then_some(Step::EndLine),
                });
                steps.extend(element.children().rev().filter_map(|child| match child.value() {
                    Node::Text(text) => Some(Step::Text(text)),
                    _ => ElementRef::wrap(child).map(Step::Enter),
                }));
            }
        }
    }
    Ok(blocks)
}

/// A table of figures, as against one that only lays out the page.
fn data_table(element: ElementRef, progress: &Progress) -> Result<Option<Table>> {
    let is_table = |element: &ElementRef| element.value().name() == "table";
    if !is_table(&element) || element.descendent_elements().skip(1).any(|inner| is_table(&inner)) {
        return Ok(None);
    }
    Ok(Table::all_in_html(&element.html(), progress)?.pop().filter(super::columns::has_prices))
}
