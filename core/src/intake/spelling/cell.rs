//! What programs and exchanges write in a table's cells, and nobody types.

use rust_decimal::Decimal;

use super::cursor::Cursor;
use super::figure::Figure;
use super::notation::DecimalMark;
use super::text::{is_blank, narrow};
use crate::Result;
use crate::values::PriceRange;

/// What follows the `#` of a spreadsheet's errors, in English, German, French and Spanish.
const ERRORS: &str = "n/a|ref!|value!|div/0!|name?|num!|null!|spill!|calc!|error!|getting_data|field!|blocked!|\
                      connect!|busy!|unknown!|nv|wert!|bezug!|zahl!|valeur!|nom?|nombre!|n/d|¡valor!|¡ref!|\
                      ¡div/0!|¿nombre?|###";

/// `#N/A`, `#REF!`, LibreOffice's `Err:502`, or the hashes of a column too narrow for its number.
pub(in crate::intake) fn is_error(text: &str) -> bool {
    match text.as_bytes() {
        [b'#', ..] => Cursor(&text[1..]).sees(ERRORS),
        [b'E', b'r', b'r', b':', code @ ..] => code.len() == 3 && code.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

/// What publishers of series print for a day without a price.
pub(in crate::intake) fn is_gap(text: &str) -> bool {
    matches!(
        text,
        "." | ".." | "..." | "…" | ":" | "NA" | "N.A." | "ND" | "NC" | "NaN" | "nan" | "#N/A" | "#N/A N/A"
    ) || is_blank(text)
}

/// A figure, also as a ledger's `12.50-`, a spreadsheet's `'-5` or `="5"`, or a grain exchange's `450'2`.
pub(in crate::intake) fn figure(text: &str, mark: DecimalMark) -> Result<Figure> {
    Figure::read(text, mark).or_else(|error| exported(&narrow(text), mark).ok_or(error))
}

fn exported(text: &str, mark: DecimalMark) -> Option<Figure> {
    let guarded = text.strip_prefix('\'').or_else(|| text.strip_prefix("=\"")?.strip_suffix('"'));
    if let Some(inside) = guarded {
        return Figure::read(inside, mark).ok();
    }
    if let Some(size) = before_trailing_minus(text) {
        return Figure::read(&format!("-{size}"), mark).ok();
    }
    let (whole, eighths) = split_eighths(text, '\'')?;
    let size = whole.parse::<Decimal>().ok()?.abs() + Decimal::from(eighths) / Decimal::from(8);
    let value = if whole.starts_with('-') { -size } else { size };
    Some(Figure { range: PriceRange::at(value.normalize()), ..Figure::default() })
}

/// The `12.50` of `12.50-`.
fn before_trailing_minus(text: &str) -> Option<&str> {
    let size = text.strip_suffix('-')?.trim_end();
    let numeral = size.trim_start_matches(['$', '€', '£', '¥']);
    let is_numeral = numeral.chars().all(|letter| letter.is_ascii_digit() || ".,' ".contains(letter));
    (is_numeral && Cursor(numeral).sees_digit()).then_some(size)
}

/// The `450` and the 2 of `450'2`, where `mark` is the apostrophe.
pub(in crate::intake) fn split_eighths(text: &str, mark: char) -> Option<(&str, u8)> {
    let (whole, eighths) = text.rsplit_once(mark)?;
    let digits = whole.strip_prefix(['+', '-']).unwrap_or(whole);
    let is_whole = (1..=9).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    match eighths.as_bytes() {
        &[digit @ b'0'..=b'7'] if is_whole => Some((whole, digit - b'0')),
        _ => None,
    }
}

/// `450-2` and `1250-60` fall too far to be ranges: they hold a fraction, or a range cut short.
pub(in crate::intake) fn is_false_range(text: &str) -> bool {
    let text = narrow(text);
    let Some((first, second)) = text.split_once('-') else { return false };
    let first = first.trim_start_matches(|letter: char| !letter.is_ascii_digit()).replace(',', "");
    let second = Cursor(second).run(|next| next.is_ascii_digit() || ".,".contains(next)).replace(',', "");
    match (first.parse::<Decimal>(), second.parse::<Decimal>()) {
        (Ok(first), Ok(second)) if split_eighths(&text, '-').is_some() => second < first,
        (Ok(first), Ok(second)) => second < first / Decimal::TWO,
        _ => false,
    }
}
