//! A capture as it stands: the original, passage by passage, with the points in each.

use std::collections::BTreeSet;
use std::fmt;

use crate::intake::quick::{Firms, Found};
use crate::intake::spelling::text::quoted;
use crate::intake::{BadRows, Original, Question, Report};
use crate::values::{Instant, Name, words};
use crate::{Error, Result};

/// A refusal lists this many questions and counts the rest.
const LISTED_QUESTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It has a figure. Whether that gives a point is in what was found.
    Figures,
    Chatter,
    /// The acting person wrote it.
    Own,
    /// Part of an earlier message.
    Quoted,
    /// A stamp, a header, a title or a signature.
    Frame,
}

/// A line of the original, or a row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Passage {
    /// A row's cells are parted by tabs.
    pub text: String,
    pub role: Role,
    pub found: Vec<Found>,
    /// The firm or the person whose names for prices it is read by.
    pub sender: Option<Name>,
    /// It is a row, whose name for its product holds for every such row.
    pub(super) is_row: bool,
}

impl Passage {
    pub(super) fn plain(text: impl Into<String>, role: Role) -> Self {
        Self { text: text.into(), role, found: Vec::new(), sender: None, is_row: false }
    }

    /// Why a figure in it gave no point, if one did not.
    pub fn unread(&self) -> Option<&Error> {
        self.found.iter().find_map(Found::objection)
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    pub original: Original,
    pub passages: Vec<Passage>,
    /// What has to be settled about the whole of it before any point is sure.
    pub questions: Vec<Question>,
    /// Whoever wrote in it and is not in the register.
    pub strangers: Vec<String>,
    pub notes: Vec<String>,
    /// The time of a point that has none of its own.
    pub(crate) read_at: Instant,
}

impl Capture {
    /// Everything found, each with its passage's place and its own place in that.
    pub fn found(&self) -> impl Iterator<Item = ((usize, usize), &Found)> {
        let passages = self.passages.iter().enumerate();
        passages.flat_map(|(at, passage)| {
            passage.found.iter().enumerate().map(move |(nth, found)| ((at, nth), found))
        })
    }

    /// The sources of its points that are not among `firms`. With no register, none is singled out.
    pub fn unregistered(&self, firms: &Firms) -> BTreeSet<&Name> {
        let ready = self.found().filter(|(_, found)| found.is_ready());
        let mut sources: BTreeSet<_> = ready.filter_map(|(_, found)| found.point.source.as_ref()).collect();
        sources.retain(|source| !firms.names().is_empty() && !firms.names().contains(source));
        sources
    }

    /// Refuses while anything is in doubt, unless the doubtful lines are to be skipped.
    pub fn check(&self, doubtful: BadRows) -> Result<()> {
        Report { questions: self.questions.clone(), ..Report::default() }.check(doubtful)?;
        let asked = self.asked();
        if asked.is_empty() || doubtful == BadRows::Skip {
            return Ok(());
        }
        let mut cause = format!(
            "Nothing was added, as {} to be asked about:\n",
            match asked.len() {
                1 => "1 line has".to_owned(),
                count => format!("{} have", words::count(count, "line")),
            }
        );
        cause.extend(asked.iter().take(LISTED_QUESTIONS).map(|line| format!("  {line}\n")));
        let remedy = "Give --price for lines that name no product, --name NAME=CODE for a sender's own name, \
                      or --skip-bad-rows to add the rest. The window asks each question in turn.";
        Err(Error::new(cause, remedy))
    }

    /// Each passage that has an open question, with the question.
    pub fn asked(&self) -> Vec<String> {
        let ask = |passage: &Passage| {
            let query = passage.found.iter().find_map(Found::question)?;
            Some(format!("{}: {}", quoted(&passage.text), query.error.cause()))
        };
        self.passages.iter().filter_map(ask).collect()
    }

    /// Each passage with a figure that gave no point, with the reason.
    pub fn unread(&self) -> Vec<String> {
        let explain =
            |passage: &Passage| Some(format!("{}: {}", quoted(&passage.text), passage.unread()?.cause()));
        self.passages.iter().filter_map(explain).collect()
    }
}

/// "Passed over: 2 lines of chatter and 1 line of your own."
impl fmt::Display for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let with = |role| self.passages.iter().filter(|passage| passage.role == role).count();
        let unread = self.passages.iter().filter(|passage| passage.unread().is_some()).count();
        let counts = [
            (with(Role::Chatter), "of chatter"),
            (with(Role::Own), "of your own"),
            (with(Role::Quoted), "of quoted text"),
            (unread, "whose figure gave no point"),
        ];
        let parts: Vec<_> = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{} {what}", words::count(*count, "line")))
            .collect();
        if parts.is_empty() { Ok(()) } else { write!(f, "Passed over: {}.", words::list(parts)) }
    }
}
