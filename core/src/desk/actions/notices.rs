//! Drafting, signing off and withdrawing notices, and the checks on their words.

use std::collections::BTreeSet;

use crate::Result;
use crate::desk::{Announcement, Desk, SessionView};
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::methodology;
use crate::register::{Materiality, Matter, Notice, NoticeChange, Response};
use crate::session::{SessionId, refuse_if_named};
use crate::values::{Digest, Name, words};

/// So many words in a row from a confidential comment are a quotation of it.
const QUOTED_WORDS: usize = 6;

impl Desk {
    /// Returns the record that stands for the notice. It replaces an unsigned one on the same matter.
    pub fn draft_notice(&self, signer: &Signer, notice: Notice) -> Result<Digest> {
        self.at_once(|| {
            self.check_notice(&notice)?;
            let actor = self.actor(signer)?;
            if !notice.matter.subject().is_empty() {
                for earlier in self.notices_on(&notice.matter)? {
                    if earlier.may_withdraw(&actor).is_ok() {
                        self.withdraw_notice(signer, earlier.drafted.record)?;
                    }
                }
            }
            Ok(self.append(signer, Body::Notices(NoticeChange::Draft(notice)))?.record)
        })
    }

    /// Signs a notice off, which publishes it.
    pub fn publish_notice(&self, signer: &Signer, draft: Digest) -> Result<()> {
        self.at_once(|| {
            self.may_publish_notice(signer, &self.announcement(draft)?)?;
            self.append(signer, Body::Notices(NoticeChange::Publish { draft })).map(drop)
        })
    }

    /// Its words are checked again: the register and the date may have moved on since it was drafted.
    pub fn may_publish_notice(&self, signer: &Signer, announcement: &Announcement) -> Result<()> {
        announcement.may_publish(&self.actor(signer)?)?;
        let author = &announcement.drafted.author;
        require!(
            !self.disowned()?.contains(&announcement.drafted.record),
            "{author} drafted this after being revoked or deactivated.",
            "Withdraw it, and draft it again."
        );
        self.check_notice(&announcement.notice)
    }

    pub fn withdraw_notice(&self, signer: &Signer, draft: Digest) -> Result<()> {
        self.at_once(|| {
            self.announcement(draft)?.may_withdraw(&self.actor(signer)?)?;
            self.append(signer, Body::Notices(NoticeChange::Withdraw { draft })).map(drop)
        })
    }

    pub fn log_response(&self, signer: &Signer, response: Response) -> Result<()> {
        self.at_once(|| {
            self.consultation(response.change)?;
            self.append(signer, Body::Notices(NoticeChange::Respond(response))).map(drop)
        })
    }

    /// Figures in a notice that only a confidential point has. As for a price's own commentary, they
    /// warn and do not block: the same number may mean something else.
    pub fn doubts_about_notice(&self, notice: &Notice) -> Result<Vec<String>> {
        let mut views = Vec::new();
        for id in self.sessions_behind(notice)? {
            views.push(self.session(&id)?);
        }
        let views: Vec<_> = views.iter().collect();
        let prices = views.iter().map(|view| &view.assessment.price);
        let betrayal =
            |view: &&SessionView| view.known().with_prices(prices.clone()).betrayal("text", &notice.text);
        let mut doubts: BTreeSet<_> = views.iter().filter_map(betrayal).collect();
        let date = match notice.matter {
            Matter::Commentary { date, .. } => date,
            _ => self.now().date_naive(),
        };
        doubts.extend(self.betrayal_from_elsewhere(("text", &notice.text), date, &views)?);
        Ok(doubts.into_iter().collect())
    }

    fn check_notice(&self, notice: &Notice) -> Result<()> {
        notice.check()?;
        let methodologies = self.methodologies()?;
        for code in &notice.prices {
            methodologies.check_held(code)?;
        }
        self.check_matter(&notice.matter)?;
        let responses = notice.matter.change().map(|change| self.responses(change)).transpose()?;
        let responses = responses.unwrap_or_default();
        require!(
            !responses
                .iter()
                .any(|response| response.is_confidential() && quotes(notice, response, &responses)),
            "The notice quotes a confidential comment.",
            "Leave that comment out."
        );
        let mut names: Vec<_> = responses.into_iter().map(|response| response.from).collect();
        for id in self.sessions_behind(notice)? {
            names.extend(self.unpriced(&id)?.sheet.names().into_iter().cloned());
        }
        refuse_if_named("The notice", self.named_in_notice(notice, &names)?.as_ref())
    }

    fn check_matter(&self, matter: &Matter) -> Result<()> {
        let Some(change) = matter.change() else { return Ok(()) };
        let consultation = self.consultation(change)?;
        let today = self.now().date_naive();
        let draft = &consultation.draft;
        let proposal = &draft.proposal;
        if let Matter::Proposal { effective, .. } | Matter::Emergency { effective, .. } = *matter {
            require!(
                draft.is_open(),
                "That version is no longer a draft.",
                "Give notice of the outcome instead."
            );
            let is_emergency = proposal.materiality == Materiality::Emergency;
            require!(
                effective == proposal.methodology.effective
                    && is_emergency == matches!(matter, Matter::Emergency { .. }),
                "The notice does not match the drafted version.",
                "Draft the notice again."
            );
        } else {
            require!(
                !draft.is_open(),
                "That version has no outcome yet.",
                "Approve it or withdraw it first."
            );
        }
        if let Matter::Proposal { comments_until, .. } = *matter {
            let day = words::date(comments_until);
            require!(
                comments_until >= today,
                "Comments would close on {day}, which has passed.",
                "Choose a later day."
            );
            consultation.check_period_from(today)?;
        }
        Ok(())
    }

    /// The sessions whose points its author may have had in mind.
    fn sessions_behind(&self, notice: &Notice) -> Result<Vec<SessionId>> {
        let mut sessions = Vec::new();
        if let Matter::Commentary { market, date } = &notice.matter {
            for rules in self.prices_in(market, *date)? {
                let id = SessionId { code: rules.code.clone(), date: *date };
                sessions.extend(self.summary(&id)?.map(|_| id));
            }
        }
        for code in &notice.prices {
            let latest = self.published_before(code, None, 1)?.pop();
            sessions.extend(latest.map(|day| SessionId { code: code.clone(), date: day.date }));
        }
        Ok(sessions)
    }

    /// What the desk's prices and markets are called is public already.
    fn named_in_notice(&self, notice: &Notice, others: &[Name]) -> Result<Option<Name>> {
        let methodologies = self.methodologies()?;
        let today = self.now().date_naive();
        let mut text = format!("{}\n{}", notice.title, notice.text);
        for rules in methodologies.all_on(today) {
            text = text.replace(&rules.name, "\n");
        }
        let concerned = match &notice.matter {
            Matter::Commentary { market, date } => self.prices_in(market, *date)?.into_iter().next(),
            _ => notice.prices.first().and_then(|code| methodologies.nearest(code, today)).cloned(),
        };
        let rules = match concerned {
            Some(rules) => Some(rules),
            None => methodology::templates()?.into_iter().next().map(Into::into),
        };
        let sources = self.sources()?;
        let unregistered = self.unregistered_for_a_notice(&text)?;
        Ok(rules.and_then(|rules| sources.named_in(&text, others.iter().chain(&unregistered), &rules)))
    }

    /// The firms beyond the register that a notice going out today must not name.
    pub(super) fn unregistered_for_a_notice(&self, text: &str) -> Result<Vec<Name>> {
        let at_work = self.firms_at_work(self.now().date_naive())?;
        Ok(at_work.into_iter().chain(self.past_sources_like(text)?).collect())
    }
}

/// Words that an open comment has too give nothing away.
fn quotes(notice: &Notice, secret: &Response, all: &[Response]) -> bool {
    let words_of = |text: &str| -> Vec<String> { words::split(text).map(str::to_lowercase).collect() };
    let has = |text: &[String], run: &[String]| text.windows(run.len()).any(|window| window == run);
    let open: Vec<_> = all
        .iter()
        .filter(|response| !response.is_confidential())
        .map(|response| words_of(&response.text))
        .collect();
    let said = words_of(&secret.text);
    let told = words_of(&notice.text);
    // A comment of a word or two, such as "Agreed", cannot be told from the desk's own words.
    let mut runs = said.windows(said.len().clamp(3, QUOTED_WORDS));
    runs.any(|run| has(&told, run) && !open.iter().any(|text| has(text, run)))
}
