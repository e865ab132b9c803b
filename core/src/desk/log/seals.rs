//! The hashes and signatures of stored records, checked a batch at a time.

use crate::Result;
use crate::error::require;
use crate::keys::{Claim, Purpose, all_hold};
use crate::log::{Record, Signed};
use crate::values::Digest;

pub(super) struct Checked {
    pub seq: i64,
    pub id: Digest,
    pub record: Result<Record>,
}

/// Each record comes with its `seq`.
pub(super) fn check(batch: Vec<(i64, Signed)>) -> Vec<Checked> {
    let one_by_one =
        || batch.iter().map(|(_, signed)| check_hash(signed).and_then(|()| signed.open())).collect();
    let records: Vec<_> =
        open_together(&batch).map_or_else(one_by_one, |all| all.into_iter().map(Ok).collect());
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
