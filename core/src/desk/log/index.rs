//! The index rows that lists and history are read from. None depends on the order in which records arrived.

use crate::Result;
use crate::desk::sql::{Json, Text};
use crate::desk::{Desk, Summary};
use crate::register::SeriesChange;
use crate::session::Session;
use crate::values::Digest;

impl Desk {
    pub(in crate::desk) fn index_session(&self, session: &Session) -> Result<()> {
        let (id, summary) = (&session.id, Summary::of(session));
        let row = (Text(&id.code), Text(id.date), summary.is_unfinished(session), Json(&summary));
        self.execute("INSERT OR REPLACE INTO session VALUES (?1, ?2, ?3, ?4)", row)?;
        let dispute = match session.dispute() {
            Some(_) => "INSERT OR REPLACE INTO dispute VALUES (?1, ?2)",
            None if session.releases().is_empty() => return Ok(()),
            None => "DELETE FROM dispute WHERE (code, date) = (?1, ?2)",
        };
        self.execute(dispute, (Text(&id.code), Text(id.date))).map(drop)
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
