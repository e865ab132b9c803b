//! Verify: every record is checked and replayed through the write path into a second set of indexes, which
//! must then match the desk's own. Replaying a submission works its price out again.

use super::Extent;
use crate::desk::Desk;
use crate::desk::sql::{self, Schema};
use crate::error::refuse;
use crate::values::words;
use crate::{Progress, Result};

/// Enough faults to act on; the rest are counted.
pub(super) const FAULTS_NAMED: usize = 50;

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

impl Desk {
    pub fn verify(&self, progress: &Progress) -> Result<Verification> {
        let desk = self.with_scratch()?;
        // The new tables hide the desk's own of the same names, so the write path fills them instead.
        desk.connection.execute_batch(&sql::create_indexes(Schema::BUILT))?;
        desk.snapshot(|| {
            let mut report = desk.replay_against(Schema::STORED, Extent::Whole, progress)?;
            let records_are_sound = report.faults.is_empty();
            if records_are_sound {
                report.faults = desk.compare_indexes(progress)?;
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
            if let Some(seq) = self.removed_records(Schema::MAIN)?.first() {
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
        for (table, _) in sql::INDEX_TABLES {
            self.connection.execute_batch(&format!("DROP TABLE IF EXISTS main.{table}"))?;
        }
        self.connection.execute_batch(&sql::create_indexes(Schema::MAIN))?;
        self.cache.borrow_mut().clear();
        let report = self.replay(Extent::Whole, progress)?;
        self.connection.execute_batch(sql::CREATE_LOOKUPS)?;
        Ok(report)
    }
}
