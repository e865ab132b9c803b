//! Making calendars, and giving public notice that a price will leave its timetable.
//!
//! Each notice is returned as subscribers will read it.

use chrono::{NaiveDate, NaiveDateTime};

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::{refuse, require};
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::{Frequency, Methodology, Timetable};
use crate::register::{Materiality, TimetableChange};
use crate::session::{SessionId, State, refuse_if_named};
use crate::values::{Calendar, CalendarId, PriceCode, Rescheduling, words};

impl Desk {
    /// Makes a calendar or, where the desk has one of that name, adds these holidays and years to it.
    pub fn enter_calendar(&self, signer: &Signer, calendar: CalendarId, entered: Calendar) -> Result<()> {
        self.change_timetables(signer, TimetableChange::Enter { calendar, entered })
    }

    /// A calendar that is closed whenever any of its parts is, and follows their changes.
    pub fn combine_calendars(
        &self,
        signer: &Signer,
        calendar: CalendarId,
        chosen: &[CalendarId],
    ) -> Result<()> {
        self.at_once(|| {
            let calendars = self.calendars()?;
            let mut parts = Vec::new();
            for &id in chosen {
                match calendars.parts(id) {
                    [] => parts.push(calendars.known(id)?),
                    own => parts.extend(own),
                }
            }
            parts.sort();
            parts.dedup();
            self.change_timetables(signer, TimetableChange::Combine { calendar, parts })
        })
    }

    /// Gives one session another cut-off, by the price's own clocks. It keeps its date, and the next window opens then.
    pub fn close_session_at(
        &self,
        signer: &Signer,
        id: &SessionId,
        closes: NaiveDateTime,
        reason: &str,
    ) -> Result<String> {
        self.reschedule(signer, id, reason, |rules, timetable| {
            let schedule = &rules.schedule;
            let Some(window) = timetable.window(id.date) else {
                refuse!("{id} has no cut-off.", "Submit it whenever it is ready.");
            };
            let cut_off = schedule.zone.instant(closes)?;
            let [opens, usual, new] = [window.opens, window.cut_off, cut_off].map(|at| schedule.show(at));
            require!(cut_off != window.cut_off, "It closes then already.", "Choose another time.");
            require!(cut_off > window.opens, "Its window opens only on {opens}.", "Choose a later time.");
            require!(
                cut_off >= self.now(),
                "{new} has passed, and notice is given beforehand.",
                "Choose a time still to come."
            );
            require!(window.cut_off >= self.now(), "It closed on {usual}.", "Give a delay notice instead.");
            let is_own_day = closes.date() == id.date;
            let next = timetable.after(id.date).and_then(|next| timetable.closes(next));
            require!(
                next.is_none_or(|next| closes < next) && (is_own_day || schedule.opens.is_none()),
                "That would run into another session.",
                "Choose a time closer to {usual}."
            );
            let change = Rescheduling::Session {
                due: timetable.due_date_of(id.date),
                held: id.date,
                closes: Some(closes),
            };
            let what = format!("the session of {} closes on {new}, and not on {usual}", words::date(id.date));
            Ok((change, what))
        })
    }

    /// Gives one session another date, between those of its neighbours.
    pub fn move_session(
        &self,
        signer: &Signer,
        id: &SessionId,
        to: NaiveDate,
        reason: &str,
    ) -> Result<String> {
        self.reschedule(signer, id, reason, |rules, timetable| {
            require!(
                self.unpriced(id)?.sheet.entries.is_empty(),
                "{id} has points already, and they are signed under that date.",
                "Give it another cut-off instead, which may be on another day."
            );
            self.check_free_day(rules, timetable, id.date, to)?;
            let change =
                Rescheduling::Session { due: timetable.due_date_of(id.date), held: to, closes: None };
            let what = format!("the session of {} moves to {}", words::date(id.date), words::date(to));
            Ok((change, what))
        })
    }

    fn check_free_day(
        &self,
        rules: &Methodology,
        timetable: Timetable<'_>,
        from: NaiveDate,
        to: NaiveDate,
    ) -> Result<()> {
        let code = &rules.code;
        let day = words::date(to);
        let today = timetable.day_of(self.now());
        require!(
            from.min(to) >= today,
            "Notice is given beforehand, and that day is over.",
            "Choose one still to come."
        );
        require!(
            !timetable.is_session(to),
            "{code} has a session on {day} already.",
            "Choose a day that has none."
        );
        let is_between = timetable.before(from).is_none_or(|last| last < to)
            && timetable.after(from).is_none_or(|next| to < next)
            && timetable.discontinued_after().is_none_or(|last| to <= last);
        require!(is_between, "A session cannot move past another.", "Choose a day closer to its own.");
        Ok(())
    }

    /// `plan` gives the change to one open session, and what the notice is to say of it.
    fn reschedule(
        &self,
        signer: &Signer,
        id: &SessionId,
        reason: &str,
        plan: impl FnOnce(&Methodology, Timetable<'_>) -> Result<(Rescheduling, String)>,
    ) -> Result<String> {
        self.at_once(|| {
            let session = self.existing_or_due(id)?;
            let is_open = session.state() == State::Draft && session.revision() == 1;
            require!(is_open, "{id} is no longer collecting points.", "Choose a later session.");
            let (rules, _) = self.rules_for(&session)?;
            let has_a_day = !matches!(
                rules.schedule.frequency,
                Frequency::AnyDay | Frequency::MonthStart | Frequency::QuarterStart
            );
            require!(has_a_day, "{id} is not due on any one day.", "Submit it whenever it is ready.");
            let calendars = self.calendars()?;
            let (change, what) = plan(&rules, rules.timetable(&calendars))?;
            self.give_notice(signer, &rules, change, &what, reason)
        })
    }

    /// The first day that can be a price's last, if notice is given now.
    pub fn earliest_last_day(&self, code: &PriceCode) -> Result<NaiveDate> {
        Ok(self.methodologies()?.earliest_effect(code, Materiality::Material, self.now().date_naive()))
    }

    /// Ends a price's sessions after `last`. Its history stays, and can still be corrected.
    pub fn discontinue(
        &self,
        signer: &Signer,
        code: &PriceCode,
        last: NaiveDate,
        reason: &str,
    ) -> Result<String> {
        self.at_once(|| {
            let rules = self.methodologies()?.on(code, self.now().date_naive())?.methodology.clone();
            let earliest = self.earliest_last_day(code)?;
            let notice = rules.governance.notice;
            let day = words::date(earliest);
            require!(
                last >= earliest,
                "The rules of {code} ask for {notice} of notice.",
                "Choose {day} or a later day."
            );
            let begun = "SELECT date FROM session WHERE code = ?1 AND date > ?2 AND unfinished";
            if let Some(Text::<NaiveDate>(later)) = self.value(begun, (Text(code), Text(last)))? {
                refuse!("Work has begun on its session of {later}.", "Choose that day or a later one.");
            }
            let what = format!("the price is discontinued after {}", words::date(last));
            self.give_notice(signer, &rules, Rescheduling::Discontinued { last }, &what, reason)
        })
    }

    /// Takes back a discontinuation, until its day has passed.
    pub fn continue_price(&self, signer: &Signer, code: &PriceCode, reason: &str) -> Result<String> {
        self.at_once(|| {
            let today = self.now().date_naive();
            let rules = self.methodologies()?.on(code, today)?.methodology.clone();
            let last = rules.timetable(&*self.calendars()?).discontinued_after();
            require!(last.is_some(), "{code} is not being discontinued.", "Nothing more is needed.");
            require!(last >= Some(today), "{code} has ended.", "Create a new price in its place.");
            self.give_notice(
                signer,
                &rules,
                Rescheduling::Continued,
                "the price will not be discontinued",
                reason,
            )
        })
    }

    fn give_notice(
        &self,
        signer: &Signer,
        rules: &Methodology,
        change: Rescheduling,
        what: &str,
        reason: &str,
    ) -> Result<String> {
        let reason = reason.trim();
        require!(!reason.is_empty(), "The notice has no reason.", "Write it as subscribers should read it.");
        let unregistered = self.unregistered_for_a_notice(reason)?;
        refuse_if_named("The notice", self.sources()?.named_in(reason, &unregistered, rules).as_ref())?;
        let stop = if reason.ends_with(['.', '!', '?', '。']) { "" } else { "." };
        let text = format!("{} ({}): {what}. {}{stop}", rules.name, rules.code, words::upper(reason));
        self.change_timetables(
            signer,
            TimetableChange::Notice { code: rules.code.clone(), change, text: text.clone() },
        )?;
        Ok(text)
    }

    fn change_timetables(&self, signer: &Signer, change: TimetableChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Calendars(change)).map(drop))
    }
}
