//! What each column is called, where its heading may run over several lines.

use std::collections::HashMap;

use super::grid::{Grid, Line};
use super::heading::Heading;
use super::signs::{is_label, is_unit};
use super::slot::Slot;
use crate::intake::spelling::text::{alike, is_blank, tidy};

#[derive(Clone, Debug, Default)]
pub(in crate::intake) struct Column {
    /// What each line of the headings says of it, from the top.
    pub names: Vec<String>,
    /// The name that says what it holds, with its unit.
    pub meaning: Heading,
}

impl Column {
    /// Whether `name` is one of its names, two of them in either order, or all of them.
    pub fn answers_to(&self, name: &str) -> bool {
        let is_pair =
            |first: &String| self.names.iter().any(|second| alike(&format!("{first}{second}"), name));
        self.meaning.is(name)
            || self.names.iter().any(|own| alike(own, name) || Heading::new(own).is(name) || is_pair(own))
            || (!self.names.is_empty() && alike(&self.names.concat(), name))
    }
}

/// The pieces of one column's heading.
#[derive(Default)]
struct Pieces {
    all: Vec<String>,
    words: Vec<String>,
    /// From lines that are labelled at the left, such as "Ticker" and "Multiplier:".
    details: Vec<String>,
    /// Each in brackets, after a space.
    units: String,
}

impl Pieces {
    fn add(&mut self, text: &str, is_detail: bool) {
        let text = tidy(text).into_owned();
        let is_first = self.all.is_empty();
        // A cell merged down is read in each of its lines.
        if text.is_empty() || self.all.contains(&text) || (!is_first && is_blank(&text)) {
            return;
        }
        self.all.push(text.clone());
        if !is_first && is_unit(&text) {
            self.units += &format!(" ({})", text.trim_matches(['(', ')', '[', ']']));
        } else if is_detail {
            self.details.push(text);
        } else {
            self.words.push(text);
        }
    }

    /// The words together if they name a field, as "Delivery" over "Date" does, or else the lowest that does.
    fn telling(&self) -> Option<String> {
        let apart = self.words.iter().rev().chain(&self.details).cloned();
        let mut readings = std::iter::once(self.words.join(" ")).chain(apart);
        readings.find(|text| Slot::is_known(&Heading::new(text)))
    }

    /// Its first `count` names, and the one that says what it holds.
    fn shown(&self, count: usize, telling: Option<&str>) -> String {
        let tells = |name: &str| telling.is_some_and(|telling| telling.contains(name));
        let first = self.words.iter().chain(&self.details).take(count);
        let further = self.words.iter().skip(count).filter(|name| tells(name));
        let names: Vec<_> = first.chain(further).map(String::as_str).collect();
        names.join(" ") + &self.units
    }
}

/// Each column's heading as it is shown, and all that it is called. `is_dated` says that the first holds dates.
pub(super) fn name(grid: &Grid, header: &[Line], width: usize, is_dated: bool) -> (Vec<String>, Vec<Column>) {
    let pieces = gather(grid, header, width, is_dated && header.len() > 1);
    let telling: Vec<_> = pieces.iter().map(Pieces::telling).collect();
    let show = |at: usize, count| pieces[at].shown(count, telling[at].as_deref());
    let mut shown: Vec<_> = (0..width).map(|at| show(at, 1)).collect();
    for count in 2..=header.len() {
        let mut uses = HashMap::new();
        for heading in &shown {
            *uses.entry(heading.clone()).or_insert(0) += 1;
        }
        for (at, heading) in shown.iter_mut().enumerate().filter(|(_, heading)| uses[*heading] > 1) {
            *heading = show(at, count);
        }
    }
    name_apart(&mut shown);
    let column = |((pieces, telling), shown): ((Pieces, Option<String>), &String)| {
        let meaning = telling.map_or_else(|| shown.clone(), |name| name + &pieces.units);
        Column { names: pieces.all, meaning: Heading::new(&meaning) }
    };
    let columns = pieces.into_iter().zip(telling).zip(&shown).map(column).collect();
    (shown, columns)
}

/// With `has_labels`, the first cell of a line may say what the line is, and not what is in the first column.
fn gather(grid: &Grid, header: &[Line], width: usize, has_labels: bool) -> Vec<Pieces> {
    let mut columns: Vec<_> = (0..width).map(|_| Pieces::default()).collect();
    for (depth, line) in header.iter().enumerate() {
        let is_detail = has_labels && is_label(grid.cell(line, 0).text);
        let mut group = "";
        for (at, pieces) in columns.iter_mut().enumerate() {
            let own = grid.cell(line, at).text;
            let mut below = header[depth + 1..].iter().map(|lower| grid.cell(lower, at).text);
            // A heading over a group of columns is written once, over the first of them.
            if !below.any(|text| !text.is_empty() && text != own) || (at == 0 && is_detail) {
                group = "";
            } else if !own.is_empty() {
                group = own;
            }
            pieces.add(if own.is_empty() { group } else { own }, is_detail);
        }
    }
    if let Some(first) = columns.first_mut().filter(|_| has_labels) {
        let name = first.all.iter().rfind(|name| Slot::is_when(&Heading::new(name))).cloned();
        let units = std::mem::take(first).units;
        first.add(name.as_deref().unwrap_or("Date"), false);
        first.units = units;
    }
    columns
}

/// Gives every column a heading of its own, so that each can be chosen by name.
fn name_apart(headings: &mut [String]) {
    let mut seen = HashMap::new();
    for (index, heading) in headings.iter_mut().enumerate() {
        let count = seen.entry(heading.to_lowercase()).or_insert(0);
        *count += 1;
        if heading.is_empty() {
            *heading = format!("Column {}", index + 1);
        } else if *count > 1 {
            *heading = format!("{heading} #{count}");
        }
    }
}
