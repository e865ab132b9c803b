//! Who may do what in a session, and when. The same check runs on this desk's actions and on every other's.

use std::collections::HashSet;

use chrono::{NaiveDate, TimeDelta};
use rust_decimal::Decimal;

use super::{Action, CorrectionGround, Edit, Edits, Evidence, Round, Session, State};
use crate::Result;
use crate::ancestry::Actor;
use crate::error::{refuse, require};
use crate::methodology::TwoPeople;
use crate::point::Verdict;
use crate::pricing::first_named;
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Name, amount, words};

vocabulary! {
    /// A step on the route that takes nothing but a signature.
    pub enum Duty {
        Approve = "approve", "Approve";
        SignOff = "sign-off", "Sign off";
        Publish = "publish", "Publish";
        Confirm = "confirm", "Confirm the price";
    }
}

/// How far ahead the first and the second notice of a non-market adjustment are due.
const NOTICE_WEEKS: [i64; 2] = [4, 2];

impl Session {
    /// What the session is waiting for.
    pub fn next_duty(&self) -> Option<Duty> {
        match self.state() {
            State::InReview => Some(Duty::Approve),
            State::Approved => Some(Duty::SignOff),
            State::SignedOff => Some(Duty::Publish),
            State::Provisional => Some(Duty::Confirm),
            State::Draft | State::Published | State::Withheld => None,
        }
    }

    pub(crate) fn check(&self, action: &Action, actor: &Actor) -> Result<()> {
        match action {
            Action::Edit(edits) => self.check_edits(edits, actor),
            Action::Submit(submission) => self.may_edit().and_then(|()| self.check_submission(submission)),
            Action::Approve { submission } => self.check_duty(Duty::Approve, Some(*submission), actor),
            Action::SignOff { submission, exception: None } => {
                self.check_duty(Duty::SignOff, Some(*submission), actor)
            }
            Action::SignOff { submission, exception: Some(reason) } => {
                self.check_exception(*submission, reason, actor)
            }
            Action::Publish { submission } => self.check_duty(Duty::Publish, Some(*submission), actor),
            Action::Confirm => self.check_duty(Duty::Confirm, None, actor),
            Action::TakeOver { submission, reason } => {
                let is_shown = self.round_to_take_over(actor)?.submitted().record == *submission;
                require!(is_shown, "The session has been submitted again.", "Look at the new version first.");
                require!(!reason.trim().is_empty(), "Taking a publication over needs a reason.", "Say why.");
                Ok(())
            }
            Action::Return { reason } => {
                self.may_return(actor)?;
                require!(
                    !reason.trim().is_empty(),
                    "Returning a session needs a reason.",
                    "Say what should change."
                );
                Ok(())
            }
            Action::Withhold { reason } => {
                self.may_withhold(actor)?;
                self.check_public_text(reason, "The reason for withholding")
            }
            Action::Delay { notice } => {
                self.may_delay()?;
                self.check_public_text(notice, "The delay notice")
            }
            Action::Correct(correction) => {
                self.may_correct()?;
                require!(
                    correction.ground != CorrectionGround::Objection || self.has_upheld_objection(),
                    "No objection to this price has been upheld.",
                    "Choose another ground."
                );
                self.check_public_text(&correction.notice, "The correction notice")
            }
            Action::DropCorrection => self.may_drop_correction(),
            Action::Comment { point, text } => {
                require!(!text.trim().is_empty(), "The comment is blank.", "Type it.");
                point.iter().try_for_each(|&id| self.check_present(id))
            }
            Action::NonMarketNotice { amount, text } => self.check_non_market(*amount, text, actor),
            Action::Object { received, text, evidence, .. } => {
                self.check_objection(*received, text, evidence, actor)
            }
            Action::Answer { objection, reason, .. } => self.check_answer(*objection, reason),
            Action::Endorse { answer } => self.may_endorse(*answer, actor),
        }
    }

    pub fn may_edit(&self) -> Result<()> {
        let id = &self.id;
        match self.state() {
            State::Draft => Ok(()),
            State::Published | State::Provisional => {
                refuse!("{id} is published, so it cannot be changed.", "Start a correction.")
            }
            State::Withheld => refuse!("{id} is withheld.", "Ask an editor to reopen it."),
            _ => refuse!("{id} has been submitted, so it is locked.", "Withdraw it, or have it returned."),
        }
    }

    pub fn may_return(&self, actor: &Actor) -> Result<()> {
        match self.state() {
            State::InReview | State::Approved | State::SignedOff => Ok(()),
            State::Withheld => actor.as_editor("reopen a withheld session"),
            State::Draft => refuse!("The session is already a draft.", "There is nothing to return."),
            State::Published | State::Provisional => {
                refuse!("The price is published.", "Start a correction.")
            }
        }
    }

    pub(crate) fn round_to_take_over(&self, actor: &Actor) -> Result<&Round> {
        actor.as_editor("take over a publication")?;
        match self.round().filter(|_| self.state() == State::SignedOff) {
            Some(round) => Ok(round),
            None => refuse!("The price is not waiting to be published.", "There is nothing to take over."),
        }
    }

    fn was_published(&self) -> bool {
        self.route.next_revision() > 1
    }

    pub fn may_withhold(&self, actor: &Actor) -> Result<()> {
        actor.as_editor("withhold a price")?;
        require!(!self.was_published(), "A published price cannot be withheld.", "Correct it instead.");
        require!(
            self.state() != State::Withheld,
            "The session is already withheld.",
            "Nothing more is needed."
        );
        Ok(())
    }

    pub fn may_delay(&self) -> Result<()> {
        require!(!self.was_published(), "The price is already published.", "No delay notice is needed.");
        Ok(())
    }

    /// In a correction's draft, correcting again rewords the notice.
    pub fn may_correct(&self) -> Result<()> {
        require!(self.was_published(), "The session is not published.", "Return it, and change the draft.");
        require!(
            matches!(self.state(), State::Published | State::Provisional | State::Draft),
            "A correction is already in review.",
            "Finish it, or return it first."
        );
        Ok(())
    }

    pub fn may_drop_correction(&self) -> Result<()> {
        let in_draft = self.was_published() && self.state() == State::Draft;
        require!(in_draft, "No correction is in draft.", "If one is in review, return it first.");
        Ok(())
    }

    /// The round that awaits `duty`. `submission` is the one that the actor had in front of them.
    pub(super) fn round_awaiting(&self, duty: Duty, submission: Option<Digest>) -> Result<&Round> {
        let Some(round) = self.round().filter(|_| self.next_duty() == Some(duty)) else {
            let state = words::lower(self.state());
            let duty = words::lower(duty);
            let next = match self.next_duty() {
                Some(next) => format!("The next step is to {}.", words::lower(next)),
                None if self.state() == State::Draft => "Submit it for review first.".into(),
                None => "Nothing is waiting.".into(),
            };
            refuse!("You cannot {duty} now: the session's state is {state}.", "{next}");
        };
        if let Some(conflict) = self.route_conflict() {
            return Err(conflict);
        }
        require!(
            submission.is_none_or(|seen| seen == round.submitted().record),
            "The session has been submitted again since you opened it.",
            "Look at the new version first."
        );
        Ok(round)
    }

    pub(crate) fn check_duty(&self, duty: Duty, submission: Option<Digest>, actor: &Actor) -> Result<()> {
        actor.may_write()?;
        let round = self.round_awaiting(duty, submission)?;
        let barred = |part: Option<&str>, deed: &str, other: &str| match part {
            Some(part) => refuse!("You {part}, so you cannot {deed} this session.", "Ask {other}."),
            None => Ok(()),
        };
        match duty {
            Duty::Approve => barred(self.bar_to_review(&actor.name), "review", "a colleague"),
            Duty::SignOff => {
                actor.as_editor("sign off")?;
                let other = match self.may_make_exception(actor) {
                    Ok(()) => "another editor, or sign it off as an exception, with a reason",
                    Err(_) => "another editor; if there is none, appoint one",
                };
                barred(self.bar_to_sign_off(&actor.name), "sign off", other)
            }
            Duty::Publish => actor.as_editor("publish").and_then(|()| self.check_release(round, actor)),
            Duty::Confirm => self.check_confirmation(actor),
        }
    }

    fn check_release(&self, round: &Round, actor: &Actor) -> Result<()> {
        let submission = &round.submission;
        if let Some(window) = submission.context.window.filter(|window| actor.at < window.release) {
            let release = submission.methodology.schedule.show(window.release);
            refuse!("The price cannot be released before {release}.", "Publish it then.");
        }

        match self.publications().last() {
            Some(last) if !last.round.submission.has_figures_of(submission) => {
                self.check_objections_closed(actor, "changed")
            }
            _ => Ok(()),
        }
    }

    /// The submission that awaits signatures. A draft has none, and nor has a price that is still to be corrected.
    fn round_in_review(&self) -> Option<&Round> {
        self.round().filter(|round| round.published().is_none())
    }

    /// What the person did that rules them out as reviewer.
    pub(crate) fn bar_to_review(&self, person: &Name) -> Option<&'static str> {
        self.part_in_pricing(self.round_in_review(), person)
    }

    pub(crate) fn bar_to_sign_off(&self, person: &Name) -> Option<&'static str> {
        let reviewed = self.round_in_review().is_some_and(|round| {
            round.was_reviewed_by(person)
                && round.submission.methodology.particulars.two_people != TwoPeople::Always
        });
        self.bar_to_both(person).or(reviewed.then_some("reviewed it"))
    }

    /// What rules an editor out even where one may both review and sign off.
    pub(crate) fn bar_to_both(&self, person: &Name) -> Option<&'static str> {
        let is_entry = |edit: &Edit| matches!(edit, Edit::Add { .. } | Edit::Amend { .. });
        let entered = || self.edits_by(self.round_in_review(), person).any(is_entry);
        self.bar_to_review(person).or_else(|| entered().then_some("entered a point, or amended one"))
    }

    /// What the person did, in a submission or so far, that rules them out as reviewer and as signer.
    pub(super) fn part_in_pricing(&self, round: Option<&Round>, person: &Name) -> Option<&'static str> {
        let judgement = |edit: &Edit| match edit {
            Edit::Decide { .. }
            | Edit::Rate { .. }
            | Edit::Add { decision: Some(_), .. }
            | Edit::OutlierPercent(_) => Some("decided on a point"),
            Edit::Price(_) => Some("set the price"),
            _ => None,
        };
        let submitted =
            round.is_some_and(|round| round.submitted().author == *person).then_some("submitted it");
        submitted.or_else(|| self.edits_by(round, person).find_map(judgement))
    }

    /// Their edits in the submission. One that they undid left no mark on it, and does not count.
    fn edits_by<'a>(&'a self, round: Option<&'a Round>, person: &'a Name) -> impl Iterator<Item = &'a Edit> {
        let theirs = self.steps.iter().filter(move |step| {
            step.stamp.author == *person && round.is_none_or(|round| round.step.follows(step))
        });
        let theirs = theirs.filter_map(|step| match &step.action {
            Action::Edit(edits) => Some((step.stamp.record, edits)),
            _ => None,
        });
        let undone: HashSet<_> = theirs.clone().filter_map(|(_, edits)| edits.undoes).collect();
        let standing =
            theirs.filter(move |(record, edits)| edits.undoes.is_none() && !undone.contains(record));
        standing.flat_map(|(_, edits)| &edits.edits)
    }

    /// Everyone who entered, judged, submitted, reviewed or signed.
    pub(crate) fn involves(&self, person: &Name) -> bool {
        self.steps.iter().any(|step| {
            let took_part = matches!(
                step.action,
                Action::Edit(_) | Action::Submit(_) | Action::Approve { .. } | Action::SignOff { .. }
            );
            took_part && step.stamp.author == *person
        })
    }

    fn check_edits(&self, edits: &Edits, actor: &Actor) -> Result<()> {
        self.may_edit()?;
        if edits.undoes.is_some() {
            let reverses = self.reversal(&actor.name).as_ref() == Some(edits);
            require!(
                reverses,
                "That is not the reverse of your last action here.",
                "Look at the session again."
            );
            return Ok(());
        }
        require!(!edits.edits.is_empty(), "There is nothing to change.", "Choose a point first.");
        let settling = edits.settles.as_ref().is_some_and(|reason| !reason.trim().is_empty());
        for edit in &edits.edits {
            let contested = edit.slot().is_some_and(|slot| self.sheet.is_contested(slot));
            require!(
                contested <= settling,
                "Two people changed this at the same time.",
                "Settle the conflict, with a reason."
            );
            require!(
                contested || edits.settles.is_none(),
                "There is no conflict over this.",
                "Change it in the usual way."
            );
            let is_new = |id| {
                edits.edits.iter().any(|other| matches!(other, Edit::Add { id: added, .. } if *added == id))
            };
            match edit {
                // A moved point brings its evidence with it.
                Edit::Attach { id, .. } if is_new(*id) => {}
                _ => self.check_edit(edit)?,
            }
        }
        Ok(())
    }

    fn check_edit(&self, edit: &Edit) -> Result<()> {
        if let Some(id) = edit.point().filter(|_| !matches!(edit, Edit::Add { .. })) {
            self.check_present(id)?;
        }
        match edit {
            Edit::Add { id, point, decision, .. } => {
                require!(
                    self.sheet.position(*id).is_none(),
                    "That point is already in the session.",
                    "Amend it instead."
                );
                if let Some(decision) =
                    decision.as_ref().filter(|decision| decision.verdict == Verdict::Exclude)
                {
                    decision.check()?;
                }
                point.check()
            }
            Edit::Amend { point, .. } => point.check(),
            Edit::Decide { decision, .. } => decision.iter().try_for_each(|decision| decision.check()),
            Edit::Rate { confidence, .. } => {
                let explained = confidence.as_ref().is_none_or(|set| !set.reason.trim().is_empty());
                require!(explained, "Another confidence level needs a reason.", "Say why.");
                Ok(())
            }
            Edit::Attach { evidence: Evidence::CallNote(note), .. } => {
                require!(!note.trim().is_empty(), "The call note is blank.", "Type it.");
                Ok(())
            }
            Edit::Price(price) => price.iter().try_for_each(|price| price.check_reason()),
            Edit::OutlierPercent(percent) => {
                let sensible =
                    percent.is_none_or(|percent| (Decimal::ZERO..=Decimal::ONE_THOUSAND).contains(&percent));
                require!(
                    sensible,
                    "The outlier share is out of range.",
                    "Give a percentage from 0 to 1,000."
                );
                Ok(())
            }
            Edit::Remove { .. } | Edit::Detach { .. } => {
                refuse!("Nothing is ever taken out of a session.", "Exclude the point, with a rationale.")
            }
            Edit::Attach { .. } | Edit::Commentary(_) | Edit::ChangeNotApplicable(_) => Ok(()),
        }
    }

    fn check_present(&self, id: super::PointId) -> Result<()> {
        require!(
            self.sheet.position(id).is_some(),
            "That point is not in the session.",
            "Look at the session again."
        );
        Ok(())
    }

    fn check_public_text(&self, text: &str, what: &str) -> Result<()> {
        require!(!text.trim().is_empty(), "{what} is blank.", "Write it as subscribers should read it.");
        refuse_if_named(what, first_named(text, self.sheet.names()))
    }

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

    fn check_non_market(&self, amount: Decimal, text: &str, actor: &Actor) -> Result<()> {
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

/// Refuses text meant for publication, if a name was found in it.
pub(crate) fn refuse_if_named(what: &str, found: Option<&Name>) -> Result<()> {
    match found {
        Some(name) => refuse!("{what} names {name}.", "It will be published, so reword it without the name."),
        None => Ok(()),
    }
}
