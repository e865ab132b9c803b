//! What a publication changes in the indexes. It follows from the session alone, and nothing on the write path
//! reads it, so a replay can have it worked out on another thread.

use serde::Serialize;

use crate::Result;
use crate::desk::{Contribution, Desk, Published};
use crate::pricing::{Assessment, CountedTrade, Inputs, Price, Status, TradeStanding};
use crate::session::{Round, Session, SessionId};

/// Statements, each with its values.
#[derive(Default)]
pub(super) struct Changes(Vec<(&'static str, Vec<String>)>);

impl Changes {
    /// Those that bring the indexes to the session's latest publication.
    pub fn add_publication(&mut self, session: &Session) -> Result<()> {
        let Some(latest) = session.publications().pop() else { return Ok(()) };
        for release in session.releases() {
            if release.round.submitted() != latest.round.submitted() {
                self.forget(session, release.round);
            }
        }
        let id = &session.id;
        let submission = &latest.round.submission;
        let sheet = session.sheet_of(latest.round);
        let published = Published::of(latest);
        let values = [id.code.to_string(), id.date.to_string(), json(&published)?];
        self.add("INSERT OR REPLACE INTO publication VALUES (?1, ?2, ?3)", values);
        for (grade, figure) in &submission.price.grades {
            let price = Published {
                range: figure.range,
                mid: submission.methodology.mid(figure.range),
                price: Price { headline: Some(*figure), grades: Vec::new() },
                change: submission.change_in(grade, &sheet),
                ..published
            };
            let values = [id.code.with_grade(grade).folded(), id.date.to_string(), json(&price)?];
            self.add("INSERT OR REPLACE INTO grade VALUES (?1, ?2, ?3)", values);
        }
        let assessment = submission.inputs(&sheet).work_out();
        self.add_trades(id, submission.inputs(&sheet), &assessment)?;
        for (source, given) in Contribution::all_in(submission, &sheet, &assessment) {
            let values = [source.folded(), id.code.to_string(), id.date.to_string(), json(&given)?];
            self.add("INSERT OR REPLACE INTO contribution VALUES (?1, ?2, ?3, ?4)", values);
        }
        Ok(())
    }

    fn add_trades(&mut self, id: &SessionId, inputs: Inputs<'_>, assessment: &Assessment) -> Result<()> {
        const REPLACE: &str = "INSERT OR REPLACE INTO trade VALUES (?1, ?2, ?3, ?4)";
        const UNLESS_THERE: &str = "INSERT OR IGNORE INTO trade VALUES (?1, ?2, ?3, ?4)";
        let is_confidential = inputs.confidentiality();
        for (entry, assessed) in inputs.entries.iter().zip(&assessment.points) {
            let Some(trade_id) = entry.point.trade_id.as_ref().filter(|_| !entry.point.kind.is_quote())
            else {
                continue;
            };
            // Of several copies, the one that counted is kept.
            let (standing, sql) = match (assessed.status == Status::Retained, is_confidential(entry)) {
                (true, false) => (TradeStanding::Counted, REPLACE),
                (true, true) => (TradeStanding::CountedInConfidence, REPLACE),
                (false, true) => (TradeStanding::OnlyConfidential, UNLESS_THERE),
                (false, false) => continue,
            };
            let trade = CountedTrade { standing, ..CountedTrade::of(&entry.point, id.date) };
            self.add(sql, [id.code.to_string(), trade_id.folded(), id.date.to_string(), json(&trade)?]);
        }
        Ok(())
    }

    /// Takes out the rows that a superseded revision may have left.
    fn forget(&mut self, session: &Session, round: &Round) {
        let SessionId { code, date } = &session.id;
        self.add(
            "DELETE FROM contribution WHERE (code, date) = (?1, ?2)",
            [code.to_string(), date.to_string()],
        );
        for id in session.sheet_of(round).entries.iter().filter_map(|entry| entry.point.trade_id.as_ref()) {
            let values = [code.to_string(), id.folded(), date.to_string()];
            self.add("DELETE FROM trade WHERE (code, id, date) = (?1, ?2, ?3)", values);
        }
        for (grade, _) in &round.submission.price.grades {
            let values = [code.with_grade(grade).folded(), date.to_string()];
            self.add("DELETE FROM grade WHERE (series, date) = (?1, ?2)", values);
        }
    }

    fn add(&mut self, sql: &'static str, values: impl Into<Vec<String>>) {
        self.0.push((sql, values.into()));
    }

    pub fn make(&self, desk: &Desk) -> Result<()> {
        for (sql, values) in &self.0 {
            desk.execute(sql, rusqlite::params_from_iter(values))?;
        }
        Ok(())
    }
}

fn json(value: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)?)
}
