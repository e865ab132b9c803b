//! Telling a place in any of the ways that the trade writes it: "CIF Shanghai", "Shanghai port", "上海".

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::Inputs;
use crate::point::Point;
use crate::values::Name;
use crate::values::words::is_chinese;

/// Delivery terms, and words for a kind of place. Prices rest on this list: it changes only with `VERSION`.
const BESIDE_A_PLACE: &str = "cif cfr cnf c&f cip cpt fob fas fca dap ddp ddu dpu exw ex works delivered basis to at in \
                              of port ports harbour harbor bonded zone warehouse warehouses whs inwhs";
/// The same in Chinese, which runs them on to the name. The longer come first.
const RUN_ON: [&str; 11] =
    ["保税仓库", "保税区", "保税库", "到岸价", "到岸", "港口", "仓库", "地区", "交货", "港", "市"];

/// The words that name the place itself.
fn bare(place: &Name) -> Vec<String> {
    let mut spaced = String::new();
    for letter in place.folded().chars().filter(|&letter| letter != '.') {
        let changes_script =
            spaced.chars().next_back().is_some_and(|last| is_chinese(last) != is_chinese(letter));
        spaced.extend(changes_script.then_some(' '));
        spaced.push(if letter.is_alphanumeric() || letter == '&' { letter } else { ' ' });
    }
    let names_it = |word: &&str| !word.is_empty() && !BESIDE_A_PLACE.split(' ').any(|beside| beside == *word);
    spaced.split(' ').map(without_run_on).filter(names_it).map(str::to_owned).collect()
}

fn without_run_on(mut word: &str) -> &str {
    while let Some(shorter) = RUN_ON.iter().find_map(|ending| word.strip_suffix(ending)) {
        word = shorter;
    }
    word
}

fn is_same(place: &[String], listed: &Name) -> bool {
    !place.is_empty() && place == bare(listed)
}

/// "CMST Wuxi" and "中储无锡" both mention Wuxi.
fn mentions(place: &[String], listed: &Name) -> bool {
    match bare(listed).as_slice() {
        [] => false,
        [word] if word.starts_with(is_chinese) => place.iter().any(|part| part.contains(word)),
        words => place.windows(words.len()).any(|part| part == words),
    }
}

/// The table's amount for the point's location.
pub(super) fn look_up(inputs: Inputs<'_>, table: &BTreeMap<Name, Decimal>, point: &Point) -> Option<Decimal> {
    let location = point.location.as_ref().filter(|_| !table.is_empty())?;
    let in_other_words = || {
        let place = bare(location);
        table.iter().find(|(listed, _)| is_same(&place, listed)).map(|(_, amount)| amount)
    };
    table.get(location).or_else(|| if inputs.is_version_1() { None } else { in_other_words() }).copied()
}

/// The point is somewhere else than the price, and nothing nets it back.
pub(super) fn is_off_location(inputs: Inputs<'_>, point: &Point, has_freight: bool) -> bool {
    let methodology = inputs.methodology;
    let product = &inputs.methodology.product;
    let Some(location) = &point.location else { return false };
    let Some(base) = &methodology.screen.base_location else {
        let place = if product.elsewhere.is_empty() { Vec::new() } else { bare(location) };
        let mentions_any = |listed: &[Name]| listed.iter().any(|name| mentions(&place, name));
        return mentions_any(&product.elsewhere) && !mentions_any(&product.places);
    };
    let is_base_in_other_words = || {
        let place = bare(location);
        // A delivery term alone, like "CIF", names no other place.
        place.is_empty() || product.places.iter().chain([base]).any(|name| is_same(&place, name))
    };
    let is_netted_back = point.adjustment.is_some() || has_freight;
    location != base && !is_netted_back && (inputs.is_version_1() || !is_base_in_other_words())
}
