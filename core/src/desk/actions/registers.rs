//! Reading and changing the methodologies, calendars and cases.

use std::sync::Arc;

use crate::Result;
use crate::ancestry::Role;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology::Methodology;
use crate::register::{
    CalendarChange, CaseChange, CaseKind, Cases, Methodologies, MethodologyChange, NewCase, Service,
};
use crate::session::{Session, SessionId};
use crate::values::{Calendars, Name, PriceRange};

/// How many recent prices a draft methodology is tried against.
const BACKTEST_SESSIONS: usize = 10;

impl Desk {
    pub fn methodologies(&self) -> Result<Arc<Methodologies>> {
        self.current(&())
    }

    pub fn calendars(&self) -> Result<Arc<Calendars>> {
        self.current(&())
    }

    pub fn cases(&self) -> Result<Arc<Cases>> {
        self.current(&())
    }

    pub fn change_methodologies(&self, signer: &Signer, change: MethodologyChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Methodologies(change)).map(drop))
    }

    pub fn change_calendar(&self, signer: &Signer, change: CalendarChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Calendars(change)).map(drop))
    }

    pub fn change_cases(&self, signer: &Signer, change: CaseChange) -> Result<()> {
        self.at_once(|| {
            match &change {
                CaseChange::Open(new) => self.check_owner(new, &new.owner, &signer.name)?,
                CaseChange::Assign { case, owner } => {
                    let cases = self.cases()?;
                    let case = cases.open(*case)?;
                    self.check_owner(&case.terms, owner, &case.opened.author)?;
                }
                CaseChange::Note { .. } | CaseChange::Close { .. } => {}
            }
            self.append(signer, Body::Cases(change)).map(drop)
        })
    }

    fn check_owner(&self, case: &NewCase, owner: &Name, opener: &Name) -> Result<()> {
        let people = self.people()?;
        let person = people.get(owner)?;
        require!(person.service == Service::Active, "{owner} has been deactivated.", "Choose someone else.");
        match (case.kind, &case.session) {
            (CaseKind::Complaint, Some(id)) => require!(
                !self.current::<Session>(id)?.involves(owner),
                "{owner} took part in {id}, so cannot investigate a complaint about it.",
                "Choose someone who was not involved. If there is nobody, an editor adds a person to investigate."
            ),
            (CaseKind::Concern, _) => {
                require!(person.role == Role::Editor, "A concern is escalated to an editor.", "Choose one.")
            }
            (CaseKind::Declaration, _) => {
                require!(owner != opener, "Nobody reviews their own declaration.", "Choose a colleague.")
            }
            (CaseKind::Complaint, None) => {}
        }
        Ok(())
    }

    /// Recent sessions, newest first: what their rules suggested, and what `draft` would have.
    pub fn backtest(&self, draft: &Methodology) -> Result<Vec<(chrono::NaiveDate, [Option<PriceRange>; 2])>> {
        draft.check()?;
        let mut results = Vec::new();
        for published in self.published_before(&draft.code, None, BACKTEST_SESSIONS)? {
            let session =
                self.current::<Session>(&SessionId { code: draft.code.clone(), date: published.date })?;
            let Some(latest) = session.publications().pop() else { continue };
            let (submission, sheet) = (&latest.round.submission, session.sheet_of(latest.round));
            let context = self.context(draft, published.date, &sheet.entries, Some(&submission.context))?;
            let context =
                crate::pricing::Context { previous: submission.context.previous.clone(), ..context };
            let window = draft.timetable(&*self.calendars()?).window(published.date);
            let context = match draft.schedule == submission.methodology.schedule
                && draft.screen == submission.methodology.screen
            {
                true => context,
                false => crate::pricing::Context { window, ..context },
            };
            let both = [submission.inputs(&sheet), sheet.inputs(draft, &context)];
            results.push((published.date, both.map(|inputs| inputs.assess().suggestion.range())));
        }
        Ok(results)
    }
}
