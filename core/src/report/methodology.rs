//! A price's rules as a document for its subscribers.

use super::bulletin::disclaimer;
use super::document::{Block, Document};
use super::format::{Format, pdf, text};
use crate::Result;
use crate::desk::Desk;
use crate::error::refuse;
use crate::methodology::Methodology;
use crate::values::words;

/// As PDF or text. With a desk, it comes from that agency and ends with its change log.
pub fn export_methodology(rules: &Methodology, desk: Option<&Desk>, format: Format) -> Result<Vec<u8>> {
    let mut document = document(rules);
    if let Some(desk) = desk {
        let agency = desk.masthead()?.agency.or(desk.people()?.desk_name().cloned());
        document.masthead = agency.map_or(document.masthead, |agency| agency.to_string());
        let changes = desk.methodologies()?.change_log(&rules.code);
        document.blocks.extend((!changes.is_empty()).then_some(Block::Heading("Change log")));
        document.blocks.extend(changes.into_iter().map(Block::Paragraph));
    }
    document.blocks.extend(disclaimer(rules.follows().into_iter()).map(Block::SmallPrint));
    match format {
        Format::Pdf => pdf::write(&document),
        Format::Text => Ok(text::write(&document).into_bytes()),
        _ => refuse!("A methodology is not a table.", "End the name with .pdf, .txt or .toml."),
    }
}

fn document(rules: &Methodology) -> Document {
    let version = match rules.version {
        1 => "1".into(),
        later => format!("{later}, in effect from {}", words::date(rules.effective)),
    };
    let mut facts = vec![("Code", rules.code.to_string()), ("Market", rules.market().to_owned())];
    facts.extend(rules.unit.map(|unit| ("Unit", unit.to_string())));
    facts.push(("Version", version));
    let mut blocks =
        vec![Block::Title { text: rules.name.clone(), detail: "Methodology".into() }, Block::Facts(facts)];
    for paragraph in rules.in_words() {
        blocks.extend([Block::Heading(paragraph.heading), Block::Paragraph(paragraph.sentences.join(" "))]);
    }
    let label = format!("Methodology of {}, version {}", rules.code, rules.version);
    Document { masthead: "Price methodology".into(), label, blocks }
}
