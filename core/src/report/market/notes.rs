//! A report's notices, corrections and monthly averages.

use chrono::{NaiveDate, NaiveTime};
use serde::Serialize;

use super::is_priced;
use crate::Result;
use crate::desk::{Desk, Listing};
use crate::register::NoticeKind;
use crate::report::document::paragraphs;
use crate::report::feed::Event;
use crate::report::{Bulletin, FeedRow, FeedStatus};
use crate::session::State;
use crate::values::{Name, PriceRange, Vocabulary, amount, plus_days, words};

/// A notice is repeated for a week, so that a weekly market's readers see it too.
const DAYS_REPEATED: i32 = 7;

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Note {
    pub title: String,
    pub paragraphs: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct AverageLine {
    pub name: String,
    pub month: String,
    pub range: String,
    pub mid: String,
    pub unit: String,
    pub days: usize,
}

#[derive(Default)]
pub(super) struct News {
    pub notes: Vec<Note>,
    pub averages: Vec<AverageLine>,
    /// Some of it came out on the report's own day.
    pub is_fresh: bool,
}

impl News {
    pub fn gather(desk: &Desk, date: NaiveDate, market: Option<&Name>, listings: &[Listing]) -> Result<Self> {
        let mut news = Self::default();
        for listing in listings {
            news.add_own_notices(desk, listing)?;
        }
        let concerns_it = |row: &FeedRow| match (market, &row.market) {
            (Some(wanted), Some(own)) => Name::new(own).as_ref() == Some(wanted),
            _ => true,
        };
        let midnight = |day: NaiveDate| day.and_time(NaiveTime::MIN).and_utc();
        let from = midnight(plus_days(date, 1 - DAYS_REPEATED));
        let to = midnight(plus_days(date, 1)) - chrono::TimeDelta::seconds(1);
        let mut told = Vec::new();
        for key in desk.events_between(from, to)?.iter().rev() {
            let mut rows = Event::read(desk, key)?.rows;
            rows.retain(concerns_it);
            let Some(row) = rows.first() else { continue };
            if row.status == FeedStatus::Average {
                // Newest first, so an average that was published again is given only as it now stands.
                if !told.contains(&(row.code.clone(), row.date)) && row.published >= midnight(date) {
                    told.push((row.code.clone(), row.date));
                    news.averages.splice(..0, rows.iter().filter_map(AverageLine::of));
                    news.is_fresh = true;
                }
            } else if let Some(note) = Note::of(&rows, date) {
                news.notes.push(note);
                news.is_fresh |= row.published >= midnight(date);
            }
        }
        news.add_open_consultations(desk, date, market)?;
        news.add_timetable_notices(desk, date, market)?;
        Ok(news)
    }

    /// Each stays in the report until the day that it is about.
    fn add_timetable_notices(&mut self, desk: &Desk, date: NaiveDate, market: Option<&Name>) -> Result<()> {
        let calendars = desk.calendars()?;
        let methodologies = desk.methodologies()?;
        for notice in calendars.notices_on(date) {
            let rules = methodologies.nearest(&notice.code, date);
            if market.is_none_or(|market| rules.is_some_and(|rules| rules.is_in(market))) {
                self.notes
                    .push(Note { title: notice.change.title().into(), paragraphs: paragraphs(&notice.text) });
                self.is_fresh |= notice.given.date_naive() == date;
            }
        }
        Ok(())
    }

    /// What a price of the report itself carries. Several that say the same share one note.
    fn add_own_notices(&mut self, desk: &Desk, listing: &Listing) -> Result<()> {
        let is_out = is_priced(listing) || listing.state() == State::Withheld;
        if !is_out && desk.unpriced(&listing.id)?.delay_notice().is_none() {
            return Ok(());
        }
        let paragraphs = Bulletin::of(desk, &listing.id, None)?.notices().to_vec();
        let title = listing.methodology.name.clone();
        self.is_fresh |= !paragraphs.is_empty();
        match self.notes.iter_mut().find(|note| note.paragraphs == paragraphs) {
            Some(same) => same.title += &format!("; {title}"),
            None if paragraphs.is_empty() => {}
            None => self.notes.push(Note { title, paragraphs }),
        }
        Ok(())
    }

    /// A proposed change stays in the report for as long as comments are invited.
    fn add_open_consultations(&mut self, desk: &Desk, date: NaiveDate, market: Option<&Name>) -> Result<()> {
        for draft in &desk.methodologies()?.drafts {
            let consultation = desk.consultation(draft.drafted.record)?;
            let Some(announced) = consultation.published(NoticeKind::Proposal) else { continue };
            let given = announced.published.as_ref().map(|stamp| stamp.at.date_naive());
            let is_older = given.is_some_and(|given| given <= plus_days(date, -DAYS_REPEATED));
            let is_withdrawn = draft.withdrawn.as_ref().is_some_and(|stamp| stamp.at.date_naive() <= date);
            let is_open = !is_withdrawn && consultation.comments_until().is_some_and(|last| date <= last);
            if is_older && is_open && market.is_none_or(|market| draft.proposal.methodology.is_in(market)) {
                let notice = &announced.notice;
                self.notes.push(Note { title: notice.title.clone(), paragraphs: paragraphs(&notice.body()) });
            }
        }
        Ok(())
    }
}

impl Note {
    /// `None` for an event that needs no telling, or that the report of `date` tells in another place.
    fn of(rows: &[FeedRow], date: NaiveDate) -> Option<Self> {
        let row = rows.first()?;
        let name = row.name.as_deref().unwrap_or_default();
        let day = words::date(row.date);
        let text = row.text.clone().unwrap_or_default();
        let signed = row.kind.and_then(|kind| NoticeKind::from_word(kind).ok());
        let (title, text) = match (row.status, signed) {
            (_, Some(NoticeKind::Commentary)) => return None,
            (_, Some(NoticeKind::General)) if row.code.is_some() => {
                let prices: Vec<_> = rows.iter().filter_map(|row| row.name.as_deref()).collect();
                (format!("{}: {}", prices.join("; "), row.title.as_ref()?), text)
            }
            (_, Some(_)) => (row.title.clone()?, text),
            _ if row.date == date => return None,
            (FeedStatus::Correction, _) => (format!("{name}, {day}"), text),
            (FeedStatus::Confirmed, _) => {
                let unit = row.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
                (
                    format!("{name}, {day}"),
                    format!("The provisional price of {}{unit} is confirmed.", range(row)?),
                )
            }
            // An earlier day's delay is stale news.
            (FeedStatus::Notice, _) if row.date > date => {
                (format!("{}: {name}, {day}", row.title.as_ref()?), text)
            }
            _ => return None,
        };
        Some(Self { title, paragraphs: paragraphs(&text) })
    }
}

fn range(row: &FeedRow) -> Option<PriceRange> {
    Some(PriceRange::new(row.low?, row.high?))
}

impl AverageLine {
    fn of(row: &FeedRow) -> Option<Self> {
        let grade = row.grade.as_ref().map(|grade| format!(", {grade}")).unwrap_or_default();
        let revised = if row.revision > Some(1) { ", revised" } else { "" };
        Some(Self {
            name: format!("{}{grade}", row.name.as_ref()?),
            month: format!("{}{revised}", row.date.format("%b %Y")),
            range: range(row)?.to_string(),
            mid: amount::show(row.mid?),
            unit: row.unit.map(|unit| unit.to_string()).unwrap_or_default(),
            days: row.days?,
        })
    }
}
