//! Figures that are far out of scale: a zero for "no trade", a slipped decimal point, a rate per hundred.

use rust_decimal::{Decimal, dec};

use super::doubt::Doubt;
use crate::Error;
use crate::values::amount;

/// How many figures on each side a figure is compared with.
const NEIGHBOURS: usize = 3;
/// Neighbours are steady if two in three are within this factor of their median.
const STEADY: Decimal = dec!(1.25);
/// A slipped decimal point makes a factor of ten, less whatever the market moved.
const FAR: Decimal = dec!(7);
/// Whole numbers up to this are likely premiums or differentials, which do stand at zero.
const NEAR_PARITY: Decimal = dec!(25);

/// The index of each zero that is likely a gap. `figures` are in the file's order.
pub(super) fn stray_zeros(figures: &[Decimal]) -> Vec<(usize, Error)> {
    if figures.iter().any(|figure| *figure < Decimal::ZERO) {
        return Vec::new();
    }
    let others: Vec<_> = (0..figures.len()).filter(|&index| !figures[index].is_zero()).collect();
    let doubt = |index: usize| {
        let place = others.partition_point(|other| *other < index);
        let near = &others[place.saturating_sub(NEIGHBOURS)..others.len().min(place + NEIGHBOURS)];
        let near: Vec<_> = near.iter().map(|&other| figures[other]).collect();
        let is_near_parity = near.iter().all(|figure| figure.is_integer() && *figure <= NEAR_PARITY);
        let level = amount::show(level_of(&near).filter(|_| !is_near_parity)?.normalize());
        let cause = format!("A price of 0 among prices near {level} may mean that nothing traded.");
        Some((index, Doubt::Figure.error(cause)))
    };
    (0..figures.len()).filter(|&index| figures[index].is_zero()).filter_map(doubt).collect()
}

/// The index of each `-999`, which old systems write for a gap, if no other figure is below zero.
pub(super) fn stand_ins(figures: &[Decimal]) -> Vec<(usize, Error)> {
    let is_nines = |figure: &Decimal| {
        [dec!(-999), dec!(-9999), dec!(-99999), dec!(-99.99), dec!(-999.99)].contains(figure)
    };
    let below_zero = || figures.iter().enumerate().filter(|(_, figure)| **figure < Decimal::ZERO);
    if !below_zero().all(|(_, figure)| is_nines(figure)) {
        return Vec::new();
    }
    below_zero()
        .map(|(index, figure)| (index, Doubt::Figure.error(format!("{figure} may stand for a gap."))))
        .collect()
}

/// The index of each figure that is far from its steady neighbours. One that crosses zero has no scale.
pub(super) fn out_of_scale(figures: &[Decimal]) -> Vec<(usize, Error)> {
    if figures.iter().any(|figure| *figure < Decimal::ZERO) {
        return Vec::new();
    }
    let doubt = |(index, &figure): (usize, &Decimal)| {
        let before = &figures[index.saturating_sub(NEIGHBOURS)..index];
        let after = &figures[index + 1..figures.len().min(index + 1 + NEIGHBOURS)];
        let near = || before.iter().chain(after).copied();
        if near().filter(|other| is_far(figure, *other)).count() < 2 {
            return None;
        }
        let level = level_of(&near().collect::<Vec<_>>()).filter(|level| is_far(figure, *level))?;
        let figure = amount::show(figure);
        let level = amount::show(level.normalize());
        Some((
            index,
            Doubt::Figure.error(format!("{figure} is far out of scale with its neighbours, near {level}.")),
        ))
    };
    figures.iter().enumerate().filter_map(doubt).collect()
}

/// Why a table's figure cannot follow the one that the desk `held` for `series` at about that date.
pub(crate) fn doubt_of_scale(series: &str, read: Decimal, held: Decimal) -> Option<Error> {
    is_far(read, held).then(|| {
        let read = amount::show(read);
        let held = amount::show(held);
        Doubt::Scale
            .error(format!("The file gives {series} as {read}, far out of scale with the desk's {held}."))
    })
}

fn is_far(one: Decimal, other: Decimal) -> bool {
    let low = one.min(other);
    let high = one.max(other);
    let is_near_parity = high <= NEAR_PARITY && low.is_integer() && high.is_integer();
    low > Decimal::ZERO && high >= low * FAR && !is_near_parity
}

/// The median of figures, if they are steady.
fn level_of(figures: &[Decimal]) -> Option<Decimal> {
    let median = amount::median(figures.to_vec())?;
    let close = figures.iter().filter(|&&figure| figure <= median * STEADY && median <= figure * STEADY);
    (close.count() * 3 >= figures.len() * 2).then_some(median)
}
