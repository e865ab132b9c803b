//! The people who will work at this laptop, a row for each.

use egui::Ui;
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Passphrase, Result, Role};

use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::{self, Input};
use crate::window::seat::Seat;

pub struct Colleague {
    pub name: Name,
    pub role: Role,
    pub passphrase: Passphrase,
}

struct Row {
    name: Input<Name>,
    role: Input<Role>,
    passphrase: Input<Passphrase>,
    again: Input<Passphrase>,
}

impl Row {
    fn new(number: usize) -> Self {
        let label = |field| format!("{field} of colleague {number}");
        Self {
            name: Input::new(label("Name")),
            role: Input::with(label("Role"), &Role::Reporter),
            passphrase: Input::new(label("Passphrase")),
            again: Input::new(label("Passphrase again")),
        }
    }

    fn is_blank(&self) -> bool {
        self.name.text.trim().is_empty() && self.passphrase.text.is_empty()
    }

    fn value(&mut self, seat: &Seat, above: &[Colleague]) -> Result<Colleague> {
        let name = self.name.value()?;
        let role = self.role.value()?;
        if seat.facts.people.get(&name).is_ok() || above.iter().any(|other| other.name == name) {
            return Err(self
                .name
                .mark(Error::new(format!("{name} is here already."), "Choose another name.")));
        }
        if !seat.facts.people.is_demo() {
            self.passphrase.value()?.check_strength().map_err(|fault| self.passphrase.mark(fault))?;
        }
        let passphrase = self.passphrase.confirmed_by(&mut self.again)?;
        Ok(Colleague { name, role, passphrase })
    }
}

#[derive(Default)]
pub struct Colleagues(Vec<Row>);

impl Colleagues {
    pub fn is_blank(&self) -> bool {
        self.0.iter().all(Row::is_blank)
    }

    /// How many of them can do more than read.
    pub fn working(&self) -> usize {
        self.0.iter().filter(|row| !row.is_blank() && row.role.peek() != Some(Role::ReadOnly)).count()
    }

    pub fn show(&mut self, ui: &mut Ui, seat: &Seat) {
        let people = &seat.facts.people;
        let least = 3usize.saturating_sub(people.working().count());
        while self.0.len() < least || self.0.last().is_none_or(|row| !row.is_blank()) {
            self.0.push(Row::new(self.0.len() + 1));
        }
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(6.0, 3.0);
            ui.columns(4, |uis| {
                for (ui, heading) in
                    uis.iter_mut().zip(["Name", "Role", "Passphrase, 8 characters or more", "The same again"])
                {
                    ui.note(heading);
                }
            });
            for row in &mut self.0 {
                ui.columns_const(|[name, role, passphrase, again]| {
                    row.name.show_in_a_row(name);
                    row.role.show_in_a_row(role);
                    row.passphrase.show_in_a_row(passphrase);
                    row.again.show_in_a_row(again);
                });
            }
            let here = words::list(
                people.active().map(|person| format!("{} ({})", person.name, words::lower(person.role))),
            );
            ui.note(format!(
                "Already here: {here}. A colleague on another laptop chooses \"Join a desk\" there instead."
            ));
        });
    }

    /// Those who were typed in, or else each row's fault marked.
    pub fn value(&mut self, seat: &Seat) -> Result<Vec<Colleague>> {
        let mut colleagues = Vec::new();
        let mut is_sound = true;
        for row in self.0.iter_mut().filter(|row| !row.is_blank()) {
            match row.value(seat, &colleagues) {
                Ok(colleague) => colleagues.push(colleague),
                Err(_) => is_sound = false,
            }
        }
        if is_sound { Ok(colleagues) } else { Err(form::marked()) }
    }
}
