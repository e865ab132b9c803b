//! Monthly averages go out with the price that ends the month, and again with whatever moves them.

use crate::Result;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::{Frequency, Methodology};
use crate::register::NoticeChange;
use crate::session::{SessionId, State};
use crate::values::{Month, PriceCode, check_date};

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
        for (_, average) in self.stale_averages(&id.code)? {
            self.append(signer, Body::Notices(NoticeChange::Average(average)))?;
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
        let Some(average) = self.revised_average(rules, month)? else { return Ok(false) };
        self.append(signer, Body::Notices(NoticeChange::Average(average))).map(|_| true)
    }
}
