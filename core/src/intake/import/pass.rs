//! The one pass over a table's rows that every import makes.

use std::collections::BTreeMap;

use super::notation::settle;
use super::plan::{Feed, Plan};
use super::{Given, Problem, Reading, Report, Row};
use crate::intake::spelling::text::{self, quoted};
use crate::intake::spelling::{DecimalMark, Notation};
use crate::intake::table::{Extra, Heading, Holds, Line, Slot, Stored, report_row};
use crate::values::{Name, words};
use crate::{Error, Progress, Result};

impl Plan<'_> {
    /// Reads each wanted row. What `read` gives for a row is kept only if it found no fault there.
    pub fn read<T, Items: IntoIterator<Item = T>>(
        mut self,
        progress: &Progress,
        mut read: impl FnMut(&mut Row) -> Items,
    ) -> Result<Reading<T>> {
        self.feeds.retain(|(_, feed)| *feed != Feed::Nothing);
        self.describe_columns();
        let wanted = self.wanted_rows()?;
        let notation = settle(&mut self, &wanted);
        let (mut rows, mut lines, mut problems) = (Vec::with_capacity(wanted.len()), Vec::new(), Vec::new());
        let (mut row, no_heading) = (Row::default(), Heading::default());
        let readable = if self.report.questions.is_empty() { wanted.as_slice() } else { &[] };
        for (done, &index) in readable.iter().enumerate() {
            report_row(progress, done, done, wanted.len())?;
            let line = &self.table.lines()[index];
            if let Some(text) = self.table.overflow(line) {
                problems.push(overflowing(line, text));
                continue;
            }
            row.number = Some(index + 1);
            row.fill(self.feeds.iter().map(|&fed| self.given(line, fed, notation, &no_heading)));
            let items = read(&mut row);
            if row.faults.is_empty() {
                rows.extend(items);
                lines.resize(rows.len(), line.number);
            }
            problems.extend(row.faults.drain(..).map(|fault| self.problem(line, fault.column, fault.error)));
        }
        let nothing = rows.is_empty().then(|| self.why_nothing(&wanted));
        Ok(Reading { rows, lines, report: Report { problems, nothing, ..self.report } })
    }

    fn given<'r>(
        &'r self,
        line: &Line,
        (slot, feed): (Slot, Feed<'r>),
        mut notation: Notation,
        no_heading: &'r Heading,
    ) -> Given<'r> {
        let Some(column) = feed.column() else {
            let text = if let Feed::Set(text) = feed { text } else { "" };
            let decimal = self.options.decimal.unwrap_or_default();
            let notation = Notation { dates: self.options.dates, decimal, epoch: None };
            return Given { slot, text, column: None, heading: no_heading, notation };
        };
        let cell = self.table.cell(line, column);
        if cell.stored == Stored::Number {
            notation.decimal = DecimalMark::Point;
        }
        Given { slot, text: cell.text, column: Some(column), heading: &self.headings[column], notation }
    }

    fn problem(&self, line: &Line, column: Option<usize>, error: Error) -> Problem {
        let cell =
            |column: usize| (self.table.headings()[column].clone(), self.table.cell(line, column).text);
        let (heading, text) = column.map(cell).unwrap_or_default();
        Problem { line: line.number, column, heading, text: text.into(), error }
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
            if slot.holds() == Holds::Figures && hints_at_unit && self.headings[column].is_only_a_name() {
                let heading = quoted(&texts[column]);
                self.report
                    .notes
                    .push(format!("No unit is known in {heading}: its figures are read as they stand."));
            }
        }
        if !guesses.is_empty() {
            self.note(format!("Columns read: {}.", words::list(guesses)));
        }
        let ignored = words::list(self.free_columns().into_iter().map(|column| quoted(&texts[column])));
        if !ignored.is_empty() {
            self.note(format!("Columns ignored: {ignored}."));
        }
    }

    /// The index of each row that passes the filter.
    fn wanted_rows(&mut self) -> Result<Vec<usize>> {
        let mut filter = BTreeMap::<usize, Vec<Option<Name>>>::new();
        for (column, value) in &self.options.only {
            filter.entry(self.column(column)?).or_default().push(text::name(value));
        }
        let (table, lines) = (self.table, self.table.lines());
        let passes =
            |line| filter.iter().all(|(at, any)| any.contains(&text::name(table.cell(line, *at).text)));
        let wanted: Vec<_> = (0..lines.len()).filter(|&index| passes(&lines[index])).collect();
        if wanted.len() < lines.len() {
            self.note(format!("The filter leaves out {}.", words::count(lines.len() - wanted.len(), "row")));
        }
        Ok(wanted)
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

fn overflowing(line: &Line, text: String) -> Problem {
    let error = Error::new(
        "The row has more cells than there are headings.",
        "Put quotation marks round any value with the separator in it, such as \"1,000\".",
    );
    Problem { line: line.number, column: None, heading: String::new(), text, error }
}
