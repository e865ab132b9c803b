//! What each of the board's commands needs, and what it does.

use std::collections::{BTreeMap, BTreeSet};

use pricedesk_core::desk::{BatchStep, Errand, Glance, Listing, Weight};
use pricedesk_core::session::{Duty, SessionId, State};
use pricedesk_core::values::{Instant, words};
use pricedesk_core::{Error, Result};

use super::lines::{Lines, Need};
use super::{Board, batch, calls, cells, forms};
use crate::window::dialogs::notice;
use crate::window::kit::widgets::clipboard;
use crate::window::seat::command::BoardCommand;
use crate::window::seat::{Destination, Facts, Message, Seat};

/// A line's right-click menu.
pub const MENU: [BoardCommand; 9] = {
    use BoardCommand::*;
    [Open, OpenNext, Select, Commentary, MarketCommentary, LogCall, HandOver, Withhold, History]
};

/// The step that a session is at, whoever takes it.
fn step_of(listing: &Listing) -> Option<BatchStep> {
    match listing.state() {
        State::Draft => Some(BatchStep::Submit),
        State::InReview => Some(BatchStep::Approve),
        State::Approved | State::SignedOff => Some(BatchStep::Release),
        _ => None,
    }
}

/// The session that is collecting now or, if that is this one, the one after. It may have no line yet.
pub fn next_session(listing: &Listing, facts: &Facts) -> Result<SessionId> {
    let timetable = listing.methodology.timetable(&facts.calendars);
    match timetable.after(listing.id.date).max(timetable.session_at(facts.now)) {
        Some(date) if date > listing.id.date => Ok(SessionId { code: listing.id.code.clone(), date }),
        _ => Err(Error::new("This price has no later session.", "Its timetable is under Methodologies.")),
    }
}

fn is_free(glance: &Glance) -> bool {
    glance.pointers.iter().all(|pointer| pointer.weight != Weight::Blocks)
}

impl Board {
    /// Whether a session joins a batch without being ticked. A draft must be finished, and about due.
    fn is_ready_for_me(&self, listing: &Listing, need: Option<Need>, now: Instant) -> bool {
        let is_free = self.details.priced(&listing.id).is_none_or(is_free);
        match need {
            Some(Need::Errand(Errand::Step(duty))) => duty != Duty::Confirm,
            Some(Need::Errand(Errand::Rework)) => is_free,
            Some(Need::Pricing) => is_free && listing.has_been_worked() && !listing.is_days_early(now),
            _ => false,
        }
    }

    /// The ticked prices, or else the one at the cursor.
    fn chosen<'a>(&self, lines: &'a Lines) -> Vec<&'a Listing> {
        let ticked =
            lines.prices().map(|(listing, _)| listing).filter(|listing| self.ticked.contains(&listing.id));
        if self.ticked.is_empty() { self.at_cursor(lines).into_iter().collect() } else { ticked.collect() }
    }

    /// The ticked prices, or else all that wait for this person. Where they are at different steps, those at
    /// the step that most of this person's are at.
    pub(super) fn next_batch(&self, lines: &Lines, seat: &Seat) -> Result<(BatchStep, Vec<SessionId>)> {
        let mut steps: BTreeMap<_, (usize, Vec<&Listing>)> = BTreeMap::new();
        for (listing, need) in lines.prices() {
            let is_mine = self.is_ready_for_me(listing, need, seat.facts.now);
            let is_wanted = if self.ticked.is_empty() { is_mine } else { self.ticked.contains(&listing.id) };
            if let Some(step) = step_of(listing).filter(|_| is_wanted) {
                let (mine, listings) = steps.entry(step).or_default();
                *mine += usize::from(is_mine);
                listings.push(listing);
            }
        }
        // The cursor settles which of this person's steps is meant.
        let pointed = self.at_cursor(lines).and_then(step_of).filter(|_| self.ticked.is_empty());
        let best =
            steps.into_iter().max_by_key(|(step, (mine, all))| (pointed == Some(*step), *mine, all.len()));
        let Some((step, (mine, listings))) = best else {
            return Err(match self.ticked.is_empty() {
                true => Error::new(
                    "No price here is ready for a step of yours.",
                    "Finish one, or select some with Space.",
                ),
                false => Error::new("The selected prices have no step left to take.", "Select others."),
            });
        };
        if mine == 0 && step != BatchStep::Submit {
            let waiting = seat.facts.inbox.iter().find(|waiting| waiting.appointment.id == listings[0].id);
            waiting.map_or(Ok(()), |waiting| waiting.allowed.clone())?;
        }
        let all_signed = listings.iter().all(|listing| listing.state() == State::SignedOff);
        let step = if all_signed { BatchStep::Publish } else { step };
        Ok((step, listings.into_iter().map(|listing| listing.id.clone()).collect()))
    }

    /// With the formulas that go along, and theirs in turn.
    pub(super) fn size_of_batch(&self, sessions: &[SessionId], lines: &Lines) -> usize {
        let has_a_figure = |glance: &Glance| glance.headline.price.is_some() && is_free(glance);
        let mut batch: BTreeSet<_> = sessions.iter().collect();
        loop {
            let before = batch.len();
            for listing in lines.listings.iter() {
                if !batch.contains(&listing.id)
                    && listing.goes_with(&batch, &lines.listings)
                    && self.details.priced(&listing.id).is_some_and(has_a_figure)
                {
                    batch.insert(&listing.id);
                }
            }
            if batch.len() == before {
                return before;
            }
        }
    }

    /// Asked before a form is opened; the desk checks again when the action is taken.
    pub fn allowed(&mut self, command: BoardCommand, seat: &Seat) -> Result<()> {
        let lines = self.lines(seat)?;
        self.allowed_in(command, seat, &lines)
    }

    pub(super) fn allowed_in(&self, command: BoardCommand, seat: &Seat, lines: &Lines) -> Result<()> {
        use BoardCommand::*;
        if matches!(command, PreviousDay | NextDay | Today | NextFilter | SidePanel | Undo) {
            return Ok(());
        }
        if command == QuickEntry {
            return seat.facts.may_write();
        }
        if matches!(command, Advance | LogCall | CallList | HandOver | Commentary) {
            seat.facts.may_write()?;
        }
        let nothing = || Error::new("No price is on the board.", "Choose another filter or another day.");
        let listing = self.at_cursor(lines).ok_or_else(nothing)?;
        match command {
            Advance => self.next_batch(lines, seat).map(drop),
            HandOver => {
                let actor = seat.facts.actor.clone()?;
                self.chosen(lines)
                    .iter()
                    .try_for_each(|listing| seat.facts.roster.may_hand_over(&listing.id.code, &actor))
            }
            Commentary if self.chosen(lines).iter().any(|listing| listing.state() != State::Draft) => {
                Err(Error::new("Commentary is written in a draft.", "Select only drafts."))
            }
            OpenNext => next_session(listing, &seat.facts).map(drop),
            Withhold => seat.facts.as_editor("withhold a price"),
            LogCall | CallList if seat.facts.sources.firms.is_empty() => {
                Err(Error::new("No source is registered yet.", "Add one under Sources."))
            }
            Copy if self.details.is_being_read() && self.details.glance(&listing.id).is_none() => {
                Err(Error::new("The prices are still being worked out.", "Try again in a moment."))
            }
            _ => Ok(()),
        }
    }

    pub fn run(&mut self, command: BoardCommand, seat: &mut Seat) {
        let done = self.lines(seat).and_then(|lines| {
            self.allowed_in(command, seat, &lines)?;
            self.perform(command, seat, &lines)
        });
        if let Err(error) = done {
            seat.fail(error);
        }
    }

    fn perform(&mut self, command: BoardCommand, seat: &mut Seat, lines: &Lines) -> Result<()> {
        use BoardCommand::*;
        let today = seat.facts.today();
        match (command, self.at_cursor(lines)) {
            (PreviousDay, _) => self.day = lines.day.pred_opt().filter(|&day| day != today),
            (NextDay, _) => self.day = lines.day.succ_opt().filter(|&day| day != today),
            (Today, _) => self.day = None,
            (NextFilter, _) => self.filter = Some(lines.filter.next()),
            (SidePanel, _) => self.side_wanted = Some(!self.side_shown),
            (QuickEntry, _) => self.entry.line.focus(),
            (Undo, _) => seat.undo()?,
            (_, None) => {}
            (Open, Some(listing)) => seat.outbox.push(Message::WorkThrough(listing.id.clone())),
            (OpenNext, Some(listing)) => seat.go(Destination::Session(next_session(listing, &seat.facts)?)),
            (History, Some(listing)) => seat.go(Destination::History((&listing.id.code).into())),
            (Select, Some(listing)) => {
                self.toggle(listing, lines);
                let past_its_own = lines.with_derived(listing).count() as isize;
                if let Some(next) = lines.step(Some(&listing.id), past_its_own) {
                    self.point_at(&next.id);
                }
            }
            (SelectAll, _) => self.ticked = lines.prices().map(|(listing, _)| listing.id.clone()).collect(),
            (Advance, _) => {
                let (step, sessions) = self.next_batch(lines, seat)?;
                seat.open(batch::plan(step, sessions, seat)?);
            }
            (HandOver, _) => seat.open(forms::hand_over(&self.chosen(lines), seat)),
            (Commentary, _) => seat.open(forms::commentary(&self.chosen(lines), seat)?),
            (MarketCommentary, Some(listing)) => {
                let market = listing.methodology.market().parse()?;
                seat.open(notice::write(seat.desk.word_commentary(&market, listing.id.date)?));
            }
            (Withhold, _) => seat.open(forms::withhold(&self.chosen(lines))),
            (LogCall, Some(listing)) => {
                seat.open(calls::log(listing, self.side.to_call(listing, &self.details)))
            }
            (CallList, Some(listing)) => seat.open(calls::list(listing, self.details.calls(listing), seat)?),
            (Copy, _) => {
                let wanted = |listing: &&Listing| self.ticked.is_empty() || self.ticked.contains(&listing.id);
                let listings = lines.prices().map(|(listing, _)| listing).filter(wanted);
                clipboard::copy(&seat.ctx, &cells::for_a_spreadsheet(listings.clone(), &self.details));
                seat.say(format!("Copied {} for a spreadsheet.", words::count(listings.count(), "price")));
            }
        }
        Ok(())
    }

    /// Once a batch is signed, its ticks have done their work.
    pub fn untick(&mut self, sessions: &[SessionId]) {
        self.ticked.retain(|id| !sessions.contains(id));
    }
}
