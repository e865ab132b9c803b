//! Lines below the headings that are not data, and say so.

use super::grid::{Grid, Line};
use super::signs::{is_data, is_figure};
use crate::intake::spelling::Cursor;
use crate::intake::spelling::cell::is_error;
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::text::{alike, is_blank};
use crate::point::Kind;

const TOTALS: &str = "total|totals|total volume|sub-total|grand total|sum|average|weighted average|mean|vwap|\
                      summe|gesamt|合计|总计|小计|平均";
const NOTES: &str = "note|notes|nb:|source:|sources:|#|*|```|注|备注|说明|数据来源";

/// What a line below the headings is, if it is not data. In doubt it stays, to be reported as a bad row.
pub(super) fn set_aside(
    grid: &Grid,
    line: &Line,
    header: &[Line],
    first: Option<&Line>,
) -> Option<&'static str> {
    let column = grid.texts(line).position(|text| !text.is_empty())?;
    let lead = grid.cell(line, column).text;
    let others = grid.filled(line).skip(1);
    if column > 0 && !header.is_empty() && header.iter().all(|above| column >= grid.filled_width(above)) {
        return Some("a note beside the table");
    }
    if Cursor(lead).sees_digit() || is_error(lead) {
        return None;
    }
    let count = others.clone().count();
    let repeats = |header| grid.texts(header).zip(grid.texts(line)).all(|(a, b)| alike(a, b));
    if count > 0 && header.iter().any(repeats) {
        return Some("the headings again");
    }
    // A firm can be called Total, but its row has more than numbers in it.
    let is_number = |text: &str| is_blank(text) || (text.contains(char::is_numeric) && is_figure(text));
    if count > 0 && others.clone().all(is_number) && is_total(lead) {
        return Some("a total");
    }
    let is_value = |text: &str| is_data(text) || Kind::find(text).is_some();
    let is_marked = count <= 1 && Cursor(lead).sees(NOTES) && !others.clone().any(is_value);
    let is_prose = || {
        let under_values = first.is_some_and(|first| is_value(grid.cell(first, column).text));
        lead.split(' ').count() > 5 || (under_values && !lead.contains(char::is_numeric) && !is_value(lead))
    };
    (is_marked || (count == 0 && header.iter().any(|above| above.width() > 1) && is_prose()))
        .then_some("a note")
}

fn is_total(label: &str) -> bool {
    // Chinese exchanges put the product first: 铜小计.
    let is_products = || ["小计", "合计", "总计"].iter().any(|word| label.ends_with(word));
    TOTALS.split('|').any(|word| alike(word, label)) || (!label.is_ascii() && is_products())
}
