//! Signed records, the only truth a desk holds. A record's bytes are kept as written; its id is their hash.

use std::sync::Arc;
use std::{fmt, slice};

use serde::{Deserialize, Serialize};

use crate::error::require;
use crate::keys::{KeyId, Purpose, SecretKey, Signature};
use crate::register::{
    Call, CaseChange, CatalogueChange, MethodologyChange, NoticeChange, PeopleChange, RosterChange,
    SeriesChange, SourceChange, TimetableChange,
};
use crate::session::{Action, Attachment, SessionId};
use crate::values::{Digest, Instant, check_date};
use crate::{Error, Result};

pub(crate) const FORMAT: u32 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record {
    pub format: u32,
    /// The founding record; `None` in that record itself.
    pub desk: Option<Digest>,
    pub author: KeyId,
    /// By the author's clock. It is shown, and never orders anything.
    pub at: Instant,
    /// The last record that the same key wrote, in any stream.
    pub previous: Option<Digest>,
    /// The heads of the people register that the author's permission is judged by.
    pub people: Vec<Digest>,
    /// The heads of its own stream that the author had seen.
    pub parents: Vec<Digest>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Body {
    Session(SessionId, Action),
    People(PeopleChange),
    Methodologies(CatalogueChange),
    Sources(SourceChange),
    Calendars(TimetableChange),
    Series(SeriesChange),
    Cases(CaseChange),
    Notices(NoticeChange),
    Roster(RosterChange),
    Call(Call),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stream {
    Session(SessionId),
    People,
    Methodologies,
    Sources,
    Calendars,
    Series,
    Cases,
    Notices,
    Roster,
    Calls,
}

impl fmt::Display for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Session(id) => return write!(f, "{}/{}", id.code, id.date),
            Self::People => "people",
            Self::Methodologies => "methodologies",
            Self::Sources => "sources",
            Self::Calendars => "calendars",
            Self::Series => "series",
            Self::Cases => "cases",
            Self::Notices => "notices",
            Self::Roster => "roster",
            Self::Calls => "calls",
        })
    }
}

impl Stream {
    /// The session that a stream's name stands for, if it is one.
    pub fn session_named(name: &str) -> Option<SessionId> {
        let (code, date) = name.split_once('/')?;
        Some(SessionId { code: code.parse().ok()?, date: date.parse().ok()? })
    }
}

impl Body {
    pub fn stream(&self) -> Stream {
        match self {
            Self::Session(id, _) => Stream::Session(id.clone()),
            Self::People(_) => Stream::People,
            Self::Methodologies(_) => Stream::Methodologies,
            Self::Sources(_) => Stream::Sources,
            Self::Calendars(_) => Stream::Calendars,
            Self::Series(_) => Stream::Series,
            Self::Cases(_) => Stream::Cases,
            Self::Notices(_) => Stream::Notices,
            Self::Roster(_) => Stream::Roster,
            Self::Call(_) => Stream::Calls,
        }
    }

    fn upgrade_from_format_1(&mut self) {
        let all = match self {
            Self::Methodologies(CatalogueChange::Rules(MethodologyChange::Create(prices))) => {
                prices.as_mut_slice()
            }
            Self::Methodologies(CatalogueChange::Rules(MethodologyChange::Draft(draft))) => {
                slice::from_mut(&mut draft.methodology)
            }
            Self::Session(_, Action::Submit(submission)) => {
                slice::from_mut(&mut Arc::make_mut(submission).methodology)
            }
            _ => &mut [],
        };
        for rules in all {
            Arc::make_mut(rules).upgrade_from_format_1();
        }
    }

    pub fn attachments(&self) -> Vec<&Attachment> {
        match self {
            Self::Session(_, action) => action.attachments(),
            Self::Series(change) => change.file.iter().collect(),
            Self::Notices(NoticeChange::Masthead(masthead)) => masthead.logo.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Record {
    /// The records that it cannot be judged without, other than its author's previous one.
    pub fn grounds(&self) -> impl Iterator<Item = Digest> {
        let cited = match &self.body {
            Body::Session(_, Action::Submit(submission)) => Some(submission.rules),
            Body::Notices(NoticeChange::Publish { draft } | NoticeChange::Withdraw { draft }) => Some(*draft),
            _ => None,
        };
        self.desk.into_iter().chain(self.people.iter().chain(&self.parents).copied()).chain(cited)
    }

    pub fn sign(&self, key: &SecretKey) -> Result<Signed> {
        let bytes = serde_json::to_vec(self)?;
        let id = Digest::of(&bytes);
        Ok(Signed { id, signature: key.sign(Purpose::Record, id), bytes })
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Format {
            format: u32,
        }
        let record = serde_json::from_slice::<Self>(bytes);
        let format = record.as_ref().map_or_else(
            |_| serde_json::from_slice(bytes).map_or(FORMAT, |head: Format| head.format),
            |record| record.format,
        );
        require!(
            format <= FORMAT,
            "A record was written by a newer version of Pricedesk.",
            "Update Pricedesk."
        );
        let mut record = record?;
        if record.format == 1 {
            record.body.upgrade_from_format_1();
        }
        check_date(record.at.date_naive())?;
        if let Body::Session(id, _) = &record.body {
            check_date(id.date)?;
        }
        Ok(record)
    }
}

/// A record as it is stored and sent.
#[derive(Clone, Debug)]
pub(crate) struct Signed {
    pub id: Digest,
    pub bytes: Vec<u8>,
    pub signature: Signature,
}

impl Signed {
    pub fn new(bytes: Vec<u8>, signature: Signature) -> Self {
        Self { id: Digest::of(&bytes), bytes, signature }
    }

    /// The record, once its signature has been checked.
    pub fn open(&self) -> Result<Record> {
        let record = Record::read(&self.bytes)?;
        require!(
            record.author.signed(Purpose::Record, self.id, &self.signature),
            "A record's signature is not its author's.",
            "It was changed after it was written; take it from a backup or another desk."
        );
        Ok(record)
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::new(
            format!("Stored data is damaged: {error}."),
            "Run Verify, and restore a backup if it finds faults.",
        )
    }
}
