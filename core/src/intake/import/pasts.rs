//! One sheet with the past of several prices: a column for each, or one for each end.

use std::collections::{BTreeMap, HashSet};
use std::mem::discriminant;
use std::sync::Arc;

use super::options::ReadOptions;
use super::report::{Reading, Report};
use super::series::{Observation, series_and_changes};
use crate::error::{refuse, require};
use crate::intake::spelling::text::quoted;
use crate::intake::spelling::{DecimalMark, Figure, UnitWords};
use crate::intake::table::{Heading, Table};
use crate::methodology::Methodology;
use crate::values::{Name, words};
use crate::{Progress, Result};

/// The key of a series' field, and the words that end a heading of it.
const ENDS: [(&str, &str); 3] =
    [("low", "low lo min"), ("high", "high hi max"), ("price", "mid price close")];

/// The values of every price that a heading names, by its code, its name or words that only its name has.
pub fn pasts(
    table: &Table,
    options: &ReadOptions,
    prices: &[Arc<Methodology>],
    progress: &Progress,
) -> Result<Reading<(Name, Observation)>> {
    let mut all = Reading { rows: Vec::new(), lines: Vec::new(), report: Report::default() };
    all.report.columns = vec![None; table.headings().len()];
    all.report.notes = table.notes().to_vec();
    for (rules, columns) in columns_by_price(table, prices)? {
        let code = &rules.code;
        let columns = figures_to_read(table, rules, columns)?;
        let own = options_for(table, options, &columns);
        let headings = ENDS.iter().filter_map(|(key, _)| Some(quoted(&table.headings()[*columns.get(key)?])));
        let (reading, changes) = series_and_changes(table, &own, progress)?;
        all.report.notes.push(format!(
            "{code}: {} from {}.",
            words::count(reading.rows.len(), "value"),
            words::list(headings)
        ));
        all.report.notes.extend(changes.iter().map(|change| format!("{code}: {change}")));
        all.rows.extend(reading.rows.into_iter().map(|row| (Name::from(code), row)));
        all.lines.extend(reading.lines);
        merge(&mut all.report, reading.report);
    }
    if !all.rows.is_empty() {
        all.report.nothing = None;
    }
    let unread = table.headings().iter().zip(&all.report.columns).filter(|(_, field)| field.is_none());
    let unread = words::list(unread.map(|(heading, _)| quoted(heading)));
    all.report.notes.extend((!unread.is_empty()).then(|| format!("Not read: {unread}.")));
    Ok(all)
}

/// Both ends where the sheet has them, and otherwise its one figure.
fn figures_to_read(table: &Table, rules: &Methodology, mut columns: Columns) -> Result<Columns> {
    let has_ends = columns.contains_key("low") && columns.contains_key("high");
    columns.retain(|key, _| has_ends != (*key == "price"));
    let code = &rules.code;
    require!(!columns.is_empty(), "The sheet has only one end of {code}.", "Give its low and its high.");
    for &column in ENDS.iter().filter_map(|(key, _)| columns.get(key)) {
        check_unit(table, column, rules)?;
    }
    Ok(columns)
}

/// The options that read `columns` as one series.
fn options_for(table: &Table, given: &ReadOptions, columns: &Columns) -> ReadOptions {
    let mut options = ReadOptions { set: BTreeMap::new(), ..given.clone() };
    options.map.retain(|key, _| key == "date");
    for (key, _) in ENDS {
        let heading = columns.get(key).map(|&column| table.headings()[column].clone());
        options.map.insert(key.into(), heading.unwrap_or_default());
    }
    options
}

fn merge(all: &mut Report, one: Report) {
    for (field, read) in all.columns.iter_mut().zip(one.columns) {
        *field = field.or(read);
    }
    all.fields = one.fields.into_iter().filter(|(key, _)| *key == "date").collect();
    all.nothing = all.nothing.take().or(one.nothing);
    all.problems.extend(one.problems);
    // A bad date is every price's problem, and is told once.
    let mut told = HashSet::new();
    all.problems.retain(|problem| told.insert((problem.line, problem.column)));
    all.problems.sort_by_key(|problem| problem.line);
    for question in one.questions {
        if all.questions.iter().all(|known| discriminant(known) != discriminant(&question)) {
            all.questions.push(question);
        }
    }
}

type Columns = BTreeMap<&'static str, usize>;

fn columns_by_price<'a>(
    table: &Table,
    prices: &'a [Arc<Methodology>],
) -> Result<Vec<(&'a Methodology, Columns)>> {
    let mut found: Vec<(&Methodology, Columns)> = Vec::new();
    for (column, heading) in table.headings().iter().enumerate() {
        let Some((rules, key)) = price_named(heading, prices)? else { continue };
        let at = found.iter().position(|(known, _)| known.code == rules.code).unwrap_or(found.len());
        if at == found.len() {
            found.push((rules, Columns::new()));
        }
        if let Some(earlier) = found[at].1.insert(key, column) {
            let code = &rules.code;
            let earlier = quoted(&table.headings()[earlier]);
            let heading = quoted(heading);
            refuse!(
                "Both {earlier} and {heading} look like {code}.",
                "Head each column with its price's code."
            );
        }
    }
    let example = prices.first().map_or("its code".into(), |rules| format!("its code, like {}", rules.code));
    require!(
        !found.is_empty(),
        "No column is headed with one of the desk's prices.",
        "Head each with a price's name or {example}."
    );
    Ok(found)
}

/// The price that a heading names, and which of its figures the column holds.
fn price_named<'a>(
    heading: &str,
    prices: &'a [Arc<Methodology>],
) -> Result<Option<(&'a Methodology, &'static str)>> {
    let whole = plain_words(heading);
    let end = ENDS.iter().find_map(|&(key, ends)| {
        let at = whole.iter().rposition(|word| ends.split(' ').any(|end| end == word))?;
        Some((key, [&whole[..at], &whole[at + 1..]].concat()))
    });
    let as_a_whole = ("price", whole.clone());
    let without_end = end.unwrap_or_else(|| as_a_whole.clone());
    let tries: [(_, Fit); 3] = [(&as_a_whole, is_exact), (&without_end, is_exact), (&without_end, is_within)];
    for ((key, said), fits) in tries {
        let fitting: Vec<_> = prices.iter().filter(|rules| !said.is_empty() && fits(said, rules)).collect();
        match fitting.as_slice() {
            [] => {}
            [rules] => return Ok(Some((rules, key))),
            several => {
                let heading = quoted(heading);
                let codes = words::list(several.iter().take(4).map(|rules| &rules.code));
                refuse!("The column {heading} could be any of {codes}.", "Head it with one price's code.");
            }
        }
    }
    Ok(None)
}

type Fit = fn(&[String], &Methodology) -> bool;

fn is_exact(said: &[String], rules: &Methodology) -> bool {
    names(rules).any(|name| name == said)
}

fn is_within(said: &[String], rules: &Methodology) -> bool {
    names(rules).any(|name| said.iter().all(|word| name.contains(word)))
}

fn names(rules: &Methodology) -> impl Iterator<Item = Vec<String>> {
    let own = [rules.code.as_str(), &rules.name, rules.short_name()];
    own.into_iter().chain(rules.product.other_names.iter().map(Name::as_str)).map(plain_words)
}

/// In lower case, without a unit.
fn plain_words(text: &str) -> Vec<String> {
    let is_unit = |piece: &&str| piece.contains('/') && UnitWords::read(piece).is_ok();
    let pieces = text.split([' ', '_']).filter(|piece| !is_unit(piece));
    pieces.flat_map(words::split).map(str::to_lowercase).collect()
}

/// A past is stored as it is written, so it must be in the price's own unit.
fn check_unit(table: &Table, column: usize, rules: &Methodology) -> Result<()> {
    let Some(own) = rules.unit else { return Ok(()) };
    let heading = &table.headings()[column];
    let first_cell = table.texts_under(column).find_map(|text| Figure::read(text, DecimalMark::Point).ok());
    let headed = Heading::new(heading).unit;
    let said = [Some(headed).filter(|unit| unit.is_money()), first_cell.map(|figure| figure.unit)];
    if let Some(other) =
        said.into_iter().flatten().filter_map(|unit| unit.price_unit(Some(own))).find(|&unit| unit != own)
    {
        let heading = quoted(heading);
        let code = &rules.code;
        refuse!("The column {heading} is in {other}, and {code} is in {own}.", "Convert the column first.");
    }
    Ok(())
}
