//! Chats, as WhatsApp, WeChat, Teams and Bloomberg paste or export them.

use super::item::{Item, Sent};
use crate::intake::Reader;
use crate::intake::quick::{Head, Named, only_day};
use crate::point::Channel;

/// The lines that are enough to tell a chat by.
const JUDGED_LINES: usize = 30;

/// A line's stamp and sender, where a chat program wrote them.
fn head(line: &str, reader: &Reader) -> Option<Head> {
    let head = Head::read(line)?;
    let is_alone = head.sender.is_none() && line[head.body..].trim().is_empty();
    // "Call me at 14:30" ends as WeChat's `Ana 14:30` does.
    let is_a_heading = line[head.body..].trim().is_empty() && !head.is_marked;
    let is_named = head.sender.as_deref().is_none_or(|sender| !is_a_heading || is_a_name(sender, reader));
    (is_alone || (reader.is_of_a_chat(&head) && is_named)).then_some(head)
}

/// Registered, or a few words that are capitalised or in Chinese and are not shorthand.
fn is_a_name(text: &str, reader: &Reader) -> bool {
    const MOST_WORDS: usize = 6;
    const MOST_CHINESE_LETTERS: usize = 12;
    let is_proper = |word: &str| !word.starts_with(char::is_lowercase) || !text.contains(' ');
    let is_short = text.split(' ').count() <= MOST_WORDS
        && text.chars().filter(|letter| !letter.is_ascii()).count() <= MOST_CHINESE_LETTERS;
    matches!(reader.sender(text), Some(Named::Registered(_)) if !reader.is_shorthand(text) && text.split(' ').all(is_proper))
        || (is_short
            && text.split(' ').all(is_proper)
            && !text.ends_with(['.', '!', '?', '。', '？'])
            && !reader.is_shorthand(text))
}

pub(super) fn is_chat(lines: &[&str], reader: &Reader) -> bool {
    let judged = &lines[..lines.len().min(JUDGED_LINES)];
    let is_telling =
        |head: Head| head.is_marked || head.sender.is_some() || head.stamp.day.is_some() || lines.len() > 2;
    let is_a_name_above_a_stamp =
        |pair: &[&str]| speaker(pair[0], Some(pair[1]), &[], reader).is_some_and(|(name, _)| name == pair[0]);
    judged.iter().any(|line| head(line, reader).is_some_and(is_telling))
        || judged.windows(2).any(is_a_name_above_a_stamp)
}

pub(super) fn items(lines: &[&str], reader: &Reader) -> Vec<Item> {
    let mut sent = Sent { channel: Some(Channel::Message), ..Sent::default() };
    let mut items = Vec::new();
    for (at, &line) in lines.iter().enumerate() {
        let said = |body, sent: &Sent| Item::Said { text: line.into(), body, sent: sent.clone() };
        let frame = || Item::Frame(line.into());
        let is_under_a_name =
            matches!(items.last(), Some(Item::Frame(name)) if sent.by.as_ref() == Some(name));
        if let Some(day) = only_day(line) {
            sent.day = Some(day);
            items.push(frame());
        } else if let Some(head) = head(line, reader).or_else(|| Head::read(line).filter(|_| is_under_a_name))
        {
            sent.stamp(head.stamp);
            let rest = line[head.body..].trim();
            // Teams puts the name after the stamp, and the message on the next line.
            let is_teams =
                head.sender.is_none() && line.starts_with('[') && !rest.is_empty() && is_a_name(rest, reader);
            // WhatsApp's own notices have a date and no sender.
            let is_notice = head.sender.is_none() && head.stamp.day.is_some() && !reader.is_shorthand(rest);
            sent.by = head.sender.or(is_teams.then(|| rest.into())).or(sent.by);
            items.push(if rest.is_empty() || is_teams || is_notice {
                frame()
            } else {
                said(head.body, &sent)
            });
        } else if let Some((name, body)) = speaker(line, lines.get(at + 1).copied(), &items, reader) {
            sent.by = Some(name.into());
            items.push(if line[body..].trim().is_empty() { frame() } else { said(body, &sent) });
        } else if is_quotation(line) {
            items.push(Item::Quoted(line.into()));
        } else {
            items.push(said(0, &sent));
        }
    }
    items
}

/// A reply's copy of the message that it answers.
fn is_quotation(line: &str) -> bool {
    line.starts_with(['>', '「']) || line.starts_with("引用")
}

/// The name in `Ana: sold…`, or on a line of its own above a stamp, with the byte at which any words begin.
fn speaker<'a>(
    line: &'a str,
    next: Option<&str>,
    earlier: &[Item],
    reader: &Reader,
) -> Option<(&'a str, usize)> {
    let stamp_follows =
        next.and_then(Head::read).is_some_and(|head| head.sender.is_none() && !head.is_marked);
    let has_spoken = |name: &str| {
        earlier
            .iter()
            .rev()
            .any(|item| matches!(item, Item::Said { sent, .. } if sent.by.as_deref() == Some(name)))
    };
    // Straight after a stamp comes the message, however short.
    let is_awaited = matches!(earlier.last(), Some(Item::Frame(frame)) if Head::read(frame).is_some());
    if stamp_follows
        && is_a_name(line, reader)
        && (has_spoken(line) || (!is_awaited && !reader.is_everyday(line)))
    {
        return Some((line, line.len()));
    }
    let (at, colon) = line.char_indices().find(|(_, letter)| matches!(letter, ':' | '：'))?;
    let name = line[..at].trim();
    let is_speaker =
        has_spoken(name) || (!name.is_empty() && is_a_name(name, reader) && !reader.is_everyday(name));
    is_speaker.then_some((name, at + colon.len_utf8()))
}

/// Whether most lines begin with a name, as a chat copied without its times does.
pub(super) fn has_speakers(lines: &[&str], reader: &Reader) -> bool {
    let named = lines.iter().take(JUDGED_LINES).filter(|line| speaker(line, None, &[], reader).is_some());
    2 * named.count() >= lines.len().min(JUDGED_LINES)
}
