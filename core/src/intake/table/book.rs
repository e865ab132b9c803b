//! Any file that has sheets.

use super::sheet::{Sheet, Tab};
use super::workbook::Workbook;
use super::{html, ods, spreadsheet_ml};
use crate::error::{refuse, require};
use crate::intake::spelling::Epoch;
use crate::{Progress, Result};

/// How much of a text is looked at to tell whether it is markup.
const SAMPLE: usize = 4096;

pub(super) enum Book<'a> {
    /// Its sheets are read as they are asked for.
    Excel(Box<Workbook<'a>>),
    Markup(Vec<(Tab, Sheet)>),
}

impl Book<'_> {
    /// `None` if the text is neither HTML nor XML.
    pub fn of_markup(text: &str, progress: &Progress) -> Result<Option<Self>> {
        let text = text.trim_start();
        let start = &text[..text.floor_char_boundary(SAMPLE)];
        let sheets = if !start.starts_with('<') {
            return Ok(None);
        } else if start.contains(spreadsheet_ml::NAMESPACE)
            && start.contains("Workbook ")
            && !start.contains("<html")
        {
            spreadsheet_ml::read(text, progress)?
        } else if start.contains(ods::NAMESPACE) {
            ods::read(text, progress)?
        } else if html::is_html(start) || start.starts_with("<!") {
            html::read(text, progress)?
        } else if start.starts_with("<?xml") {
            refuse!(
                "The file is XML, but not a table that can be read.",
                "Download it as CSV, or open it in a spreadsheet and save it as xlsx."
            )
        } else {
            // As in `<DATE>,<CLOSE>`.
            return Ok(None);
        };
        require!(
            !sheets.is_empty(),
            "The file is a web page with no table in it.",
            "Download it again: a site may have sent its sign-in page instead."
        );
        Ok(Some(Self::Markup(sheets)))
    }

    pub fn tabs(&self) -> Vec<Tab> {
        match self {
            Self::Excel(workbook) => workbook.tabs(),
            Self::Markup(sheets) => sheets.iter().map(|(tab, _)| tab.clone()).collect(),
        }
    }

    pub fn epoch(&self) -> Epoch {
        if let Self::Excel(workbook) = self { workbook.epoch() } else { Epoch::default() }
    }

    /// The sheet at `index` among the tabs. Each can be taken once.
    pub fn take(&mut self, index: usize, tab: &Tab, progress: &Progress) -> Result<Sheet> {
        match self {
            Self::Excel(workbook) => workbook.sheet(&tab.name, progress),
            Self::Markup(sheets) => Ok(std::mem::take(&mut sheets[index].1)),
        }
    }
}
