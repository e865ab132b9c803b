//! The figures that normalise a point: a shared table's where it has one, and else the rules' own.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::{Inputs, place};
use crate::methodology::{DatedTable, Methodology, Normalisation, TableKind};
use crate::point::Point;
use crate::values::Unit;

#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub value: Decimal,
    /// `None` for the price's own.
    pub unit: Option<Unit>,
}

impl Amount {
    pub fn own(value: Decimal) -> Self {
        Self { value, unit: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    own: &'a Normalisation,
    /// Where two have a figure, the first stands.
    shared: &'a [DatedTable],
}

impl<'a> Tables<'a> {
    pub fn new(methodology: &'a Methodology, shared: &'a [DatedTable]) -> Self {
        Self { own: &methodology.normalise, shared }
    }

    pub fn of(inputs: Inputs<'a>) -> Self {
        Self::new(inputs.methodology, &inputs.context.tables)
    }

    fn shared(self, kind: TableKind) -> impl Iterator<Item = &'a DatedTable> {
        self.shared.iter().filter(move |table| table.kind == kind)
    }

    /// What is added for the point's location.
    pub fn by_place(self, kind: TableKind, inputs: Inputs<'_>, point: &Point) -> Option<Amount> {
        let own = match kind {
            TableKind::Freight => &self.own.freight,
            TableKind::RegionalPremium => &self.own.regional_premium,
            TableKind::Duty => &self.own.duty,
            TableKind::Logistics => &self.own.logistics,
            TableKind::CreditDays | TableKind::Interest | TableKind::Carry => return None,
        };
        let listed = |table: &DatedTable| {
            Some(Amount { value: place::look_up(inputs, &table.rows, point)?, unit: table.unit })
        };
        self.shared(kind).find_map(listed).or_else(|| place::look_up(inputs, own, point).map(Amount::own))
    }

    /// Per cent a year.
    pub fn interest(self) -> Option<Decimal> {
        self.shared(TableKind::Interest).find_map(|table| table.figure).or(self.own.interest)
    }

    /// Days of credit beyond the standard, from a table or from terms written like "30 days".
    pub fn extra_credit_days(self, point: &Point) -> Option<Decimal> {
        let terms = point.payment.as_ref()?;
        let shared = self.shared(TableKind::CreditDays).find_map(|table| table.rows.get(terms)).copied();
        let written = || terms.folded().split_once("day")?.0.split_whitespace().last()?.parse::<u16>().ok();
        let own = || self.own.credit_days.get(terms).copied().or_else(written).map(Decimal::from);
        let extra = shared.or_else(own)? - Decimal::from(self.own.standard_credit_days);
        Some(extra).filter(|extra| !extra.is_zero())
    }

    /// Later metal has carry in its price, which comes off; earlier metal gains it.
    pub fn carry(self, date: NaiveDate, point: &Point) -> Option<Amount> {
        let days_early = i64::from(self.own.standard_delivery_days?) - (point.delivery? - date).num_days();
        let shared = self
            .shared(TableKind::Carry)
            .find_map(|table| Some(Amount { value: table.figure?, unit: table.unit }));
        let daily = shared.or(self.own.carry_a_day.map(Amount::own))?;
        Some(Amount { value: daily.value.checked_mul(days_early.into())?, ..daily })
    }
}
