//! Rows that can be read, but that their column or their status puts in doubt.

use chrono::{Datelike, NaiveDate};

use super::doubt::Doubt;
use super::plan::Plan;
use crate::Error;
use crate::intake::spelling::text::{alike, is_blank, quoted};
use crate::intake::spelling::{Cursor, Moment, Notation, cell, year_first};
use crate::intake::table::{Holds, Line, Table};
use crate::point::Field;
use crate::values::words;

const STATUSES: &str = "status|state|action|statut|estado|状态|狀態";
const UNDONE: &str = "cancelled|canceled|cancel|cxl|cxld|canc|void|voided|bust|busted|deleted|delete|reversed|rejected|\
    withdrawn|annulled|unwound|failed|error|not done|fell through|washed out|washout|rescinded|\
    storniert|storno|annulé|cancelado|\
    取消|已取消|撤销|已撤销|撤单|已撤单|作废|已作废|无效";
/// Those that mean nothing else among a remark's other words.
const PLAINLY_UNDONE: &str = "cancelled|canceled|cxl|cxld|void|voided|busted|withdrawn|annulled|unwound|fell through|\
    called off|is off|was off|washed out|washout|rescinded|\
    storniert|annulé|cancelado|取消|已取消|撤销|已撤销|撤单|已撤单|作废|已作废";
/// After one of these, or before the other, such a word is not said of the row: "cancelled warrants" are stock.
const NOT_ITS_OWN: [&str; 2] =
    ["not|never|replaces|replacing|after|for|of", "warrant|warrants|stock|stocks|tonnage"];
const YES: &str = "y|yes|true|1|x|ja|是";
/// Dates that lie as close together either way are in doubt if they are this many years later with the year first.
const YEARS_LATER: i32 = 10;

#[derive(Clone, Copy)]
pub(super) enum Caution {
    /// A column that says what became of each row.
    Status,
    /// One that is headed "Cancelled".
    Cancelled,
    /// A column of notes.
    Remark,
    /// Discounts written both with a minus and without.
    Signs,
    YearFirst,
}

/// The columns to watch.
pub(super) fn find(plan: &Plan, notation: Notation) -> Vec<(usize, Caution)> {
    let table = plan.table;
    let mut cautions = Vec::new();
    let is_unpicked = |column: &usize| plan.filter.iter().all(|(picked, _)| picked != column);
    for column in plan.free_columns().into_iter().filter(is_unpicked).filter(|_| plan.has(Field::Kind)) {
        if plan.heading(column).ends_with(STATUSES) {
            cautions.push((column, Caution::Status));
        } else if plan.heading(column).is(UNDONE) {
            cautions.push((column, Caution::Cancelled));
        }
    }
    let is_order_open = plan.options.dates.is_none() && !table.is_vouched_for();
    let may_hide_a_status = plan.has(Field::Kind) && !plan.has(Field::Decision) && !table.is_vouched_for();
    for (slot, feed) in &plan.feeds {
        let Some(column) = feed.column() else { continue };
        let texts = || table.texts_under(column).filter(|text| !is_blank(text));
        let is_unsigned = |text: &str| {
            cell::figure(text, notation.decimal)
                .is_ok_and(|figure| !figure.signed && figure.basis.is_none() && figure.range.low() > 0.into())
        };
        if slot.holds() == Holds::Dates && is_order_open && may_be_year_first(texts(), notation) {
            cautions.push((column, Caution::YearFirst));
        } else if slot.holds() == Holds::Figures
            && plan.heading(column).says_discount
            && texts().any(is_unsigned)
        {
            cautions.push((column, Caution::Signs));
        } else if *slot == Field::Note.into() && may_hide_a_status {
            cautions.push((column, Caution::Remark));
        }
    }
    cautions
}

/// Whether every date can be read with its year first, and they then lie closer together.
fn may_be_year_first<'a>(texts: impl Iterator<Item = &'a str>, notation: Notation) -> bool {
    let both_ways = |text: &str| Some((year_first(text)?.0, Moment::read_date(text, notation).ok()?));
    let Some(dates) = texts.map(both_ways).collect::<Option<Vec<_>>>() else { return false };
    let (first, last): (Vec<NaiveDate>, Vec<NaiveDate>) = dates.into_iter().unzip();
    let span = |dates: &[NaiveDate]| Some((*dates.iter().max()? - *dates.iter().min()?).num_days());
    let is_much_later = first.iter().zip(&last).any(|(first, last)| first.year() - last.year() > YEARS_LATER);
    span(&first)
        .zip(span(&last))
        .is_some_and(|(first, last)| 2 * first < last || (first <= 2 * last && is_much_later))
}

fn says_undone(remark: &str) -> bool {
    let [leads, nouns] = NOT_ITS_OWN;
    let starts = remark.match_indices([' ', '(', '*', '，']).map(|(at, mark)| at + mark.len());
    starts.chain([0]).any(|at| {
        let word_before = remark[..at].split_whitespace().next_back().unwrap_or_default();
        let mut rest = Cursor(&remark[at..]);
        rest.eat(PLAINLY_UNDONE) && !rest.sees(nouns) && !Cursor(word_before).sees(leads)
    })
}

impl Caution {
    pub fn about(self, table: &Table, line: &Line, column: usize, notation: Notation) -> Option<Error> {
        let text = table.cell(line, column).text;
        let undone = || {
            let cause = "The row is marked as one that does not stand.";
            Error::new(cause, "Leave it out with --skip-bad-rows or --where, or correct the cell.")
        };
        match self {
            Self::Status => text.split(' ').chain([text]).any(|word| Cursor(word).sees(UNDONE)).then(undone),
            Self::Cancelled => YES.split('|').any(|yes| alike(yes, text)).then(undone),
            Self::Remark => says_undone(text).then(|| {
                Doubt::Figure.error(format!("Its note, {}, may mean that it does not stand.", quoted(text)))
            }),
            Self::Signs => {
                let figure = cell::figure(text, notation.decimal).ok()?;
                (figure.basis.is_none() && figure.range.low() < 0.into()).then(|| {
                    let cause = format!("Among discounts with no sign, {} may be a premium.", quoted(text));
                    Error::new(cause, "Write it like \"discount 5\" or \"premium 5\".")
                })
            }
            Self::YearFirst => {
                let date = words::date(year_first(text)?.0);
                Some(Doubt::YearFirst.error(format!("{} may be {date}, with its year first.", quoted(text))))
            }
        }
    }
}
