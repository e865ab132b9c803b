//! Prices that rest on other prices.
//!
//! Such a price takes an input's figure as soon as that is submitted, so that both can be reviewed together.
//! It is not published until the input has been, at that figure. Nor is a session published once the
//! price that its change was measured from is no longer the previous one.

use std::sync::Arc;

use chrono::NaiveDate;

use super::SessionView;
use crate::Result;
use crate::desk::sql::Text;
use crate::desk::{Desk, Published};
use crate::error::refuse;
use crate::methodology::{Calculation, Methodology, When};
use crate::pricing::{Basis, Observed};
use crate::session::{SessionId, State, Submission};
use crate::values::{Name, PriceCode};

/// How long a chain of drafts is followed. It also ends a circle of formulas.
const DEEPEST_CHAIN: u8 = 3;

/// An input whose figure, as a submission took it, is not out.
enum Unpublished {
    OnItsWay(SessionId),
    /// It was returned or withheld, or went out at another figure.
    Changed(SessionId),
    /// An earlier session has come out or been corrected since, so the change was measured from the wrong price.
    Overtaken(SessionId),
}

/// The prices and series that a price may take a figure from.
pub(in crate::desk) fn inputs_of(rules: &Methodology) -> Vec<Name> {
    match &rules.calculation {
        Calculation::Formula(formula) => formula.terms.iter().map(|term| term.of.clone()).collect(),
        Calculation::Liquidity(rule) => rule.related.iter().map(Name::from).collect(),
        _ => Vec::new(),
    }
}

/// The inputs that a formula cannot go a day without, or all of them if it takes only latest values.
pub(super) fn leading_inputs(rules: &Methodology) -> Vec<Name> {
    let Calculation::Formula(formula) = &rules.calculation else { return inputs_of(rules) };
    let same_day = formula.terms.iter().filter(|term| term.when == When::SameDay);
    let leading: Vec<_> = same_day.map(|term| term.of.clone()).collect();
    if leading.is_empty() { inputs_of(rules) } else { leading }
}

/// The session that an input would have on a date, were it a price.
pub(in crate::desk) fn session_of(input: &Name, date: NaiveDate) -> Option<SessionId> {
    Some(SessionId { code: input.as_str().parse::<PriceCode>().ok()?, date })
}

impl SessionView {
    /// The inputs that the figure on show was taken from.
    pub(in crate::desk) fn inputs_used(&self) -> Vec<SessionId> {
        let basis = self.assessment.price.headline.map(|figure| figure.basis);
        if !matches!(basis, Some(Basis::Formula | Basis::Related)) {
            return Vec::new();
        }
        inputs_of(&self.methodology).iter().filter_map(|input| session_of(input, self.context.date)).collect()
    }
}

impl Submission {
    pub(super) fn observed(&self) -> Observed {
        Observed { date: self.context.date, range: self.range(), mid: self.methodology.mid(self.range()) }
    }
}

impl Desk {
    /// An input's submission of that date, while it is on its way to first publication.
    pub(super) fn on_its_way(&self, input: &Name, date: NaiveDate) -> Result<Option<Arc<Submission>>> {
        let Some(id) = session_of(input, date) else { return Ok(None) };
        let routed = self.summary(&id)?.is_some_and(|summary| {
            summary.revision == 1
                && matches!(summary.state, State::InReview | State::Approved | State::SignedOff)
        });
        Ok(if routed { self.unpriced(&id)?.submission().cloned() } else { None })
    }

    /// The latest session before this one that is on its way to first publication, and will then be its previous.
    pub(super) fn earlier_on_its_way(&self, id: &SessionId) -> Result<Option<SessionId>> {
        let last = self.history_before(&(&id.code).into(), Some(id.date), 1)?.pop();
        let after = last.map_or(String::new(), |last| last.date.to_string());
        let days: Vec<Text<NaiveDate>> = self.values(
            "SELECT date FROM session WHERE code = ?1 AND date > ?2 AND date < ?3 AND unfinished ORDER BY date DESC",
            (Text(&id.code), after, Text(id.date)),
        )?;
        for Text(date) in days {
            if self.on_its_way(&(&id.code).into(), date)?.is_some() {
                return Ok(Some(SessionId { code: id.code.clone(), date }));
            }
        }
        Ok(None)
    }

    /// The sessions of the same day that have taken this one's figure and are on their way with it.
    pub(in crate::desk) fn resting_on(&self, id: &SessionId) -> Result<Vec<SessionId>> {
        let mut resting = Vec::new();
        for rules in self.methodologies()?.all_on(id.date) {
            if !inputs_of(rules).contains(&(&id.code).into()) {
                continue;
            }
            let submitted = self.on_its_way(&(&rules.code).into(), id.date)?;
            let basis = submitted.and_then(|submission| submission.price.headline).map(|figure| figure.basis);
            if matches!(basis, Some(Basis::Formula | Basis::Related)) {
                resting.push(SessionId { code: rules.code.clone(), date: id.date });
            }
        }
        Ok(resting)
    }

    /// The inputs that are being worked on and have no figure to give yet, each with its place among them all.
    pub(in crate::desk) fn inputs_in_draft(&self, view: &SessionView) -> Result<Vec<(usize, SessionId)>> {
        let mut drafts = Vec::new();
        for (place, input) in inputs_of(&view.methodology).iter().enumerate() {
            let Some(id) = session_of(input, view.context.date) else { continue };
            let is_draft = |summary: super::Summary| summary.state == State::Draft && summary.revision == 1;
            if self.summary(&id)?.is_some_and(is_draft) {
                drafts.push((place, id));
            }
        }
        Ok(drafts)
    }

    /// The session as it will be once its inputs' drafts are submitted as they stand.
    pub(super) fn foreseen(&self, id: &SessionId) -> Result<SessionView> {
        self.foreseen_within(id, DEEPEST_CHAIN)
    }

    fn foreseen_within(&self, id: &SessionId, depth: u8) -> Result<SessionView> {
        let mut view = self.view(self.unpriced(id)?, None)?;
        if depth == 0 || view.session.state() != State::Draft {
            return Ok(view);
        }
        let drafts = self.inputs_in_draft(&view)?;
        if drafts.is_empty() {
            return Ok(view);
        }
        for (place, input) in drafts {
            let input = self.foreseen_within(&input, depth - 1)?;
            let Some(range) = input.assessment.price.range() else { continue };
            view.context.gaps.terms.retain(|late, _| *late != Name::from(&input.methodology.code));
            match view.context.terms.get_mut(place) {
                Some(term) => {
                    *term = Some(Observed { date: id.date, range, mid: input.methodology.mid(range) })
                }
                None => view.context.related = input.assessment.change,
            }
        }
        view.assessment = view.inputs().assess();
        view.blockers = self.blockers(&view.session, &view.methodology, &view.assessment)?;
        Ok(view)
    }

    /// Refuses to publish a figure that rests on one that subscribers have not been given.
    pub(in crate::desk) fn check_inputs_published(&self, submission: &Submission) -> Result<()> {
        match self.unpublished_input(submission)? {
            None => Ok(()),
            Some(Unpublished::OnItsWay(id)) => refuse!(
                "It rests on {id}, which is not published yet.",
                "Publish that first, or both together from the board."
            ),
            Some(Unpublished::Changed(id)) => refuse!(
                "It rests on a figure of {id} that has not been published.",
                "Return it, and submit it again."
            ),
            Some(Unpublished::Overtaken(id)) => refuse!(
                "Its change was measured from an earlier price than the one now published for {id}.",
                "Return it, and submit it again."
            ),
        }
    }

    pub(in crate::desk) fn must_be_submitted_again(&self, submission: &Submission) -> Result<bool> {
        let input = self.unpublished_input(submission)?;
        Ok(matches!(input, Some(Unpublished::Changed(_) | Unpublished::Overtaken(_))))
    }

    fn unpublished_input(&self, submission: &Submission) -> Result<Option<Unpublished>> {
        let context = &submission.context;
        let date = context.date;
        let follows = submission.price.headline.is_some_and(|figure| figure.basis == Basis::Related);
        for (place, input) in inputs_of(&submission.methodology).iter().enumerate() {
            let term = context.terms.get(place).copied().flatten().filter(|term| term.date == date);
            let Some(id) = session_of(input, date).filter(|_| follows || term.is_some()) else { continue };
            if self.summary(&id)?.is_none() {
                continue;
            }
            if self.on_its_way(input, date)?.is_some() {
                return Ok(Some(Unpublished::OnItsWay(id)));
            }
            let holds = match term {
                Some(term) => self.day_of(input, date)?.is_some_and(|day| day.range == term.range),
                None => self.move_on(&id.code, date)? == context.related,
            };
            if !holds {
                return Ok(Some(Unpublished::Changed(id)));
            }
        }
        self.overtaken_previous(submission)
    }

    /// Calculation 1 is published as it was signed, and a correction speaks for itself.
    fn overtaken_previous(&self, submission: &Submission) -> Result<Option<Unpublished>> {
        let context = &submission.context;
        let code = &submission.methodology.code;
        if context.calculation == 1 || submission.revision > 1 {
            return Ok(None);
        }
        let taken = context.previous.headline.map(|past| past.range);
        let is_news = |last: &Published| last.released.is_some() && Some(last.range) != taken;
        let last = self.history_before(&code.into(), Some(context.date), 1)?.pop();
        let overtaken = last.filter(|last| submission.change.is_some() && is_news(last));
        Ok(overtaken.map(|last| Unpublished::Overtaken(SessionId { code: code.clone(), date: last.date })))
    }

    /// What was published or imported for one day.
    pub(super) fn day_of(&self, name: &Name, date: NaiveDate) -> Result<Option<Published>> {
        let latest = self.history_before(name, date.succ_opt(), 1)?.pop();
        Ok(latest.filter(|day| day.date == date))
    }
}
