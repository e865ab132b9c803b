//! Acting out one session of the demo.

use chrono::TimeDelta;
use rust_decimal::dec;

use super::market::Stage;
use super::{RECENT_DAYS, Troupe};
use crate::Result;
use crate::desk::Request;
use crate::point::{Decision, Ground, Incoming, Verdict};
use crate::pricing::SetPrice;
use crate::session::{Duty, Edit, SessionId, State};

const COMMENTARY: &str = "Business was thin early on, and most of it was for prompt delivery.";

impl Troupe<'_> {
    /// Sets the clock to so many minutes after a session's cut-off, but never to the future.
    fn cue(&self, id: &SessionId, minutes: i64) -> Result<()> {
        let methodologies = self.desk.methodologies()?;
        let calendars = self.desk.calendars()?;
        let window = methodologies.on(&id.code, id.date)?.methodology.timetable(&calendars).window(id.date);
        let cut_off = window.map_or(self.now, |window| window.cut_off);
        self.time.set((cut_off + TimeDelta::minutes(minutes)).min(self.now));
        Ok(())
    }

    pub(super) fn play(
        &self,
        id: &SessionId,
        points: Vec<Incoming>,
        stage: Stage,
        formula: Option<&str>,
    ) -> Result<()> {
        let Self { desk, reporter, editor, .. } = self;
        self.cue(id, -5)?;
        match stage {
            Stage::Waiting => {
                let text = "Try an import here: the sample for this session is copper-day.csv.".into();
                return desk.act(editor, id, Request::Comment { point: None, text });
            }
            Stage::Withheld => {
                return desk.act(
                    editor,
                    id,
                    Request::Withhold("Plants are shut, and there is no market.".into()),
                );
            }
            _ => desk.add_points(reporter, id, points)?,
        };
        if stage == Stage::Open {
            return Ok(());
        }
        if (self.now.date_naive() - id.date).num_days() < RECENT_DAYS {
            desk.act(reporter, id, Request::Edit(vec![Edit::Commentary(COMMENTARY.into())]))?;
        }
        if stage == Stage::SetByHand {
            self.set_by_hand(id)?;
        }
        self.route(id, stage)?;
        if let Some(code) = formula {
            let formula = SessionId { code: code.parse()?, date: id.date };
            if desk.unpriced(&formula)?.is_empty() && desk.session(&formula)?.blockers.is_empty() {
                self.route(&formula, stage)?;
            }
        }
        Ok(())
    }

    fn set_by_hand(&self, id: &SessionId) -> Result<()> {
        let suggested = self.desk.session(id)?.assessment.suggestion.range();
        let price = SetPrice {
            headline: suggested.and_then(|range| range.shifted(dec!(15))),
            grades: Default::default(),
            ground: Ground::read("Moves in related markets", Ground::FOR_A_PRICE).0,
            note: "Ingot premiums rose after these deals were done.".into(),
        };
        self.desk.act(&self.reporter, id, Request::Edit(vec![Edit::Price(Some(price))]))
    }

    /// Takes a session on from wherever it stands, as far as `stage`.
    pub(super) fn route(&self, id: &SessionId, stage: Stage) -> Result<()> {
        let Self { desk, reporter, reviewer, editor, .. } = self;
        if desk.unpriced(id)?.state() == State::Draft {
            self.cue(id, -5)?;
            self.decide_open_points(id)?;
            self.cue(id, 6)?;
            desk.act(reporter, id, Request::Submit)?;
        }
        let last = match stage {
            Stage::AwaitingReview | Stage::SetByHand => return Ok(()),
            Stage::Returned => {
                self.cue(id, 12)?;
                return desk.act(
                    reviewer,
                    id,
                    Request::Return("Please confirm the top deal with the buyer.".into()),
                );
            }
            Stage::AwaitingSignOff => Duty::Approve,
            Stage::SignedOff => Duty::SignOff,
            _ => Duty::Confirm,
        };
        while let Some(duty) = desk.unpriced(id)?.next_duty().filter(|duty| *duty <= last) {
            let (signer, minutes) = match duty {
                Duty::Approve => (reviewer, 14),
                Duty::SignOff => (editor, 22),
                Duty::Publish => (editor, 25),
                // The latest provisional price is left for the user to confirm.
                Duty::Confirm if (self.now.date_naive() - id.date).num_days() <= 35 => break,
                Duty::Confirm => (editor, 8 * 24 * 60),
            };
            self.cue(id, minutes)?;
            if duty == Duty::Publish && stage == Stage::JustPublished && id.date < self.now.date_naive() {
                self.time.set(self.now);
            }
            desk.act(signer, id, Request::Perform { duty, seen: None })?;
        }
        Ok(())
    }

    fn decide_open_points(&self, id: &SessionId) -> Result<()> {
        let view = self.desk.session(id)?;
        let sheet = &view.session.sheet;
        for ((entry, provenance), assessed) in
            sheet.entries.iter().zip(&sheet.provenance).zip(&view.assessment.points)
        {
            if assessed.needs_decision(entry) {
                let ground = if assessed.is_outlier() { Ground::OutOfLine } else { Ground::NonStandard };
                let decision = Decision { verdict: Verdict::Exclude, ground, note: String::new() };
                self.desk.act(&self.reporter, id, Request::decide([provenance.id], Some(&decision)))?;
            }
        }
        Ok(())
    }
}
