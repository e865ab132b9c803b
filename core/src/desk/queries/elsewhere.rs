//! What a public text could give away of the desk's other sessions.

use std::collections::BTreeSet;

use chrono::NaiveDate;

use super::SessionView;
use crate::Result;
use crate::desk::Desk;
use crate::point::firm_words::is_distinctive;
use crate::pricing::{Known, Quoted};
use crate::session::{Blocker, SessionId};
use crate::values::{Name, words};

impl Desk {
    /// Every session of that date, and every unfinished one.
    fn sessions_at_work(&self, date: NaiveDate) -> Result<BTreeSet<SessionId>> {
        let mut sessions = BTreeSet::from_iter(self.unfinished_sessions()?);
        sessions.extend(
            self.methodologies()?.all_on(date).map(|rules| SessionId { code: rules.code.clone(), date }),
        );
        Ok(sessions)
    }

    /// Which of the session's public texts names a firm at work in another market.
    pub(in crate::desk) fn named_from_elsewhere(&self, view: &SessionView) -> Result<Option<Blocker>> {
        if view.session.public_texts().next().is_none() {
            return Ok(None);
        }
        let (firms, register) = (self.firms_at_work(view.session.id.date)?, self.sources()?);
        Ok(view.session.public_texts().find_map(|(what, text)| {
            Some(Blocker::NamesSource(what, register.named_in(text, &firms, &view.methodology)?))
        }))
    }

    /// The sources and parties of the sessions at work. It reads them all, so it is asked when a text is signed and
    /// not at every edit.
    pub(in crate::desk) fn firms_at_work(&self, date: NaiveDate) -> Result<BTreeSet<Name>> {
        let mut firms = BTreeSet::new();
        for id in &self.sessions_at_work(date)? {
            firms.extend(self.unpriced(id)?.sheet.names().into_iter().cloned());
        }
        firms.retain(|firm| is_distinctive(firm.as_str()));
        Ok(firms)
    }

    /// The figures in a text about the `own` sessions that they do not have, and that only confidential points of other
    /// sessions at work do. `what` is the text's name.
    pub(in crate::desk) fn betrayal_from_elsewhere(
        &self,
        (what, text): (&str, &str),
        date: NaiveDate,
        own: &[&SessionView],
    ) -> Result<Option<String>> {
        let mut figures = Quoted::all_in(text);
        figures.retain(Quoted::is_telling);
        if figures.is_empty() || self.sources()?.firms.values().all(|firm| firm.agreement.is_none()) {
            return Ok(None);
        }
        for view in own {
            let known = view.known_as_released().with_own_price(view.inputs(), &view.assessment.price);
            figures.retain(|figure| !known.explains(figure) && !known.is_confidential(figure));
        }
        let mut secrets = Vec::new();
        for id in self.sessions_at_work(date)? {
            if figures.is_empty() {
                break;
            }
            let session = self.unpriced(&id)?;
            let mut points = session.sheet.entries.iter().map(|entry| &entry.point);
            // Only a session that has one of the figures is priced.
            if points.any(|point| figures.iter().any(|figure| figure.is_given_in(point))) {
                let known = self.view(session.clone(), None)?.known_as_released();
                figures.retain(|figure| !known.explains(figure));
                let secret = figures.iter().filter(|figure| known.is_confidential(figure));
                secrets.extend(secret.map(|figure| (figure.clone(), id.clone())));
            }
        }
        secrets.retain(|(figure, _)| figures.contains(figure));
        let sessions: BTreeSet<_> = secrets.iter().map(|(_, id)| id).collect();
        let betrayal = Quoted::betrayal(what, secrets.iter().map(|(figure, _)| figure));
        Ok(betrayal.map(|betrayal| format!("{betrayal} See {}.", words::list(sessions))))
    }
}

impl SessionView {
    pub(in crate::desk) fn known(&self) -> Known {
        Known::of(self.inputs(), &self.assessment)
    }

    /// With each price of it that has gone out.
    pub(in crate::desk) fn known_as_released(&self) -> Known {
        let releases = self.session.releases();
        self.known().with_prices(releases.iter().map(|release| &release.round.submission.price))
    }
}
