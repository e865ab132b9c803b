//! Each market's table, charts, commentary and explanations.

use chrono::NaiveDate;
use serde::Serialize;

use super::chart::{self, Chart, Place};
use super::is_priced;
use crate::Result;
use crate::desk::{Desk, Listing, Published};
use crate::methodology::Methodology;
use crate::pricing::Change;
use crate::register::Matter;
use crate::report::Bulletin;
use crate::report::document::paragraphs;
use crate::session::{Publication, State};
use crate::values::{Currency, Name, PriceRange, Unit, amount, plus_days};

/// About three months of a daily price.
const PRICES_CHARTED: usize = 65;
const MOST_CHARTS: usize = 3;
const FOUR_WEEKS: i32 = 28;

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Market {
    pub name: String,
    /// What its mids are also shown in, where the desk has a rate.
    pub currency: Option<Currency>,
    pub lines: Vec<Line>,
    pub charts: Vec<Chart>,
    /// The whole market's first.
    pub commentary: Vec<Passage>,
    pub explanations: Vec<Explanation>,
}

/// A row of the table. A figure that there is not is empty.
#[derive(Clone, Debug, Default, Serialize)]
pub(in crate::report) struct Line {
    pub name: String,
    /// Its code and its unit.
    pub detail: String,
    /// A grade, or the price in a second measure.
    pub is_part: bool,
    pub standing: Option<String>,
    pub range: String,
    pub mid: String,
    pub change: String,
    pub trend: Trend,
    pub previous: String,
    pub month_ago: String,
    pub converted: String,
    pub spark: Vec<Place>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::report) enum Trend {
    Up,
    Down,
    #[default]
    Flat,
}

impl Trend {
    pub(super) fn of(change: Option<Change>) -> Self {
        match change.map(|change| change.mid).filter(|mid| !mid.is_zero()) {
            Some(mid) if mid.is_sign_positive() => Self::Up,
            Some(_) => Self::Down,
            None => Self::Flat,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Passage {
    /// The prices that it was signed with, unless it is about the whole market.
    pub about: Vec<String>,
    pub paragraphs: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(in crate::report) struct Explanation {
    pub name: String,
    pub text: String,
    /// When it was published, its version id and its methodology's version.
    pub provenance: String,
}

impl Market {
    /// `listings` are in the board's order. A market with neither a price nor commentary is left out.
    pub(super) fn all(
        desk: &Desk,
        date: NaiveDate,
        names: impl IntoIterator<Item = Name>,
        listings: &[Listing],
    ) -> Result<Vec<Self>> {
        let second = desk.masthead()?.currency.unwrap_or(Currency::EUR);
        let mut markets = Vec::new();
        for name in names {
            let own: Vec<_> =
                listings.iter().filter(|listing| listing.methodology.is_in(&name)).cloned().collect();
            let market = Self::of(desk, date, &name, &own, second)?;
            if !market.lines.is_empty() || !market.commentary.is_empty() {
                markets.push(market);
            }
        }
        Ok(markets)
    }

    fn of(desk: &Desk, date: NaiveDate, name: &Name, listings: &[Listing], second: Currency) -> Result<Self> {
        let mut market = Self {
            name: name.to_string(),
            currency: Some(currency_beside(listings, second)),
            lines: Vec::new(),
            charts: Vec::new(),
            commentary: Vec::new(),
            explanations: Vec::new(),
        };
        for listing in listings {
            if is_priced(listing) {
                market.add_price(desk, listing)?;
            } else if listing.state() == State::Withheld {
                let series = Name::from(&listing.id.code);
                let before = desk.history_until(&series, listing.id.date, PRICES_CHARTED)?;
                let line = Line::past(&listing.methodology, &before, listing.id.date);
                market.lines.push(Line { range: "Withheld".into(), ..line });
            }
        }
        market.currency.take_if(|_| market.lines.iter().all(|line| line.converted.is_empty()));
        // A derived price has no market of its own to comment on.
        let assessed = listings
            .iter()
            .filter(|listing| is_priced(listing) && listing.methodology.calculation.takes_points())
            .count();
        for passage in &mut market.commentary {
            if passage.about.len() >= assessed {
                passage.about.clear();
            }
        }
        if let Some(shared) = shared_commentary(desk, name, date)? {
            market.commentary.insert(0, shared);
        }
        // Commentary takes the room of all but the first.
        market.charts.truncate(if market.commentary.is_empty() { MOST_CHARTS } else { 1 });
        Ok(market)
    }

    fn add_price(&mut self, desk: &Desk, listing: &Listing) -> Result<()> {
        let id = &listing.id;
        let session = desk.unpriced(&listing.id)?;
        let Some(publication) = session.publications().pop() else { return Ok(()) };
        let submission = &publication.round.submission;
        let bulletin = Bulletin::of(desk, id, None)?;
        let rules = &submission.methodology;

        let history = desk.history_until(&(&id.code).into(), id.date, PRICES_CHARTED)?;
        let headline = self.line(desk, rules, &history)?;
        let detail = detail(rules, submission.unit);
        self.lines.push(Line { standing: bulletin.standing(), detail, ..headline });
        for (grade, _) in &submission.price.grades {
            let history = desk.history_until(&id.code.with_grade(grade), id.date, PRICES_CHARTED)?;
            let line = self.line(desk, rules, &history)?;
            self.lines.push(Line { name: grade.to_string(), detail: String::new(), is_part: true, ..line });
        }
        self.lines.extend(rules.in_second_unit(submission.range()).map(|(unit, range)| Line {
            name: format!("In {unit}"),
            is_part: true,
            range: range.to_string(),
            mid: amount::show(amount::round(range.midpoint(), unit.places())),
            ..Line::default()
        }));

        self.charts.extend(Chart::of(rules.short_name(), submission.unit, &history));
        self.add_commentary(rules.short_name(), &submission.commentary);
        self.explanations.push(Explanation::of(publication, &bulletin));
        Ok(())
    }

    /// `history` ends with the day's price.
    fn line(&self, desk: &Desk, rules: &Methodology, history: &[Published]) -> Result<Line> {
        let Some((today, before)) = history.split_last() else { return Ok(Line::default()) };
        let unit = rules.unit.zip(self.currency).map(|(unit, currency)| Unit { currency, ..unit });
        let converted =
            unit.map(|unit| desk.convert(&rules.code, std::slice::from_ref(today), unit)).transpose()?;
        Ok(Line {
            range: rules.show(today.range),
            mid: amount::show(today.mid),
            change: Change::brief(today.change),
            trend: Trend::of(today.change),
            converted: converted
                .unwrap_or_default()
                .pop()
                .map(|day| amount::show(day.mid))
                .unwrap_or_default(),
            spark: chart::spark(history),
            ..Line::past(rules, before, today.date)
        })
    }

    /// A text that several prices were signed with is given once.
    fn add_commentary(&mut self, price: &str, text: &str) {
        let paragraphs = paragraphs(text);
        match self.commentary.iter_mut().find(|passage| passage.paragraphs == paragraphs) {
            Some(same) => same.about.push(price.to_owned()),
            None if paragraphs.is_empty() => {}
            None => self.commentary.push(Passage { about: vec![price.to_owned()], paragraphs }),
        }
    }
}

impl Line {
    fn past(rules: &Methodology, before: &[Published], date: NaiveDate) -> Self {
        let month_ago = before.iter().rfind(|day| day.date <= plus_days(date, -FOUR_WEEKS));
        // An older price would not be what the heading says.
        let month_ago = month_ago.filter(|day| day.date > plus_days(date, -2 * FOUR_WEEKS));
        let show = |range: PriceRange| rules.show(range);
        Self {
            name: rules.short_name().to_owned(),
            detail: detail(rules, rules.unit),
            previous: before.last().map(|day| show(day.range)).unwrap_or_default(),
            month_ago: month_ago.map(|day| amount::show(day.mid)).unwrap_or_default(),
            ..Self::default()
        }
    }
}

fn detail(rules: &Methodology, unit: Option<Unit>) -> String {
    unit.map_or(rules.code.to_string(), |unit| format!("{} · {unit}", rules.code))
}

/// A market that is all in the second currency already gets the dollar, or else the euro.
fn currency_beside(listings: &[Listing], second: Currency) -> Currency {
    let mut units = listings.iter().filter_map(|listing| listing.methodology.unit);
    match units.all(|unit| unit.currency == second) {
        true if second == Currency::USD => Currency::EUR,
        true => Currency::USD,
        false => second,
    }
}

/// The latest that an editor signed off.
fn shared_commentary(desk: &Desk, market: &Name, date: NaiveDate) -> Result<Option<Passage>> {
    let written = desk.notices_on(&Matter::Commentary { market: market.clone(), date })?;
    let latest = written.into_iter().rfind(|announcement| announcement.published.is_some());
    Ok(latest.map(|signed| Passage { about: Vec::new(), paragraphs: paragraphs(&signed.notice.text) }))
}

impl Explanation {
    fn of(publication: Publication<'_>, bulletin: &Bulletin) -> Self {
        let submission = &publication.round.submission;
        let rules = &submission.methodology;
        let when = rules.schedule.show(publication.released.at);
        let id = bulletin.version_id().unwrap_or_default();
        Self {
            name: rules.name.clone(),
            text: paragraphs(&submission.explanation).join(" "),
            provenance: format!("Published {when} · Methodology version {} · {id}", rules.version),
        }
    }
}
