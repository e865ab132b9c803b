//! What a price depends on besides its points. A submission stores it whole, so a replay needs nothing else.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Change, Gaps};
use crate::methodology::{DatedTable, Methodology, Window};
use crate::point::{Brand, Ground, Point, Standing};
use crate::values::{Calendars, Instant, Name, PriceCode, PriceRange, Rates};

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
    /// The version of the calculation. Version 1 stored none of what follows.
    #[serde(default = "first_version")]
    pub(crate) calculation: u32,
    /// The reference series on the days that the points may need, in its own unit.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) settlements: BTreeMap<NaiveDate, Decimal>,
    #[serde(default, skip_serializing_if = "Gaps::is_empty")]
    pub(crate) gaps: Gaps,
    /// The trades of earlier published sessions whose ids are used again in this one.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) counted: BTreeMap<Name, Vec<CountedTrade>>,
    /// By ref, the split deals whose other half was excluded: from which price, and why.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) excluded_halves: BTreeMap<Name, (PriceCode, Ground)>,
    /// The shared tables in force for the price on its date, the latest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tables: Vec<DatedTable>,
}

fn first_version() -> u32 {
    1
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
            calculation: super::VERSION,
            settlements: BTreeMap::new(),
            gaps: Gaps::default(),
            counted: BTreeMap::new(),
            excluded_halves: BTreeMap::new(),
            tables: Vec::new(),
        }
    }

    pub fn tables(&self) -> &[DatedTable] {
        &self.tables
    }

    /// The reports of this point's trade in earlier published sessions.
    pub(super) fn earlier_reports(&self, point: &Point) -> impl Iterator<Item = &CountedTrade> {
        let with_its_id = point.trade_id.as_ref().and_then(|id| self.counted.get(id));
        let this = with_its_id.map(|_| CountedTrade::of(point, self.date));
        let is_same = move |that: &&CountedTrade| this.as_ref().is_some_and(|this| this.is_same_as(that));
        with_its_id.into_iter().flatten().filter(is_same)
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
    /// Each party's affiliates, whichever firm's entry lists the link.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub links: BTreeMap<Name, BTreeSet<Name>>,
    /// The registered trading platforms.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub platforms: BTreeSet<Name>,
}

impl Register {
    /// What was known when the price was first published stands over what is known now.
    pub fn keep_what_was_known(&mut self, then: Self) {
        self.in_force = then.in_force;
        self.links.retain(|name, _| !then.sources.contains_key(name));
        self.links.extend(then.links);
        self.sources.extend(then.sources);
        self.brands.extend(then.brands);
        self.platforms = then.platforms;
    }
}

/// A trade that counted in a published session, or was confidential there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CountedTrade {
    pub session: NaiveDate,
    pub parties: BTreeSet<Name>,
    pub time: Option<Instant>,
    #[serde(default)]
    pub standing: TradeStanding,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TradeStanding {
    #[default]
    Counted,
    CountedInConfidence,
    OnlyConfidential,
}

impl CountedTrade {
    pub fn of(point: &Point, session: NaiveDate) -> Self {
        Self {
            session,
            parties: point.buyer.iter().chain(&point.seller).cloned().collect(),
            time: point.time,
            standing: TradeStanding::Counted,
        }
    }

    /// Venues reuse ids, so the id alone is not enough.
    fn is_same_as(&self, other: &Self) -> bool {
        (!self.parties.is_empty() && self.parties == other.parties)
            || (self.time.is_some() && self.time == other.time)
    }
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
