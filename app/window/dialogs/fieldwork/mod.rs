//! Work between laptops: joining, bundles and backups.

mod backups;
mod bundles;
mod joining;

use std::path::{Path, PathBuf};

pub use backups::{backups, restore};
pub use bundles::{open_bundle, send_bundle};
use egui::Ui;
pub use joining::{REQUEST_FILE, admit, awaiting_admission, request_path, save_request};
use pricedesk_core::Result;
use pricedesk_core::exchange::FileKind;

use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::Widgets;
use crate::window::seat::Seat;

/// The dialog for a file from another laptop, if that is what it is.
pub fn opener_of(path: &Path) -> Option<Dialog<Seat>> {
    match FileKind::of(path) {
        FileKind::Bundle => Some(open_bundle(Some(path))),
        FileKind::JoinRequest => Some(admit(Some(path))),
        FileKind::Other => None,
    }
}

pub fn fingerprint(ui: &mut Ui, label: &str, value: impl ToString) {
    ui.tinted(Tone::Accent, |ui| {
        ui.note(label);
        ui.bold(value.to_string());
    });
}

/// Asks for a file unless one was dropped, and then goes on by `next`.
fn with_file(
    title: &str,
    label: &'static str,
    path: Option<&Path>,
    next: fn(PathBuf, &mut Seat) -> Result<Next<Seat>>,
) -> Dialog<Seat> {
    let input = PathInput::new(label, Purpose::Open).at(path.unwrap_or(Path::new("")));
    let dialog = Dialog::<Seat>::form(
        title,
        "Look at it",
        input,
        |input, ui, _| input.show(ui),
        move |input, seat| next(input.value()?, seat),
    );
    if path.is_some() { dialog.at_once() } else { dialog }
}
