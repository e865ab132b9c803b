//! The file formats, one module each.

pub(super) mod csv;
pub(super) mod json;
pub(super) mod pdf;
pub(super) mod text;
pub(super) mod xlsx;

use std::path::Path;

use serde::Serialize;

use super::document::Document;
use super::table::Table;
use crate::values::Vocabulary;
use crate::values::vocabulary::vocabulary;
use crate::{Error, Result};

vocabulary! {
    /// Its key is its file extension.
    pub enum Format {
        Pdf = "pdf", "PDF";
        Xlsx = "xlsx", "Excel";
        Csv = "csv", "CSV";
        Json = "json", "JSON";
        Text = "txt", "Text";
    }
}

/// Something that can be written in every format.
pub(super) trait Subject: Serialize {
    fn document(&self) -> Document;

    fn tables(&self) -> Vec<Table>;
}

impl Format {
    pub fn of_path(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default();
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.key())).ok_or_else(
            || {
                let endings: Vec<_> = Self::ALL.iter().map(|format| format!(".{}", format.key())).collect();
                Error::new(
                    format!("The name {} does not say which format to write.", path.display()),
                    format!("End it with one of: {}.", endings.join(", ")),
                )
            },
        )
    }

    pub(super) fn write(self, subject: &impl Subject) -> Result<Vec<u8>> {
        match self {
            Self::Pdf => pdf::write(&subject.document()),
            Self::Xlsx => xlsx::write(&subject.tables()),
            Self::Csv => csv::write(&Table::stack(subject.tables())),
            Self::Json => json::write(subject),
            Self::Text => Ok(text::write(&subject.document()).into_bytes()),
        }
    }

    fn failed(self, why: impl std::fmt::Display) -> Error {
        let why = why.to_string();
        Error::new(
            format!("The {self} file could not be made: {}.", why.trim_end_matches('.')),
            "Choose another format.",
        )
    }
}
