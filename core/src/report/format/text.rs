//! Plain text, for a terminal, an email or a chat. Paragraphs are left for the reader's program to wrap.

use crate::report::document::{Block, Document};
use crate::report::table::{Align, Cell, Table};

pub(in crate::report) fn write(document: &Document) -> String {
    let parts = std::iter::once(document.masthead.clone()).chain(document.blocks.iter().map(block));
    let text = parts.collect::<Vec<_>>().join("\n\n") + "\n";
    // A terminal would obey control characters in someone's commentary.
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

fn block(block: &Block) -> String {
    let underlined = |text: &str, line: &str| format!("{text}\n{}", line.repeat(columns_taken(text)));
    match block {
        Block::Title { text, detail } => format!("{}\n{detail}", underlined(text, "=")).trim_end().to_owned(),
        Block::Headline { figure, detail } => format!("{figure}\n{detail}"),
        Block::Heading(text) => underlined(text, "-"),
        Block::Paragraph(text) | Block::Notice(text) | Block::SmallPrint(text) => text.clone(),
        Block::Facts(facts) => {
            let rows: Vec<_> =
                facts.iter().map(|(label, value)| vec![format!("{label}:"), value.clone()]).collect();
            lined_up(&rows, &[Align::Left; 2])
        }
        Block::Table(rows) => table(rows),
    }
}

fn table(table: &Table) -> String {
    let mut rows = vec![table.heads().iter().map(|&head| head.to_owned()).collect()];
    rows.extend(table.rows().iter().map(|row| row.iter().map(Cell::to_string).collect()));
    lined_up(&rows, &Vec::from_iter((0..table.heads().len()).map(|index| table.align(index))))
}

fn lined_up(rows: &[Vec<String>], aligns: &[Align]) -> String {
    let widest = |index: usize| rows.iter().map(|row| columns_taken(&row[index])).max().unwrap_or(0);
    let widths: Vec<_> = (0..aligns.len()).map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(aligns).map(|((text, width), align)| {
            let padding = " ".repeat(width - columns_taken(text));
            match align {
                Align::Left => format!("{text}{padding}"),
                Align::Right => format!("{padding}{text}"),
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub(super) fn columns_taken(text: &str) -> usize {
    text.chars().map(|letter| if is_wide(letter) { 2 } else { 1 }).sum()
}

/// Chinese, Japanese and Korean characters and their punctuation.
pub(super) fn is_wide(letter: char) -> bool {
    matches!(
        letter,
        '\u{2e80}'..='\u{9fff}'
            | '\u{ac00}'..='\u{d7af}'
            | '\u{f900}'..='\u{faff}'
            | '\u{fe30}'..='\u{fe4f}'
            | '\u{ff00}'..='\u{ff60}'
            | '\u{ffe0}'..='\u{ffe6}'
            | '\u{20000}'..='\u{3ffff}'
    )
}

/// Joiners, direction marks and variation selectors, which take no room.
pub(super) fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}
