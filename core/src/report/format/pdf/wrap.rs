//! Breaking text into lines: at spaces, and between Chinese characters.

use crate::report::format::text::{is_invisible, is_wide};

/// A line never starts with one of these.
const CLOSING: &str = "，。、；：？！）》」』】”’％…,.;:?!)%";
/// A line never ends with one of these.
const OPENING: &str = "（《「『【“‘(";

/// Lines no wider than `limit`, as `width` measures them.
pub(super) fn wrap(text: &str, limit: f32, width: impl Fn(&str) -> f32) -> Vec<String> {
    // Widths are summed in another order than they were measured in.
    let limit = limit + 0.01;
    let text = printable(text);
    if width(&text) <= limit {
        return vec![text];
    }
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0.0;
    for word in words(&text) {
        let is_too_long = width(word.trim_end()) > limit;
        for piece in word.split_inclusive(|_| is_too_long) {
            if !line.is_empty() && used + width(piece.trim_end()) > limit {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
                used = 0.0;
            }
            line.push_str(piece);
            used += width(piece);
        }
    }
    lines.push(line);
    lines
}

/// Single spaces, and none of the invisible characters that come with pasted text.
fn printable(text: &str) -> String {
    let is_unprintable = |letter: char| letter.is_control() || letter == '\u{ad}' || is_invisible(letter);
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(is_unprintable, "")
}

/// The stretches that a line may not break in, each with the space after it.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut start = 0;
    for ((at, after), before) in text.char_indices().skip(1).zip(text.chars()) {
        let is_gap = before == ' ' || is_wide(before) || is_wide(after);
        if is_gap && after != ' ' && !CLOSING.contains(after) && !OPENING.contains(before) {
            words.push(&text[start..at]);
            start = at;
        }
    }
    words.push(&text[start..]);
    words
}

#[cfg(test)]
mod tests {
    fn wrap(text: &str, letters: u8) -> Vec<String> {
        super::wrap(text, letters.into(), |text| text.chars().count() as f32)
    }

    #[test]
    fn english_breaks_at_spaces_unless_a_word_fills_the_line() {
        assert_eq!(wrap("premiums  rose\tagain", 13), ["premiums rose", "again"]);
        assert_eq!(wrap("abcdefg", 3), ["abc", "def", "g"]);
    }

    #[test]
    fn chinese_breaks_anywhere_but_before_punctuation_or_in_a_figure() {
        assert_eq!(wrap("铜价上涨，升水120元", 4), ["铜价上", "涨，升水", "120元"]);
    }
}
