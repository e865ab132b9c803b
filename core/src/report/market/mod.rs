//! The market report: a day's prices as a subscriber reads them.
//!
//! It is gathered once, from signed text and published figures alone, and each medium only lays it out.

mod chart;
mod logo;
mod mail;
mod notes;
mod page;
mod prices;
mod references;

use std::path::Path;

pub(super) use chart::{Chart, Place};
use chrono::NaiveDate;
pub(super) use logo::Logo;
pub(super) use notes::Note;
pub(super) use prices::{Explanation, Line, Market, Trend};
pub(super) use references::Reference;
use serde::Serialize;

use super::document::DEMONSTRATION;
use super::format::pdf;
use crate::Result;
use crate::desk::{Desk, Footing, Listing};
use crate::error::require;
use crate::session::State;
use crate::values::vocabulary::vocabulary;
use crate::values::{Instant, Name, Vocabulary, words};

vocabulary! {
    /// Its key is its file extension.
    #[non_exhaustive]
    pub enum Medium {
        Pdf = "pdf", "PDF";
        Page = "html", "Web page";
        Mail = "eml", "Email draft";
    }
}

impl Medium {
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?;
        let is_page = extension.eq_ignore_ascii_case("htm");
        Self::ALL
            .iter()
            .copied()
            .find(|medium| extension.eq_ignore_ascii_case(medium.key()))
            .or(is_page.then_some(Self::Page))
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct MarketReport {
    pub(super) agency: String,
    pub(super) contact: String,
    pub(super) email: String,
    pub(super) logo: Option<Logo>,
    /// Its market, or "Market report".
    pub(super) title: String,
    /// "Tuesday 10 March 2026".
    pub(super) day: String,
    /// Said on every page of a demo's report.
    pub(super) warning: Option<&'static str>,
    pub(super) markets: Vec<Market>,
    pub(super) averages: Vec<notes::AverageLine>,
    pub(super) references: Vec<Reference>,
    pub(super) notes: Vec<Note>,
    pub(super) awaited: Vec<Awaited>,
    pub(super) small_print: Vec<String>,
    file_stem: String,
    made: Instant,
}

/// A price that is due on the day, and is not out.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Awaited {
    pub name: String,
    pub when: String,
}

const WHOLE_DAY: &str = "Market report";
const KEY: &str = "A change is from the previous price, at the low and then the high end where they differ; n/c is no \
                   change, and n/a not applicable.";

impl MarketReport {
    /// Of one market, or of them all.
    pub fn of(desk: &Desk, date: NaiveDate, market: Option<&Name>) -> Result<Self> {
        desk.snapshot(|| {
            let names = markets_on(desk, date, market)?;
            let market = market.and(names.first()).cloned();
            let mut listings = desk.board(date)?;
            listings.retain(|listing| market.as_ref().is_none_or(|market| listing.methodology.is_in(market)));
            let people = desk.people()?;
            let masthead = desk.masthead()?;
            let markets = Market::all(desk, date, names, &listings)?;
            let news = notes::News::gather(desk, date, market.as_ref(), &listings)?;
            let day = words::date(date);
            let of = market.as_ref().map(|market| format!(" in {market}")).unwrap_or_default();
            require!(
                !markets.is_empty() || news.is_fresh,
                "Nothing has been published{of} for {day}.",
                "Check the date, or publish a session first."
            );
            let agency = masthead.agency.as_ref().or(people.desk_name());
            let small_print = [Some(KEY.into()), disclaimer(&listings), Some(masthead.small_print)];
            Ok(Self {
                agency: agency.map(Name::to_string).unwrap_or_default(),
                contact: masthead.contact,
                email: masthead.email,
                logo: masthead.logo.map(|file| Logo::read(desk.file(&file)?)).transpose()?,
                title: market.as_ref().map_or(WHOLE_DAY, Name::as_str).to_owned(),
                file_stem: Self::file_stem(market.as_ref(), date),
                day: date.format("%A %-d %B %Y").to_string(),
                warning: people.is_demo().then_some(DEMONSTRATION),
                references: Reference::all(desk, date, &listings, &markets)?,
                markets,
                averages: news.averages,
                notes: news.notes,
                awaited: listings.iter().filter_map(|listing| Awaited::of(listing, desk.now())).collect(),
                small_print: small_print
                    .into_iter()
                    .flatten()
                    .filter(|text| !text.trim().is_empty())
                    .collect(),
                made: desk.now(),
            })
        })
    }

    pub fn write(&self, medium: Medium) -> Result<Vec<u8>> {
        match medium {
            Medium::Pdf => pdf::write_market_report(self),
            Medium::Page => page::whole(self).map(String::into_bytes),
            Medium::Mail => mail::draft(self),
        }
    }

    /// A name for the file of a market's report or of the whole day's, without an ending.
    pub fn file_stem(market: Option<&Name>, date: NaiveDate) -> String {
        let title = market.map_or(WHOLE_DAY, Name::as_str);
        let title: String =
            Vec::from_iter(words::split(title)).join("-").to_lowercase().chars().take(60).collect();
        format!("{title}-{date}")
    }

    /// "Agency: Market report, Tuesday 10 March 2026".
    pub(super) fn full_title(&self) -> String {
        format!("{}: {}, {}", self.agency, self.title, self.day)
    }
}

/// The one that is wanted, or else all in the board's order; as the desk spells them.
fn markets_on(desk: &Desk, date: NaiveDate, wanted: Option<&Name>) -> Result<Vec<Name>> {
    if let Some(wanted) = wanted {
        return Ok(vec![desk.known_market(wanted, date)?]);
    }
    let mut names: Vec<_> =
        desk.methodologies()?.all_on(date).filter_map(|rules| Name::new(rules.market())).collect();
    names.sort_by_key(Name::folded);
    names.dedup();
    Ok(names)
}

/// It has a price, even if a correction to it is on its way.
fn is_priced(listing: &Listing) -> bool {
    listing.summary.revision > 1 || matches!(listing.summary.state, State::Published | State::Provisional)
}

fn disclaimer(listings: &[Listing]) -> Option<String> {
    super::bulletin::disclaimer(
        listings
            .iter()
            .filter(|listing| is_priced(listing))
            .filter_map(|listing| listing.methodology.follows()),
    )
}

impl Awaited {
    fn of(listing: &Listing, now: Instant) -> Option<Self> {
        let is_settled =
            is_priced(listing) || listing.footing == Footing::Imported || listing.state() == State::Withheld;
        let deadline = listing.deadline.filter(|_| !is_settled)?;
        let rules = &listing.methodology;
        let when = match now > deadline.late {
            true => "Delayed".into(),
            false if rules.schedule.cut_off.is_none() => "To follow".into(),
            false => {
                let time = rules.schedule.zone.local(deadline.closes).format("%H:%M");
                format!("After {time} {}", rules.schedule.city())
            }
        };
        Some(Self { name: rules.name.clone(), when })
    }
}
