//! A month's average as it was published, held against the month's prices as they now stand.

use std::collections::BTreeSet;

use chrono::NaiveDate;

use crate::Result;
use crate::desk::sql::Text;
use crate::desk::{Average, Desk};
use crate::log::{Body, Stream};
use crate::methodology::Methodology;
use crate::register::{Mean, MonthlyAverage, NoticeChange};
use crate::values::{Month, Name, PriceCode, plus_days};

const DAYS_IN_A_MONTH: usize = 31;
/// How far back a corrected session is looked for.
const WATCHED_DAYS: i32 = 366;

impl Desk {
    /// The month's next revision, unless it has no price or the published average still holds.
    pub(in crate::desk) fn revised_average(
        &self,
        rules: &Methodology,
        month: Month,
    ) -> Result<Option<MonthlyAverage>> {
        let code = &rules.code;
        let date = month.last_day();
        let latest = self.published_before(code, date.succ_opt(), 1)?.pop();
        if latest.is_none_or(|day| Month::of(day.date) != month) {
            return Ok(None);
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
            return Ok(None);
        }
        let revision = revision.saturating_add(1);
        Ok(Some(MonthlyAverage { code: code.clone(), date, revision, unit: rules.unit, means }))
    }

    /// The only prices that can have [`Self::stale_averages`], as every correction is a notice.
    pub(super) fn prices_with_recent_notices(&self) -> Result<BTreeSet<PriceCode>> {
        let since = self.watched_since();
        let streams: Vec<String> = self.values("SELECT stream FROM trail WHERE is_notice", [])?;
        let sessions = streams.iter().filter_map(|stream| Stream::session_named(stream));
        Ok(sessions.filter(|id| id.date >= since).map(|id| id.code).collect())
    }

    fn watched_since(&self) -> NaiveDate {
        plus_days(self.now().date_naive(), -WATCHED_DAYS)
    }

    /// The revisions that are owed because an average went out from a laptop that had not heard of a correction,
    /// each with the date of a corrected session.
    pub(in crate::desk) fn stale_averages(
        &self,
        code: &PriceCode,
    ) -> Result<Vec<(NaiveDate, MonthlyAverage)>> {
        let mut corrected: Vec<Text<NaiveDate>> = self.values(
            "SELECT date FROM publication WHERE code = ?1 AND date >= ?2 AND price ->> 'revision' > 1 ORDER BY date",
            (Text(code), Text(self.watched_since())),
        )?;
        corrected.dedup_by_key(|date| Month::of(date.0));
        let methodologies = self.methodologies()?;
        let mut stale = Vec::new();
        for Text(date) in corrected {
            let month = Month::of(date);
            let Some(rules) = methodologies.nearest(code, month.last_day()) else { continue };
            let revised = self.revised_average(rules, month)?.filter(|average| average.revision > 1);
            stale.extend(revised.map(|average| (date, average)));
        }
        Ok(stale)
    }

    fn mean_of(
        &self,
        rules: &Methodology,
        grade: Option<&Name>,
        last_day: NaiveDate,
    ) -> Result<Option<Mean>> {
        let series = rules.code.series(grade);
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

    pub(in crate::desk) fn published_averages(
        &self,
        code: &PriceCode,
        month: Month,
    ) -> Result<Vec<MonthlyAverage>> {
        let mut averages = Vec::new();
        for event in self.events_named(&MonthlyAverage::stem(code, month))? {
            if let Body::Notices(NoticeChange::Average(average)) = self.record_at(event.seq)?.1.body {
                averages.push(average);
            }
        }
        Ok(averages)
    }
}
