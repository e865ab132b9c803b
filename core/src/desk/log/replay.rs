//! Every stored record taken through the write path again, and the faults that this shows.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::published::Changes;
use super::relay::Relay;
use super::seals::{self, Checked};
use super::verify::{FAULTS_NAMED, Verification};
use crate::desk::Desk;
use crate::desk::sql::{Schema, Text};
use crate::log::Stream;
use crate::session::Session;
use crate::values::{Digest, words};
use crate::{Progress, Result};

/// Signatures are cheaper by the hundred.
const BATCH: usize = 256;

/// Whether the records at hand are all of a desk's, or an audit pack's share of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    Excerpt,
}

impl Desk {
    /// Fills empty indexes from the records, naming each record that would not have been accepted.
    pub(crate) fn replay(&self, extent: Extent, progress: &Progress) -> Result<Verification> {
        self.replay_against(Schema::MAIN, extent, progress)
    }

    pub(super) fn replay_against(
        &self,
        stored: Schema,
        extent: Extent,
        progress: &Progress,
    ) -> Result<Verification> {
        let mut replay = Replay {
            desk: self,
            stored,
            extent,
            report: Verification::default(),
            set_aside: HashSet::new(),
            knock_on: 0,
            hasty: BTreeSet::new(),
            published: Vec::new(),
        };
        // The plus has SQLite read its small index of ids, and not every record.
        let all: Vec<i64> = self.values("SELECT seq FROM record ORDER BY +seq", [])?;
        std::thread::scope(|scope| -> Result<()> {
            // This thread alone can use the connection, so all that needs none is done on others.
            let mut checking = Relay::start(scope, seals::check);
            let mut indexing = Relay::start(scope, changes_of);
            let mut take = |checked: Vec<Checked>| {
                progress.report(replay.report.records, all.len())?;
                for record in checked {
                    replay.take(record)?;
                }
                let earlier = indexing.pass(std::mem::take(&mut replay.published))?;
                earlier.map_or(Ok(()), |changes| changes?.make(self))
            };
            for batch in all.chunks(BATCH) {
                let signed = batch.iter().map(|&seq| Ok((seq, self.signed(seq)?)));
                if let Some(checked) = checking.pass(signed.collect::<Result<_>>()?)? {
                    take(checked)?;
                }
            }
            while let Some(checked) = checking.next_result()? {
                take(checked)?;
            }
            while let Some(changes) = indexing.next_result()? {
                changes?.make(self)?;
            }
            Ok(())
        })?;
        replay.finish(progress)
    }

    pub(super) fn removed_records(&self, stored: Schema) -> Result<Vec<i64>> {
        self.values(&format!("SELECT seq FROM {stored}.trail WHERE seq NOT IN (SELECT +seq FROM record)"), [])
    }
}

fn changes_of(published: Vec<Arc<Session>>) -> Result<Changes> {
    let mut changes = Changes::default();
    for session in published {
        changes.add_publication(&session)?;
    }
    Ok(changes)
}

struct Replay<'a> {
    desk: &'a Desk,
    /// Where the desk's own trail is.
    stored: Schema,
    extent: Extent,
    report: Verification,
    /// Records that were at fault or missing, or that follow one.
    set_aside: HashSet<Digest>,
    knock_on: usize,
    /// People who dated a record before one that it follows.
    hasty: BTreeSet<crate::values::Name>,
    /// The sessions whose publication is not in the indexes yet.
    published: Vec<Arc<Session>>,
}

impl Replay<'_> {
    fn take(&mut self, Checked { seq, id, record }: Checked) -> Result<()> {
        let desk = self.desk;
        self.report.records += 1;
        let record = match record {
            Ok(record) => record,
            Err(error) => return self.fault(seq, id, error.cause()),
        };
        let previous = record.previous.filter(|_| self.extent == Extent::Whole);
        for cited in record.parents.iter().copied().chain(previous) {
            if desk.place_of(cited)?.is_none() && self.set_aside.insert(cited) {
                let which = self.describe(seq)?;
                self.report
                    .faults
                    .push(format!("A record has been removed: {which} follows one that is not there."));
            }
        }
        if record.grounds().any(|cited| self.set_aside.contains(&cited)) {
            self.knock_on += usize::from(self.set_aside.insert(id));
            return Ok(());
        }
        for file in record.body.attachments() {
            if !desk.has_file(file.digest)? {
                self.report
                    .faults
                    .push(format!("The file {} has been removed, or has not arrived yet.", file.name));
            }
        }
        match desk.judge_and_index(seq, id, record) {
            Ok(accepted) => {
                self.hasty.extend(accepted.dated_too_early.then_some(accepted.stamp.author));
                if let Some(session) = accepted.published {
                    // Few sessions are heard of again, and a day's worth of them is tens of megabytes.
                    desk.cache.borrow_mut().forget_stream(&Stream::Session(session.id.clone()));
                    self.published.push(session);
                }
            }
            Err(error) => {
                self.fault(seq, id, &format!("It would not have been accepted. {}", error.cause()))?
            }
        }
        Ok(())
    }

    fn fault(&mut self, seq: i64, id: Digest, what: &str) -> Result<()> {
        self.set_aside.insert(id);
        self.report.faults.push(format!("{}: {what}", words::upper(self.describe(seq)?)));
        Ok(())
    }

    /// By the desk's own trail, which is the only account of a record that cannot be read.
    fn describe(&self, seq: i64) -> Result<String> {
        let sql = format!("SELECT stream, author, sentence FROM {}.trail WHERE seq = ?1", self.stored);
        let row: Option<(String, String, String)> = self.desk.row(&sql, [seq])?;
        Ok(row.map_or(format!("record {seq}"), |(stream, author, deed)| {
            let place = Stream::session_named(&stream).map_or(stream, |id| id.to_string());
            format!("record {seq} ({place}; {author} {deed})")
        }))
    }

    fn finish(mut self, progress: &Progress) -> Result<Verification> {
        let (desk, report) = (self.desk, &mut self.report);
        for digest in desk.values::<Digest>("SELECT digest FROM file", [])? {
            progress.report(report.records, report.records)?;
            let bytes: Vec<u8> =
                desk.value("SELECT bytes FROM file WHERE digest = ?1", [digest])?.unwrap_or_default();
            report.files += 1;
            if Digest::of(&bytes) != digest {
                report.faults.push(format!("The stored file {digest:.8} has been changed."));
            }
        }
        // A record cut from the very end is cited by nothing, but the desk's own trail may still list it.
        let cut = desk.removed_records(self.stored)?;
        let cut = cut
            .into_iter()
            .take(FAULTS_NAMED)
            .map(|seq| Ok(format!("The trail lists {}, which has been removed.", self.describe(seq)?)));
        let cut = cut.collect::<Result<Vec<_>>>()?;
        let report = &mut self.report;
        report.faults.extend(cut);
        let unnamed = report.faults.len().saturating_sub(FAULTS_NAMED);
        report.faults.truncate(FAULTS_NAMED);
        report.faults.extend((unnamed > 0).then(|| format!("There are {unnamed} more faults.")));
        let knock_on = words::count(self.knock_on, "later record");
        report.faults.extend(
            (self.knock_on > 0)
                .then(|| format!("{knock_on} could not be checked because of the faults above.")),
        );

        report.prices = desk.value("SELECT count(*) FROM publication", [])?.unwrap_or(0);
        report.notes.extend(self.hasty.iter().map(|name| {
            format!(
                "A record by {name} is dated before one it follows, so a clock \
                 was wrong. No conflict is settled by a clock, but release times go by one."
            )
        }));
        if self.extent == Extent::Whole && report.faults.is_empty() {
            for record in desk.disowned()? {
                let stream: Option<Text<String>> =
                    desk.value("SELECT stream FROM record JOIN trail USING (seq) WHERE id = ?1", [record])?;
                report.notes.extend(stream.map(|Text(it)| {
                    format!("A record of {it} was written by someone who had been revoked or deactivated.")
                }));
            }
            report.notes.dedup();
        }
        Ok(self.report)
    }
}
