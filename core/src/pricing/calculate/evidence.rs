//! A selection of a session's retained points, and the questions every calculation asks of one.

use rust_decimal::Decimal;

use super::Found;
use crate::point::{Confidence, Kind, Point};
use crate::pricing::{Assessed, Basis, Inputs, Significance, Status, rank};
use crate::values::{Name, PriceRange, amount};

#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub index: usize,
    pub point: &'a Point,
    pub kind: Kind,
    pub value: PriceRange,
    pub volume: Option<Decimal>,
    pub confidence: Confidence,
    pub significance: Significance,
    pub verified: bool,
}

impl Item<'_> {
    pub fn is_deal(&self) -> bool {
        self.significance == Significance::Deal
    }

    pub fn level(&self) -> Decimal {
        rank::level(self.kind, self.value)
    }
}

/// Holds indexes only, so that narrowing a large session is cheap.
#[derive(Clone)]
pub struct Evidence<'a> {
    inputs: Inputs<'a>,
    points: &'a [Assessed],
    chosen: Vec<usize>,
}

impl<'a> Evidence<'a> {
    pub fn retained(inputs: Inputs<'a>, points: &'a [Assessed]) -> Self {
        let chosen = (0..points.len()).filter(|&index| points[index].status == Status::Retained).collect();
        Self { inputs, points, chosen }
    }

    pub fn iter(&self) -> impl Iterator<Item = Item<'a>> + Clone {
        self.chosen.iter().filter_map(|&index| {
            let Assessed { kind, value, volume, confidence, significance, verified, .. } = self.points[index];
            let point = &*self.inputs.entries[index].point;
            Some(Item { index, point, kind, value: value?, volume, confidence, significance, verified })
        })
    }

    pub fn only(&self, keep: impl Fn(&Item<'a>) -> bool) -> Self {
        Self { chosen: self.iter().filter(keep).map(|item| item.index).collect(), ..*self }
    }

    pub fn len(&self) -> usize {
        self.chosen.len()
    }

    pub fn is_empty(&self) -> bool {
        self.chosen.is_empty()
    }

    pub fn indexes(&self) -> Vec<usize> {
        self.chosen.clone()
    }

    pub fn at_least(&self, floor: Confidence) -> Self {
        self.only(|item| item.confidence >= floor)
    }

    pub fn of_grade(&self, grade: &Name) -> Self {
        self.only(|item| self.points[item.index].grade.as_ref() == Some(grade))
    }

    pub fn ranked(&self, significance: Significance) -> Self {
        self.only(|item| item.significance == significance)
    }

    pub fn deals(&self) -> Self {
        self.ranked(Significance::Deal)
    }

    pub fn span(&self) -> Option<PriceRange> {
        PriceRange::span(self.iter().map(|item| item.value))
    }

    pub fn volume(&self) -> Decimal {
        self.iter().filter_map(|item| item.volume).sum()
    }

    pub fn vwap(&self) -> Option<Decimal> {
        amount::weighted_mean(self.iter().filter_map(|item| Some((item.value.midpoint(), item.volume?))))
    }

    pub fn mean(&self) -> Option<Decimal> {
        amount::mean(self.iter().map(|item| item.value.midpoint()))
    }

    /// There are points, and none of them touches `range`.
    pub fn lies_outside(&self, range: PriceRange) -> bool {
        !self.is_empty() && self.iter().all(|item| !item.value.overlaps(range))
    }

    /// The highest, and of those the latest.
    pub fn best_bid(&self) -> Option<Item<'a>> {
        self.iter().filter(|item| item.kind == Kind::Bid).max_by_key(|item| (item.level(), item.point.time))
    }

    /// The lowest, and of those the latest.
    pub fn best_offer(&self) -> Option<Item<'a>> {
        self.iter()
            .filter(|item| item.kind == Kind::Offer)
            .max_by_key(|item| (-item.level(), item.point.time))
    }

    /// The most recent by time, and then by the order entered.
    pub fn latest(&self) -> Option<Item<'a>> {
        self.iter().max_by_key(|item| (item.point.time, item.index))
    }

    pub(super) fn spanned(&self, basis: Basis) -> Option<Found> {
        self.span().map(|range| Found { range, basis, from: self.indexes() })
    }

    /// Between the highest bid and the lowest offer, in either order; there must be both.
    pub(super) fn quote_range(&self) -> Option<Found> {
        let (bid, offer) = (self.best_bid()?, self.best_offer()?);
        let range = PriceRange::new(bid.level(), offer.level());
        Some(Found { range, basis: Basis::Quotes, from: vec![bid.index, offer.index] })
    }
}
