//! What a reader sees, whether it is set as a PDF or copied as text.

use super::table::Table;

pub(super) struct Document {
    /// Who it comes from.
    pub masthead: String,
    /// What it is, in a few words for the top of every page.
    pub label: String,
    pub blocks: Vec<Block>,
}

pub(super) enum Block {
    Title {
        text: String,
        detail: String,
    },
    /// The figure that the reader came for.
    Headline {
        figure: String,
        detail: String,
    },
    Heading(&'static str),
    Paragraph(String),
    /// Something that must not be missed.
    Notice(String),
    Facts(Vec<(&'static str, String)>),
    Table(Table),
    SmallPrint(String),
}

pub(super) const DEMONSTRATION: &str = "Demonstration: the data is invented.";

/// Someone's text, a paragraph for each line that they typed.
pub(super) fn paragraphs(text: &str) -> Vec<String> {
    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect()
}
