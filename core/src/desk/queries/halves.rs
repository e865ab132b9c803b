//! A deal with a low-carbon differential in it lies in two sessions. This is what each half knows of the other.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use crate::Result;
use crate::desk::Desk;
use crate::methodology::Methodology;
use crate::point::{Ground, Point};
use crate::session::{Session, SessionId};
use crate::values::{Name, PriceCode};

impl Desk {
    /// The session that takes the low-carbon part of a point entered on `date` under `rules`.
    pub(in crate::desk) fn differential_session(
        &self,
        rules: &Methodology,
        date: NaiveDate,
        point: &Point,
    ) -> Result<Option<SessionId>> {
        // A carried point gave its differential when it was first entered.
        let splits = point.low_carbon.is_some() && point.carried_from.is_none();
        let Some(code) = rules.splits_to.as_ref().filter(|_| splits) else { return Ok(None) };
        let methodologies = self.methodologies()?;
        let calendars = self.calendars()?;
        let Some(differential) = methodologies.nearest(code, date) else { return Ok(None) };
        let timetable = differential.timetable(&calendars);
        let date = point.received_at().map_or(timetable.on_or_after(date), |at| timetable.session_at(at));
        Ok(date.map(|date| SessionId { code: code.clone(), date }))
    }

    /// By ref, the points whose other half a reporter has left out.
    pub(super) fn excluded_halves(
        &self,
        session: &Session,
        rules: &Methodology,
    ) -> Result<BTreeMap<Name, (PriceCode, Ground)>> {
        let mut excluded = BTreeMap::new();
        if rules.splits_to.is_none() && !rules.differential {
            return Ok(excluded);
        }
        for (entry, provenance) in session.sheet.entries.iter().zip(&session.sheet.provenance) {
            let other = match provenance.origin().filter(|origin| origin.code != session.id.code) {
                Some(origin) => Some(origin.clone()),
                None => self.differential_session(rules, session.id.date, &entry.point)?,
            };
            let Some(other) = other else { continue };
            if let Some(ground) =
                self.unpriced(&other)?.sheet.entry(provenance.id).and_then(|entry| entry.excluded_on())
            {
                excluded.insert(entry.reference.clone(), (other.code, ground));
            }
        }
        Ok(excluded)
    }

    /// A caution for each differential that was locked before it got its half of a deal here.
    pub(super) fn waiting_halves(&self, session: &Session, rules: &Methodology) -> Result<Vec<String>> {
        let mut locked = BTreeSet::new();
        let sheet = &session.sheet;
        for (entry, provenance) in
            sheet.entries.iter().zip(&sheet.provenance).filter(|_| rules.splits_to.is_some())
        {
            if let Some(other) = self.differential_session(rules, session.id.date, &entry.point)?
                && self.unpriced(&other)?.sheet.entry(provenance.id).is_none()
            {
                locked.insert(other);
            }
        }
        let caution =
            |id| format!("{id} was locked, so a deal's low-carbon part waits there as not included.");
        Ok(locked.into_iter().map(caution).collect())
    }
}
