//! Freight, interest and the like, kept apart from any one price's rules because they change so much more often.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::check::is_amount;
use crate::Result;
use crate::error::require;
use crate::values::amount::{show_short, show_signed};
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, Unit, check_date, words};

vocabulary! {
    #[derive(Default)]
    #[non_exhaustive]
    pub enum TableKind {
        #[default]
        Freight = "freight", "Freight";
        RegionalPremium = "regional-premium", "Regional premiums";
        Duty = "duty", "Duty";
        Logistics = "logistics", "Logistics";
        CreditDays = "credit-days", "Days of credit";
        Interest = "interest", "Interest";
        Carry = "carry", "Cost of carry";
    }
}

impl TableKind {
    /// It is one figure, where the others have a row for each place or each kind of payment.
    pub fn is_one_figure(self) -> bool {
        matches!(self, Self::Interest | Self::Carry)
    }

    pub fn is_money(self) -> bool {
        !matches!(self, Self::Interest | Self::CreditDays)
    }
}

/// A shared table as it stands from one day. It has `rows` or a `figure`, as its kind says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DatedTable {
    pub name: Name,
    pub kind: TableKind,
    /// The first session date that it applies to.
    pub from: NaiveDate,
    /// Of its amounts, which are converted for a price in another.
    pub unit: Option<Unit>,
    pub rows: BTreeMap<Name, Decimal>,
    pub figure: Option<Decimal>,
}

impl DatedTable {
    pub fn new(name: Name, kind: TableKind, from: NaiveDate) -> Self {
        Self { name, kind, from, unit: None, rows: BTreeMap::new(), figure: None }
    }

    pub(crate) fn check(&self) -> Result<()> {
        check_date(self.from)?;
        let name = &self.name;
        let kind = self.kind;
        if kind.is_one_figure() {
            require!(
                self.figure.is_some() && self.rows.is_empty(),
                "{kind} is one figure.",
                "Give that, and no rows."
            );
        } else {
            require!(
                self.figure.is_none() && !self.rows.is_empty(),
                "{name} has no rows.",
                "Give at least one."
            );
        }
        require!(
            self.unit.is_some() || !kind.is_money(),
            "The amounts of {name} have no unit.",
            "Give one, like USD/t."
        );
        require!(self.unit.is_none() || kind.is_money(), "{kind} is not money.", "Leave the unit out.");
        for &value in self.rows.values().chain(&self.figure) {
            let is_days = value.fract().is_zero() && u16::try_from(value).is_ok();
            require!(is_amount(value), "{value} is too long a figure.", "Check it.");
            require!(
                kind != TableKind::CreditDays || is_days,
                "{value} is not a number of days.",
                "Give a whole number."
            );
            require!(
                kind != TableKind::Interest || value >= Decimal::ZERO,
                "Interest of {value} is below zero.",
                "Give zero or more."
            );
        }
        Ok(())
    }

    /// "Busan +6 and Ulsan +8 USD/t".
    pub fn in_words(&self) -> String {
        let unit = self.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        let figure = show_short(self.figure.unwrap_or_default());
        let rows = |show: fn(Decimal) -> String| {
            words::list(self.rows.iter().map(|(name, &value)| format!("{name} {}", show(value))))
        };
        match self.kind {
            TableKind::Interest => format!("{figure}% a year"),
            TableKind::Carry => format!("{figure}{unit} a day"),
            TableKind::CreditDays => format!("{} days", rows(show_short)),
            _ => rows(show_signed) + &unit,
        }
    }
}
