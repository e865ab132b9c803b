//! From points to a price: one pure function, [`Inputs::assess`], with a file for each step.
//!
//! The live preview, the command line, publication and the audit replay all come through here.

mod assessment;
mod calculate;
mod choosing;
mod commentary;
mod context;
mod disclosure;
mod duplicates;
mod explain;
mod judgement;
mod known;
mod normalise;
mod outliers;
mod place;
mod preview;
mod quoted;
mod rank;
mod reason;
mod screen;
mod stale;
mod sustainability;
mod tables;
mod warn;

pub use assessment::{
    Assessed, Assessment, Basis, Change, Figure, Line, Mark, Price, Role, Significance, Status, Totals,
};
pub use choosing::{Levels, Nudge};
pub(crate) use commentary::first_named;
pub use context::{Context, Observed, Past, Previous};
pub(crate) use context::{CountedTrade, Register, SourceFacts, TradeStanding, Usual};
pub(crate) use disclosure::{Disclosed, band};
pub use judgement::{Judgements, SetPrice};
pub(crate) use known::Known;
pub use normalise::{Step, StepKind};
pub use preview::Preview;
pub(crate) use quoted::Quoted;
pub use reason::Reason;
pub(crate) use stale::Gaps;
pub use warn::{Warning, WarningKind};

use crate::methodology::Methodology;
use crate::point::{Decision, Entry, Ground, Point};
use crate::values::{Name, PriceRange};

/// Stored with every submission. A change that could alter any past figure takes a new number, and the
/// old behaviour stays for the submissions that cite the old one.
pub(crate) const VERSION: u32 = 2;

/// Everything a price depends on.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub methodology: &'a Methodology,
    pub entries: &'a [Entry],
    pub judgements: &'a Judgements,
    pub context: &'a Context,
}

impl Inputs<'_> {
    pub fn assess(self) -> Assessment {
        let mut assessment = self.work_out();
        warn::warn(self, &mut assessment);
        assessment
    }

    /// The assessment without the warnings for a reviewer, which no figure depends on.
    pub(crate) fn work_out(self) -> Assessment {
        let scale = normalise::Scale::of(self);
        let mut points = screen::screen(self, scale);
        rank::rank(self, &mut points);
        let centre = outliers::flag(self, &mut points);
        let outcome = calculate::calculate(self, &mut points);
        let price = judgement::apply(self, &outcome.price, &points);
        let (deals, candidates) = calculate::survey(self, &points, &outcome.price);
        Assessment {
            unit: scale.unit,
            measure: scale.measure,
            change: self.change_to(&price, None),
            deals,
            candidates,
            suggestion: outcome.price,
            working: outcome.working,
            warnings: outcome.warnings,
            price,
            centre,
            points,
        }
    }

    /// Each point's status and reasons alone, which costs far less than its price.
    pub(crate) fn screen(self) -> Vec<Assessed> {
        screen::screen(self, normalise::Scale::of(self))
    }

    /// What the rules would suggest if the entries at these indexes were excluded.
    pub fn suggestion_without(self, indexes: &[usize]) -> Option<PriceRange> {
        let mut entries = self.entries.to_vec();
        let excluded = Decision::excluding(Ground::Other, "");
        for &index in indexes {
            entries.get_mut(index)?.decision = Some(excluded.clone());
        }
        let without = Inputs { entries: &entries, ..self };
        let mut points = without.screen();
        rank::rank(without, &mut points);
        calculate::calculate(without, &mut points).price.range()
    }

    /// The session was submitted under the first version of the calculation, and replays under it.
    fn is_version_1(self) -> bool {
        self.context.calculation == 1
    }

    /// Its source as the register spells it, or else as it was given.
    pub fn source_of<'a>(&'a self, point: &'a Point) -> Option<&'a Name> {
        let given = point.source.as_ref()?;
        let registered =
            self.context.register.as_ref().and_then(|register| register.sources.get_key_value(given));
        Some(registered.map_or(given, |(name, _)| name))
    }

    /// The previous price as this session sees it: moved by any non-market adjustment.
    fn past(self, grade: Option<&Name>) -> Option<Past> {
        let previous = &self.context.previous;
        let past = *grade.map_or(previous.headline.as_ref(), |grade| previous.grades.get(grade))?;
        let range =
            self.judgements.non_market.map_or(Some(past.range), |amount| past.range.shifted(amount))?;
        Some(Past { range, ..past })
    }

    pub(crate) fn contradiction(self, assessment: &Assessment) -> Option<String> {
        commentary::contradiction(self, assessment)
    }

    /// The headline that a roll would keep.
    pub fn previous(self) -> Option<PriceRange> {
        self.past(None).map(|past| past.range)
    }

    /// The move of the headline, or of one grade.
    pub(crate) fn change_to(self, price: &Price, grade: Option<&Name>) -> Option<Change> {
        let now = grade.map_or(price.headline, |grade| price.grade(grade))?;
        let with_mid = |range| (range, self.methodology.mid(range));
        let change = Change::between(with_mid(self.past(grade)?.range), with_mid(now.range));
        (!self.judgements.change_not_applicable).then_some(change)
    }
}
