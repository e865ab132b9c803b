//! Verify: every record is checked and replayed through the write path into a second set of indexes, which
//! must then match the desk's own. Replaying a submission works its price out again.

use std::collections::{BTreeSet, HashSet};
use std::sync::mpsc;

use crate::desk::Desk;
use crate::desk::sql::{self, Text};
use crate::error::refuse;
use crate::log::{Record, Signed, Stream};
use crate::values::{Digest, words};
use crate::{Error, Progress, Result};

/// Enough faults to act on; the rest are counted.
const FAULTS_NAMED: usize = 50;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Verification {
    pub records: usize,
    /// Published prices that were worked out again.
    pub prices: usize,
    pub files: usize,
    pub faults: Vec<String>,
    /// Worth knowing, but not faults.
    pub notes: Vec<String>,
    /// Only indexes are wrong, so rebuilding them mends the desk.
    pub rebuilding_mends: bool,
}

impl Verification {
    /// What to do about the faults that rebuilding the indexes does not mend.
    pub fn remedy(&self) -> &'static str {
        match self.faults.iter().all(|fault| fault.ends_with(crate::session::DISPUTE_REMEDY)) {
            true => "The records are sound, so go on working on this desk.",
            false => "Keep this file as it is, and work from a backup or from another laptop's copy.",
        }
    }
}

impl std::fmt::Display for Verification {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let checked =
            [(self.records, "record"), (self.files, "file")].map(|(count, noun)| words::count(count, noun));
        write!(
            f,
            "Checked {}, and worked out {} again. ",
            words::list(checked),
            words::count(self.prices, "published price")
        )?;
        f.write_str(if self.faults.is_empty() { "Nothing is wrong." } else { "Faults were found." })
    }
}

/// Whether the records at hand are all of a desk's, or an audit pack's share of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    Excerpt,
}

impl Desk {
    pub fn verify(&self, progress: &Progress) -> Result<Verification> {
        let desk = self.reopen()?;
        // Temporary tables take the names of the desk's own, so the write path fills them instead.
        desk.connection.execute_batch(&sql::create_indexes("temp"))?;
        desk.connection.execute_batch("PRAGMA temp.cache_size = -48000; PRAGMA temp.journal_mode = OFF")?;
        desk.snapshot(|| {
            let mut report = desk.replay(Extent::Whole, progress)?;
            let records_are_sound = report.faults.is_empty();
            if records_are_sound {
                desk.compare_indexes(&mut report.faults)?;
            }
            report.rebuilding_mends = records_are_sound && !report.faults.is_empty();
            report.faults.extend(desk.disputes_as_faults()?);
            Ok(report)
        })
    }

    /// The records are sound, but subscribers hold two prices.
    pub(crate) fn disputes_as_faults(&self) -> Result<Vec<String>> {
        Ok(self.disputes()?.iter().map(|(_, dispute)| dispute.to_string()).collect())
    }

    /// Builds every index again from the records. Refused if the records themselves are at fault.
    pub fn rebuild_indexes(&self, progress: &Progress) -> Result<()> {
        self.at_once(|| {
            // The old trail is the only sign of a record cut from the end.
            if let Some(seq) = self.removed_records()?.first() {
                refuse!(
                    "Record {seq} has been removed.",
                    "The indexes were left as they were. Restore a backup."
                );
            }
            match self.index_afresh(progress)?.faults.first() {
                Some(fault) => refuse!("{fault}", "The indexes were left as they were. Restore a backup."),
                None => Ok(()),
            }
        })
    }

    pub(in crate::desk) fn index_afresh(&self, progress: &Progress) -> Result<Verification> {
        for &table in sql::INDEX_TABLES {
            self.connection.execute_batch(&format!("DROP TABLE IF EXISTS main.{table}"))?;
        }
        self.connection.execute_batch(&sql::create_indexes("main"))?;
        self.streams.borrow_mut().clear();
        self.replay(Extent::Whole, progress)
    }

    fn removed_records(&self) -> Result<Vec<i64>> {
        self.values("SELECT seq FROM main.trail WHERE seq NOT IN (SELECT seq FROM record)", [])
    }

    /// Fills empty indexes from the records, naming each record that would not have been accepted.
    pub(crate) fn replay(&self, extent: Extent, progress: &Progress) -> Result<Verification> {
        const BATCH: usize = 512;
        let all: Vec<i64> = self.values("SELECT seq FROM record ORDER BY seq", [])?;
        let mut replay = Replay {
            desk: self,
            extent,
            report: Verification::default(),
            set_aside: HashSet::new(),
            knock_on: 0,
            hasty: BTreeSet::new(),
        };
        // Signatures are checked on a second thread, a batch ahead of the replay.
        let (to_check, unchecked) = mpsc::channel::<Vec<(i64, Signed)>>();
        let (to_replay, checked) = mpsc::channel::<Vec<(i64, Digest, Result<Record>)>>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let check = |(seq, signed): (i64, Signed)| (seq, signed.id, check_seal(&signed));
                unchecked
                    .into_iter()
                    .try_for_each(|batch| to_replay.send(batch.into_iter().map(check).collect()).ok())
            });
            let (to_check, mut batches) = (to_check, all.chunks(BATCH));
            let mut feed = || -> Result<bool> {
                let Some(batch) = batches.next() else { return Ok(false) };
                let signed = batch.iter().map(|&seq| Ok((seq, self.signed(seq)?))).collect::<Result<_>>()?;
                Ok(to_check.send(signed).is_ok())
            };
            let mut in_flight = feed()?;
            while in_flight {
                in_flight = feed()?;
                progress.report(replay.report.records, all.len())?;
                checked
                    .recv()
                    .into_iter()
                    .flatten()
                    .try_for_each(|(seq, id, record)| replay.take(seq, id, record))?;
            }
            Ok::<_, Error>(())
        })?;
        replay.finish(progress)
    }

    fn compare_indexes(&self, faults: &mut Vec<String>) -> Result<()> {
        for &table in sql::INDEX_TABLES {
            let (key, label) = match table {
                "trail" => ("seq", "'record ' || a.seq || ' of ' || a.stream"),
                "head" => ("stream, record", "a.stream"),
                "tip" => ("key, seq", "'record ' || a.seq"),
                "event" | "announcement" => ("seq", "'record ' || a.seq"),
                "series" => ("series", "a.series"),
                "call" => ("date, market, depth, record", "a.market || ' on ' || a.date"),
                "trade" => ("code, id, date", "a.code || ' on ' || a.date"),
                "observation" | "grade" => ("series, date", "a.series || ' on ' || a.date"),
                "contribution" => ("source, code, date", "a.source || ' in ' || a.code || ' on ' || a.date"),
                _ => ("code, date", "a.code || ' on ' || a.date"),
            };
            let columns: Vec<String> =
                self.values("SELECT name FROM pragma_table_info(?1, 'temp')", [table])?;
            let same = columns.iter().map(|it| format!("a.{it} IS b.{it}")).collect::<Vec<_>>().join(" AND ");
            let first_key = key.split(',').next().unwrap_or(key);
            let mut wrong = BTreeSet::new();
            for (one, other) in [("main", "temp"), ("temp", "main")] {
                wrong.extend(self.values::<String>(
                    &format!(
                        "SELECT {label} FROM {one}.{table} a LEFT JOIN {other}.{table} b USING ({key})
                         WHERE b.{first_key} IS NULL OR NOT ({same}) LIMIT {FAULTS_NAMED}"
                    ),
                    [],
                )?);
            }
            faults.extend(
                wrong
                    .into_iter()
                    .map(|row| format!("The {table} index does not match the records for {row}.")),
            );
        }
        Ok(())
    }
}

fn check_seal(signed: &Signed) -> Result<Record> {
    if Digest::of(&signed.bytes) != signed.id {
        refuse!("It has been changed since it was written: its hash does not match.", "Restore a backup.");
    }
    signed.open()
}

struct Replay<'a> {
    desk: &'a Desk,
    extent: Extent,
    report: Verification,
    /// Records that were at fault or missing, or that follow one.
    set_aside: HashSet<Digest>,
    knock_on: usize,
    /// People who dated a record before one that it follows.
    hasty: BTreeSet<crate::values::Name>,
}

impl Replay<'_> {
    fn take(&mut self, seq: i64, id: Digest, record: Result<Record>) -> Result<()> {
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
            Ok(accepted) => self.hasty.extend(accepted.dated_too_early.then_some(accepted.stamp.author)),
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
        let row: Option<(String, String, String)> =
            self.desk.row("SELECT stream, author, sentence FROM main.trail WHERE seq = ?1", [seq])?;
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
        let cut = desk.removed_records()?;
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
