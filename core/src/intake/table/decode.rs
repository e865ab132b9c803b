//! Bytes to text, whatever the encoding.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page;
use super::encoding::TextEncoding;
use crate::Result;
use crate::error::require;

/// How much of a file is looked at to tell what it is.
const SAMPLE: usize = 4096;
/// The lines beyond ASCII that are enough to tell a code page.
const TELLING_LINES: usize = 500;

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Where the text is not Unicode: each encoding that could read it, with a preview. The one used is first.
    pub choices: Vec<(TextEncoding, String)>,
    pub note: Option<String>,
}

impl<'a> Decoded<'a> {
    fn certain(text: Cow<'a, str>) -> Self {
        Self { text, choices: Vec::new(), note: None }
    }
}

/// A byte-order mark beats `chosen`, which beats any guess.
pub(super) fn decode(bytes: &[u8], chosen: Option<TextEncoding>) -> Result<Decoded<'_>> {
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    let wide = marked.filter(|encoding| *encoding != UTF_8).or_else(|| unmarked_utf16(bytes));
    let decoded = match (wide, chosen.filter(|_| marked.is_none())) {
        (Some(encoding), _) => Decoded::certain(encoding.decode_without_bom_handling(bytes).0),
        (None, Some(chosen)) => as_chosen(bytes, chosen)?,
        (None, None) => match std::str::from_utf8(bytes) {
            Ok(text) => Decoded::certain(text.into()),
            Err(_) => as_guessed(bytes),
        },
    };
    let text = &decoded.text;
    let controls = text.chars().take(SAMPLE).filter(|letter| matches!(letter, '\x01'..='\x08')).count();
    require!(
        controls < 8 && !text.starts_with("%PDF") && !text.starts_with("{\\rtf"),
        "The file is not a table that can be read.",
        "Open it in a spreadsheet and save it as CSV, xlsx, xls or ods."
    );
    Ok(decoded)
}

/// Digits and separators in UTF-16 leave a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |from| sample.iter().skip(from).step_by(2).filter(|byte| **byte == 0).count();
    let leads = |from| zeros(from) > sample.len() / 8 && zeros(from) > 4 * zeros(1 - from);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(from, _)| leads(*from)).map(|(_, encoding)| encoding)
}

fn as_chosen(bytes: &[u8], chosen: TextEncoding) -> Result<Decoded<'_>> {
    let (text, is_malformed) = chosen.0.decode_without_bom_handling(bytes);
    require!(!is_malformed, "The text is not in the encoding {chosen}.", "Choose another, or none.");
    Ok(Decoded { text, choices: chosen.with_rivals(&telling_lines(bytes)), note: None })
}

fn as_guessed(bytes: &[u8]) -> Decoded<'_> {
    let telling = telling_lines(bytes);
    if is_mostly_utf8(&telling) {
        let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        let parts = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]);
        let note = "The text is UTF-8 with stray bytes, read as Windows-1252: check accented names.";
        return Decoded { note: Some(note.into()), ..Decoded::certain(parts.collect::<String>().into()) };
    }
    let guess = TextEncoding(declared(bytes).unwrap_or_else(|| code_page::guess(&telling)));
    Decoded {
        text: guess.0.decode_without_bom_handling(bytes).0,
        choices: guess.with_rivals(&telling),
        note: Some(format!("The text is not Unicode and is read as {guess}: check the names.")),
    }
}

fn telling_lines(bytes: &[u8]) -> Vec<u8> {
    let mut telling = Vec::new();
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    for line in lines.filter(|line| !line.is_ascii()).take(TELLING_LINES) {
        telling.extend(line.iter().take(16 * SAMPLE));
        if telling.len() > 64 * SAMPLE {
            break;
        }
    }
    telling
}

/// The code page that a web page or an XML file names at its start.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SAMPLE)]).to_lowercase();
    let start = start.trim_start().strip_prefix('<')?;
    let (_, rest) = start.split_once("charset=").or_else(|| start.split_once("encoding="))?;
    let label = rest.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ';', ' ']).next()?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|named| named.output_encoding() != UTF_8)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sound = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound >= 2 * stray
}
