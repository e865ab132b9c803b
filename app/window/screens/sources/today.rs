//! What a firm has said today.

use chrono::Local;
use egui::Ui;
use pricedesk_core::desk::Word;
use pricedesk_core::values::{Name, words};

use crate::window::kit::task::Lookup;
use crate::window::kit::widgets::table::{Cell, Column, Event, Row, Table};
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::{Destination, Moment, Seat};

#[derive(Default)]
pub struct Today {
    heard: Lookup<(Name, Moment), (Name, Vec<Word>)>,
}

impl Today {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat, firm: &Name) {
        let read = self.heard.get((firm.clone(), seat.facts.moment()), || {
            let firm = firm.clone();
            seat.study_agenda(move |desk, _| desk.heard_from(&firm).map(|heard| (firm, heard)))
        });
        let Some(read) = read.and_then(|read| ui.or_failure(read)).filter(|read| read.0 == *firm) else {
            return;
        };
        let heard = &read.1;
        if heard.is_empty() {
            return ui.note("No point or call for today's sessions, or for those that are open.");
        }
        let columns = [
            Column::text("Your time", 110.0),
            Column::text("Latest points and calls", 200.0).grow(1.0),
            Column::text("On", 220.0).grow(2.0),
            Column::text("Taken by", 100.0).spare(1),
        ];
        let event = Table::new("heard", columns).at_most(4).show(ui, heard.len(), |row| {
            let word = &heard[row];
            let when = shown(word.said.at.map(|at| at.with_timezone(&Local).format("%-d %b %H:%M")));
            let gist = words::upper(&word.said.gist);
            Row::Cells(vec![
                Cell::quiet(when),
                Cell::plain(gist),
                Cell::plain(&word.about),
                Cell::quiet(&word.taken_by),
            ])
        });
        if let Some(Event::Open(row)) = event
            && let Some(id) = &heard[row].session
        {
            seat.go(Destination::Session(id.clone()));
        }
    }
}
