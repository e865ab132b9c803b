//! Methodology files: a `[shared]` table of settings, and a `[[price]]` for each price that adds to them.

use std::path::Path;

use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml::de::{DeArray, DeTable, DeValue};

use super::Methodology;
use crate::error::require;
use crate::{Error, Result, files};

const FORMAT: u32 = 2;

/// The prices of the five published methodologies, and the two generic ones.
pub fn shipped() -> Result<Vec<Methodology>> {
    let families = [
        include_str!("../../../assets/methodologies/fastmarkets-copper.toml"),
        include_str!("../../../assets/methodologies/fastmarkets-aluminium.toml"),
        include_str!("../../../assets/methodologies/fastmarkets-aluminium-premiums.toml"),
        include_str!("../../../assets/methodologies/fastmarkets-aluminium-inferred.toml"),
        include_str!("../../../assets/methodologies/smm-copper.toml"),
        include_str!("../../../assets/methodologies/icis-biodiesel.toml"),
        include_str!("../../../assets/methodologies/lme-insight.toml"),
        include_str!("../../../assets/methodologies/generic.toml"),
    ];
    Ok(families.into_iter().map(read).collect::<Result<Vec<_>>>()?.concat())
}

/// Starting points for a desk's own prices.
pub fn templates() -> Result<Vec<Methodology>> {
    read(include_str!("../../../assets/methodologies/templates.toml"))
}

pub fn read_file(path: &Path) -> Result<Vec<Methodology>> {
    let bytes = files::read_within(path, 1)?;
    // Honours a byte-order mark, which Windows editors add.
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    if damaged {
        return Err(Error::new(format!("{} is not UTF-8 text.", path.display()), "Save it again as UTF-8."));
    }
    read(&text).map_err(|error| Error::new(format!("{}: {}", path.display(), error.cause()), error.remedy()))
}

/// Every price in a methodology file. An error names its line.
pub fn read(text: &str) -> Result<Vec<Methodology>> {
    let fault = |offset: usize, what: &str| {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Error::new(
            format!("Line {line}: {}.", what.trim_end_matches('.')),
            "Correct that line and try again.",
        )
    };
    let unreadable =
        |error: toml::de::Error| fault(error.span().map_or(0, |span| span.start), error.message());
    let mut root = DeTable::parse(text).map_err(unreadable)?.into_inner();
    let format = match root.remove("format").as_ref().map(Spanned::get_ref) {
        Some(DeValue::Integer(format)) => format.as_str().parse().unwrap_or(0),
        _ => return Err(fault(0, &format!("the file must begin with format = {FORMAT}"))),
    };
    require!(
        (1..=FORMAT).contains(&format),
        "The file is in a format this version does not know.",
        "Update Pricedesk."
    );
    let shared = root.remove("shared");
    let prices = root.remove("price");
    if let Some(key) = root.keys().next() {
        return Err(fault(key.span().start, &format!("unknown key `{key}`, expected `shared` or `price`")));
    }
    if let Some(shared) = shared.as_ref().filter(|shared| !shared.get_ref().is_table()) {
        return Err(fault(shared.span().start, "`shared` must be a table"));
    }
    let Some(DeValue::Array(prices)) = prices.map(Spanned::into_inner) else {
        return Err(fault(0, "the file has no [[price]]"));
    };
    let mut methodologies: Vec<Methodology> = Vec::new();
    for mut price in prices {
        let start = price.span().start;
        if let Some(shared) = &shared {
            inherit(price.get_mut(), shared.get_ref());
        }
        dates_as_text(price.get_mut());
        split_weekdays(price.get_mut());
        let mut methodology =
            Methodology::deserialize(toml::de::ValueDeserializer::from(price.clone())).map_err(unreadable)?;
        if format == 1 {
            methodology.upgrade_from_format_1();
        }
        if let Err(found) = methodology.faults() {
            return Err(fault(offset_of(&price, found.key), &format!("`{}` must {}", found.key, found.must)));
        }
        if methodologies.iter().any(|earlier| earlier.code == methodology.code) {
            return Err(fault(start, &format!("{} is given twice", methodology.code)));
        }
        methodologies.push(methodology);
    }
    Ok(methodologies)
}

/// Fills in, key by key, what a price leaves to `[shared]`.
fn inherit<'i>(own: &mut DeValue<'i>, shared: &DeValue<'i>) {
    let (DeValue::Table(own), DeValue::Table(shared)) = (own, shared) else { return };
    for (key, value) in shared.iter() {
        match own.get_mut(key.get_ref().as_ref()) {
            Some(mine) if key.get_ref() == "calculation" && !same_kind(mine.get_ref(), value.get_ref()) => {}
            Some(mine) => inherit(mine.get_mut(), value.get_ref()),
            None => drop(own.insert(key.clone(), value.clone())),
        }
    }
}

/// A calculation is a table with one key, its kind; it takes no settings from another kind.
fn same_kind(own: &DeValue<'_>, shared: &DeValue<'_>) -> bool {
    let DeValue::Table(own) = own else { return false };
    own.keys().all(|kind| shared.get(kind.get_ref().as_ref()).is_some())
}

/// Lets a date or a time be written bare, as TOML allows, as well as in quotes.
fn dates_as_text(value: &mut DeValue<'_>) {
    match value {
        DeValue::Datetime(date) => *value = DeValue::String(date.to_string().into()),
        DeValue::Array(items) => {
            for item in items.iter_mut() {
                dates_as_text(item.get_mut());
            }
        }
        DeValue::Table(table) => {
            for (_, item) in table.iter_mut() {
                dates_as_text(item.get_mut());
            }
        }
        _ => {}
    }
}

/// Lets `schedule.weekday` be a list: its first day stays, and the others become `also-on`.
fn split_weekdays(price: &mut DeValue<'_>) {
    let DeValue::Table(price) = price else { return };
    let Some(DeValue::Table(schedule)) = price.get_mut("schedule").map(Spanned::get_mut) else { return };
    let Some(weekday) = schedule.get_mut("weekday") else { return };
    let Some([first, others @ ..]) = weekday.get_ref().as_array().map(|days| &days[..]) else { return };
    let span = weekday.span();
    let mut also_on = DeArray::new();
    for day in others {
        also_on.push(day.clone());
    }
    *weekday = first.clone();
    schedule
        .insert(Spanned::new(span.clone(), "also-on".into()), Spanned::new(span, DeValue::Array(also_on)));
}

/// Where a dotted key is written, or else the table that should have held it.
fn offset_of(price: &Spanned<DeValue<'_>>, path: &str) -> usize {
    path.split('.').fold(price, |table, key| table.get_ref().get(key).unwrap_or(table)).span().start
}

impl Methodology {
    /// A methodology file that holds this price alone.
    pub fn to_file(&self) -> Result<String> {
        #[derive(Serialize)]
        struct File<'a> {
            format: u32,
            price: [&'a Methodology; 1],
        }
        toml::to_string(&File { format: FORMAT, price: [self] })
            .map_err(|error| Error::new(format!("The rules could not be written: {error}."), "Check them."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methodology::Calculation;

    const FILE: &str = "format = 1\n[shared]\nfamily = \"Ours\"\nversion = 1\neffective = 2026-01-01\nplaces = 2\n\
                        [[price]]\ncode = \"X\"\nname = \"X\"\ncalculation = \"vwap\"\n";

    fn refusal(text: &str) -> String {
        read(text).unwrap_err().cause().to_owned()
    }

    #[test]
    fn every_shipped_price_survives_being_written_and_read() {
        for price in shipped().unwrap().into_iter().chain(templates().unwrap()) {
            assert_eq!(read(&price.to_file().unwrap()), Ok(vec![price]));
        }
    }

    #[test]
    fn a_price_may_use_another_calculation_than_its_family() {
        let file = FILE
            .replace("calculation = \"vwap\"", "calculation.liquidity.liquid-deals = 3")
            .replace("places = 2", "places = 2\ncalculation.deal-range.moves = \"first-quiet-session\"");
        assert!(matches!(read(&file).unwrap()[0].calculation, Calculation::Liquidity(_)));
    }

    #[test]
    fn a_fault_is_named_with_its_line() {
        assert!(read(FILE).is_ok());
        let misspelt = refusal(&format!("{FILE}[price.screen]\nminimum-tons = 5\n"));
        assert!(misspelt.starts_with("Line 12: unknown field `minimum-tons`"), "{misspelt}");
        assert_eq!(
            refusal(&FILE.replace("places = 2", "places = 9")),
            "Line 6: `places` must be from 0 to 6."
        );
        assert!(
            refusal(&format!("{FILE}unit = \"dollars\"\n")).starts_with("Line 11: \"dollars\" is not a unit")
        );
        assert!(refusal(&format!("colour = 1\n{FILE}")).starts_with("Line 1: unknown key `colour`"));
        assert!(
            refusal(&FILE.replace("format = 1", "format = 3")).contains("format this version does not know")
        );
    }
}
