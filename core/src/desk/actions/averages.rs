//! Monthly averages go out with the price that ends the month, and again with whatever moves them.

use chrono::NaiveDate;

use crate::Result;
use crate::desk::{Average, Desk};
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::{Frequency, Methodology};
use crate::register::{Mean, MonthlyAverage, NoticeChange};
use crate::session::{SessionId, State};
use crate::values::{Month, Name, PriceCode, check_date};

const DAYS_IN_A_MONTH: usize = 31;

impl Desk {
    /// For a month whose last session was missed, where the next price is too long to wait for.
    pub fn publish_average(&self, signer: &Signer, code: &PriceCode, month: Month) -> Result<()> {
        self.at_once(|| {
            let last_day = check_date(month.last_day())?;
            let named = month.in_words();
            let rules = self.methodologies()?.on(code, last_day)?.methodology.clone();
            let today = rules.schedule.zone.local(self.now()).date();
            require!(last_day < today, "{named} is not over.", "Its average goes out with its last price.");
            require!(
                self.publish_average_if_moved(signer, &rules, month)?,
                "{code} has no new average for {named}.",
                "It has gone out already, or nothing was published in that month."
            );
            Ok(())
        })
    }

    /// After a session is published or withheld. The month before is looked at too: its last session may have been
    /// missed, or its prices published on laptops that had not heard of each other's.
    pub(super) fn publish_averages_after(&self, signer: &Signer, id: &SessionId) -> Result<()> {
        let Some(rules) = self.methodologies()?.nearest(&id.code, id.date).cloned() else { return Ok(()) };
        let is_its_own_average = matches!(
            rules.schedule.frequency,
            Frequency::FirstWeekday | Frequency::MonthEnd | Frequency::MonthStart | Frequency::QuarterStart
        );
        if is_its_own_average {
            return Ok(());
        }
        let month = Month::of(id.date);
        for month in [month.previous(), month] {
            if self.has_ended(&rules, month)? {
                self.publish_average_if_moved(signer, &rules, month)?;
            }
        }
        Ok(())
    }

    /// By the desk's records and not its clock, so that entering an old day's price publishes no half-made average.
    fn has_ended(&self, rules: &Methodology, month: Month) -> Result<bool> {
        let latest = self.published_before(&rules.code, None, 1)?.pop();
        if latest.is_some_and(|day| day.date > month.last_day())
            || !self.published_averages(&rules.code, month)?.is_empty()
        {
            return Ok(true);
        }
        let calendars = self.calendars()?;
        let last = month.days().filter(|&day| rules.timetable(&calendars).is_session(day)).last();
        let Some(date) = last else { return Ok(false) };
        let summary = self.summary(&SessionId { code: rules.code.clone(), date })?;
        Ok(summary.is_some_and(|summary| {
            matches!(summary.state, State::Published | State::Provisional | State::Withheld)
        }))
    }

    fn publish_average_if_moved(&self, signer: &Signer, rules: &Methodology, month: Month) -> Result<bool> {
        let code = &rules.code;
        let date = month.last_day();
        let latest = self.published_before(code, date.succ_opt(), 1)?.pop();
        if latest.is_none_or(|day| Month::of(day.date) != month) {
            return Ok(false);
        }
        let mut means = Vec::new();
        for grade in std::iter::once(None).chain(rules.published_grades().iter().map(Some)) {
            means.extend(self.mean_of(rules, grade, date)?);
        }
        let earlier = self.published_averages(code, month)?;
        let revision = earlier.iter().map(|average| average.revision).max().unwrap_or(0);
        // Two laptops may each have published this revision, with different figures.
        let mut standing = earlier.iter().filter(|average| average.revision == revision);
        if revision > 0 && standing.all(|average| average.means == means) {
            return Ok(false);
        }
        let revision = revision.saturating_add(1);
        let average = MonthlyAverage { code: code.clone(), date, revision, unit: rules.unit, means };
        self.append(signer, Body::Notices(NoticeChange::Average(average))).map(|_| true)
    }

    fn mean_of(
        &self,
        rules: &Methodology,
        grade: Option<&Name>,
        last_day: NaiveDate,
    ) -> Result<Option<Mean>> {
        let series = grade.map_or_else(|| Name::from(&rules.code), |grade| rules.code.with_grade(grade));
        let days = self.history_until(&series, last_day, DAYS_IN_A_MONTH)?;
        let average = Average::monthly(&days, rules.mid_places()).pop();
        Ok(average.filter(|average| average.month == Month::of(last_day)).map(|average| Mean {
            grade: grade.cloned(),
            low: average.low,
            high: average.high,
            mid: average.mid,
            days: average.count,
        }))
    }

    fn published_averages(&self, code: &PriceCode, month: Month) -> Result<Vec<MonthlyAverage>> {
        let mut averages = Vec::new();
        for event in self.events_named(&MonthlyAverage::stem(code, month))? {
            if let Body::Notices(NoticeChange::Average(average)) = self.record_at(event.seq)?.1.body {
                averages.push(average);
            }
        }
        Ok(averages)
    }
}
