//! The index rows that lists and history are read from. None depends on the order in which records arrived.

use crate::Result;
use crate::desk::sql::{Json, Text};
use crate::desk::{Contribution, Desk, Published, Summary};
use crate::register::SeriesChange;
use crate::session::Session;
use crate::values::Digest;

impl Desk {
    pub(in crate::desk) fn index_session(&self, session: &Session) -> Result<()> {
        let (id, summary) = (&session.id, Summary::of(session));
        let row = (Text(&id.code), Text(id.date), summary.is_unfinished(session), Json(&summary));
        self.execute("INSERT OR REPLACE INTO session VALUES (?1, ?2, ?3, ?4)", row).map(drop)
    }

    pub(in crate::desk) fn index_publication(&self, session: &Session) -> Result<()> {
        let Some(latest) = session.publications().pop() else { return Ok(()) };
        let (code, date, submission) =
            (Text(&session.id.code), Text(session.id.date), &latest.round.submission);
        self.execute(
            "INSERT OR REPLACE INTO publication VALUES (?1, ?2, ?3)",
            (&code, &date, Json(Published::of(latest))),
        )?;

        let superseded = session
            .rounds()
            .filter(|it| it.published().is_some() && it.submitted() != latest.round.submitted());
        for round in superseded {
            for name in session.sheet_of(round).names() {
                self.execute(
                    "DELETE FROM contribution WHERE (source, code, date) = (?1, ?2, ?3)",
                    (name.folded(), &code, &date),
                )?;
            }
        }
        for (source, given) in Contribution::all_in(submission, &session.sheet_of(latest.round)) {
            let row = (source.folded(), &code, &date, Json(given));
            self.execute("INSERT OR REPLACE INTO contribution VALUES (?1, ?2, ?3, ?4)", row)?;
        }
        Ok(())
    }

    pub(in crate::desk) fn index_series(
        &self,
        change: &SeriesChange,
        depth: i64,
        record: Digest,
    ) -> Result<()> {
        for (name, values) in &change.values {
            let series = name.folded();
            self.execute(
                "INSERT INTO series VALUES (?1, ?2) ON CONFLICT DO UPDATE SET \
                     name = min(name, excluded.name)",
                (&series, Text(name)),
            )?;
            for (date, price) in values {
                self.execute(
                    "INSERT INTO observation VALUES (?1, ?2, ?3, ?4, ?5)
                     ON CONFLICT DO UPDATE SET price = excluded.price, depth = excluded.depth, record = excluded.record
                     WHERE (excluded.depth, excluded.record) > (depth, record)",
                    (&series, Text(date), price.map(Json), depth, record),
                )?;
            }
        }
        Ok(())
    }
}
