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
    certificate: PathInput,
}

impl PlaceInput {
    pub fn new(folder_label: &'static str, place: Option<&Place>) -> Self {
        let mut input = Self {
            kind: Kind::Folder,
            folder: PathInput::new(folder_label, Purpose::Folder),
            address: Input::new("Address")
                .control(Control::Line("postgresql://name@hub.example.com/pricedesk")),
            password: Input::new("Password").control(Control::Secret),
            certificate: PathInput::new("The hub's certificate, if you were given one", Purpose::Open),
        };
        match place {
            Some(Place::Hub(address)) => {
                input.kind = Kind::Hub;
                input.suggest_hub(address);
            }
            Some(folder) => input.folder.set(Path::new(&folder.to_string())),
            None => {}
        }
        input
    }

    /// Fills in the hub's tab, without turning to it.
    pub fn suggest_hub(&mut self, hub: &HubAddress) {
        self.address.text = hub.clone().with_root_certificate(None).to_string();
        if let Some(file) = hub.root_certificate() {
            self.certificate.set(file);
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        ui.tabs(&mut self.kind, &[(Kind::Folder, "A folder"), (Kind::Hub, "A PostgreSQL hub")]);
        match self.kind {
            Kind::Folder => self.folder.show(ui),
            Kind::Hub => {
                self.address.show(ui);
                self.password.show(ui);
                self.certificate.show(ui);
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
        let mut hub: HubAddress = self.address.text.parse().map_err(|error| self.address.mark(error))?;
        if let Some(file) = self.certificate.peek() {
            hub = hub.with_root_certificate(Some(&file));
        }
        if !self.password.text.is_empty() {
            hub = hub.with_password(self.password.text.as_bytes());
        }
        Ok(Some(Place::Hub(hub)))
    }
}

struct Form {
    place: PlaceInput,
    last: Option<Outcome>,
    /// The place that Save last tried. If the form is still open, it failed.
    tried: Option<Place>,
}

pub fn dialog(seat: &Seat, last: Option<Outcome>) -> Dialog<Seat> {
    let place = PlaceInput::new("Shared folder", seat.desk.usual_place().as_ref());
    Dialog::new("Hub or folder sync", "Save", Form { place, last, tried: None }).width(560.0)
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
        if self.tried.is_none() {
            self.trouble(ui, seat);
        }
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

    /// A mistyped place or password is caught here. A laptop that is offline can insist.
    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let Some(place) = self.place.value()? else {
            return seat.done(seat.desk.choose_place(&seat.signer, None), "Sync is off.");
        };
        let insists = self.tried.replace(place.clone()).as_ref() == Some(&place);
        seat.work(
            move |desk, signer, progress| {
                if !insists {
                    desk.with_password(signer, &place).check().map_err(|error| {
                        Error::new(
                            error.cause(),
                            format!("{} Or save again, to keep it anyway.", error.remedy()),
                        )
                    })?;
                }
                progress.check()?;
                desk.choose_place(signer, Some(&place))
            },
            |(), seat| {
                seat.say("Sync is on.");
                seat.sync_afresh();
            },
        )
    }
}
