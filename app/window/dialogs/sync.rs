//! Choosing where the desk syncs, and seeing why it does not.

use std::path::Path;

use egui::Ui;
use pricedesk_core::exchange::{HubAddress, Place, Synced};
use pricedesk_core::{Error, Result};

use super::fieldwork;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::seat::Seat;

/// Of one sync. There is nothing where the folder had turned empty.
pub type Outcome = Result<Option<Synced>>;

pub const EMPTIED: &str = "The sync folder has turned empty, so nothing is being sent. If it is a share, connect it \
    again. If it was emptied on purpose, fill it again under Desk, Hub or folder sync.";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Folder,
    Hub,
}

/// A folder, or a hub with its password.
pub struct PlaceInput {
    kind: Kind,
    folder: PathInput,
    address: Input<String>,
    password: Input<String>,
}

impl PlaceInput {
    pub fn new(folder_label: &'static str, place: Option<&Place>) -> Self {
        let mut input = Self {
            kind: Kind::Folder,
            folder: PathInput::new(folder_label, Purpose::Folder),
            address: Input::new("Address")
                .control(Control::Line("postgresql://name@hub.example.com/pricedesk")),
            password: Input::new("Password").control(Control::Secret),
        };
        match place {
            Some(Place::Hub(address)) => {
                input.kind = Kind::Hub;
                input.address.text = address.to_string();
            }
            Some(folder) => input.folder.set(Path::new(&folder.to_string())),
            None => {}
        }
        input
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.tabs(&mut self.kind, &[(Kind::Folder, "A folder"), (Kind::Hub, "A PostgreSQL hub")]);
        match self.kind {
            Kind::Folder => self.folder.show(ui),
            Kind::Hub => {
                self.address.show(ui);
                self.password.show(ui);
            }
        }
    }

    /// `None` if it was left empty.
    pub fn value(&mut self) -> Result<Option<Place>> {
        if self.kind == Kind::Folder {
            return self.folder.peek().map(|path| Place::named(&path)).transpose();
        }
        if self.address.text.trim().is_empty() {
            return Ok(None);
        }
        let address: HubAddress = self.address.text.parse().map_err(|error| self.address.mark(error))?;
        Ok(Some(Place::Hub(match self.password.text.as_str() {
            "" => address,
            password => address.with_password(password.as_bytes()),
        })))
    }
}

struct Form {
    place: PlaceInput,
    last: Option<Outcome>,
}

pub fn dialog(seat: &Seat, last: Option<Outcome>) -> Dialog<Seat> {
    let place = PlaceInput::new("Shared folder", seat.facts.sync_place.as_ref());
    Dialog::new("Hub or folder sync", "Save", Form { place, last }).width(560.0)
}

impl Form {
    fn trouble(&self, ui: &mut Ui, seat: &mut Seat) {
        match &self.last {
            Some(Err(error)) => ui.banner(error, Tone::Caution),
            Some(Ok(None)) => {
                ui.banner(
                    "The folder has turned empty. It may be a share that is not connected.",
                    Tone::Caution,
                );
                if ui.action("It was emptied on purpose: fill it again", &Ok(())) {
                    match fill_again(seat) {
                        Ok(filling) => seat.open(Dialog::working("Filling the folder", filling)),
                        Err(error) => seat.fail(error),
                    }
                }
            }
            Some(Ok(Some(synced))) if !synced.notes.is_empty() => {
                for note in &synced.notes {
                    ui.banner(note, Tone::Caution);
                }
                if ui.link("Save a join request, to be admitted again…").clicked() {
                    seat.open(fieldwork::save_request(&seat.places));
                }
            }
            _ => {}
        }
    }
}

fn fill_again(seat: &Seat) -> Result<Next<Seat>> {
    let Some(place) = seat.facts.sync_place.clone() else { return Ok(Next::Close) };
    seat.work(
        move |desk, signer, progress| place.link().sync(desk, signer, progress),
        |synced, seat| seat.say(synced),
    )
}

impl Content<Seat> for Form {
    fn show(&mut self, ui: &mut Ui, seat: &mut Seat) {
        self.trouble(ui, seat);
        ui.label("Work passes between the laptops, encrypted, while you are signed in.");
        self.place.show(ui);
        ui.note(match self.place.kind {
            Kind::Folder => "A share or a cloud folder that every laptop can reach. Leave it empty to stop.",
            Kind::Hub => "The password is kept under your passphrase, and need not be typed again. Leave the address empty to stop syncing.",
        });
        if let Some(id) = seat.facts.people.desk_id() {
            fieldwork::fingerprint(ui, "This desk", id.fingerprint());
        }
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let place = self.place.value()?;
        if let Some(Place::Folder(folder)) = &place
            && !folder.is_dir()
            && place != seat.facts.sync_place
        {
            let cause = format!("There is no folder at {}.", folder.display());
            return Err(Error::new(cause, "Create it, or check the path."));
        }
        let done = if place.is_some() { "Sync is on." } else { "Sync is off." };
        seat.done(seat.desk.choose_place(&seat.signer, place.as_ref()), done)
    }
}
