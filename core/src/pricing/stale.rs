//! Outside figures that the price rests on, and that are older than they should be.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Inputs;
use super::calculate::Evidence;
use crate::point::Point;
use crate::values::{Calendar, Name, Unit, words};

/// What the desk knew of how fresh its reference, rates and terms were.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Gaps {
    /// The holidays among the points' days, on which no new value is due.
    pub holidays: BTreeSet<NaiveDate>,
    /// The working days already past that the reference's mean lacks.
    pub unsettled: Vec<NaiveDate>,
    /// The day of each rate that is not the session's own.
    pub rates: BTreeMap<String, NaiveDate>,
    /// Each term of a formula for which a newer value was due, and that day.
    pub terms: BTreeMap<Name, NaiveDate>,
}

impl Gaps {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// The first thing found, in words.
pub(super) fn find(inputs: Inputs<'_>, unit: Option<Unit>, retained: &Evidence<'_>) -> Option<String> {
    let gaps = &inputs.context.gaps;
    if let Some((term, due)) = gaps.terms.first_key_value() {
        return Some(format!("{term} has no value for {} yet, so an older one is used.", words::date(*due)));
    }
    let holidays = gaps.holidays.iter().map(|&day| (day, String::new())).collect();
    let check = Check { inputs, unit, calendar: Calendar { holidays, ..Calendar::default() } };
    retained.iter().find_map(|item| check.reference(item.point).or_else(|| check.rate(item.point)))
}

struct Check<'a> {
    inputs: Inputs<'a>,
    unit: Option<Unit>,
    calendar: Calendar,
}

impl Check<'_> {
    fn working_day(&self, point: &Point) -> NaiveDate {
        self.calendar.latest_working_day(self.inputs.day_of(point).min(self.inputs.context.date))
    }

    fn reference(&self, point: &Point) -> Option<String> {
        let inputs = self.inputs;
        let methodology = self.inputs.methodology;
        let series = &methodology
            .normalise
            .reference
            .as_ref()
            .filter(|_| methodology.needs_reference(point, &self.inputs.context.tables))?
            .series;
        if inputs.takes_own_days_reference() {
            let (settled, _) = inputs.settlement_for(point)?;
            return self.older(series.as_str(), settled, point);
        }
        let lacking = &inputs.context.gaps.unsettled;
        let days = lacking.iter().map(|day| day.format("%-d %B"));
        (!lacking.is_empty()).then(|| format!("The mean of {series} lacks {}.", words::list(days)))
    }

    fn rate(&self, point: &Point) -> Option<String> {
        let methodology = self.inputs.methodology;
        let context = self.inputs.context;
        if context.gaps.rates.is_empty() {
            return None;
        }
        let to = self.unit?.currency;
        let reference = methodology
            .normalise
            .reference
            .as_ref()
            .filter(|_| methodology.needs_reference(point, &self.inputs.context.tables));
        let units = point.unit.into_iter().chain(reference.map(|reference| reference.unit));
        let mut used = units.flat_map(|from| context.rates.used_between(from.currency, to));
        used.find_map(|rate| self.older(&rate.series(), *context.gaps.rates.get(&rate.series())?, point))
    }

    fn older(&self, series: &str, dated: NaiveDate, point: &Point) -> Option<String> {
        let due = self.working_day(point);
        (dated < due).then(|| {
            let due = words::date(due);
            let dated = words::date(dated);
            format!("{series} has no value for {due}, so the {} uses that of {dated}.", point.title())
        })
    }
}
