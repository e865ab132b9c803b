//! How values cross into SQLite and back. Money crosses as text, never as a float.

use chrono::NaiveDate;
use rusqlite::types::{FromSql, FromSqlError, FromSqlResult, ToSqlOutput, ValueRef};
use rusqlite::{ErrorCode, OptionalExtension, Params, Row, ToSql};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Desk;
use crate::keys::{KeyId, Signature};
use crate::values::Digest;
use crate::{Error, Result};

/// Each step takes a desk from the format before it; a new file climbs them all.
pub(super) const MIGRATIONS: &[&str] = &[include_str!("migration-1.sql"), include_str!("migration-2.sql")];

/// Each with its primary key.
pub(super) const INDEX_TABLES: &[(&str, &str)] = &[
    ("trail", "seq"),
    ("head", "stream, record"),
    ("tip", "key, seq"),
    ("session", "code, date"),
    ("publication", "code, date"),
    ("grade", "series, date"),
    ("trade", "code, id, date"),
    ("dispute", "code, date"),
    ("contribution", "code, date, source"),
    ("call", "date, market, depth, record"),
    ("event", "seq"),
    ("announcement", "seq"),
    ("series", "series"),
    ("observation", "series, date"),
];

pub(super) const CREATE_LOOKUPS: &str = include_str!("lookups.sql");

/// The name of one of a connection's databases.
#[derive(Clone, Copy)]
pub(super) struct Schema(pub &'static str);

impl Schema {
    pub const MAIN: Self = Self("main");
    /// On Verify's connection: the desk's file, and the indexes that are built beside it.
    pub const STORED: Self = Self("stored");
    pub const BUILT: Self = Self("built");
}

impl std::fmt::Display for Schema {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

pub(super) fn create_indexes(schema: Schema) -> String {
    include_str!("indexes.sql").replace("{schema}", schema.0)
}

thread_local! {
    static STATEMENTS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

impl Desk {
    /// How many statements this thread has run, on any desk. It lets a test show that some work runs none.
    pub fn statements_run() -> u64 {
        STATEMENTS.get()
    }

    fn prepare(&self, sql: &str) -> Result<rusqlite::CachedStatement<'_>> {
        STATEMENTS.set(STATEMENTS.get() + 1);
        Ok(self.connection.prepare_cached(sql)?)
    }

    pub(crate) fn execute(&self, sql: &str, params: impl Params) -> Result<usize> {
        Ok(self.prepare(sql)?.execute(params)?)
    }

    /// The first row, as a tuple.
    pub(crate) fn row<T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>>(
        &self,
        sql: &str,
        params: impl Params,
    ) -> Result<Option<T>> {
        Ok(self.prepare(sql)?.query_row(params, |row| row.try_into()).optional()?)
    }

    pub(crate) fn rows<T: for<'a> TryFrom<&'a Row<'a>, Error = rusqlite::Error>>(
        &self,
        sql: &str,
        params: impl Params,
    ) -> Result<Vec<T>> {
        Ok(self.prepare(sql)?.query_map(params, |row| row.try_into())?.collect::<Result<_, _>>()?)
    }

    /// The first column of the first row.
    pub(crate) fn value<T: FromSql>(&self, sql: &str, params: impl Params) -> Result<Option<T>> {
        Ok(self.row(sql, params)?.map(|(value,)| value))
    }

    pub(crate) fn values<T: FromSql>(&self, sql: &str, params: impl Params) -> Result<Vec<T>> {
        Ok(self.rows(sql, params)?.into_iter().map(|(value,)| value).collect())
    }
}

/// Dates are compared as text, and every date sorts before a letter.
pub(super) fn upper_bound(before: Option<NaiveDate>) -> String {
    before.map_or("z".into(), |date| date.to_string())
}

/// A column that holds JSON.
pub(crate) struct Json<T>(pub T);

impl<T: Serialize> ToSql for Json<T> {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        let text = serde_json::to_string(&self.0);
        text.map(Into::into).map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))
    }
}

impl<T: DeserializeOwned> FromSql for Json<T> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        serde_json::from_str(value.as_str()?).map(Self).map_err(|error| FromSqlError::Other(error.into()))
    }
}

/// A column that holds a value's own text: a date, a name, a code.
pub(crate) struct Text<T>(pub T);

impl<T: ToString> ToSql for Text<T> {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(self.0.to_string().into())
    }
}

impl<T: std::str::FromStr> FromSql for Text<T> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_str()?.parse().map(Self).map_err(|_| FromSqlError::InvalidType)
    }
}

macro_rules! stored_as_blob {
    ($($name:ident),+) => {$(
        impl ToSql for $name {
            fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
                self.0.to_sql()
            }
        }

        impl FromSql for $name {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                FromSql::column_result(value).map(Self)
            }
        }
    )+};
}

stored_as_blob!(Digest, KeyId, Signature);

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let (cause, remedy) = match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => {
                ("The disk is full, so nothing was saved.", "Free some space and try again.")
            }
            Some(ErrorCode::ReadOnly | ErrorCode::PermissionDenied) => (
                "The desk file is read-only, so nothing was saved.",
                "Make the file and its folder writable, and try again.",
            ),
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
                ("Another program is writing to the desk.", "Try again when it has finished.")
            }
            Some(ErrorCode::CannotOpen) => {
                ("The desk file could not be opened.", "Check its path and permissions.")
            }
            Some(ErrorCode::NotADatabase) => ("That file is not a Pricedesk desk.", "Choose a desk file."),
            Some(ErrorCode::SystemIoFailure) => (
                "The disk could not be read or written, so nothing was saved.",
                "Check its free space and try again.",
            ),
            _ => {
                let cause = format!("The desk file is damaged: {error}.");
                return Self::new(cause, "Run Verify, and restore a backup if it finds faults.");
            }
        };
        Self::passing(cause, remedy)
    }
}
