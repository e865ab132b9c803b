//! The demo desk: invented firms and prices, entered through the same operations as real ones.

mod day;
mod market;
mod play;
mod publishing;

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use chrono::{NaiveDate, TimeDelta};
use market::{MARKETS, Market, Stage};
use rust_decimal::dec;

use crate::desk::{Desk, NewDesk};
use crate::error::require;
use crate::intake::{self, BadRows, Observation, Original, ReadOptions, Reading, Table};
use crate::keys::{Passphrase, Signer};
use crate::point::{Source, Standing};
use crate::register::{CaseChange, CaseKind, NewCase, SourceChange};
use crate::session::SessionId;
use crate::values::{Clock, Instant, Name, PriceRange, plus_days};
use crate::{Progress, Result, Role};

/// The demo's reporter, reviewer and editor.
pub const PEOPLE: [&str; 3] = ["Reporter", "Reviewer", "Editor"];

/// Sessions this recent are played in full, with their formulas and commentary.
const RECENT_DAYS: i64 = 12;

/// Opens the demo desk at `path`, making it first if need be, and brings it up to today.
pub fn open(path: &Path, clock: Clock) -> Result<Desk> {
    let now = clock.now();
    let stage_time = StageTime::default();
    if !path.exists() {
        Desk::build(path, stage_time.clock(), |desk| Troupe::found(desk, &stage_time, now)?.catch_up())?;
        return Desk::open(path, clock);
    }
    let desk = Desk::open(path, stage_time.clock())?;
    let name = path.display();
    require!(
        desk.people()?.is_demo(),
        "{name} is a real desk, not the demo.",
        "Choose another place for the demo."
    );
    // Whatever has been done to the demo since, it should still open.
    let _ = desk.at_once(|| Troupe::sign_in(&desk, &stage_time, now)?.catch_up());
    Desk::open(path, clock)
}

/// The sample file that belongs to a session of the demo, if one does.
pub fn sample(id: &SessionId) -> Option<Original> {
    let market =
        MARKETS.first().filter(|first| first.code == id.code.as_str() && id.date == market::SAMPLE_DAY)?;
    Some(Original { name: market.file.into(), bytes: Arc::new(market.csv.into()) })
}

/// The clock that the demo's past is acted out by.
#[derive(Clone, Default)]
struct StageTime(Arc<Mutex<Instant>>);

impl StageTime {
    fn clock(&self) -> Clock {
        let time = self.clone();
        Clock::new(move || *time.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn set(&self, instant: Instant) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = instant;
    }
}

struct Troupe<'a> {
    desk: &'a Desk,
    time: &'a StageTime,
    now: Instant,
    reporter: Signer,
    reviewer: Signer,
    editor: Signer,
}

fn read<T>(
    csv: &str,
    reader: impl FnOnce(&Table, &ReadOptions, &Progress) -> Result<Reading<T>>,
) -> Result<Vec<T>> {
    let progress = Progress::default();
    let reading =
        reader(&Table::read(&Original::pasted(csv), None, &progress)?, &ReadOptions::default(), &progress)?;
    reading.report.check(BadRows::Refuse).map(|()| reading.rows)
}

impl<'a> Troupe<'a> {
    fn found(desk: &'a Desk, time: &'a StageTime, now: Instant) -> Result<Self> {
        let first_sample = market::SAMPLE_DAY.and_time(Default::default()).and_utc();
        time.set((now - TimeDelta::days(280)).min(first_sample - TimeDelta::days(30)));
        let [reporter, reviewer, editor] = PEOPLE.map(str::parse::<Name>);
        let new = NewDesk { name: "Demo desk".parse()?, founder: editor?, passphrase: Passphrase::default() };
        let (editor, _) = desk.found(&new, true)?;
        for name in [reporter?, reviewer?] {
            desk.add_person(&editor, &name, Role::Reporter, &new.passphrase)?;
        }
        let today = now.date_naive();
        let dated = |firm: Source| Source {
            policy_sent: Some(plus_days(today, -80)),
            since: (firm.standing != Standing::Approved).then(|| plus_days(today, -80)),
            ..firm
        };
        let firms = read(include_str!("../../../sample-data/sources.csv"), intake::sources)?;
        desk.import_sources(&editor, firms.into_iter().map(dated).collect())?;
        let brands = read(include_str!("../../../sample-data/brands.csv"), intake::brands)?;
        desk.change_sources(&editor, SourceChange::Brands(brands))?;
        let troupe = Self::sign_in(desk, time, now)?;
        troupe.declare_interests().map(|()| troupe)
    }

    fn sign_in(desk: &'a Desk, time: &'a StageTime, now: Instant) -> Result<Self> {
        let [reporter, reviewer, editor] =
            PEOPLE.map(|name| desk.sign_in(&name.parse()?, &Passphrase::default()));
        Ok(Self { desk, time, now, reporter: reporter?, reviewer: reviewer?, editor: editor? })
    }

    fn declare_interests(&self) -> Result<()> {
        let Self { desk, reporter, reviewer, editor, .. } = self;
        for (person, owner) in [(reporter, editor), (reviewer, editor), (editor, reviewer)] {
            let new = NewCase {
                kind: CaseKind::Declaration,
                subject: format!("{}: nothing to declare", person.name),
                detail: String::new(),
                session: None,
                owner: owner.name.clone(),
                due: desk.now().date_naive(),
            };
            desk.change_cases(person, CaseChange::Open(new))?;
            for case in desk.cases()?.0.iter().filter(|case| case.outcome.is_none()) {
                desk.change_cases(
                    owner,
                    CaseChange::Close { case: case.opened.record, outcome: "Noted".into() },
                )?;
            }
        }
        Ok(())
    }

    /// Plays every session of the script that the desk does not have yet, in order of date.
    fn catch_up(&self) -> Result<()> {
        let methodologies = self.desk.methodologies()?;
        let calendars = self.desk.calendars()?;
        let mut scenes = Vec::new();
        let mut samples = Vec::new();
        for (index, market) in MARKETS.iter().enumerate() {
            let rules = &methodologies.on(&market.code.parse()?, self.now.date_naive())?.methodology;
            samples.push(market.sample(rules, &calendars)?);
            scenes.extend(
                market
                    .script(rules, &calendars, self.now)
                    .into_iter()
                    .map(|(date, stage)| (date, index, stage)),
            );
        }
        scenes.sort_by_key(|&(date, index, _)| (date, index));
        self.enter_series(scenes.first().map_or(self.now.date_naive(), |scene| scene.0))?;
        let mut current = Vec::new();
        let mut played = Vec::new();
        for &(date, index, stage) in scenes.iter().filter(|scene| scene.2 != Stage::Published) {
            current.push((SessionId { code: MARKETS[index].code.parse()?, date }, stage));
        }
        self.clear_up(&current);
        for &(date, index, stage) in &scenes {
            let market = &MARKETS[index];
            let id = SessionId { code: MARKETS[index].code.parse()?, date };
            if self.desk.unpriced(&id)?.is_empty() && !matches!(stage, Stage::Untouched | Stage::Missed) {
                let points = samples[index].for_session(date, stage, self.now);
                let is_recent = (self.now.date_naive() - date).num_days() < RECENT_DAYS;
                self.play(&id, points, stage, market.formula.filter(|_| is_recent))?;
                played.push((id, stage));
            }
        }
        played.retain(|(_, stage)| !matches!(stage, Stage::Published | Stage::Waiting));
        self.enter_pasts()?;
        self.write_to_subscribers()?;
        self.set_the_day(played.iter().map(|(id, _)| id))
    }

    /// Gasoil, the copper future, two exchange rates, and copper's past between its own sessions.
    fn enter_series(&self, from: NaiveDate) -> Result<()> {
        let calendars = self.desk.calendars()?;
        let working = calendars.get(Some(crate::values::CalendarId::EnglandAndWales));
        let today = self.now.date_naive();
        let days = plus_days(from, -14)
            .iter_days()
            .take_while(|&day| day <= today)
            .filter(|&day| working.is_working_day(day));
        let mut values = Vec::new();
        for date in days.filter(|&day| (today - day).num_days() < 800 || day <= market::SAMPLE_DAY) {
            let drift = market::drift(date);
            let future = dec!(98_000) + drift * dec!(150);
            let series = [
                ("ice-gasoil", PriceRange::at(dec!(690) + drift)),
                ("shfe-copper-front-month", PriceRange::new(future, future + dec!(240))),
                ("EUR/USD", PriceRange::at(dec!(1.16) + drift / dec!(500))),
                ("EUR/CNY", PriceRange::at(dec!(8.02) + drift / dec!(100))),
            ];
            let past = ((today - date).num_days() > 30 && date != market::SAMPLE_DAY)
                .then(|| Market::copper_past(date));
            for (name, price) in series.into_iter().chain(past) {
                values.push((name.parse()?, Observation { date, price }));
            }
        }
        self.desk.enter_series(&self.editor, values, None).map(drop)
    }
}
