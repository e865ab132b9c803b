//! Everything that can be done in a session. These types are the stored format.

use std::sync::Arc;

use chrono::NaiveDate;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Finding, PointId, SessionId, Submission};
use crate::point::{Decision, Point, SetConfidence};
use crate::pricing::SetPrice;
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Name};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Action {
    Edit(Edits),
    Submit(Arc<Submission>),
    /// Citing the submission's hash is what stops an approval carrying over to changed content.
    Approve {
        submission: Digest,
    },
    SignOff {
        submission: Digest,
        /// Why its reviewer signs it off too, where the rules allow that as an exception.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        exception: Option<String>,
    },
    Publish {
        submission: Digest,
    },
    /// Moves the publication to another editor's laptop.
    TakeOver {
        submission: Digest,
        reason: String,
    },
    /// Sends the session back to draft; by its submitter, this is a withdrawal.
    Return {
        reason: String,
    },
    Withhold {
        reason: String,
    },
    Delay {
        notice: String,
    },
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
    Object {
        from: Name,
        received: NaiveDate,
        text: String,
        evidence: Vec<Evidence>,
    },
    Answer {
        objection: Digest,
        finding: Finding,
        reason: String,
    },
    /// The review of an answer, and then its sign-off.
    Endorse {
        answer: Digest,
    },
    Confirm,
}

impl Action {
    /// Whether it concerns subscribers beyond the price itself.
    pub fn is_notice(&self) -> bool {
        use Action::*;
        matches!(
            self,
            Withhold { .. }
                | Delay { .. }
                | Correct(_)
                | NonMarketNotice { .. }
                | Object { .. }
                | Answer { .. }
                | Endorse { .. }
                | Confirm
                | DropCorrection
        )
    }

    /// The files that it cites.
    pub fn attachments(&self) -> Vec<&Attachment> {
        match self {
            Self::Edit(Edits { edits, file, .. }) => {
                let attached = edits.iter().filter_map(|edit| match edit {
                    Edit::Attach { evidence, .. } => evidence.file(),
                    _ => None,
                });
                file.iter().chain(attached).collect()
            }
            Self::Object { evidence, .. } => evidence.iter().filter_map(Evidence::file).collect(),
            _ => Vec::new(),
        }
    }
}

/// One action's changes to the sheet; they are undone together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Edits {
    pub edits: Vec<Edit>,
    /// The file that the points were imported from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<Attachment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub batch: Option<Batch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undoes: Option<Digest>,
    /// Why a conflict was settled this way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settles: Option<String>,
}

/// Marks the records that one action wrote to several sessions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Batch {
    pub id: Digest,
    pub sessions: Vec<SessionId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Edit {
    Add {
        id: PointId,
        #[serde(rename = "ref", skip_serializing_if = "Option::is_none")]
        reference: Option<Name>,
        point: Arc<Point>,
        #[serde(skip_serializing_if = "Option::is_none")]
        decision: Option<Decision>,
        /// The session it was entered in, where this is its linked copy.
        #[serde(skip_serializing_if = "Option::is_none")]
        origin: Option<SessionId>,
    },
    /// Only ever the undoing of an `Add`.
    Remove {
        id: PointId,
    },
    Amend {
        id: PointId,
        point: Arc<Point>,
    },
    Decide {
        id: PointId,
        decision: Option<Decision>,
    },
    Rate {
        id: PointId,
        confidence: Option<SetConfidence>,
    },
    Attach {
        id: PointId,
        evidence: Evidence,
    },
    /// Only ever the undoing of an `Attach`.
    Detach {
        id: PointId,
        evidence: Evidence,
    },
    Price(Option<SetPrice>),
    Commentary(String),
    OutlierPercent(Option<Decimal>),
    ChangeNotApplicable(bool),
}

/// What an edit writes to. Concurrent different edits to one slot are a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Slot {
    Terms(PointId),
    Decision(PointId),
    Confidence(PointId),
    Price,
    Commentary,
    OutlierPercent,
    ChangeNotApplicable,
}

impl Edit {
    /// It enters a point or amends one.
    pub(crate) fn gives_terms(&self) -> bool {
        matches!(self, Self::Add { .. } | Self::Amend { .. })
    }

    pub(super) fn point(&self) -> Option<PointId> {
        match *self {
            Self::Add { id, .. }
            | Self::Remove { id }
            | Self::Amend { id, .. }
            | Self::Decide { id, .. }
            | Self::Rate { id, .. }
            | Self::Attach { id, .. }
            | Self::Detach { id, .. } => Some(id),
            _ => None,
        }
    }

    /// `None` for the edits that always merge.
    pub(super) fn slot(&self) -> Option<Slot> {
        Some(match *self {
            Self::Add { id, decision: Some(_), .. } => Slot::Decision(id),
            Self::Add { .. } | Self::Remove { .. } | Self::Attach { .. } | Self::Detach { .. } => {
                return None;
            }
            Self::Amend { id, .. } => Slot::Terms(id),
            Self::Decide { id, .. } => Slot::Decision(id),
            Self::Rate { id, .. } => Slot::Confidence(id),
            Self::Price(_) => Slot::Price,
            Self::Commentary(_) => Slot::Commentary,
            Self::OutlierPercent(_) => Slot::OutlierPercent,
            Self::ChangeNotApplicable(_) => Slot::ChangeNotApplicable,
        })
    }
}

/// A file kept on the desk, found by its hash.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attachment {
    pub name: String,
    pub digest: Digest,
}

impl Attachment {
    /// Its name with nothing left in it that a file system would act on.
    pub fn safe_name(&self) -> String {
        let keep =
            |letter: char| if letter.is_alphanumeric() || " -_.".contains(letter) { letter } else { '_' };
        let name: String = self.name.chars().map(keep).take(60).collect();
        format!("{:.8}-{}", self.digest, name.trim_matches(['.', ' ']))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    File(Attachment),
    CallNote(String),
}

impl Evidence {
    pub fn file(&self) -> Option<&Attachment> {
        match self {
            Self::File(file) => Some(file),
            Self::CallNote(_) => None,
        }
    }
}

vocabulary! {
    /// Data that came later is never a ground.
    #[derive(Default)]
    pub enum CorrectionGround {
        #[default]
        Clerical = "clerical", "Clerical error";
        Technical = "technical", "Technical error";
        Interpretation = "interpretation", "Error of interpretation";
        Objection = "objection", "Upheld objection";
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Correction {
    pub ground: CorrectionGround,
    /// Published with the new revision.
    pub notice: String,
}
