//! Reading what people wrote, with what the conversation was about.

use chrono::NaiveDate;

use super::dating::Dating;
use super::instructions::{Instructions, Speaker};
use super::item::Sent;
use super::passage::{Passage, Role};
use super::retraction::Retraction;
use crate::Result;
use crate::intake::Reader;
use crate::intake::quick::{Envelope, Mention, Named};
use crate::intake::spelling::text::alike;
use crate::intake::spelling::{Moment, Notation};
use crate::point::Kind;
use crate::values::Name;

/// What chat programs call whoever exports the chat.
const ONESELF: [&str; 4] = ["you", "me", "我", "myself"];

pub(super) struct Talk<'a> {
    pub reader: &'a Reader,
    pub instructions: &'a Instructions,
    pub dating: Dating,
    pub strangers: Vec<String>,
    /// The product last named.
    topic: Mention,
    /// The day on which it was named.
    topic_day: Option<NaiveDate>,
    /// A product named on a line of its own.
    heading: Heading<Mention>,
    /// A kind, as in "offers today:".
    kind: Heading<Option<Kind>>,
    /// The day of the last message.
    day: Option<NaiveDate>,
    /// The place of that day's first.
    day_began: usize,
}

/// What a line says of the rest of its message.
#[derive(Default)]
struct Heading<T> {
    says: T,
    message: Sent,
}

impl<'a> Talk<'a> {
    pub fn new(reader: &'a Reader, instructions: &'a Instructions, dating: Dating) -> Self {
        Self {
            reader,
            instructions,
            dating,
            strangers: Vec::new(),
            topic: Mention::default(),
            topic_day: None,
            heading: Heading::default(),
            kind: Heading::default(),
            day: None,
            day_began: 0,
        }
    }

    pub fn is_own(&self, sent: &Sent) -> bool {
        let Some(by) = sent.by.as_deref().map(person) else { return false };
        if let Some(speaker) = Name::new(by).and_then(|name| self.instructions.remembered.speakers.get(&name))
        {
            return *speaker == Speaker::Reporter;
        }
        // "Rita" on the desk is "Kowalski, Rita" in Teams, unless the register knows another.
        let words = |name: &'_ str| {
            name.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_lowercase).collect::<Vec<_>>()
        };
        let mine = words(self.instructions.me.as_str());
        let theirs = words(by);
        let is_within =
            mine.iter().all(|word| theirs.contains(word)) || theirs.iter().all(|word| mine.contains(word));
        let is_registered = || {
            matches!(self.reader.sender(sent.by.as_deref().unwrap_or_default()), Some(Named::Registered(_)))
        };
        alike(by, self.instructions.me.as_str())
            || ONESELF.iter().any(|word| alike(word, by))
            || (is_within && !is_registered())
    }

    /// The sender and the time, from what was sent or else from what the user has set.
    pub fn envelope(&mut self, sent: &Sent) -> Result<Envelope> {
        let options = &self.instructions.options;
        let given = options.set.get("source").and_then(|source| self.reader.sender(source));
        let sender = given.or_else(|| self.sender(sent.by.as_deref()?));
        let notation = Notation { dates: options.dates, ..Notation::default() };
        let time = options.set.get("time").map(|time| Moment::read(time, notation)).transpose()?;
        let nicknames = self.instructions.nicknames(sender.as_ref().and_then(Named::name));
        Ok(Envelope {
            sender,
            sent: self.dating.moment(sent).or(time),
            is_received: true,
            channel: sent.channel,
            nicknames,
            ..Envelope::default()
        })
    }

    fn sender(&mut self, by: &str) -> Option<Named> {
        let name = Name::new(person(by))?;
        if let Some(Speaker::Firm(firm)) = self.instructions.remembered.speakers.get(&name) {
            return Some(Named::Registered(firm.clone()));
        }
        // An address is surer than a name, which two people may share.
        let address = by.split_once('<').and_then(|(_, address)| self.reader.firms.identify(address));
        let sender = address.or_else(|| self.reader.sender(name.as_str()))?;
        if matches!(sender, Named::New(_)) && !self.strangers.iter().any(|known| known == name.as_str()) {
            self.strangers.push(name.to_string());
        }
        Some(sender)
    }

    pub fn subject(&mut self, text: &str) -> Passage {
        self.topic = self.reader.label(text, &Envelope::default()).mention;
        self.topic_day = None;
        Passage::plain(format!("Subject: {text}"), Role::Frame)
    }

    /// `body` is the byte at which its words begin. They may put one of the `earlier` points in doubt.
    pub fn passage(
        &mut self,
        earlier: &mut [Passage],
        (text, body): (&str, usize),
        sent: &Sent,
    ) -> Result<Passage> {
        let at = earlier.len();
        let words = &text[body..];
        let is_own = self.is_own(sent);
        let mut envelope = if is_own { Envelope::default() } else { self.envelope(sent)? };
        let day = self.dating.moment(sent).and_then(|sent| sent.date);
        if self.topic_day.is_none_or(|named_on| Some(named_on) == day) {
            envelope.topic = self.topic.clone();
        }
        if self.heading.message == *sent {
            envelope.heading = self.heading.says.clone();
        }
        envelope.kind = self.kind.says.filter(|_| self.kind.message == *sent);
        if self.day != day {
            self.day = day;
            self.day_began = at;
        }
        let label = self.reader.label(words, &envelope);
        let mut found = Vec::new();
        if !is_own {
            let choices = self.instructions.choices_in(at);
            found = self.reader.read_in(words, &envelope, &choices).found;
            found.retain(|found| {
                found.figure.is_some()
                    || (words.contains(char::is_numeric) && !is_a_heading(words, &label.mention))
            });
        }
        let heads_a_product =
            label.is_plain && !self.reader.has_verb(words) && is_a_heading(words, &label.mention);
        if found.is_empty() && !heads_a_product {
            self.kind = Heading { says: label.kind, message: sent.clone() };
        }
        if label.mention.names_a_product() {
            let heads = found.is_empty() && label.is_plain && is_a_heading(words, &label.mention);
            self.heading = if heads {
                Heading { says: label.mention.clone(), message: sent.clone() }
            } else {
                Heading::default()
            };
            self.topic = label.mention;
            self.topic_day = day;
        }
        for found in &mut found {
            for span in found.parts.iter_mut().filter_map(|part| part.span.as_mut()).chain(&mut found.figure)
            {
                *span = span.start + body..span.end + body;
            }
        }
        let role = match (is_own, found.is_empty()) {
            (true, _) => Role::Own,
            (false, true) => Role::Chatter,
            (false, false) => Role::Figures,
        };
        let sender = envelope.sender_name().cloned();
        let message = Passage { text: text.into(), role, found, sender, is_row: false };
        if !is_own && let Some(thought) = self.reader.afterthought(words, &envelope) {
            let retraction = Retraction { thought, message: &message, words, day_began: self.day_began };
            retraction.question(earlier, self.instructions);
        }
        Ok(message)
    }
}

/// The name without any address after it.
fn person(by: &str) -> &str {
    let name = by.split('<').next().unwrap_or_default().trim();
    if name.is_empty() { by.trim_matches(['<', '>']) } else { name }
}

/// "RME:", "FAME 0 fob ARA".
fn is_a_heading(words: &str, mention: &Mention) -> bool {
    const MOST_OTHER_WORDS: usize = 3;
    let words = words.trim();
    let other_words = words.split(' ').count().saturating_sub(mention.text.split(' ').count());
    mention.names_a_product()
        && !words.ends_with(['?', '？'])
        && (words.ends_with([':', '：']) || other_words <= MOST_OTHER_WORDS)
        && words.chars().filter(char::is_ascii_digit).count()
            == mention.text.chars().filter(char::is_ascii_digit).count()
}
