//! The desk's day: a line for every session that is due, open or missed.
//!
//! The list is read from the indexes alone. Pricing each line is a second step: see [`Desk::price_board`].

mod glance;
mod listing;
mod priced;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use chrono::NaiveDate;
pub use glance::{Figures, Glance, Pointer, Weight};
pub use listing::{Deadline, Footing, Listing};
pub use priced::PricedBoard;

use super::Summary;
use super::inputs::{inputs_of, leading_inputs, session_of};
use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::methodology::{Frequency, Methodology};
use crate::register::{Methodologies, Roster};
use crate::session::{Session, SessionId, State};
use crate::values::{Calendars, Instant, PriceCode, Vocabulary, check_date, plus_days};

/// How long a missed session is carried on to the current board. It stays on its own day's for good.
const MISSED_CARRIED_DAYS: i32 = 100;

/// What one reading of the board shares.
struct Reader<'a> {
    desk: &'a Desk,
    now: Instant,
    methodologies: Arc<Methodologies>,
    calendars: Arc<Calendars>,
    roster: Arc<Roster>,
    listings: BTreeMap<SessionId, Listing>,
}

impl Desk {
    /// The sessions of one date, of the prices that the desk had taken up by then.
    pub fn board(&self, date: NaiveDate) -> Result<Vec<Listing>> {
        check_date(date)?;
        self.snapshot(|| {
            let mut reader = Reader::new(self)?;
            for rules in reader.methodologies.clone().all_on(date) {
                let id = SessionId { code: rules.code.clone(), date };
                let taken_up = reader.taken_up(&rules.code)?.is_some_and(|first| first <= date);
                if taken_up && (reader.falls_due(rules, date) || self.is_begun(&id)?) {
                    reader.list(id)?;
                }
            }
            reader.finish()
        })
    }

    /// Today's sessions, with whatever is unfinished or missed, and the next session of each other price.
    pub fn current_board(&self, today: NaiveDate) -> Result<Vec<Listing>> {
        check_date(today)?;
        self.snapshot(|| {
            let mut reader = Reader::new(self)?;
            for id in self.unfinished_sessions()? {
                reader.list(id)?;
            }
            for rules in reader.methodologies.clone().all_on(today) {
                if let Some(first) = reader.taken_up(&rules.code)? {
                    reader.list_current(rules, today)?;
                    reader.list_earlier(rules, first.max(plus_days(today, -MISSED_CARRIED_DAYS)), today)?;
                }
            }
            reader.finish()
        })
    }

    fn is_begun(&self, id: &SessionId) -> Result<bool> {
        Ok(!self.begun_between(&id.code, id.date, id.date)?.is_empty())
    }

    /// The dates of the sessions in which something stands, in order. Work that was all undone does not count.
    fn begun_between(&self, code: &PriceCode, from: NaiveDate, to: NaiveDate) -> Result<Vec<NaiveDate>> {
        let dates = self.values(
            "SELECT date FROM session WHERE code = ?1 AND date BETWEEN ?2 AND ?3 \
                 AND (unfinished OR summary ->> 'state' <> ?4) ORDER BY date",
            (Text(code), Text(from), Text(to), State::Draft.key()),
        )?;
        Ok(dates.into_iter().map(|Text(date)| date).collect())
    }
}

impl<'a> Reader<'a> {
    fn new(desk: &'a Desk) -> Result<Self> {
        Ok(Self {
            desk,
            now: desk.now(),
            methodologies: desk.methodologies()?,
            calendars: desk.calendars()?,
            roster: desk.roster()?,
            listings: BTreeMap::new(),
        })
    }

    /// The day of a price's first session here, of its getting an owner, or of its being put on the board.
    fn taken_up(&self, code: &PriceCode) -> Result<Option<NaiveDate>> {
        let worked = self.desk.first_session(code)?;
        let owned = self.roster.owners(code).map(|owners| owners.handed_over.at.date_naive());
        let covered = self.methodologies.covered_since(code).map(|at| at.date_naive());
        Ok([worked, owned, covered].into_iter().flatten().min())
    }

    fn predates_its_price(&self, code: &PriceCode, deadline: Option<Deadline>) -> bool {
        deadline.is_some_and(|deadline| deadline.predates(code, &self.methodologies))
    }

    /// By the rules that were in effect on that date.
    fn falls_due(&self, rules: &Methodology, date: NaiveDate) -> bool {
        let Some(then) = self.methodologies.nearest(&rules.code, date) else { return false };
        then.effective <= date
            && then.schedule.frequency != Frequency::AnyDay
            && then.timetable(&self.calendars).is_session(date)
    }

    fn list_current(&mut self, rules: &Methodology, today: NaiveDate) -> Result<()> {
        let on = |date| SessionId { code: rules.code.clone(), date };
        // Where the price is made, it may be another day already.
        let days = BTreeSet::from([today, rules.schedule.zone.local(self.now).date()]);
        let mut any_today = false;
        for date in days {
            if self.falls_due(rules, date) || self.desk.is_begun(&on(date))? {
                self.list(on(date))?;
                any_today = true;
            }
        }
        // A price that is still on its way has enough of a line.
        let earlier = self.listings.range(on(NaiveDate::MIN)..on(today));
        let is_busy =
            earlier.into_iter().any(|(_, listing)| listing.is_open() && listing.state() != State::Draft);
        let next =
            (!any_today && !is_busy).then(|| rules.timetable(&self.calendars).session_at(self.now)).flatten();
        match next.filter(|&date| self.falls_due(rules, date)) {
            Some(date) => self.list(on(date)),
            None => Ok(()),
        }
    }

    /// The earlier sessions that were never published, and the last one if it was published only today.
    fn list_earlier(&mut self, rules: &Methodology, from: NaiveDate, today: NaiveDate) -> Result<()> {
        let on = |date| SessionId { code: rules.code.clone(), date };
        let begun = self.desk.begun_between(&rules.code, from, today)?;
        for date in from.iter_days().take_while(|&date| date < today) {
            if begun.binary_search(&date).is_err() && self.falls_due(rules, date) {
                let listing = self.listing(on(date))?.filter(|listing| {
                    listing.awaits_a_price() && !self.predates_its_price(&rules.code, listing.deadline)
                });
                self.listings.extend(listing.map(|listing| (on(date), listing)));
            }
        }
        let last = self.desk.published_before(&rules.code, Some(today), 1)?.pop();
        let out_today = |released: Instant| rules.schedule.zone.local(released).date() >= today;
        match last.filter(|day| day.released.is_some_and(out_today)) {
            Some(day) => self.list(on(day.date)),
            None => Ok(()),
        }
    }

    fn list(&mut self, id: SessionId) -> Result<()> {
        if !self.listings.contains_key(&id)
            && let Some(listing) = self.listing(id.clone())?
        {
            self.listings.insert(id, listing);
        }
        Ok(())
    }

    fn listing(&self, id: SessionId) -> Result<Option<Listing>> {
        let Some(methodology) = self.methodologies.nearest(&id.code, id.date).cloned() else {
            return Ok(None);
        };
        let deadline = Deadline::of(&methodology, &self.calendars, id.date);
        let summary =
            self.desk.summary(&id)?.unwrap_or_else(|| Summary::of(&Session::of(id.clone(), Vec::new())));
        if summary.state == State::Draft && self.methodologies.is_retired(&id.code) {
            return Ok(None);
        }
        let footing = if self.desk.is_begun(&id)? {
            Footing::Begun
        } else if self.desk.day_of(&(&id.code).into(), id.date)?.is_some() {
            Footing::Imported
        } else if deadline.is_some_and(|deadline| deadline.late < self.now)
            && !self.predates_its_price(&id.code, deadline)
        {
            Footing::Missed
        } else {
            Footing::Untouched
        };
        let owners = self.roster.owners(&id.code).cloned();
        Ok(Some(Listing { id, methodology, summary, footing, deadline, owners, parent: None }))
    }

    /// Lists a formula beside the first of its leading inputs that is listed, if the desk has what it needs.
    fn list_derived(&mut self, rules: &Methodology, date: NaiveDate) -> Result<()> {
        let inputs = inputs_of(rules);
        let listed = |input| self.listings.get(&session_of(input, date)?);
        let leading = leading_inputs(rules);
        let Some(parent) = leading.iter().find_map(listed).cloned() else { return Ok(()) };
        let id = SessionId { code: rules.code.clone(), date };
        let mut listing = self.listings.get(&id).cloned();
        if listing.is_none() && parent.is_open() && self.falls_due(rules, date) {
            for input in inputs.iter().filter(|input| listed(input).is_none()) {
                if self.desk.latest(input)?.is_none() {
                    return Ok(());
                }
            }
            listing = self.listing(id.clone())?;
        }
        let Some(mut listing) = listing else { return Ok(()) };
        // It has nothing of its own to do, so it is late with its input, and not missed.
        if listing.footing == Footing::Missed && parent.is_open() {
            listing.footing = Footing::Untouched;
        }
        listing.owners = listing.owners.or(parent.owners);
        listing.parent = Some(parent.parent.unwrap_or(parent.id.code));
        self.listings.insert(id, listing);
        Ok(())
    }

    /// By market and name, the latest date first, with each derived price under its parent.
    fn finish(mut self) -> Result<Vec<Listing>> {
        let methodologies = self.methodologies.clone();
        let dates: BTreeSet<_> = self.listings.keys().map(|id| id.date).collect();
        for date in dates {
            for rules in methodologies.all_on(date).filter(|rules| !rules.calculation.takes_points()) {
                self.list_derived(rules, date)?;
            }
        }
        let mut listings: Vec<_> = self.listings.into_values().collect();
        for listing in &mut listings {
            let beside = |code: &PriceCode| methodologies.nearest(code, listing.id.date);
            let in_its_market = |parent: &Arc<Methodology>| parent.market() == listing.methodology.market();
            listing.parent = listing.parent.clone().filter(|code| beside(code).is_some_and(in_its_market));
        }
        listings.sort_by_cached_key(|listing| {
            let parent =
                listing.parent.as_ref().and_then(|code| methodologies.nearest(code, listing.id.date));
            let head = parent.unwrap_or(&listing.methodology);
            let name = (head.market().to_lowercase(), head.short_name().to_lowercase(), head.code.clone());
            (name, std::cmp::Reverse(listing.id.date), parent.is_some())
        });
        Ok(listings)
    }
}
