//! Reading and changing the methodologies, calendars and cases.

use std::sync::Arc;

use crate::Result;
use crate::ancestry::Role;
use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::register::{
    CalendarChange, CaseChange, CaseKind, Cases, CatalogueChange, Mend, Methodologies, MethodologyChange,
    NewCase, Service, TimetableChange,
};
use crate::session::Session;
use crate::values::{Calendars, Name};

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
        self.at_once(|| {
            if let MethodologyChange::Approve { draft } = change {
                self.methodologies()?.may_approve(draft, &self.actor(signer)?)?;
                self.consultation(draft)?.check_notice_given(self.now().date_naive())?;
            }
            let proposed = match &change {
                MethodologyChange::Create(prices) => prices.as_slice(),
                MethodologyChange::Draft(proposal) => std::slice::from_ref(&proposal.methodology),
                _ => &[],
            };
            let calendars = self.calendars()?;
            for rules in proposed {
                rules.timetable(&calendars).check_calendar()?;
            }
            self.append(signer, Body::Methodologies(CatalogueChange::Rules(change))).map(drop)
        })
    }

    /// All of them, or none.
    pub fn draft_mends(&self, signer: &Signer, mends: &[Mend]) -> Result<()> {
        self.at_once(|| {
            for mend in mends {
                self.change_methodologies(signer, MethodologyChange::Draft(mend.proposal.clone()))?;
            }
            Ok(())
        })
    }

    pub fn change_calendar(&self, signer: &Signer, change: CalendarChange) -> Result<()> {
        self.at_once(|| self.append(signer, Body::Calendars(TimetableChange::Day(change))).map(drop))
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
        require!(person.role != Role::ReadOnly, "{owner} can only read.", "Choose someone else.");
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
}
