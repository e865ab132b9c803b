//! Notices and what became of them, the comments on a proposed change, and the masthead.

use crate::ancestry::{Actor, Stamp};
use crate::desk::Desk;
use crate::error::{refuse, require};
use crate::log::Body;
use crate::register::{Masthead, Matter, Notice, NoticeChange, Response};
use crate::values::Digest;
use crate::{Error, Result};

/// A notice, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Announcement {
    pub notice: Notice,
    pub drafted: Stamp,
    /// It stands even against a withdrawal on another desk: it is already out in the world.
    pub published: Option<Stamp>,
    pub withdrawn: Option<Stamp>,
}

impl Announcement {
    /// Waiting for an editor.
    pub fn is_open(&self) -> bool {
        self.published.is_none() && self.withdrawn.is_none()
    }

    pub fn may_publish(&self, actor: &Actor) -> Result<()> {
        self.check_open().and_then(|()| self.check_signer(actor))
    }

    pub fn may_withdraw(&self, actor: &Actor) -> Result<()> {
        self.check_open().and_then(|()| self.check_withdrawer(actor))
    }

    fn check_open(&self) -> Result<()> {
        require!(self.published.is_none(), "That notice is published.", "Draft another to put it right.");
        require!(self.withdrawn.is_none(), "That notice was withdrawn.", "Draft it again.");
        Ok(())
    }

    pub(in crate::desk) fn check_signer(&self, actor: &Actor) -> Result<()> {
        actor.as_editor("sign off a notice")?;
        require!(
            self.drafted.author != actor.name,
            "You drafted this notice, so you cannot sign it off.",
            "Ask another editor, or have a colleague draft it."
        );
        Ok(())
    }

    pub(in crate::desk) fn check_withdrawer(&self, actor: &Actor) -> Result<()> {
        match self.drafted.author == actor.name {
            true => Ok(()),
            false => actor.as_editor("withdraw a colleague's notice"),
        }
    }
}

fn no_such_notice() -> Error {
    Error::new("This desk has no such notice.", "Look at the list of notices.")
}

impl Desk {
    /// The notice that the record `draft` drafted.
    pub fn announcement(&self, draft: Digest) -> Result<Announcement> {
        self.announcement_at(self.place_of(draft)?.ok_or_else(no_such_notice)?.seq)
    }

    /// The latest notices and then as many of the latest commentaries, whatever became of them; the newest first.
    pub fn announcements(&self, most: u32) -> Result<Vec<Announcement>> {
        // Only a commentary's subject has a space in it.
        let sql = "SELECT seq FROM announcement WHERE deed = 'draft' AND (subject LIKE '% %') = ?1 \
                   ORDER BY seq DESC LIMIT ?2";
        self.announcements_at([self.values(sql, (false, most))?, self.values(sql, (true, most))?].concat())
    }

    /// Those that wait for an editor, the oldest first.
    pub fn unsigned_notices(&self) -> Result<Vec<Announcement>> {
        self.announcements_at(self.values(
            "SELECT seq FROM announcement JOIN record USING (seq) WHERE deed = 'draft' AND lower(hex(id)) NOT IN \
                 (SELECT subject FROM announcement WHERE deed IN ('publish', 'withdraw')) ORDER BY seq",
            [],
        )?)
    }

    /// Those on the same change, or on the same market's day; the oldest first.
    pub(crate) fn notices_on(&self, matter: &Matter) -> Result<Vec<Announcement>> {
        self.announcements_at(self.deeds("draft", &matter.subject())?)
    }

    /// The market's comments on a proposed change, the oldest first.
    pub(crate) fn responses(&self, change: Digest) -> Result<Vec<Response>> {
        let mut responses = Vec::new();
        for seq in self.deeds("respond", &change.to_string())? {
            if let Body::Notices(NoticeChange::Respond(response)) = self.record_at(seq)?.1.body {
                responses.push(response);
            }
        }
        Ok(responses)
    }

    pub fn masthead(&self) -> Result<Masthead> {
        let latest = self.deeds("masthead", "")?.pop().map(|seq| self.record_at(seq)).transpose()?;
        Ok(match latest.map(|(_, record)| record.body) {
            Some(Body::Notices(NoticeChange::Masthead(masthead))) => masthead,
            _ => Masthead::default(),
        })
    }

    /// In an order that is the same on every desk.
    fn deeds(&self, deed: &str, subject: &str) -> Result<Vec<i64>> {
        self.values(
            "SELECT seq FROM announcement JOIN trail USING (seq) JOIN record USING (seq) \
                 WHERE (deed, subject) = (?1, ?2) ORDER BY depth, id",
            (deed, subject),
        )
    }

    fn announcements_at(&self, seqs: Vec<i64>) -> Result<Vec<Announcement>> {
        seqs.into_iter().map(|seq| self.announcement_at(seq)).collect()
    }

    fn announcement_at(&self, seq: i64) -> Result<Announcement> {
        let (draft, record) = self.record_at(seq)?;
        let Body::Notices(NoticeChange::Draft(notice)) = record.body else {
            refuse!("That record is not a notice.", "Look at the list of notices.");
        };
        let stamp = |seq| self.trail_entry(seq)?.map(|entry| entry.by).ok_or_else(no_such_notice);
        let first = |deed| self.deeds(deed, &draft.to_string())?.first().copied().map(stamp).transpose();
        Ok(Announcement {
            notice,
            drafted: stamp(seq)?,
            published: first("publish")?,
            withdrawn: first("withdraw")?,
        })
    }
}
