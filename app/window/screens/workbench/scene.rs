//! Everything the workbench draws, worked out once for each change.

use std::sync::Arc;

use chrono::NaiveDate;
use pricedesk_core::desk::{Desk, SessionView};
use pricedesk_core::point::{Decision, Entry, Ground, Verdict};
use pricedesk_core::pricing::{Assessment, Inputs, Judgements, Levels};
use pricedesk_core::report::Bulletin;
use pricedesk_core::session::{Conflict, PointId};
use pricedesk_core::values::{PriceRange, words};
use pricedesk_core::{Error, Result, Signer};

use super::{lines, marks};
use crate::window::seat::{Subject, large};

/// A judgement that shows in the price already, and is saved once it has its reason.
#[derive(Clone, PartialEq)]
pub enum Matter {
    Points(Vec<PointId>, Verdict),
    /// They were cancelled, or entered in error.
    Void(Vec<PointId>, Ground),
    Price(PriceRange),
}

struct Trial {
    entries: Vec<Entry>,
    judgements: Judgements,
    assessment: Assessment,
}

impl Trial {
    fn of(view: &SessionView, matter: Matter) -> Self {
        const NO_REASON_YET: &str = "reason to come";
        let sheet = &view.session.sheet;
        let mut entries = sheet.entries.clone();
        let mut judgements = sheet.judgements.clone();
        let mut decide = |points: Vec<PointId>, decision: Decision| {
            for at in points.into_iter().filter_map(|id| sheet.position(id)) {
                entries[at].decision = Some(decision.clone());
            }
        };
        match matter {
            Matter::Points(points, verdict) => {
                decide(points, Decision { verdict, ground: Ground::Other, note: NO_REASON_YET.into() })
            }
            Matter::Void(points, ground) => decide(points, Decision::excluding(ground, "")),
            Matter::Price(range) => {
                let set = view.inputs().setting(&view.assessment, range, Ground::Other, NO_REASON_YET);
                judgements.price = Some(set);
            }
        }
        let assessment = Inputs { entries: &entries, judgements: &judgements, ..view.inputs() }.assess();
        Self { entries, judgements, assessment }
    }
}

pub struct Scene {
    pub subject: Subject,
    /// The desk's edition when the session was read.
    edition: i64,
    pub view: Arc<SessionView>,
    /// The points and the price as they will be once the decision being made has its rationale.
    trial: Option<Trial>,
    pub may_edit: Result<()>,
    /// Whether this person can take the next step on the route.
    pub may_advance: Result<()>,
    pub may_take_over: bool,
    pub undoable: Option<String>,
    pub has_grades: bool,
    /// The date of the previous price, if it is older than the last session.
    pub stale_previous: Option<NaiveDate>,
    pub explanation: String,
    /// What a correction changes, in the words of its notice once it is submitted.
    pub effects: Vec<String>,
    /// The prices that one key takes.
    pub offers: Vec<(&'static str, PriceRange)>,
    pub levels: Levels,
    pub scale: marks::Scale,
    pub conflicts: Vec<Conflict>,
    /// The price that each side of the first conflict would give.
    pub prices_by_side: Vec<Option<PriceRange>>,
    pub bulletin: Result<Bulletin>,
    pub marks: Vec<marks::Mark>,
    pub briefing: Vec<lines::Line>,
}

impl Scene {
    /// The session is taken from the `last` scene, if the desk has not changed since.
    pub fn read(
        desk: &Desk,
        signer: &Signer,
        subject: Subject,
        trying: Option<Matter>,
        last: Option<&Self>,
    ) -> Result<Self> {
        let edition = desk.edition()?;
        let view =
            match (last.filter(|last| last.subject == subject && last.edition == edition), subject.after) {
                (Some(last), _) => last.view.clone(),
                (None, Some(record)) => Arc::new(desk.session_after(&subject.id, record)?),
                (None, None) => Arc::new(desk.session(&subject.id)?),
            };
        let session = &view.session;
        let trial = trying.filter(|_| session.may_edit().is_ok()).map(|matter| Trial::of(&view, matter));
        let is_past =
            || Error::new("This is the session as it stood earlier.", "Open it from Today to work on it.");
        let may_write = desk.actor(signer).map_or(Ok(()), |actor| actor.may_write());
        let may_edit = subject.after.map_or_else(|| session.may_edit().and(may_write), |_| Err(is_past()));
        let may_advance = match (session.next_duty(), view.blockers.first()) {
            (Some(duty), _) => desk.may_well(signer, session, duty),
            (None, Some(blocker)) => Err(blocker.into()),
            (None, None) => may_edit.clone(),
        };
        let conflicts = session.sheet.conflicts();
        let sides = conflicts.first().into_iter().flat_map(|conflict| &conflict.sides);
        // From what is saved, so that the plot holds still while a judgement is tried.
        let levels = view.inputs().levels(&view.assessment);
        let mut scene = Self {
            edition,
            trial,
            may_edit,
            may_advance,
            may_take_over: desk.may_take_over(signer, session).is_ok(),
            undoable: session.undoable(&signer.name),
            has_grades: session.sheet.entries.iter().any(|entry| entry.point.grade.is_some()),
            stale_previous: match session.publications().is_empty() && subject.after.is_none() {
                true => desk.stale_previous(&view.methodology, subject.id.date)?,
                false => None,
            },
            explanation: view.explanation(),
            effects: match (subject.after, session.coming_correction(desk.now())) {
                (Some(record), _) => view.effects_after(record),
                (None, Some(notice)) => vec![notice],
                (None, None) => desk.effects(&view)?,
            },
            offers: view.inputs().on_offer(&view.assessment),
            scale: marks::Scale::of(&levels, &view.assessment),
            levels,
            prices_by_side: sides.map(|side| view.price_with(side)).collect(),
            conflicts,
            bulletin: subject.after.map_or_else(|| Bulletin::of(desk, &subject.id, None), |_| Err(is_past())),
            marks: Vec::new(),
            briefing: lines::of(&view),
            view,
            subject,
        };
        scene.marks = marks::of(&scene.view, scene.entries(), scene.assessment(), scene.scale);
        Ok(scene)
    }

    pub fn is_large(&self) -> bool {
        large::is_large(self.entries().len())
    }

    pub fn may_set_price(&self) -> Result<()> {
        self.may_edit.clone()?;
        if self.view.methodology.governance.mechanical {
            let remedy = "Exclude or amend the points that are wrong.";
            return Err(Error::new("This price is mechanical: no other can be set.", remedy));
        }
        Ok(())
    }

    /// "the deal at 62", or "3 points".
    pub fn title_of(&self, points: &[PointId]) -> String {
        match points {
            &[only] => (self.view.session.sheet.entry(only))
                .map_or("the point".into(), |entry| format!("the {}", entry.point.title())),
            _ => words::count(points.len(), "point"),
        }
    }

    pub fn is_trial(&self) -> bool {
        self.trial.is_some()
    }

    pub fn entries(&self) -> &[Entry] {
        self.trial.as_ref().map_or(&self.view.session.sheet.entries, |trial| &trial.entries)
    }

    pub fn assessment(&self) -> &Assessment {
        self.trial.as_ref().map_or(&self.view.assessment, |trial| &trial.assessment)
    }

    pub fn inputs(&self) -> Inputs<'_> {
        let Some(trial) = &self.trial else { return self.view.inputs() };
        Inputs { entries: &trial.entries, judgements: &trial.judgements, ..self.view.inputs() }
    }

    pub fn id_at(&self, index: usize) -> PointId {
        self.view.session.sheet.provenance[index].id
    }

    pub fn position(&self, id: PointId) -> Option<usize> {
        self.view.session.sheet.position(id)
    }
}
