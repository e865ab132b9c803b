//! A change of methodology as the public sees it: the notice, the comments and the outcome.

use chrono::NaiveDate;

use super::Announcement;
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::register::{Draft, Materiality, Matter, NoticeKind, Response};
use crate::values::{Digest, Period, words};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Consultation {
    pub draft: Draft,
    /// The oldest first.
    pub notices: Vec<Announcement>,
    pub responses: Vec<Response>,
    /// What the rules in force ask for. `None` where the price has never been published, and so has no users.
    period: Option<Period>,
}

impl Consultation {
    /// The first notice of this kind that went out.
    pub fn published(&self, kind: NoticeKind) -> Option<&Announcement> {
        self.notices.iter().find(|announcement| {
            announcement.notice.matter.kind() == kind && announcement.published.is_some()
        })
    }

    /// The notice that the change still lacks, counting one that waits for an editor as given.
    pub fn next_notice(&self) -> Option<NoticeKind> {
        let has = |kind| {
            let mut alive = self
                .notices
                .iter()
                .filter(|announcement| announcement.is_open() || announcement.published.is_some());
            alive.any(|announcement| announcement.notice.matter.kind() == kind)
        };
        let wanted = match self.draft.proposal.materiality {
            _ if !self.draft.is_open() => self.published(NoticeKind::Proposal).map(|_| NoticeKind::Outcome),
            Materiality::Material => self.period.map(|_| NoticeKind::Proposal),
            Materiality::Emergency => self.period.map(|_| NoticeKind::Emergency),
            Materiality::Minor => None,
        };
        wanted.filter(|&kind| !has(kind))
    }

    /// The last day for comments; a later notice may have extended it.
    pub(crate) fn comments_until(&self) -> Option<NaiveDate> {
        let published = self.notices.iter().filter(|announcement| announcement.published.is_some());
        let days = published.filter_map(|announcement| match announcement.notice.matter {
            Matter::Proposal { comments_until, .. } => Some(comments_until),
            _ => None,
        });
        days.max()
    }

    /// Whether the public has been told enough for the change to be approved `today`.
    pub fn check_notice_given(&self, today: NaiveDate) -> Result<()> {
        match self.draft.proposal.materiality {
            _ if self.period.is_none() => {}
            Materiality::Minor => {}
            Materiality::Material => require!(
                self.published(NoticeKind::Proposal).is_some(),
                "A material change needs public notice, and none has been published.",
                "Draft the notice, and have an editor sign it off."
            ),
            Materiality::Emergency => require!(
                self.published(NoticeKind::Emergency).is_some(),
                "An emergency change needs a stated reason, and none has been published.",
                "Draft the notice, and have an editor sign it off."
            ),
        }
        if let Some(last_day) = self.comments_until().filter(|&last_day| today <= last_day) {
            let day = words::date(last_day);
            refuse!("Comments are open until {day}.", "Approve it after that day.");
        }
        Ok(())
    }

    /// The notice period runs from the day of the first public notice.
    pub(in crate::desk) fn check_period_from(&self, today: NaiveDate) -> Result<()> {
        let is_running = self.published(NoticeKind::Proposal).is_some();
        let is_material = self.draft.proposal.materiality == Materiality::Material;
        let Some(period) = self.period.filter(|_| is_material && !is_running) else { return Ok(()) };
        let effective = self.draft.proposal.methodology.effective;
        let earliest = period.after(today);
        let planned = words::date(effective);
        let day = words::date(earliest);
        require!(
            effective >= earliest,
            "The change needs {period} of public notice, so it cannot take effect on {planned}.",
            "Withdraw the version, and draft it again for {day} or later."
        );
        Ok(())
    }
}

impl Desk {
    /// `change` is the record that drafted the new version.
    pub(crate) fn consultation(&self, change: Digest) -> Result<Consultation> {
        let methodologies = self.methodologies()?;
        let draft = methodologies.drafts.iter().find(|draft| draft.drafted.record == change);
        let draft = draft
            .ok_or_else(|| Error::new("This desk has no such draft.", "Look at the methodology again."))?;
        let code = &draft.proposal.methodology.code;
        let has_users = !self.published_before(code, None, 1)?.is_empty();
        let rules = methodologies.nearest(code, draft.drafted.at.date_naive()).filter(|_| has_users);
        Ok(Consultation {
            draft: draft.clone(),
            notices: self.notices_on(&Matter::Outcome { change })?,
            responses: self.responses(change)?,
            period: rules.map(|rules| rules.governance.notice),
        })
    }

    /// The changes that are still in draft, or whose outcome has yet to be told.
    pub fn consultations(&self) -> Result<Vec<Consultation>> {
        let mut current = Vec::new();
        for draft in &self.methodologies()?.drafts {
            let consultation = self.consultation(draft.drafted.record)?;
            if draft.is_open() || consultation.next_notice().is_some() {
                current.push(consultation);
            }
        }
        Ok(current)
    }
}
