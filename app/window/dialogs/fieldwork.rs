//! Work between laptops: joining, bundles and backups.

use std::path::{Path, PathBuf};

use egui::Ui;
use pricedesk_core::desk::{self, Backup, Desk};
use pricedesk_core::exchange::{BUNDLE_ENDING, FileKind, JoinRequest, REQUEST_ENDING, Receipt};
use pricedesk_core::values::{Clock, Instant, Name, words};
use pricedesk_core::{Error, Passphrase, Result, Role};

use crate::Places;
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::task::Memo;
use crate::window::kit::theme::Tone;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::table::Row;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown, when};
use crate::window::parts::trail;
use crate::window::seat::command::Command;
use crate::window::seat::{Leave, Message, Seat};

/// Where this laptop's join request was saved.
pub const REQUEST_FILE: &str = "request-file";

/// Where and when the last backup was made by hand.
const LAST_BACKUP: &str = "last-backup";

pub fn request_path(places: &Places) -> PathInput {
    PathInput::new("Save the request as", Purpose::Save)
        .at(&places.document(&format!("join.{REQUEST_ENDING}")))
}

pub fn fingerprint(ui: &mut Ui, label: &str, value: impl ToString) {
    ui.tinted(Tone::Accent, |ui| {
        ui.note(label);
        ui.bold(value.to_string());
    });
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

/// The dialog for a file from another laptop, if that is what it is.
pub fn opener_of(path: &Path) -> Option<Dialog<Seat>> {
    match FileKind::of(path) {
        FileKind::Bundle => Some(open_bundle(Some(path))),
        FileKind::JoinRequest => Some(admit(Some(path))),
        FileKind::Other => None,
    }
}

pub fn admit(path: Option<&Path>) -> Dialog<Seat> {
    with_file("Admit a join request", "Request file", path, |path, seat| {
        let request = JoinRequest::read(&path)?;
        let known = seat.facts.people.get(&request.name).ok().map(|person| person.role);
        seat.open(Dialog::<Seat>::form(
            format!("Admit {}", request.name),
            "Admit",
            (request, Input::<Role>::with("Role", &known.unwrap_or_default())),
            move |(request, role), ui, seat| {
                ui.label(
                    "By phone or in person, check their key's fingerprint, and read them this \
                     desk's. They will see it when they open your bundle or first sync.",
                );
                fingerprint(ui, "Their key", request.key().fingerprint());
                fingerprint(ui, "This desk", shown(seat.facts.people.desk_id().map(|id| id.fingerprint())));
                if known.is_some() {
                    ui.banner(
                        format!(
                            "{} is already on this desk. This key will sign as that same person.",
                            request.name
                        ),
                        Tone::Caution,
                    );
                }
                role.show(ui);
            },
            |(request, role), seat| {
                let next = seat.done(
                    seat.desk.admit(&seat.signer, request, role.value()?),
                    &format!("Admitted {}.", request.name),
                )?;
                if seat.facts.sync_place.is_none() {
                    seat.run(Command::SendBundle);
                }
                Ok(next)
            },
        ));
        Ok(Next::Close)
    })
}

pub fn send_bundle(seat: &Seat) -> Dialog<Seat> {
    let name = format!("pricedesk-{}.{BUNDLE_ENDING}", seat.desk.now().format("%Y%m%d-%H%M%S"));
    let to =
        Input::<Option<Name>>::new("For").control(Control::among(&seat.facts.elsewhere).optional("Everyone"));
    Dialog::<Seat>::form(
        "Send a bundle",
        "Save the bundle",
        (to, PathInput::new("Save as", Purpose::Save).at(&seat.places.document(&name))),
        |(to, path), ui, _| {
            ui.label(
                "One encrypted file with the work they do not have yet. Email it or \
                 carry it: only this desk's people can open it.",
            );
            to.show(ui);
            path.show(ui);
        },
        |(to, path), seat| {
            let (to, path) = (to.value()?, path.destination()?);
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
            |desk, signer, progress| Ok((desk.inspect_bundle(signer, &path, progress)?, path)),
            |(receipt, path), seat| seat.open(take_in(receipt, path)),
        )
    })
}

/// Who made a bundle, and when.
fn identity(receipt: &Receipt) -> (String, Instant) {
    (receipt.sender_fingerprint.clone(), receipt.made)
}

fn take_in(receipt: Receipt, path: PathBuf) -> Dialog<Seat> {
    Dialog::<Seat>::form(
        format!("Bundle from {}", receipt.sender),
        "Take it in",
        receipt,
        |receipt, ui, _| {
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
            trail::trail_table("bundle").at_most(10).show(ui, receipt.actions.len(), |row| {
                Row::Cells(trail::cells(&receipt.actions[row]).into())
            });
        },
        move |shown, seat| {
            let (path, shown) = (path.clone(), identity(shown));
            let is_the_one_shown = move |receipt: Receipt| match identity(&receipt) == shown {
                true => Ok(receipt),
                false => {
                    Err(Error::new("The file has changed since it was shown.", "Cancel, and open it again."))
                }
            };
            seat.work(
                move |desk, signer, progress| {
                    desk.at_once(|| desk.import_bundle(signer, &path, progress).and_then(is_the_one_shown))
                },
                |receipt, seat| {
                    seat.say(format!(
                        "Took in {} from {}.",
                        words::count(receipt.new, "action"),
                        receipt.sender
                    ))
                },
            )
        },
    )
    .width(860.0)
}

pub fn backups(seat: &Seat) -> Dialog<Seat> {
    let name = format!("pricedesk-backup-{}.pricedesk", seat.desk.now().format("%Y%m%d-%H%M"));
    let kept = desk::backups(seat.desk.path());
    let automatic = match kept.first() {
        Some(last) => format!(
            "{} kept beside the desk; the latest is from {}.",
            words::count(kept.len(), "checked backup"),
            when(last.made)
        ),
        None if seat.facts.people.is_demo() => "The demo desk is not backed up automatically.".into(),
        None => "A checked backup is made beside the desk every few hours of work.".into(),
    };
    Dialog::<Seat>::form(
        "Back up or restore",
        "Back up now",
        PathInput::new("Save a backup as", Purpose::Save).at(&seat.places.document(&name)),
        move |path, ui, seat| {
            ui.label(format!("{automatic} Keep a copy on another disk too."));
            path.show(ui);
            if ui.action("Restore a backup…", &Ok(())) {
                let then = |path, seat: &mut Seat| seat.outbox.push(Message::Leave(Leave::Open(path)));
                let mut kept = desk::backups(seat.desk.path());
                let by_hand: Option<(PathBuf, _)> = seat.desk.preference(LAST_BACKUP);
                let by_hand = by_hand.filter(|(path, _)| path.is_file());
                kept.extend(by_hand.map(|(path, made)| Backup {
                    path,
                    made,
                    occasion: "made by hand".into(),
                }));
                kept.sort_by_key(|backup| std::cmp::Reverse(backup.made));
                seat.open(restore(kept, &seat.places, seat.desk.clock(), Seat::open, then));
            }
        },
        |path, seat| {
            let path = path.value()?;
            let done = format!("Saved and checked {}.", path.display());
            let back_up = move |desk: &Desk| {
                desk.back_up(&path)?;
                // Only a convenience: a desk that cannot be written to is the one most worth backing up.
                let _ = desk.set_preference(LAST_BACKUP, &(&path, desk.now()));
                Ok(())
            };
            seat.work(move |desk, _, _| back_up(desk), |(), seat| seat.say(done))
        },
    )
}

/// Offers the backups in `kept`. `then` opens the restored desk.
pub fn restore<C: 'static>(
    kept: Vec<Backup>,
    places: &Places,
    clock: Clock,
    open: fn(&mut C, Dialog<C>),
    then: fn(PathBuf, &mut C),
) -> Dialog<C> {
    let backup =
        PathInput::new("Backup file", Purpose::Open).at(kept.first().map_or(Path::new(""), |it| &it.path));
    let path = PathInput::new("Keep the restored desk at", Purpose::Save).at(&places.new_desk());
    let mut is_encrypted = Memo::default();
    Dialog::<C>::form(
        "Restore a backup",
        "Restore",
        (backup, Input::<Passphrase>::new("It is encrypted. The desk's passphrase when it was made"), path),
        move |(backup, passphrase, path), ui, _| {
            ui.label(
                "The backup opens as a new desk, and the present one is left as it is. \
                 To get later work back, sync, or send your colleagues a bundle and take in theirs.",
            );
            for it in kept.iter().take(6) {
                if ui
                    .choice(
                        &format!("{} ({})", when(it.made), it.occasion.replace('-', " ")),
                        backup.peek().as_ref() == Some(&it.path),
                    )
                    .clicked()
                {
                    backup.set(&it.path);
                }
            }
            backup.show(ui);
            let file = backup.peek().unwrap_or_default();
            if is_encrypted.get(file.clone(), || Ok(desk::is_encrypted(&file))).is_ok_and(|is| *is) {
                passphrase.show(ui);
            }
            path.show(ui);
        },
        move |(backup, passphrase, path), _| {
            let (backup, path, clock) = (backup.value()?, path.value()?, clock.clone());
            let passphrase = passphrase.value()?;
            let restore = move |_: &_| {
                match desk::is_encrypted(&backup) {
                    true => desk::restore_encrypted(&backup, &path, clock, &passphrase),
                    false => desk::restore(&backup, &path, clock),
                }?;
                Ok(path)
            };
            Ok(Next::work(restore, move |path, cx| open(cx, restored(path, then))))
        },
    )
}

fn restored<C: 'static>(path: PathBuf, then: fn(PathBuf, &mut C)) -> Dialog<C> {
    Dialog::<C>::form(
        "The backup is restored",
        "Open it",
        path,
        |path, ui, _| ui.plain(format!("It passed its check, and is now the desk at {}.", path.display())),
        move |path, cx| {
            then(path.clone(), cx);
            Ok(Next::Close)
        },
    )
}
