//! The demo's script: each sample file, moved in time and price to make other days' sessions.

use std::sync::Arc;

use chrono::{Datelike, NaiveDate, TimeDelta};
use rust_decimal::{Decimal, dec};

use crate::intake;
use crate::methodology::{Methodology, Window};
use crate::point::{Answer, Incoming, Point};
use crate::pricing::{Preview, Previous, Reason};
use crate::values::{Calendars, Instant, Name, PriceRange, Volume, plus_days};
use crate::{Error, Result};

/// The session that `copper-day.csv` belongs to. It is left empty, for the user to import into.
pub(super) const SAMPLE_DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 3, 10).unwrap();
const COPPER: &str = "MB-CU-0403";

/// How far a session is played.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Published,
    /// Published today, even if it was an earlier day's.
    JustPublished,
    SignedOff,
    AwaitingSignOff,
    AwaitingReview,
    /// Awaiting review, at a price that the reporter set.
    SetByHand,
    Returned,
    Withheld,
    Open,
    /// Nothing is entered, and it is not yet late.
    Untouched,
    Missed,
    /// Empty, but for a note.
    Waiting,
}

pub(super) struct Market {
    pub code: &'static str,
    pub file: &'static str,
    pub csv: &'static str,
    /// How many published sessions come before the current one.
    history: usize,
    current: Stage,
    /// Its prices are the sample's, plus `level`, plus the day's drift times `swing`.
    level: Decimal,
    swing: Decimal,
    /// For a price that borrows another's sample: how many of its rows it takes, all of them verified.
    borrows: Option<usize>,
    /// The formula that goes through review with it.
    pub formula: Option<&'static str>,
}

macro_rules! markets {
    ($($code:expr, $file:literal, $history:literal, $current:ident, $level:literal, $swing:literal,
        $borrows:expr, $formula:expr;)+) => {
        &[$(Market {
            code: $code,
            file: $file,
            csv: include_str!(concat!("../../../sample-data/", $file)),
            history: $history,
            current: Stage::$current,
            level: dec!($level),
            swing: dec!($swing),
            borrows: $borrows,
            formula: $formula,
        }),+]
    };
}

pub(super) const MARKETS: &[Market] = markets! {
    COPPER, "copper-day.csv", 45, Open, 0, 1, None, None;
    "MB-AL-0381", "aluminium-differential.csv", 6, Open, 0, 0.3, None, None;
    "MB-AL-0346", "aluminium-premium.csv", 5, AwaitingReview, 0, 2, None, Some("MB-AL-0377");
    "MB-AL-0004", "aluminium-premium.csv", 2, AwaitingSignOff, 50, 2, Some(5), Some("MB-AL-0378");
    "MB-AL-0302", "aluminium-premium.csv", 2, SetByHand, 175, 3, Some(4), None;
    "MB-AL-0002", "aluminium-premium.csv", 2, Returned, 150, 2, Some(3), None;
    "MB-AL-0299", "aluminium-premium.csv", 2, Missed, 210, 2, Some(4), None;
    "MB-AL-0339", "aluminium-premium.csv", 2, JustPublished, 260, 1, Some(4), None;
    "MB-AL-0340", "aluminium-premium.csv", 2, Withheld, 280, 1, Some(4), None;
    "SMM-CU1", "smm-copper.csv", 20, Open, -50, 10, None, Some("SMM-CU1-ABS");
    "ICIS-RME", "biodiesel-rme.csv", 12, Open, 0, 4, None, None;
    "ICIS-FAME0", "biodiesel-rme.csv", 4, AwaitingSignOff, -90, 4, None, None;
    "ICIS-FAME-10", "biodiesel-rme.csv", 2, Untouched, -45, 4, Some(4), None;
    "ICIS-PME", "biodiesel-rme.csv", 2, Open, -205, 3, Some(4), None;
    "ICIS-PME-ASIA", "biodiesel-rme.csv", 2, SignedOff, -330, 3, Some(3), None;
    "LME-CU", "lme-copper.csv", 6, Open, 0, 0.5, None, None;
};

/// A wander of about ten either way. It depends on the date alone, so the demo can be extended any day.
pub(super) fn drift(date: NaiveDate) -> Decimal {
    let day = (date - SAMPLE_DAY).num_days();
    let wave = |period: i64, height: i64| {
        Decimal::from(((day + period / 4).rem_euclid(period) * 4 - period * 2).abs() - period)
            * Decimal::from(height)
            / Decimal::from(period)
    };
    (wave(132, 7) + wave(36, 3)).round()
}

impl Market {
    /// Whether a session is far enough on to be the current one.
    fn is_ready(&self, rules: &Methodology, window: Window, now: Instant) -> bool {
        let day = |instant| rules.schedule.zone.local(instant).date();
        match self.current {
            Stage::Open | Stage::Untouched | Stage::Withheld | Stage::Waiting => window.opens < now,
            Stage::Published | Stage::JustPublished => window.release < now,
            Stage::Missed => window.cut_off + TimeDelta::hours(3) < now,
            _ => window.opens < now && day(window.cut_off) <= day(now),
        }
    }

    /// The sessions it plays, the latest first: the current one, and its history.
    pub fn script(
        &self,
        rules: &Methodology,
        calendars: &Calendars,
        now: Instant,
    ) -> Vec<(NaiveDate, Stage)> {
        let timetable = rules.timetable(calendars);
        let back_from = |date| std::iter::successors(date, |&date| timetable.before(date));
        let is_ready = |date: &NaiveDate| {
            timetable.window(*date).is_some_and(|window| self.is_ready(rules, window, now))
        };
        let stages = std::iter::once(self.current).chain(std::iter::repeat_n(Stage::Published, self.history));
        let mut script: Vec<_> = back_from(timetable.session_at(now)).filter(is_ready).zip(stages).collect();
        if self.code == COPPER && SAMPLE_DAY <= now.date_naive() {
            script.retain(|&(date, _)| date != SAMPLE_DAY);
            let stages = std::iter::once(Stage::Waiting).chain([Stage::Published; 5]);
            script.extend(back_from(Some(SAMPLE_DAY)).zip(stages));
        }
        script
    }

    pub fn copper_past(date: NaiveDate) -> (&'static str, PriceRange) {
        (COPPER, PriceRange::new(dec!(48) + drift(date), dec!(61) + drift(date)))
    }

    /// How far its prices have wandered by a day. A borrowed sample wanders in its own time.
    pub fn wander(&self, date: NaiveDate) -> Decimal {
        (self.drift(date) * self.swing).round()
    }

    fn drift(&self, date: NaiveDate) -> Decimal {
        let lag = self
            .borrows
            .map_or(0, |_| self.code.bytes().map(i32::from).fold(0, |lag, byte| (lag * 7 + byte) % 61));
        drift(plus_days(date, -lag))
    }

    /// One large deal would have every price that borrows a sample warned of. Biodiesel's are standard cargoes.
    fn evened(&self, volume: Volume) -> Volume {
        let is_evened =
            self.borrows.is_some() && self.file.starts_with("aluminium") && volume.amount.low() > dec!(500);
        if is_evened { Volume { amount: PriceRange::at(dec!(400)), ..volume } } else { volume }
    }

    pub fn has_a_past_of_its_own(&self) -> bool {
        self.code == COPPER
    }

    pub fn sample<'a>(&'a self, rules: &'a Methodology, calendars: &Calendars) -> Result<Sample<'a>> {
        let points = super::read(self.csv, |table, options, progress| {
            intake::points(table, options, rules, None, progress)
        })?;
        let timetable = rules.timetable(calendars);
        let found = timetable.busiest_session(&points).and_then(|date| Some((date, timetable.window(date)?)));
        let (date, window) =
            found.ok_or_else(|| Error::new("A sample fits no session.", "Reinstall Pricedesk."))?;
        let preview = Preview::new(rules.clone(), calendars, date, points.clone(), Previous::default())?;
        let untimely = [Reason::Late, Reason::BeforeWindow, Reason::EarlierDeal];
        let timely = points.into_iter().zip(preview.inputs().assess().points);
        let points =
            timely.filter(|(_, assessed)| !assessed.reasons.iter().any(|reason| untimely.contains(reason)));
        Ok(Sample {
            market: self,
            rules,
            calendars: calendars.clone(),
            date,
            window,
            points: points.map(|(row, _)| row).take(self.borrows.unwrap_or(usize::MAX)).collect(),
        })
    }
}

pub(super) struct Sample<'a> {
    market: &'a Market,
    rules: &'a Methodology,
    calendars: Calendars,
    date: NaiveDate,
    window: Window,
    points: Vec<Incoming>,
}

impl Sample<'_> {
    pub fn for_session(&self, date: NaiveDate, stage: Stage, now: Instant) -> Vec<Incoming> {
        let Some(window) = self.rules.timetable(&self.calendars).window(date) else { return Vec::new() };
        // The same share of the way through the window, or through as much of it as has passed.
        let (from, to) = (self.window.cut_off - self.window.opens, window.cut_off.min(now) - window.opens);
        let to = if stage == Stage::Open { to } else { to.min(from) };
        let end = window.cut_off.min(now);
        let retime = |at: Instant| {
            let before_end =
                (self.window.cut_off - at).num_minutes() * to.num_minutes() / from.num_minutes().max(1);
            end - TimeDelta::minutes(before_end)
        };
        let rows = self.points.iter().zip(0..).map(|(row, index)| {
            let was = &*row.point;
            let shift = self.shift(date, index);
            let moved = |price: PriceRange| price.shifted(shift).unwrap_or(price);
            let point = Point {
                price: moved(was.price),
                low_carbon: was.low_carbon.filter(|_| self.rules.differential).map(moved),
                time: was.time.map(retime),
                received: None,
                volume: was.volume.map(|volume| self.market.evened(volume)),
                verified: self.market.borrows.map(|_| Answer::Yes).or(was.verified),
                until: was.until.map(retime),
                delivery: was.delivery.map(|day| day + (date - self.date)),
                trade_id: was
                    .trade_id
                    .as_ref()
                    .and_then(|id| Name::new(&format!("{id}-{}", date.format("%m")))),
                ..was.clone()
            };
            let price = was
                .low_carbon
                .filter(|_| !self.rules.differential)
                .and_then(|part| point.price.shifted(-part.low()));
            Incoming {
                point: Arc::new(Point { price: price.unwrap_or(point.price), ..point }),
                ..row.clone()
            }
        });
        rows.collect()
    }

    fn shift(&self, date: NaiveDate, index: i32) -> Decimal {
        // The day before the sample is 45-60, so that the sample shows a change at each end.
        if self.market.code == COPPER && date == plus_days(SAMPLE_DAY, -1) {
            return if index == 1 { dec!(-2) } else { dec!(-3) };
        }
        let jitter = Decimal::from((date.num_days_from_ce() * (index / 2 + 2) * 7 + index / 2) % 3 - 1);
        self.market.level + ((self.market.drift(date) + jitter) * self.market.swing).round()
    }
}
