//! Reading typed lines and what sources send, for any of the desk's prices.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;

use super::entry::Entered;
use super::plan::Plan;
use crate::desk::{Desk, SessionView};
use crate::intake::{Capture, Firms, Found, Instructions, Known, Original, Reader, Received, Strays};
use crate::keys::Signer;
use crate::methodology::Methodology;
use crate::point::{Incoming, Point};
use crate::pricing::Inputs;
use crate::session::{PointId, Session, SessionId};
use crate::values::{Measure, PriceCode, words};
use crate::{Progress, Result};

/// The preference that holds senders' names for prices, and who each speaker is.
const REMEMBERED: &str = "capture";

/// What adding some points would lead to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Foresight {
    /// The price that their session would have, if they are all for one.
    pub price: Option<String>,
    /// What would keep any of them from simply counting.
    pub doubts: Vec<String>,
}

impl SessionId {
    /// The session that a point is for, once its price is known.
    pub fn of(found: &Found) -> Option<Self> {
        found.session.as_ref().map(|(rules, date)| Self { code: rules.code.clone(), date: *date })
    }
}

impl Desk {
    /// A reader for lines that name their price. A point with no date goes to the session of `day`.
    pub fn reader(&self, day: NaiveDate) -> Result<Reader> {
        let methodologies = self.methodologies()?;
        let sources = self.sources()?;
        let in_use = self.agenda()?.into_iter().map(|appointment| appointment.id.code).collect();
        let known = Known {
            prices: methodologies.all_on(day).cloned().collect(),
            in_use,
            firms: Firms::new(sources.firms.values()),
            brands: sources.brands.keys().cloned().collect(),
            calendars: self.calendars()?,
        };
        Ok(Reader::new(known, day, self.now()))
    }

    /// A reader for lines typed into one session.
    pub fn reader_in(&self, id: &SessionId) -> Result<Reader> {
        let session = self.existing_or_due(id)?;
        let (rules, _) = self.rules_for(&session)?;
        Ok(self.reader(id.date)?.at_home(&rules, Strays::Ask).counting_in(shared_measure(&session, &rules)))
    }

    /// A reader for what a source sent, with `home` taking the lines that name no price.
    pub fn reader_of_capture(&self, day: NaiveDate, home: Option<&PriceCode>) -> Result<Reader> {
        let Some(code) = home else { return self.reader(day) };
        let rules = self.methodologies()?.on(code, day)?.methodology.clone();
        let session = self.current::<Session>(&SessionId { code: code.clone(), date: day })?;
        Ok(self.reader(day)?.at_home(&rules, Strays::Follow).counting_in(shared_measure(&session, &rules)))
    }

    /// The points of a typed line, each to its own session, as one action.
    pub fn add_found(&self, signer: &Signer, found: &[Found]) -> Result<Entered> {
        let mut rows = Vec::new();
        for found in found.iter().filter(|found| found.is_ready()) {
            if let Some(session) = SessionId::of(found) {
                rows.push((PointId::random()?, found.point.clone().into(), session));
            }
        }
        self.at_once(|| self.enter_each(signer, rows, None))
    }

    fn enter_each(
        &self,
        signer: &Signer,
        rows: Vec<(PointId, Incoming, SessionId)>,
        original: Option<&Original>,
    ) -> Result<Entered> {
        self.actor(signer)?;
        let mut by_price = BTreeMap::<_, Vec<_>>::new();
        for (id, point, session) in rows {
            by_price.entry(session.code).or_default().push((id, point, session.date));
        }
        let mut plan = Plan::new();
        let mut entered = Entered::default();
        for (code, rows) in by_price {
            let (part, counted) = self.plan_entry(&code, rows)?;
            entered.known += counted.known;
            entered.first = entered.first.or(counted.first);
            // Two premiums may feed one differential.
            for (id, edits) in part {
                *entered.added.entry(id.clone()).or_default() += edits.edits.len();
                plan.entry(id).or_default().edits.extend(edits.edits);
            }
        }
        self.write_plan_from(signer, plan, original).map(|()| entered)
    }

    /// Refuses a point that its session, and any that it would pass on to, can no longer take.
    fn takes(&self, id: &SessionId, point: &Point) -> Result<()> {
        let (plan, _) =
            self.plan_entry(&id.code, vec![(PointId::random()?, point.clone().into(), id.date)])?;
        for home in plan.keys().filter(|home| home.code == id.code) {
            self.current::<Session>(home)?.may_edit()?;
        }
        Ok(())
    }

    /// It only advises, so whatever cannot be worked out is left unsaid.
    pub fn foresee(&self, found: &[&Found]) -> Foresight {
        let mut sessions = BTreeMap::<_, Vec<_>>::new();
        for found in found {
            sessions.entry(SessionId::of(found)).or_default().push(&found.point);
        }
        let mut foresight = Foresight::default();
        for (id, points) in &sessions {
            let Some(Ok(one)) = id.as_ref().map(|id| self.foresee_in(id, points)) else { continue };
            foresight.doubts.extend(one.doubts);
            foresight.price = one.price.filter(|_| sessions.len() == 1);
        }
        foresight.doubts.dedup();
        foresight
    }

    fn foresee_in(&self, id: &SessionId, points: &[&Point]) -> Result<Foresight> {
        if let Some(refusal) = points.iter().find_map(|point| self.takes(id, point).err()) {
            return Ok(Foresight { price: None, doubts: vec![refusal.cause().into()] });
        }
        let session = self.existing_or_due(id)?;
        if session.may_edit().is_err() {
            let passed_on = format!("{} is closed, so this goes to its next session", words::date(id.date));
            return Ok(Foresight { price: None, doubts: vec![passed_on] });
        }
        let view = self.view(session, None)?;
        let register = self.sources()?;
        let mut entries = view.session.sheet.entries.clone();
        entries.extend(points.iter().map(|&point| Incoming::from(point.clone()).into_entry(0.into())));
        let context = self.context(&view.methodology, id.date, &entries, None)?;
        let price = Inputs { entries: &entries, context: &context, ..view.inputs() }.assess().price.range();
        let price = price.map(|range| view.methodology.show(range));
        let view = SessionView { context, ..view };
        Ok(Foresight {
            price,
            doubts: points.iter().flat_map(|point| view.doubts_about_point(point, &register)).collect(),
        })
    }

    /// What a capture by this person starts from.
    pub fn instructions(&self, signer: &Signer) -> Instructions {
        Instructions::new(signer.name.clone(), self.preference(REMEMBERED).unwrap_or_default())
    }

    /// What was received, as points. One whose session has closed is passed over, so that the rest can go in.
    pub fn read_capture(
        &self,
        received: &Received,
        reader: &Reader,
        instructions: &Instructions,
        progress: &Progress,
    ) -> Result<Capture> {
        let mut capture = received.read(reader, instructions, progress)?;
        for found in capture
            .passages
            .iter_mut()
            .flat_map(|passage| &mut passage.found)
            .filter(|found| found.is_ready())
        {
            if let Some(refusal) = SessionId::of(found).and_then(|id| self.takes(&id, &found.point).err()) {
                found.refuse(refusal);
            }
        }
        Ok(capture)
    }

    /// Adds a capture's points as one action, keeps the original, and remembers what the user said that names mean.
    /// What was captured before adds nothing, even as part of a longer export of the same chat.
    pub fn capture(
        &self,
        signer: &Signer,
        capture: &Capture,
        instructions: &Instructions,
        left_out: &BTreeSet<SessionId>,
    ) -> Result<Entered> {
        let ready = capture.found().map(|(_, found)| found).filter(|found| found.is_ready());
        let (sessions, found): (Vec<_>, Vec<_>) =
            ready.filter_map(|found| Some((SessionId::of(found)?, found))).unzip();
        let identities: Vec<_> = found.iter().map(|found| identity(&found.point, capture)).collect();
        let rows = PointId::of_rows(&identities).into_iter().zip(found).zip(sessions);
        let rows = rows.filter(|(_, session)| !left_out.contains(session));
        let rows = rows.map(|((id, found), session)| (id, found.point.clone().into(), session)).collect();
        self.at_once(|| {
            self.set_preference(REMEMBERED, &instructions.learnt(capture))?;
            self.enter_each(signer, rows, Some(&capture.original))
        })
    }
}

/// The point without what depends on when it was read.
fn identity(point: &Point, capture: &Capture) -> Incoming {
    let time = point.time.filter(|time| *time != capture.read_at);
    Point { time, received: None, ..point.clone() }.into()
}

/// A price with no unit is per whatever its volumes are in.
fn shared_measure(session: &Session, rules: &Methodology) -> Option<Measure> {
    let entries = session.sheet.entries.iter().filter(|entry| !entry.is_struck_out());
    let mut measures = entries.filter_map(|entry| entry.point.volume).map(|volume| volume.unit);
    let first = measures.next().filter(|_| rules.unit.is_none())?;
    measures.all(|measure| measure == first).then_some(first)
}
