//! Hashes and signatures, checked on a second thread while the first replays.

use std::sync::mpsc;

use crate::desk::Desk;
use crate::error::require;
use crate::keys::{Claim, Purpose, all_hold};
use crate::log::{Record, Signed};
use crate::values::Digest;
use crate::{Error, Progress, Result};

/// Signatures are cheaper by the hundred.
const BATCH: usize = 256;
/// So that neither thread waits on the other's slow batch.
const BATCHES_AHEAD: usize = 3;

pub(super) struct Checked {
    pub seq: i64,
    pub id: Digest,
    pub record: Result<Record>,
}

impl Desk {
    /// Gives `take` every record, in the order of arrival.
    pub(super) fn with_each_checked(
        &self,
        progress: &Progress,
        mut take: impl FnMut(Checked) -> Result<()>,
    ) -> Result<()> {
        // The plus has SQLite read its small index of ids, and not every record.
        let all: Vec<i64> = self.values("SELECT seq FROM record ORDER BY +seq", [])?;
        let (to_check, unchecked) = mpsc::channel::<Vec<(i64, Signed)>>();
        let (to_take, checked) = mpsc::channel();
        std::thread::scope(move |scope| {
            scope.spawn(move || unchecked.iter().try_for_each(|batch| to_take.send(check(&batch)).ok()));
            let mut unread = all.chunks(BATCH);
            for done in (0..all.len()).step_by(BATCH) {
                progress.report(done, all.len())?;
                for batch in unread.by_ref().take(if done == 0 { BATCHES_AHEAD } else { 1 }) {
                    let signed = batch.iter().map(|&seq| Ok((seq, self.signed(seq)?)));
                    to_check.send(signed.collect::<Result<_>>()?).map_err(|_| stopped())?;
                }
                for record in checked.recv().map_err(|_| stopped())? {
                    take(record)?;
                }
            }
            Ok(())
        })
    }
}

fn stopped() -> Error {
    Error::new("The check of the signatures stopped unexpectedly.", "Try again.")
}

fn check(batch: &[(i64, Signed)]) -> Vec<Checked> {
    let one_by_one =
        || batch.iter().map(|(_, signed)| check_hash(signed).and_then(|()| signed.open())).collect();
    let records: Vec<_> =
        open_together(batch).map_or_else(one_by_one, |all| all.into_iter().map(Ok).collect());
    batch
        .iter()
        .zip(records)
        .map(|((seq, signed), record)| Checked { seq: *seq, id: signed.id, record })
        .collect()
}

/// `None` if any of them is at fault.
fn open_together(batch: &[(i64, Signed)]) -> Option<Vec<Record>> {
    let (mut records, mut claims) = (Vec::with_capacity(batch.len()), Vec::with_capacity(batch.len()));
    for (_, signed) in batch {
        check_hash(signed).ok()?;
        let record = Record::read(&signed.bytes).ok()?;
        claims.push(Claim { key: record.author, digest: signed.id, signature: signed.signature });
        records.push(record);
    }
    all_hold(Purpose::Record, &claims).then_some(records)
}

fn check_hash(signed: &Signed) -> Result<()> {
    require!(
        Digest::of(&signed.bytes) == signed.id,
        "It has been changed since it was written: its hash does not match.",
        "Restore a backup."
    );
    Ok(())
}
