//! The first wording of each kind of notice, from what the desk knows. Its author may change any of it.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};

use super::Consultation;
use crate::Result;
use crate::desk::Desk;
use crate::error::require;
use crate::methodology::{Frequency, Methodology};
use crate::register::{Materiality, Matter, Notice, no_such_price};
use crate::values::{Calendars, Digest, Name, PriceCode, check_date, check_order, plus_days, words};

/// Comments close this many days before a change takes effect, which leaves time to weigh them.
const DAYS_TO_DECIDE: i32 = 7;
const LONGEST_SCHEDULE_DAYS: i64 = 731;

impl Desk {
    /// The proposal of a drafted version or, once that has been approved or withdrawn, the outcome.
    pub fn word_change(&self, change: Digest) -> Result<Notice> {
        let consultation = self.consultation(change)?;
        let proposal = &consultation.draft.proposal;
        let rules = &proposal.methodology;
        let effective = rules.effective;
        let changes = self.methodologies()?.changes_in(rules);
        let explained = [vec![proposal.reason.trim().to_owned()], changes].concat().join("\n");
        let (matter, opening, text) = if !consultation.draft.is_open() {
            (Matter::Outcome { change }, "Outcome of the consultation on", outcome(&consultation))
        } else if proposal.materiality == Materiality::Emergency {
            (Matter::Emergency { change, effective }, "Emergency change to", explained)
        } else {
            let comments_until = plus_days(effective, -DAYS_TO_DECIDE).max(self.now().date_naive());
            (Matter::Proposal { change, comments_until, effective }, "Proposed change to", explained)
        };
        Ok(Notice::new(matter, vec![rules.code.clone()], &format!("{opening} {}", rules.name), &text))
    }

    /// Every version of a price's rules after the first, the newest first.
    pub fn word_change_log(&self, code: &PriceCode) -> Result<Notice> {
        let methodologies = self.methodologies()?;
        let rules =
            methodologies.nearest(code, self.now().date_naive()).ok_or_else(|| no_such_price(code))?;
        let mut lines = methodologies.change_log(code);
        if lines.is_empty() {
            lines.push("The methodology has not changed since its first version.".into());
        }
        let title = format!("Changes to the methodology of {}", rules.name);
        Ok(Notice::new(Matter::ChangeLog, vec![code.clone()], &title, &lines.join("\n")))
    }

    /// The days on which the prices that the desk works on do not appear as usual.
    pub fn word_holidays(&self, from: NaiveDate, to: NaiveDate) -> Result<Notice> {
        check_order(check_date(from)?, check_date(to)?)?;
        require!(
            (to - from).num_days() <= LONGEST_SCHEDULE_DAYS,
            "A holiday schedule covers at most two years.",
            "Choose a shorter period."
        );
        let methodologies = self.methodologies()?;
        let calendars = self.calendars()?;
        let mut prices = Vec::new();
        for rules in methodologies.all_on(from) {
            if self.first_session(&rules.code)?.is_some() {
                prices.push(&**rules);
            }
        }
        let days = from.iter_days().take_while(|&day| day <= to);
        let mut lines: Vec<_> = days.flat_map(|day| departures(&prices, &calendars, day)).collect();
        if lines.is_empty() {
            lines.push("Every price will be published as usual.".into());
        }
        let mut unknown: Vec<_> = prices
            .iter()
            .filter_map(|rules| rules.schedule.calendar.filter(|_| !covers(rules, &calendars, to)))
            .collect();
        unknown.sort();
        unknown.dedup();
        lines.extend(unknown.iter().map(|calendar| {
            format!("The {calendar} holidays for {} are not yet known, and will be announced.", to.year())
        }));
        let title = format!("Publishing schedule, {} to {}", words::date(from), words::date(to));
        Ok(Notice::new(Matter::Holidays, Vec::new(), &title, &lines.join("\n")))
    }

    /// With the latest text written for that market and day, if there is one.
    pub fn word_commentary(&self, market: &Name, date: NaiveDate) -> Result<Notice> {
        let market = self.known_market(market, check_date(date)?)?;
        let matter = Matter::Commentary { market: market.clone(), date };
        let text = self.notices_on(&matter)?.pop().map(|earlier| earlier.notice.text).unwrap_or_default();
        Ok(Notice::new(matter, Vec::new(), &format!("{market}, {}", words::date(date)), &text))
    }
}

fn outcome(consultation: &Consultation) -> String {
    let effective = words::date(consultation.draft.proposal.methodology.effective);
    let mut lines = vec![match consultation.draft.approved {
        Some(_) => format!("The change is adopted, with effect from {effective}."),
        None => "The proposal is withdrawn, and the methodology stands as it is.".into(),
    }];
    let (confidential, open): (Vec<_>, Vec<_>) =
        consultation.responses.iter().partition(|response| response.is_confidential());
    let received = format!("We received {}.", words::count(consultation.responses.len(), "comment"));
    lines.push(match confidential.len() {
        _ if consultation.responses.is_empty() => "We received no comments.".into(),
        0 => received,
        1 => format!("{received} One was confidential, and is left out."),
        count => format!("{received} {count} were confidential, and are left out."),
    });
    lines.extend(open.iter().map(|response| format!("One respondent said: {}", response.text)));
    lines.join("\n")
}

fn covers(rules: &Methodology, calendars: &Calendars, day: NaiveDate) -> bool {
    rules.timetable(calendars).beyond_calendar(day).is_none()
}

/// A sentence for each way in which a day departs from the usual, with the markets or prices that it affects.
fn departures(prices: &[&Methodology], calendars: &Calendars, day: NaiveDate) -> Vec<String> {
    let no_holidays = Calendars::default();
    let mut affected: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for rules in prices.iter().filter(|rules| rules.schedule.frequency != Frequency::AnyDay) {
        let mut usual = (*rules).clone();
        usual.schedule.skip.clear();
        let is_usual = usual.timetable(&no_holidays).is_session(day);
        if is_usual != rules.timetable(calendars).is_session(day) {
            let holiday = calendars.get(rules.schedule.calendar).holidays.get(&day);
            let is_open = |other: &&Methodology| {
                other.market() == rules.market() && other.timetable(calendars).is_session(day)
            };
            let name = if prices.iter().any(is_open) { &rules.name } else { rules.market() };
            let names = affected.entry((is_usual, holiday)).or_default();
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    let when = day.format("%A %-d %B %Y");
    let sentences = affected.into_iter().map(|((is_usual, holiday), names)| {
        let why = holiday.map(|name| format!(" ({name})")).unwrap_or_default();
        match is_usual {
            true => format!("{when}{why}: no prices for {}.", names.join("; ")),
            false => format!("{when}: prices moved to this day for {}.", names.join("; ")),
        }
    });
    sentences.collect()
}
