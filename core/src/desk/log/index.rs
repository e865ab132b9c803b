//! The index rows that lists and history are read from. None depends on the order in which records arrived.

use crate::Result;
use crate::desk::sql::{Json, Text};
use crate::desk::{Contribution, Desk, Published, Summary};
use crate::pricing::{Assessment, CountedTrade, Inputs, Price, Status, TradeStanding};
use crate::register::SeriesChange;
use crate::session::{Round, Session};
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

    pub(in crate::desk) fn index_publication(&self, session: &Session) -> Result<()> {
        let Some(latest) = session.publications().pop() else { return Ok(()) };
        for earlier in session.releases().iter().filter(|it| it.round.submitted() != latest.round.submitted())
        {
            self.forget_publication(session, earlier.round)?;
        }
        let (code, date) = (Text(&session.id.code), Text(session.id.date));
        let (submission, sheet) = (&latest.round.submission, session.sheet_of(latest.round));
        let (published, assessment) = (Published::of(latest), submission.inputs(&sheet).work_out());
        self.execute(
            "INSERT OR REPLACE INTO publication VALUES (?1, ?2, ?3)",
            (&code, &date, Json(&published)),
        )?;
        for (grade, figure) in &submission.price.grades {
            let price = Published {
                range: figure.range,
                mid: submission.methodology.mid(figure.range),
                price: Price { headline: Some(*figure), grades: Vec::new() },
                change: submission.change_in(grade, &sheet),
                ..published
            };
            let row = (session.id.code.with_grade(grade).folded(), &date, Json(price));
            self.execute("INSERT OR REPLACE INTO grade VALUES (?1, ?2, ?3)", row)?;
        }
        self.index_trades(session, submission.inputs(&sheet), &assessment)?;
        for (source, given) in Contribution::all_in(submission, &sheet, &assessment) {
            let row = (source.folded(), &code, &date, Json(given));
            self.execute("INSERT OR REPLACE INTO contribution VALUES (?1, ?2, ?3, ?4)", row)?;
        }
        Ok(())
    }

    fn index_trades(&self, session: &Session, inputs: Inputs<'_>, assessment: &Assessment) -> Result<()> {
        let (id, is_confidential) = (&session.id, inputs.confidentiality());
        for (entry, assessed) in inputs.entries.iter().zip(&assessment.points) {
            let Some(trade_id) = entry.point.trade_id.as_ref().filter(|_| !entry.point.kind.is_quote())
            else {
                continue;
            };
            // Of several copies, the one that counted is kept.
            let (standing, on_conflict) = match (assessed.status == Status::Retained, is_confidential(entry))
            {
                (true, false) => (TradeStanding::Counted, "REPLACE"),
                (true, true) => (TradeStanding::CountedInConfidence, "REPLACE"),
                (false, true) => (TradeStanding::OnlyConfidential, "IGNORE"),
                (false, false) => continue,
            };
            let trade = CountedTrade { standing, ..CountedTrade::of(&entry.point, id.date) };
            let row = (Text(&id.code), trade_id.folded(), Text(id.date), Json(trade));
            self.execute(&format!("INSERT OR {on_conflict} INTO trade VALUES (?1, ?2, ?3, ?4)"), row)?;
        }
        Ok(())
    }

    /// Takes out the rows that a superseded revision may have left.
    fn forget_publication(&self, session: &Session, round: &Round) -> Result<()> {
        let (code, date, sheet) = (Text(&session.id.code), Text(session.id.date), session.sheet_of(round));
        self.execute("DELETE FROM contribution WHERE (code, date) = (?1, ?2)", (&code, &date))?;
        for id in sheet.entries.iter().filter_map(|entry| entry.point.trade_id.as_ref()) {
            self.execute(
                "DELETE FROM trade WHERE (code, id, date) = (?1, ?2, ?3)",
                (&code, id.folded(), &date),
            )?;
        }
        for (grade, _) in &round.submission.price.grades {
            let row = (session.id.code.with_grade(grade).folded(), &date);
            self.execute("DELETE FROM grade WHERE (series, date) = (?1, ?2)", row)?;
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
