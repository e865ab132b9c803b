//! Guessing the code page of a text that may hold only a few names.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS};

use super::encoding::TextEncoding;
use super::signs::known_headings;

/// With this many bytes beyond ASCII, the detector tells the East Asian code pages apart.
const ENOUGH_BYTES: usize = 24;
/// Hangul takes only the first rows of GBK's common characters. This many in them is no accident.
const ENOUGH_HANGUL: usize = 6;
const LAST_HANGUL_ROW: u8 = 0xC8;

/// `sample` is the lines that go beyond ASCII.
pub(super) fn guess(sample: &[u8]) -> &'static Encoding {
    let likely = by_letters(sample);
    let known = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample).unwrap_or_default();
        known_headings(text.split([',', ';', '\t', '|', '\r', '\n']).filter(|cell| !cell.is_ascii()))
    };
    // A heading that makes sense beats any count of letters. Of equals, the last is taken.
    TextEncoding::offered().chain([likely]).max_by_key(|encoding| known(encoding)).unwrap_or(likely)
}

fn by_letters(sample: &[u8]) -> &'static Encoding {
    let detect = |domain: Option<&[u8]>| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, false);
        detector.guess(domain, Utf8Detection::Deny)
    };
    let detected = detect(None);
    if let Some(rows) = common_chinese_rows(sample) {
        let is_hangul = rows.len() >= ENOUGH_HANGUL && rows.iter().all(|row| *row <= LAST_HANGUL_ROW);
        return if is_hangul && detected == EUC_KR { EUC_KR } else { GBK };
    }
    if is_common_japanese(sample) {
        return SHIFT_JIS;
    }
    let is_enough = sample.iter().filter(|byte| !byte.is_ascii()).count() >= ENOUGH_BYTES;
    if detected.is_single_byte() || is_enough { detected } else { detect(Some(b"cn")) }
}

/// The first byte of each character, if the text reads as GBK's 3,755 common characters and little else.
fn common_chinese_rows(sample: &[u8]) -> Option<Vec<u8>> {
    let runs = || sample.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_paired = runs().all(|run| run.len().is_multiple_of(2) && run.iter().all(|byte| *byte >= 0xA1));
    // Two accented letters inside a word, as in AÇÃO, are a pair too.
    let is_in_a_word = |four: &[u8]| {
        !four[1].is_ascii() && !four[2].is_ascii() && four[0].is_ascii_alphabetic() && four[3].is_ascii()
    };
    let is_latin = runs().all(|run| run.len() == 2) && sample.windows(4).any(is_in_a_word);
    let is_punctuation = |row: &u8| matches!(row, 0xA1 | 0xA3);
    let rows: Vec<_> =
        runs().flat_map(|run| run.iter().step_by(2)).copied().filter(|row| !is_punctuation(row)).collect();
    let common = rows.iter().filter(|row| (0xB0..=0xD7).contains(*row)).count();
    (is_paired && !is_latin && common > 0 && common * 4 >= rows.len() * 3).then_some(rows)
}

/// Whether the text reads as Shift_JIS, with words of kana and common kanji.
fn is_common_japanese(sample: &[u8]) -> bool {
    let mut common = 0;
    let mut others = 0;
    let mut has_word = false;
    let mut rest = sample;
    while let [first, after @ ..] = rest {
        rest = after;
        if matches!(first, 0x81..=0x83 | 0x88..=0x97) {
            common += 1;
            rest = after.get(1..).unwrap_or_default();
            has_word |= matches!(rest.first(), Some(0x81..=0x83 | 0x88..=0x97));
        } else if !first.is_ascii() {
            others += 1;
        }
    }
    has_word
        && common >= 4 * others
        && SHIFT_JIS.decode_without_bom_handling_and_without_replacement(sample).is_some()
}
