//! Emails: an .eml file with its attachments, or the text of one as a mail program shows it.

use std::sync::Arc;

use chrono::{FixedOffset, NaiveDate, NaiveTime};
use mail_parser::{Message, MessageParser, MimeHeaders};

use super::body::Body;
use super::html;
use super::item::{Item, Sent};
use super::layout::{self, Block};
use crate::intake::quick::Day;
use crate::intake::{Original, Table};
use crate::point::Channel;
use crate::{Error, Progress, Result};

const SHEETS: [&str; 7] = [".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"];
/// Emails attached to emails are followed this far.
const MOST_DEPTH: usize = 2;

/// Whether the bytes begin with the headers that only a mail server or program writes.
pub(super) fn is_file(original: &Original) -> bool {
    let start =
        String::from_utf8_lossy(&original.bytes[..original.bytes.len().min(64 * 1024)]).to_ascii_lowercase();
    let headers: Vec<_> =
        start.trim_start_matches('\u{feff}').lines().take_while(|line| !line.is_empty()).collect();
    let has = |name: &str| headers.iter().any(|line| line.starts_with(name));
    has("from:")
        && (["mime-version:", "content-type:", "message-id:", "received:"].into_iter().any(has)
            || original.name.to_lowercase().ends_with(".eml"))
}

/// `notes` gains each attachment that is not read.
pub(super) fn items(bytes: &[u8], notes: &mut Vec<String>, progress: &Progress) -> Result<Vec<Item>> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let message = MessageParser::default().parse(bytes);
    let message = message
        .ok_or_else(|| Error::new("The email cannot be read.", "Copy its text and paste that instead."))?;
    read(&message, 0, notes, progress)
}

fn read(message: &Message, depth: usize, notes: &mut Vec<String>, progress: &Progress) -> Result<Vec<Item>> {
    let sent = sent(message);
    let subject = message.subject().unwrap_or_default();
    let mut items = vec![Item::Frame(format!("From: {}", sent.by.as_deref().unwrap_or_default()))];
    items.extend(message.date().map(|date| Item::Frame(format!("Date: {}", date.to_rfc822()))));
    let mut body = Body::new(items, sent, progress);
    body.subject(subject);
    let page = message.html_bodies().find(|part| part.is_text_html()).and_then(|part| part.text_contents());
    let has_text = message.text_bodies().any(|part| !part.is_text_html());
    let blocks = match page {
        Some(page) if !has_text || page.to_ascii_lowercase().contains("<table") => {
            html::blocks(page, progress)?
        }
        _ => message
            .text_bodies()
            .filter_map(|part| part.text_contents())
            .flat_map(str::lines)
            .map(|line| Block::Line(line.into()))
            .collect(),
    };
    let (mut items, sent) = body.read(blocks)?;
    for part in message.attachments() {
        let name = part.attachment_name().unwrap_or_default().to_owned();
        if let Some(inner) = part.message().filter(|_| depth < MOST_DEPTH) {
            items.extend(read(inner, depth + 1, notes, progress)?);
        } else if SHEETS.iter().any(|ending| name.to_lowercase().ends_with(ending)) {
            let original = Original { name: name.clone(), bytes: Arc::new(part.contents().to_vec()) };
            let table = Table::read(&original, None, progress)
                .map_err(|error| error.explained(&format!("{name} is attached.")))?;
            items.push(Item::Frame(format!("Attached: {name}")));
            items.push(Item::Sheet { table: Box::new(table), name, sent: sent.clone() });
        } else if !name.is_empty() && part.content_type().is_none_or(|kind| kind.ctype() != "image") {
            notes.push(format!("The attachment {name} is not a sheet, and is not read."));
        }
    }
    Ok(items)
}

fn sent(message: &Message) -> Sent {
    let by = message.from().and_then(|from| from.first()).map(|from| match (from.name(), from.address()) {
        (Some(name), Some(address)) => format!("{name} <{address}>"),
        (name, address) => name.or(address).unwrap_or_default().to_owned(),
    });
    let mut sent = Sent { by, channel: Some(Channel::Email), ..Sent::default() };
    if let Some(date) = message.date() {
        let east = (i32::from(date.tz_hour) * 60 + i32::from(date.tz_minute)) * 60;
        sent.day = NaiveDate::from_ymd_opt(date.year.into(), date.month.into(), date.day.into()).map(Day::On);
        sent.time = NaiveTime::from_hms_opt(date.hour.into(), date.minute.into(), date.second.into());
        sent.offset = FixedOffset::east_opt(if date.tz_before_gmt { -east } else { east });
    }
    sent
}

/// Whether a text begins with an email's `From:` and the lines that go with it.
pub(super) fn is_text(lines: &[&str]) -> bool {
    let headers: Vec<_> =
        lines.iter().take(6).filter_map(|line| layout::header(line)).map(|(header, _)| header).collect();
    headers.contains(&layout::Header::From)
        && (headers.len() > 1 || lines.first().is_some_and(|line| layout::header(line).is_some()))
}
