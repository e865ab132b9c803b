//! Who may do what in a session, and when. The same check runs on this desk's actions and on every other's.

use super::{Action, CorrectionGround, Round, Session, State};
use crate::Result;
use crate::ancestry::Actor;
use crate::error::{refuse, require};
use crate::pricing::first_named;
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Name, words};

vocabulary! {
    /// A step on the route that takes nothing but a signature.
    pub enum Duty {
        Approve = "approve", "Approve";
        SignOff = "sign-off", "Sign off";
        Publish = "publish", "Publish";
        Confirm = "confirm", "Confirm the price";
    }
}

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

    pub(super) fn check_public_text(&self, text: &str, what: &str) -> Result<()> {
        require!(!text.trim().is_empty(), "{what} is blank.", "Write it as subscribers should read it.");
        refuse_if_named(what, first_named(text, self.sheet.names()))
    }
}

/// Refuses text meant for publication, if a name was found in it.
pub(crate) fn refuse_if_named(what: &str, found: Option<&Name>) -> Result<()> {
    match found {
        Some(name) => refuse!("{what} names {name}.", "It will be published, so reword it without the name."),
        None => Ok(()),
    }
}
