//! What an import read, what it guessed, and what it could not read.

use std::collections::BTreeSet;
use std::fmt;

use crate::intake::spelling::text::quoted;
use crate::intake::table::Table;
use crate::values::words;
use crate::{Error, Result};

/// A refusal lists this many problems and counts the rest.
const LISTED_PROBLEMS: usize = 200;

#[derive(Clone, Debug)]
pub struct Reading<T> {
    /// The good rows. There are none while a question is open.
    pub rows: Vec<T>,
    /// The line in the file of each good row.
    pub lines: Vec<usize>,
    pub report: Report,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// The key of the field that each column feeds.
    pub columns: Vec<Option<&'static str>>,
    /// The key and label of every field that this kind of import can take.
    pub fields: Vec<(&'static str, &'static str)>,
    pub problems: Vec<Problem>,
    pub questions: Vec<Question>,
    /// Every guess, skipped row and ignored column, in sentences.
    pub notes: Vec<String>,
    /// Why there is nothing to import, where no row is usable.
    pub nothing: Option<Error>,
}

/// A cell or a row that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub line: usize,
    /// `None` where the fault is the whole row's, or is in a value set for every row.
    pub column: Option<usize>,
    pub heading: String,
    pub text: String,
    pub error: Error,
}

impl Problem {
    pub(super) fn at(table: &Table, line: usize, column: Option<usize>, error: Error) -> Self {
        let heading = column.map(|column| table.headings()[column].clone()).unwrap_or_default();
        let text = column.map(|column| table.cell_on(line, column).text.to_owned()).unwrap_or_default();
        Self { line, column, heading, text, error }
    }

    /// Where it is: `Line 6, column "Price"`.
    pub fn place(&self) -> String {
        match self.column {
            Some(_) => format!("Line {}, column {}", self.line, quoted(&self.heading)),
            None => format!("Line {}", self.line),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.place())?;
        let text = quoted(&self.text);
        if !self.text.is_empty() && !self.error.cause().contains(&text) {
            write!(f, " ({text})")?;
        }
        write!(f, ": {}", self.error)
    }
}

/// Something that only the user can settle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    Dates {
        example: String,
    },
    Decimal {
        example: String,
    },
    MissingField {
        field: &'static str,
    },
    /// Several headings fit the field equally well.
    WhichColumn {
        field: &'static str,
        headings: Vec<String>,
    },
}

impl Question {
    /// How to answer it on the command line.
    fn remedy(&self) -> String {
        match self {
            Self::Dates { .. } => "Give --dates dmy or --dates mdy.".into(),
            Self::Decimal { .. } => "Give --decimal point or --decimal comma.".into(),
            Self::MissingField { field: "per" } => {
                "Give --set per=100 or --set per=1, or --map per=COLUMN.".into()
            }
            Self::MissingField { field } => {
                format!("Give --map {field}=COLUMN, or one value for every row with --set {field}=VALUE.")
            }
            Self::WhichColumn { field, .. } => format!("Give --map {field}=COLUMN."),
        }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dates { example } => {
                write!(f, "In {}, does the day or the month come first?", quoted(example))
            }
            Self::Decimal { example } => {
                write!(f, "In {}, are decimals marked by a point or by a comma?", quoted(example))
            }
            Self::MissingField { field: "per" } => {
                f.write_str("How many units of the base currency is each rate for?")
            }
            Self::MissingField { field: "unit" } => f.write_str(
                "A title or a note gives a unit for only some rows. Which column holds each row's?",
            ),
            Self::MissingField { field } => write!(f, "Which column holds the {}?", field.replace('_', " ")),
            Self::WhichColumn { field, headings } => {
                let headings = words::list(headings.iter().map(|heading| quoted(heading)));
                write!(f, "Which of the columns {headings} holds the {}?", field.replace('_', " "))
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadRows {
    Refuse,
    Skip,
}

impl Report {
    /// Refuses a reading that should not be imported, naming the command-line option that would settle it.
    pub fn check(&self, bad_rows: BadRows) -> Result<()> {
        if !self.questions.is_empty() {
            let join = |part: fn(&Question) -> String| self.questions.iter().map(part).collect::<Vec<_>>();
            return Err(Error::new(join(Question::to_string).join(" "), join(Question::remedy).join(" ")));
        }
        let remedy = match (&self.nothing, bad_rows) {
            (Some(nothing), _) if self.problems.is_empty() => return Err(nothing.clone()),
            (Some(_), _) => "No row is usable: correct them, or choose the columns with --map FIELD=COLUMN.",
            (None, BadRows::Refuse) if !self.problems.is_empty() => {
                "Correct the file, or import the other rows with --skip-bad-rows."
            }
            (None, _) => return Ok(()),
        };
        let mut cause = format!("{} cannot be read:\n", words::count(self.bad_rows(), "row"));
        cause.extend(self.problems.iter().take(LISTED_PROBLEMS).map(|problem| format!("  {problem}\n")));
        if let Some(more @ 1..) = self.problems.len().checked_sub(LISTED_PROBLEMS) {
            cause += &format!("  And {}.\n", words::count(more, "more problem"));
        }
        Err(Error::new(cause, remedy))
    }

    /// How many rows have a problem.
    pub fn bad_rows(&self) -> usize {
        self.problems.chunk_by(|a, b| a.line == b.line).count()
    }
}

impl<T> Reading<T> {
    /// Makes bad rows of these, by their index: each was read well, but its session cannot take it.
    pub fn reject(&mut self, faults: Vec<(usize, Error)>) {
        let problem = |(index, error): (usize, Error)| {
            let line = *self.lines.get(index)?;
            Some(Problem { line, column: None, heading: String::new(), text: String::new(), error })
        };
        self.set_aside(faults.into_iter().filter_map(problem).collect());
    }

    /// As [`Self::reject`], where the fault is in each row's cell of `column`.
    pub(super) fn set_aside_cells(
        &mut self,
        table: &Table,
        column: Option<usize>,
        faults: Vec<(usize, Error)>,
    ) {
        let problem = |(index, error): (usize, Error)| Problem::at(table, self.lines[index], column, error);
        self.set_aside(faults.into_iter().map(problem).collect());
    }

    /// Makes bad rows of the lines that these problems are on.
    pub(super) fn set_aside(&mut self, problems: Vec<Problem>) {
        if problems.is_empty() {
            return;
        }
        let bad: BTreeSet<_> = problems.iter().map(|problem| problem.line).collect();
        let mut lines = self.lines.iter();
        self.rows.retain(|_| lines.next().is_some_and(|line| !bad.contains(line)));
        self.lines.retain(|line| !bad.contains(line));
        self.report.problems.extend(problems);
        self.report.problems.sort_by_key(|problem| problem.line);
    }

    pub(crate) fn map<U>(self, change: impl FnMut(T) -> U) -> Reading<U> {
        Reading { rows: self.rows.into_iter().map(change).collect(), lines: self.lines, report: self.report }
    }
}
