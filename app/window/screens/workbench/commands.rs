//! What each session command needs, and what it does.

use pricedesk_core::desk::Request;
use pricedesk_core::point::{Ground, Verdict};
use pricedesk_core::pricing::{Nudge, Status};
use pricedesk_core::session::Edit;
use pricedesk_core::values::PriceRange;
use pricedesk_core::{Error, Result};

use super::{
    Deciding, Matter, Scene, Workbench, Writing, moving, notices, objections, point_forms, price_forms, route,
};
use crate::window::dialogs::import::{self, Input, Target};
use crate::window::dialogs::{export, timetable};
use crate::window::seat::command::SessionCommand;
use crate::window::seat::{Destination, Seat};

fn only_if(holds: bool, cause: &str, remedy: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new(cause, remedy)) }
}

fn none_selected() -> Error {
    Error::new("No point is selected.", "Click one, or use the arrow keys.")
}

fn offer(scene: &Scene, command: SessionCommand) -> Option<PriceRange> {
    let mut keyed = SessionCommand::OFFERS.into_iter().zip(&scene.offers);
    keyed.find(|&(key, _)| key == command).map(|(_, &(_, range))| range)
}

impl Workbench {
    /// Asked before a form is opened; the desk checks again when the action is taken.
    pub fn allowed(&self, command: SessionCommand, seat: &Seat) -> Result<()> {
        use SessionCommand::*;
        let scene =
            self.scene.as_ref().ok_or_else(|| Error::new("No session is open.", "Open one from Today."))?;
        let session = &scene.view.session;
        let rules = &scene.view.methodology;
        let editable = || scene.may_edit.clone();
        let selected = || {
            self.cursor(scene).ok_or_else(none_selected)?;
            self.selection(scene).try_for_each(|at| session.sheet.entries[at].may_change())
        };

        if !matches!(command, Export | CopyText | Plot | Filter | Trail | NextOpen) {
            seat.facts.may_write()?;
        }
        match command {
            // Each depends on what is shown, which is about to change.
            Toggle | Undo | Advance | Amend | EditCell | Rate | SetPrice | Commentary | Settings
                if self.scenes.running().is_some() =>
            {
                Err(Error::new("The price is still being worked out.", "Try again in a moment."))
            }
            QuickEntry | AddPoint | Import => {
                editable()?;
                only_if(
                    rules.calculation.takes_points(),
                    "This price is worked out from other prices.",
                    "Enter the points there.",
                )
            }
            Toggle | Retain | Exclude => {
                editable().and_then(|()| selected())?;
                let eligible = self
                    .selection(scene)
                    .any(|at| scene.view.assessment.points[at].status != Status::Ineligible);
                only_if(
                    eligible,
                    "An ineligible point cannot be counted, so it takes no decision.",
                    "Amend it if it was mistyped.",
                )
            }
            Amend | EditCell | Move | Strike | Cancel | Rate | Attach | CallNote => {
                editable().and_then(|()| selected())
            }
            Commentary | Settings => editable(),
            NextOpen => only_if(self.next_open(scene).is_some(), "No point needs a decision.", "Carry on."),
            Undo if self.deciding.is_some() => Ok(()),
            Undo => editable().and(only_if(
                scene.undoable.is_some(),
                "There is nothing of yours to undo here.",
                "Only your latest actions can be.",
            )),
            SetPrice => scene.may_set_price(),
            FirstOffer | SecondOffer | ThirdOffer | FourthOffer => scene.may_set_price().and(only_if(
                offer(scene, command).is_some(),
                "There are not so many prices on offer.",
                "Step an end with the arrow keys, or set another price.",
            )),
            LowDown | LowUp | HighDown | HighUp => scene.may_set_price().and(only_if(
                scene.assessment().price.range().is_some(),
                "There is no price to move yet.",
                "Add a point, or set another price.",
            )),
            ClearPrice => editable().and(only_if(
                session.sheet.judgements.price.is_some(),
                "The price is the suggested one.",
                "Nothing is needed.",
            )),
            BringForward => editable().and(only_if(
                rules.screen.look_back_days.is_some(),
                "This price's rules do not look back.",
                "Use this window's points.",
            )),
            Advance => {
                only_if(
                    self.deciding.is_none(),
                    "A decision is waiting for its rationale.",
                    "Finish or cancel it.",
                )?;
                let writing = self.commentaries.get(&(session.id.clone(), seat.signer.name.clone()));
                let is_unsaved = editable().is_ok() && writing.is_some_and(Writing::is_changed);
                only_if(!is_unsaved, "The commentary is not saved yet.", "Save or discard it.")?;
                scene.may_advance.clone()
            }
            Return => session.may_return(&seat.facts.actor.clone()?),
            TakeOver => seat.desk.may_take_over(&seat.signer, session),
            Exception => session.may_make_exception(&seat.facts.actor.clone()?),
            Reschedule => editable().and(seat.facts.as_editor("change a session's time")),
            Delay => session.may_delay(),
            Withhold => session.may_withhold(&seat.facts.actor.clone()?),
            NonMarket => {
                only_if(
                    rules.governance.non_market_adjustments,
                    "This price's rules have no non-market adjustments.",
                    "Draft a new version first.",
                )?;
                editable().and(seat.facts.as_editor("give this notice"))
            }
            Correct => session.may_correct(),
            DropCorrection => session.may_drop_correction(),
            Object => session.may_object(),
            Export | CopyText => scene.bulletin.as_ref().map(drop).map_err(Clone::clone),
            Plot => only_if(!scene.entries().is_empty(), "There are no points to plot.", "Add some first."),
            Comment | Filter | Trail => Ok(()),
        }
    }

    pub fn run(&mut self, command: SessionCommand, seat: &mut Seat) {
        if let Err(error) = self.allowed(command, seat).and_then(|()| self.perform(command, seat)) {
            seat.fail(error);
        }
    }

    fn perform(&mut self, command: SessionCommand, seat: &mut Seat) -> Result<()> {
        use SessionCommand::*;
        let Some(scene) = self.scene.clone() else { return Ok(()) };
        let id = scene.subject.id.clone();
        let cursor = self.cursor(&scene);
        let selected = || cursor.ok_or_else(none_selected);
        let mut act = |request, done: &str| seat.act(&id, request, done).map(|next| seat.see_through(next));
        match command {
            QuickEntry => self.quick.focus(),
            Filter => self.hierarchy.focus_filter(),
            Plot => self.plot_wanted = Some(!self.plot_shown),
            NextOpen => {
                if let Some(at) = self.next_open(&scene) {
                    self.hierarchy.select(scene.id_at(at));
                }
            }
            Retain => self.begin(&scene, Verdict::Retain),
            Exclude => self.begin(&scene, Verdict::Exclude),
            Toggle => return self.toggle(&scene, seat),
            Strike => self.void(Ground::EnteredInError),
            Cancel => self.void(Ground::Cancelled),
            EditCell => self.hierarchy.edit_the_price(),
            Move => seat.open(moving::dialog(&scene, self.hierarchy.selected.clone())),
            FirstOffer | SecondOffer | ThirdOffer | FourthOffer => {
                return offer(&scene, command).map_or(Ok(()), |range| self.take(&scene, seat, range));
            }
            LowDown => self.nudge(&scene, Nudge::LowDown),
            LowUp => self.nudge(&scene, Nudge::LowUp),
            HighDown => self.nudge(&scene, Nudge::HighDown),
            HighUp => self.nudge(&scene, Nudge::HighUp),
            Undo if self.deciding.is_some() => self.deciding = None,
            Undo => {
                self.hierarchy.reveal_selection();
                act(Request::Undo, &format!("Undone: {}.", scene.undoable.as_deref().unwrap_or_default()))?
            }
            ClearPrice => act(Request::Edit(vec![Edit::Price(None)]), "Back to the suggested price.")?,
            BringForward => act(Request::BringForward, "Brought in the previous session's retained points.")?,
            DropCorrection => seat.open(notices::drop_correction(id)),
            Advance => seat.open(route::confirm(scene)),
            AddPoint => seat.open(point_forms::point(&scene, None, seat)),
            Amend => seat.open(point_forms::point(&scene, cursor, seat)),
            Rate => seat.open(point_forms::confidence(&scene, selected()?)),
            Attach => seat.open(point_forms::attach(&scene, selected()?)),
            CallNote => seat.open(point_forms::call_note(&scene, selected()?)),
            Comment => seat.open(notices::comment(&scene, cursor)),
            Import => seat.open(import::dialog(Target::Points(id), Input::Ask)),
            SetPrice => seat.open(price_forms::set_price(scene)),
            Commentary => self
                .commentaries
                .entry((id, seat.signer.name.clone()))
                .or_insert_with(|| Writing::on(&scene))
                .focus(),
            Settings => seat.open(price_forms::settings(&scene)),
            Return => seat.open(notices::send_back(&scene, seat)),
            TakeOver => seat.open(route::take_over(id)),
            Exception => seat.open(route::exception(scene)),
            Reschedule => seat.open(timetable::reschedule(&scene.view.methodology, Some(id.date), seat)),
            Delay => seat.open(notices::delay(id)),
            Withhold => seat.open(notices::withhold(id)),
            NonMarket => seat.open(notices::non_market(id)),
            Correct => seat.open(notices::correct(&scene)),
            Object => seat.open(objections::log(&scene, seat)),
            Export => seat.open(export::session(id, None, seat)),
            Trail => seat.go(Destination::Trail(id)),
            CopyText => {
                seat.ctx.copy_text(scene.bulletin.as_ref().map_err(Clone::clone)?.text());
                seat.say("Copied the publication as text.");
            }
        }
        Ok(())
    }

    /// The indexes of the selected points.
    pub(super) fn selection(&self, scene: &Scene) -> impl DoubleEndedIterator<Item = usize> {
        self.hierarchy.selected.iter().filter_map(|&id| scene.position(id))
    }

    pub(super) fn cursor(&self, scene: &Scene) -> Option<usize> {
        self.selection(scene).next_back()
    }

    fn next_open(&self, scene: &Scene) -> Option<usize> {
        let entries = scene.entries();
        let points = &scene.assessment().points;
        let start = self.cursor(scene).map_or(0, |at| at + 1);
        (start..entries.len()).chain(0..start).find(|&at| points[at].needs_decision(&entries[at]))
    }

    fn begin(&mut self, scene: &Scene, verdict: Verdict) {
        let eligible =
            self.selection(scene).filter(|&at| scene.view.assessment.points[at].status != Status::Ineligible);
        self.deciding =
            Some(Deciding::new(Matter::Points(eligible.map(|at| scene.id_at(at)).collect(), verdict)));
        self.hierarchy.reveal_selection();
    }

    fn void(&mut self, ground: Ground) {
        self.deciding = Some(Deciding::new(Matter::Void(self.hierarchy.selected.clone(), ground)));
        self.hierarchy.reveal_selection();
    }

    /// The suggestion is the rules' own, so going back to it needs no reason.
    fn take(&mut self, scene: &Scene, seat: &mut Seat, range: PriceRange) -> Result<()> {
        let is_set = scene.view.session.sheet.judgements.price.is_some();
        if is_set && scene.view.assessment.suggestion.range() == Some(range) {
            self.deciding = None;
            return self.perform(SessionCommand::ClearPrice, seat);
        }
        self.propose(scene, range);
        Ok(())
    }

    fn nudge(&mut self, scene: &Scene, nudge: Nudge) {
        // A large session's scene may be a key or two behind.
        let present = match self.deciding.as_ref().map(|deciding| &deciding.matter) {
            Some(&Matter::Price(proposed)) => Some(proposed),
            _ => scene.view.assessment.price.range(),
        };
        if let Some(present) = present {
            self.propose(scene, scene.levels.nudge(present, nudge));
        }
    }

    /// Shows `range` as the price, and asks why. A reason that was begun is kept.
    pub(super) fn propose(&mut self, scene: &Scene, range: PriceRange) {
        match self.deciding.as_mut().filter(|deciding| deciding.is_on_the_price()) {
            _ if scene.view.assessment.price.range() == Some(range) => self.deciding = None,
            Some(deciding) => deciding.matter = Matter::Price(range),
            None => self.deciding = Some(Deciding::new(Matter::Price(range))),
        }
    }

    /// Ticking an ordinary point again only takes back its exclusion, which needs no rationale.
    fn toggle(&mut self, scene: &Scene, seat: &mut Seat) -> Result<()> {
        let points = &scene.view.assessment.points;
        let same = |deciding: &mut Deciding| match &deciding.matter {
            Matter::Points(points, _) => *points == self.hierarchy.selected,
            _ => false,
        };
        if self.deciding.take_if(same).is_some() {
            return Ok(());
        }
        if self.cursor(scene).is_some_and(|at| points[at].status == Status::Retained) {
            self.begin(scene, Verdict::Exclude);
        } else if self.selection(scene).any(|at| points[at].is_outlier() || !points[at].reasons.is_empty()) {
            self.begin(scene, Verdict::Retain);
        } else {
            self.deciding = None;
            let request = Request::decide(self.selection(scene).map(|at| scene.id_at(at)), None);
            let next = seat.act(&scene.subject.id, request, "Counted again.")?;
            seat.see_through(next);
        }
        Ok(())
    }
}
