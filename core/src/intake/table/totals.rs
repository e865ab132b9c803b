//! Rows that sum those above them without saying so.

use rust_decimal::Decimal;

use super::grid::{Grid, Line, Stored};
use super::signs::{JUDGED_CELLS, is_date, is_figure};
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::{DecimalMark, cell};
use crate::point::Kind;
use crate::values::{Vocabulary, amount};

/// A first row, or a last with no blank in it, is checked for being the total of at most this many.
const MOST_SUMMED_ROWS: usize = 10_000;

/// The indexes of lines, in order.
#[derive(Default)]
pub(super) struct Totals {
    pub certain: Vec<usize>,
    /// They add up, but that may be chance.
    pub possible: Vec<usize>,
}

/// What a line that may be a total has besides figures.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    None,
    /// It is as likely a firm's row that lacks a cell.
    Name,
    /// The date of the row beside it, as a day's total has.
    Date,
}

/// A total leaves blank a column that every row above fills, so other rows cost only a glance.
pub(super) fn find(grid: &Grid) -> Totals {
    let lines = &grid.lines;
    let mut totals = Totals::default();
    let is_short = lines.len() <= MOST_SUMMED_ROWS;
    let mut found = Vec::new();
    if is_short && heads_the_rest(grid) {
        found.push(0);
        totals.possible.push(0);
    }
    let Some(first) = lines.get(found.len()) else { return totals };
    let is_blank = |line, column| grid.cell(line, column).text.is_empty();
    let mut always_filled: Vec<_> =
        (0..first.width().min(JUDGED_CELLS)).filter(|&at| !is_blank(first, at)).collect();
    for (index, line) in lines.iter().enumerate().skip(found.len() + 1) {
        let blanks = always_filled.iter().filter(|&&column| is_blank(line, column)).count();
        if blanks == 0 && !(is_short && index + 1 == lines.len()) {
            continue;
        }
        let label = label_of(grid, line, &lines[index - 1]);
        let signs = label.map_or(0, |_| signs_of_total(grid, index, &found));
        let list = match (label, signs, blanks) {
            (_, 0, _) | (_, 1, 0) | (Some(Label::Date), 1, _) | (Some(Label::Date), _, 0) => None,
            (Some(Label::None), 2.., 1) | (Some(Label::None | Label::Name), _, 2..) => {
                Some(&mut totals.certain)
            }
            _ => Some(&mut totals.possible),
        };
        match list {
            Some(list) => {
                list.push(index);
                found.push(index);
            }
            None => always_filled.retain(|&column| !is_blank(line, column)),
        }
    }
    totals
}

/// Whether the first line sums up all the others.
fn heads_the_rest(grid: &Grid) -> bool {
    let [first, second, _, ..] = grid.lines.as_slice() else { return false };
    let is_sparser = grid.filled(first).count() < grid.filled(second).count();
    let rest: Vec<_> = grid.lines[1..].iter().collect();
    is_sparser && label_of(grid, first, second).is_some() && most_signs(grid, first, &rest) > 1
}

/// Nothing, if the line has the words of an ordinary row such as the one `beside` it.
fn label_of(grid: &Grid, line: &Line, beside: &Line) -> Option<Label> {
    let mut label = Label::None;
    for (column, text) in grid.texts(line).enumerate().filter(|(_, text)| !text.is_empty()) {
        let is_repeated = text == grid.cell(beside, column).text;
        label = match label {
            Label::None if is_date(text) && is_repeated => Label::Date,
            _ if is_date(text) => return None,
            _ if is_figure(text) => label,
            Label::None if !is_repeated && Kind::find(text).is_none() => Label::Name,
            _ => return None,
        };
    }
    Some(label)
}

/// How many of a line's figures sum up the rows since the last total, or all the rows if it is the last line.
fn signs_of_total(grid: &Grid, index: usize, earlier: &[usize]) -> usize {
    let signs_from = |start: usize| {
        let rows = (start..index).filter(|row| earlier.binary_search(row).is_err());
        let rows: Vec<_> = rows.map(|row| &grid.lines[row]).collect();
        let is_enough = rows.len() > usize::from(earlier.is_empty());
        if is_enough { most_signs(grid, &grid.lines[index], &rows) } else { 0 }
    };
    let of_group = signs_from(earlier.last().map_or(0, |last| last + 1));
    if of_group == 0 && index + 1 == grid.lines.len() { signs_from(0) } else { of_group }
}

fn most_signs(grid: &Grid, total: &Line, rows: &[&Line]) -> usize {
    DecimalMark::ALL.iter().map(|mark| signs(grid, total, rows, *mark)).max().unwrap_or(0)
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
