//! Rows that sum those above them without saying so.

use rust_decimal::Decimal;

use super::grid::{Grid, Line, Stored};
use super::signs::{JUDGED_CELLS, is_date, is_figure};
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::{DecimalMark, cell};
use crate::point::Kind;
use crate::values::{Vocabulary, amount};

/// A last row with no blank in it is checked for being the total of this many.
const CLOSED_ROWS: std::ops::Range<usize> = 2..10_000;

/// The indexes of lines, in order.
#[derive(Default)]
pub(super) struct Totals {
    pub certain: Vec<usize>,
    /// One figure is a sum, which may be chance.
    pub possible: Vec<usize>,
}

/// A total leaves blank a column that every row above fills, so other rows cost only a glance.
pub(super) fn find(grid: &Grid) -> Totals {
    let mut totals = Totals::default();
    let Some(first) = grid.lines.first() else { return totals };
    let is_blank = |line, column| grid.cell(line, column).text.is_empty();
    let mut always_filled: Vec<_> =
        (0..first.width().min(JUDGED_CELLS)).filter(|&at| !is_blank(first, at)).collect();
    for (index, line) in grid.lines.iter().enumerate() {
        let blanks = always_filled.iter().filter(|&&column| is_blank(line, column)).count();
        if blanks == 0 {
            let may_close = index + 1 == grid.lines.len() && CLOSED_ROWS.contains(&index);
            totals.possible.extend(
                Some(index).filter(|_| may_close && signs_of_total(grid, index, &totals.certain) > 1),
            );
            continue;
        }
        match signs_of_total(grid, index, &totals.certain) {
            0 => always_filled.retain(|&column| !is_blank(line, column)),
            1 if blanks == 1 => {
                totals.possible.push(index);
                always_filled.retain(|&column| !is_blank(line, column));
            }
            _ => totals.certain.push(index),
        }
    }
    totals
}

/// How many of a line's figures sum up the rows since the last total, or all the rows if it is the last line.
fn signs_of_total(grid: &Grid, index: usize, earlier: &[usize]) -> usize {
    let line = &grid.lines[index];
    let words: Vec<_> =
        grid.texts(line).enumerate().filter(|(_, text)| !text.is_empty() && !is_figure(text)).collect();
    let is_like_above = |&(column, text): &(usize, &str)| {
        Kind::find(text).is_some() || text == grid.cell(&grid.lines[index - 1], column).text
    };
    if words.len() > 1 || words.iter().any(is_like_above) || grid.filled(line).any(is_date) {
        return 0;
    }
    let signs_from = |start: usize| {
        let rows = (start..index).filter(|row| earlier.binary_search(row).is_err());
        let rows: Vec<_> = rows.map(|row| &grid.lines[row]).collect();
        let is_enough = rows.len() > usize::from(earlier.is_empty());
        let by_mark =
            DecimalMark::ALL.iter().filter(|_| is_enough).map(|mark| signs(grid, line, &rows, *mark));
        by_mark.max().unwrap_or(0)
    };
    let of_group = signs_from(earlier.last().map_or(0, |last| last + 1));
    let signs = if of_group == 0 && index + 1 == grid.lines.len() { signs_from(0) } else { of_group };
    // With a name on it, it is as likely a firm's row that lacks a cell.
    if words.is_empty() { signs } else { signs.min(1) }
}

/// The figures that are their column's sum, and, if there is one, those that are its count or its mean.
fn signs(grid: &Grid, total: &Line, rows: &[&Line], mark: DecimalMark) -> usize {
    let number = |line: &Line, column| {
        let cell = grid.cell(line, column);
        let mark = if cell.stored == Stored::Number { DecimalMark::Point } else { mark };
        cell::figure(cell.text, mark).ok().map(|figure| figure.range.low())
    };
    let columns = (0..total.width().min(JUDGED_CELLS)).filter_map(|column| {
        let figure = number(total, column).filter(|figure| !figure.is_zero())?;
        Some((figure, rows.iter().map(|row| number(row, column).unwrap_or_default()).collect::<Vec<_>>()))
    });
    let shows = |figure: Decimal, exact: Option<Decimal>| {
        exact.is_some_and(|exact| amount::round(exact, figure.scale()) == figure)
    };
    let (sums, others): (Vec<_>, Vec<_>) =
        columns.partition(|(figure, above)| shows(*figure, Some(above.iter().sum())));
    let Some((_, weights)) = sums.first() else { return 0 };
    let sums_up = |(figure, above): &&(Decimal, Vec<Decimal>)| {
        let weighted = amount::weighted_mean(above.iter().copied().zip(weights.iter().copied()));
        let is_mean = shows(*figure, weighted) || shows(*figure, amount::mean(above.iter().copied()));
        // A figure that a row above also has is no sign of a mean.
        *figure == Decimal::from(rows.len()) || (is_mean && !above.contains(figure))
    };
    sums.len() + others.iter().filter(sums_up).count()
}
