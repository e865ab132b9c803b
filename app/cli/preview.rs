//! `preview`: a file priced without a desk.

use pricedesk_core::pricing::{Past, Preview, Previous};
use pricedesk_core::values::{Calendars, words};
use pricedesk_core::{Error, Result, intake};

use super::print::{self, Priced};
use super::{args, prices};

pub fn preview(arguments: &args::Preview) -> Result<String> {
    let methodology = prices::without_desk(&arguments.price)?;
    let calendars = Calendars::shipped()?;
    let timetable = methodology.timetable(&calendars);
    if let Some(date) = arguments.date {
        timetable.check(date)?;
    }
    let previous = previous(arguments)?;
    let (_, mut reading) = (arguments.table).scan(|table, options, progress| {
        intake::points(table, options, &methodology, arguments.date, progress)
    })?;

    let guessed = || {
        let busiest = timetable.busiest_session(&reading.rows);
        let date = busiest.or_else(|| timetable.session_at(crate::system_clock().now()));
        let date =
            date.ok_or_else(|| Error::new("The points fall in no session.", "Give one with --date."))?;
        if busiest.is_some() && methodology.schedule.cut_off.is_some() {
            print::note(format!(
                "Most points fall in the session of {}; --date chooses another.",
                words::date(date)
            ));
        }
        Ok::<_, Error>(date)
    };
    let date = arguments.date.map_or_else(guessed, Ok)?;
    let preview_of = |rows| Preview::new(methodology.clone(), &calendars, date, rows, previous.clone());
    if reading.rows.iter().any(|row| row.decision.is_some()) {
        reading.reject(preview_of(reading.rows.clone())?.inputs().unexplained());
    }
    arguments.table.check(&reading.report)?;

    // The program ends with this answer, sooner than it could free a million points one by one.
    let preview = std::mem::ManuallyDrop::new(preview_of(reading.rows)?);
    let inputs = preview.inputs();
    let with_points = !arguments.summary;
    let assessment = &inputs.assess();
    Ok(Priced { inputs, assessment, explanation: inputs.explain(assessment), state: None, with_points }
        .show(arguments.style))
}

fn previous(arguments: &args::Preview) -> Result<Previous> {
    let mut previous = Previous::default();
    for text in &arguments.previous {
        let (grade, range) = args::graded_range(text)?;
        let past = Past { range, left_behind: arguments.previous_outside };
        match grade {
            Some(grade) => previous.grades.insert(grade, past),
            None => previous.headline.replace(past),
        };
    }
    Ok(previous)
}
