//! Finding the columns of a table of rates: whose each is, and for how many units.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::pairs::{LOTS, Pair, code_of, is_code, lot_in, lot_of};
use super::plan::{Feed, Plan};
use crate::intake::spelling::number;
use crate::intake::table::{Extra, Slot, is_figure};
use crate::point::Field;
use crate::values::Currency;

/// What banks head the column of 1s and 100s beside their rates.
const PER_HEADINGS: &str = "unit|units|nominal|amount|quantity|multiplier|per unit|currency unit|units of currency|\
                            einheit|menge|množství|номинал|единиц|单位|單位|単位|단위";

/// What the heading of a column of rates says.
#[derive(Clone, Copy)]
pub(super) enum Headed {
    Pair(Pair),
    Quote(Currency),
    /// With the hundred of `100 JPY`.
    Base(Currency, Option<Decimal>),
}

/// Takes every column headed like `USD` or `EUR/USD` as rates.
pub(super) fn feed_currency_columns(plan: &mut Plan) -> HashMap<usize, Headed> {
    let texts = plan.table.headings();
    let columns = plan.table.columns();
    let is_quoted_in_one = plan.has(Extra::Quote) && !plan.has(Extra::Base);
    let heading = |column: usize| {
        if let Some(pair) = Pair::heading(&columns[column]) {
            return Some((column, Headed::Pair(pair)));
        }
        let code = texts[column].trim_matches(|edge: char| !edge.is_alphabetic());
        match lot_of(&texts[column]).ok().filter(|_| is_code(code) || code_of(code).is_some())? {
            (currency, None) if !is_quoted_in_one && is_code(code) => Some((column, Headed::Quote(currency))),
            (currency, lot) => Some((column, Headed::Base(currency, lot))),
        }
    };
    let mut headed: Vec<_> = plan.free_columns().into_iter().filter_map(heading).collect();
    // A terminal gives a pair's open, high and low beside its close.
    let is_close =
        |(column, _): &(usize, Headed)| Slot::from(Field::Price).goes_by(&columns[*column].meaning);
    if headed.iter().any(is_close) {
        headed.retain(is_close);
    }
    if !plan.has(Extra::Base) && headed.iter().any(|(_, heading)| matches!(heading, Headed::Quote(_))) {
        plan.feeds.retain(|(slot, _)| *slot != Extra::Base.into());
        plan.feeds.push((Extra::Base.into(), Feed::Set("EUR")));
        plan.note("Each currency's column is read as what one euro buys, as the ECB publishes it.");
    }
    if headed.iter().any(|(_, heading)| matches!(heading, Headed::Base(..))) {
        plan.require(Extra::Quote);
    }
    plan.feeds.extend(headed.iter().map(|&(column, _)| (Extra::Rate.into(), Feed::Guessed(column))));
    headed.into_iter().collect()
}

/// Finds how many units each rate is for. Gives the number, if it is the heading of the rates that says.
pub(super) fn feed_per(plan: &mut Plan, headed: &HashMap<usize, Headed>) -> Option<Decimal> {
    let table = plan.table;
    let is_per = |column: &usize| {
        plan.heading(*column).is(PER_HEADINGS) && table.texts_under(*column).next().is_some_and(is_figure)
    };
    if let Some(column) = plan.free_columns().into_iter().find(is_per) {
        plan.guess_column(Extra::Per, column);
    }
    let rates = plan.feed(Extra::Rate).and_then(Feed::column).filter(|_| headed.is_empty());
    let lot = rates.and_then(|column| lot_in(&table.headings()[column]));
    let speaks_of_lots =
        |text: &str| ["per 100", "/100", "每100", "je 100"].iter().any(|words| text.contains(words));
    let is_titled = table.lines_above().any(|text| speaks_of_lots(&text.to_lowercase()));
    let holds_lots = |column: usize| {
        let texts = || table.texts_under(column);
        texts().all(|text| text == "1" || LOTS.contains(&text)) && texts().any(|text| text != "1")
    };
    // China's banks give the yuan for a hundred units, and seldom say so. No one unit buys twenty.
    let is_for_a_hundred = |column: &usize| {
        let is_large = |text: &str| number(text).is_ok_and(|rate| rate >= 20.into());
        code_of(&table.headings()[*column])
            .is_some_and(|code| code == "JPY" || table.texts_under(*column).any(is_large))
    };
    if lot.is_none()
        && plan.is_open(Extra::Per)
        && (is_titled
            || headed.keys().any(is_for_a_hundred)
            || plan.free_columns().into_iter().any(holds_lots))
    {
        plan.require(Extra::Per);
    }
    lot
}
