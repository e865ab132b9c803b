//! The two notices that a non-market adjustment needs.

use chrono::{NaiveDate, TimeDelta};
use rust_decimal::Decimal;

use super::Session;
use crate::Result;
use crate::ancestry::Actor;
use crate::error::{refuse, require};
use crate::values::{amount, words};

/// How far ahead the first and the second notice of a non-market adjustment are due.
const NOTICE_WEEKS: [i64; 2] = [4, 2];

impl Session {
    /// Format 1 asked only for a later day, so this is checked where the notice is given and not in the record.
    pub(crate) fn check_notices_apart(&self, today: NaiveDate) -> Result<()> {
        let Some((first, ..)) = self.non_market_notices().next() else { return Ok(()) };
        let earliest = first.at.date_naive() + TimeDelta::weeks(NOTICE_WEEKS[0] - NOTICE_WEEKS[1]);
        let day = words::date(earliest);
        require!(
            today >= earliest,
            "The two notices must be two weeks apart.",
            "Give the second on or after {day}."
        );
        Ok(())
    }

    pub(super) fn check_non_market(&self, amount: Decimal, text: &str, actor: &Actor) -> Result<()> {
        actor.as_editor("give notice of a non-market adjustment")?;
        self.may_edit()?;
        let sized = !amount.is_zero() && amount::bounded(amount).is_some();
        require!(sized, "The adjustment has no usable amount.", "Give the step, like -25.");
        let given: Vec<_> = self.non_market_notices().collect();
        // Two editors may each have given the first, unseen by the other.
        let stage = given.len().min(1) + usize::from(self.sheet.judgements.non_market.is_some());
        let Some(&weeks) = NOTICE_WEEKS.get(stage) else {
            refuse!("Both notices have been given.", "The adjustment will be made in this session.");
        };
        let last_day = self.id.date - TimeDelta::weeks(weeks);
        let today = actor.at.date_naive();
        let by = words::date(last_day);
        require!(
            today <= last_day,
            "This notice was due {weeks} weeks ahead, by {by}.",
            "Choose a later session."
        );
        if let Some(&(first, announced, _)) = given.first() {
            let shown = amount::show_signed(announced);
            require!(amount == announced, "The first notice announced {shown}.", "Give the same amount.");
            require!(
                today > first.at.date_naive(),
                "The first notice was given today.",
                "Give the second later, by {by}."
            );
        }
        self.check_public_text(text, "The notice")
    }
}
