//! The desk's own indexes, held against the ones that Verify has built.

use std::collections::BTreeSet;

use super::verify::FAULTS_NAMED;
use crate::desk::Desk;
use crate::desk::sql::{self, Schema};
use crate::{Progress, Result};

/// How a fault names the row `a` of a table.
fn label(table: &str) -> &'static str {
    match table {
        "trail" => "'record ' || a.seq || ' of ' || a.stream",
        "head" => "a.stream",
        "tip" | "event" | "announcement" => "'record ' || a.seq",
        "series" => "a.series",
        "call" => "a.market || ' on ' || a.date",
        "observation" | "grade" => "a.series || ' on ' || a.date",
        "contribution" => "a.source || ' in ' || a.code || ' on ' || a.date",
        _ => "a.code || ' on ' || a.date",
    }
}

impl Desk {
    /// The faults found.
    pub(super) fn compare_indexes(&self, progress: &Progress) -> Result<Vec<String>> {
        let mut faults = Vec::new();
        for (table, key) in sql::INDEX_TABLES {
            progress.check()?;
            let columns: Vec<String> =
                self.values("SELECT name FROM pragma_table_info(?1, ?2)", [table, Schema::BUILT.0])?;
            if self.is_alike(table, key, &columns)? {
                continue;
            }
            for row in self.rows_that_differ(table, key, &columns)? {
                faults.push(format!("The {table} index does not match the records for {row}."));
            }
        }
        Ok(faults)
    }

    /// One pass over both copies, in the order that they are stored in.
    fn is_alike(&self, table: &str, key: &str, columns: &[String]) -> Result<bool> {
        let listed = columns.join(", ");
        let scan = |schema| {
            self.connection.prepare(&format!("SELECT {listed} FROM {schema}.{table} ORDER BY {key}"))
        };
        let (mut own, mut built) = (scan(Schema::STORED)?, scan(Schema::BUILT)?);
        let (mut own, mut built) = (own.query([])?, built.query([])?);
        loop {
            match (own.next()?, built.next()?) {
                (None, None) => return Ok(true),
                (Some(own), Some(built))
                    if (0..columns.len()).all(|at| own.get_ref(at).ok() == built.get_ref(at).ok()) => {}
                _ => return Ok(false),
            }
        }
    }

    fn rows_that_differ(&self, table: &str, key: &str, columns: &[String]) -> Result<BTreeSet<String>> {
        let same: Vec<_> = columns.iter().map(|column| format!("a.{column} IS b.{column}")).collect();
        let (same, label) = (same.join(" AND "), label(table));
        let first_key = key.split(',').next().unwrap_or(key);
        let mut wrong = BTreeSet::new();
        for (one, other) in [(Schema::STORED, Schema::BUILT), (Schema::BUILT, Schema::STORED)] {
            let differing = format!(
                "SELECT {label} FROM {one}.{table} a LEFT JOIN {other}.{table} b USING ({key})
                 WHERE b.{first_key} IS NULL OR NOT ({same}) LIMIT {FAULTS_NAMED}"
            );
            wrong.extend(self.values::<String>(&differing, [])?);
        }
        Ok(wrong)
    }
}
