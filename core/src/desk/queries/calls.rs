//! A market's round of calls: who has answered, who is still to ask, and whether both sides have been heard.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;

use super::heard::{self, Said};
use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::refuse;
use crate::methodology::Methodology;
use crate::point::{Kind, Point, Side, Source, Standing};
use crate::session::SessionId;
use crate::values::vocabulary::vocabulary;
use crate::values::{Name, PriceCode, plus_days, words};

/// A market with no list of its own asks the firms that gave points to this many of a price's last sessions.
const REGULARS_FROM_SESSIONS: usize = 5;
/// Long enough to reach a monthly price's last round.
const CALLS_RECALLED_DAYS: i32 = 40;

vocabulary! {
    #[non_exhaustive]
    pub enum Camp {
        Sellers = "sellers", "Sellers";
        Buyers = "buyers", "Buyers";
        Traders = "traders", "Traders";
        Brokers = "brokers", "Brokers";
    }
}

impl Camp {
    fn of(side: Side) -> Self {
        match side {
            Side::Producer => Self::Sellers,
            Side::Consumer => Self::Buyers,
            Side::Trader => Self::Traders,
            Side::Broker | Side::Platform => Self::Brokers,
        }
    }

    /// A trader is whichever its point shows it to be.
    fn of_traders(point: &Point) -> Option<Self> {
        match point.kind {
            Kind::Bid => Some(Self::Buyers),
            Kind::Offer => Some(Self::Sellers),
            _ if point.buyer == point.source => Some(Self::Buyers),
            _ if point.seller == point.source => Some(Self::Sellers),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Respondent {
    pub firm: Name,
    pub camp: Option<Camp>,
    /// Its points or its reply, once it has been heard.
    pub answer: Option<Said>,
    /// The latest call that did not reach it.
    pub attempt: Option<Said>,
    /// The date of the sessions that it was last heard for, and what it said.
    pub last_time: Option<(NaiveDate, String)>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CallSheet {
    pub market: Name,
    pub date: NaiveDate,
    /// Those still to call come first.
    pub respondents: Vec<Respondent>,
    /// Sellers, buyers, both or neither.
    pub unheard: Vec<Camp>,
}

impl CallSheet {
    pub fn answered(&self) -> usize {
        self.respondents.iter().filter(|respondent| respondent.answer.is_some()).count()
    }

    /// For each camp on the list, how many have answered and out of how many.
    pub fn tally(&self) -> BTreeMap<Camp, (usize, usize)> {
        let mut tally = BTreeMap::new();
        for respondent in &self.respondents {
            let Some(camp) = respondent.camp else { continue };
            let (answered, asked) = tally.entry(camp).or_default();
            *answered += usize::from(respondent.answer.is_some());
            *asked += 1;
        }
        tally
    }

    /// "No buyer heard", where the price would rest on one side's word.
    pub fn one_sided(&self) -> Option<&'static str> {
        match self.unheard[..] {
            [] => None,
            [Camp::Buyers] => Some("No buyer heard"),
            [_] => Some("No seller heard"),
            _ => Some("No buyer or seller heard"),
        }
    }
}

impl Desk {
    pub(in crate::desk) fn prices_in(&self, market: &Name, date: NaiveDate) -> Result<Vec<Arc<Methodology>>> {
        Ok(self.methodologies()?.all_on(date).filter(|rules| rules.is_in(market)).cloned().collect())
    }

    /// As the desk spells it.
    pub(crate) fn known_market(&self, market: &Name, date: NaiveDate) -> Result<Name> {
        match self.prices_in(market, date)?.first() {
            Some(rules) => rules.market().parse(),
            None => refuse!("This desk has no market called {market}.", "Use a heading of the board."),
        }
    }

    /// The calls for a market's sessions of one date. A point in any of them ticks its source off.
    pub fn call_sheet(&self, market: &Name, date: NaiveDate) -> Result<CallSheet> {
        let prices = self.prices_in(market, date)?;
        let sources = self.sources()?;
        let mut sessions = Vec::new();
        for rules in &prices {
            sessions.push(self.unpriced(&SessionId { code: rules.code.clone(), date })?);
        }
        let mut given: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for session in &sessions {
            for entry in &session.sheet.entries {
                let is_news = entry.point.carried_from.is_none() && !entry.is_struck_out();
                if let Some(source) = entry.point.source.as_ref().filter(|_| is_news) {
                    given.entry(source).or_default().push((&session.id.code, entry));
                }
            }
        }
        let calls = self.calls_on(market, plus_days(date, -CALLS_RECALLED_DAYS), date)?;
        let regulars = self.regulars(&prices, date)?;

        let roster = self.roster()?;
        let mut names: Vec<_> = roster.call_list(market).iter().collect();
        if names.is_empty() {
            names.extend(regulars.keys());
        }
        let called = calls.iter().filter(|logged| logged.call.date == date).map(|logged| &logged.call.firm);
        names.extend(given.keys().copied().chain(called));
        let firms: BTreeMap<_, _> =
            names.into_iter().filter_map(|name| sources.firms.get_key_value(name)).collect();

        let mut respondents = Vec::new();
        let mut heard = Vec::new();
        for firm in firms.into_values().filter(|firm| firm.standing != Standing::Suspended) {
            let points = given.get(&firm.name).map_or(&[][..], Vec::as_slice);
            let said = heard::in_points(points)
                .map(|(code, said)| Said { gist: said.gist + &which_of(&prices, code), ..said });
            let mut respondent = respondent(firm, date, said, &calls);
            let last_point = self.last_point(&firm.name, regulars.get(&firm.name), &prices)?;
            respondent.last_time =
                respondent.last_time.into_iter().chain(last_point).max_by_key(|last| last.0);
            match respondent.camp.filter(|_| respondent.answer.is_some()) {
                Some(Camp::Traders) => {
                    heard.extend(points.iter().filter_map(|(_, entry)| Camp::of_traders(&entry.point)))
                }
                camp => heard.extend(camp),
            }
            respondents.push(respondent);
        }
        respondents.sort_by_key(|respondent| (respondent.answer.is_some(), respondent.attempt.is_some()));
        // Where the register does not say who is on which side, nothing can be said.
        let knows_sides = respondents.iter().any(|respondent| respondent.camp.is_some());
        let unheard =
            [Camp::Sellers, Camp::Buyers].into_iter().filter(|camp| knows_sides && !heard.contains(camp));
        Ok(CallSheet { market: market.clone(), date, unheard: unheard.collect(), respondents })
    }

    /// The firms that have lately given points to these prices, each with the last session it gave to.
    fn regulars(&self, prices: &[Arc<Methodology>], before: NaiveDate) -> Result<BTreeMap<Name, SessionId>> {
        let mut regulars = BTreeMap::<Name, SessionId>::new();
        for code in prices.iter().map(|rules| &rules.code) {
            let rows = self.rows(
                "SELECT source, max(date) FROM contribution WHERE code = ?1 AND date IN \
                     (SELECT date FROM publication WHERE code = ?1 AND date < ?2 ORDER BY date DESC LIMIT ?3) \
                     GROUP BY source",
                (Text::<&PriceCode>(code), Text(before), REGULARS_FROM_SESSIONS as i64),
            )?;
            let published = rows.into_iter().map(|(Text(firm), Text(date))| (firm, date));
            for (firm, date) in published.chain(self.sources_of_last_unfinished(code, before)?) {
                if regulars.get(&firm).is_none_or(|known| known.date < date) {
                    regulars.insert(firm, SessionId { code: code.clone(), date });
                }
            }
        }
        Ok(regulars)
    }

    fn sources_of_last_unfinished(
        &self,
        code: &PriceCode,
        before: NaiveDate,
    ) -> Result<Vec<(Name, NaiveDate)>> {
        let last = self.value(
            "SELECT date FROM session WHERE code = ?1 AND date BETWEEN ?2 AND ?3 AND unfinished ORDER BY date DESC",
            (Text(code), Text(plus_days(before, -CALLS_RECALLED_DAYS)), Text(plus_days(before, -1))),
        )?;
        let Some(Text(date)) = last else { return Ok(Vec::new()) };
        let session = self.unpriced(&SessionId { code: code.clone(), date })?;
        let entries = session.sheet.entries.iter().filter(|entry| !entry.is_struck_out());
        Ok(entries.filter_map(|entry| Some((entry.point.source.clone()?, date))).collect())
    }

    fn last_point(
        &self,
        firm: &Name,
        session: Option<&SessionId>,
        prices: &[Arc<Methodology>],
    ) -> Result<Option<(NaiveDate, String)>> {
        let Some(id) = session else { return Ok(None) };
        let given = self.contributions(firm, &id.code, Some(plus_days(id.date, 1)), 1)?.pop();
        let of = which_of(prices, &id.code);
        Ok(given.map(|(date, given)| match given.last {
            Some((kind, price)) => (date, format!("{} at {price}{of}", words::lower(kind))),
            None => (date, format!("{}{of}", words::count(given.points, "point"))),
        }))
    }
}

/// The price's name in brackets, where its market has others that take points.
fn which_of(prices: &[Arc<Methodology>], code: &PriceCode) -> String {
    let has_sisters = prices.iter().any(|rules| rules.code != *code && rules.calculation.takes_points());
    let price = prices.iter().find(|rules| has_sisters && rules.code == *code);
    price.map(|rules| format!(" ({})", rules.short_name())).unwrap_or_default()
}

fn respondent(firm: &Source, date: NaiveDate, points: Option<Said>, calls: &[heard::Logged]) -> Respondent {
    let mut theirs = calls.iter().rev().filter(|logged| logged.call.firm == firm.name);
    let latest = theirs.clone().find(|logged| logged.call.date == date);
    let earlier = theirs.find(|logged| logged.call.date < date && logged.call.reply.is_an_answer());
    let reply = latest.filter(|logged| logged.call.reply.is_an_answer());
    Respondent {
        firm: firm.name.clone(),
        camp: firm.side.map(Camp::of),
        answer: points.or(reply.map(heard::Logged::said)),
        attempt: latest.filter(|_| reply.is_none()).map(heard::Logged::said),
        last_time: earlier.map(|logged| (logged.call.date, logged.call.gist())),
    }
}
