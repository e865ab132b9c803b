//! The market report and its masthead, and oversight.

use pricedesk_core::report::{self, Bulletin, Format, MarketReport, Medium};
use pricedesk_core::values::{Currency, Name};
use pricedesk_core::{Error, Progress, Result};

use super::access::Access;
use super::args::{Masthead, Oversight, Report};
use super::{output, print};

pub fn report(access: &Access, command: &Report) -> Result<String> {
    let desk = access.open()?;
    let output = command.output.as_deref();
    match output.and_then(|path| Some((path, Medium::of_path(path)?))).filter(|_| !command.bulletins) {
        Some((path, medium)) => {
            let report = MarketReport::of(&desk, command.date, command.market.as_ref())?;
            output::write(path, &report.write(medium)?)
        }
        None if command.market.is_some() => Err(Error::new(
            "Only the market report is given by market.",
            "End the name with .pdf, .html or .eml.",
        )),
        None => {
            if let Some(Err(unknown)) = output.filter(|_| !command.bulletins).map(Format::of_path) {
                let remedy = format!("{}, .html, .eml.", unknown.remedy().trim_end_matches('.'));
                return Err(Error::new(unknown.cause(), remedy));
            }
            output::publish(&Bulletin::of_day(&desk, command.date)?, output)
        }
    }
}

/// With no option, it only shows the masthead.
pub fn masthead(access: &Access, command: Masthead) -> Result<String> {
    if command != Masthead::default() {
        let (desk, signer) = access.sign_in()?;
        let mut masthead = desk.masthead()?;
        masthead.agency = command.agency.map_or(masthead.agency, |agency| Name::new(&agency));
        masthead.contact = command.contact.unwrap_or(masthead.contact);
        masthead.email = command.email.unwrap_or(masthead.email);
        masthead.logo.take_if(|_| command.no_logo);
        masthead.currency = command.currency.or(masthead.currency);
        masthead.small_print = command.small_print.unwrap_or(masthead.small_print);
        desk.change_masthead(&signer, masthead, command.logo.as_deref())?;
    }
    let desk = access.open()?;
    let masthead = desk.masthead()?;
    let rows = [
        ("Agency", print::shown(masthead.agency.as_ref().or(desk.people()?.desk_name()))),
        ("Contact", masthead.contact),
        ("Email", masthead.email),
        ("Logo", print::shown(masthead.logo.map(|logo| logo.name))),
        ("Currency", masthead.currency.unwrap_or(Currency::EUR).to_string()),
        ("Small print", masthead.small_print),
    ];
    Ok(print::table(["Part", "Value"], rows.map(|(part, value)| [part.to_owned(), value])))
}

pub fn oversight(access: &Access, command: &Oversight) -> Result<String> {
    let oversight = access.open()?.oversight(command.span.from, command.span.to, &Progress::default())?;
    let export = |format| report::export_oversight(&oversight, format);
    match &command.output {
        Some(path) => output::save(path, export),
        None => {
            let printed = export(if command.style.json { Format::Json } else { Format::Text })?;
            Ok(String::from_utf8_lossy(&printed).into_owned())
        }
    }
}
