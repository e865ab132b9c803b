//! The frame around the screens: it reads the keys, draws, and then acts on what the drawing asked for.

use egui::{Context, ThemePreference, Ui};
use pricedesk_core::Result;
use pricedesk_core::exchange::FileKind;

use super::aside::Aside;
use super::background::{Background, News};
use super::bars::{self, Status};
use super::palette::{self, Palette};
use super::switchboard::Screens;
use crate::window::dialogs::import::{self, Input, Target};
use crate::window::dialogs::{delivery, export, fieldwork, notice, open_session, people, verify};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::path;
use crate::window::screens::audit::cases;
use crate::window::screens::methodologies::rules_form;
use crate::window::screens::sources;
use crate::window::seat::command::{Command, Listed, Screen};
use crate::window::seat::{Destination, Leave, Message, Seat};

pub struct Shell {
    pub seat: Seat,
    pub status: Status,
    dialog: Option<Dialog<Seat>>,
    aside: Aside,
    palette: Option<Palette>,
    background: Background,
    /// When the desk was last read for the clock's sake, even if that failed.
    minute: i64,
}

impl Shell {
    pub fn new(seat: Seat) -> Result<Self> {
        let background = Background::start(&seat.ctx, seat.desk.reopen()?, seat.signer.clone());
        let status = Status {
            cautions: pricedesk_core::desk::unsafe_place(seat.desk.path()).into_iter().collect(),
            ..Status::default()
        };
        let minute = seat.facts.moment().minute;
        Ok(Self { seat, status, dialog: None, aside: Aside::default(), palette: None, background, minute })
    }

    pub fn show(&mut self, ui: &mut Ui, screens: &mut Screens) -> Option<Leave> {
        let ctx = &ui.ctx().clone();
        self.keep_current(ctx);
        if self.dialog.is_none() {
            let is_closing = ctx.input(|input| input.viewport().close_requested());
            self.dialog = if is_closing { self.aside.latest() } else { self.aside.left_here(screens) };
        }
        let in_front = self.dialog.is_none() && self.palette.is_none();
        // Before the keys are read, so that the next one clears it even where it is a command.
        self.status.failure.take_if(|_| {
            ctx.input(|input| input.pointer.any_click() || input.events.iter().any(is_key_press))
        });
        if in_front {
            self.read_input(ctx, screens);
        }
        let tab = bars::top(ui, &mut self.seat, screens.current);
        let undoable = screens.undoable(&self.seat);
        bars::status(ui, &mut self.seat, &mut self.status, undoable);
        self.aside.remind(ui, &mut self.seat);
        if self.seat.facts.people.desk_id().is_some() {
            screens.show(ui, &mut self.seat, in_front);
        } else {
            fieldwork::awaiting_admission(ui, &mut self.seat);
        }
        Dialog::run(&mut self.dialog, ctx, &mut self.seat);
        if let Some(dialog) = &self.dialog {
            let wanted = Screen::pressed(ctx).or(tab.filter(|_| dialog.was_clicked_around()));
            let elsewhere = wanted.filter(|&screen| screen != screens.current);
            self.seat.outbox.extend(elsewhere.map(|screen| Message::Look(Destination::Screen(screen))));
        }
        Palette::run(&mut self.palette, ctx, &mut self.seat);

        let mut leave = None;
        while !self.seat.outbox.is_empty() {
            for message in std::mem::take(&mut self.seat.outbox) {
                leave = self.handle(message, screens).or(leave);
            }
            ctx.request_repaint();
        }
        leave
    }

    fn keep_current(&mut self, ctx: &Context) {
        let now = self.seat.desk.now().timestamp();
        let mut stale = std::mem::replace(&mut self.minute, now / 60) != now / 60;
        for news in self.background.news() {
            match news {
                News::Edition(edition) => stale |= edition != self.seat.facts.edition,
                News::Delivered(delivered) => {
                    self.seat.delivery_failure = delivered.err();
                    stale = true;
                }
                News::BackupFailed(error) => {
                    self.status.cautions.insert(format!("The automatic backup failed. {error}"));
                }
                News::Synced(synced) => {
                    self.status.cautions.extend(synced.iter().flat_map(|synced| synced.cautions.clone()));
                    (self.status.synced, stale) = (Some(synced), true);
                }
            }
        }
        if self.seat.poll_inbox() || stale {
            self.seat.refresh();
        }
        ctx.request_repaint_after_secs((60 - now.rem_euclid(60)) as f32);
    }

    fn read_input(&mut self, ctx: &Context, screens: &Screens) {
        if let Some(screen) = Screen::pressed(ctx) {
            self.seat.go(Destination::Screen(screen));
        }
        Command::pressed(ctx).into_iter().for_each(|command| self.seat.run(command));
        if let Some(path) = path::dropped(ctx) {
            let dialog = match FileKind::of(&path) {
                FileKind::Bundle => Ok(fieldwork::open_bundle(Some(&path))),
                FileKind::JoinRequest => Ok(fieldwork::admit(Some(&path))),
                FileKind::Other => {
                    screens.import_target().map(|target| import::dialog(target, Input::File(path)))
                }
            };
            self.seat.outbox.push(dialog.map_or_else(Message::Fail, Message::Open));
        }
    }

    fn handle(&mut self, message: Message, screens: &mut Screens) -> Option<Leave> {
        match message {
            Message::Go(destination) => screens.go(destination, &self.seat),
            Message::Run(command) => self.run(command, screens),
            Message::RunInSession(command) => screens.workbench.run(command, &mut self.seat),
            Message::RunOnBoard(command) => screens.board.run(command, &mut self.seat),
            Message::WorkThrough(id) => screens.work_through(id, &self.seat),
            Message::Stepped(id) => screens.lead_on(&id, &self.seat),
            Message::Signed(sessions) => screens.board.untick(&sessions),
            Message::Look(destination) => {
                if let Some(form) = self.dialog.take_if(|dialog| dialog.can_be_set_aside()) {
                    self.aside.put(form, screens);
                    screens.go(destination, &self.seat);
                }
            }
            Message::Undo => screens.undo(&mut self.seat),
            Message::Back => screens.back(),
            Message::Saved(saved) => screens.workbench.saved(saved),
            Message::Open(dialog) => {
                self.seat.offer_names();
                self.dialog = Some(dialog);
                self.status.failure = None;
            }
            Message::Fail(error) => self.status.failure = Some(error),
            Message::Leave(leave) => return Some(leave),
            Message::Say(text) => {
                (self.status.said, self.status.failure) = (text, None);
                let folder = self.seat.facts.sync_folder.clone();
                self.seat.refresh();
                if self.seat.facts.outbox.as_ref().is_some_and(|outbox| outbox.waiting > 0) {
                    self.background.nudge();
                }
                if folder != self.seat.facts.sync_folder {
                    self.status.synced = None;
                    self.background.nudge();
                }
            }
        }
        None
    }

    fn run(&mut self, command: Command, screens: &mut Screens) {
        let seat = &mut self.seat;
        if let Err(error) = seat.allowed(command) {
            return seat.fail(error);
        }
        let import = |target| import::dialog(target, Input::Ask);
        let dialog = match command {
            Command::Palette => return self.palette = Some(Palette::new(seat, screens)),
            Command::NextSession => return screens.step(1, seat),
            Command::PreviousSession => return screens.step(-1, seat),
            Command::LightTheme => return seat.ctx.set_theme(ThemePreference::Light),
            Command::DarkTheme => return seat.ctx.set_theme(ThemePreference::Dark),
            Command::SystemTheme => return seat.ctx.set_theme(ThemePreference::System),
            Command::Lock => return seat.outbox.push(Message::Leave(Leave::Lock)),
            Command::CloseDesk => return seat.outbox.push(Message::Leave(Leave::Close)),
            Command::Resume => match self.aside.latest() {
                Some(form) => form,
                None => return seat.say("No form is unfinished."),
            },
            Command::OpenSession => open_session::dialog(screens.session()),
            Command::ExportDay => {
                let day = screens.session().map(|id| id.date).or(screens.board.day());
                delivery::report(day.unwrap_or(seat.facts.today()), seat)
            }
            Command::ExportFeed => export::feed(seat),
            Command::Outbox => delivery::outbox(seat),
            Command::Masthead => match delivery::masthead(seat) {
                Ok(dialog) => dialog,
                Err(error) => return seat.fail(error),
            },
            Command::NewNotice => notice::general(seat),
            Command::HolidayNotice => notice::holidays(seat),
            Command::ImportSeries => import(Target::Series(None)),
            Command::UndoSeries => {
                return match seat.desk.undo_series(&seat.signer) {
                    Ok(undone) => seat.say(format!("Undone: {undone}.")),
                    Err(error) => seat.fail(error),
                };
            }
            Command::ImportRates => import(Target::Rates),
            Command::ImportSources => import(Target::Sources),
            Command::ImportBrands => import(Target::Brands),
            Command::AddSource => sources::edit_source(None),
            Command::AddBrand => sources::edit_brand(None),
            Command::NewPrice => rules_form::choose_template(seat),
            Command::NewCase => cases::new_case(seat),
            Command::SendBundle => fieldwork::send_bundle(seat),
            Command::OpenBundle => fieldwork::open_bundle(None),
            Command::SyncFolder => fieldwork::sync_folder(seat, self.status.synced.clone()),
            Command::AddPerson => people::add(),
            Command::Admit => fieldwork::admit(None),
            Command::Verify => verify::desk_dialog(),
            Command::AuditPack => verify::make_pack(seat),
            Command::VerifyPack => verify::pack_dialog(seat.desk.clock(), Seat::open),
            Command::Backups => fieldwork::backups(seat),
            Command::ChangePassphrase => people::change_passphrase(),
            Command::Shortcuts => palette::shortcut_sheet(),
        };
        seat.open(dialog);
    }
}

fn is_key_press(event: &egui::Event) -> bool {
    matches!(event, egui::Event::Key { pressed: true, repeat: false, .. })
}
