//! The desk's people, their roles and their keys.

use egui::Ui;
use pricedesk_core::register::{Person, Service};

use crate::window::dialogs::people::{appoint, replace_key, revoke};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::table::{Cell, Column, Table};
use crate::window::kit::widgets::{Widgets, shown, when};
use crate::window::seat::Seat;
use crate::window::seat::command::Command;

#[derive(Default)]
pub struct PeoplePage {
    row: Option<usize>,
}

impl PeoplePage {
    pub fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        let facts = seat.facts.clone();
        let people: Vec<_> = facts.people.all().collect();
        let actions = |ui: &mut Ui| {
            seat.button(ui, "Admit a join request…", Command::Admit);
            seat.button(ui, "Add a person…", Command::AddPerson);
        };
        let desk = format!(
            "{} · fingerprint {}",
            shown(facts.people.desk_name()),
            shown(facts.people.desk_id().map(|id| id.fingerprint()))
        );
        ui.split_row(actions, |ui| ui.caption(desk));
        ui.scrolling("people", |ui| {
            let columns = [
                Column::text("Name", 160.0).grow(1.0),
                Column::text("Role", 110.0),
                Column::text("Standing", 130.0),
                Column::text("Works at", 180.0).grow(1.0),
                Column::text("Last synced", 170.0).grow(1.0),
            ];
            self.row = self.row.or(Some(0));
            Table::new("people", columns).at_most(12).pick(ui, people.len(), &mut self.row, |row| {
                let person = people[row];
                let here = facts.keyring.iter().any(|(name, _)| *name == person.name);
                let standing = Cell::Chip(
                    person.service.to_string(),
                    if person.service == Service::Active { Tone::Good } else { Tone::Bad },
                );
                vec![
                    Cell::plain(&person.name),
                    Cell::plain(person.role),
                    standing,
                    Cell::quiet(if here { "This laptop" } else { "Another laptop" }),
                    match facts.last_heard.get(&person.name) {
                        Some(&at) => Cell::plain(when(at)),
                        None => Cell::quiet(if here { "" } else { "Not yet" }),
                    },
                ]
            });
            if let Some(row) = self.row {
                ui.card(|ui| one(ui, seat, people[row]));
            }
        });
    }
}

fn one(ui: &mut Ui, seat: &mut Seat, person: &Person) {
    let may_change = seat.facts.as_editor("change the desk's people");
    ui.bold(&person.name);
    for key in &person.keys {
        let revoke = |ui: &mut Ui| {
            if !key.is_revoked() && key.id() != seat.signer.key() && ui.action("Revoke…", &may_change) {
                seat.open(revoke(&person.name, key.id()));
            }
            if key.is_void() && ui.action("Admit again", &may_change) {
                seat.report(
                    seat.desk.admit_again(&seat.signer, key.id()),
                    &format!("Admitted {} again.", person.name),
                );
            }
        };
        let standing = match (key.is_void(), key.is_revoked()) {
            (true, _) => " by an editor whose key was being revoked, so void",
            (_, true) => ", since revoked",
            _ => "",
        };
        ui.push_id(key.id(), |ui| {
            ui.split_row(revoke, |ui| {
                ui.plain(format!("Key {}, admitted {}{standing}", key.id().fingerprint(), when(key.admitted)))
            })
        });
    }
    ui.horizontal(|ui| {
        if ui.action("Change role or deactivate…", &may_change) {
            seat.open(appoint(person));
        }
        if person.name == seat.signer.name {
            seat.button(ui, "Change passphrase…", Command::ChangePassphrase);
        } else if ui.action("New key after a lost passphrase…", &may_change) {
            seat.open(replace_key(person.name.clone()));
        }
    });
}
