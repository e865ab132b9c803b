//! Sending work as a file, and looking a colleague's file over before taking it in.

use std::path::{Path, PathBuf};

use egui::Ui;
use pricedesk_core::exchange::{BUNDLE_ENDING, Receipt};
use pricedesk_core::values::{Name, words};
use pricedesk_core::{Error, Result};

use super::{fingerprint, with_file};
use crate::window::dialogs::export::save_as;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::table::Row;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, when};
use crate::window::parts::trail;
use crate::window::seat::Seat;

pub fn send_bundle(seat: &Seat) -> Dialog<Seat> {
    let name = format!("pricedesk-{}.{BUNDLE_ENDING}", seat.desk.now().format("%Y%m%d-%H%M%S"));
    let to =
        Input::<Option<Name>>::new("For").control(Control::among(&seat.facts.elsewhere).optional("Everyone"));
    Dialog::<Seat>::form(
        "Send a bundle",
        "Save the bundle",
        (to, save_as(seat, &name)),
        |(to, path), ui, _| {
            ui.label(
                "One encrypted file with the work they do not have yet. Email it or \
                 carry it: only this desk's people can open it.",
            );
            to.show(ui);
            path.show(ui);
        },
        |(to, path), seat| {
            let to = to.value()?;
            let path = path.destination()?;
            let done = format!("to {}. Now send that file.", path.display());
            seat.work(
                move |desk, signer, progress| desk.export_bundle(signer, to.as_ref(), &path, progress),
                move |count, seat| seat.say(format!("Saved {} {done}", words::count(count, "action"))),
            )
        },
    )
}

pub fn open_bundle(path: Option<&Path>) -> Dialog<Seat> {
    with_file("Open a bundle", "Bundle file", path, |path, seat| {
        seat.work(
            |desk, signer, progress| {
                Ok(Inspected { receipt: desk.inspect_bundle(signer, &path, progress)?, path })
            },
            |bundle, seat| {
                let title = format!("Bundle from {}", bundle.receipt.sender);
                seat.open(Dialog::new(title, "Take it in", bundle).width(860.0));
            },
        )
    })
}

struct Inspected {
    path: PathBuf,
    receipt: Receipt,
}

impl Content<Seat> for Inspected {
    fn show(&mut self, ui: &mut Ui, _: &mut Seat) {
        let receipt = &self.receipt;
        ui.label(format!("{receipt} Nothing has been taken in yet."));
        ui.note(format!("Signed with the key {}, {}.", receipt.sender_fingerprint, when(receipt.made)));
        if let Some(desk) = &receipt.joins {
            fingerprint(ui, "This joins you to the desk below. Compare it with an editor's:", desk);
        }
        for caution in &receipt.cautions {
            ui.banner(caution, Tone::Caution);
        }
        if receipt.actions.is_empty() {
            return;
        }
        trail::trail_table("bundle")
            .at_most(10)
            .show(ui, receipt.actions.len(), |row| Row::Cells(trail::cells(&receipt.actions[row]).into()));
    }

    fn confirm(&mut self, seat: &mut Seat) -> Result<Next<Seat>> {
        let path = self.path.clone();
        let key = self.receipt.sender_fingerprint.clone();
        let made = self.receipt.made;
        seat.work(
            move |desk, signer, progress| {
                desk.at_once(|| {
                    let taken = desk.import_bundle(signer, &path, progress)?;
                    if taken.sender_fingerprint != key || taken.made != made {
                        let remedy = "Cancel, and open it again.";
                        return Err(Error::new("The file has changed since it was shown.", remedy));
                    }
                    Ok(taken)
                })
            },
            |taken, seat| {
                seat.say(format!("Took in {} from {}.", words::count(taken.new, "action"), taken.sender))
            },
        )
    }
}
