//! Two editors who are cut off from each other can each publish a session. Both figures are out in the world,
//! so both stay on record, and the matter is open until a correction leaves one.

use super::{Publication, Remark, Session};
use crate::Error;
use crate::values::words;

pub(crate) const DISPUTE_REMEDY: &str = "Publish a correction to leave one price.";

impl Session {
    /// Everything that was published, oldest revision first. A revision may be there more than once.
    pub(crate) fn releases(&self) -> Vec<Publication<'_>> {
        let mut all: Vec<_> = self.route.released().collect();
        all.sort_by_key(|release| release.round.submission.revision);
        all
    }

    /// The publications of one revision, in the order they went out.
    pub(crate) fn releases_of(&self, revision: u32) -> Vec<Publication<'_>> {
        let mut all: Vec<_> = self
            .route
            .released()
            .filter(|publication| publication.round.submission.revision == revision)
            .collect();
        all.sort_by_key(|release| release.released.at);
        all
    }

    /// The publications of the latest revision, if there are several.
    pub(crate) fn rivals(&self) -> Vec<Publication<'_>> {
        let latest = self.releases_of(self.route.next_revision() - 1);
        if latest.len() > 1 { latest } else { Vec::new() }
    }

    /// A withholding that went out from one desk while another published the session.
    pub(crate) fn rival_withholding(&self) -> Option<&Remark> {
        self.route.rival_withholding()
    }

    /// What went out twice, until it has been corrected.
    pub fn dispute(&self) -> Option<Error> {
        let said = |publication: &Publication<'_>| {
            format!("{} by {}", publication.round.submission.spoken(), publication.released.author)
        };
        let id = &self.id;
        let rivals = self.rivals();
        if !rivals.is_empty() {
            let each = words::list(rivals.iter().map(said));
            let cause = format!("Two submissions for {id} were both published, on different desks: {each}.");
            return Some(Error::new(cause, DISPUTE_REMEDY));
        }
        let withheld_by = &self.route.unheeded_withholding()?.by.author;
        let published = said(self.publications().last()?);
        let cause = format!(
            "{id} was withheld by {withheld_by} on one desk, and published as {published} on another."
        );
        Some(Error::new(cause, DISPUTE_REMEDY))
    }
}
