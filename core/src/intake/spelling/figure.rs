//! A number or a range, with its sign, its unit and the words that make it a premium or a discount.

use rust_decimal::Decimal;

use super::cursor::{Cursor, Lexicon};
use super::notation::DecimalMark;
use super::numeral;
use super::text::{narrow, quoted};
use super::units::UnitWords;
use crate::error::require;
use crate::point::Quotation;
use crate::values::{PriceRange, amount};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sign {
    Plus,
    Minus,
}

const SIGNS: Lexicon<Sign> = &[(Sign::Plus, "+|plus"), (Sign::Minus, "-|minus")];
const SIDES: Lexicon<Sign> = &[(Sign::Plus, "premium|prem|升水|升"), (Sign::Minus, "discount|disc|贴水|贴")];
const AFTER_A_SIDE: &str = "of|at|:";
const PARITY: &str = "parity|par|平水";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::intake) struct Figure {
    pub range: PriceRange,
    pub unit: UnitWords,
    /// A premium, where its words say so.
    pub basis: Option<Quotation>,
    /// It begins with a plus or a minus.
    pub signed: bool,
    /// Its high end was written first.
    pub is_reversed: bool,
}

impl Figure {
    /// A text that is one figure and nothing else.
    pub fn read(text: &str, mark: DecimalMark) -> Result<Self> {
        if let Some(value) =
            numeral::plain(text).filter(|value| value.scale() == 0 || mark == DecimalMark::Point)
        {
            return Ok(Self { range: PriceRange::at(value.normalize()), ..Self::default() });
        }
        let closed = numeral::close_up(narrow(text).trim());
        let plain = without_brackets(&closed).unwrap_or(closed);
        let mut cursor = Cursor(&plain);
        let mut figure = Self::take(&mut cursor, mark)?;
        if let Some(figure) = figure.as_mut().filter(|figure| figure.unit.is_empty()) {
            figure.unit = UnitWords::take_lots(&mut cursor).unwrap_or_default();
        }
        figure.filter(|_| cursor.is_done()).ok_or_else(|| {
            let cause = format!("{} is not a number.", quoted(text));
            Error::new(cause, "Write it like 55, -12.5 or, for a range, 55 to 62.")
        })
    }

    /// Reads the figure that comes next, if one does.
    pub fn take(cursor: &mut Cursor, mark: DecimalMark) -> Result<Option<Self>> {
        let start = *cursor;
        let mut ahead = *cursor;
        let between = ahead.eat("between");
        let Some(first) = End::take(&mut ahead, mark)? else { return Ok(None) };
        *cursor = ahead;
        // A hyphen that touches only the second number may be its minus sign.
        let may_be_minus = ahead.0.starts_with(" -") && !ahead.0.starts_with(" - ");
        let dash = !may_be_minus && ahead.eat("-");
        let joined = dash || ahead.eat("to|..|~|至|到") || (between && ahead.eat("and"));
        let second = if joined { End::take(&mut ahead, mark)? } else { None };
        let Some(second) = second.filter(|second| first.can_run_to(second)) else {
            return Self::spanning(first, first, start.up_to(*cursor)).map(Some);
        };
        *cursor = ahead;
        let text = start.up_to(ahead);
        let shown = quoted(text);
        require!(
            !(dash && first.sign == Some(Sign::Minus) && second.sign.or(second.side).is_none()),
            "In {shown}, is the second hyphen a minus sign or a range?",
            "Write it like -20 to -10, or -10 to 20."
        );
        Self::spanning(first.beside(second), second.beside(first), text).map(Some)
    }

    fn spanning(first: End, second: End, text: &str) -> Result<Self> {
        let from = first.value(text)?;
        let to = second.value(text)?;
        Ok(Self {
            range: PriceRange::new(from, to),
            // A discount of 10-20 is in its usual order.
            is_reversed: from > to && first.side != Some(Sign::Minus),
            unit: UnitWords { times: None, ..first.unit },
            basis: first.side.or(second.side).map(|_| Quotation::Premium),
            signed: first.sign.is_some(),
        })
    }

    /// Refuses a unit where it would be lost.
    pub fn bare(self, text: &str) -> Result<Self> {
        if !self.unit.is_empty() {
            return Err(Error::new(format!("{} has a unit.", quoted(text)), "Give the number alone."));
        }
        Ok(self)
    }

    pub fn single(self, text: &str) -> Result<Decimal> {
        if !self.range.is_single() {
            return Err(Error::new(format!("{} is a range.", quoted(text)), "Give one number."));
        }
        Ok(self.range.low())
    }
}

/// An accountant's `(5)` or `$(5)` as `-5`.
fn without_brackets(text: &str) -> Option<String> {
    let (before, rest) = text.split_once('(')?;
    let (inside, after) = rest.split_once(')')?;
    let has_digit = |part: &str| part.contains(char::is_numeric);
    let minus = if has_digit(inside) { "-" } else { " " };
    (has_digit(inside) != has_digit(before)).then(|| format!("{before}{minus}{inside}{after}"))
}

/// One end of a range, as it was written.
#[derive(Clone, Copy, Default)]
struct End {
    size: Decimal,
    sign: Option<Sign>,
    /// A premium or a discount.
    side: Option<Sign>,
    unit: UnitWords,
}

impl End {
    fn take(cursor: &mut Cursor, mark: DecimalMark) -> Result<Option<Self>> {
        if cursor.eat(PARITY) {
            return Ok(Some(Self { side: Some(Sign::Plus), ..Self::default() }));
        }
        let mut ahead = *cursor;
        let side = ahead.pick(SIDES);
        if side.is_some() {
            ahead.eat(AFTER_A_SIDE);
        }
        let sign = ahead.pick(SIGNS);
        let currency = UnitWords::take_currency(&mut ahead);
        let sign = sign.or_else(|| ahead.pick(SIGNS));
        let Some(size) = numeral::take(&mut ahead, mark)? else { return Ok(None) };
        // "21st" is a day, and not so many short tons.
        let is_ordinal =
            ahead.0.starts_with("st") && size % Decimal::TEN == Decimal::ONE && size < Decimal::ONE_HUNDRED;
        let mut unit = if is_ordinal { UnitWords::default() } else { UnitWords::take(&mut ahead) };
        if currency.is_some() {
            if unit.currency.is_some_and(|after| Some(after) != currency) {
                return Ok(None);
            }
            unit = UnitWords { currency, per: unit.per.or(unit.of), of: None, ..unit };
        }
        let side = match unit.of {
            Some(_) if side.is_some() => return Ok(None),
            Some(_) => None,
            None => side.or_else(|| ahead.attempt(take_trailing_side)),
        };
        *cursor = ahead;
        Ok(Some(Self { size, sign, side, unit }))
    }

    /// `500t-58` and `$58-500t` are a volume and a price, not a range.
    fn can_run_to(&self, second: &Self) -> bool {
        let from = self.unit;
        let to = second.unit;
        let both = from.or(to);
        from.agrees_with(to)
            && !(both.of.is_some() && (to.of.is_none() || both.is_money() || self.side.is_some()))
            && !(from.is_empty() && to.times.is_some() && self.size > second.size)
    }

    /// This end with the words it shares with the other: `discount 10-20`, `1-2kt`.
    fn beside(self, other: Self) -> Self {
        let times = if self.unit.is_empty() { other.unit.times } else { self.unit.times };
        Self {
            side: self.side.or(other.side.filter(|_| self.sign.is_none())),
            unit: UnitWords { times, ..self.unit.or(other.unit) },
            ..self
        }
    }

    fn value(self, text: &str) -> Result<Decimal> {
        let refuse = |fault, remedy| Err(Error::new(format!("{} {fault}.", quoted(text)), remedy));
        let Some(size) = amount::bounded(self.unit.scale(self.size)) else {
            return refuse(
                "has more than 12 digits before the decimal point",
                "Check the figure and its unit.",
            );
        };
        match (self.side, self.sign) {
            (Some(Sign::Minus), Some(_)) => refuse("is a discount with a sign", "Give one or the other."),
            (Some(Sign::Minus), _) | (_, Some(Sign::Minus)) => Ok((-size).normalize()),
            _ => Ok(size.normalize()),
        }
    }
}

/// The word in `10 discount`, unless it opens the next figure.
fn take_trailing_side(cursor: &mut Cursor) -> Option<Sign> {
    let side = cursor.pick(SIDES)?;
    let mut next = *cursor;
    next.eat(AFTER_A_SIDE);
    let opens_a_price = matches!(
        numeral::take(&mut next, DecimalMark::Point),
        Ok(Some(_)) if UnitWords::take(&mut next).of.is_none() && !next.sees(":")
    );
    (!opens_a_price).then_some(side)
}
