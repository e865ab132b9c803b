//! Tables of sources and of brands.

use std::collections::HashMap;
use std::fmt::Display;

use rust_decimal::Decimal;

use super::options::ReadOptions;
use super::plan::Plan;
use super::point_reader::read_carbon;
use super::report::Reading;
use super::row::{Given, Row};
use crate::error::require;
use crate::intake::spelling::text;
use crate::intake::table::{Extra, Slot, Table};
use crate::point::{Brand, Contact, Field, Source, Standing};
use crate::values::{Measure, Name};
use crate::{Error, Progress, Result};

/// One source a firm: its further rows add contacts, affiliates and whatever earlier ones left blank.
pub fn sources(table: &Table, options: &ReadOptions, progress: &Progress) -> Result<Reading<Source>> {
    use Extra::*;
    let firm = [Name, Side, Standing, Since, Agreement, PolicySent, Affiliates, YearlyTonnes, TradingSince];
    let extras = firm.into_iter().chain([Contact, Office, Phone, Email]).map(Slot::from);
    let mut plan = Plan::new(table, options, &extras.chain([Field::Note.into()]).collect::<Vec<_>>())?;
    // Beside a column of firms, one headed "Name" holds people.
    plan.reconsider(Name, |heading| {
        Slot::from(Field::Source).goes_by(heading) || heading.is("firm|firm name")
    });
    plan.guess(Contact, |heading| heading.is("name"));
    plan.guess(Standing, |heading| heading.is("status"));
    plan.guess(Side, |heading| heading.is("type|role"));
    plan.require(Name);
    let reading = merged(plan, progress, |name| (Source::new(name), None), add_to_source)?;
    Ok(reading.map(|(source, standing)| Source { standing: standing.unwrap_or_default(), ..source }))
}

pub fn brands(table: &Table, options: &ReadOptions, progress: &Progress) -> Result<Reading<Brand>> {
    let extras = [Extra::Name, Extra::Producer, Extra::Scope1And2, Extra::CradleToGate, Extra::Committed];
    let fields = [Field::Assurance, Field::LmeListed, Field::Passport].map(Slot::from);
    let mut plan = Plan::new(table, options, &[extras.map(Slot::from).as_slice(), &fields].concat())?;
    plan.reconsider(Extra::Name, |heading| Slot::from(Field::Brand).goes_by(heading));
    plan.require(Extra::Name);
    merged(plan, progress, Brand::new, add_to_brand)
}

/// Reads the rows of each name into one entry, which keeps the line of the first.
fn merged<T: Clone>(
    plan: Plan,
    progress: &Progress,
    new: impl Fn(Name) -> T,
    add: impl Fn(&mut T, &mut Row),
) -> Result<Reading<T>> {
    let mut entries = HashMap::<Name, T>::new();
    let Reading { rows: names, lines, report } = plan.read(progress, |row| {
        let name: Name = row.need(Extra::Name, |given| text::tidy(given.text).parse())?;
        // A bad row must leave its entry as it was, so it is tried on a copy.
        let mut entry = entries.get(&name).cloned().unwrap_or_else(|| new(name.clone()));
        add(&mut entry, row);
        if !row.faults.is_empty() {
            return None;
        }
        let is_new = entries.insert(name.clone(), entry).is_none();
        is_new.then_some(name)
    })?;
    Ok(Reading { rows: names.iter().filter_map(|name| entries.remove(name)).collect(), lines, report })
}

/// Fills in a fact, which must agree with what an earlier row gave.
fn fill<T: PartialEq + Display>(
    row: &mut Row,
    slot: impl Into<Slot>,
    fact: &mut Option<T>,
    read: impl FnOnce(Given) -> Result<T>,
) {
    let slot = slot.into();
    match (row.read(slot, read), &fact) {
        (Some(new), Some(old)) if new != *old => {
            row.fault(
                slot,
                Error::new(format!("An earlier row of this name has {old}."), "Make them agree."),
            );
        }
        (Some(new), _) => *fact = Some(new),
        (None, _) => {}
    }
}

fn add_to_source((source, standing): &mut (Source, Option<Standing>), row: &mut Row) {
    fill(row, Extra::Side, &mut source.side, |given| given.term());
    fill(row, Extra::Standing, standing, |given| given.term());
    fill(row, Extra::Since, &mut source.since, |given| given.date());
    fill(row, Extra::Agreement, &mut source.agreement, |given| given.date());
    fill(row, Extra::PolicySent, &mut source.policy_sent, |given| given.date());
    fill(row, Extra::YearlyTonnes, &mut source.yearly_tonnes, read_tonnes);
    fill(row, Extra::TradingSince, &mut source.trading_since, |given| given.date());
    for affiliate in row.text(Extra::Affiliates).split([';', '|', '\n', '；', '、']).filter_map(text::name)
    {
        add_once(&mut source.affiliates, affiliate);
    }
    let reach = [Extra::Phone, Extra::Email].map(|slot| row.text(slot));
    let contact = Contact {
        name: text::tidy(row.text(Extra::Contact)).into(),
        office: row.term(Extra::Office).unwrap_or_default(),
        reach: reach.into_iter().filter(|way| !way.is_empty()).collect::<Vec<_>>().join(", "),
    };
    if !(contact.name.is_empty() && contact.reach.is_empty()) {
        add_once(&mut source.contacts, contact);
    }
    let note = row.text(Field::Note);
    if !source.note.contains(note) {
        source.note = format!("{}\n{note}", source.note).trim().into();
    }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn read_tonnes(given: Given) -> Result<Decimal> {
    let figure = given.figure()?;
    let in_tonnes = !figure.unit.is_money() && figure.unit.of.unwrap_or_default() == Measure::Tonne;
    require!(
        in_tonnes && !figure.signed,
        "That is not a number of tonnes.",
        "Write it like 150000 or 150 kt."
    );
    figure.single(given.text)
}

fn add_to_brand(brand: &mut Brand, row: &mut Row) {
    fill(row, Extra::Producer, &mut brand.producer, |given| text::tidy(given.text).parse());
    fill(row, Extra::Scope1And2, &mut brand.carbon_scope_1_2, read_carbon);
    fill(row, Extra::CradleToGate, &mut brand.carbon_cradle_to_gate, read_carbon);
    fill(row, Field::Assurance, &mut brand.assurance, |given| given.term());
    fill(row, Extra::Committed, &mut brand.committed, |given| given.date());
    fill(row, Field::LmeListed, &mut brand.lme_listed, |given| given.term());
    fill(row, Field::Passport, &mut brand.passport, |given| given.term());
}
