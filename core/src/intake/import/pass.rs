//! The one pass over a table's rows that every import makes.

use std::thread;

use super::cautions::{self, Caution};
use super::doubt::Doubt;
use super::filter;
use super::notation::settle;
use super::plan::{Feed, Plan};
use super::report::{Problem, Reading, Report};
use super::row::{Given, Row};
use crate::intake::spelling::text::{self, quoted};
use crate::intake::spelling::{DecimalMark, Notation, cell};
use crate::intake::table::{Cell, Extra, Heading, Holds, Line, Slot, Stored, report_row};
use crate::values::words;
use crate::{Error, Progress, Result};

/// A note names this many of the columns that are not read.
const LISTED_COLUMNS: usize = 20;

/// With fewer rows than this, a second thread saves nothing that anyone would notice.
const ROWS_WORTH_SHARING: usize = 10_000;

/// What is settled about a table before its rows are read.
struct Survey {
    wanted: Vec<usize>,
    /// Those found in picking the wanted rows.
    problems: Vec<Problem>,
    notation: Notation,
    cautions: Vec<(usize, Caution)>,
}

/// What a run of rows gave.
struct Yield<T> {
    rows: Vec<T>,
    lines: Vec<usize>,
    problems: Vec<Problem>,
}

impl<T> Yield<T> {
    fn followed_by(mut self, later: Self) -> Self {
        self.rows.extend(later.rows);
        self.lines.extend(later.lines);
        self.problems.extend(later.problems);
        self
    }
}

impl Plan<'_> {
    /// Reads each wanted row. What `read` gives for a row is kept only if it found no fault there.
    pub fn read<T, Items: IntoIterator<Item = T>>(
        mut self,
        progress: &Progress,
        read: impl FnMut(&mut Row) -> Items,
    ) -> Result<Reading<T>> {
        let survey = self.survey();
        let read = self.read_run(&survey, self.readable(&survey), progress, read)?;
        Ok(self.conclude(survey, read))
    }

    /// As [`Self::read`], for rows that do not depend on each other: a long table's halves are read at once.
    /// Each half has notes of its own for `read` to keep, which come back in the table's order.
    pub fn read_in_halves<T: Send, Notes: Default + Send>(
        mut self,
        progress: &Progress,
        read: impl Fn(&mut Row, &mut Notes) -> Option<T> + Sync,
    ) -> Result<(Reading<T>, [Notes; 2])> {
        let survey = self.survey();
        let read_half = |half| {
            let mut notes = Notes::default();
            self.read_run(&survey, half, progress, |row| read(row, &mut notes)).map(|read| (read, notes))
        };
        let rows = self.readable(&survey);
        let (first, second) = rows.split_at(rows.len() / 2);
        let (first, second) = thread::scope(|scope| {
            let helper = (rows.len() >= ROWS_WORTH_SHARING)
                .then(|| thread::Builder::new().spawn_scoped(scope, || read_half(second)).ok());
            let first = read_half(first);
            let helped = helper.flatten().and_then(|helper| helper.join().ok());
            (first, helped.unwrap_or_else(|| read_half(second)))
        });
        let ((first, first_notes), (second, second_notes)) = (first?, second?);
        Ok((self.conclude(survey, first.followed_by(second)), [first_notes, second_notes]))
    }

    fn survey(&mut self) -> Survey {
        self.feeds.retain(|(_, feed)| *feed != Feed::Nothing);
        self.describe_columns();
        let (wanted, problems) = filter::apply(self);
        let notation = settle(self, &wanted);
        Survey { wanted, problems, notation, cautions: cautions::find(self, notation) }
    }

    /// No row is read while a question is open.
    fn readable<'s>(&self, survey: &'s Survey) -> &'s [usize] {
        if self.report.questions.is_empty() { &survey.wanted } else { &[] }
    }

    fn read_run<T, Items: IntoIterator<Item = T>>(
        &self,
        survey: &Survey,
        run: &[usize],
        progress: &Progress,
        mut read: impl FnMut(&mut Row) -> Items,
    ) -> Result<Yield<T>> {
        let notation = survey.notation;
        // Room for every row, so that joining two runs moves only the second.
        let mut rows = Vec::with_capacity(survey.wanted.len());
        let mut lines = Vec::with_capacity(survey.wanted.len());
        let mut problems = Vec::new();
        let mut row = Row::default();
        let no_heading = Heading::default();
        for (done, &index) in run.iter().enumerate() {
            report_row(progress, done, done, run.len())?;
            let line = &self.table.lines()[index];
            if let Some(problem) = self.not_a_row(line) {
                problems.push(problem);
                continue;
            }
            let known = problems.len();
            for &(column, caution) in &survey.cautions {
                let error = caution.about(self.table, line, column, notation);
                problems.extend(error.map(|error| self.problem(line, Some(column), error)));
            }
            row.number = Some(index + 1);
            row.fill(self.feeds.iter().map(|&(slot, feed)| {
                let Some(column) = feed.column() else { return self.set(slot, feed, &no_heading) };
                let cell = self.table.cell(line, column);
                if let Some(error) = cell.failure().filter(|_| !self.is_gap(slot, cell)) {
                    problems.push(self.problem(line, Some(column), error));
                }
                let decimal =
                    if cell.stored == Stored::Number { DecimalMark::Point } else { notation.decimal };
                let notation = Notation { decimal, ..notation };
                Given { slot, text: cell.text, column: Some(column), heading: self.heading(column), notation }
            }));
            if problems.len() > known {
                continue;
            }
            let items = read(&mut row);
            if row.faults.is_empty() {
                rows.extend(items);
                lines.resize(rows.len(), line.number);
            }
            problems.extend(row.faults.drain(..).map(|fault| self.problem(line, fault.column, fault.error)));
        }
        Ok(Yield { rows, lines, problems })
    }

    fn conclude<T>(self, survey: Survey, read: Yield<T>) -> Reading<T> {
        let mut problems = survey.problems;
        problems.extend(read.problems);
        problems.sort_by_key(|problem| problem.line);
        let nothing = read.rows.is_empty().then(|| self.why_nothing(&survey.wanted));
        Reading { rows: read.rows, lines: read.lines, report: Report { problems, nothing, ..self.report } }
    }

    /// Why none of a line's cells can be taken for what its column says.
    fn not_a_row(&self, line: &Line) -> Option<Problem> {
        if let Some(text) = self.table.overflow(line) {
            let error = Error::new(
                "The row has more cells than there are headings.",
                "Put quotation marks round any value with the separator in it, such as \"1,000\".",
            );
            return Some(Problem { text, ..self.problem(line, None, error) });
        }
        let cause = "The row may be a total: one of its figures is the sum of other rows'.";
        self.table.may_be_total(line).then(|| self.problem(line, None, Doubt::Figure.error(cause.into())))
    }

    fn set<'r>(&self, slot: Slot, feed: Feed<'r>, heading: &'r Heading) -> Given<'r> {
        let text = if let Feed::Set(text) = feed { text } else { "" };
        let decimal = self.options.decimal.unwrap_or_default();
        let notation = Notation { dates: self.options.dates, decimal, epoch: None };
        Given { slot, text, column: None, heading, notation }
    }

    fn is_gap(&self, slot: Slot, cell: Cell) -> bool {
        self.has_gaps
            && slot.holds() == Holds::Figures
            && slot != Extra::Per.into()
            && cell::is_gap(cell.text)
    }

    fn problem(&self, line: &Line, column: Option<usize>, error: Error) -> Problem {
        Problem::at(self.table, line.number, column, error)
    }

    fn describe_columns(&mut self) {
        let texts = self.table.headings();
        self.report.columns = vec![None; texts.len()];
        let mut guesses = Vec::new();
        for &(slot, feed) in &self.feeds {
            let Some(column) = feed.column() else { continue };
            self.report.columns[column].get_or_insert(slot.key());
            let is_plain = text::alike(&texts[column], slot.key()) || slot == Extra::Rate.into();
            if feed == Feed::Guessed(column) && !is_plain {
                guesses.push(format!("{} as {}", quoted(&texts[column]), slot.key()));
            }
            let hints_at_unit = slot != Extra::Rate.into() && texts[column].contains(['/', '万', '千']);
            if slot.holds() == Holds::Figures && hints_at_unit && self.heading(column).is_only_a_name() {
                let heading = quoted(&texts[column]);
                self.report
                    .notes
                    .push(format!("No unit is known in {heading}: its figures are read as they stand."));
            }
        }
        if !guesses.is_empty() {
            self.note(format!("Columns read by a guess: {}.", words::list(guesses)));
        }
        let free = self.free_columns();
        let ignored = words::list_at_most(LISTED_COLUMNS, free.iter().map(|&column| quoted(&texts[column])));
        if !ignored.is_empty() {
            self.note(format!("Columns ignored: {ignored}."));
        }
    }

    fn why_nothing(&self, wanted: &[usize]) -> Error {
        if self.table.lines().is_empty() {
            Error::new("The table has headings but no rows.", "Check the file and the sheet.")
        } else if wanted.is_empty() {
            let tests = self.options.only.iter().map(|(column, value)| format!("{column}={value}"));
            Error::new(format!("No row passes the filter {}.", words::list(tests)), "Check its values.")
        } else {
            Error::new("No row has a value to import.", "Check that the right columns are read.")
        }
    }
}
