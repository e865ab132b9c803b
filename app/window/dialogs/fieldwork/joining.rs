//! Asking to join a desk from another laptop, and admitting whoever asks.

use std::path::{Path, PathBuf};

use egui::Ui;
use pricedesk_core::Role;
use pricedesk_core::exchange::{JoinRequest, REQUEST_ENDING};

use super::{fingerprint, with_file};
use crate::Places;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::Seat;
use crate::window::seat::command::Command;

/// Where this laptop's join request was saved.
pub const REQUEST_FILE: &str = "request-file";

pub fn request_path(places: &Places) -> PathInput {
    PathInput::new("Save the request as", Purpose::Save)
        .at(&places.document(&format!("join.{REQUEST_ENDING}")))
}

/// All that a desk can show until the bundle that admits it arrives.
pub fn awaiting_admission(ui: &mut Ui, seat: &mut Seat) {
    ui.page(|ui| {
        ui.set_max_width(620.0);
        ui.title("Waiting to be admitted", "", |_| ());
        ui.label("1. Send your request file to an editor, and read them your key's fingerprint.");
        fingerprint(ui, "Your key", seat.signer.key().fingerprint());
        let request = seat.desk.preference::<PathBuf>(REQUEST_FILE);
        if let Some(path) = &request {
            ui.note(format!("The request was saved as {}.", path.display()));
        }
        ui.label("2. They admit you, and send a bundle or name the desk's hub or sync folder.");
        ui.label("3. Open the bundle, or sync, and compare the desk's fingerprint with theirs.");
        ui.horizontal(|ui| {
            seat.button(ui, "Open a bundle…", Command::OpenBundle);
            seat.button(ui, "Choose the hub or folder…", Command::Sync);
            if ui.action("Save the request again…", &Ok(())) {
                seat.open(save_request(&seat.places));
            }
        });
    });
}

pub fn save_request(places: &Places) -> Dialog<Seat> {
    let show = |path: &mut PathInput, ui: &mut Ui, _: &mut Seat| path.show(ui);
    Dialog::<Seat>::form("Your join request", "Save", request_path(places), show, |path, seat| {
        seat.done(JoinRequest::write(&seat.signer, &path.destination()?), "Saved the request.")
    })
}

pub fn admit(path: Option<&Path>) -> Dialog<Seat> {
    with_file("Admit a join request", "Request file", path, |path, seat| {
        seat.open(admission(JoinRequest::read(&path)?, seat));
        Ok(Next::Close)
    })
}

fn admission(request: JoinRequest, seat: &Seat) -> Dialog<Seat> {
    let known = seat.facts.people.get(&request.name).ok().map(|person| person.role);
    Dialog::<Seat>::form(
        format!("Admit {}", request.name),
        "Admit",
        (request, Input::<Role>::with("Role", &known.unwrap_or_default())),
        move |(request, role), ui, seat| {
            ui.label(
                "By phone or in person, check their key's fingerprint, and read them this desk's. They will \
                 see it when they open your bundle or first sync.",
            );
            fingerprint(ui, "Their key", request.key().fingerprint());
            fingerprint(ui, "This desk", shown(seat.facts.people.desk_id().map(|id| id.fingerprint())));
            if known.is_some() {
                let name = &request.name;
                let text = format!("{name} is already on this desk. This key will sign as that same person.");
                ui.banner(text, Tone::Caution);
            }
            role.show(ui);
        },
        |(request, role), seat| {
            seat.desk.admit(&seat.signer, request, role.value()?)?;
            seat.say(format!("Admitted {}.", request.name));
            if seat.facts.sync_place.is_none() {
                seat.run(Command::SendBundle);
            }
            Ok(Next::Close)
        },
    )
}
