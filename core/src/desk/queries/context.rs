//! Gathering what a session's price depends on from the rest of the desk.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use crate::Result;
use crate::desk::{Average, Desk, Published};
use crate::methodology::{Calculation, Frequency, Methodology, When};
use crate::point::Entry;
use crate::pricing::{Basis, Change, Context, Figure, Observed, Past, Previous, Usual};
use crate::session::{Session, SessionId};
use crate::values::amount::{self, show};
use crate::values::{Month, Name, PriceCode, PriceRange, plus_days, words};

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
                .filter(|it| adjoins && !it.holds_opening && rules.schedule.release.is_some())
            {
                let released =
                    self.first_release(&SessionId { code: rules.code.clone(), date: last.date })?;
                window.opens = released.map_or(window.opens, |released| released.min(window.opens));
            }
        }
        context.usual = usual(&recent);

        let mut register = self.sources()?.facts_for(entries);
        if let Some(published) = published {
            context.window = published.window;
            if let Some(then) = published.register.clone() {
                register.in_force = then.in_force;
                register.sources.extend(then.sources);
                register.brands.extend(then.brands);
            }
        }
        context.register = Some(register);

        let reference = rules.normalise.reference.as_ref();
        let units = entries
            .iter()
            .filter_map(|entry| entry.point.unit)
            .chain(rules.unit)
            .chain(reference.map(|it| it.unit));
        let currencies: std::collections::BTreeSet<_> = units.map(|unit| unit.currency).collect();
        context.rates = self.rates_on(&self.rate_series(&Vec::from_iter(currencies))?, date)?;
        if let Some(reference) = reference {
            let opens = context.window.map_or(date, |window| rules.schedule.zone.local(window.opens).date());
            context.reference = self.reference_value(&reference.series, opens, date)?;
        }
        match &rules.calculation {
            Calculation::Liquidity(rule) => {
                context.related =
                    rule.related.as_ref().map(|code| self.move_on(code, date)).transpose()?.flatten();
            }
            Calculation::Formula(formula) => {
                for term in &formula.terms {
                    let latest = self.history_before(&term.of, Some(plus_days(date, 1)), 1)?.pop();
                    let usable = latest.filter(|it| term.when == When::Latest || it.date == date);
                    context.terms.push(usable.map(|it| Observed {
                        date: it.date,
                        range: it.range,
                        mid: it.mid,
                    }));
                }
            }
            _ => {}
        }
        Ok(context)
    }

    /// The date of the previous price, where a session has passed unpublished since.
    pub fn stale_previous(&self, rules: &Methodology, date: NaiveDate) -> Result<Option<NaiveDate>> {
        let last = self.history_before(&(&rules.code).into(), Some(date), 1)?.pop().map(|it| it.date);
        let due = rules.timetable(&*self.calendars()?).before(date);
        Ok(last.filter(|&last| {
            rules.schedule.frequency != Frequency::AnyDay && due.is_some_and(|due| last < due)
        }))
    }

    pub(in crate::desk) fn first_release(&self, id: &SessionId) -> Result<Option<crate::values::Instant>> {
        match self
            .published_before(&id.code, Some(plus_days(id.date, 1)), 1)?
            .pop()
            .filter(|it| it.date == id.date)
        {
            Some(published) if published.revision > 1 => {
                Ok(self.current::<Session>(id)?.publications().first().map(|first| first.released.at))
            }
            published => Ok(published.and_then(|it| it.released)),
        }
    }

    /// The mean of the settlements after the day the window opens, or else that day's.
    fn reference_value(&self, series: &Name, opens: NaiveDate, date: NaiveDate) -> Result<Option<Decimal>> {
        let days = usize::try_from((date - opens).num_days()).unwrap_or(0) + 1;
        let values = self.history_before(series, Some(plus_days(date, 1)), days)?;
        let mean_from =
            |first: NaiveDate| amount::mean(values.iter().filter(|it| it.date >= first).map(|it| it.mid));
        Ok(mean_from(plus_days(opens, 1)).or_else(|| mean_from(opens)))
    }

    fn move_on(&self, code: &PriceCode, date: NaiveDate) -> Result<Option<Change>> {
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

    /// The averages and derived prices that would move if a published price became `range`.
    pub(in crate::desk) fn effects_of_correction(
        &self,
        rules: &Methodology,
        date: NaiveDate,
        range: PriceRange,
    ) -> Result<Vec<String>> {
        let name = Name::from(&rules.code);
        let mut history = self.history(&name)?;
        let Some(at) = history.iter().position(|it| it.date == date && it.range != range) else {
            return Ok(Vec::new());
        };
        let average = |history: &[Published]| {
            Average::monthly(history, rules.mid_places()).into_iter().find(|it| it.month == Month::of(date))
        };
        let before = average(&history);
        (history[at].range, history[at].mid) = (range, rules.mid(range));
        let mut effects = Vec::from_iter(before.zip(average(&history)).filter(|(was, now)| was != now).map(
            |(was, now)| {
                let figures = |it: Average| match PriceRange::new(it.low, it.high) {
                    range if range.is_single() => range.to_string(),
                    range => format!("{range} (mid {})", show(it.mid)),
                };
                format!(
                    "The {} average is now {}; it was {}.",
                    date.format("%B %Y"),
                    figures(now),
                    figures(was)
                )
            },
        ));
        let next = history.get(at + 1);
        effects.extend(next.filter(|it| it.released.is_some()).map(|next| {
            format!(
                "The change published for {} was measured from the earlier figure.",
                words::date(next.date)
            )
        }));
        for derived in self.methodologies()?.all_on(date) {
            let rests_on_it = |day: &Published| match &derived.calculation {
                Calculation::Formula(formula) => {
                    formula.terms.iter().filter(|term| term.of == name).any(|term| {
                        day.date == date
                            || (term.when == When::Latest
                                && day.date > date
                                && next.is_none_or(|it| day.date < it.date))
                    })
                }
                Calculation::Liquidity(rule) => {
                    let followed = day.price.headline.is_some_and(|it| it.basis == Basis::Related);
                    rule.related.as_ref() == Some(&rules.code) && followed && day.date == date
                }
                _ => false,
            };
            if matches!(derived.calculation, Calculation::Formula(_) | Calculation::Liquidity(_)) {
                let days = self.history(&(&derived.code).into())?;
                let days: Vec<_> = days
                    .iter()
                    .filter(|day| day.released.is_some() && rests_on_it(day))
                    .map(|day| words::date(day.date))
                    .collect();
                if !days.is_empty() {
                    effects.push(format!(
                        "{} for {} rests on this price, and needs its own correction.",
                        derived.code,
                        words::list(days)
                    ));
                }
            }
        }
        Ok(effects)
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
    let width = amount::mean(recent.iter().map(|it| it.range.width()))?;
    Some(Usual { step: amount::round(step, 6), width: amount::round(width, 6) })
}
