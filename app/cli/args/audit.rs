//! The options of `audit` and `oversight`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::{Span, Style};

#[derive(Subcommand)]
pub enum Audit {
    /// Who did what and when, newest first
    Trail {
        /// Only entries with all these words
        words: Vec<String>,
        #[arg(long, default_value_t = 100)]
        most: usize,
    },
    /// Write the records and evidence of a range of sessions
    Pack {
        file: PathBuf,
        #[command(flatten)]
        span: Span,
    },
    /// Verify an audit pack; no desk is needed
    Verify { file: PathBuf },
}

#[derive(Args)]
pub struct Oversight {
    #[command(flatten)]
    pub span: Span,
    /// Write a .pdf, .xlsx, .csv, .json or .txt file
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub style: Style,
}
