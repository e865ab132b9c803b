//! Gathering what a session's price depends on from the rest of the desk.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::Result;
use crate::desk::sql::{Json, Text};
use crate::desk::{Desk, Published};
use crate::methodology::{Calculation, Frequency, Liquidity, Methodology};
use crate::point::Entry;
use crate::pricing::{Change, Context, CountedTrade, Figure, Past, Previous, Usual};
use crate::session::{Session, SessionId};
use crate::values::{Name, PriceCode, amount, plus_days};

/// A source that numbers its trades from 1 each day reuses an id for ever; a repeat is of a recent trade.
const REUSES_OF_AN_ID: usize = 30;
/// How many recent prices say what is usual.
const USUAL_SESSIONS: usize = 20;

impl Desk {
    /// `published` is the context of the revision being corrected: its window and what it knew of its
    /// sources stand, as a correction is never for what came later.
    pub(in crate::desk) fn context(
        &self,
        rules: &Methodology,
        date: NaiveDate,
        entries: &[Entry],
        published: Option<&Context>,
    ) -> Result<Context> {
        let calendars = self.calendars()?;
        let mut context = Context::new(rules, &calendars, date);
        let recent = self.history_before(&(&rules.code).into(), Some(date), USUAL_SESSIONS)?;
        if let Some(last) = recent.first() {
            let adjoins = rules.timetable(&calendars).before(date) == Some(last.date);
            context.previous = previous(last, adjoins);
            // What arrived after an early release belongs here.
            if let Some(window) = context
                .window
                .as_mut()
                .filter(|window| adjoins && !window.holds_opening && rules.schedule.release.is_some())
            {
                let released =
                    self.first_release(&SessionId { code: rules.code.clone(), date: last.date })?;
                window.opens = released.map_or(window.opens, |released| released.min(window.opens));
            }
        }
        context.usual = usual(&recent);
        self.add_imported_grades(rules, recent.first(), &mut context)?;
        context.counted = self.trades_counted_before(&rules.code, date, entries)?;

        let mut register = self.sources()?.facts_for(entries);
        if let Some(published) = published {
            context.window = published.window;
            if let Some(then) = published.register.clone() {
                register.keep_what_was_known(then);
            }
        }
        context.register = Some(register);

        self.add_outside_figures(rules, entries, &mut context)?;
        if let Calculation::Liquidity(Liquidity { related: Some(code), .. }) = &rules.calculation {
            context.related = match self.on_its_way(&code.into(), date)? {
                Some(submitted) => submitted.change,
                None => self.move_on(code, date)?,
            };
        }
        Ok(context)
    }

    /// A grade's imported past stands in where it is as recent as the headline's.
    fn add_imported_grades(
        &self,
        rules: &Methodology,
        last: Option<&Published>,
        context: &mut Context,
    ) -> Result<()> {
        for grade in rules.published_grades() {
            let imported = self.observed_before(&rules.code.with_grade(grade), Some(context.date), 1)?.pop();
            if let Some(imported) = imported.filter(|day| last.is_none_or(|last| day.date >= last.date)) {
                let past = Past { range: imported.price, left_behind: false };
                context.previous.grades.entry(grade.clone()).or_insert(past);
            }
        }
        Ok(())
    }

    fn trades_counted_before(
        &self,
        code: &PriceCode,
        date: NaiveDate,
        entries: &[Entry],
    ) -> Result<BTreeMap<Name, Vec<CountedTrade>>> {
        let mut counted = BTreeMap::new();
        // Most prices have never had an id, which spares a large session a search for each of its own.
        if self.value::<i32>("SELECT 1 FROM trade WHERE code = ?1", [Text(code)])?.is_none() {
            return Ok(counted);
        }
        for id in entries.iter().filter_map(|entry| entry.point.trade_id.as_ref()) {
            let earlier = self.values(
                "SELECT terms FROM trade WHERE code = ?1 AND id = ?2 AND date < ?3 ORDER BY date DESC LIMIT ?4",
                (Text(code), id.folded(), Text(date), REUSES_OF_AN_ID),
            )?;
            if !earlier.is_empty() {
                counted.insert(id.clone(), earlier.into_iter().map(|Json(trade)| trade).collect());
            }
        }
        Ok(counted)
    }

    /// The date of the previous price, where a session has passed unpublished since.
    pub fn stale_previous(&self, rules: &Methodology, date: NaiveDate) -> Result<Option<NaiveDate>> {
        let last = self.history_before(&(&rules.code).into(), Some(date), 1)?.pop().map(|day| day.date);
        let due = rules.timetable(&*self.calendars()?).before(date);
        Ok(last.filter(|&last| {
            rules.schedule.frequency != Frequency::AnyDay && due.is_some_and(|due| last < due)
        }))
    }

    pub(in crate::desk) fn first_release(&self, id: &SessionId) -> Result<Option<crate::values::Instant>> {
        match self
            .published_before(&id.code, Some(plus_days(id.date, 1)), 1)?
            .pop()
            .filter(|day| day.date == id.date)
        {
            Some(published) if published.revision > 1 => {
                Ok(self.current::<Session>(id)?.publications().first().map(|first| first.released.at))
            }
            published => Ok(published.and_then(|day| day.released)),
        }
    }

    pub(super) fn move_on(&self, code: &PriceCode, date: NaiveDate) -> Result<Option<Change>> {
        Ok(match self.history_before(&code.into(), Some(plus_days(date, 1)), 2)?.as_slice() {
            [now, ..] if now.date != date => None,
            [now, ..] if now.released.is_some() => now.change,
            [now, before] => {
                let (low, high) =
                    (now.range.low() - before.range.low(), now.range.high() - before.range.high());
                Some(Change { low, high, mid: now.mid - before.mid })
            }
            _ => None,
        })
    }
}

/// Only the session just before can be the first of two quiet ones.
fn previous(last: &Published, adjoins: bool) -> Previous {
    let past = |figure: &Figure| Past { range: figure.range, left_behind: figure.left_behind && adjoins };
    Previous {
        headline: Some(
            last.price.headline.as_ref().map_or(Past { range: last.range, left_behind: false }, past),
        ),
        grades: last.price.grades.iter().map(|(grade, figure)| (grade.clone(), past(figure))).collect(),
    }
}

fn usual(recent: &[Published]) -> Option<Usual> {
    let step = amount::mean(recent.windows(2).map(|pair| (pair[0].mid - pair[1].mid).abs()))?;
    let width = amount::mean(recent.iter().map(|day| day.range.width()))?;
    Some(Usual { step: amount::round(step, 6), width: amount::round(width, 6) })
}
