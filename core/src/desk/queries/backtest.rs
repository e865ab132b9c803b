//! Trying a draft methodology against recent sessions.

use chrono::NaiveDate;

use crate::Result;
use crate::desk::Desk;
use crate::methodology::Methodology;
use crate::pricing::Price;
use crate::session::{Session, SessionId};
use crate::values::PriceRange;

/// How many recent prices a draft is tried against.
const SESSIONS: usize = 10;

impl Desk {
    /// As [`Self::backtest_by_grade`], for the headline alone.
    pub fn backtest(&self, draft: &Methodology) -> Result<Vec<(NaiveDate, [Option<PriceRange>; 2])>> {
        let days = self.backtest_by_grade(draft)?.into_iter();
        Ok(days.map(|(date, both)| (date, both.map(|price| price.range()))).collect())
    }

    /// Recent sessions, newest first: what their rules suggested, and what `draft` would have.
    pub fn backtest_by_grade(&self, draft: &Methodology) -> Result<Vec<(NaiveDate, [Price; 2])>> {
        draft.check()?;
        let mut results = Vec::new();
        for date in self.published_before(&draft.code, None, SESSIONS)?.into_iter().map(|day| day.date) {
            let session = self.current::<Session>(&SessionId { code: draft.code.clone(), date })?;
            let Some(latest) = session.publications().pop() else { continue };
            let submission = &latest.round.submission;
            let sheet = session.sheet_of(latest.round);
            let mut context = self.context(draft, date, &sheet.entries, Some(&submission.context))?;
            context.previous = submission.context.previous.clone();
            context.excluded_halves = submission.context.excluded_halves.clone();
            let then = &submission.methodology;
            if draft.schedule != then.schedule || draft.screen != then.screen {
                context.window = draft.timetable(&*self.calendars()?).window(date);
            }
            let both = [submission.inputs(&sheet), sheet.inputs(draft, &context)];
            results.push((date, both.map(|inputs| inputs.assess().suggestion)));
        }
        Ok(results)
    }
}
