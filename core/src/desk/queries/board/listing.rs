//! One line of the board, as the indexes know it.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::{NaiveDate, NaiveTime, TimeDelta};

use crate::ancestry::{Actor, Role};
use crate::desk::Summary;
use crate::desk::queries::cautions::DAYS_EARLY;
use crate::desk::queries::inputs::{inputs_of, session_of};
use crate::methodology::{Frequency, Methodology};
use crate::register::{Methodologies, Owners};
use crate::session::{SessionId, State};
use crate::values::{Calendars, Instant, Name, PriceCode, Vocabulary};

/// Whether anything has been done for a session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Footing {
    Untouched,
    /// Untouched, and past its time.
    Missed,
    Begun,
    /// The day's price came in with the price's past.
    Imported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Deadline {
    /// The cut-off, or else the end of its day or period.
    pub closes: Instant,
    /// After this, the price is late.
    pub late: Instant,
    release: Option<Instant>,
}

impl Deadline {
    /// Nobody can have missed a session that closed before its price was put on the board.
    pub(in crate::desk) fn predates(self, code: &PriceCode, methodologies: &Methodologies) -> bool {
        methodologies.covered_since(code).is_some_and(|covered| self.closes < covered)
    }

    /// `None` for a price that never falls due.
    pub(super) fn of(rules: &Methodology, calendars: &Calendars, date: NaiveDate) -> Option<Self> {
        let (schedule, timetable) = (&rules.schedule, rules.timetable(calendars));
        let day_after = match schedule.frequency {
            Frequency::AnyDay => return None,
            Frequency::MonthStart | Frequency::QuarterStart => timetable.after(date)?,
            _ => date.succ_opt()?,
        };
        Some(match timetable.window(date) {
            Some(window) => {
                let grace = TimeDelta::minutes(rules.governance.late_after_minutes.into());
                Self { closes: window.cut_off, late: window.cut_off + grace, release: Some(window.release) }
            }
            None => {
                let end = schedule.zone.scheduled(day_after.and_time(NaiveTime::MIN));
                Self { closes: end - TimeDelta::minutes(1), late: end, release: None }
            }
        })
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    pub id: SessionId,
    pub methodology: Arc<Methodology>,
    pub summary: Summary,
    pub footing: Footing,
    pub deadline: Option<Deadline>,
    /// A derived price with none of its own has its parent's.
    pub owners: Option<Owners>,
    /// The input that a derived price is listed under.
    pub parent: Option<PriceCode>,
}

impl Listing {
    /// An imported day counts as published.
    pub fn state(&self) -> State {
        if self.footing == Footing::Imported { State::Published } else { self.summary.state }
    }

    /// The state's key, or "missed".
    pub fn state_key(&self) -> &'static str {
        if self.footing == Footing::Missed { "missed" } else { self.state().key() }
    }

    pub(super) fn awaits_a_price(&self) -> bool {
        matches!(self.footing, Footing::Untouched | Footing::Missed)
    }

    /// It cannot be published yet.
    pub fn awaits_release(&self, now: Instant) -> bool {
        self.deadline.and_then(|deadline| deadline.release).is_some_and(|release| now < release)
    }

    /// On its way to publication.
    pub fn is_open(&self) -> bool {
        let is_out = matches!(self.state(), State::Published | State::Provisional | State::Withheld);
        !is_out && self.footing != Footing::Missed
    }

    /// A draft with more in it than a comment.
    pub fn has_been_worked(&self) -> bool {
        let needs_points = self.methodology.calculation.takes_points();
        self.footing == Footing::Begun && (self.summary.points > 0 || !needs_points)
    }

    /// Whether this is a formula that a batch of these sessions will take along, as far as the `board` can tell.
    /// [`Desk::plan_batch`](crate::desk::Desk::plan_batch) has the last word.
    pub fn goes_with(&self, batch: &BTreeSet<&SessionId>, board: &[Self]) -> bool {
        if self.methodology.calculation.takes_points() || self.summary.revision > 1 {
            return false;
        }
        let names = inputs_of(&self.methodology);
        let inputs: Vec<_> = names.iter().filter_map(|name| session_of(name, self.id.date)).collect();
        let (going, staying): (Vec<_>, Vec<_>) = board
            .iter()
            .filter(|other| inputs.contains(&other.id))
            .partition(|input| batch.contains(&input.id));
        going.iter().any(|input| input.state() == self.state())
            && staying.iter().all(|input| input.state() != State::Draft)
    }

    pub fn is_days_early(&self, now: Instant) -> bool {
        let has_a_cut_off = self.methodology.schedule.cut_off.is_some();
        self.deadline.is_some_and(|deadline| has_a_cut_off && deadline.closes - now > DAYS_EARLY)
    }

    /// A price that nobody owns is everybody's.
    pub fn belongs_to(&self, person: &Name) -> bool {
        self.owners.as_ref().is_none_or(|owners| owners.include(person))
    }

    /// Whether this person is the one to price it. An editor who did could not sign it off.
    pub fn is_to_be_priced_by(&self, actor: &Actor) -> bool {
        let is_theirs = match &self.owners {
            Some(owners) => owners.reporter == actor.name,
            None => match self.summary.holder.as_ref().filter(|_| self.summary.points > 0) {
                Some(holder) => *holder == actor.name,
                None => actor.role == Role::Reporter,
            },
        };
        is_theirs && self.state() == State::Draft
    }
}
