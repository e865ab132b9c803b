//! A price's schedule laid over its calendar, and over the notices that set either aside.

use chrono::{Datelike, NaiveDate, NaiveDateTime};

use super::{Frequency, Methodology, OnHoliday, Window};
use crate::error::refuse;
use crate::values::{
    Calendar, Calendars, Instant, Month, Rescheduling, TimetableNotice, check_date, plus_days, words,
};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub struct Timetable<'a> {
    methodology: &'a Methodology,
    calendars: &'a Calendars,
    calendar: &'a Calendar,
    notices: &'a [TimetableNotice],
}

/// One session as the latest notice about it has left it.
#[derive(Clone, Copy)]
struct Arranged {
    due: NaiveDate,
    held: NaiveDate,
    closes: Option<NaiveDateTime>,
}

/// No schedule leaves a longer gap between sessions.
const SEARCH_DAYS: i32 = 800;
/// No holiday moves a session further.
const LONGEST_MOVE: i32 = 31;

impl Methodology {
    pub fn timetable<'a>(&'a self, calendars: &'a Calendars) -> Timetable<'a> {
        let calendar = calendars.get(self.schedule.calendar);
        Timetable { methodology: self, calendars, calendar, notices: calendars.notices_of(&self.code) }
    }
}

impl Timetable<'_> {
    pub fn is_session(&self, date: NaiveDate) -> bool {
        let is_held = self.arranged().any(|session| session.held == date)
            || (self.is_due(date) && self.arranged().all(|session| session.due != date));
        is_held && self.discontinued_after().is_none_or(|last| date <= last)
    }

    /// By the rules and the calendar alone.
    fn is_due(&self, date: NaiveDate) -> bool {
        let schedule = &self.methodology.schedule;
        let falls = match schedule.frequency {
            Frequency::AnyDay => true,
            Frequency::Daily => self.calendar.is_working_day(date),
            Frequency::Weekly | Frequency::Fortnightly | Frequency::FirstWeekday => {
                self.falls_by_weekday(date)
            }
            Frequency::MonthEnd => self.working_days(Month::of(date)).last() == Some(date),
            Frequency::MonthStart => date.day() == 1,
            Frequency::QuarterStart => date.day() == 1 && date.month0().is_multiple_of(3),
        };
        falls && !schedule.skip.contains(&date)
    }

    fn falls_by_weekday(&self, date: NaiveDate) -> bool {
        let schedule = &self.methodology.schedule;
        let reach = if schedule.holiday_rule() == OnHoliday::Keep { 0 } else { LONGEST_MOVE };
        let nearby = plus_days(date, -reach).iter_days().take_while(|&day| day <= plus_days(date, reach));
        nearby.filter(|&day| schedule.names(day)).any(|day| self.off_a_holiday(day) == Some(date))
    }

    /// Where a session that the schedule names for `day` takes place.
    fn off_a_holiday(&self, day: NaiveDate) -> Option<NaiveDate> {
        let schedule = &self.methodology.schedule;
        let is_closed = match schedule.frequency {
            Frequency::FirstWeekday => !self.calendar.is_working_day(day),
            _ => self.calendar.holidays.contains_key(&day),
        };
        let first_working = |step: i32| {
            let mut days = (1..=LONGEST_MOVE).map(|count| plus_days(day, count * step));
            days.find(|&day| self.calendar.is_working_day(day))
        };
        match schedule.holiday_rule() {
            _ if !is_closed => Some(day),
            OnHoliday::Keep => Some(day),
            // Of two equally close days, `min_by_key` keeps the earlier.
            OnHoliday::Closest => self.working_days(Month::of(day)).min_by_key(|&other| (other - day).abs()),
            OnHoliday::Before => first_working(-1),
            OnHoliday::After => first_working(1),
            OnHoliday::Skip => None,
        }
    }

    fn working_days(&self, month: Month) -> impl Iterator<Item = NaiveDate> {
        month.days().filter(|&day| self.calendar.is_working_day(day))
    }

    fn arranged(&self) -> impl Iterator<Item = Arranged> {
        let session = |notice: &TimetableNotice| match notice.change {
            Rescheduling::Session { due, held, closes } => Some(Arranged { due, held, closes }),
            _ => None,
        };
        self.notices.iter().enumerate().filter_map(move |(at, notice)| {
            let mut later = self.notices[at + 1..].iter().filter_map(session);
            session(notice).filter(|this| later.all(|other| other.due != this.due))
        })
    }

    /// The day that the rules gave the session that is held on `date`.
    pub(crate) fn due_date_of(&self, date: NaiveDate) -> NaiveDate {
        self.arranged().find(|session| session.held == date).map_or(date, |session| session.due)
    }

    /// The last day of a price that has been discontinued.
    pub fn discontinued_after(&self) -> Option<NaiveDate> {
        let latest = self.notices.iter().rev().find_map(|notice| match notice.change {
            Rescheduling::Discontinued { last } => Some(Some(last)),
            Rescheduling::Continued => Some(None),
            Rescheduling::Session { .. } => None,
        });
        latest.flatten()
    }

    /// Refuses a calendar that is neither shipped nor the desk's own.
    pub(crate) fn check_calendar(&self) -> Result<()> {
        self.methodology.schedule.calendar.map_or(Ok(()), |id| self.calendars.known(id).map(drop))
    }

    pub fn sessions(&self, from: NaiveDate, to: NaiveDate) -> Result<Vec<NaiveDate>> {
        self.check_calendar()?;
        let (from, to) = (check_date(from)?, check_date(to)?);
        Ok(from.iter_days().take_while(|&day| day <= to).filter(|&day| self.is_session(day)).collect())
    }

    pub fn before(&self, date: NaiveDate) -> Option<NaiveDate> {
        (1..SEARCH_DAYS).map(|days| plus_days(date, -days)).find(|&day| self.is_session(day))
    }

    pub(crate) fn on_or_after(&self, date: NaiveDate) -> Option<NaiveDate> {
        let last = self.discontinued_after().unwrap_or(NaiveDate::MAX);
        let days = (0..SEARCH_DAYS).map(|days| plus_days(date, days));
        days.take_while(|&day| day <= last).find(|&day| self.is_session(day))
    }

    pub fn after(&self, date: NaiveDate) -> Option<NaiveDate> {
        self.on_or_after(plus_days(date, 1))
    }

    /// Refuses a day that has no session, naming the nearest that do.
    pub fn check(&self, date: NaiveDate) -> Result<()> {
        self.check_calendar()?;
        if self.is_session(check_date(date)?) {
            return Ok(());
        }
        let code = &self.methodology.code;
        if let Some(last) = self.discontinued_after().filter(|&last| last < date).map(words::date) {
            refuse!("{code} is discontinued after {last}.", "Choose an earlier session, or another price.");
        }
        if let Some(moved) = self.arranged().find(|session| session.due == date) {
            let held = moved.held;
            refuse!("That session of {code} has been moved.", "It is held on {held}.");
        }
        let holiday = self.calendar.holidays.get(&date).map(|name| format!(" ({name})")).unwrap_or_default();
        let nearest = [self.before(date), self.after(date)].into_iter().flatten();
        Err(Error::new(
            format!("{code} has no session on {}{holiday}.", date.format("%A %-d %B %Y")),
            format!("The nearest are {}.", words::list(nearest)),
        ))
    }

    /// The session that a point received at `instant` belongs to.
    pub fn session_at(&self, instant: Instant) -> Option<NaiveDate> {
        self.session_for(self.day_of(instant))
    }

    /// The local day, or the next where the cut-off has passed and the next window is open.
    pub(crate) fn day_of(&self, instant: Instant) -> NaiveDate {
        let schedule = &self.methodology.schedule;
        let local = schedule.zone.local(instant);
        let Some(cut_off) = schedule.cut_off.filter(|_| schedule.opens.is_none()) else {
            return local.date();
        };
        for Arranged { held, closes, .. } in self.arranged() {
            let usual = held.and_time(cut_off);
            match closes {
                Some(early) if early < local && local <= usual => return plus_days(held, 1),
                Some(late) if usual < local && local <= late => return held,
                _ => {}
            }
        }
        plus_days(local.date(), (local.time() > cut_off).into())
    }

    /// A period's session is dated at its start; any other at its end.
    pub(crate) fn session_for(&self, day: NaiveDate) -> Option<NaiveDate> {
        match self.methodology.schedule.frequency {
            Frequency::MonthStart | Frequency::QuarterStart => self.before(plus_days(day, 1)),
            _ => self.on_or_after(day),
        }
    }

    /// The cut-off of a session, by the price's own clocks.
    pub(crate) fn closes(&self, date: NaiveDate) -> Option<NaiveDateTime> {
        let usual = date.and_time(self.methodology.schedule.cut_off?);
        let arranged = self.arranged().find(|session| session.held == date);
        Some(arranged.and_then(|session| session.closes).unwrap_or(usual))
    }

    pub fn window(&self, date: NaiveDate) -> Option<Window> {
        let schedule = &self.methodology.schedule;
        let screen = &self.methodology.screen;
        let at = |local| schedule.zone.scheduled(local);
        let cut_off = schedule.cut_off?;
        let closes = self.closes(date)?;
        let opening_day = if schedule.opens.is_some() { date } else { self.before(date)? };
        let opens = schedule.opens.map(|time| date.and_time(time)).or_else(|| self.closes(opening_day))?;
        let look_back = match screen.look_back_days {
            Some(days) => Some(self.calendar.working_days_before(opening_day, days).and_time(cut_off)),
            None if screen.late_points_move_on => self.before(opening_day).and_then(|day| self.closes(day)),
            None => None,
        };
        // The release keeps its distance from a cut-off that has been moved.
        let release = closes + (schedule.release.unwrap_or(cut_off) - cut_off);
        Some(Window {
            opens: at(opens),
            holds_opening: schedule.opens.is_some(),
            cut_off: at(closes),
            release: at(release),
            look_back: look_back.map(at),
        })
    }

    /// Said when `date` is outside the years whose holidays the calendar holds.
    pub fn beyond_calendar(&self, date: NaiveDate) -> Option<String> {
        let name = self.methodology.schedule.calendar.filter(|_| !self.calendar.covers(date))?;
        let year = date.year();
        Some(match self.calendar.holidays.keys().any(|holiday| holiday.year() == year) {
            true => format!("The {name} calendar holds only some of the holidays of {year}."),
            false => format!(
                "The {name} calendar holds no holidays for {year}, so every weekday counts as a working day."
            ),
        })
    }
}
