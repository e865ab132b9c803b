//! What a price depends on besides its points. A submission stores it whole, so a replay needs nothing else.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Change;
use crate::methodology::{Methodology, Window};
use crate::point::{Brand, Point, Standing};
use crate::values::{Calendars, Name, PriceRange, Rates};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Context {
    pub date: NaiveDate,
    pub window: Option<Window>,
    pub previous: Previous,
    pub(crate) rates: Rates,
    /// The mean of the reference series over the window, in the series' own unit.
    pub(crate) reference: Option<Decimal>,
    /// How the related price moved in this session.
    pub(crate) related: Option<Change>,
    /// The value of each term of a formula.
    pub(crate) terms: Vec<Option<Observed>>,
    /// `None` away from a desk.
    pub(crate) register: Option<Register>,
    pub(crate) usual: Option<Usual>,
    pub(crate) beyond_calendar: Option<String>,
}

impl Context {
    /// A session with nothing known but its timetable.
    pub(crate) fn new(methodology: &Methodology, calendars: &Calendars, date: NaiveDate) -> Self {
        let timetable = methodology.timetable(calendars);
        Self {
            date,
            window: timetable.window(date),
            previous: Previous::default(),
            rates: Rates::default(),
            reference: None,
            related: None,
            terms: Vec::new(),
            register: None,
            usual: None,
            beyond_calendar: timetable.beyond_calendar(date),
        }
    }

    pub(crate) fn source(&self, name: Option<&Name>) -> Option<&SourceFacts> {
        self.register.as_ref()?.sources.get(name?)
    }

    pub(super) fn brand(&self, point: &Point) -> Option<&Brand> {
        self.register.as_ref()?.brands.get(point.brand.as_ref()?)
    }
}

/// The last published price.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Previous {
    pub headline: Option<Past>,
    pub grades: BTreeMap<Name, Past>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Past {
    pub range: PriceRange,
    /// That session had no deals, and all its points lay outside the range.
    pub left_behind: bool,
}

/// A published price, or a value of a series, on one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Observed {
    pub date: NaiveDate,
    pub range: PriceRange,
    pub mid: Decimal,
}

/// The part of a desk's register that this session's points name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Register {
    /// The register has an approved source, so a name outside it is held.
    pub in_force: bool,
    pub sources: BTreeMap<Name, SourceFacts>,
    pub brands: BTreeMap<Name, Brand>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SourceFacts {
    pub standing: Standing,
    pub under_agreement: bool,
    pub affiliates: Vec<Name>,
}

/// The mean move and width of recent published prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Usual {
    pub step: Decimal,
    pub width: Decimal,
}
