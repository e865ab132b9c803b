//! Public notice that one session closes at another time or moves, or that a price ends.

use chrono::{NaiveDate, NaiveTime};
use egui::Ui;
use pricedesk_core::Result;
use pricedesk_core::methodology::Methodology;
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{PriceCode, words};

use super::ask;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::seat::Seat;

const REASON: &str = "Why, as subscribers should read it";
const PUBLIC: &str = "The notice is public at once, and goes out with the day's report.";

#[derive(Clone, Copy, PartialEq)]
enum Change {
    CutOff,
    Date,
}

struct Reschedule {
    code: PriceCode,
    change: Change,
    session: Input<NaiveDate>,
    closes_on: Input<Option<NaiveDate>>,
    closes_at: Input<NaiveTime>,
    moves_to: Input<NaiveDate>,
    reason: Input<String>,
}

/// With no `date`, the session that is collecting now.
pub fn reschedule(rules: &Methodology, date: Option<NaiveDate>, seat: &Seat) -> Dialog<Seat> {
    let date = date.or_else(|| rules.timetable(&seat.facts.calendars).session_at(seat.facts.now));
    let form = Reschedule {
        code: rules.code.clone(),
        change: Change::CutOff,
        session: Input::with("The session of", &date.unwrap_or(seat.facts.today())),
        closes_on: Input::new("On another day than its own"),
        closes_at: Input::new(format!("Closes at, in {}", rules.schedule.city())),
        moves_to: Input::new("Moves to"),
        reason: Input::new(REASON),
    };
    Dialog::new(format!("Close early or move: {}", rules.short_name()), "Give notice", form).width(560.0)
}

impl Content<Seat> for Reschedule {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        self.session.show(ui);
        ui.tabs(
            &mut self.change,
            &[(Change::CutOff, "Close at another time"), (Change::Date, "Move to another day")],
        );
        if self.change == Change::CutOff {
            self.closes_at.show_beside(ui, &mut self.closes_on);
            ui.note("It keeps its date. Points received later go to the next session.");
        } else {
            self.moves_to.show(ui);
        }
        self.reason.show(ui);
        ui.note(PUBLIC);
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let id = SessionId { code: self.code.clone(), date: self.session.value()? };
        seat.desk.session(&id).map_err(|fault| self.session.mark(fault))?;
        let notice = if self.change == Change::CutOff {
            let closes = self.closes_on.value()?.unwrap_or(id.date).and_time(self.closes_at.value()?);
            seat.desk.close_session_at(&seat.signer, &id, closes, &self.reason.needed()?)?
        } else {
            seat.desk.move_session(&seat.signer, &id, self.moves_to.value()?, &self.reason.needed()?)?
        };
        seat.close_with(format!("Notice given. {notice}"))
    }
}

pub fn discontinue(rules: &Methodology, seat: &Seat) -> Result<Dialog<Seat>> {
    let code = rules.code.clone();
    let earliest = seat.desk.earliest_last_day(&rules.code)?;
    let help = format!(
        "Its rules ask for {} of notice, so it runs at least to {}. Its history stays, and can still be corrected. {PUBLIC}",
        rules.governance.notice,
        words::date(earliest)
    );
    let dialog = Dialog::<Seat>::form(
        format!("Discontinue {}?", rules.short_name()),
        "Give notice",
        (Input::<String>::new(REASON), Input::with("Its last day", &earliest)),
        move |(reason, last), ui, _| {
            reason.show(ui);
            last.show(ui);
            ui.note(&help);
        },
        move |(reason, last), seat| {
            let reason = reason.needed()?;
            let day = last.value()?;
            let notice = seat.desk.discontinue(&seat.signer, &code, day, &reason);
            let notice = notice.map_err(|fault| if day < earliest { last.mark(fault) } else { fault })?;
            seat.close_with(format!("Notice given. {notice}"))
        },
    );
    Ok(dialog.width(560.0))
}

pub fn go_on(code: PriceCode) -> Dialog<Seat> {
    ask(["Continue the price after all", "Give notice", REASON, PUBLIC], move |reason, seat| {
        let notice = seat.desk.continue_price(&seat.signer, &code, &reason)?;
        seat.close_with(format!("Notice given. {notice}"))
    })
}
