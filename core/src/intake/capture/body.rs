//! The text of an email or of pasted notes: what is new in it, and what is quoted, signed or tabulated.

use super::item::{Item, Sent};
use super::layout::{Block, Header, header, tabulated, unwrapped};
use crate::intake::quick::{Stamp, find_day, is_farewell};
use crate::intake::spelling::Cursor;
use crate::point::Channel;
use crate::{Progress, Result};

const FORWARDS: &str = "fw:|fwd:|wg:|tr:|转发";
const REPLIES: &str = "re:|aw:|回复|答复";

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// Nothing has been said yet, so headers are this email's own.
    Top,
    Text,
    Signature,
    /// All that follows is an earlier email.
    History,
}

pub(super) struct Body<'a> {
    items: Vec<Item>,
    sent: Sent,
    part: Part,
    /// The next `From:` begins the email that this one forwards.
    is_forward: bool,
    subject: Option<usize>,
    progress: &'a Progress,
}

impl<'a> Body<'a> {
    pub fn new(items: Vec<Item>, sent: Sent, progress: &'a Progress) -> Self {
        let part = if sent.by.is_some() { Part::Text } else { Part::Top };
        Self { items, sent, part, is_forward: false, subject: None, progress }
    }

    pub fn subject(&mut self, subject: &str) {
        let is_first = self.subject.is_none();
        self.is_forward = is_first && Cursor(subject).sees(FORWARDS);
        self.subject = Some(self.items.len());
        self.items.push(Item::Subject(subject.into()));
    }

    /// The items, and who sent the innermost email that is read.
    pub fn read(mut self, blocks: Vec<Block>) -> Result<(Vec<Item>, Sent)> {
        for block in unwrapped(tabulated(blocks, self.progress)?) {
            match block {
                Block::Line(line) if line.trim().is_empty() => {}
                Block::Line(line) => self.line(line.trim()),
                Block::Table(table) if self.part == Part::History => {
                    self.items.extend(table.top_lines().iter().map(|(_, line)| Item::Quoted(line.clone())));
                }
                Block::Table(table) => {
                    self.items.push(Item::Sheet { table, name: String::new(), sent: self.sent.clone() })
                }
            }
        }
        self.read_subject_alone();
        Ok((self.items, self.sent))
    }

    fn line(&mut self, line: &str) {
        let lower = line.to_lowercase();
        let header = header(line).filter(|(header, _)| self.part == Part::Top || *header == Header::From);
        if lower.contains("forwarded message") && self.part != Part::History {
            self.is_forward = true;
            return self.items.push(Item::Frame(line.into()));
        }
        if self.part != Part::Top
            && self.part != Part::History
            && (header.is_some() || begins_history(&lower))
        {
            self.part = if self.is_forward { Part::Top } else { Part::History };
            self.is_forward = false;
            if header.is_none() {
                return self.items.push(Item::Frame(line.into()));
            }
        }
        let item = match (self.part, header) {
            (Part::History, _) => Item::Quoted(line.into()),
            _ if line.starts_with('>') || is_attribution(&lower) => Item::Quoted(line.into()),
            (_, Some((Header::Subject, subject))) => return self.subject(subject),
            (_, Some((header, value))) => {
                self.take_header(header, value);
                Item::Frame(line.into())
            }
            (Part::Signature, _) if !Cursor(line).sees("ps|p.s.") => Item::Frame(line.into()),
            _ if line == "--"
                || lower.starts_with("sent from my")
                || (is_farewell(line) && self.has_a_figure()) =>
            {
                self.part = Part::Signature;
                Item::Frame(line.into())
            }
            _ => {
                self.part = Part::Text;
                Item::Said { text: line.into(), body: 0, sent: self.sent.clone() }
            }
        };
        self.items.push(item);
    }

    /// "Thanks" also opens a reply, ahead of its prices.
    fn has_a_figure(&self) -> bool {
        self.items.iter().any(|item| match item {
            Item::Said { text, .. } => text.contains(char::is_numeric),
            other => matches!(other, Item::Sheet { .. }),
        })
    }

    fn take_header(&mut self, header: Header, value: &str) {
        self.sent.channel = Some(Channel::Email);
        if header == Header::From {
            self.sent.by = Some(value.replace("[mailto:", "<").replace(']', ">").replace('"', ""));
        } else if header == Header::Date {
            self.sent = Sent { day: find_day(value), time: None, offset: None, ..self.sent.clone() };
            if let Some(stamp) = Stamp::find(value) {
                let day = self.sent.day;
                self.sent.stamp(Stamp { day: day.or(stamp.day), ..stamp });
            }
        }
    }

    /// Some say it all in the subject.
    fn read_subject_alone(&mut self) {
        let has_a_figure = self.has_a_figure();
        let Some(item) = self.subject.and_then(|at| self.items.get_mut(at)) else { return };
        if let Item::Subject(subject) = item
            && !has_a_figure
            && !Cursor(subject).sees(REPLIES)
        {
            *item = Item::Said { text: subject.clone(), body: 0, sent: self.sent.clone() };
        }
    }
}

fn begins_history(lower: &str) -> bool {
    ["original message", "原始邮件", "ursprüngliche nachricht"]
        .iter()
        .any(|mark| lower.contains(mark) && lower.starts_with(['-', '_']))
}

/// "On Monday, Ana wrote:"
fn is_attribution(lower: &str) -> bool {
    ["wrote:", "写道：", "写道:", "a écrit :"].iter().any(|verb| lower.ends_with(verb))
        || (lower.contains(" schrieb ") && lower.ends_with(':'))
}
