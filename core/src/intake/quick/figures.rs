//! A clause's figures, beside the rules that they are read by.

use super::choice::{Change, Choice};
use super::clause::Clause;
use super::draft::Draft;
use super::read_back;
use crate::intake::import::PointReader;
use crate::intake::spelling::Figure;
use crate::methodology::Methodology;
use crate::point::{Field, Kind, Point};
use crate::values::{Currency, Measure, Unit, words};

pub(super) struct Figures<'c, 'a> {
    pub clause: &'c Clause<'a>,
    pub rules: &'c Methodology,
    pub counted_in: Option<Measure>,
}

impl Figures<'_, '_> {
    pub(super) fn choice(&self, figure: Figure, draft: &Draft) -> Choice {
        let own = self.rules.unit;
        // Where the price has no unit, a bare `$` adds nothing; any other currency must not pass unnoticed.
        let per = draft.point.volume.map(|volume| volume.unit).unwrap_or_default();
        let foreign = figure
            .unit
            .currency
            .filter(|currency| *currency != Currency::USD)
            .map(|currency| Unit { currency, per });
        let unit = figure.unit.price_unit(own).or(foreign).filter(|unit| Some(*unit) != own);
        let range = figure.range;
        let basis = PointReader::basis_from_words(self.rules, figure.basis);
        let label = read_back::price(&Point { unit, basis, ..Point::new(Kind::Deal, range) }, self.rules);
        Choice::new(words::upper(label), Field::Price, [Change::Price { range, unit, basis }])
    }
}
