//! Evening out the ways that keyboards and programs store the same text.

use std::borrow::Cow;

use crate::values::Name;

/// A combining accent, the letters it follows, and what each pair is as one character.
const ACCENTS: &[(char, &str, &str)] = &[
    ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('\u{301}', "aeiouycnszAEIOUYCNSZ", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ"),
    ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('\u{303}', "anoANO", "ãñõÃÑÕ"),
    ('\u{306}', "agиAGИ", "ăğйĂĞЙ"),
    ('\u{308}', "aeiouyеAEIOUЕ", "äëïöüÿёÄËÏÖÜЁ"),
    ('\u{30a}', "auAU", "åůÅŮ"),
    ('\u{30c}', "cenrszCENRSZ", "čěňřšžČĚŇŘŠŽ"),
    ('\u{327}', "csCS", "çşÇŞ"),
];

/// The text with full-width characters, dashes and spaces in their ASCII forms.
pub(in crate::intake) fn narrow(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { tidy(text).chars().map(narrow_letter).collect() }
}

fn narrow_letter(letter: char) -> char {
    match letter {
        '！'..='～' => char::from_u32(u32::from(letter) - 0xFEE0).unwrap_or(letter),
        '‐'..='―' | '−' => '-',
        '’' => '\'',
        '【' => '[',
        '】' => ']',
        '、' => ',',
        '。' => '.',
        '￥' => '¥',
        _ => letter,
    }
}

/// The text on one line, with single spaces, accents joined to their letters and nothing invisible.
pub(in crate::intake) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) && !text.contains("  ") {
        return text.trim().into();
    }
    let mut tidied = String::with_capacity(text.len());
    for letter in text.chars().filter(|letter| !matches!(letter, '\u{200b}' | '\u{200e}' | '\u{feff}')) {
        let last = tidied.chars().next_back();
        if letter.is_whitespace() || letter.is_control() {
            tidied.extend(last.filter(|last| *last != ' ').map(|_| ' '));
        } else if let Some(joined) = last.and_then(|last| join_accent(last, letter)) {
            tidied.pop();
            tidied.push(joined);
        } else if letter.is_alphanumeric() {
            tidied.push(narrow_letter(letter));
        } else {
            tidied.push(letter);
        }
    }
    tidied.truncate(tidied.trim_end().len());
    tidied.into()
}

fn join_accent(letter: char, accent: char) -> Option<char> {
    let (_, plain, joined) = ACCENTS.iter().find(|(mark, ..)| *mark == accent)?;
    joined.chars().nth(plain.chars().position(|other| other == letter)?)
}

pub(in crate::intake) fn name(text: &str) -> Option<Name> {
    Name::new(&tidy(text))
}

/// Whether two texts differ only in case, spacing and punctuation.
pub(in crate::intake) fn alike(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// What a text is looked up by: its letters and digits, in lower case.
pub(in crate::intake) fn key(text: &str) -> String {
    letters(text).collect()
}

pub(in crate::intake) fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|letter| letter.is_alphanumeric()).map(narrow_letter).flat_map(char::to_lowercase)
}

/// A letter of a script that puts spaces between its words.
pub(in crate::intake) fn is_spaced_letter(letter: char) -> bool {
    letter.is_alphabetic() && letter < '\u{2e80}'
}

/// Empty, or one of the marks that people leave for "nothing here".
pub(in crate::intake) fn is_blank(text: &str) -> bool {
    matches!(text, "" | "-" | "--" | "–" | "—" | "n/a" | "N/A" | "n.a." | "null" | "NULL")
}

/// The text in quotes for a message, cut short if it is long.
pub(in crate::intake) fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("\"{}…\"", tidy(&text[..end])),
        None => format!("\"{}\"", tidy(text)),
    }
}
