//! Reading a text phrase by phrase.

use super::text::{alike, is_spaced_letter};

/// Meanings, each with its spellings separated by `|`.
pub(in crate::intake) type Lexicon<T> = &'static [(T, &'static str)];

/// What the whole of `text` means, whatever its case and punctuation.
pub(in crate::intake) fn look_up<T: Copy>(lexicon: Lexicon<T>, text: &str) -> Option<T> {
    let spelt = |(_, spellings): &&(T, &str)| spellings.split('|').any(|spelling| alike(spelling, text));
    lexicon.iter().find(spelt).map(|(meaning, _)| *meaning)
}

fn is_same_letter(a: char, b: char) -> bool {
    if a.is_ascii() || b.is_ascii() {
        a.eq_ignore_ascii_case(&b)
    } else {
        a.to_lowercase().eq(b.to_lowercase())
    }
}

/// The unread end of a text. To look ahead, read from a copy.
#[derive(Clone, Copy, Debug)]
pub(in crate::intake) struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    /// What is left, from its next word.
    pub fn rest(self) -> &'a str {
        self.0.trim_start()
    }

    pub fn is_done(self) -> bool {
        self.rest().is_empty()
    }

    pub fn sees_digit(self) -> bool {
        self.rest().starts_with(|next: char| next.is_ascii_digit())
    }

    /// What was read between here and `later`.
    pub fn up_to(self, later: Self) -> &'a str {
        self.0[..self.0.len() - later.0.len()].trim()
    }

    /// The place after `phrase`, if it comes next in any case and is not the start of a longer word.
    /// Spaces and hyphens inside it may be left out or swapped.
    pub fn after(self, phrase: &str) -> Option<Self> {
        let mut rest = self.rest();
        for (index, wanted) in phrase.char_indices() {
            if index > 0 && matches!(wanted, ' ' | '-') {
                rest = rest.trim_start_matches([' ', '-']);
            } else {
                rest = rest.strip_prefix(|next| is_same_letter(next, wanted))?;
            }
        }
        let runs_on = |class: fn(char) -> bool| phrase.ends_with(class) && rest.starts_with(class);
        (!phrase.is_empty() && !runs_on(is_spaced_letter) && !runs_on(char::is_numeric)).then_some(Self(rest))
    }

    /// Reads the longest spelling that comes next, and gives its meaning.
    pub fn pick<T: Copy>(&mut self, lexicon: &[(T, &str)]) -> Option<T> {
        // No word of any lexicon begins with a digit, and most of what is read does.
        if self.is_done() || self.sees_digit() {
            return None;
        }
        let here = *self;
        let found = lexicon.iter().flat_map(|(meaning, spellings)| {
            spellings.split('|').filter_map(move |word| Some((*meaning, here.after(word)?)))
        });
        let (meaning, after) = found.min_by_key(|(_, after)| after.0.len())?;
        *self = after;
        Some(meaning)
    }

    /// Reads one of `spellings`, separated by `|`, if it comes next.
    pub fn eat(&mut self, spellings: &str) -> bool {
        self.pick(&[((), spellings)]).is_some()
    }

    pub fn sees(mut self, spellings: &str) -> bool {
        self.eat(spellings)
    }

    /// Reads as many characters as belong, which may be none.
    pub fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let (run, after) = rest.split_at(rest.find(|next| !belongs(next)).unwrap_or(rest.len()));
        self.0 = after;
        run
    }

    pub fn skip_character(&mut self) {
        let mut rest = self.rest().chars();
        rest.next();
        self.0 = rest.as_str();
    }

    pub fn digits(&mut self) -> &'a str {
        self.run(|next| next.is_ascii_digit())
    }

    /// A day, an hour or a minute: one digit or two.
    pub fn two_digits(&mut self) -> Option<u32> {
        Some(self.digits()).filter(|digits| digits.len() <= 2)?.parse().ok()
    }

    /// Runs `read`, and stays put if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }
}
