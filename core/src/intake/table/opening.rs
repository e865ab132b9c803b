//! What the user has said about a file before its columns are matched to fields.

use std::str::FromStr;

use super::encoding::TextEncoding;
use crate::intake::spelling::text::quoted;
use crate::{Error, Result};

/// The default leaves everything to be found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Opening {
    pub sheet: Option<String>,
    pub headings: Option<HeadingLines>,
    pub encoding: Option<TextEncoding>,
    /// Columns in which a blank means "as above".
    pub fill_down: Vec<String>,
    /// `450-2` is 450 and two eighths.
    pub eighths: bool,
    /// `26/11/02` is 2 November 2026.
    pub year_first: bool,
    /// Zeros, figures out of scale and rows that look like totals are right as they stand.
    pub trust_figures: bool,
}

/// Where the headings are, by the file's own line numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeadingLines {
    Absent,
    /// They start here, and take in any lines of units or codes below.
    From(usize),
    /// These lines and no others, even if they hold dates.
    Exactly {
        first: usize,
        last: usize,
    },
}

impl FromStr for HeadingLines {
    type Err = Error;

    /// `5`, `5-7` or `none`.
    fn from_str(text: &str) -> Result<Self> {
        let line = |text: &str| text.trim().parse::<usize>().ok().filter(|line| *line > 0);
        let lines = match text.split_once('-') {
            None if text == "0" || text.eq_ignore_ascii_case("none") => Some(Self::Absent),
            None => line(text).map(Self::From),
            Some((first, last)) => {
                let ends = line(first).zip(line(last)).filter(|(first, last)| first <= last);
                ends.map(|(first, last)| Self::Exactly { first, last })
            }
        };
        lines.ok_or_else(|| {
            Error::new(
                format!("{} is not a line of the file.", quoted(text)),
                "Write it like 5, 5-7 or none.",
            )
        })
    }
}
