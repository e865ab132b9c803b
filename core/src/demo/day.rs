//! What makes the demo's sessions a working day: owners, calls, a past for each price, and no stale work.

use std::collections::BTreeSet;

use chrono::TimeDelta;

use super::Troupe;
use super::market::{MARKETS, Stage};
use crate::Result;
use crate::intake::Observation;
use crate::register::{Call, Reply, RosterChange};
use crate::session::SessionId;
use crate::values::{Name, PriceCode, plus_days};

/// The sessions that were left unfinished for the user, each with its count of records.
const STAGED: &str = "demo-staged";
/// As far back as the board looks for missed sessions, and enough for a weekly price's trend.
const PAST_DAYS: i32 = 140;
const THE_REVIEWERS_OWN: [&str; 3] = ["MB-AL-0339", "MB-AL-0340", "ICIS-PME-ASIA"];

/// Each market's list. The first firm is still to call, the second did not answer, and the third had no business.
const CALL_LISTS: [(&str, &[&str]); 5] = [
    ("Aluminium premiums", &["Fabricator C", "Trader F", "Trader E", "Trader A", "Smelter G", "Extruder H"]),
    ("Copper premiums", &["Smelter G", "Extruder H", "Trader F", "Trader A", "Smelter B", "Fabricator C"]),
    ("Shanghai copper", &["Smelter G", "Trader N", "Extruder H", "Trader A", "Smelter B", "Fabricator C"]),
    ("European biodiesel", &["Trader E", "Trader N", "Trader F", "Refiner J", "Broker K", "Blender L"]),
    ("Asian biodiesel", &["Trader A", "Blender L", "Trader E", "Refiner J", "Broker K"]),
];

fn names(texts: &[&str]) -> Result<Vec<Name>> {
    texts.iter().map(|text| text.parse()).collect()
}

impl Troupe<'_> {
    /// Finishes what an earlier day left open, unless the user has worked on it since.
    pub(super) fn clear_up(&self, current: &[(SessionId, Stage)]) {
        for (id, records) in self.desk.preference::<Vec<(SessionId, usize)>>(STAGED).unwrap_or_default() {
            let is_current = |(staged, _): &(SessionId, Stage)| {
                let mut markets = MARKETS.iter().filter(|market| market.code == staged.code.as_str());
                staged.date == id.date
                    && (*staged == id || markets.any(|market| market.formula == Some(id.code.as_str())))
            };
            let is_as_left =
                self.desk.unpriced(&id).is_ok_and(|session| session.record_ids().len() == records);
            if is_as_left && !current.iter().any(is_current) {
                // One that cannot be finished stays on the board, as it would on a real desk.
                let _ = self.desk.at_once(|| self.route(&id, Stage::Published));
            }
        }
    }

    /// Fills the days that no session was played for, in step with each price's latest figure.
    pub(super) fn enter_pasts(&self) -> Result<()> {
        let methodologies = self.desk.methodologies()?;
        let calendars = self.desk.calendars()?;
        let mut values = Vec::new();
        for market in MARKETS.iter().filter(|market| !market.has_a_past_of_its_own()) {
            for code in [market.code].into_iter().chain(market.formula) {
                let code: PriceCode = code.parse()?;
                let name = Name::from(&code);
                let rules = &methodologies.on(&code, self.now.date_naive())?.methodology;
                let history = self.desk.history(&name)?;
                let Some(latest) = history.last() else { continue };
                let from = plus_days(self.now.date_naive(), -PAST_DAYS);
                for date in rules.timetable(&calendars).sessions(from, latest.date)? {
                    let price = latest.range.shifted(market.wander(date) - market.wander(latest.date));
                    let is_known = history.iter().any(|day| day.date == date);
                    values.extend(
                        price.filter(|_| !is_known).map(|price| (name.clone(), Observation { date, price })),
                    );
                }
            }
        }
        self.time.set(self.now);
        self.desk.enter_series(&self.editor, values, None).map(drop)
    }

    pub(super) fn set_the_day<'a>(&self, played: impl Iterator<Item = &'a SessionId>) -> Result<()> {
        let methodologies = self.desk.methodologies()?;
        if self.desk.roster()?.owners(&MARKETS[0].code.parse()?).is_none() {
            self.draw_up_the_roster()?;
        }
        let mut rounds = BTreeSet::new();
        let mut staged = self.desk.preference::<Vec<(SessionId, usize)>>(STAGED).unwrap_or_default();
        staged.retain(|(id, records)| {
            self.desk.unpriced(id).is_ok_and(|session| session.record_ids().len() == *records)
        });
        for id in played {
            rounds.insert((methodologies.on(&id.code, id.date)?.methodology.market(), id.date));
            let formula = MARKETS
                .iter()
                .find(|market| market.code == id.code.as_str())
                .and_then(|market| market.formula);
            for code in [id.code.as_str()].into_iter().chain(formula) {
                let id = SessionId { code: code.parse()?, date: id.date };
                staged.push((id.clone(), self.desk.unpriced(&id)?.record_ids().len()));
            }
        }
        for (market, date) in rounds {
            let Some((_, firms)) = CALL_LISTS.iter().find(|(listed, _)| *listed == market) else { continue };
            for (firm, reply, minutes_ago) in
                [(firms[2], Reply::NoBusiness, 50), (firms[1], Reply::NoAnswer, 20)]
            {
                self.time.set(self.now - TimeDelta::minutes(minutes_ago));
                self.desk
                    .log_call(&self.reporter, Call::new(market.parse()?, date, firm.parse()?, reply, ""))?;
            }
        }
        self.desk.set_preference(STAGED, &staged)
    }

    fn draw_up_the_roster(&self) -> Result<()> {
        let Self { desk, reporter, reviewer, editor, .. } = self;
        self.time.set(self.now - TimeDelta::days(1));
        let (lent, kept): (Vec<_>, Vec<_>) =
            MARKETS.iter().map(|market| market.code).partition(|code| THE_REVIEWERS_OWN.contains(code));
        for (codes, owner, back_up, note) in
            [(kept, reporter, None, ""), (lent, reviewer, Some(reporter), "Ring the producers before noon.")]
        {
            let change = RosterChange::HandOver {
                prices: codes.into_iter().map(str::parse).collect::<Result<_>>()?,
                reporter: owner.name.clone(),
                back_up: back_up.map(|person| person.name.clone()),
                note: note.into(),
            };
            desk.change_roster(editor, change)?;
        }
        for (market, firms) in CALL_LISTS {
            desk.change_roster(
                editor,
                RosterChange::CallList { market: market.parse()?, firms: names(firms)? },
            )?;
        }
        Ok(())
    }
}
