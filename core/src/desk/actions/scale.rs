//! Holding a table of values against those that the desk already has.

use std::collections::BTreeMap;

use crate::desk::Desk;
use crate::intake::{self, Observation, ReadOptions, Reading, Table};
use crate::values::{Name, plus_days, words};
use crate::{Error, Progress, Result};

/// Over a longer gap than this, a price may really move tenfold.
const COMPARABLE_DAYS: i32 = 366;
const COMPARED_VALUES: usize = 5;

type Values = Reading<(Name, Observation)>;

impl Desk {
    /// The values of one series in a table, held against the desk's own.
    pub fn read_series(
        &self,
        name: &Name,
        table: &Table,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Reading<(Name, Observation)>> {
        let reading =
            intake::series(table, options, progress)?.map(|observation| (name.clone(), observation));
        self.in_scale(table, reading)
    }

    /// One sheet with a column for each of several prices, held against what the desk has of each.
    pub fn read_pasts(
        &self,
        table: &Table,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Reading<(Name, Observation)>> {
        let prices: Vec<_> = self.methodologies()?.all_on(self.now().date_naive()).cloned().collect();
        let reading = intake::pasts(table, options, &prices, progress)?;
        // It is tomorrow already in some places.
        let latest = plus_days(self.now().date_naive(), 1);
        if let Some(((price, day), line)) =
            reading.rows.iter().zip(&reading.lines).find(|(row, _)| row.1.date > latest)
        {
            let date = words::date(day.date);
            let cause = format!("Line {line} gives {price} for {date}, which has not come yet.");
            return Err(Error::new(cause, "Correct the date, or take the line out."));
        }
        self.in_scale(table, reading)
    }

    /// The exchange rates in a table, held against the desk's own.
    pub fn read_rates(
        &self,
        table: &Table,
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Reading<(Name, Observation)>> {
        self.in_scale(table, intake::rates(table, options, progress)?)
    }

    /// A series far out of scale with the desk's own is likely another column, or in another unit.
    fn in_scale(&self, table: &Table, mut reading: Values) -> Result<Values> {
        let mut by_series = BTreeMap::<&Name, Vec<&Observation>>::new();
        for (name, observation) in reading.rows.iter().filter(|_| !table.is_vouched_for()) {
            by_series.entry(name).or_default().push(observation);
        }
        let doubt = by_series.into_iter().find_map(|(name, read)| self.doubt(name, &read).transpose());
        if let Some(doubt) = doubt.transpose()? {
            reading.rows.clear();
            reading.lines.clear();
            reading.report.problems.clear();
            reading.report.nothing = Some(doubt);
        }
        Ok(reading)
    }

    /// Sets each of the desk's latest values against the table's nearest. One spike among them is no doubt.
    fn doubt(&self, name: &Name, read: &[&Observation]) -> Result<Option<Error>> {
        let horizon = read.iter().map(|observation| plus_days(observation.date, COMPARABLE_DAYS)).max();
        let mut doubts = Vec::new();
        for held in self.observed_before(name, horizon, COMPARED_VALUES)? {
            let days_from = |observation: &&&Observation| (observation.date - held.date).num_days().abs();
            let nearest = read.iter().min_by_key(days_from);
            if let Some(nearest) = nearest.filter(|nearest| days_from(nearest) <= COMPARABLE_DAYS.into()) {
                doubts.push(intake::doubt_of_scale(
                    name.as_str(),
                    nearest.price.midpoint(),
                    held.price.midpoint(),
                ));
            }
        }
        Ok(doubts.into_iter().collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().next()))
    }
}
