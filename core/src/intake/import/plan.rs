//! Which column feeds which field.

use super::options::ReadOptions;
use super::report::{Question, Report};
use crate::error::refuse;
use crate::intake::spelling::text::{self, quoted};
use crate::intake::table::{Extra, Heading, Slot, Table};
use crate::point::Field;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Feed<'a> {
    Guessed(usize),
    Mapped(usize),
    Set(&'a str),
    /// The user asked for the field to be left unread.
    Nothing,
}

impl Feed<'_> {
    pub fn column(self) -> Option<usize> {
        if let Self::Guessed(column) | Self::Mapped(column) = self { Some(column) } else { None }
    }
}

pub(super) struct Plan<'a> {
    pub table: &'a Table,
    pub options: &'a ReadOptions,
    pub feeds: Vec<(Slot, Feed<'a>)>,
    /// Columns, and a value that a row may have in each.
    pub filter: Vec<(usize, &'a str)>,
    /// `#N/A` for a price or a rate is a day without one, and no fault.
    pub has_gaps: bool,
    pub report: Report,
}

impl<'a> Plan<'a> {
    /// Takes the user's choices, then guesses the other `slots` from the headings that are left.
    pub fn new(table: &'a Table, options: &'a ReadOptions, slots: &[Slot]) -> Result<Self> {
        let fields = slots.iter().map(|slot| (slot.key(), slot.label())).collect();
        let report = Report { fields, notes: table.notes().to_vec(), ..Report::default() };
        let mut plan =
            Self { table, options, feeds: Vec::new(), filter: Vec::new(), has_gaps: false, report };
        for (key, value) in &options.set {
            plan.feeds.push((slot_named(slots, key)?, Feed::Set(value.trim())));
        }
        for (key, column) in &options.map {
            let slot = slot_named(slots, key)?;
            let feed = match column.trim() {
                "" => Feed::Nothing,
                _ => Feed::Mapped(table.column(column, |heading| slot.goes_by(heading))?),
            };
            match plan.feed(slot) {
                None => plan.feeds.push((slot, feed)),
                Some(_) if feed == Feed::Nothing => {}
                Some(_) => {
                    refuse!("The {key} has both a column and a set value.", "Give it one or the other.")
                }
            }
        }
        plan.take_filter()?;
        let is_chosen = |slot: Extra| plan.feed(slot).is_some_and(|feed| feed != Feed::Nothing);
        if is_chosen(Extra::Low) && is_chosen(Extra::High) && plan.feed(Field::Price).is_none() {
            plan.feeds.push((Field::Price.into(), Feed::Nothing));
        }
        for &slot in slots {
            plan.guess(slot, |heading| slot.goes_by(heading));
        }
        Ok(plan)
    }

    /// Where the dates ran across the page, the rows that a filter names have become columns.
    fn take_filter(&mut self) -> Result<()> {
        let table = self.table;
        let only = &self.options.only;
        let labels = table.turned_about().unwrap_or_default();
        let mut picked = Vec::new();
        for (column, value) in only {
            if labels.iter().any(|label| text::alike(label, column)) {
                picked.push(value.as_str());
            } else {
                self.filter.push((table.column(column, |_| false)?, value));
            }
        }
        if picked.is_empty() {
            return Ok(());
        }
        let is_picked =
            |column: &usize| picked.iter().all(|value| table.columns()[*column].answers_to(value));
        let rows: Vec<_> = self.free_columns().into_iter().filter(is_picked).collect();
        let ([row], None) = (rows.as_slice(), self.feed(Field::Price)) else {
            let picked = picked.join(", ");
            refuse!(
                "The filter {picked} does not pick one row of prices.",
                "Name it with --map price=ROW alone."
            )
        };
        self.feeds.push((Field::Price.into(), Feed::Mapped(*row)));
        Ok(())
    }

    pub fn heading(&self, column: usize) -> &'a Heading {
        &self.table.columns()[column].meaning
    }

    pub fn feed(&self, slot: impl Into<Slot>) -> Option<Feed<'a>> {
        let slot = slot.into();
        self.feeds.iter().find(|(fed, _)| *fed == slot).map(|(_, feed)| *feed)
    }

    pub fn has(&self, slot: impl Into<Slot>) -> bool {
        self.feed(slot).is_some_and(|feed| feed != Feed::Nothing)
    }

    pub fn has_price(&self) -> bool {
        self.has(Field::Price) || (self.has(Extra::Low) && self.has(Extra::High))
    }

    pub fn price_column(&self) -> Option<usize> {
        let column = |slot: Slot| self.feed(slot)?.column();
        column(Field::Price.into()).or_else(|| column(Extra::Low.into()))
    }

    pub fn free_columns(&self) -> Vec<usize> {
        let is_free = |column: &usize| self.feeds.iter().all(|(_, feed)| feed.column() != Some(*column));
        (0..self.table.columns().len()).filter(is_free).collect()
    }

    /// Feeds a field that has nothing yet from the one free column that fits. Its own key beats other words.
    pub fn guess(&mut self, slot: impl Into<Slot>, fits: impl Fn(&Heading) -> bool) {
        let slot = slot.into();
        if !self.is_open(slot) {
            return;
        }
        let fitting = self.free_columns().into_iter().filter(|&column| fits(self.heading(column)));
        let (exact, others): (Vec<_>, _) = fitting.partition(|&column| self.heading(column).is(slot.key()));
        match if exact.is_empty() { others } else { exact }.as_slice() {
            [] => {}
            &[column] => self.feeds.push((slot, Feed::Guessed(column))),
            columns => {
                let headings = columns.iter().map(|&column| self.table.headings()[column].clone()).collect();
                self.report.questions.push(Question::WhichColumn { field: slot.key(), headings });
            }
        }
    }

    /// Feeds a field that has nothing yet from this column, if it is free.
    pub fn guess_column(&mut self, slot: impl Into<Slot>, column: usize) {
        let slot = slot.into();
        if self.is_open(slot) && self.free_columns().contains(&column) {
            self.feeds.push((slot, Feed::Guessed(column)));
        }
    }

    /// As [`Self::guess`], where a column that fits beats an earlier guess.
    pub fn reconsider(&mut self, slot: impl Into<Slot>, fits: impl Fn(&Heading) -> bool) {
        let slot = slot.into();
        if self.free_columns().into_iter().any(|column| fits(self.heading(column))) {
            self.feeds.retain(|(fed, feed)| !(*fed == slot && matches!(feed, Feed::Guessed(_))));
        }
        self.guess(slot, fits);
    }

    /// Whether nothing has been chosen, guessed or asked about for a field.
    pub fn is_open(&self, slot: impl Into<Slot>) -> bool {
        let slot = slot.into();
        self.feed(slot).is_none() && !self.is_asking_about(slot)
    }

    fn is_asking_about(&self, slot: Slot) -> bool {
        let mut questions = self.report.questions.iter();
        questions.any(|asked| matches!(asked, Question::WhichColumn { field, .. } if *field == slot.key()))
    }

    /// Asks for a field's column, unless something feeds it.
    pub fn require(&mut self, slot: impl Into<Slot>) {
        let slot = slot.into();
        if !self.has(slot) && !self.is_asking_about(slot) {
            self.report.questions.push(Question::MissingField { field: slot.key() });
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.report.notes.push(note.into());
    }
}

fn slot_named(slots: &[Slot], key: &str) -> Result<Slot> {
    let found = slots.iter().copied().find(|slot| text::alike(slot.key(), key));
    found.ok_or_else(|| {
        let keys: Vec<_> = slots.iter().map(|slot| slot.key()).collect();
        Error::new(format!("There is no field {}.", quoted(key)), format!("Use one of: {}.", keys.join(", ")))
    })
}
