//! One row's values by field, and the faults found in reading them.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::doubt::Doubt;
use crate::error::require;
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::text::{self, is_blank};
use crate::intake::spelling::{Figure, Moment, Notation, UnitWords, cell};
use crate::intake::table::{Extra, Heading, Slot};
use crate::point::{Field, Quotation};
use crate::values::{Name, PriceRange};
use crate::{Error, Result};

/// The text given for one field, with what is needed to read it.
#[derive(Clone, Copy)]
pub(in crate::intake) struct Given<'a> {
    pub slot: Slot,
    pub text: &'a str,
    pub column: Option<usize>,
    pub heading: &'a Heading,
    pub notation: Notation,
}

impl Given<'_> {
    pub fn figure(self) -> Result<Figure> {
        match self.column {
            Some(_) => cell::figure(self.text, self.notation.decimal),
            // Typed, `55-` is half a range.
            None => Figure::read(self.text, self.notation.decimal),
        }
    }

    /// A figure that is not a quantity.
    pub fn money(self) -> Result<Figure> {
        let figure = self.figure()?;
        if figure.unit.of.is_some() {
            let cause = format!("{} is a volume, not a price.", text::quoted(self.text));
            return Err(Error::new(cause, "Write a price like 55 or 55 USD/t."));
        }
        if !figure.range.is_single() && cell::is_false_range(self.text) {
            return Err(self.false_range());
        }
        Ok(figure)
    }

    /// Under "Discount", a figure that does not say which way it goes is below zero.
    fn price(self) -> Result<Figure> {
        let figure = self.money()?;
        if !self.heading.says_discount || figure.basis.is_some() {
            return Ok(figure);
        }
        let low = figure.range.low();
        let high = figure.range.high();
        let is_unsigned = !figure.signed && low >= Decimal::ZERO;
        let range = if is_unsigned { PriceRange::new(-high, -low).trimmed() } else { figure.range };
        Ok(Figure { range, basis: Some(Quotation::Premium), ..figure })
    }

    fn false_range(self) -> Error {
        let text = text::quoted(self.text);
        match cell::split_eighths(self.text, '-').filter(|_| self.column.is_some()) {
            Some((whole, eighths)) => Doubt::Eighths.error(format!("{text} may be {whole} and {eighths}/8.")),
            None => {
                Error::new(format!("{text} falls too far to be a range."), "Write it in full, the low first.")
            }
        }
    }

    pub fn number(self) -> Result<Decimal> {
        self.figure()?.bare(self.text)?.single(self.text)
    }

    pub fn term<T: Term>(self) -> Result<T> {
        T::read(self.text)
    }

    pub fn date(self) -> Result<NaiveDate> {
        Moment::read_date(self.text, self.notation)
    }
}

pub(in crate::intake) struct Fault {
    pub slot: Slot,
    pub column: Option<usize>,
    pub error: Error,
}

/// Reading a field never stops the row, so that all its faults are found at once.
#[derive(Default)]
pub(in crate::intake) struct Row<'a> {
    /// Its place among the table's data rows, from 1.
    pub number: Option<usize>,
    pub faults: Vec<Fault>,
    values: Vec<Given<'a>>,
    /// The slots among the values: most fields asked for are not there.
    slots: u128,
}

impl<'a> Row<'a> {
    /// Makes it the next row.
    pub fn fill(&mut self, values: impl Iterator<Item = Given<'a>>) {
        self.values.clear();
        self.values.extend(values);
        self.slots = self.values.iter().fold(0, |slots, given| slots | given.slot.bit());
    }

    pub fn values(&self) -> impl Iterator<Item = Given<'a>> {
        self.values.iter().copied()
    }

    /// The field's value, blank or not, if anything feeds it.
    pub fn fed(&self, slot: impl Into<Slot>) -> Option<Given<'a>> {
        let slot = slot.into();
        (self.slots & slot.bit() != 0).then(|| self.values().find(|given| given.slot == slot))?
    }

    pub fn given(&self, slot: impl Into<Slot>) -> Option<Given<'a>> {
        self.fed(slot).filter(|given| !is_blank(given.text))
    }

    pub fn fault(&mut self, slot: impl Into<Slot>, error: Error) {
        let slot = slot.into();
        self.faults.push(Fault { slot, column: self.fed(slot).and_then(|given| given.column), error });
    }

    /// The value in `result`, or else a fault on the field.
    pub fn keep<T>(&mut self, slot: impl Into<Slot>, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.fault(slot, error)).ok()
    }

    pub fn read<T>(&mut self, slot: impl Into<Slot>, read: impl FnOnce(Given<'a>) -> Result<T>) -> Option<T> {
        let given = self.given(slot)?;
        self.keep(given.slot, read(given))
    }

    /// As [`Self::read`], for a field that may not be blank.
    pub fn need<T>(&mut self, slot: impl Into<Slot>, read: impl FnOnce(Given<'a>) -> Result<T>) -> Option<T> {
        let slot = slot.into();
        if self.given(slot).is_none() {
            let cause = format!("The {} is missing.", slot.label().to_lowercase());
            self.fault(slot, Error::new(cause, "Fill it in."));
        }
        self.read(slot, read)
    }

    pub fn name(&self, slot: impl Into<Slot>) -> Option<Name> {
        text::name(self.given(slot)?.text)
    }

    pub fn text(&self, slot: impl Into<Slot>) -> &'a str {
        self.given(slot).map_or("", |given| given.text)
    }

    pub fn term<T: Term>(&mut self, slot: impl Into<Slot>) -> Option<T> {
        self.read(slot, Given::term)
    }

    /// The price, from its own column or from the low and the high, with the heading it stands under.
    pub fn price(&mut self) -> Option<(Figure, Given<'a>)> {
        let read = |given: Given<'a>| Ok((given.price()?, given));
        let has_ends = self.given(Extra::Low).or(self.given(Extra::High)).is_some();
        if self.given(Field::Price).is_some() || !(has_ends || self.fed(Extra::Low).is_some()) {
            return self.need(Field::Price, read);
        }
        let ((low, given), (high, other)) = self.need(Extra::Low, read).zip(self.need(Extra::High, read))?;
        let unit = |figure: Figure, given: Given| figure.unit.or(given.heading.price_unit());
        self.keep(Extra::High, same_unit(unit(low, given), unit(high, other)))?;
        let range = PriceRange::span([low.range, high.range])?;
        // The lesser discount is the higher price.
        let is_discount = given.heading.says_discount && other.heading.says_discount;
        let is_reversed = low.range.low() > high.range.high() && !is_discount;
        let unit = low.unit.or(high.unit);
        Some((Figure { range, unit, basis: low.basis.or(high.basis), is_reversed, ..low }, given))
    }
}

/// What two mentions of one unit say together.
pub(super) fn same_unit(a: UnitWords, b: UnitWords) -> Result<UnitWords> {
    require!(a.agrees_with(b), "Two different units are given.", "Use the same one for both.");
    Ok(a.or(b))
}
