//! A table of data points.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::NaiveDate;

use super::options::ReadOptions;
use super::plan::{Feed, Plan};
use super::point_reader::{PointReader, Said, UnitRule};
use super::report::Reading;
use super::scale::stray_zeros;
use crate::intake::spelling::UnitWords;
use crate::intake::spelling::terms::Term;
use crate::intake::spelling::text::{is_blank, quoted};
use crate::intake::table::{Extra, Slot, Table, is_figure};
use crate::methodology::Methodology;
use crate::point::{Answer, Entry, Field, Incoming, Quotation};
use crate::values::{Currency, Unit, Vocabulary, words};
use crate::{Progress, Result};

/// The rows whose names are looked for in a title or a footer.
const JUDGED_ROWS: usize = 200;

/// What rows said beyond their points.
#[derive(Default)]
struct Noticed {
    /// One for each point.
    said: Vec<Said>,
    /// Each kind, with a word of the file's own for it.
    other_words: BTreeSet<(&'static str, String)>,
    has_zero: bool,
}

impl Noticed {
    fn followed_by(mut self, later: Self) -> Self {
        self.said.extend(later.said);
        self.other_words.extend(later.other_words);
        self.has_zero |= later.has_zero;
        self
    }
}

/// `date` is the session's, for cells with only a time of day.
pub fn points(
    table: &Table,
    options: &ReadOptions,
    methodology: &Methodology,
    date: Option<NaiveDate>,
    progress: &Progress,
) -> Result<Reading<Incoming>> {
    points_beside(table, options, methodology, date, &[], progress)
}

/// As [`points`], for a session that already has `entries`.
pub(crate) fn points_beside(
    table: &Table,
    options: &ReadOptions,
    methodology: &Methodology,
    date: Option<NaiveDate>,
    entries: &[Entry],
    progress: &Progress,
) -> Result<Reading<Incoming>> {
    let plan = plan_for(table, options, methodology)?;
    let price_column = plan.price_column();
    let reader = PointReader { methodology, date, units: UnitRule::OnlyIfOther };
    let (mut reading, [first, second]) = plan.read_in_halves(progress, |row, noticed: &mut Noticed| {
        let (incoming, units) = reader.read(row)?;
        let word = row.text(Field::Kind);
        let kind = incoming.point.kind.key();
        if !word.eq_ignore_ascii_case(kind) {
            noticed.other_words.insert((kind, word.to_lowercase()));
        }
        noticed.has_zero |= incoming.point.price.high().is_zero();
        noticed.said.push(units);
        Some(incoming)
    })?;
    let Noticed { said, other_words, has_zero } = first.followed_by(second);
    if !other_words.is_empty() {
        let read = other_words.iter().map(|(kind, word)| format!("{} as {kind}", quoted(word)));
        reading.report.notes.push(format!("Kinds read: {}.", words::list(read)));
    }
    mark_indicative(table, &mut reading);
    if methodology.unit.is_none() {
        complete_bare_currencies(&mut reading.rows, &said);
        complete_bare_volumes(&mut reading.rows, &said, methodology, entries);
    }
    // A premium of 0 is parity.
    let is_outright = methodology.quoted == Quotation::Outright && !methodology.differential;
    if has_zero && is_outright && !table.is_vouched_for() {
        set_aside_stray_zeros(table, price_column, &mut reading);
    }
    Ok(reading)
}

fn plan_for<'a>(table: &'a Table, options: &'a ReadOptions, methodology: &Methodology) -> Result<Plan<'a>> {
    let extras = [Extra::Date, Extra::Low, Extra::High].map(Slot::from);
    let slots: Vec<_> = Field::ALL.iter().copied().map(Slot::from).chain(extras).collect();
    let mut plan = Plan::new(table, options, &slots)?;
    take_firms_as_sources(&mut plan);
    plan.require(Field::Kind);
    if !plan.has_price() {
        plan.require(Field::Price);
    }
    if methodology.schedule.cut_off.is_some() && !plan.has(Extra::Date) {
        plan.require(Field::Time);
    }
    if methodology.differential && !plan.has(Field::LowCarbon) {
        plan.note("There is no low_carbon column, so each price is taken as the differential itself.");
    }
    take_stated_unit(&mut plan, methodology);
    Ok(plan)
}

fn set_aside_stray_zeros(table: &Table, price_column: Option<usize>, reading: &mut Reading<Incoming>) {
    let prices: Vec<_> = reading.rows.iter().map(|row| row.point.price.high()).collect();
    let mut zeros = stray_zeros(&prices);
    zeros.retain(|(index, _)| reading.rows[*index].point.basis.is_none());
    reading.set_aside_cells(table, price_column, zeros);
}

/// "Firm" heads a column of companies as often as one that says whether a quote is firm.
fn take_firms_as_sources(plan: &mut Plan) {
    let Some(Feed::Guessed(column)) = plan.feed(Field::Firm) else { return };
    let table = plan.table;
    let mut filled = table.texts_under(column).filter(|text| !is_blank(text)).peekable();
    let holds_names = filled.peek().is_some() && filled.all(|text| Answer::find(text).is_none());
    if holds_names && plan.is_open(Field::Source) {
        plan.feeds.retain(|(slot, _)| *slot != Slot::from(Field::Firm));
        plan.feeds.push((Field::Source.into(), Feed::Guessed(column)));
    }
}

/// A title or a footer such as "All prices in EUR/t" holds where no column gives a unit. If it may hold for only
/// some rows, the unit is asked for.
fn take_stated_unit(plan: &mut Plan, methodology: &Methodology) {
    let table = plan.table;
    let is_headed = plan.price_column().is_some_and(|column| plan.heading(column).unit.currency.is_some());
    let Some(own) = methodology.unit.filter(|_| plan.is_open(Field::Unit) && !is_headed) else { return };
    let stated: Vec<_> = table
        .margins()
        .iter()
        .flat_map(|margin| margin.units().into_iter().map(move |(text, unit)| (margin, text, unit)))
        .collect();
    let is_foreign = |unit: UnitWords| !unit.agrees_with(own.into());
    let Some(&(margin, text, unit)) = stated.iter().find(|(_, _, unit)| is_foreign(*unit)) else { return };
    // "UCOME in EUR/t" begins as some of the rows do.
    let names_a_row = table.lines().iter().take(JUDGED_ROWS).any(|line| {
        let is_priced = table.texts_in(line).skip(1).any(is_figure);
        is_priced && table.cell(line, 0).text.split(' ').next().is_some_and(|word| margin.names(word))
    });
    let is_for_all = stated.iter().all(|(margin, _, other)| other.agrees_with(unit) && !margin.is_partial());
    if is_for_all && !names_a_row {
        plan.feeds.push((Field::Unit.into(), Feed::Set(text)));
        plan.note(format!("Prices are read in {text}, as {} says.", quoted(&margin.text)));
    } else {
        plan.require(Field::Unit);
        plan.note(format!("{} may give the unit of only some rows.", quoted(&margin.text)));
    }
}

/// Under "Indicative only", a quote is not firm unless its own row says so.
fn mark_indicative(table: &Table, reading: &mut Reading<Incoming>) {
    let Some(margin) = table.margins().iter().find(|margin| margin.says_not_firm()) else { return };
    for row in reading.rows.iter_mut().filter(|row| row.point.kind.is_quote() && row.point.firm.is_none()) {
        Arc::make_mut(&mut row.point).firm = Some(Answer::No);
    }
    reading
        .report
        .notes
        .push(format!("Bids and offers are read as not firm, as {} says.", quoted(&margin.text)));
}

/// Where the price has no unit, a bare `$` takes the measure of the file's other rows. With none to take, it
/// stays without a unit, unless there are several currencies, which must not pass for one.
fn complete_bare_currencies(rows: &mut [Incoming], said: &[Said]) {
    let units = || said.iter().map(|said| said.price);
    let currencies: BTreeSet<Currency> = units().filter_map(|unit| unit.currency).collect();
    let measure = units().find_map(|unit| unit.per);
    let Some(per) = measure.or((currencies.len() > 1).then(Default::default)) else { return };
    for (row, unit) in rows.iter_mut().zip(units()) {
        if let (Some(currency), None) = (unit.currency, unit.per) {
            Arc::make_mut(&mut row.point).unit = Some(Unit { currency, per });
        }
    }
}

/// Where the price has no unit, a bare volume takes the measure of the session's points, or else of the file's.
fn complete_bare_volumes(rows: &mut [Incoming], said: &[Said], methodology: &Methodology, entries: &[Entry]) {
    let settled =
        rows.iter().zip(said).filter(|(_, said)| !said.leaves_measure_open).map(|(row, _)| &*row.point);
    let measure = methodology.measure_beside(entries, settled);
    for (row, _) in rows.iter_mut().zip(said).filter(|(_, said)| said.leaves_measure_open) {
        if row.point.volume.is_some_and(|volume| volume.unit != measure)
            && let Some(volume) = &mut Arc::make_mut(&mut row.point).volume
        {
            volume.unit = measure;
        }
    }
}
