//! The figures that a price takes from outside its session, and how fresh each of them is.

use std::collections::BTreeSet;

use chrono::NaiveDate;

use crate::Result;
use crate::desk::Desk;
use crate::methodology::{Calculation, Formula, Frequency, Methodology, ReferenceDay, When};
use crate::point::Entry;
use crate::pricing::{Context, Observed};
use crate::values::{Calendar, Name, Rates, amount, plus_days};

/// A point dated further back than this is a slip, and is screened out by its window.
const OLDEST_POINT_DAYS: i32 = 400;

impl Desk {
    pub(super) fn add_outside_figures(
        &self,
        rules: &Methodology,
        entries: &[Entry],
        context: &mut Context,
    ) -> Result<()> {
        let calendars = self.calendars()?;
        let date = context.date;
        let calendar = calendars.get(rules.schedule.calendar);
        let opens = context.window.map_or(date, |window| rules.schedule.zone.local(window.opens).date());
        context.tables = self.methodologies()?.tables().serving(&rules.code, date);
        let points = || entries.iter().map(|entry| &*entry.point);
        let converted = points().filter(|point| rules.needs_reference(point, &context.tables));
        let first = converted.filter_map(|point| rules.day_of(point)).fold(opens, NaiveDate::min);
        let first = first.max(plus_days(date, -OLDEST_POINT_DAYS));
        let holidays = calendar.holidays.range(calendar.latest_working_day(first)..=date);
        context.gaps.holidays = holidays.map(|(&day, _)| day).collect();

        let reference = rules.normalise.reference.as_ref();
        let units = points()
            .filter_map(|point| point.unit)
            .chain(rules.unit)
            .chain(reference.map(|reference| reference.unit));
        let units = units.chain(context.tables.iter().filter_map(|table| table.unit));
        let currencies: BTreeSet<_> = units.map(|unit| unit.currency).collect();
        let rates = self.dated_rates_on(&self.rate_series(&Vec::from_iter(currencies))?, date)?;
        context.gaps.rates = rates
            .iter()
            .filter(|(_, fixed)| *fixed < date)
            .map(|(rate, fixed)| (rate.series(), *fixed))
            .collect();
        context.rates = Rates(rates.into_iter().map(|(rate, _)| rate).collect());

        match reference.map(|reference| (&reference.series, rules.particulars.reference)) {
            Some((series, ReferenceDay::OwnDay)) => self.add_settlements(series, first, context)?,
            Some((series, ReferenceDay::WindowMean)) => {
                let today = rules.schedule.zone.local(self.now()).date();
                self.add_mean(series, (opens, today), calendar, context)?;
            }
            None => {}
        }
        if let Calculation::Formula(formula) = &rules.calculation {
            self.add_terms(formula, calendar, context)?;
        }
        Ok(())
    }

    /// The series from `first` to the session's date, and its latest value before then.
    fn settlements(&self, series: &Name, first: NaiveDate, date: NaiveDate) -> Result<Vec<Observed>> {
        let days = usize::try_from((date - first).num_days()).unwrap_or(0) + 1;
        let mut kept = Vec::new();
        for day in self.history_before(series, Some(plus_days(date, 1)), days)? {
            kept.push(Observed { date: day.date, range: day.range, mid: day.mid });
            if day.date <= first {
                break;
            }
        }
        Ok(kept)
    }

    fn add_settlements(&self, series: &Name, first: NaiveDate, context: &mut Context) -> Result<()> {
        let days = self.settlements(series, first, context.date)?;
        context.settlements = days.into_iter().map(|day| (day.date, day.mid)).collect();
        Ok(())
    }

    /// The mean of the settlements after the day the window opens, or else that day's.
    fn add_mean(
        &self,
        series: &Name,
        (opens, today): (NaiveDate, NaiveDate),
        calendar: &Calendar,
        context: &mut Context,
    ) -> Result<()> {
        let date = context.date;
        let first = plus_days(opens, 1).min(context.date);
        let values = self.settlements(series, opens, date)?;
        let mean_from =
            |first| amount::mean(values.iter().filter(|day| day.date >= first).map(|day| day.mid));
        context.reference = mean_from(first).or_else(|| mean_from(opens));
        // With none of its own days in yet, the mean is the last window's, whatever the hour.
        let last_due = if mean_from(first).is_some() { plus_days(today, -1) } else { today };
        let due = first.iter_days().take_while(|&day| day <= date.min(last_due));
        let is_lacking =
            |&day: &NaiveDate| calendar.is_working_day(day) && values.iter().all(|value| value.date != day);
        context.gaps.unsettled = due.filter(is_lacking).collect();
        Ok(())
    }

    fn add_terms(&self, formula: &Formula, calendar: &Calendar, context: &mut Context) -> Result<()> {
        let date = context.date;
        for term in &formula.terms {
            let latest = match self.on_its_way(&term.of, date)? {
                Some(submitted) => Some(submitted.observed()),
                None => self.settlements(&term.of, date, date)?.pop(),
            };
            let usable = latest.filter(|value| term.when == When::Latest || value.date == date);
            if let Some(value) = usable {
                let due = self.latest_due(&term.of, date, calendar)?.filter(|&due| value.date < due);
                context.gaps.terms.extend(due.map(|due| (term.of.clone(), due)));
            }
            context.terms.push(usable);
        }
        Ok(())
    }

    /// The last day up to `date` for which a price or a series should have a value.
    fn latest_due(&self, name: &Name, date: NaiveDate, calendar: &Calendar) -> Result<Option<NaiveDate>> {
        let methodologies = self.methodologies()?;
        let calendars = self.calendars()?;
        Ok(match methodologies.owner_of(name, date) {
            Some(rules) if rules.schedule.frequency == Frequency::AnyDay => None,
            Some(rules) => rules.timetable(&calendars).before(plus_days(date, 1)),
            None => Some(calendar.latest_working_day(date)),
        })
    }
}
