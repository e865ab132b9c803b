//! The versions of each price's rules, and the drafts of new ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::SharedTables;
use super::catalogue::Coverage;
use crate::ancestry::{Actor, Stamp};
use crate::error::{refuse, require};
use crate::methodology::{Methodology, TwoPeople};
use crate::session::Remark;
use crate::values::vocabulary::vocabulary;
use crate::values::{Digest, Name, PriceCode, words};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum MethodologyChange {
    /// The first versions of prices that are new to the desk.
    Create(Vec<Arc<Methodology>>),
    Draft(Proposal),
    Comment {
        draft: Digest,
        text: String,
    },
    Approve {
        draft: Digest,
    },
    Withdraw {
        draft: Digest,
    },
}

vocabulary! {
    #[derive(Default)]
    pub enum Materiality {
        #[default]
        Material = "material", "Material: needs notice";
        Minor = "minor", "Minor: no notice";
        /// Material, but it cannot wait. It is approved only once its reason is public.
        Emergency = "emergency", "Emergency: no notice, and a public reason";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub methodology: Arc<Methodology>,
    pub reason: String,
    pub materiality: Materiality,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub proposal: Proposal,
    pub drafted: Stamp,
    pub comments: Vec<Remark>,
    pub approved: Option<Stamp>,
    pub withdrawn: Option<Stamp>,
}

impl Draft {
    pub fn is_open(&self) -> bool {
        self.approved.is_none() && self.withdrawn.is_none()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub methodology: Arc<Methodology>,
    pub reason: String,
    /// Its creation or its approval.
    pub adopted: Stamp,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Methodologies {
    /// Each price's versions, by effective date.
    pub(super) versions: BTreeMap<PriceCode, Vec<Version>>,
    /// The versions that an amendment replaced.
    pub(super) amended: Vec<Version>,
    pub(super) coverage: BTreeMap<PriceCode, Coverage>,
    pub(super) tables: SharedTables,
    pub drafts: Vec<Draft>,
}

pub(crate) fn no_such_price(code: &PriceCode) -> Error {
    Error::new(format!("This desk has no price {code}."), "Look at the list of prices.")
}

fn in_effect(versions: &[Version], date: NaiveDate) -> Option<&Version> {
    versions.iter().rfind(|version| version.methodology.effective <= date)
}

fn nearest_of(versions: &[Version], date: NaiveDate) -> Option<&Arc<Methodology>> {
    in_effect(versions, date).or(versions.first()).map(|version| &version.methodology)
}

impl Methodologies {
    pub fn versions(&self, code: &PriceCode) -> &[Version] {
        self.versions.get(code).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn check_held(&self, code: &PriceCode) -> Result<()> {
        if self.versions(code).is_empty() { Err(no_such_price(code)) } else { Ok(()) }
    }

    pub fn tables(&self) -> &SharedTables {
        &self.tables
    }

    /// The version in effect on `date`.
    pub fn on(&self, code: &PriceCode, date: NaiveDate) -> Result<&Version> {
        let versions = self.versions(code);
        in_effect(versions, date).ok_or_else(|| match versions.first() {
            Some(first) => {
                let start = words::date(first.methodology.effective);
                Error::new(format!("{code} begins on {start}."), "Choose a later date.")
            }
            None => no_such_price(code),
        })
    }

    /// Every price as it stands on `date`; one that begins later, in its first version. None is retired.
    pub fn all_on(&self, date: NaiveDate) -> impl Iterator<Item = &Arc<Methodology>> {
        let covered = self.versions.iter().filter(|(code, _)| !self.is_retired(code));
        covered.filter_map(move |(_, versions)| nearest_of(versions, date))
    }

    pub fn nearest(&self, code: &PriceCode, date: NaiveDate) -> Option<&Arc<Methodology>> {
        nearest_of(self.versions(code), date)
    }

    /// The price that a series' name stands for, if it is a price's code.
    pub fn named(&self, name: &Name, date: NaiveDate) -> Option<&Arc<Methodology>> {
        self.nearest(&name.as_str().parse().ok()?, date)
    }

    /// The price and the grade that a name like "MB-CU-0403 ER" stands for.
    pub(crate) fn graded(&self, name: &Name, date: NaiveDate) -> Option<(&Arc<Methodology>, &Name)> {
        let (code, grade) = name.as_str().split_once(' ')?;
        let rules = self.nearest(&code.parse().ok()?, date)?;
        let grade = Name::new(grade)?;
        Some((rules, rules.published_grades().iter().find(|&listed| *listed == grade)?))
    }

    /// The price that a series' name belongs to, as its headline or as one of its grades.
    pub fn owner_of(&self, name: &Name, date: NaiveDate) -> Option<&Arc<Methodology>> {
        self.named(name, date).or_else(|| self.graded(name, date).map(|(rules, _)| rules))
    }

    /// The name that a grade's history is kept under, or why there is none.
    pub fn grade_series(&self, price: &Name, grade: &Name, date: NaiveDate) -> Result<Name> {
        let Some(rules) = self.named(price, date) else {
            refuse!(
                "This desk has no price {price}.",
                "Only a price has grades; look at the list of prices."
            );
        };
        let code = &rules.code;
        let grades = rules.published_grades();
        let Some(grade) = grades.iter().find(|&listed| listed == grade) else {
            let known = if grades.is_empty() { "no grades".into() } else { words::list(grades) };
            refuse!("{grade} is not a published grade of {code}.", "It publishes {known}.");
        };
        Ok(code.with_grade(grade))
    }

    /// The earliest day on which a change drafted on `day` may take effect.
    pub fn earliest_effect(&self, code: &PriceCode, materiality: Materiality, day: NaiveDate) -> NaiveDate {
        let notice = self.nearest(code, day).filter(|_| materiality == Materiality::Material);
        notice.map_or(day, |rules| rules.governance.notice.after(day))
    }

    pub fn may_approve(&self, draft: Digest, actor: &Actor) -> Result<()> {
        let draft = self.open_draft(draft)?;
        // A desk of two has one editor, who drafts.
        let latest = self.versions(&draft.proposal.methodology.code).last();
        if latest.is_none_or(|version| version.methodology.particulars.two_people == TwoPeople::Never) {
            actor.as_editor("approve a methodology")?;
        }
        require!(
            draft.drafted.author != actor.name,
            "You drafted this version.",
            "Ask another editor to approve it; if there is none, appoint one."
        );
        let rules = &draft.proposal.methodology;
        self.check_number(rules)?;
        let effective = words::date(rules.effective);
        require!(
            rules.effective >= actor.at.date_naive(),
            "The draft was to take effect on {effective}, which has passed.",
            "Withdraw it, and draft it again with a later date."
        );
        Ok(())
    }

    fn open_draft(&self, record: Digest) -> Result<&Draft> {
        let draft = self.drafts.iter().find(|draft| draft.drafted.record == record && draft.is_open());
        draft.ok_or_else(|| Error::new("That draft is not open.", "Look at the methodology again."))
    }

    pub fn next_number(&self, code: &PriceCode) -> u32 {
        self.versions(code)
            .iter()
            .map(|version| version.methodology.version.saturating_add(1))
            .max()
            .unwrap_or(1)
    }

    fn check_number(&self, rules: &Methodology) -> Result<()> {
        let code = &rules.code;
        let next = self.next_number(&rules.code);
        require!(
            rules.version == next,
            "The next version of {code} is number {next}.",
            "Draft it from the latest version."
        );
        Ok(())
    }

    fn check_proposal(&self, proposal: &Proposal, actor: &Actor) -> Result<()> {
        let rules = &proposal.methodology;
        let Some(latest) = self.versions(&rules.code).last() else {
            refuse!("That price is not on this desk.", "Create it instead.");
        };
        rules.check()?;
        self.check_number(rules)?;
        require!(
            !proposal.reason.trim().is_empty(),
            "A new version needs a reason.",
            "Say what changes and why."
        );
        let earliest = self.earliest_effect(&rules.code, proposal.materiality, actor.at.date_naive());
        let earliest = earliest.max(latest.methodology.effective);
        let kind = crate::values::Vocabulary::key(proposal.materiality);
        let day = words::date(earliest);
        require!(
            rules.effective >= earliest,
            "This {kind} change cannot take effect before {day}.",
            "Choose that day or a later one."
        );
        Ok(())
    }

    fn adopt(&mut self, methodology: &Arc<Methodology>, reason: &str, stamp: &Stamp) {
        let versions = self.versions.entry(methodology.code.clone()).or_default();
        versions.push(Version {
            methodology: methodology.clone(),
            reason: reason.to_owned(),
            adopted: stamp.clone(),
        });
        versions.sort_by_key(|version| (version.methodology.effective, version.methodology.version));
    }

    fn draft_mut(&mut self, record: Digest) -> Option<&mut Draft> {
        self.drafts.iter_mut().find(|draft| draft.drafted.record == record)
    }

    pub(super) fn check_rules(&self, change: &MethodologyChange, actor: &Actor) -> Result<()> {
        match change {
            MethodologyChange::Create(prices) => {
                actor.as_editor("create a price")?;
                for (at, rules) in prices.iter().enumerate() {
                    let code = &rules.code;
                    let is_new = self.versions(code).is_empty()
                        && prices[..at].iter().all(|rules| rules.code != *code);
                    require!(
                        is_new,
                        "{code} is already on this desk.",
                        "Choose another code, or draft a new version of it."
                    );
                    rules.check()?;
                }
                Ok(())
            }
            MethodologyChange::Draft(proposal) => {
                actor.as_editor("draft a methodology").and_then(|()| self.check_proposal(proposal, actor))
            }
            MethodologyChange::Comment { draft, text } => {
                require!(!text.trim().is_empty(), "The comment is blank.", "Type it.");
                self.open_draft(*draft).map(drop)
            }
            MethodologyChange::Approve { draft } => self.may_approve(*draft, actor),
            MethodologyChange::Withdraw { draft } => {
                actor.as_editor("withdraw a draft").and_then(|()| self.open_draft(*draft).map(drop))
            }
        }
    }

    pub(super) fn apply_rules(&mut self, change: &MethodologyChange, stamp: &Stamp) {
        match change {
            MethodologyChange::Create(prices) => {
                for rules in prices {
                    self.adopt(rules, "First version", stamp);
                }
            }
            MethodologyChange::Draft(proposal) => self.drafts.push(Draft {
                proposal: proposal.clone(),
                drafted: stamp.clone(),
                comments: Vec::new(),
                approved: None,
                withdrawn: None,
            }),
            MethodologyChange::Comment { draft, text } => {
                if let Some(draft) = self.draft_mut(*draft) {
                    draft.comments.push(Remark { by: stamp.clone(), text: text.clone() });
                }
            }
            // An approval stands against a concurrent withdrawal: sessions may already rest on it.
            MethodologyChange::Approve { draft } => {
                let Some(draft) = self.draft_mut(*draft) else { return };
                draft.approved = Some(stamp.clone());
                let Proposal { methodology, reason, .. } = draft.proposal.clone();
                self.adopt(&methodology, &reason, stamp);
            }
            MethodologyChange::Withdraw { draft } => {
                if let Some(draft) = self.draft_mut(*draft) {
                    draft.withdrawn = Some(stamp.clone());
                }
            }
        }
    }

    pub(super) fn narrate_rules(&self, change: &MethodologyChange) -> String {
        let title = |rules: &Methodology| format!("version {} of {}", rules.version, rules.code);
        let of = |draft: &Digest| {
            self.open_draft(*draft).map_or("a draft".into(), |draft| title(&draft.proposal.methodology))
        };
        match change {
            MethodologyChange::Create(prices) if prices.len() > 3 => {
                format!("created {}", words::count(prices.len(), "price"))
            }
            MethodologyChange::Create(prices) => {
                format!("created {}", words::list(prices.iter().map(|rules| &rules.code)))
            }
            MethodologyChange::Draft(Proposal { methodology, reason, .. }) => {
                format!(
                    "drafted {}, to take effect on {}: {reason}",
                    title(methodology),
                    words::date(methodology.effective)
                )
            }
            MethodologyChange::Comment { draft, text } => format!("commented on {}: {text}", of(draft)),
            MethodologyChange::Approve { draft } => format!("approved {}", of(draft)),
            MethodologyChange::Withdraw { draft } => format!("withdrew {}", of(draft)),
        }
    }
}
