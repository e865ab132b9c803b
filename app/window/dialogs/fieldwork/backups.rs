//! Making a backup by hand, and restoring one.

use std::path::PathBuf;

use egui::Ui;
use pricedesk_core::desk::{self, Backup, Desk};
use pricedesk_core::values::{Clock, words};
use pricedesk_core::{Passphrase, Progress, Result};

use crate::Places;
use crate::window::kit::dialog::{Content, Dialog, Next};
use crate::window::kit::path::{PathInput, Purpose};
use crate::window::kit::task::Memo;
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::{Widgets, when};
use crate::window::seat::{Leave, Message, Seat};

/// Where and when the last backup was made by hand.
const LAST_BACKUP: &str = "last-backup";
const MOST_OFFERED: usize = 6;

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
                seat.open(restore(
                    known_backups(&seat.desk),
                    &seat.places,
                    seat.desk.clock(),
                    Seat::open,
                    then,
                ));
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

/// The automatic ones and the last one made by hand, the latest first.
fn known_backups(desk: &Desk) -> Vec<Backup> {
    let mut known = desk::backups(desk.path());
    if let Some((path, made)) = desk.preference::<(PathBuf, _)>(LAST_BACKUP)
        && path.is_file()
    {
        known.push(Backup { path, made, occasion: "made by hand".into() });
    }
    known.sort_by_key(|backup| std::cmp::Reverse(backup.made));
    known
}

/// Offers the backups in `kept`. `then` opens the restored desk.
pub fn restore<C: 'static>(
    kept: Vec<Backup>,
    places: &Places,
    clock: Clock,
    open: fn(&mut C, Dialog<C>),
    then: fn(PathBuf, &mut C),
) -> Dialog<C> {
    let mut backup = PathInput::new("Backup file", Purpose::Open);
    if let Some(latest) = kept.first() {
        backup.set(&latest.path);
    }
    let form = Restore {
        kept,
        backup,
        is_encrypted: Memo::default(),
        passphrase: Input::new("It is encrypted. The desk's passphrase when it was made"),
        path: PathInput::new("Keep the restored desk at", Purpose::Save).at(&places.new_desk()),
        clock,
        open,
        then,
    };
    Dialog::new("Restore a backup", "Restore", form)
}

struct Restore<C> {
    kept: Vec<Backup>,
    backup: PathInput,
    is_encrypted: Memo<PathBuf, bool>,
    passphrase: Input<Passphrase>,
    path: PathInput,
    clock: Clock,
    open: fn(&mut C, Dialog<C>),
    then: fn(PathBuf, &mut C),
}

impl<C: 'static> Content<C> for Restore<C> {
    fn show(&mut self, ui: &mut Ui, _: &mut C) {
        ui.label(
            "The backup opens as a new desk, and the present one is left as it is. To get later work back, \
             sync, or send your colleagues a bundle and take in theirs.",
        );
        let chosen = self.backup.peek().unwrap_or_default();
        for offered in self.kept.iter().take(MOST_OFFERED) {
            let label = format!("{} ({})", when(offered.made), offered.occasion.replace('-', " "));
            if ui.choice(&label, offered.path == chosen).clicked() {
                self.backup.set(&offered.path);
            }
        }
        self.backup.show(ui);
        if self.is_encrypted.get(chosen.clone(), || Ok(desk::is_encrypted(&chosen))).is_ok_and(|is| *is) {
            self.passphrase.show(ui);
        }
        self.path.show(ui);
    }

    fn confirm(&mut self, _: &mut C) -> Result<Next<C>> {
        let backup = self.backup.value()?;
        let path = self.path.value()?;
        let passphrase = self.passphrase.value()?;
        let clock = self.clock.clone();
        let restore = move |_: &Progress| {
            if desk::is_encrypted(&backup) {
                desk::restore_encrypted(&backup, &path, clock, &passphrase)?;
            } else {
                desk::restore(&backup, &path, clock)?;
            }
            Ok(path)
        };
        let Self { open, then, .. } = *self;
        Ok(Next::work(restore, move |path, cx| open(cx, restored(path, then))))
    }
}

fn restored<C: 'static>(path: PathBuf, then: fn(PathBuf, &mut C)) -> Dialog<C> {
    let text = format!("It passed its check, and is now the desk at {}.", path.display());
    Dialog::asking("The backup is restored", "Open it", text, move |cx| {
        then(path.clone(), cx);
        Ok(Next::Close)
    })
}
