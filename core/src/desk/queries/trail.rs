//! Who did what and when, in plain sentences.

use std::collections::BTreeSet;

use crate::Result;
use crate::ancestry::Stamp;
use crate::desk::Desk;
use crate::desk::sql::Text;
use crate::log::{Body, Record, Stream};
use crate::session::{Action, SessionId, UNDID};
use crate::values::{Digest, Instant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TrailEntry {
    pub by: Stamp,
    pub session: Option<SessionId>,
    /// Follows the author's name: "excluded the deal at 62 (ref b): …".
    pub deed: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TrailQuery {
    /// Every word must be in the author, the session's code and date, the day or the sentence.
    pub words: String,
    pub session: Option<SessionId>,
    pub most: usize,
}

impl Desk {
    /// The newest first.
    pub fn trail(&self, query: &TrailQuery) -> Result<Vec<TrailEntry>> {
        let escape = |word: &str| word.replace('\\', r"\\").replace('%', r"\%").replace('_', r"\_");
        let mut tests = vec!["true"];
        let mut values = Vec::new();
        if let Some(id) = &query.session {
            tests.push("stream = ?");
            values.push(Stream::Session(id.clone()).to_string());
        }
        for word in query.words.split_whitespace().take(12) {
            tests.push(r"author || ' ' || stream || ' ' || date(at, 'unixepoch') || ' ' || sentence LIKE ? ESCAPE '\'");
            values.push(format!("%{}%", escape(word)));
        }
        let tests = tests.join(" AND ");
        let most = query.most.min(i32::MAX as usize);
        let found = self.values(
            &format!("SELECT seq FROM trail WHERE {tests} ORDER BY seq DESC LIMIT {most}"),
            rusqlite::params_from_iter(values),
        )?;
        found.into_iter().filter_map(|seq| self.trail_entry(seq).transpose()).collect()
    }

    /// The records of the actions that were later undone, in the sessions of these entries.
    pub fn undone(&self, entries: &[TrailEntry]) -> Result<BTreeSet<Digest>> {
        let sessions: BTreeSet<_> = entries.iter().filter_map(|entry| entry.session.clone()).collect();
        let mut undone = BTreeSet::new();
        for id in sessions {
            let undos: Vec<Vec<u8>> = self.values(
                "SELECT bytes FROM trail JOIN record USING (seq) WHERE stream = ?1 AND sentence LIKE ?2 || '%'",
                (Text(Stream::Session(id)), UNDID),
            )?;
            for bytes in undos {
                if let Body::Session(_, Action::Edit(edits)) = Record::read(&bytes)?.body {
                    undone.extend(edits.undoes);
                }
            }
        }
        Ok(undone)
    }

    /// The objections, corrections, withholdings and notices given on any price, the newest first.
    pub fn notices(&self, most: usize) -> Result<Vec<TrailEntry>> {
        let found =
            self.values("SELECT seq FROM trail WHERE is_notice ORDER BY seq DESC LIMIT ?1", [most])?;
        found.into_iter().filter_map(|seq| self.trail_entry(seq).transpose()).collect()
    }

    pub(crate) fn trail_entry(&self, seq: i64) -> Result<Option<TrailEntry>> {
        let row: Option<(_, _, Text<_>, i64, String, String)> = self.row(
            "SELECT id, key, author, at, stream, sentence FROM trail JOIN record USING (seq) WHERE seq = ?1",
            [seq],
        )?;
        Ok(row.map(|(record, key, Text(author), at, stream, deed)| TrailEntry {
            by: Stamp { record, key, author, at: Instant::from_timestamp(at, 0).unwrap_or_default() },
            session: Stream::session_named(&stream),
            deed,
        }))
    }
}
