//! A session with its price worked out, ready to show.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::Result;
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::error::require;
use crate::intake::Setting;
use crate::methodology::{Methodology, TwoPeople};
use crate::point::{Entry, Incoming, Point};
use crate::pricing::{Assessment, Change, Context, Inputs, Judgements, Reason};
use crate::register::Sources;
use crate::session::{Blocker, Session, SessionId, Side, State, refuse_if_named};
use crate::values::{Digest, Instant, Name, PriceRange, amount};

#[derive(Debug)]
pub struct SessionView {
    pub session: Arc<Session>,
    pub methodology: Arc<Methodology>,
    pub context: Context,
    pub assessment: Assessment,
    /// What stands between the draft and review.
    pub blockers: Vec<Blocker>,
    /// Things that happened elsewhere on the desk and bear on this session.
    pub cautions: Vec<String>,
}

impl SessionView {
    pub fn inputs(&self) -> Inputs<'_> {
        self.session.sheet.inputs(&self.methodology, &self.context)
    }

    pub fn two_people(&self) -> TwoPeople {
        self.methodology.particulars.two_people
    }

    /// What would be said against this commentary: a name that blocks review, or a contradiction.
    pub fn doubts_about(&self, commentary: &str, register: &Sources) -> Vec<String> {
        let judgements =
            Judgements { commentary: commentary.into(), ..self.session.sheet.judgements.clone() };
        let named = register.named_in(commentary, self.session.sheet.names(), &self.methodology);
        let named = refuse_if_named("It", named.as_ref());
        let contradiction =
            Inputs { judgements: &judgements, ..self.inputs() }.contradiction(&self.assessment);
        named.err().map(|error| error.to_string()).into_iter().chain(contradiction).collect()
    }

    /// What would keep a further point from simply counting, in words.
    pub fn doubts_about_point(&self, point: &Point, register: &Sources) -> Vec<String> {
        let mut entries = self.session.sheet.entries.clone();
        entries.push(Incoming::from(point.clone()).into_entry(0.into()));
        let mut context = self.context.clone();
        context.register = Some(register.facts_for(&entries));
        let inputs = Inputs { entries: &entries, context: &context, ..self.inputs() };
        let assessment = inputs.assess();
        let Some(assessed) = assessment.points.last() else { return Vec::new() };
        // Rates are looked up once a point needs them, so none can be missed yet.
        let reasons =
            assessed.reasons.iter().filter(|&&reason| reason != Reason::NoRate || point.unit.is_none());
        let centre = assessment
            .centre
            .filter(|_| assessed.is_outlier())
            .map(|centre| amount::round(centre, self.methodology.places));
        let far = centre
            .map(|centre| format!("Far from the market, which is at about {}", amount::show_short(centre)));
        reasons.map(|&reason| inputs.reason_in_words(reason, point)).chain(far).collect()
    }

    /// Gives `read` what the shorthand reader needs to know of this session and the register.
    pub fn with_setting<T>(
        &self,
        register: &Sources,
        now: Instant,
        read: impl FnOnce(&Setting<'_>) -> T,
    ) -> T {
        let sources: Vec<_> = register.firms.keys().cloned().collect();
        let brands: Vec<_> = register.brands.keys().cloned().collect();
        let (methodology, Context { date, window, .. }) = (&self.methodology, &self.context);
        read(&Setting { methodology, date: *date, window: *window, now, sources: &sources, brands: &brands })
    }

    /// The price if a conflict were settled for this side.
    pub fn price_with(&self, side: &Side) -> Option<PriceRange> {
        let mut sheet = self.session.sheet.clone();
        sheet.apply(&side.edit);
        sheet.inputs(&self.methodology, &self.context).assess().price.range()
    }

    /// The text that was submitted, or would be.
    pub fn explanation(&self) -> String {
        match (self.session.submission(), self.session.withheld()) {
            (Some(submission), _) => submission.explanation.clone(),
            (None, Some(withheld)) => format!("No price is published. Withheld: {}", withheld.text),
            (None, None) => self.inputs().explain(&self.assessment),
        }
    }

    /// What a submitted correction's notice said or would say just after `record`. A draft's was never worked
    /// out, and the averages that it would move have moved since.
    pub fn effects_after(&self, record: Digest) -> Vec<String> {
        let coming = self.session.written_at(record).and_then(|then| self.session.coming_correction(then));
        let stored =
            || self.session.submission().map(|submission| submission.effects.clone()).unwrap_or_default();
        coming.map_or_else(stored, |notice| vec![notice])
    }
}

impl Desk {
    /// A session that nobody has opened yet is simply empty.
    pub fn session(&self, id: &SessionId) -> Result<SessionView> {
        self.snapshot(|| {
            let mut view = self.view(self.existing_or_due(id)?, None)?;
            view.cautions = [self.cautions(&view)?, self.cautions_of_the_day(&view)?].concat();
            Ok(view)
        })
    }

    /// The session as the author of one of its records saw it, once that was written.
    pub fn session_after(&self, id: &SessionId, record: Digest) -> Result<SessionView> {
        let now = self.current::<Session>(id)?;
        let then = self.as_seen::<Session>(id, &[record])?;
        // A draft stores no outside inputs; the submission that it became, or corrects, has the nearest.
        let next = now.rounds().nth(then.rounds().count()).map(|round| &*round.submission);
        let published = then.publications().last().map(|last| last.round.submission.clone());
        self.view(then, next.or(published.as_deref()))
    }

    /// Refuses a date that is not a session's, unless work was done before it became a holiday.
    pub(in crate::desk) fn existing_or_due(&self, id: &SessionId) -> Result<Arc<Session>> {
        let session = self.current::<Session>(id)?;
        let code = &id.code;
        require!(
            session.rounds().next().is_some() || !self.methodologies()?.is_retired(code),
            "{code} is not among the prices that this desk covers.",
            "An editor can bring it back."
        );
        if session.is_empty() {
            self.rules_for(&session)?.0.timetable(&*self.calendars()?).check(id.date)?;
        }
        Ok(session)
    }

    /// By the rules that were submitted, or else those that would be.
    pub fn two_people(&self, session: &Session) -> Result<TwoPeople> {
        match session.submission() {
            Some(submission) => Ok(submission.methodology.particulars.two_people),
            None => Ok(self.rules_for(session)?.0.particulars.two_people),
        }
    }

    /// The version in effect on the session's date, and the record that adopted it. A correction keeps the
    /// version that was published.
    pub(in crate::desk) fn rules_for(&self, session: &Session) -> Result<(Arc<Methodology>, Digest)> {
        if let Some(last) = session.publications().last().map(|last| &last.round.submission) {
            return Ok((last.methodology.clone(), last.rules));
        }
        let methodologies = self.methodologies()?;
        let version = methodologies.on(&session.id.code, session.id.date)?;
        Ok((version.methodology.clone(), version.adopted.record))
    }

    pub(in crate::desk) fn view(
        &self,
        session: Arc<Session>,
        stored: Option<&crate::session::Submission>,
    ) -> Result<SessionView> {
        let (methodology, context) = match session.submission().map(|submission| &**submission).or(stored) {
            Some(submission) => (submission.methodology.clone(), submission.context.clone()),
            None => self.live_inputs(&session, &session.sheet.entries)?,
        };
        let assessment = session.sheet.inputs(&methodology, &context).assess();
        let blockers = self.blockers(&session, &methodology, &assessment)?;
        Ok(SessionView { session, methodology, context, assessment, blockers, cautions: Vec::new() })
    }

    pub(super) fn blockers(
        &self,
        session: &Session,
        rules: &Methodology,
        assessment: &Assessment,
    ) -> Result<Vec<Blocker>> {
        if session.state() != State::Draft {
            return Ok(Vec::new());
        }
        let register = self.sources()?;
        let texts: Vec<_> = session.public_texts().map(|(_, text)| text.as_str()).collect();
        let names = match texts.is_empty() {
            true => BTreeSet::new(),
            false => self.names_to_keep_out(&texts.join("\n"), session, rules)?,
        };
        Ok(session.blockers(assessment, |text| register.named_in(text, &names, rules)))
    }

    pub(super) fn unfinished_sessions(&self) -> Result<Vec<SessionId>> {
        let rows = self.rows("SELECT code, date FROM session WHERE unfinished", [])?;
        Ok(rows.into_iter().map(|(Text(code), Text(date))| SessionId { code, date }).collect())
    }

    /// Beyond the register: the firms in the market's sessions of that date, and any earlier source.
    pub(in crate::desk) fn names_to_keep_out(
        &self,
        text: &str,
        session: &Session,
        rules: &Methodology,
    ) -> Result<BTreeSet<Name>> {
        let mut names: BTreeSet<_> = session.sheet.names().into_iter().cloned().collect();
        let date = session.id.date;
        for other in
            self.prices_in(&rules.market().parse()?, date)?.iter().filter(|other| other.code != rules.code)
        {
            let beside = self.unpriced(&SessionId { code: other.code.clone(), date })?;
            names.extend(beside.sheet.names().into_iter().cloned());
        }
        names.extend(self.past_sources_like(text)?);
        Ok(names)
    }

    pub(in crate::desk) fn live_inputs(
        &self,
        session: &Session,
        entries: &[Entry],
    ) -> Result<(Arc<Methodology>, Context)> {
        let (methodology, _) = self.rules_for(session)?;
        let published = session.publications().last().map(|last| &last.round.submission.context);
        let mut context = self.context(&methodology, session.id.date, entries, published)?;
        context.excluded_halves = self.excluded_halves(session, &methodology)?;
        Ok((methodology, context))
    }

    fn cautions(&self, view: &SessionView) -> Result<Vec<String>> {
        let session = &view.session;
        let mut cautions = Vec::new();
        if matches!(session.state(), State::InReview | State::Approved | State::SignedOff) {
            let (methodology, context) = self.live_inputs(session, &session.sheet.entries)?;
            let now = session.sheet.inputs(&methodology, &context).assess();
            if view.context.calculation == 1 && view.inputs().disclosed(&view.assessment).confidential > 0 {
                cautions.push(
                    "Its text was written by an earlier Pricedesk, and counts points given under an agreement. \
                     Return it and submit it again to leave them out."
                        .into(),
                );
            }
            let here = if now.price.range() != view.assessment.price.range() {
                Some(now.price.range().map_or("no price".into(), |range| methodology.show(range)))
            } else {
                (now.change != view.assessment.change)
                    .then(|| format!("a change of {}", Change::brief(now.change)))
            };
            cautions.extend(here.map(|here| {
                format!(
                    "This desk's rules, rates, register or previous price differ from those submitted: here the same \
                     points give {here}. Return the session to price it afresh."
                )
            }));
        }
        cautions.extend(self.waiting_halves(session, &view.methodology)?);
        let disowned = self.disowned()?;
        if !disowned.is_empty() && session.record_ids().iter().any(|record| disowned.contains(record)) {
            cautions.push(
                "Some of this session was written by someone who had been \
                     revoked or deactivated. Check its trail."
                    .into(),
            );
        }
        Ok(cautions)
    }
}
