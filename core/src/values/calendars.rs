//! Every calendar that a desk knows, and the notices that set its prices' timetables aside.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::calendar_id::FILES;
use super::{Calendar, CalendarId, PriceCode, TimetableNotice, Vocabulary, words};
use crate::{Error, Result};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Calendars {
    pub(crate) by_id: BTreeMap<CalendarId, Calendar>,
    /// The parts of each combined calendar. None of those is itself combined.
    #[serde(skip)]
    pub(crate) combined: BTreeMap<CalendarId, Vec<CalendarId>>,
    /// The oldest first.
    #[serde(skip)]
    pub(crate) notices: BTreeMap<PriceCode, Vec<TimetableNotice>>,
}

impl Calendars {
    pub fn shipped() -> Result<Self> {
        static SHIPPED: LazyLock<Result<Calendars>> = LazyLock::new(|| {
            let mut calendars = Calendars::default();
            for &(id, text) in FILES {
                let calendar = toml::from_str(text).map_err(|error| {
                    Error::new(format!("The {id} calendar is damaged: {error}."), "Reinstall Pricedesk.")
                })?;
                calendars.by_id.insert(id, calendar);
            }
            Ok(calendars)
        });
        SHIPPED.clone()
    }

    /// With no calendar named, every weekday is a working day.
    pub fn get(&self, id: Option<CalendarId>) -> &Calendar {
        static WEEKDAYS: Calendar = Calendar {
            authority: String::new(),
            first_year: i32::MIN,
            last_year: i32::MAX,
            holidays: BTreeMap::new(),
        };
        id.and_then(|id| self.by_id.get(&id)).unwrap_or(&WEEKDAYS)
    }

    /// The shipped ones first.
    pub fn ids(&self) -> impl Iterator<Item = CalendarId> {
        self.by_id.keys().copied()
    }

    /// The id as the desk spells it, or else the ones that it has.
    pub fn known(&self, id: CalendarId) -> Result<CalendarId> {
        self.by_id.get_key_value(&id).map(|(&id, _)| id).ok_or_else(|| {
            let keys: Vec<_> = self.ids().map(CalendarId::key).collect();
            Error::new(
                format!("There is no calendar \"{id}\"."),
                format!("Use one of: {}. An editor can make another on a desk.", keys.join(", ")),
            )
        })
    }

    /// Empty unless it is a combined calendar.
    pub(crate) fn parts(&self, id: CalendarId) -> &[CalendarId] {
        self.combined.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Brings each combined calendar into step with its parts.
    pub(crate) fn recombine(&mut self) {
        for (&id, parts) in &self.combined {
            let calendars: Vec<_> = parts.iter().filter_map(|part| self.by_id.get(part)).collect();
            let joined = Calendar::joining(&calendars, format!("The holidays of {}", words::list(parts)));
            self.by_id.insert(id, joined);
        }
    }

    /// Every price's notices that stand on `date`.
    pub(crate) fn notices_on(&self, date: NaiveDate) -> impl Iterator<Item = &TimetableNotice> {
        self.notices.keys().flat_map(move |code| self.notices_standing(code, date))
    }

    /// A price's notices that have been given by `date`, are still news then, and have not been replaced.
    pub fn notices_standing(&self, code: &PriceCode, date: NaiveDate) -> Vec<&TimetableNotice> {
        let mut standing: Vec<&TimetableNotice> = Vec::new();
        for notice in self.notices_of(code).iter().filter(|notice| notice.given.date_naive() <= date) {
            standing.retain(|earlier| earlier.change.session() != notice.change.session());
            standing.push(notice);
        }
        standing.retain(|notice| date <= notice.runs_to());
        standing
    }

    /// The oldest first. A later notice about one session replaces an earlier.
    pub(crate) fn notices_of(&self, code: &PriceCode) -> &[TimetableNotice] {
        self.notices.get(code).map_or(&[], Vec::as_slice)
    }
}
