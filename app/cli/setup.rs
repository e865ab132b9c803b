//! A desk's own prices and calendars, and the notice that a price ends.

use std::path::Path;

use chrono::Datelike;
use pricedesk_core::intake::{self, Original, OutlineForm, OutlineTable, Table};
use pricedesk_core::methodology::{self, Methodology};
use pricedesk_core::values::{Calendar, CalendarId, Calendars, Vocabulary, words};
use pricedesk_core::{Error, Progress, Result};

use super::access::Access;
use super::args::{CalendarCommand, Codes, PriceCommand};
use super::{print, reading};

pub fn calendars(access: &Access, command: CalendarCommand) -> Result<String> {
    let held = || {
        if access.names_a_desk() { access.open()?.calendars() } else { Calendars::shipped().map(Into::into) }
    };
    match command {
        CalendarCommand::List => {
            let calendars = held()?;
            let row = |id: CalendarId| {
                let calendar = calendars.get(Some(id));
                [
                    id.key().into(),
                    format!("{}–{}", calendar.first_year, calendar.last_year),
                    calendar.authority.clone(),
                ]
            };
            Ok(print::table(["Calendar", "Years", "Authority"], calendars.ids().map(row)))
        }
        CalendarCommand::Show { name } => {
            let calendars = held()?;
            let holidays = &calendars.get(Some(calendars.known(name.parse()?)?)).holidays;
            let rows = holidays.iter().map(|(date, name)| [date.format("%F %a").to_string(), name.clone()]);
            Ok(print::table(["Date", "Holiday"], rows))
        }
        CalendarCommand::Import { name, table, authority } => {
            let (desk, signer) = access.sign_in()?;
            let id = name.parse()?;
            let original = Original::open(&table.file)?;
            let holidays = match intake::ics(&original, desk.now().year())? {
                Some(read) => {
                    print::notes(&read.notes);
                    read.days
                }
                None => table.read(intake::holidays)?.1.into_iter().collect(),
            };
            let count = words::count(holidays.len(), "holiday");
            desk.enter_calendar(
                &signer,
                id,
                Calendar::listing(&authority.unwrap_or(original.name), holidays)?,
            )?;
            Ok(format!("Entered {count}. {id} runs to {}.", desk.calendars()?.get(Some(id)).last_year))
        }
        CalendarCommand::Combine { name, parts } => {
            let (desk, signer) = access.sign_in()?;
            let parts = parts.iter().map(|part| part.parse()).collect::<Result<Vec<_>>>()?;
            desk.combine_calendars(&signer, name.parse()?, &parts)?;
            Ok(format!("Made {name}."))
        }
    }
}

pub fn price(access: &Access, command: PriceCommand) -> Result<String> {
    match command {
        PriceCommand::Import { file } => create(access, &file),
        PriceCommand::Pasts(table) => reading::pasts(access, &table),
        PriceCommand::Change { file } => {
            let (desk, signer) = access.sign_in()?;
            let prices = methodology::read_file(&file)?;
            let amend = |rules: &Methodology| desk.amend_price(&signer, &rules.code, rules.clone());
            desk.at_once(|| prices.iter().try_for_each(amend))?;
            Ok(format!("Changed {}.", words::list(prices.iter().map(|rules| &rules.code))))
        }
        PriceCommand::Retire(Codes { codes }) => {
            let (desk, signer) = access.sign_in()?;
            desk.retire_prices(&signer, &codes)?;
            Ok(format!("Retired {}.", words::list(codes)))
        }
        PriceCommand::Cover(Codes { codes }) => {
            let (desk, signer) = access.sign_in()?;
            desk.cover_prices(&signer, &codes)?;
            Ok(format!("On the board: {}.", words::list(codes)))
        }
        PriceCommand::Discontinue { code, after, reason } => {
            let (desk, signer) = access.sign_in()?;
            let last = after.map_or_else(|| desk.earliest_last_day(&code), Ok)?;
            desk.discontinue(&signer, &code, last, &reason)
        }
        PriceCommand::Continue { code, reason } => {
            let (desk, signer) = access.sign_in()?;
            desk.continue_price(&signer, &code, &reason)
        }
    }
}

/// A price for each row of a table, or none if any row is at fault.
fn create(access: &Access, file: &Path) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let table = Table::read(&Original::open(file)?, None, &Progress::default())?;
    let OutlineTable { rows, notes, .. } = OutlineForm::rows_of(&table)?;
    let mut prices = Vec::new();
    for (line, form) in rows {
        let outline = form.read().map_err(|faults| on_line(line, faults))?;
        let placed = |error: Error| Error::new(format!("Line {line}: {}", error.cause()), error.remedy());
        prices.push(desk.rules_from(&outline, &prices).map_err(placed)?);
    }
    let done = format!("Created {}.", words::list(prices.iter().map(|rules| &rules.code)));
    desk.create_prices(&signer, prices)?;
    print::notes(&notes);
    Ok(done)
}

fn on_line(line: usize, faults: intake::OutlineFaults) -> Error {
    let each: Vec<_> = faults
        .iter()
        .map(|(field, fault)| format!("Line {line}, {}: {fault}", words::lower(field)))
        .collect();
    Error::new(each.join("\n"), "Correct the table. No price was created.")
}
