//! Two editors who are cut off from each other can each publish a session. Both figures are out in the world,
//! so both stay on record, and the matter is open until a correction leaves one.

use super::{Publication, Session};
use crate::Error;
use crate::values::words;

impl Session {
    /// Everything that was published, oldest revision first. A revision may be there more than once.
    pub fn releases(&self) -> Vec<Publication<'_>> {
        let mut all: Vec<_> = self.route.released().collect();
        all.sort_by_key(|release| release.round.submission.revision);
        all
    }

    /// The publications of one revision, in the order they went out.
    pub(crate) fn releases_of(&self, revision: u32) -> Vec<Publication<'_>> {
        let mut all: Vec<_> =
            self.route.released().filter(|it| it.round.submission.revision == revision).collect();
        all.sort_by_key(|release| release.released.at);
        all
    }

    /// The publications of the latest revision, if there are several.
    pub(crate) fn rivals(&self) -> Vec<Publication<'_>> {
        let latest = self.releases_of(self.route.next_revision() - 1);
        if latest.len() > 1 { latest } else { Vec::new() }
    }

    /// What went out twice, until it has been corrected.
    pub fn dispute(&self) -> Option<Error> {
        let rivals = self.rivals();
        let each =
            rivals.iter().map(|it| format!("{} by {}", it.round.submission.spoken(), it.released.author));
        (!rivals.is_empty()).then(|| {
            Error::new(
                format!(
                    "Two submissions for {} were both published, on different desks: {}.",
                    self.id,
                    words::list(each)
                ),
                "Publish a correction to leave one price.",
            )
        })
    }
}
