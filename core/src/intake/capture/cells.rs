//! A sheet's cells, read as an import's are: once for each product and each column of prices.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::columns::{Columns, Side};
use super::instructions::Instructions;
use crate::intake::quick::{Envelope, Label};
use crate::intake::table::Line;
use crate::intake::{self, Question, ReadOptions, Reader, Reading, Table};
use crate::methodology::Methodology;
use crate::point::{Incoming, Point};
use crate::values::{PriceCode, Vocabulary};
use crate::{Error, Progress, Result};

/// The keys of `map` that are a capture's own.
const OWN_KEYS: [&str; 4] = ["product", "bid", "offer", "last"];

pub(super) struct Sheet<'a> {
    pub table: &'a Table,
    pub columns: Columns,
    pub reader: &'a Reader,
    pub instructions: &'a Instructions,
    pub envelope: Envelope,
    /// What its titles and headings say.
    pub title: Label,
    pub progress: &'a Progress,
    pub questions: Vec<Question>,
    /// The price of the row above, whose market the next is likely to be of.
    pub last_price: Option<Arc<Methodology>>,
    /// The rows of each product, as read for each price and column.
    pub readings: BTreeMap<(String, PriceCode, Option<usize>), Reading<Incoming>>,
}

impl Sheet<'_> {
    /// The row's point, or what is wrong with it. There is neither for a row that the options leave out.
    pub(super) fn read(
        &mut self,
        line: &Line,
        name: &str,
        rules: &Arc<Methodology>,
        side: Option<Side>,
    ) -> Result<Option<Result<Point>>> {
        let key = (name.to_owned(), rules.code.clone(), side.map(|side| side.price));
        if !self.readings.contains_key(&key) {
            let date = self
                .envelope
                .sent
                .and_then(|sent| sent.date)
                .unwrap_or(self.reader.session(rules, None).date);
            let reading =
                intake::points(self.table, &self.options(name, side), rules, Some(date), self.progress)?;
            for question in &reading.report.questions {
                if !self.questions.contains(question) {
                    self.questions.push(question.clone());
                }
            }
            self.readings.insert(key.clone(), reading);
        }
        let reading = &self.readings[&key];
        if let Ok(at) = reading.lines.binary_search(&line.number) {
            return Ok(Some(Ok(Point::clone(&reading.rows[at].point))));
        }
        let problem = reading.report.problems.iter().find(|problem| problem.line == line.number);
        let remedy = "Correct the sheet, or leave the row out.";
        Ok(problem.map(|problem| Err(Error::new(problem.to_string(), remedy))))
    }

    fn options(&self, name: &str, side: Option<Side>) -> ReadOptions {
        let mut options = self.instructions.options.clone();
        let headings = self.table.headings();
        options.map.retain(|key, _| !OWN_KEYS.contains(&key.as_str()));
        if let Some(column) = self.columns.product.filter(|column| {
            options.only.iter().all(|(heading, _)| !heading.eq_ignore_ascii_case(&headings[*column]))
        }) {
            options.only.push((headings[column].clone(), name.to_owned()));
        }
        let mut unread = vec![];
        if let Some(side) = side {
            options.map.insert("price".into(), headings[side.price].clone());
            options.map.extend(side.volume.map(|volume| ("volume".into(), headings[volume].clone())));
            options.set.insert("kind".into(), side.kind.key().into());
            unread.extend(["low", "high"]);
            let is_a_side = |key: &&str| {
                self.columns.sides.iter().any(|side| headings[side.price].eq_ignore_ascii_case(key))
            };
            unread.extend(["buyer", "seller"].into_iter().filter(is_a_side));
        }
        unread.extend(self.columns.period.map(|_| "delivery"));
        for key in unread {
            options.map.entry(key.into()).or_default();
        }
        if !self.columns.is_timed {
            // An import needs a time. The sheet's own takes its place afterwards.
            options.set.insert("time".into(), "12:00".into());
        }
        options
    }
}
