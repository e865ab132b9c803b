//! XML as a run of steps, for the two spreadsheet formats that are written in it.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::grid::report_row;
use super::workbook::damaged;
use crate::{Progress, Result};

/// Names are without their prefix.
pub(super) enum Step<'a> {
    Open(&'a str, Tag<'a>),
    Text(&'a str),
    Close(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn get(self, name: &str) -> Option<String> {
        let found = self.0.attributes().flatten().find(|pair| pair.key.local_name().into_inner() == name)?;
        Some(unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }
}

/// A file that is cut short is refused, since its last rows are lost.
pub(super) fn walk(xml: &str, progress: &Progress, mut visit: impl FnMut(Step) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut depth = 0_usize;
    for count in 0.. {
        report_row(progress, count, reader.buffer_position() as usize, xml.len())?;
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => {
                depth += 1;
                visit(Step::Open(tag.local_name().into_inner(), Tag(&tag)))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(Step::Close(tag.local_name().into_inner()))?;
            }
            Event::Text(text) => visit(Step::Text(&text))?,
            Event::CData(text) => visit(Step::Text(&text))?,
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                visit(Step::Text(&unescape(&written).unwrap_or(written.as_str().into())))?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    if depth == 0 { Ok(()) } else { Err(damaged(())) }
}
