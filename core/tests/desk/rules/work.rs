//! Working on one session, in few words. The review tests use this too.

use std::sync::Arc;

use pricedesk_core::desk::{Entered, Errand, Request, SessionView};
use pricedesk_core::intake::Observation;
use pricedesk_core::methodology::{self, Methodology};
use pricedesk_core::point::{Decision, Point, Verdict};
use pricedesk_core::register::MethodologyChange;
use pricedesk_core::session::{Correction, CorrectionGround, Duty, Edit, PointId, SessionId, State};
use pricedesk_core::{Result, Signer};

pub use super::shorthand::*;
pub use crate::office::{Office, name, session};

pub const COPPER: &str = "MB-CU-0403";

/// An office at the end of 2026, when every session of that year may be released.
pub fn office() -> Office {
    Office::at("2026-12-31T23:00:00Z")
}

/// One session, and the office that works on it.
pub struct Work<'a> {
    pub office: &'a Office,
    pub id: SessionId,
}

impl<'a> Work<'a> {
    pub fn on(office: &'a Office, code: &str, date: &str) -> Self {
        Self { office, id: session(code, date) }
    }

    /// The reporter enters these points, all on the same `terms`; see [`csv`].
    pub fn enter(&self, terms: &str, points: &[&str]) -> Result<Entered> {
        self.office.import(&self.id, &csv(terms, points))
    }

    #[track_caller]
    pub fn with(self, points: &[&str]) -> Self {
        self.enter("", points).unwrap();
        self
    }

    #[track_caller]
    pub fn published(self) -> Self {
        self.office.release(&self.id).unwrap();
        self
    }

    pub fn act(&self, signer: &Signer, request: Request) -> Result<()> {
        self.office.desk.act(signer, &self.id, request)
    }

    /// The reporter asks.
    pub fn ask(&self, request: Request) -> Result<()> {
        self.act(&self.office.reporter, request)
    }

    pub fn perform(&self, signer: &Signer, duty: Duty) -> Result<()> {
        self.office.perform(signer, &self.id, duty)
    }

    pub fn view(&self) -> SessionView {
        self.office.view(&self.id)
    }

    pub fn state(&self) -> State {
        self.view().session.state()
    }

    /// What the session needs of the reporter, the reviewer and the editor.
    pub fn errands(&self) -> [Option<Errand>; 3] {
        let (office, session) = (self.office, self.view().session);
        [&office.reporter, &office.reviewer, &office.editor].map(|signer| {
            let (errand, allowed) = office.desk.errand(signer, &session).unwrap()?;
            allowed.ok().map(|()| errand)
        })
    }

    pub fn price(&self) -> String {
        headline(&self.view().assessment)
    }

    pub fn fates(&self) -> Vec<String> {
        self.view().assessment.points.iter().map(fate).collect()
    }

    pub fn warns(&self, key: &str) -> bool {
        warns(&self.view().assessment, key)
    }

    pub fn point(&self, index: usize) -> PointId {
        self.view().session.sheet.provenance[index].id
    }

    pub fn decision(&self, index: usize, verdict: Verdict) -> Request {
        Request::decide([self.point(index)], Some(&Decision::from_text(verdict, "Checked by phone")))
    }

    pub fn amendment(&self, index: usize, change: impl FnOnce(&mut Point)) -> Request {
        let mut point = self.view().session.sheet.entries[index].point.clone();
        change(Arc::make_mut(&mut point));
        Request::Edit(vec![Edit::Amend { id: self.point(index), point }])
    }

    /// Starts a correction in which the point at `index` has another price.
    #[track_caller]
    pub fn correct(&self, index: usize, price: &str) {
        self.ask(correction()).unwrap();
        self.ask(self.amendment(index, |point| point.price = range(price))).unwrap();
    }
}

pub fn correction() -> Request {
    Request::Correct(Correction { ground: CorrectionGround::Clerical, notice: "We mistyped.".into() })
}

/// Enters values of a series, or a price's past, by date.
pub fn enter_series(office: &Office, series: &str, values: &[(&str, &str)]) {
    let observed = |&(date, price): &(&str, &str)| Observation { date: day(date), price: range(price) };
    let values = values.iter().map(|value| (name(series), observed(value)));
    office.desk.enter_series(&office.editor, values, None).unwrap();
}

/// Creates the price `OURS` from a template or a shipped price.
pub fn create_ours(office: &Office, like: &str, change: impl FnOnce(&mut Methodology)) {
    let mut all = methodology::templates().unwrap().into_iter().chain(methodology::shipped().unwrap());
    let mut rules = all.find(|it| it.code.as_str() == like).unwrap();
    rules.code = "OURS".parse().unwrap();
    change(&mut rules);
    office.desk.change_methodologies(&office.editor, MethodologyChange::Create(vec![rules.into()])).unwrap();
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, why: &str) {
    assert_says(outcome.unwrap_err(), why);
}
