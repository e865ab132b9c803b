//! Before anyone is at a desk: first launch, and signing in.

mod encryption;
mod new_desk;
mod read_ahead;
mod recovery;

use std::path::{Path, PathBuf};

use egui::{CentralPanel, Frame, RichText, Ui};
use pricedesk_core::desk::{self, Desk};
use pricedesk_core::exchange::FileKind;
use pricedesk_core::values::{Clock, Name};
use pricedesk_core::{Error, Passphrase, Signer, demo};
use read_ahead::ReadAhead;

use crate::Places;
use crate::window::dialogs::{fieldwork, verify};
use crate::window::kit::dialog::{Dialog, Next};
use crate::window::kit::path::{self, PathInput, Purpose};
use crate::window::kit::theme::{self, Tone, colors};
use crate::window::kit::widgets::form::Input;
use crate::window::kit::widgets::typed::Control;
use crate::window::kit::widgets::{Widgets, shown};
use crate::window::seat::HeadStart;

/// Someone who has signed in.
pub struct Arrival {
    pub desk: Desk,
    pub signer: Signer,
    pub head_start: Option<HeadStart>,
}

impl Arrival {
    fn of(desk: Desk, signer: Signer) -> Self {
        Self { desk, signer, head_start: None }
    }
}

/// What the lobby's dialogs act on.
pub struct Lobby {
    pub places: Places,
    pub clock: Clock,
    arrival: Option<Arrival>,
    next: Option<Dialog<Self>>,
    /// Why a desk did not open, and which.
    failure: Option<(Error, Option<PathBuf>)>,
    /// A bundle or a join request, which waits for someone to sign in.
    brought: Option<PathBuf>,
}

pub struct Entrance {
    lobby: Lobby,
    dialog: Option<Dialog<Lobby>>,
}

impl Entrance {
    pub fn new(places: Places, clock: Clock) -> Self {
        Self {
            lobby: Lobby { places, clock, arrival: None, next: None, failure: None, brought: None },
            dialog: None,
        }
    }

    pub fn arrival(&mut self) -> Option<Arrival> {
        self.lobby.arrival.take()
    }

    pub fn fail(&mut self, error: Error) {
        self.lobby.failure = Some((error, self.lobby.places.last_desk()));
    }

    pub fn try_demo(&mut self) {
        self.lobby.next = Some(demo_dialog(self.lobby.places.demo_desk()));
    }

    pub fn open(&mut self, path: &Path) {
        self.lobby.open(path);
    }

    /// A file that was double-clicked or dropped.
    pub fn receive(&mut self, path: &Path) {
        if matches!(FileKind::of(path), FileKind::Other) {
            return self.open(path);
        }
        self.lobby.brought = Some(path.into());
        if let Some(own) = self.lobby.places.last_own_desk().filter(|desk| desk.exists()) {
            self.open(&own);
        }
    }

    pub fn brought(&mut self) -> Option<PathBuf> {
        self.lobby.brought.take()
    }

    pub fn enter_demo(&mut self, desk: Desk, person: &Name) {
        match desk.sign_in(person, &Passphrase::default()) {
            Ok(signer) => self.lobby.arrival = Some(Arrival::of(desk, signer)),
            Err(error) => self.fail(error),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        CentralPanel::default().frame(Frame::new().fill(colors(ui).panel)).show(ui, |ui| {
            ui.scrolling("lobby", |ui| {
                ui.vertical_centered(|ui| {
                    ui.add_space((ui.available_height() / 2.0 - 270.0).max(16.0));
                    ui.set_max_width(460.0);
                    self.welcome(ui);
                });
            });
        });
        if let Some(path) = path::dropped(ui.ctx()).filter(|_| self.dialog.is_none()) {
            self.receive(&path);
        }
        Dialog::run(&mut self.dialog, ui.ctx(), &mut self.lobby);
        if let Some(next) = self.lobby.next.take() {
            self.dialog = Some(next);
            self.lobby.failure = None;
            ui.ctx().request_repaint();
        }
    }

    fn welcome(&mut self, ui: &mut Ui) {
        let lobby = &mut self.lobby;
        ui.label(RichText::new("Pricedesk").font(theme::strong(theme::PRICE)));
        ui.text("Assess commodity prices, and prove them years later.", Tone::Quiet);
        ui.add_space(14.0);
        if let Some((error, _)) = &lobby.failure {
            ui.failure(error);
        }
        lobby.mention_brought(ui);
        let last = lobby.places.last_own_desk();
        ui.card(|ui| {
            let mut offer = |title, detail| ui.item(title, (detail, Tone::Quiet), false);
            let name = last.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
            if let Some(path) = last.as_ref().filter(|_| offer("Go back to your desk", &name)) {
                lobby.open(path);
            }
            let chosen = [
                offer("Try the demo desk", "Invented firms and prices, three people, and no passphrase")
                    .then(|| demo_dialog(lobby.places.demo_desk())),
                offer("Create a desk…", "For your own prices or the shipped ones, as its first editor")
                    .then(|| new_desk::create(&lobby.places)),
                offer("Open a desk…", "A desk file that is already on this computer").then(open),
                offer("Join a desk…", "Ask an editor on another laptop to admit you")
                    .then(|| new_desk::join(&lobby.places)),
                offer("Restore a backup…", "Open a backup as a new desk")
                    .then(|| restore(lobby, last.clone())),
                offer("Verify an audit pack…", "Check another desk's records; no desk is needed")
                    .then(|| verify::pack_dialog(lobby.clock.clone(), Lobby::ask)),
            ];
            lobby.next = chosen.into_iter().flatten().next().or(lobby.next.take());
        });
    }
}

impl Lobby {
    fn open(&mut self, path: &Path) {
        if desk::is_encrypted(path) {
            return self.ask(encryption::unlock(path.into(), None));
        }
        if desk::is_outdated(path) {
            return self.ask(upgrade(path.into()));
        }
        match Desk::open(path, self.clock.clone()).and_then(|desk| Ok((desk.people()?.is_demo(), desk))) {
            Ok((true, _)) => self.next = Some(demo_dialog(path.into())),
            Ok((false, desk)) => self.next = Some(sign_in(desk, None)),
            Err(error) => self.failure = Some((error, Some(path.into()))),
        }
    }

    fn mention_brought(&self, ui: &mut Ui) {
        if let Some(name) = self.brought.as_deref().and_then(Path::file_name) {
            ui.banner(
                format!("{} will be shown once you are signed in to its desk.", name.display()),
                Tone::Accent,
            );
        }
    }

    fn ask(&mut self, dialog: Dialog<Self>) {
        self.next = Some(dialog);
    }

    fn arrive(arrival: Arrival, lobby: &mut Self) {
        lobby.arrival = Some(arrival);
    }
}

fn demo_dialog(path: PathBuf) -> Dialog<Lobby> {
    let show = |_: &mut PathBuf, ui: &mut Ui, _: &mut Lobby| {
        ui.text("Bringing its invented sessions up to today.", Tone::Quiet)
    };
    Dialog::<Lobby>::form("Opening the demo desk", "Try again", path, show, |path, lobby| {
        let (path, clock) = (path.clone(), lobby.clock.clone());
        let open = move |_: &_| {
            let desk = demo::open(&path, clock)?;
            let [reporter, reviewer, editor] =
                demo::PEOPLE.map(|name| desk.sign_in(&name.parse()?, &Passphrase::default()));
            Ok(Arrival::of(desk, reporter.or(reviewer).or(editor)?))
        };
        Ok(Next::work(open, Lobby::arrive))
    })
    .at_once()
}

fn upgrade(path: PathBuf) -> Dialog<Lobby> {
    let show = |path: &mut PathBuf, ui: &mut Ui, _: &mut Lobby| {
        ui.note(path.display());
        ui.label(
            "An earlier version wrote this desk. It is backed up, and then every record is checked and indexed \
             again. If you stop, the desk stays as it was.",
        );
    };
    Dialog::<Lobby>::form("Bringing the desk up to date", "Try again", path, show, |path, lobby| {
        let (path, clock) = (path.clone(), lobby.clock.clone());
        let upgrade = move |progress: &_| Desk::upgrade(&path, clock, progress).map(|_| path);
        Ok(Next::work(upgrade, |path, lobby: &mut Lobby| lobby.open(&path)))
    })
    .at_once()
}

fn open() -> Dialog<Lobby> {
    let show = |path: &mut PathInput, ui: &mut Ui, _: &mut Lobby| path.show(ui);
    Dialog::<Lobby>::form(
        "Open a desk",
        "Open",
        PathInput::new("Desk file", Purpose::Open),
        show,
        |path, lobby| {
            lobby.open(&path.value()?);
            lobby.failure.take().map_or(Ok(Next::Close), |(error, _)| Err(error))
        },
    )
}

fn sign_in(desk: Desk, last: Option<&Name>) -> Dialog<Lobby> {
    let people = desk.people().unwrap_or_default();
    let names: std::collections::BTreeSet<_> =
        desk.keyring().unwrap_or_default().into_iter().map(|(name, _)| name).collect();
    let title = people.desk_name().map_or("Sign in".into(), |name| format!("Sign in to {name}"));
    let mut person = Input::<Name>::new("Who are you?").control(Control::among(&names));
    person.text = shown(last.or(names.first()));
    let mut begun = Some(ReadAhead::begin(&desk));
    let state = (desk, person, Input::<Passphrase>::new("Passphrase"));
    Dialog::<Lobby>::form(
        title,
        "Sign in",
        state,
        move |(desk, person, passphrase), ui, lobby| {
            ui.note(desk.path().display());
            lobby.mention_brought(ui);
            person.show(ui);
            if people.is_demo() {
                ui.note("The demo desk needs no passphrase.");
                return;
            }
            passphrase.show(ui);
            ui.note("Lost it? An editor can give you a new key, under Audit and People.");
            if ui.link("Use the founder's recovery key…").clicked() {
                lobby.next = Some(recovery::dialog(desk));
            }
        },
        move |(desk, person, passphrase), _| {
            let (desk, name, secret) = (desk.reopen()?, person.value()?, passphrase.value()?);
            passphrase.text.clear();
            let ahead = begun.take().unwrap_or_else(|| ReadAhead::begin(&desk));
            Ok(Next::work(move |_| ahead.sign_in(&desk, &name, &secret), Lobby::arrive))
        },
    )
    .width(400.0)
}

fn restore(lobby: &Lobby, last: Option<PathBuf>) -> Dialog<Lobby> {
    let of = lobby.failure.as_ref().and_then(|(_, path)| path.clone()).or(last);
    let kept = of.as_deref().map(desk::backups).unwrap_or_default();
    fieldwork::restore(kept, &lobby.places, lobby.clock.clone(), Lobby::ask, |path, lobby| lobby.open(&path))
}
