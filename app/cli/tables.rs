//! The normalisation tables that prices share.

use pricedesk_core::intake;
use pricedesk_core::methodology::DatedTable;
use pricedesk_core::register::TableChange;
use pricedesk_core::values::words;
use pricedesk_core::{Error, Result};

use super::access::Access;
use super::args::{TableCommand, Terms};
use super::print;

impl Terms {
    fn change(self, desk: &pricedesk_core::desk::Desk) -> Result<TableChange> {
        let held = desk.methodologies()?;
        let from = self.from.unwrap_or(desk.now().date_naive());
        let mut change = match (held.tables().changes(&self.name).last(), self.kind) {
            (Some((latest, _)), _) => latest.clone(),
            (None, Some(kind)) => {
                TableChange::new(DatedTable::new(self.name, kind, from), Vec::new(), String::new())
            }
            (None, None) => {
                return Err(Error::new(
                    format!("This desk has no table {}.", self.name),
                    "Give --kind to make it.",
                ));
            }
        };
        change.reason = self.reason;
        if !self.prices.is_empty() {
            change.prices = self.prices;
        }
        let table = &mut change.table;
        table.from = from;
        table.kind = self.kind.unwrap_or(table.kind);
        let first_unit = change.prices.first().and_then(|code| held.nearest(code, from)?.unit);
        table.unit = self.unit.or(table.unit).or(first_unit.filter(|_| table.kind.is_money()));
        Ok(change)
    }
}

pub fn tables(access: &Access, command: TableCommand) -> Result<String> {
    let make = |terms: Terms, fill: &dyn Fn(&mut TableChange) -> Result<()>| {
        let (desk, signer) = access.sign_in()?;
        let mut change = terms.change(&desk)?;
        fill(&mut change)?;
        let done = format!("{} is changed from {}.", change.table.name, words::date(change.table.from));
        desk.change_table(&signer, change).map(|()| done)
    };
    match command {
        TableCommand::List => list(access),
        TableCommand::Import { terms, table } => make(terms, &|change| {
            let unit = change.table.unit;
            let (_, rows) =
                table.read(|table, options, progress| intake::amounts(table, options, unit, progress))?;
            change.table.rows = rows.into_iter().collect();
            Ok(())
        }),
        TableCommand::Set { terms, figure } => make(terms, &|change| {
            change.table.figure = Some(figure);
            Ok(())
        }),
        TableCommand::End(terms) => make(terms, &|change| {
            change.prices.clear();
            Ok(())
        }),
    }
}

fn list(access: &Access) -> Result<String> {
    let held = access.open()?.methodologies()?;
    let changes = held.tables().names().flat_map(|name| held.tables().changes(name));
    let rows = changes.map(|(TableChange { table, prices, reason, .. }, by)| {
        [
            table.name.to_string(),
            table.from.to_string(),
            table.in_words(),
            words::list(prices),
            format!("{}: {reason}", by.author),
        ]
    });
    Ok(print::table(["Table", "From", "Figures", "Prices", "Changed by"], rows))
}
