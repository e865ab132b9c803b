//! Complaints, escalated concerns and declarations of interest: one kind of case serves them all.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::Register;
use crate::ancestry::{Actor, Stamp};
use crate::error::require;
use crate::session::{Remark, SessionId};
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Name, check_date, words};
use crate::{Error, Result};

vocabulary! {
    #[derive(Default)]
    pub enum CaseKind {
        #[default]
        Complaint = "complaint", "Complaint";
        /// Pressure or an inducement from a source, or a doubt about its data.
        Concern = "concern", "Escalated concern";
        Declaration = "declaration", "Declaration of interests";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum CaseChange {
    Open(NewCase),
    Note { case: Digest, text: String },
    Assign { case: Digest, owner: Name },
    Close { case: Digest, outcome: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewCase {
    pub kind: CaseKind,
    pub subject: String,
    pub detail: String,
    pub session: Option<SessionId>,
    pub owner: Name,
    pub due: NaiveDate,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub opened: Stamp,
    pub terms: NewCase,
    pub notes: Vec<Remark>,
    pub outcome: Option<Remark>,
}

impl Case {
    pub fn may_close(&self, person: &Name) -> Result<()> {
        let owner = &self.terms.owner;
        require!(
            owner == person,
            "Only {owner}, who owns the case, can close it.",
            "An editor can reassign it."
        );
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cases(pub Vec<Case>);

impl Cases {
    pub(crate) fn open(&self, record: Digest) -> Result<&Case> {
        let case = self.0.iter().find(|case| case.opened.record == record && case.outcome.is_none());
        case.ok_or_else(|| Error::new("That case is not open.", "Look at the cases again."))
    }
}

impl Register for Cases {
    type Change = CaseChange;

    fn empty() -> Result<Self> {
        Ok(Self::default())
    }

    fn check(&self, change: &CaseChange, actor: &Actor) -> Result<()> {
        let (what, text) = match change {
            CaseChange::Open(new) => ("subject", check_date(new.due).map(|_| &new.subject)?),
            CaseChange::Note { case, text } => ("note", self.open(*case).map(|_| text)?),
            CaseChange::Assign { case, .. } => {
                return self.open(*case).and(actor.as_editor("reassign a case"));
            }
            CaseChange::Close { case, outcome } => {
                self.open(*case)?.may_close(&actor.name)?;
                ("outcome", outcome)
            }
        };
        require!(!text.trim().is_empty(), "The {what} is blank.", "Type it.");
        Ok(())
    }

    fn apply(&mut self, change: &CaseChange, stamp: &Stamp) {
        let record = match change {
            CaseChange::Open(new) => {
                return self.0.push(Case {
                    opened: stamp.clone(),
                    terms: new.clone(),
                    notes: Vec::new(),
                    outcome: None,
                });
            }
            CaseChange::Note { case, .. }
            | CaseChange::Assign { case, .. }
            | CaseChange::Close { case, .. } => *case,
        };
        let Some(case) = self.0.iter_mut().find(|case| case.opened.record == record) else { return };
        let remark = |text: &String| Remark { by: stamp.clone(), text: text.clone() };
        match change {
            CaseChange::Note { text, .. } => case.notes.push(remark(text)),
            CaseChange::Assign { owner, .. } => case.terms.owner = owner.clone(),
            CaseChange::Close { outcome, .. } => case.outcome = Some(remark(outcome)),
            CaseChange::Open(_) => {}
        }
    }

    fn narrate(&self, change: &CaseChange) -> String {
        let title = |new: &NewCase| format!("the {} \"{}\"", words::lower(new.kind), new.subject);
        let of = |case: &Digest| self.open(*case).map_or("a case".into(), |case| title(&case.terms));
        match change {
            CaseChange::Open(new) => {
                format!("logged {}, for {} by {}", title(new), new.owner, words::date(new.due))
            }
            CaseChange::Note { case, text } => format!("noted on {}: {text}", of(case)),
            CaseChange::Assign { case, owner } => format!("gave {} to {owner}", of(case)),
            CaseChange::Close { case, outcome } => format!("closed {}: {outcome}", of(case)),
        }
    }
}
