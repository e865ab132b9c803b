//! Putting points into sessions, and on into the other sessions that they belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use chrono::NaiveDate;

use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::intake::{self, Original, ReadOptions, Reading, Table};
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::Methodology;
use crate::point::{Decision, Incoming, Point};
use crate::pricing::Status;
use crate::session::{Action, Batch, Edit, Edits, PointId, Session, SessionId};
use crate::values::{Digest, PriceCode, random_bytes, words};
use crate::{Error, Progress, Result};

/// The edits that one action makes to each session.
pub(super) type Plan = BTreeMap<SessionId, Edits>;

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

impl std::fmt::Display for Entered {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let each = self.added.iter().map(|(id, &count)| format!("{} to {id}", words::count(count, "point")));
        match self.added.len() {
            0 => f.write_str("Nothing was added.")?,
            1..=3 => write!(f, "Added {}.", words::list(each))?,
            sessions => write!(
                f,
                "Added {} to {sessions} sessions.",
                words::count(self.added.values().sum(), "point")
            )?,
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
    ) -> Result<(Entered, crate::desk::SessionView)> {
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
        let inputs = crate::pricing::Inputs { entries: &entries, ..session.sheet.inputs(&rules, &context) };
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
        let (mut plan, entered) = self.plan_entry(code, rows)?;
        if let Some(original) = original.filter(|_| !plan.is_empty()) {
            let file = self.keep_file(&original.name, &original.bytes)?;
            for edits in plan.values_mut() {
                edits.file = Some(file.clone());
            }
        }
        self.write_plan(signer, plan).map(|()| entered)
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

    fn onward(&self, session: &Session, rules: &Methodology) -> Result<Onward> {
        let calendars = self.calendars()?;
        let timetable = rules.timetable(&calendars);
        let window = timetable.window(session.id.date).filter(|window| !window.holds_opening);
        let closed = session.may_edit().is_err();
        let released = self.first_release(&session.id)?;
        let early = released.filter(|_| rules.schedule.release.is_some());
        Ok(Onward {
            next: window
                .and(timetable.after(session.id.date))
                .map(|date| SessionId { date, ..session.id.clone() }),
            released: window
                .filter(|_| closed)
                .map(|window| early.map_or(window.cut_off, |released| released.min(window.cut_off))),
            late_after: window.filter(|_| rules.screen.late_points_move_on).map(|window| window.cut_off),
        })
    }

    /// The other sessions that a point entered in `home` also lands in, each with its copy.
    fn linked_copies(
        &self,
        home: &SessionId,
        rules: &Methodology,
        onward: &Onward,
        point: &Arc<Point>,
    ) -> Result<Vec<(SessionId, Arc<Point>)>> {
        let mut copies = Vec::new();
        let is_late =
            onward.late_after.zip(point.received_at()).is_some_and(|(cut_off, received)| received > cut_off);
        copies.extend(
            onward.next.clone().filter(|next| is_late && next != home).map(|next| (next, point.clone())),
        );
        if let Some(differential) = self.differential_session(rules, home.date, point)? {
            // An adjustment nets back the premium alone.
            copies.push((differential, Arc::new(Point { adjustment: None, ..(**point).clone() })));
        }
        Ok(copies)
    }

    /// Carries an amendment or a cancellation to the point's linked copies, so that a split deal cannot come apart.
    pub(in crate::desk) fn linked_amendments(&self, session: &Session, edits: &Edits) -> Result<Plan> {
        let mut plan = Plan::new();
        for edit in &edits.edits {
            if let Edit::Decide { id, decision } = edit {
                for linked in self.sharing_its_fate(session, *id, decision.as_ref())? {
                    plan.entry(linked).or_default().edits.push(edit.clone());
                }
            }
            let Edit::Amend { id, point } = edit else { continue };
            let Some(at) = session.sheet.position(*id) else { continue };
            let was = &session.sheet.entries[at].point;
            let origin = session.sheet.provenance[at].origin();
            if point.adjustment.is_some() && point.adjustment != was.adjustment && point.note.is_none() {
                return Err(Point::unexplained_adjustment());
            }
            if let Some(origin) = origin {
                let locked = self.current::<Session>(origin)?.may_edit().is_err();
                require!(
                    locked || edits.settles.is_some(),
                    "This point was entered in {origin}.",
                    "Amend it there, and it changes here too."
                );
                continue;
            }
            let (rules, _) = self.rules_for(session)?;
            let onward = self.onward(session, &rules)?;
            let mut copies = BTreeMap::new();
            // A copy that no longer belongs is amended too, and its own session then screens it out.
            for (linked, copy) in self.linked_copies(&session.id, &rules, &onward, was)? {
                copies.insert(linked, Arc::new(Point { adjustment: copy.adjustment, ..(**point).clone() }));
            }
            copies.extend(self.linked_copies(&session.id, &rules, &onward, point)?);
            for (linked, copy) in copies {
                let edit = match self.with_waiting_work(&linked)?.0.sheet.entry(*id) {
                    Some(entry) if entry.point == copy => continue,
                    Some(_) => Edit::Amend { id: *id, point: copy },
                    None => linked_addition(*id, copy, &session.id),
                };
                plan.entry(linked).or_default().edits.push(edit);
            }
        }
        Ok(plan)
    }

    /// A point that is cancelled or struck out, or restored, is so in every draft that it went to.
    fn sharing_its_fate(
        &self,
        session: &Session,
        id: PointId,
        decision: Option<&Decision>,
    ) -> Result<Vec<SessionId>> {
        let voids =
            |decision: Option<&Decision>| decision.is_some_and(|decision| decision.ground.voids_the_point());
        let Some(entry) =
            session.sheet.entry(id).filter(|entry| voids(decision) || voids(entry.decision.as_ref()))
        else {
            return Ok(Vec::new());
        };
        let (rules, _) = self.rules_for(session)?;
        let mut drafts = Vec::new();
        for (linked, _) in
            self.linked_copies(&session.id, &rules, &self.onward(session, &rules)?, &entry.point)?
        {
            let (draft, _) = self.with_waiting_work(&linked)?;
            drafts.extend((draft.may_edit().is_ok() && draft.sheet.entry(id).is_some()).then_some(linked));
        }
        Ok(drafts)
    }

    pub(in crate::desk) fn bring_forward(&self, signer: &Signer, session: &Session) -> Result<()> {
        let (rules, _) = self.rules_for(session)?;
        let code = &rules.code;
        require!(
            rules.screen.look_back_days.is_some(),
            "The rules of {code} do not look back.",
            "Use this window's points."
        );
        let Some(date) = rules.timetable(&*self.calendars()?).before(session.id.date) else {
            refuse!("There is no previous session.", "Use this window's points.");
        };
        let previous = self.view(self.current(&SessionId { code: code.clone(), date })?, None)?;
        let sheet = &previous.session.sheet;
        let edits: Vec<_> = (sheet.entries.iter().zip(&sheet.provenance).zip(&previous.assessment.points))
            .filter(|((entry, _), point)| {
                point.status == Status::Retained && entry.point.carried_from.is_none()
            })
            .filter(|((_, provenance), _)| session.sheet.position(provenance.id).is_none())
            .map(|((entry, provenance), _)| {
                let point = Arc::new(Point { carried_from: Some(date), ..(*entry.point).clone() });
                Edit::Add { id: provenance.id, reference: None, point, decision: None, origin: None }
            })
            .collect();
        let day = words::date(date);
        require!(
            !edits.is_empty(),
            "The session of {day} has no retained points that are not here.",
            "Seek more sources."
        );
        self.write_plan(signer, Plan::from([(session.id.clone(), Edits { edits, ..Edits::default() })]))
    }

    /// A draft as it stands. For a locked differential, the draft that it was with whatever has waited since, and
    /// the heads of that.
    fn with_waiting_work(&self, id: &SessionId) -> Result<(Arc<Session>, Option<Vec<Digest>>)> {
        let mut session = self.current::<Session>(id)?;
        let mut heads = None;
        if session.may_edit().is_err() && self.rules_for(&session)?.0.differential {
            while session.may_edit().is_err() {
                session = self.as_seen(id, heads.insert(session.heads_before_lock()))?;
            }
        }
        Ok((session, heads))
    }

    pub(in crate::desk) fn write_plan(&self, signer: &Signer, plan: Plan) -> Result<()> {
        let sessions: Vec<_> = plan.keys().cloned().collect();
        let batch =
            if sessions.len() > 1 { Some(Batch { id: Digest(random_bytes()?), sessions }) } else { None };
        let mut differentials = BTreeSet::new();
        for id in plan.keys() {
            differentials.extend(self.rules_for(&*self.current(id)?)?.0.splits_to.clone());
        }
        for (id, edits) in plan {
            let changes_terms =
                edits.edits.iter().any(|edit| matches!(edit, Edit::Add { .. } | Edit::Amend { .. }));
            let before = self.current::<Session>(&id)?;
            let body = Body::Session(id.clone(), Action::Edit(Edits { batch: batch.clone(), ..edits }));
            // A locked differential must not keep a deal out of its premium.
            match self.with_waiting_work(&id)?.1.filter(|_| differentials.contains(&id.code)) {
                Some(heads) => self.append_after(signer, heads, body)?,
                None => self.append(signer, body)?,
            };
            if changes_terms {
                let (after, (rules, _)) = (self.current::<Session>(&id)?, self.rules_for(&before)?);
                rules.check_units(&after.sheet.entries)?;
                // A session that is mixed already must be mendable one point at a time.
                if rules.check_measures(&before.sheet.entries).is_ok() {
                    rules.check_measures(&after.sheet.entries)?;
                }
            }
        }
        Ok(())
    }
}

fn linked_addition(id: PointId, point: Arc<Point>, origin: &SessionId) -> Edit {
    Edit::Add { id, reference: None, point, decision: None, origin: Some(origin.clone()) }
}

/// When a session's points belong to the one after it.
struct Onward {
    next: Option<SessionId>,
    /// A point received after this goes to the next session alone.
    released: Option<crate::values::Instant>,
    /// A point received after this is late here, and counts in the next.
    late_after: Option<crate::values::Instant>,
}

impl Onward {
    fn home(&self, point: &Point) -> Option<&SessionId> {
        self.next
            .as_ref()
            .filter(|_| self.released.zip(point.received_at()).is_some_and(|(released, at)| at > released))
    }
}

/// A plan of additions that gives no session a point twice.
#[derive(Default)]
struct Additions {
    plan: Plan,
    sessions: BTreeMap<SessionId, (Arc<Session>, BTreeSet<PointId>)>,
}

impl Additions {
    /// False if the session has the point already.
    fn add(&mut self, desk: &Desk, to: SessionId, id: PointId, edit: Edit) -> Result<bool> {
        let (session, planned) = match self.sessions.entry(to.clone()) {
            std::collections::btree_map::Entry::Occupied(known) => known.into_mut(),
            std::collections::btree_map::Entry::Vacant(new) => {
                new.insert((desk.with_waiting_work(&to)?.0, BTreeSet::new()))
            }
        };
        let is_new = session.sheet.position(id).is_none() && planned.insert(id);
        if is_new {
            self.plan.entry(to).or_default().edits.push(edit);
        }
        Ok(is_new)
    }
}
