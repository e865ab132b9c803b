//! A figure as a line spells it, with the other ways to read it where there are any.

use rust_decimal::Decimal;

use super::language::{Entry, LANGUAGE};
use crate::Error;
use crate::intake::spelling::text::{is_spaced_letter, quoted};
use crate::intake::spelling::{Cursor, DecimalMark, Figure, UnitWords};
use crate::values::{PriceRange, amount};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Number {
    pub figure: Figure,
    /// Written `54/62`: a bid and an offer, or a range.
    pub is_two_way: bool,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Doubt {
    pub question: Error,
    /// The likeliest first. There are none if it is no number at all.
    pub readings: Vec<Figure>,
}

impl From<Figure> for Number {
    fn from(figure: Figure) -> Self {
        Self { figure, ..Self::default() }
    }
}

pub(super) fn negated(figure: Figure) -> Figure {
    let range = PriceRange::new(-figure.range.low(), -figure.range.high()).trimmed();
    Figure { range, signed: true, ..figure }
}

impl Number {
    /// Nothing but digits: no unit, sign or word says what it is.
    pub fn is_plain(&self) -> bool {
        let Figure { unit, basis, signed, .. } = self.figure;
        UnitWords { times: None, ..unit }.is_empty() && basis.is_none() && !signed && !self.is_two_way
    }

    /// It has a value, even if that is in doubt.
    pub fn is_legible(&self) -> bool {
        self.doubt.is_none() || self.figure != Figure::default()
    }

    pub fn doubted(self, cause: String, remedy: &str, readings: Vec<Figure>) -> Self {
        Self { doubt: self.doubt.or(Some(Doubt { question: Error::new(cause, remedy), readings })), ..self }
    }

    /// Reads the figure that comes next, if one does. `is_price` says that "at" came before it.
    pub fn take(cursor: &mut Cursor, is_price: bool) -> Option<Self> {
        if let Some(number) = cursor.attempt(take_multiple).or_else(|| cursor.attempt(take_bracketed)) {
            return Some(number);
        }
        let start = *cursor;
        let number = match take_figure(cursor, DecimalMark::Point, is_price) {
            Ok(figure) => Self::from(figure?),
            Err(question) => take_misspelt(cursor, question),
        };
        let number = cursor.attempt(|ahead| number.take_other_side(start, ahead)).unwrap_or(number);
        let text = start.up_to(*cursor);
        Some(number.check_shortened(text).check_grouped(text).check_currency(text, *cursor))
    }

    fn take_other_side(&self, start: Cursor, cursor: &mut Cursor) -> Option<Self> {
        let first = self.figure;
        let second = cursor.eat("/").then(|| take_figure(cursor, DecimalMark::Point, true).ok())??.filter(
            |second| {
                first.range.is_single()
                    && second.range.is_single()
                    && first.unit.of.or(second.unit.of).is_none()
            },
        )?;
        let range = PriceRange::new(first.range.low(), second.range.low());
        let figure = Figure { range, unit: first.unit.or(second.unit), ..first };
        let number = Self { figure, is_two_way: true, doubt: self.doubt.clone() };
        let text = start.up_to(*cursor);
        // A two-way price is usually shortened: 1385/95.
        if let Some(whole) = lengthened(figure, text) {
            return Some(Self { figure: whole, ..number });
        }
        Some(match first.range.low() >= second.range.low() || first.basis != second.basis {
            true => {
                let cause = format!("Is {} a bid and an offer?", quoted(text));
                number.doubted(cause, "Write both in full, the bid first.", vec![figure])
            }
            false => number,
        })
    }

    /// Traders say `1390-95` for 1390 to 1395, which read as written is a very wide range.
    fn check_shortened(self, text: &str) -> Self {
        let Some(whole) = lengthened(self.figure, text) else { return self };
        let cause = format!("Is the end of {} shortened?", quoted(text));
        let readings = vec![whole, self.figure];
        self.doubted(cause, "Write both ends in full, the lower first.", readings)
    }

    /// On the Continent, `1.500t` is fifteen hundred tonnes.
    fn check_grouped(self, text: &str) -> Self {
        let Some(grouped) = self.figure.unit.of.and(as_grouped(self.figure, text)) else { return self };
        let cause = format!("Is {} {} or {}?", quoted(text), grouped.range, self.figure.range);
        let readings = vec![grouped, self.figure];
        self.doubted(cause, "Write thousands with a comma or with nothing, like 1500t.", readings)
    }

    /// CAD is a way to pay as well as a currency, and "Euro" may begin a name.
    fn check_currency(self, text: &str, after: Cursor) -> Self {
        let Some((_, word)) = text.rsplit_once(' ').filter(|_| self.figure.unit.currency.is_some()) else {
            return self;
        };
        let is_titled = |text: &str| {
            text.starts_with(char::is_uppercase) && text.chars().nth(1).is_some_and(char::is_lowercase)
        };
        let other = if matches!(LANGUAGE.entries.get(word), Some(Entry::Payment(_))) {
            "the way to pay"
        } else if is_titled(word) && is_titled(after.rest()) {
            "the start of a name"
        } else {
            return self;
        };
        let readings = vec![Figure { unit: UnitWords::default(), ..self.figure }, self.figure];
        let cause = format!("Is {} the currency, or {other}?", quoted(word));
        self.doubted(cause, "Write a currency with its measure, like 58 EUR/t.", readings)
    }
}

/// The range with its second end written out, if that has fewer digits than the first and is far below it.
fn lengthened(figure: Figure, text: &str) -> Option<Figure> {
    let (first, second) = text.split_once(['-', '/']).filter(|_| !figure.signed)?;
    let digits =
        |end: &str| end.chars().take_while(|letter| *letter != '.').filter(char::is_ascii_digit).count();
    let short = figure.range.low();
    let long = figure.range.high();
    if digits(second) >= digits(first) || short * Decimal::TWO >= long || short < Decimal::ZERO {
        return None;
    }
    let step = Decimal::from(10u64.pow(digits(second).clamp(1, 12) as u32));
    let end = (long / step).floor() * step + short;
    let end = if end < long { end + step } else { end };
    (digits(second) > 0).then_some(Figure { range: PriceRange::new(long, end), ..figure })
}

/// The figure with its point taken to group thousands, if it is written so that it could be.
pub(super) fn as_grouped(figure: Figure, text: &str) -> Option<Figure> {
    let (whole, fraction) = text.split_once('.')?;
    let whole = whole.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let fits =
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && Cursor(fraction).digits().len() == 3;
    Figure::read(text, DecimalMark::Comma)
        .ok()
        .filter(|_| fits && !text.contains("kt") && figure.range.is_single())
}

/// A figure, cut short where its last word belongs to what follows: `58 T/T`, `58 - 10:15`, `at 58 - 500t`.
fn take_figure(cursor: &mut Cursor, mark: DecimalMark, is_price: bool) -> crate::Result<Option<Figure>> {
    let rest = cursor.rest();
    let mut ahead = *cursor;
    let Some(figure) = Figure::take(&mut ahead, mark)? else { return Ok(None) };
    let text = cursor.up_to(ahead);
    let last_word = text.rfind(' ');
    let begins_word = |at: &usize| {
        LANGUAGE.entries.find(Cursor(&rest[*at..])).is_some_and(|(entry, after)| {
            matches!(entry, Entry::Payment(_) | Entry::Grade(_)) && after.0.len() < ahead.0.len()
        })
    };
    let runs_into_clock = ahead.0.strip_prefix(':').is_some_and(|after| after.starts_with(char::is_numeric));
    let runs_into_volume = figure.unit.of.is_some() && (is_price || text.contains(" - "));
    let second_end = text.rfind('-').or_else(|| text.rfind(" to ")).filter(|at| *at > 0);
    let cut = last_word.filter(begins_word).or(second_end.filter(|_| runs_into_clock || runs_into_volume));
    let Some(cut) = cut else {
        *cursor = ahead;
        return Ok(Some(figure));
    };
    let mut short = Cursor(&text[..cut]);
    let figure = Figure::take(&mut short, mark)?;
    cursor.0 = &rest[cut - short.0.len()..];
    Ok(figure)
}

/// `57,50` has a decimal comma. Anything else that is not well formed is asked about.
fn take_misspelt(cursor: &mut Cursor, question: Error) -> Number {
    let start = *cursor;
    if let Ok(Some(figure)) = take_figure(cursor, DecimalMark::Comma, false) {
        // "54,56" could as well be two prices.
        let value = figure.range.low().abs();
        let is_decimal =
            value.scale() <= 1 || value < Decimal::TEN || (value * Decimal::from(4)).fract().is_zero();
        let doubt = Doubt { question, readings: vec![figure] };
        let is_sure = is_decimal && !start.up_to(*cursor).contains('.') && figure.unit.of.is_none();
        return Number { doubt: (!is_sure).then_some(doubt), ..figure.into() };
    }
    *cursor = start;
    cursor.run(|next| !next.is_ascii_digit());
    cursor.run(|next| !next.is_whitespace());
    // "-20-10" runs from minus twenty to ten, or to minus ten.
    let ends = start.up_to(*cursor).strip_prefix('-').and_then(|text| text.split_once('-'));
    let spellings = ends.map(|(low, high)| [format!("-{low} to -{high}"), format!("-{low} to {high}")]);
    let readings = spellings.iter().flatten().filter_map(|text| Figure::read(text, DecimalMark::Point).ok());
    Number { doubt: Some(Doubt { question, readings: readings.collect() }), ..Number::default() }
}

/// `2x500t` is a thousand tonnes.
fn take_multiple(cursor: &mut Cursor) -> Option<Number> {
    const MOST_PARCELS: u32 = 20;
    let count = cursor.digits().parse::<u32>().ok().filter(|count| (1..=MOST_PARCELS).contains(count))?;
    let each = cursor.eat("x|×|*").then(|| Figure::take(cursor, DecimalMark::Point).ok())???;
    let range = each.range.try_map(|end| amount::bounded(end * Decimal::from(count)))?;
    each.unit.of.map(|_| Figure { range, ..each }.into())
}

/// An accountant's `(5)`, straight after "at" or a currency, may be minus five.
fn take_bracketed(cursor: &mut Cursor) -> Option<Number> {
    let start = *cursor;
    UnitWords::take_currency(cursor);
    let inside = cursor.eat("(").then(|| cursor.run(|next| next.is_ascii_digit() || ".$".contains(next)))?;
    let figure = Figure::read(inside, DecimalMark::Point).ok().filter(|_| cursor.eat(")"))?;
    let cause = format!("Is {} below zero?", quoted(start.up_to(*cursor)));
    Some(Number::from(figure).doubted(cause, "Write it like -5 or 5.", vec![negated(figure), figure]))
}

/// Whether letters run on from a figure, as in `5S`, so that it is no number.
pub(super) fn runs_on(after: Cursor) -> bool {
    after.0.starts_with(|next: char| is_spaced_letter(next) || "/*=½¼¾".contains(next))
}
