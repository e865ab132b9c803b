//! Reading every item of what was received, as the user's answers stand.

use std::collections::BTreeMap;

use super::cells::Sheet;
use super::columns::Columns;
use super::dating::Dating;
use super::instructions::Instructions;
use super::item::{Item, Sent};
use super::passage::{Capture, Passage, Role};
use super::received::Received;
use super::small_print;
use super::talk::Talk;
use crate::intake::quick::{Named, Stamp, find_day};
use crate::intake::{DateOrder, Reader, Table};
use crate::{Progress, Result};

impl Received {
    pub(crate) fn read(
        &self,
        reader: &Reader,
        instructions: &Instructions,
        progress: &Progress,
    ) -> Result<Capture> {
        let original = self.original.clone();
        let notes = self.notes.clone();
        let mut capture = Capture {
            original,
            notes,
            read_at: reader.now,
            passages: Vec::new(),
            questions: Vec::new(),
            strangers: Vec::new(),
        };
        let day = reader.day;
        let today = reader.today();
        let items: Vec<_> = self.items.iter().map(|item| titled(item, reader)).collect();
        let settled =
            instructions.options.dates.map_or_else(|| Dating::settle(items.iter().flatten(), day, today), Ok);
        let order = settled.unwrap_or_else(|question| {
            capture.questions.push(question);
            DateOrder::DayFirst
        });
        let mut talk = Talk::new(reader, instructions, Dating { order, day, today });
        let mut said = Vec::new();
        for (index, (item, sent)) in self.items.iter().zip(&items).enumerate() {
            progress.report(index, self.items.len())?;
            let passage = match (item, sent) {
                (Item::Said { text, body, .. }, Some(sent)) => {
                    said.push((capture.passages.len(), sent));
                    talk.passage(&mut capture.passages, (text, *body), sent)?
                }
                (Item::Sheet { table, name, .. }, Some(sent)) => {
                    read_sheet((table, name), sent, &mut talk, &mut capture, progress)?;
                    continue;
                }
                (Item::Subject(text), _) => talk.subject(text),
                (Item::Quoted(text), _) => Passage::plain(text, Role::Quoted),
                (Item::Frame(text) | Item::Said { text, .. } | Item::Sheet { name: text, .. }, _) => {
                    Passage::plain(text, Role::Frame)
                }
            };
            capture.passages.push(passage);
        }
        small_print::apply(&said, &mut capture.passages, instructions);
        capture.strangers = talk.strangers;
        Ok(capture)
    }
}

/// The lines above a table's headings.
fn titles(table: &Table) -> Vec<&str> {
    let mut above: Vec<_> = table.lines_above().collect();
    above.pop();
    above
}

/// Who sent an item and when. A sheet that came alone may say so in its titles or its name.
fn titled(item: &Item, reader: &Reader) -> Option<Sent> {
    let (table, name, mut sent) = match item {
        Item::Said { sent, .. } => return Some(sent.clone()),
        Item::Sheet { table, name, sent } => (table, name, sent.clone()),
        _ => return None,
    };
    let titles = titles(table);
    if sent.by.is_none() {
        let name = name.replace(['_', '-', '.'], " ");
        sent.by = titles
            .iter()
            .copied()
            .chain([name.as_str()])
            .find_map(|title| reader.firm_in(title))
            .map(|firm| firm.to_string());
    }
    if sent.day.is_none() {
        sent.day = titles.iter().find_map(|title| find_day(title));
        if let Some(stamp) = titles.iter().find_map(|title| Stamp::find(title)) {
            sent.stamp(stamp);
        }
    }
    Some(sent)
}

fn read_sheet(
    (table, name): (&Table, &str),
    sent: &Sent,
    talk: &mut Talk,
    capture: &mut Capture,
    progress: &Progress,
) -> Result<()> {
    let reader = talk.reader;
    let instructions = talk.instructions;
    let sent = if talk.is_own(sent) { Sent { by: None, ..sent.clone() } } else { sent.clone() };
    let envelope = talk.envelope(&sent)?;
    let titles = titles(table);
    let headings = table.headings().join("\t");
    let title = reader.label(&format!("{} {headings}", titles.join(". ")), &envelope);
    capture
        .passages
        .extend(titles.into_iter().chain([headings.as_str()]).map(|text| Passage::plain(text, Role::Frame)));
    let is_elsewhere = |note: &&String| !note.contains("skipped as a title");
    capture.notes.extend(table.notes().iter().filter(is_elsewhere).cloned());
    if let Some(Named::OneOf(_)) = envelope.sender {
        capture
            .notes
            .push(format!("The sender of {name} could be more than one firm, so its points have no source."));
    }
    let columns = Columns::of(table, &instructions.options, reader)?;
    let mut sheet = Sheet {
        table,
        columns,
        reader,
        instructions,
        envelope,
        title,
        progress,
        questions: Vec::new(),
        last_price: None,
        readings: BTreeMap::new(),
    };
    for line in table.lines() {
        let passage = sheet.row(line, capture.passages.len())?;
        capture.passages.push(passage);
    }
    capture.questions.extend(sheet.questions);
    Ok(())
}
