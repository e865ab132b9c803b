//! All that a line is read against: the desk's prices and firms, the session at hand, and who sent it when.

use std::collections::BTreeSet;
use std::sync::Arc;

use chrono::NaiveDate;

use super::catalogue::Catalogue;
use super::firms::{Firms, Named};
use super::mention::Mention;
use super::phrases::Phrases;
use super::setting::Setting;
use super::token::Piece;
use crate::intake::spelling::Moment;
use crate::intake::spelling::text::key;
use crate::methodology::{Methodology, Window};
use crate::point::{Channel, Kind, Source};
use crate::values::{Calendars, Instant, Measure, Name, PriceCode};

/// The session that takes a line which names no price.
#[derive(Clone, Debug)]
pub(in crate::intake) struct Home {
    pub rules: Arc<Methodology>,
    pub date: NaiveDate,
    pub window: Option<Window>,
    /// The one measure of its volumes so far, where the price has no unit to say.
    pub counted_in: Option<Measure>,
}

impl Home {
    pub(super) fn setting(&self, now: Instant) -> Setting<'_> {
        Setting {
            methodology: &self.rules,
            date: self.date,
            window: self.window,
            now,
            sources: &[],
            brands: &[],
        }
    }

    /// Whether the session is under way.
    pub fn is_live(&self, now: Instant) -> bool {
        self.setting(now).is_live()
    }
}

/// What becomes of a line that is for another price than the one at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strays {
    Ask,
    /// It goes to its own price, and to the session that its date falls in.
    Follow,
}

/// What a desk knows that a line may name.
#[derive(Default)]
pub(crate) struct Known {
    pub prices: Vec<Arc<Methodology>>,
    /// The prices that it works on, which are preferred where a name fits several.
    pub in_use: BTreeSet<PriceCode>,
    pub firms: Firms,
    pub brands: Vec<Name>,
    pub calendars: Arc<Calendars>,
}

/// Reads lines, and what sources send, for any of a desk's prices.
#[derive(Clone, Debug)]
pub struct Reader {
    pub(super) catalogue: Arc<Catalogue>,
    pub(in crate::intake) firms: Arc<Firms>,
    pub(super) brands: Arc<Phrases<Piece>>,
    calendars: Arc<Calendars>,
    pub(in crate::intake) now: Instant,
    /// The day whose sessions take a point with no date.
    pub(in crate::intake) day: NaiveDate,
    pub(in crate::intake) home: Option<Home>,
    pub(super) strays: Strays,
    /// The price to offer first, where there is no session at hand.
    pub(super) nearest: Option<PriceCode>,
}

impl Reader {
    pub(crate) fn new(known: Known, day: NaiveDate, now: Instant) -> Self {
        let mut brands = Phrases::default();
        for brand in known.brands {
            brands.add(brand.as_str(), Piece::Brand(brand.clone()));
        }
        Self {
            catalogue: Arc::new(Catalogue::new(known.prices, &known.in_use)),
            firms: Arc::new(known.firms),
            brands: Arc::new(brands),
            calendars: known.calendars,
            now,
            day,
            home: None,
            strays: Strays::Follow,
            nearest: None,
        }
    }

    /// A reader that knows one session and nothing else of the desk.
    pub(super) fn of(setting: &Setting) -> Self {
        let rules = Arc::new(setting.methodology.clone());
        let sources: Vec<_> = setting.sources.iter().cloned().map(Source::new).collect();
        let known = Known {
            prices: vec![rules.clone()],
            firms: Firms::new(&sources),
            brands: setting.brands.to_vec(),
            ..Known::default()
        };
        let reader = Self::new(known, setting.date, setting.now);
        Self {
            home: Some(Home { rules, date: setting.date, window: setting.window, counted_in: None }),
            strays: Strays::Ask,
            ..reader
        }
    }

    /// The same, with this price taking the lines that name none.
    pub(crate) fn at_home(&self, rules: &Arc<Methodology>, strays: Strays) -> Self {
        let away = Self { home: None, strays: Strays::Follow, ..self.clone() };
        Self { home: Some(away.session(rules, None)), strays, ..away }
    }

    /// The same, taking a volume with no unit in the session at hand to be in `measure`.
    pub(crate) fn counting_in(mut self, measure: Option<Measure>) -> Self {
        if let Some(home) = &mut self.home {
            home.counted_in = measure;
        }
        self
    }

    /// The same, offering this price first when a line does not say which it is for.
    pub fn near(self, nearest: Option<PriceCode>) -> Self {
        Self { nearest, ..self }
    }

    /// The same, at a later moment.
    pub fn at(&self, now: Instant) -> Self {
        Self { now, ..self.clone() }
    }

    pub(in crate::intake) fn today(&self) -> NaiveDate {
        self.home.as_ref().map_or(self.now.date_naive(), |home| home.setting(self.now).today())
    }

    pub fn firms(&self) -> &Firms {
        &self.firms
    }

    /// Every price that takes points, the likeliest first.
    pub fn prices(&self) -> Vec<&Arc<Methodology>> {
        let nearest = self.nearest.as_ref().and_then(|code| self.catalogue.get(code));
        self.catalogue.around(self.home.as_ref().map(|home| &home.rules).or(nearest).map(Arc::as_ref))
    }

    /// Every price, the likeliest first for a name that is not known and stands `beside` another price's.
    pub(in crate::intake) fn prices_like(
        &self,
        name: &str,
        beside: Option<&Methodology>,
    ) -> Vec<&Arc<Methodology>> {
        self.catalogue.like(name, beside.or(self.home.as_ref().map(|home| &*home.rules)))
    }

    pub(in crate::intake) fn price(&self, code: &PriceCode) -> Option<&Arc<Methodology>> {
        self.home
            .as_ref()
            .map(|home| &home.rules)
            .filter(|rules| rules.code == *code)
            .or(self.catalogue.get(code))
    }

    /// The session of `rules` that takes what was sent at `sent`.
    pub(in crate::intake) fn session(&self, rules: &Arc<Methodology>, sent: Option<Moment>) -> Home {
        let timetable = rules.timetable(&self.calendars);
        let dated = sent
            .filter(|_| self.strays == Strays::Follow)
            .and_then(|sent| sent.instant("", None, &rules.schedule.zone).ok());
        let home = self.home.as_ref().filter(|home| home.rules.code == rules.code);
        match (dated.and_then(|sent| timetable.session_at(sent)), home) {
            (date, Some(home)) if date.is_none_or(|date| date == home.date) => home.clone(),
            (date, _) => {
                let date = date.or_else(|| timetable.session_for(self.day)).unwrap_or(self.day);
                Home { rules: rules.clone(), date, window: timetable.window(date), counted_in: None }
            }
        }
    }
}

/// A sender's own names for prices.
#[derive(Clone, Debug, Default)]
pub(in crate::intake) struct Nicknames(pub(super) Phrases<Piece>);

impl Nicknames {
    /// With no `price`, the name is of a product that the desk does not price.
    pub fn add(&mut self, name: &str, price: Option<&PriceCode>) {
        self.0.add(name, Piece::Product(price.map_or_else(|| format!("-{name}"), |code| key(code.as_str()))));
    }
}

/// What is known of a line besides its words.
#[derive(Clone, Debug, Default)]
pub(in crate::intake) struct Envelope {
    pub sender: Option<Named>,
    pub sent: Option<Moment>,
    /// A source wrote it, so that a figure in it may be no price at all.
    pub is_received: bool,
    pub channel: Option<Channel>,
    /// The product of the heading above it.
    pub heading: Mention,
    /// The kind of the heading above it.
    pub kind: Option<Kind>,
    /// The product that the conversation was last about.
    pub topic: Mention,
    pub nicknames: Nicknames,
}

impl Envelope {
    pub fn sender_name(&self) -> Option<&Name> {
        self.sender.as_ref()?.name()
    }
}
