//! What a correction moves besides its own price, and the prices that need one.

use chrono::NaiveDate;

use crate::desk::sql::Text;
use crate::desk::{Average, Desk, Published, SessionView};
use crate::methodology::{Calculation, Methodology, When};
use crate::pricing::{Basis, Price};
use crate::session::SessionId;
use crate::values::{Month, Name, PriceRange, amount, words};
use crate::{Error, Result};

impl Desk {
    /// The sessions that were published twice and have not been corrected since, each in words.
    pub(crate) fn disputes(&self) -> Result<Vec<(SessionId, Error)>> {
        let mut disputes = Vec::new();
        for (Text(code), Text(date)) in self.rows("SELECT code, date FROM dispute ORDER BY date, code", [])? {
            let id = SessionId { code, date };
            disputes.extend(self.unpriced(&id)?.dispute().map(|dispute| (id, dispute)));
        }
        Ok(disputes)
    }

    /// The same for one price or grade, whose history can show only one figure a day.
    pub fn disputes_over(&self, name: &Name) -> Result<Vec<Error>> {
        let methodologies = self.methodologies()?;
        let code = methodologies.owner_of(name, self.now().date_naive()).map(|rules| &rules.code);
        Ok(self
            .disputes()?
            .into_iter()
            .filter(|(id, _)| Some(&id.code) == code)
            .map(|(_, dispute)| dispute)
            .collect())
    }

    /// The averages and derived prices that the correction on show moves.
    pub fn effects(&self, view: &SessionView) -> Result<Vec<String>> {
        match (view.session.submission(), view.session.correction()) {
            (Some(submission), _) => Ok(submission.effects.clone()),
            (None, Some(_)) => self.effects_of(&view.methodology, view.context.date, &view.assessment.price),
            (None, None) => Ok(Vec::new()),
        }
    }

    fn effects_of(&self, rules: &Methodology, date: NaiveDate, price: &Price) -> Result<Vec<String>> {
        let headline = price.range().map(|range| (None, range));
        let grades = price.grades.iter().map(|(grade, figure)| (Some(grade), figure.range));
        let mut effects = Vec::new();
        for (grade, range) in headline.into_iter().chain(grades) {
            let name = rules.code.series(grade);
            let history =
                self.history_before(&name, None, super::prices::ALL)?.into_iter().rev().collect::<Vec<_>>();
            let Some(at) = history.iter().position(|day| day.date == date && day.range != range) else {
                continue;
            };
            effects.extend(moved_average(rules, grade, &history, at, range));
            let next = history.get(at + 1);
            if let Some(next) = next.filter(|next| next.released.is_some() && grade.is_none()) {
                let day = words::date(next.date);
                effects.push(format!("The change published for {day} was measured from the earlier figure."));
            }
            effects.extend(self.prices_resting_on(&name, date, next.map(|next| next.date))?);
        }
        Ok(effects)
    }

    /// `until` is the day of the next value, from which a formula no longer takes this one as the latest.
    fn prices_resting_on(
        &self,
        name: &Name,
        date: NaiveDate,
        until: Option<NaiveDate>,
    ) -> Result<Vec<String>> {
        let mut found = Vec::new();
        for derived in self.methodologies()?.all_on(date) {
            let takes = |when| match &derived.calculation {
                Calculation::Formula(formula) => {
                    formula.terms.iter().any(|term| term.of == *name && term.when == when)
                }
                _ => false,
            };
            let follows = matches!(&derived.calculation, Calculation::Liquidity(rule)
                if rule.related.as_ref().is_some_and(|code| Name::from(code) == *name));
            if !(follows || takes(When::SameDay) || takes(When::Latest)) {
                continue;
            }
            let rests_on_it = |day: &&Published| match day.date == date {
                true => !follows || day.price.headline.is_some_and(|figure| figure.basis == Basis::Related),
                false => takes(When::Latest) && day.date > date && until.is_none_or(|until| day.date < until),
            };
            let published = self.published_before(&derived.code, None, super::prices::ALL)?;
            let days: Vec<_> =
                published.iter().rev().filter(rests_on_it).map(|day| words::date(day.date)).collect();
            if !days.is_empty() {
                let code = &derived.code;
                let days = words::list(days);
                found.push(format!("{code} for {days} rests on this price, and needs its own correction."));
            }
        }
        Ok(found)
    }
}

/// Said if the month's average moves when the day `at` becomes `range`.
fn moved_average(
    rules: &Methodology,
    grade: Option<&Name>,
    history: &[Published],
    at: usize,
    range: PriceRange,
) -> Option<String> {
    let date = history[at].date;
    let mut month: Vec<_> =
        history.iter().filter(|day| Month::of(day.date) == Month::of(date)).cloned().collect();
    let was = Average::monthly(&month, rules.mid_places()).pop()?;
    let day = month.iter_mut().find(|day| day.date == date)?;
    day.range = range;
    day.mid = rules.mid(range);
    let now = Average::monthly(&month, rules.mid_places()).pop().filter(|now| *now != was)?;
    let figures = |average: Average| match PriceRange::new(average.low, average.high) {
        range if range.is_single() => range.to_string(),
        range => format!("{range} (mid {})", amount::show(average.mid)),
    };
    let of_grade = grade.map(|grade| format!(" of {grade}")).unwrap_or_default();
    Some(format!(
        "The {} average{of_grade} is now {}; it was {}.",
        date.format("%B %Y"),
        figures(now),
        figures(was)
    ))
}
