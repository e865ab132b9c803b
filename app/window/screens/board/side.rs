//! The panel beside the board: the calls, related markets and last commentary of the price at the cursor,
//! and what else is falling due.

use chrono::NaiveDate;
use egui::Ui;
use pricedesk_core::desk::{Due, Listing, Related, Topic};
use pricedesk_core::session::{SessionId, State};
use pricedesk_core::values::{Name, PriceRange, words};

use super::checklist::Checklist;
use super::details::Details;
use super::{calls, commands};
use crate::window::kit::task::Lookup;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::{Widgets, day_of, form, shown};
use crate::window::parts::related;
use crate::window::seat::command::{BoardCommand, Listed};
use crate::window::seat::{Destination, Seat};

const DUE_SHOWN: usize = 12;
const WIDTH: f32 = 284.0;

struct Background {
    id: SessionId,
    related: Vec<Related>,
    commentary: Option<(NaiveDate, String)>,
}

#[derive(Default)]
pub struct Side {
    /// The firm that was clicked in the list of calls.
    firm: Option<Name>,
    checklist: Checklist,
    background: Lookup<(i64, SessionId, Option<PriceRange>), Background>,
    due: Lookup<(i64, NaiveDate), Vec<Due>>,
}

impl Side {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, listing: Option<&Listing>, details: &Details) {
        ui.side_panel_of("board", WIDTH, |ui| {
            ui.scrolling("side", |ui| {
                if let Some(listing) = listing {
                    self.checklist.beside_the_board(ui, seat);
                    way_on(ui, seat, listing);
                    self.calls(ui, seat, listing, details);
                    self.background(ui, seat, listing, details);
                    owners(ui, listing);
                }
                self.falling_due(ui, seat, details);
            });
        });
    }

    /// The firm that was clicked, or else the first that has not answered.
    pub fn to_call(&self, listing: &Listing, details: &Details) -> Option<Name> {
        let respondents = &details.calls(listing)?.respondents;
        let clicked = respondents.iter().find(|respondent| self.firm.as_ref() == Some(&respondent.firm));
        let next = respondents.iter().find(|respondent| respondent.answer.is_none());
        clicked.or(next).map(|respondent| respondent.firm.clone())
    }

    fn calls(&mut self, ui: &mut Ui, seat: &mut Seat, listing: &Listing, details: &Details) {
        let Some(sheet) = details.calls(listing) else { return };
        let edit = |ui: &mut Ui| {
            let link = ui.link(egui::RichText::new("List…").small());
            form::name_input(&link, BoardCommand::CallList.label());
            if link.clicked() {
                seat.run_on_board(BoardCommand::CallList);
            }
        };
        ui.split_row(edit, |ui| {
            ui.add_space(-6.0);
            ui.caption(format!("Calls · {}", sheet.market));
        });
        let firm = self.to_call(listing, details);
        let schedule = &listing.methodology.schedule;
        if let Some(clicked) = ui.tight_card(|ui| calls::show(ui, seat, sheet, schedule, firm.as_ref())) {
            self.firm = Some(clicked);
        }
    }

    fn background(&mut self, ui: &mut Ui, seat: &mut Seat, listing: &Listing, details: &Details) {
        let id = listing.id.clone();
        let price = details.priced(&listing.id).and_then(|glance| glance.headline.price);
        let read = self.background.get((seat.facts.edition, id.clone(), price), || {
            // The firm that was being called has been dealt with, or is another market's.
            self.firm = None;
            seat.study_agenda(move |desk, _| {
                Ok(Background {
                    related: desk.related(&id, price)?,
                    commentary: desk.last_commentary(&id)?,
                    id,
                })
            })
        });
        let Some(read) = read.and_then(|read| ui.or_failure(read)).filter(|read| read.id == listing.id)
        else {
            return;
        };
        ui.caption(format!("Related to {}", listing.methodology.short_name()));
        ui.tight_card(|ui| related::show(ui, seat, &read.related, listing.id.date));
        if let Some((date, text)) = &read.commentary {
            ui.caption(format!("Commentary of {}", date.format("%-d %B")));
            ui.tight_card(|ui| ui.note(text));
        }
    }

    fn falling_due(&mut self, ui: &mut Ui, seat: &mut Seat, details: &Details) {
        let today = seat.facts.today();
        // A long board's figures come first, and leave their connection with the day's sessions in memory.
        let due = match details.is_being_read() {
            true => self.due.last(),
            false => self.due.get((seat.facts.edition, today), || match details.is_long {
                true => seat.task(|desk, _, _| desk.due()),
                false => seat.study_agenda(|desk, _| desk.due()),
            }),
        };
        let Some(due) = due.and_then(|due| ui.or_failure(due)).filter(|due| !due.is_empty()) else { return };
        ui.caption("Falling due");
        for item in due.iter().take(DUE_SHOWN) {
            let (lead, tone) = if item.by < today { ("Was due", Tone::Caution) } else { ("By", Tone::Quiet) };
            if ui.item(&item.what, (&format!("{lead} {}", words::date(item.by)), tone), false) {
                seat.go(match item.topic.clone() {
                    Topic::Session(id) => Destination::Session(id),
                    Topic::Source(name) => Destination::Source(name),
                    Topic::Brands => Destination::Brands,
                    Topic::Methodology(code) => Destination::Methodology(code),
                    Topic::Calendars => Destination::Calendars,
                    Topic::Cases => Destination::Cases,
                });
            }
        }
        if due.len() > DUE_SHOWN {
            ui.note(format!("And {} more after these.", due.len() - DUE_SHOWN));
        }
    }
}

/// A price that is on its way has no line for its next session until that has a point.
fn way_on(ui: &mut Ui, seat: &mut Seat, listing: &Listing) {
    if listing.state() == State::Draft || !listing.methodology.calculation.takes_points() {
        return;
    }
    let Ok(next) = commands::next_session(listing, &seat.facts) else { return };
    let open = |ui: &mut Ui| {
        if ui
            .link(egui::RichText::new(next.date.format("Next session: %a %-d %b ›").to_string()).small())
            .clicked()
        {
            seat.run_on_board(BoardCommand::OpenNext);
        }
    };
    let keys = BoardCommand::OpenNext.keys(ui.ctx());
    ui.split_row(|ui| ui.note(keys), open);
}

fn owners(ui: &mut Ui, listing: &Listing) {
    let Some(owners) = &listing.owners else { return };
    ui.caption("Owners");
    ui.tight_card(|ui| {
        let back_up = owners.back_up.as_ref().map(|name| format!(", backed up by {name}"));
        ui.small_text(format!("{}{}", owners.reporter, shown(back_up)), Tone::Plain);
        if !owners.note.is_empty() {
            let by = &owners.handed_over;
            ui.note(format!("{}, {}: {}", by.author, day_of(by.at), owners.note));
        }
    });
}
