//! The session that a line is typed into, and what a time of day means in it.

use chrono::{NaiveDate, TimeDelta};

use crate::Result;
use crate::intake::spelling::Moment;
use crate::methodology::{Methodology, Window};
use crate::values::{Instant, Name, plus_days};

/// For this long after the cut-off, a line with no time is still taken as just heard.
const GRACE: TimeDelta = TimeDelta::hours(12);

/// The session that a line is typed into.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub methodology: &'a Methodology,
    pub date: NaiveDate,
    pub window: Option<Window>,
    pub now: Instant,
    pub sources: &'a [Name],
    pub brands: &'a [Name],
}

impl Setting<'_> {
    pub(super) fn today(&self) -> NaiveDate {
        self.methodology.schedule.zone.local(self.now).date()
    }

    /// Whether the session is under way, so that what is typed was most likely just heard.
    pub(super) fn is_live(&self) -> bool {
        self.window.is_none_or(|window| !window.opens_after(self.now) && self.now - window.cut_off <= GRACE)
    }

    /// The day that a time alone is on: today during a session of many days, else the session's own.
    pub(super) fn usual_day(&self) -> NaiveDate {
        if self.window.is_some() && self.is_live() { self.today().min(self.date) } else { self.date }
    }

    pub(super) fn instant(&self, moment: Moment, day: NaiveDate) -> Result<Instant> {
        moment.instant("", Some(day), &self.methodology.schedule.zone)
    }

    /// When something was done. A time that is still to come means the day before, if the window holds that.
    pub(super) fn past(&self, moment: Moment) -> Result<Instant> {
        let instant = self.instant(moment, self.usual_day())?;
        if instant <= self.now || !self.is_live() {
            return Ok(instant);
        }
        if moment.time.is_none() && moment.date == Some(self.today()) {
            return Ok(self.now);
        }
        let before = self.instant(moment, plus_days(self.usual_day(), -1)).ok();
        Ok(before.filter(|before| self.window.is_some_and(|window| window.holds(*before))).unwrap_or(instant))
    }
}
