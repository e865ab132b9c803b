//! What a reporter submits: everything needed to work the price out again, and the result.

use std::fmt;
use std::sync::Arc;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::{Correction, Session, Sheet};
use crate::error::require;
use crate::methodology::{DatedTable, Methodology};
use crate::pricing::{self, Assessment, Change, Context, Inputs, Price};
use crate::values::{Digest, Name, PriceRange, Unit, amount, words};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Submission {
    pub revision: u32,
    /// Every record of the session that it includes.
    pub(crate) records: Vec<Digest>,
    /// The record that brought this version of the methodology into force.
    pub(crate) rules: Digest,
    pub methodology: Arc<Methodology>,
    pub context: Context,
    /// The version of the calculation.
    pub(crate) calculation: u32,
    pub price: Price,
    pub unit: Option<Unit>,
    pub change: Option<Change>,
    pub non_market: Option<Decimal>,
    pub explanation: String,
    pub commentary: String,
    pub correction: Option<Correction>,
    /// The averages and derived prices that a correction moves.
    pub effects: Vec<String>,
}

impl Submission {
    /// A submission without a price is never accepted.
    pub fn range(&self) -> PriceRange {
        self.price.range().unwrap_or_default()
    }

    /// Whether a first publication at `instant` is late enough to need a delay notice.
    pub fn is_late_at(&self, instant: crate::values::Instant) -> bool {
        let grace = chrono::TimeDelta::minutes(self.methodology.governance.late_after_minutes.into());
        self.revision == 1 && self.context.window.is_some_and(|window| instant - window.cut_off > grace)
    }

    /// False where a correction changes more than the text.
    pub(crate) fn has_figures_of(&self, other: &Self) -> bool {
        let grades = |submission: &Self| {
            submission.price.grades.iter().map(|(_, figure)| figure.range).collect::<Vec<_>>()
        };
        self.range() == other.range() && grades(self) == grades(other)
    }

    /// "48–62 USD/t".
    pub(crate) fn spoken(&self) -> String {
        let unit = self.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
        self.methodology.show(self.range()) + &unit
    }

    /// A grade's move from its own previous range.
    pub(crate) fn change_in(&self, grade: &Name, sheet: &Sheet) -> Option<Change> {
        self.inputs(sheet).change_to(&self.price, Some(grade))
    }

    pub(crate) fn inputs<'a>(&'a self, sheet: &'a Sheet) -> Inputs<'a> {
        sheet.inputs(&self.methodology, &self.context)
    }
}

impl Sheet {
    pub(crate) fn inputs<'a>(&'a self, methodology: &'a Methodology, context: &'a Context) -> Inputs<'a> {
        Inputs { methodology, entries: &self.entries, judgements: &self.judgements, context }
    }
}

/// What stands between a draft and review.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Blocker {
    Conflicts(usize),
    /// The refs of the points.
    Undecided(Vec<Name>),
    NoPrice,
    /// Which text, and the name in it.
    NamesSource(&'static str, Name),
}

impl fmt::Display for Blocker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflicts(count) => write!(f, "{} to settle", words::count(*count, "conflict")),
            Self::Undecided(refs) if refs.len() == 1 => f.write_str("1 point needs a decision"),
            Self::Undecided(refs) => write!(f, "{} need a decision", words::count(refs.len(), "point")),
            Self::NoPrice => f.write_str("There is no price yet"),
            Self::NamesSource(text, name) => write!(f, "The {text} names {name}"),
        }
    }
}

impl From<&Blocker> for Error {
    fn from(blocker: &Blocker) -> Self {
        let remedy = match blocker {
            Blocker::Conflicts(_) => "Settle each one, with a reason.".into(),
            Blocker::Undecided(refs) => {
                let more = if refs.len() > 10 { " first" } else { "" };
                format!("Retain or exclude {}{more}.", words::list(refs.iter().take(10)))
            }
            Blocker::NoPrice => "Add evidence, set a price, or have an editor withhold the session.".into(),
            Blocker::NamesSource(..) => "Published text never names a source or a party: reword it.".into(),
        };
        Self::new(format!("{blocker}."), remedy)
    }
}

impl Session {
    /// Its people's own words that will be published, each with what it is. A notice was checked when it was
    /// written, but the points may have gained names since.
    pub(crate) fn public_texts(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let texts = [
            ("commentary", Some(&self.sheet.judgements.commentary)),
            ("correction notice", self.correction().map(|correction| &correction.notice)),
            ("delay notice", self.delay_notice().filter(|_| self.revision() == 1).map(|remark| &remark.text)),
        ];
        texts.into_iter().filter_map(|(what, text)| Some((what, text.filter(|text| !text.is_empty())?)))
    }

    /// `named_in` finds a source's name in a text that is to be published.
    pub(crate) fn blockers(
        &self,
        assessment: &Assessment,
        named_in: impl Fn(&str) -> Option<Name>,
    ) -> Vec<Blocker> {
        let sheet = &self.sheet;
        let open =
            sheet.entries.iter().zip(&assessment.points).filter(|(entry, point)| point.needs_decision(entry));
        let undecided: Vec<_> = open.map(|(entry, _)| entry.reference.clone()).collect();
        let named =
            self.public_texts().find_map(|(what, text)| Some(Blocker::NamesSource(what, named_in(text)?)));
        let all = [
            Some(sheet.conflicts().len()).filter(|count| *count > 0).map(Blocker::Conflicts),
            (!undecided.is_empty()).then_some(Blocker::Undecided(undecided)),
            assessment.price.headline.is_none().then_some(Blocker::NoPrice),
            named,
        ];
        all.into_iter().flatten().collect()
    }

    /// Works the price out again, so that no desk has to take another's word for it.
    pub(super) fn check_submission(&self, submitted: &Submission) -> Result<()> {
        require!(
            (1..=pricing::VERSION).contains(&submitted.calculation),
            "The session was priced by a newer version of Pricedesk.",
            "Update Pricedesk."
        );
        submitted.methodology.check()?;
        submitted.context.tables.iter().try_for_each(DatedTable::check)?;
        let context = &submitted.context;
        let judgements = &self.sheet.judgements;
        let figures = context.terms.iter().flatten().map(|term| term.mid).chain(context.reference);
        let figures = figures.chain(context.settlements.values().copied());
        let belongs = (&submitted.methodology.code, context.date) == (&self.id.code, self.id.date)
            && submitted.calculation == context.calculation
            && submitted.revision == self.revision()
            && submitted.records == self.record_ids()
            && submitted.correction.as_ref() == self.correction()
            && (&submitted.commentary, submitted.non_market)
                == (&judgements.commentary, judgements.non_market)
            && figures.into_iter().all(|figure| amount::bounded(figure).is_some());
        require!(belongs, "The submission does not match the session's records.", "Submit it again.");
        let assessment = submitted.inputs(&self.sheet).work_out();
        let named_in = |text: &str| pricing::first_named(text, self.sheet.names()).cloned();
        if let Some(blocker) = self.blockers(&assessment, named_in).first() {
            return Err(blocker.into());
        }
        require!(
            (&assessment.price, assessment.change, assessment.unit)
                == (&submitted.price, submitted.change, submitted.unit),
            "The submitted price is not the one its points give.",
            "Submit it again."
        );
        Ok(())
    }
}
