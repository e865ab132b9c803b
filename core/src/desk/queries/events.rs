//! The records that made something public, in the order in which this desk learned of them.

use std::sync::Arc;

use crate::Result;
use crate::desk::Desk;
use crate::log::{Body, Record};
use crate::register::NoticeChange;
use crate::session::{Action, Session, SessionId};
use crate::values::{Digest, Instant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EventKey {
    /// Its place on this desk alone.
    pub seq: i64,
    /// The same on every desk.
    pub name: String,
}

fn keys(rows: Vec<(i64, String)>) -> Vec<EventKey> {
    rows.into_iter().map(|(seq, name)| EventKey { seq, name }).collect()
}

impl Desk {
    pub(crate) fn events_after(&self, seq: i64, most: usize) -> Result<Vec<EventKey>> {
        let most = i64::try_from(most).unwrap_or(i64::MAX);
        self.rows("SELECT seq, name FROM event WHERE seq > ?1 ORDER BY seq LIMIT ?2", (seq, most)).map(keys)
    }

    pub(crate) fn count_events_after(&self, seq: i64) -> Result<usize> {
        let count = self.value::<i64>("SELECT count(*) FROM event WHERE seq > ?1", [seq])?;
        Ok(count.and_then(|count| count.try_into().ok()).unwrap_or(0))
    }

    /// By their authors' clocks.
    pub(crate) fn events_between(&self, from: Instant, to: Instant) -> Result<Vec<EventKey>> {
        let sql =
            "SELECT seq, name FROM event JOIN trail USING (seq) WHERE at BETWEEN ?1 AND ?2 ORDER BY at, seq";
        self.rows(sql, (from.timestamp(), to.timestamp())).map(keys)
    }

    /// Those whose names begin with `stem`. No name holds a character after the tilde.
    pub(crate) fn events_named(&self, stem: &str) -> Result<Vec<EventKey>> {
        self.rows("SELECT seq, name FROM event WHERE name > ?1 AND name < ?1 || '~' ORDER BY seq", [stem])
            .map(keys)
    }

    /// From its record alone, which is quick however large its session.
    pub(crate) fn event_in_words(&self, event: &EventKey) -> Result<String> {
        Ok(match self.record_at(event.seq)?.1.body {
            Body::Session(id, Action::Publish { .. }) => id.to_string(),
            Body::Session(id, _) => format!("a notice on {id}"),
            Body::Notices(NoticeChange::Average(average)) => {
                format!("the {} average of {}", average.month(), average.code)
            }
            Body::Notices(NoticeChange::Publish { draft }) => {
                format!("\"{}\"", self.announcement(draft)?.notice.title)
            }
            _ => event.name.clone(),
        })
    }

    pub(crate) fn record_at(&self, seq: i64) -> Result<(Digest, Record)> {
        let signed = self.signed(seq)?;
        Ok((signed.id, Record::read(&signed.bytes)?))
    }

    /// A session as the author of `record` left it, which nothing later can change.
    pub(crate) fn as_left_by(&self, id: &SessionId, record: Digest) -> Result<Arc<Session>> {
        self.as_seen(id, &[record])
    }
}
