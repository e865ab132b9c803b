//! The frame around the screens: it reads the keys, draws, and then acts on what the drawing asked for.

use egui::{Context, ThemePreference, Ui};
use pricedesk_core::Result;

use super::aside::Aside;
use super::background::{Background, News};
use super::bars::{self, Status};
use super::idle::Idle;
use super::palette::{self, Palette};
use super::switchboard::Screens;
use super::syncing::Syncing;
use crate::window::dialogs::capture::{self, Arrival, Place};
use crate::window::dialogs::import::{self, Input, Target};
use crate::window::dialogs::{
    delivery, export, fieldwork, locking, notice, open_session, people, setup, sync, verify,
};
use crate::window::kit::dialog::Dialog;
use crate::window::kit::path;
use crate::window::screens::audit::cases;
use crate::window::screens::methodologies::rules_form;
use crate::window::screens::sources;
use crate::window::seat::command::{Command, Listed, Screen};
use crate::window::seat::{Destination, Leave, Message, Seat};

/// True from the founding of a desk in the window until it is first shown.
pub const ASK_TO_SET_UP: &str = "ask-to-set-up";

pub struct Shell {
    pub seat: Seat,
    pub status: Status,
    pub dialog: Option<Dialog<Seat>>,
    aside: Aside,
    palette: Option<Palette>,
    background: Background,
    syncing: Option<Syncing>,
    idle: Idle,
    /// When the desk was last read for the clock's sake, even if that failed.
    minute: i64,
}

impl Shell {
    pub fn new(mut seat: Seat) -> Result<Self> {
        if seat.desk.preference(ASK_TO_SET_UP) == Some(true)
            && seat.desk.set_preference(ASK_TO_SET_UP, &false).is_ok()
        {
            seat.run(Command::SetUp);
        }
        let background = Background::start(&seat.ctx, seat.desk.reopen()?, seat.signer.clone());
        let status = Status {
            cautions: pricedesk_core::desk::unsafe_place(seat.desk.path()).into_iter().collect(),
            ..Status::default()
        };
        let minute = seat.facts.moment().minute;
        let idle = Idle::since(seat.desk.now());
        Ok(Self {
            seat,
            status,
            dialog: None,
            aside: Aside::default(),
            palette: None,
            background,
            syncing: None,
            idle,
            minute,
        })
    }

    pub fn show(&mut self, ui: &mut Ui, screens: &mut Screens) -> Option<Leave> {
        let ctx = &ui.ctx().clone();
        if self.is_left_alone(ctx) {
            return Some(Leave::Lock);
        }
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

    /// Work under way is never cut short for it.
    fn is_left_alone(&mut self, ctx: &Context) -> bool {
        let has_run_out = self.idle.has_run_out(ctx, self.seat.desk.now(), self.seat.facts.lock_after);
        has_run_out && !self.dialog.as_ref().is_some_and(Dialog::is_working)
    }

    /// Keeps a thread on the place that is chosen. True if it had news.
    fn follow_sync(&mut self, ctx: &Context) -> bool {
        let (seat, status) = (&self.seat, &mut self.status);
        if self.syncing.as_ref().map(|syncing| &syncing.place) != seat.facts.sync_place.as_ref() {
            let start =
                |place| Some(Syncing::start(ctx, seat.desk.reopen().ok()?, seat.signer.clone(), place));
            self.syncing = seat.facts.sync_place.clone().and_then(start);
            status.synced = None;
        }
        status.sync_fraction = self.syncing.as_ref().and_then(Syncing::fraction);
        if status.sync_fraction.is_some() {
            ctx.request_repaint_after_secs(0.5);
        }
        let outcomes = self.syncing.as_ref().map(Syncing::outcomes).unwrap_or_default();
        for outcome in &outcomes {
            status.cautions.remove(sync::EMPTIED);
            if let Some(Err(earlier)) = &status.synced {
                status.cautions.remove(&earlier.to_string());
            }
            match outcome {
                Ok(Some(synced)) => status.cautions.extend(synced.cautions.clone()),
                Ok(None) => status.cautions.extend([sync::EMPTIED.to_owned()]),
                // Waiting mends the others.
                Err(error) => status.cautions.extend((!error.is_passing()).then(|| error.to_string())),
            }
            status.synced = Some(outcome.clone());
        }
        !outcomes.is_empty()
    }

    fn keep_current(&mut self, ctx: &Context) {
        let now = self.seat.desk.now().timestamp();
        let mut stale = std::mem::replace(&mut self.minute, now / 60) != now / 60;
        stale |= self.follow_sync(ctx);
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
        if let Some(command) = Command::pressed(ctx) {
            self.seat.run(command);
        }
        if let Some(path) = path::dropped(ctx) {
            let dialog = fieldwork::opener_of(&path)
                .unwrap_or_else(|| capture_dialog(Some(Arrival::File(path)), screens, &self.seat));
            self.seat.open(dialog);
        } else if let Some(pasted) = capture::take_paste(ctx) {
            self.seat.open(capture_dialog(Some(pasted), screens, &self.seat));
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
            Message::Entered(id) if screens.shows_the_board() => screens.board.entered(id, &mut self.seat),
            Message::Entered(id) => screens.go(Destination::Session(id), &self.seat),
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
            Message::Caution(text) => self.status.cautions.extend([text]),
            Message::Fail(error) => self.status.failure = Some(error),
            Message::SyncAfresh => self.syncing = None,
            Message::Leave(leave) => return Some(leave),
            Message::Say(text) => {
                self.status.said = text;
                self.status.failure = None;
                self.seat.refresh();
                if self.seat.facts.outbox.as_ref().is_some_and(|outbox| outbox.waiting > 0) {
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
            Command::Masthead => return seat.try_open(delivery::masthead(seat)),
            Command::NewNotice => notice::general(seat),
            Command::HolidayNotice => notice::holidays(seat),
            Command::Capture => capture_dialog(None, screens, seat),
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
            Command::ImportPasts => import(Target::Pasts),
            Command::SetUp => return seat.try_open(setup::dialog(seat)),
            Command::AddPrices => setup::add_prices(),
            Command::NewPrice => rules_form::choose_template(seat),
            Command::NewCase => cases::new_case(seat),
            Command::SendBundle => fieldwork::send_bundle(seat),
            Command::OpenBundle => fieldwork::open_bundle(None),
            Command::Sync => sync::dialog(seat, self.status.synced.clone()),
            Command::AddPerson => people::add(),
            Command::Admit => fieldwork::admit(None),
            Command::Verify => verify::desk_dialog(),
            Command::AuditPack => verify::make_pack(seat),
            Command::VerifyPack => verify::pack_dialog(seat.desk.clock(), Seat::open),
            Command::Backups => fieldwork::backups(seat),
            Command::ChangePassphrase => people::change_passphrase(seat),
            Command::Encryption => locking::encryption(seat),
            Command::IdleLock => locking::idle_time(seat),
            Command::Shortcuts => palette::shortcut_sheet(),
        };
        seat.open(dialog);
    }
}

fn capture_dialog(arrival: Option<Arrival>, screens: &Screens, seat: &Seat) -> Dialog<Seat> {
    let session = screens.session().cloned();
    let on_the_board = screens.board.day().filter(|_| screens.shows_the_board());
    let day = session.as_ref().map(|id| id.date).or(on_the_board).unwrap_or(seat.facts.today());
    capture::dialog(Place { day, session, table: screens.import_target().ok() }, arrival, seat)
}

fn is_key_press(event: &egui::Event) -> bool {
    matches!(event, egui::Event::Key { pressed: true, repeat: false, .. })
}
