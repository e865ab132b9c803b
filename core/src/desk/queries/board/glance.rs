//! A line of the board, priced.

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::{Footing, Listing};
use crate::Result;
use crate::desk::queries::inputs::inputs_of;
use crate::desk::{CallSheet, Desk, Published, SessionView};
use crate::pricing::{Basis, Change, WarningKind};
use crate::session::{Blocker, SessionId, State};
use crate::values::{Name, PriceRange, Vocabulary};

const SESSIONS_SHOWN: usize = 20;

/// The headline's figures, or a grade's.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    pub previous: Option<PriceRange>,
    pub price: Option<PriceRange>,
    pub change: Option<Change>,
    /// The mids of the last sessions, oldest first, ending with this one's if it has a price.
    pub recent: Vec<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Weight {
    /// It stops the next step.
    Blocks,
    Warns,
    Informs,
}

/// A few words on why a line is worth opening.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pointer {
    pub weight: Weight,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Glance {
    pub headline: Figures,
    pub grades: Vec<(Name, Figures)>,
    /// The weightiest first.
    pub pointers: Vec<Pointer>,
    /// Those who can take the next step, once it is submitted.
    pub awaits: Vec<Name>,
}

/// Short enough for a column.
fn in_brief(kind: WarningKind) -> &'static str {
    match kind {
        WarningKind::SingleSource => "Concentrated",
        WarningKind::Indiscreet => "May disclose",
        WarningKind::DominantVolume => "One big firm",
        WarningKind::NoDeals => "No deals",
        WarningKind::UnregisteredSource => "New source",
        WarningKind::RolledGrade => "Rolled grade",
        WarningKind::UnverifiedDeal => "Unverified end",
        WarningKind::WideQuote => "Wide quote",
        WarningKind::SinglePoint => "One point",
        WarningKind::UnmatchedEnd => "End off points",
        WarningKind::HeadlineWidened => "Widened",
        WarningKind::SignChange => "Sign changed",
        WarningKind::Commentary => "Check the text",
        WarningKind::ReviewOverdue => "Rules overdue",
        WarningKind::CalendarEnded => "No calendar",
        WarningKind::StaleReference => "Old reference",
        WarningKind::BeyondQuotes => "Beyond quotes",
        other => other.label(),
    }
}

impl Desk {
    /// `calls` is the sheet of the listing's market and date, if it is open.
    pub(super) fn glance(&self, listing: &Listing, calls: Option<&CallSheet>) -> Result<Glance> {
        let (id, rules) = (&listing.id, &listing.methodology);
        let name = Name::from(&id.code);
        let past = self.history_before(&name, Some(id.date), SESSIONS_SHOWN - 1)?;
        let view = self.foreseen(id)?;
        let (price, state) = (&view.assessment.price, listing.state());
        let only_rolls = price.headline.is_none_or(|figure| figure.basis == Basis::Rolled);
        let has_price = match listing.footing {
            Footing::Begun => state != State::Withheld,
            Footing::Untouched => !only_rolls,
            Footing::Missed | Footing::Imported => false,
        };
        let figures = |now: Option<PriceRange>, then: &dyn Fn(&Published) -> Option<PriceRange>| {
            let previous = past.first().and_then(then);
            let with_mid = |range| (range, rules.mid(range));
            let ranges = past.iter().rev().filter_map(then).chain(now);
            Figures {
                previous,
                price: now,
                change: previous
                    .zip(now)
                    .map(|(before, now)| Change::between(with_mid(before), with_mid(now))),
                recent: ranges.map(|range| rules.mid(range)).collect(),
            }
        };

        let mut glance = Glance::default();
        if listing.footing == Footing::Imported {
            glance.headline =
                figures(self.day_of(&name, id.date)?.map(|day| day.range), &|day| Some(day.range));
            return Ok(glance);
        }
        glance.headline = figures(price.range().filter(|_| has_price), &|day| Some(day.range));
        // The published change leaves out a non-market step, and may be "n/a".
        glance.headline.change = view.assessment.change.filter(|_| has_price);
        // What was submitted is shown beside the price that its change was measured from.
        let measured_from = view.session.submission().and(view.inputs().previous());
        let has_moved = measured_from.is_some_and(|then| Some(then) != glance.headline.previous);
        glance.headline.previous = measured_from.or(glance.headline.previous);
        for grade in rules.published_grades() {
            let now = price.grade(grade).filter(|_| has_price).map(|figure| figure.range);
            let then = |day: &Published| day.price.grade(grade).map(|figure| figure.range);
            glance.grades.push((grade.clone(), figures(now, &then)));
        }
        if has_price {
            glance.pointers = self.pointers(&view, calls)?;
        }
        if has_moved && listing.is_open() {
            let at = glance.pointers.partition_point(|pointer| pointer.weight < Weight::Warns);
            glance.pointers.insert(at, Pointer { weight: Weight::Warns, text: "Previous moved".into() });
        }
        glance.awaits = view.session.awaits(&*self.people()?, view.two_people());
        Ok(glance)
    }

    fn pointers(&self, view: &SessionView, calls: Option<&CallSheet>) -> Result<Vec<Pointer>> {
        let (session, mut pointers) = (&view.session, Vec::new());
        let mut point = |weight, text: &str| pointers.push(Pointer { weight, text: text.into() });
        if session.dispute().is_some() {
            point(Weight::Blocks, "Published twice");
        } else if session.route_conflict().is_some() {
            point(Weight::Blocks, "Conflict: settle");
        }
        for blocker in &view.blockers {
            match blocker {
                Blocker::Undecided(refs) => {
                    point(Weight::Blocks, &format!("{} to decide", refs.len()));
                }
                Blocker::NoPrice => point(Weight::Blocks, "No price yet"),
                Blocker::NamesSource(..) => point(Weight::Blocks, "Names a source"),
                _ => point(Weight::Blocks, &blocker.to_string()),
            }
        }
        if session.dead_end(&*self.people()?, view.two_people()).is_some() {
            point(Weight::Blocks, "Nobody to sign");
        }
        if session.awaits_restatement() {
            point(Weight::Warns, "Objection upheld");
        } else if session.objections().iter().any(|objection| objection.settled().is_none()) {
            point(Weight::Warns, "Objection open");
        }
        let is_open = !matches!(session.state(), State::Published | State::Provisional);
        match view.assessment.price.headline.map(|figure| figure.basis) {
            Some(Basis::Judgement) => {
                point(if is_open { Weight::Warns } else { Weight::Informs }, "Set by hand")
            }
            Some(Basis::Formula) => point(Weight::Informs, "Formula"),
            Some(Basis::Rolled) => point(Weight::Informs, "Rolled"),
            Some(Basis::Related) => {
                let methodologies = self.methodologies()?;
                let followed = inputs_of(&view.methodology);
                for rules in followed.iter().filter_map(|code| methodologies.named(code, view.context.date)) {
                    point(
                        Weight::Informs,
                        &format!("Follows {}", rules.short_name().split(',').next().unwrap_or("")),
                    );
                }
            }
            _ => {}
        }
        if is_open {
            let has_points = !session.sheet.entries.is_empty();
            if let Some(unheard) = calls.and_then(CallSheet::one_sided).filter(|_| has_points) {
                point(Weight::Warns, unheard);
            }
            // With no points, the basis says as much.
            let telling = |kind: &WarningKind| has_points || *kind != WarningKind::NoDeals;
            for kind in view.assessment.warnings.iter().map(|warning| warning.kind).filter(telling) {
                point(Weight::Warns, in_brief(kind));
            }
        }
        pointers.sort_by_key(|pointer| pointer.weight);
        Ok(pointers)
    }

    /// The commentary that was last published before a session, with its date.
    pub fn last_commentary(&self, id: &SessionId) -> Result<Option<(NaiveDate, String)>> {
        const SESSIONS_SEARCHED: usize = 5;
        for day in self.published_before(&id.code, Some(id.date), SESSIONS_SEARCHED)? {
            let session = self.unpriced(&SessionId { code: id.code.clone(), date: day.date })?;
            let text = session.publications().last().map(|last| last.round.submission.commentary.clone());
            if let Some(text) = text.filter(|text| !text.is_empty()) {
                return Ok(Some((day.date, text)));
            }
        }
        Ok(None)
    }
}
