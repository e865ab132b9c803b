//! Digits with their decimal mark and thousands separators.

use rust_decimal::Decimal;

use super::cursor::Cursor;
use super::notation::{Clue, DecimalMark};
use super::text::{narrow, quoted};
use crate::values::amount::{self, MOST_PLACES};
use crate::values::words;
use crate::{Error, Result};

impl DecimalMark {
    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The whole and fractional digits of `numeral`, if it is well formed under this mark.
    fn split(self, numeral: &str) -> Option<(&str, &str)> {
        let (whole, fraction) = numeral.split_once(self.sign()).unwrap_or((numeral, ""));
        let grouped = match whole.split_once(self.other().sign()) {
            None => true,
            Some((first, rest)) => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && rest.split(self.other().sign()).all(|group| group.len() == 3)
            }
        };
        (grouped && fraction.bytes().all(|byte| byte.is_ascii_digit())).then_some((whole, fraction))
    }
}

/// The commonest spelling, read in one pass: up to 12 characters of digits, with perhaps a point among them.
pub(super) fn plain(text: &str) -> Option<Decimal> {
    if !(1..=12).contains(&text.len()) {
        return None;
    }
    let mut digits = 0;
    let mut places = 0;
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if places == 0 && index + 1 < text.len() => places = text.len() - index - 1,
            _ => return None,
        }
    }
    Some(Decimal::new(digits, places as u32))
}

/// Reads the digits that come next, with any points and commas between them.
fn take_digits<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let rest = cursor.rest();
    let is_digit = |index: usize| rest.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let belongs = |(index, byte): &(usize, u8)| {
        is_digit(*index) || (is_digit(index + 1) && (*byte == b'.' || (*byte == b',' && *index > 0)))
    };
    let (numeral, after) = rest.split_at(rest.bytes().enumerate().take_while(belongs).count());
    if numeral.is_empty() {
        return None;
    }
    cursor.0 = after;
    Some(numeral)
}

/// A spreadsheet's exponent always has a sign, as in `5.55E+01`.
fn take_exponent<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = Cursor(cursor.0.strip_prefix(['e', 'E'])?.strip_prefix(['+', '-'])?);
    let exponent = (!ahead.digits().is_empty()).then(|| cursor.up_to(ahead))?;
    *cursor = ahead;
    Some(exponent)
}

/// Reads the unsigned number that comes next, if one does.
pub(super) fn take(cursor: &mut Cursor, mark: DecimalMark) -> Result<Option<Decimal>> {
    let Some(numeral) = take_digits(cursor) else { return Ok(None) };
    let (whole, fraction) = mark.split(numeral).ok_or_else(|| {
        let point = mark.sign();
        let group = mark.other().sign();
        let cause = format!("{} is not a number written with a {}.", quoted(numeral), words::lower(mark));
        Error::new(cause, format!("Write it like 55{point}5 or 1{group}250{point}5."))
    })?;
    let mut plain = whole.replace(mark.other().sign(), "");
    if !fraction.is_empty() {
        plain.extend([".", fraction]);
    }
    let exponent = take_exponent(cursor);
    // Either is the mark of a program that held the number as a float.
    if exponent.is_some() || fraction.len() > MOST_PLACES as usize {
        plain.extend(exponent);
        plain = plain.parse().map_or(plain, significant);
    }
    amount::parse(&plain).map(Some)
}

/// The 15 digits of a float that a spreadsheet shows: 29.020000000000003 is 29.02.
pub(in crate::intake) fn significant(value: f64) -> String {
    let nearest = |text: String| text.parse().unwrap_or(value);
    let shown = nearest(format!("{value:.14e}"));
    nearest(format!("{shown:.*}", MOST_PLACES as usize)).to_string()
}

/// Closes up thousands set apart by spaces or apostrophes, as in `1 234,5`.
pub(super) fn close_up(text: &str) -> String {
    let mut closed = String::with_capacity(text.len());
    let mut group = 0;
    for (index, letter) in text.char_indices() {
        let digits_next = || text[index + 1..].bytes().take_while(u8::is_ascii_digit).count();
        if !(matches!(letter, ' ' | '\'') && (1..=3).contains(&group) && digits_next() == 3) {
            closed.push(letter);
        }
        group = if letter.is_ascii_digit() { group + 1 } else { 0 };
    }
    closed
}

/// Passes on what each number in `text` tells about the decimal mark.
pub(in crate::intake) fn mark_clues(text: &str, mut found: impl FnMut(Clue<DecimalMark>)) {
    match plain(text).map(|value| value.scale()) {
        Some(0) => return,
        Some(1 | 2 | 4..) => return found(Clue::Shows(DecimalMark::Point)),
        _ => {}
    }
    let text = narrow(text);
    let numerals = text.split(|letter: char| !matches!(letter, '0'..='9' | '.' | ','));
    for numeral in numerals.flat_map(|run| run.split("..")).map(|run| run.trim_end_matches(['.', ','])) {
        let fits = |mark: DecimalMark| mark.split(numeral).is_some();
        match (fits(DecimalMark::Point), fits(DecimalMark::Comma)) {
            (true, false) => found(Clue::Shows(DecimalMark::Point)),
            (false, true) => found(Clue::Shows(DecimalMark::Comma)),
            (true, true) if numeral.contains('.') => found(Clue::Either { usual: Some(DecimalMark::Point) }),
            (true, true) if numeral.contains(',') => found(Clue::Either { usual: None }),
            _ => {}
        }
    }
}
