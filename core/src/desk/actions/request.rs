//! What a person can ask of a session. The checks here need the rest of the desk; the session makes its own.

use std::collections::BTreeSet;
use std::sync::Arc;

use rust_decimal::Decimal;

use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::keys::Signer;
use crate::log::Body;
use crate::point::{Decision, Verdict};
use crate::pricing::{Inputs, Status};
use crate::session::{
    Action, Correction, Duty, Edit, Edits, Finding, PointId, Round, Session, SessionId, State, Submission,
    refuse_if_named,
};
use crate::values::{Digest, words};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Edit(Vec<Edit>),
    /// Ends a conflict by making `edit` stand.
    Settle {
        edit: Edit,
        reason: String,
    },
    Undo,
    /// Brings in the previous session's retained points.
    BringForward,
    Submit,
    /// `seen` is the submission on the person's screen; the request fails if another has replaced it.
    Perform {
        duty: Duty,
        seen: Option<Digest>,
    },
    Return(String),
    Withhold(String),
    Delay(String),
    Correct(Correction),
    DropCorrection,
    Comment {
        point: Option<PointId>,
        text: String,
    },
    NonMarketNotice {
        amount: Decimal,
        text: String,
    },
    Answer {
        objection: Digest,
        finding: Finding,
        reason: String,
    },
    Endorse {
        answer: Digest,
    },
}

impl Request {
    pub fn decide(points: impl IntoIterator<Item = PointId>, decision: Option<&Decision>) -> Self {
        Self::Edit(points.into_iter().map(|id| Edit::Decide { id, decision: decision.cloned() }).collect())
    }
}

impl Desk {
    pub fn act(&self, signer: &Signer, id: &SessionId, request: Request) -> Result<()> {
        self.at_once(|| {
            let session = self.existing_or_due(id)?;
            let public = |text: &str| self.as_public_text(&session, text);
            let is_on_its_way = session.revision() == 1 && session.round().is_some();
            let action = match request {
                Request::Edit(edits) => {
                    super::moving::refuse_if_void(&session.sheet, &edits)?;
                    return self.edit(signer, session, Edits { edits, ..Edits::default() });
                }
                Request::Settle { mut edit, reason } => {
                    // A file may retain a point without saying why.
                    if let Edit::Decide { decision: Some(decision), .. } = &mut edit
                        && !decision.has_rationale()
                    {
                        decision.note.clone_from(&reason);
                    }
                    return self.edit(
                        signer,
                        session,
                        Edits { edits: vec![edit], settles: Some(reason), ..Edits::default() },
                    );
                }
                Request::Undo => return self.undo(signer, &session),
                Request::BringForward => return self.bring_forward(signer, &session),
                Request::Submit => Action::Submit(Arc::new(self.submission(session.clone())?)),
                Request::Perform { duty, seen } => {
                    self.check_duty(signer, &session, duty, seen)?;
                    let submission =
                        session.round().map_or(Digest::of(&[]), |round| round.submitted().record);
                    match duty {
                        Duty::Approve => Action::Approve { submission },
                        Duty::SignOff => Action::SignOff { submission, exception: None },
                        Duty::Publish => Action::Publish { submission },
                        Duty::Confirm => Action::Confirm,
                    }
                }
                Request::Return(reason) => Action::Return { reason },
                Request::Withhold(reason) => Action::Withhold { reason: public(&reason)? },
                Request::Delay(notice) => Action::Delay { notice: public(&notice)? },
                Request::Correct(given) => {
                    Action::Correct(Correction { notice: public(&given.notice)?, ..given })
                }
                Request::DropCorrection => Action::DropCorrection,
                Request::Comment { point, text } => Action::Comment { point, text },
                Request::NonMarketNotice { amount, text } => {
                    let code = &id.code;
                    let allowed = self.rules_for(&session)?.0.governance.non_market_adjustments;
                    require!(
                        allowed,
                        "The rules of {code} have no non-market adjustments.",
                        "Draft a new version first."
                    );
                    let notice = Action::NonMarketNotice { amount, text: public(&text)? };
                    session.check(&notice, &self.actor(signer)?)?;
                    session.check_notices_apart(self.now().date_naive())?;
                    notice
                }
                Request::Answer { objection, finding, reason } => {
                    Action::Answer { objection, finding, reason }
                }
                Request::Endorse { answer } => Action::Endorse { answer },
            };
            let closes_the_day = matches!(action, Action::Publish { .. } | Action::Withhold { .. });
            let takes_back_a_figure = is_on_its_way && matches!(action, Action::Return { .. });
            self.append(signer, Body::Session(id.clone(), action))?;
            if takes_back_a_figure {
                self.return_those_resting_on(signer, id)?;
            }
            if closes_the_day {
                self.publish_averages_after(signer, id)?;
            }
            Ok(())
        })
    }

    /// A notice may go out with no second reader, so what would only warn in a commentary refuses it.
    fn as_public_text(&self, session: &Arc<Session>, text: &str) -> Result<String> {
        let (rules, _) = self.rules_for(session)?;
        let mut names = self.names_to_keep_out(text, session, &rules)?;
        names.extend(self.firms_at_work(session.id.date)?);
        let named = self.sources()?.named_in(text, &names, &rules);
        refuse_if_named("That text", named.as_ref())?;
        if text.contains(|letter: char| letter.is_ascii_digit()) {
            let view = self.view(session.clone(), None)?;
            let elsewhere = self.betrayal_from_elsewhere(("text", text), session.id.date, &[&view])?;
            if let Some(betrayal) = view.known_as_released().betrayal("text", text).or(elsewhere) {
                return Err(Error::new(
                    betrayal,
                    "Leave it out or, if it means something else, write it in words.",
                ));
            }
        }
        Ok(text.trim().to_owned())
    }

    /// They came with their input, and go back with it.
    fn return_those_resting_on(&self, signer: &Signer, input: &SessionId) -> Result<()> {
        for id in self.resting_on(input)? {
            if self.unpriced(&id)?.may_return(&self.actor(signer)?).is_ok() {
                self.act(
                    signer,
                    &id,
                    Request::Return(format!("It rests on {}, which was returned", input.code)),
                )?;
            }
        }
        Ok(())
    }

    /// Whether the signer can take this step now, on this copy of the desk; if not, why.
    pub fn may(&self, signer: &Signer, session: &Session, duty: Duty) -> Result<()> {
        self.check_duty(signer, session, duty, None)
    }

    fn check_duty(&self, signer: &Signer, session: &Session, duty: Duty, seen: Option<Digest>) -> Result<()> {
        // Before the time of release is spoken of, as waiting for it would not help.
        if duty == Duty::Publish
            && let Some(round) = session.round().filter(|_| session.state() == State::SignedOff)
            && self.must_be_submitted_again(&round.submission)?
        {
            self.check_inputs_published(&round.submission)?;
        }
        session.check_duty(duty, seen, &self.actor(signer)?)?;
        let Some(round) = session.round().filter(|_| duty != Duty::Confirm) else { return Ok(()) };
        self.check_signatures_stand(round)?;
        if duty == Duty::Publish {
            let people = self.people()?;
            let still_editor = |by: &crate::Stamp| {
                people.get(&by.author).is_ok_and(|person| person.role == crate::Role::Editor)
            };
            require!(
                round.signers().any(still_editor),
                "Its signer is no longer an editor.",
                "Return the session, and route it again."
            );
            let publishers = words::list(round.publishers().map(|stamp| &stamp.author));
            require!(
                self.publishes_here(round)?,
                "A price is published from the desk that signed it off.",
                "Ask {publishers} to publish it or, if they cannot, take the publication over."
            );
            self.check_inputs_published(&round.submission)?;
        }
        Ok(())
    }

    pub(super) fn check_signatures_stand(&self, round: &Round) -> Result<()> {
        let disowned = self.disowned()?;
        if let Some(name) =
            round.signatures().find(|stamp| disowned.contains(&stamp.record)).map(|stamp| &stamp.author)
        {
            refuse!(
                "{name} signed after being revoked or deactivated.",
                "Return the session, and route it again."
            );
        }
        Ok(())
    }

    fn edit(&self, signer: &Signer, session: Arc<Session>, edits: Edits) -> Result<()> {
        session.may_edit()?;
        self.check_retained(&session, &edits.edits)?;
        for edit in &edits.edits {
            if let Edit::Price(Some(price)) = edit {
                let view = self.view(session.clone(), None)?;
                price.headline_over(&view.methodology, &view.assessment.suggestion)?;
            }
        }
        let mut plan = self.linked_amendments(&session, &edits)?;
        plan.insert(session.id.clone(), edits);
        self.write_plan(signer, plan)
    }

    fn check_retained(&self, session: &Session, edits: &[Edit]) -> Result<()> {
        let retained = edits.iter().filter_map(|edit| match edit {
            Edit::Decide { id, decision: Some(decision) } if decision.verdict == Verdict::Retain => {
                session.sheet.position(*id)
            }
            _ => None,
        });
        let all = &session.sheet.entries;
        let retained = retained.collect::<BTreeSet<_>>();
        if retained.is_empty() {
            return Ok(());
        }
        // Only another copy of its trade bears on whether a point is eligible.
        let trades: BTreeSet<_> = retained.iter().filter_map(|&at| all[at].point.trade_id.as_ref()).collect();
        let bears = |at: &usize| {
            retained.contains(at) || all[*at].point.trade_id.as_ref().is_some_and(|id| trades.contains(id))
        };
        let places: Vec<_> = (0..all.len()).filter(bears).collect();
        let entries: Vec<_> = places.iter().map(|&at| all[at].clone()).collect();
        let (methodology, context) = self.live_inputs(session, &entries)?;
        let inputs = Inputs { entries: &entries, ..session.sheet.inputs(&methodology, &context) };
        let mut screened = places.into_iter().zip(inputs.screen());
        let Some((at, assessed)) =
            screened.find(|(at, assessed)| retained.contains(at) && assessed.status == Status::Ineligible)
        else {
            return Ok(());
        };
        let point = &all[at].point;
        let why: Vec<_> =
            assessed.reasons.iter().map(|&reason| inputs.reason_in_words(reason, point)).collect();
        let cause =
            format!("The {} is ineligible, so it cannot be retained ({}).", point.title(), why.join("; "));
        Err(Error::new(cause, "Amend it if it was mistyped."))
    }

    /// An action that reached several sessions is undone in all of them, or not at all.
    fn undo(&self, signer: &Signer, session: &Session) -> Result<()> {
        session.may_edit()?;
        let nothing = || {
            Error::new(
                "There is nothing of yours to undo here.",
                "Only your latest actions in a draft can be.",
            )
        };
        let reversal = session.reversal(&signer.name).ok_or_else(nothing)?;
        for other in
            reversal.batch.iter().flat_map(|batch| &batch.sessions).filter(|other| **other != session.id)
        {
            let linked = self
                .current::<Session>(other)?
                .reversal(&signer.name)
                .filter(|theirs| theirs.batch == reversal.batch);
            let Some(linked) = linked else {
                refuse!(
                    "That action also changed {other}, which has moved on since.",
                    "Undo the later work there first, or exclude the points."
                );
            };
            self.append(signer, Body::Session(other.clone(), Action::Edit(linked)))?;
        }
        self.append(signer, Body::Session(session.id.clone(), Action::Edit(reversal))).map(drop)
    }

    fn submission(&self, session: Arc<Session>) -> Result<Submission> {
        session.may_edit()?;
        let (_, rules) = self.rules_for(&session)?;
        let view = self.view(session, None)?;
        if let Some(blocker) = view.blockers.first() {
            return Err(blocker.into());
        }
        if let Some(blocker) = &self.named_from_elsewhere(&view)? {
            return Err(blocker.into());
        }
        let session = &view.session;
        let assessment = &view.assessment;
        Ok(Submission {
            revision: session.revision(),
            records: session.record_ids(),
            rules,
            calculation: view.context.calculation,
            price: assessment.price.clone(),
            unit: assessment.unit,
            change: assessment.change,
            non_market: session.sheet.judgements.non_market,
            explanation: view.explanation(),
            commentary: session.sheet.judgements.commentary.clone(),
            correction: session.correction().cloned(),
            effects: self.effects(&view)?,
            methodology: view.methodology,
            context: view.context,
        })
    }
}
