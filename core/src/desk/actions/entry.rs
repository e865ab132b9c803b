//! Putting typed and imported points into sessions.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::linked::linked_addition;
use super::plan::{Additions, Plan};
use crate::desk::{Desk, SessionView};
use crate::error::require;
use crate::intake::{self, Original, ReadOptions, Reading, Table};
use crate::keys::Signer;
use crate::point::Incoming;
use crate::pricing::Inputs;
use crate::session::{Edit, PointId, Session, SessionId};
use crate::values::{PriceCode, words};
use crate::{Error, Progress, Result};

/// Which sessions a file's points go to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    OneSession,
    /// Each point to the session it was received in; one with no time, to the session named.
    ByTime,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entered {
    /// How many points each session gained.
    pub added: BTreeMap<SessionId, usize>,
    /// Rows that an earlier import had already brought in.
    pub known: usize,
    pub first: Option<PointId>,
}

/// With `{:#}`, several sessions are given by their prices alone, to fit a status bar.
impl std::fmt::Display for Entered {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let each = self.added.iter().map(|(id, &count)| format!("{} to {id}", words::count(count, "point")));
        let points = words::count(self.added.values().sum(), "point");
        match self.added.len() {
            0 => f.write_str("Nothing was added.")?,
            sessions @ 2..=3 if f.alternate() => {
                let prices: BTreeSet<_> = self.added.keys().map(|id| &id.code).collect();
                write!(f, "Added {points} to {sessions} sessions: {}.", words::list(prices))?
            }
            1..=3 => write!(f, "Added {}.", words::list(each))?,
            sessions => write!(f, "Added {points} to {sessions} sessions.")?,
        }
        if self.known > 0 {
            write!(f, " {} had been imported before.", words::count(self.known, "row"))?;
        }
        Ok(())
    }
}

impl Desk {
    /// Points typed by hand. Each is new, even if it is like another.
    pub fn add_points(&self, signer: &Signer, id: &SessionId, points: Vec<Incoming>) -> Result<Entered> {
        let rows = points
            .into_iter()
            .map(|point| Ok((PointId::random()?, point, id.date)))
            .collect::<Result<_>>()?;
        self.at_once(|| self.enter(signer, &id.code, rows, None))
    }

    /// A file's points, as one action, with the file kept as evidence. Rows already imported add nothing.
    pub fn import_points(
        &self,
        signer: &Signer,
        id: &SessionId,
        points: Vec<Incoming>,
        spread: Spread,
        original: &Original,
        progress: &Progress,
    ) -> Result<Entered> {
        progress.report(0, 0)?;
        let rows = self.rows_by_session(id, points, spread)?;
        self.at_once(|| {
            let entered = self.enter(signer, &id.code, rows, Some(original))?;
            progress.report(1, 1).map(|()| entered)
        })
    }

    /// What [`Self::import_points`] would add, and the price that session `id` would then have.
    pub fn try_import(
        &self,
        signer: &Signer,
        id: &SessionId,
        points: Vec<Incoming>,
        spread: Spread,
    ) -> Result<(Entered, SessionView)> {
        let rows = self.rows_by_session(id, points, spread)?;
        self.rehearse(|| Ok((self.enter(signer, &id.code, rows, None)?, self.session(id)?)))
    }

    /// A table's points for a session. A row that retains a held or outlying point needs its rationale.
    pub fn read_points(
        &self,
        id: &SessionId,
        table: &Table,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Reading<Incoming>> {
        let session = self.existing_or_due(id)?;
        let (rules, _) = self.rules_for(&session)?;
        let entries = &session.sheet.entries;
        let mut reading = intake::points_beside(table, options, &rules, Some(id.date), entries, progress)?;
        reading.reject(self.unexplained_rows(id, &reading.rows)?);
        reading.report.notes.extend(self.notes_on_names(&reading.rows)?);
        Ok(reading)
    }

    fn unexplained_rows(&self, id: &SessionId, points: &[Incoming]) -> Result<Vec<(usize, Error)>> {
        if points.iter().all(|row| row.decision.as_ref().is_none_or(|decision| decision.has_rationale())) {
            return Ok(Vec::new());
        }
        let session = self.existing_or_due(id)?;
        let (rules, _) = self.rules_for(&session)?;
        let is_new = |(_, (id, _)): &(usize, (PointId, &Incoming))| session.sheet.position(*id).is_none();
        let new: Vec<_> =
            PointId::of_rows(points).into_iter().zip(points).enumerate().filter(is_new).collect();
        let mut entries = session.sheet.entries.clone();
        let held = entries.len();
        entries
            .extend(new.iter().map(|(row, (_, incoming))| (*incoming).clone().into_entry((row + 1).into())));
        let context = self.context(&rules, id.date, &entries, None)?;
        let inputs = Inputs { entries: &entries, ..session.sheet.inputs(&rules, &context) };
        let faults = inputs.unexplained().into_iter();
        Ok(faults.filter_map(|(index, error)| Some((new.get(index.checked_sub(held)?)?.0, error))).collect())
    }

    /// The sessions of this price that the points were received in.
    pub fn sessions_of(&self, id: &SessionId, points: &[Incoming]) -> Result<BTreeSet<NaiveDate>> {
        Ok(self.dates_of(id, points)?.into_iter().flatten().collect())
    }

    fn dates_of(&self, id: &SessionId, points: &[Incoming]) -> Result<Vec<Option<NaiveDate>>> {
        let (rules, _) = self.rules_for(&*self.current::<Session>(id)?)?;
        Ok(rules.timetable(&*self.calendars()?).sessions_of(points))
    }

    fn rows_by_session(
        &self,
        id: &SessionId,
        points: Vec<Incoming>,
        spread: Spread,
    ) -> Result<Vec<(PointId, Incoming, NaiveDate)>> {
        let dates = match spread {
            Spread::OneSession => vec![None; points.len()],
            Spread::ByTime => self.dates_of(id, &points)?,
        };
        // From the rows as written, so that registering a firm does not make an old file new.
        let ids = PointId::of_rows(&points);
        let rows = ids.into_iter().zip(self.with_registered_names(points)?).zip(dates);
        Ok(rows.map(|((point, row), date)| (point, row, date.unwrap_or(id.date))).collect())
    }

    fn enter(
        &self,
        signer: &Signer,
        code: &PriceCode,
        rows: Vec<(PointId, Incoming, NaiveDate)>,
        original: Option<&Original>,
    ) -> Result<Entered> {
        self.actor(signer)?;
        let (plan, entered) = self.plan_entry(code, rows)?;
        self.write_plan_from(signer, plan, original).map(|()| entered)
    }

    /// The additions that put each row in the session of its date, and in any other that it belongs to.
    pub(super) fn plan_entry(
        &self,
        code: &PriceCode,
        rows: Vec<(PointId, Incoming, NaiveDate)>,
    ) -> Result<(Plan, Entered)> {
        let mut by_date = BTreeMap::<_, Vec<_>>::new();
        let mut entered = Entered::default();
        for (id, row, date) in rows {
            by_date.entry(date).or_default().push((id, row));
        }
        let mut additions = Additions::default();
        for (date, rows) in by_date {
            let session = self.existing_or_due(&SessionId { code: code.clone(), date })?;
            let (rules, _) = self.rules_for(&session)?;
            require!(
                rules.calculation.takes_points(),
                "{code} is worked out from other prices.",
                "Enter the points there."
            );
            let onward = self.onward(&session, &rules)?;
            for (id, row) in rows {
                let home = onward.home(&row.point).unwrap_or(&session.id).clone();
                let copies = self.linked_copies(&home, &rules, &onward, &row.point)?;
                let add = Edit::Add {
                    id,
                    reference: row.wanted_reference(),
                    point: row.point,
                    decision: row.decision,
                    origin: None,
                };
                if session.sheet.position(id).is_some() || !additions.add(self, home.clone(), id, add)? {
                    entered.known += 1;
                    continue;
                }
                entered.first.get_or_insert(id);
                for (linked, point) in copies {
                    additions.add(self, linked, id, linked_addition(id, point, &home))?;
                }
            }
        }
        entered.added = additions.plan.iter().map(|(id, edits)| (id.clone(), edits.edits.len())).collect();
        Ok((additions.plan, entered))
    }
}
