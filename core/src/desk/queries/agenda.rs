//! What is due, and who holds it.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::{Json, Text};
use crate::methodology::{Frequency, Methodology};
use crate::session::{Session, SessionId, State};
use crate::values::vocabulary::vocabulary;
use crate::values::{Instant, Name, PriceCode, PriceRange};

/// A session at a glance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    pub state: State,
    pub revision: u32,
    pub points: usize,
    /// The submitted or published price.
    pub range: Option<PriceRange>,
    /// Who last worked on the draft, or signed it off.
    pub holder: Option<Name>,
    pub returned: bool,
    pub conflicts: usize,
}

impl Summary {
    pub(in crate::desk) fn of(session: &Session) -> Self {
        Self {
            state: session.state(),
            revision: session.revision(),
            points: session.sheet.entries.len(),
            range: session.submission().map(|submission| submission.range()),
            holder: session.holder().cloned(),
            returned: session.returned().is_some(),
            conflicts: session.sheet.conflicts().len() + usize::from(session.route_conflict().is_some()),
        }
    }

    pub(in crate::desk) fn is_unfinished(&self, session: &Session) -> bool {
        match self.state {
            State::Published | State::Withheld => self.conflicts > 0,
            State::Draft => {
                let begun = self.points > 0
                    || session.comments().next().is_some()
                    || session.sheet.judgements != Default::default();
                begun || session.rounds().next().is_some() || session.non_market_notices().next().is_some()
            }
            _ => true,
        }
    }
}

vocabulary! {
    pub enum Timing {
        Earlier = "earlier", "Still open";
        Today = "today", "Due today";
        Later = "later", "Collecting";
    }
}

#[derive(Clone, Debug)]
pub struct Appointment {
    pub id: SessionId,
    pub methodology: Arc<Methodology>,
    pub summary: Summary,
    pub timing: Timing,
    pub cut_off: Option<Instant>,
}

impl Desk {
    /// Every unfinished session, and today's and the next session of each price that the desk has worked on.
    pub fn agenda(&self) -> Result<Vec<Appointment>> {
        self.snapshot(|| self.appointments())
    }

    fn appointments(&self) -> Result<Vec<Appointment>> {
        let now = self.now();
        let methodologies = self.methodologies()?;
        let calendars = self.calendars()?;
        let mut sessions = BTreeMap::new();
        for (Text(code), Text(date), Json(summary)) in
            self.rows("SELECT code, date, summary FROM session WHERE unfinished", [])?
        {
            sessions.insert(SessionId { code, date }, summary);
        }
        for rules in methodologies
            .all_on(now.date_naive())
            .filter(|rules| rules.schedule.frequency != Frequency::AnyDay)
        {
            if self.first_session(&rules.code)?.is_none() {
                continue;
            }
            let timetable = rules.timetable(&calendars);
            let today = rules.schedule.zone.local(now).date();
            let dates =
                timetable.is_session(today).then_some(today).into_iter().chain(timetable.session_at(now));
            for id in dates.map(|date| SessionId { code: rules.code.clone(), date }) {
                let summary =
                    self.summary(&id)?.unwrap_or_else(|| Summary::of(&Session::of(id.clone(), Vec::new())));
                sessions.insert(id, summary);
            }
        }
        let appointment = |(id, summary): (SessionId, Summary)| {
            if summary.state == State::Draft && methodologies.is_retired(&id.code) {
                return None;
            }
            let methodology = methodologies.nearest(&id.code, id.date)?.clone();
            let timing = match id.date.cmp(&methodology.schedule.zone.local(now).date()) {
                std::cmp::Ordering::Less => Timing::Earlier,
                std::cmp::Ordering::Equal => Timing::Today,
                std::cmp::Ordering::Greater => Timing::Later,
            };
            let cut_off = methodology.timetable(&calendars).window(id.date).map(|window| window.cut_off);
            Some(Appointment { id, methodology, summary, timing, cut_off })
        };
        let mut agenda: Vec<_> = sessions.into_iter().filter_map(appointment).collect();
        agenda.sort_by_key(|appointment| (appointment.timing, appointment.id.date, appointment.cut_off));
        Ok(agenda)
    }

    /// The day from which the desk has worked on a price.
    pub(crate) fn first_session(&self, code: &PriceCode) -> Result<Option<NaiveDate>> {
        let first =
            self.value("SELECT date FROM session WHERE code = ?1 ORDER BY date LIMIT 1", [Text(code)])?;
        Ok(first.map(|Text(date)| date))
    }

    /// From the index, without reading the session's records. `None` if it has none.
    pub fn summary(&self, id: &SessionId) -> Result<Option<Summary>> {
        let found = self.value(
            "SELECT summary FROM session WHERE (code, date) = (?1, ?2)",
            (Text(&id.code), Text(id.date)),
        )?;
        Ok(found.map(|Json(summary)| summary))
    }

    /// The sessions that have records, from one day to another, by date and then code.
    pub(crate) fn sessions_between(
        &self,
        from: NaiveDate,
        to: NaiveDate,
    ) -> Result<Vec<(SessionId, Summary)>> {
        let rows = self.rows(
            "SELECT code, date, summary FROM session WHERE date BETWEEN ?1 AND ?2 ORDER BY date, code",
            (Text(from), Text(to)),
        )?;
        Ok(rows
            .into_iter()
            .map(|(Text(code), Text(date), Json(summary))| (SessionId { code, date }, summary))
            .collect())
    }

    /// A session's records folded, without pricing it.
    pub fn unpriced(&self, id: &SessionId) -> Result<Arc<Session>> {
        self.current(id)
    }
}
