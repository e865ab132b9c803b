//! What a screen asks of the frame, and so of the other screens.

use std::path::PathBuf;

use pricedesk_core::session::{PointId, SessionId};
use pricedesk_core::values::{CalendarId, Digest, Name, PriceCode};
use pricedesk_core::{Error, Passphrase};

use super::Seat;
use super::command::{BoardCommand, Command, Screen, SessionCommand};
use crate::window::kit::dialog::Dialog;

/// Drawing leaves these; the shell acts on them once the frame is drawn.
pub enum Message {
    Go(Destination),
    Run(Command),
    RunInSession(SessionCommand),
    RunOnBoard(BoardCommand),
    /// Open a session as one of a list, so that each step leads on to the next that is waiting.
    WorkThrough(SessionId),
    /// This person has taken the next step of the session on show.
    Stepped(SessionId),
    /// Points have gone to this session, which is not the one on show.
    Entered(SessionId),
    /// A batch is on disk.
    Signed(Vec<SessionId>),
    /// Go there, and keep the open form for the way back.
    Look(Destination),
    /// Whatever the status bar offers to undo.
    Undo,
    /// Leave the workbench for the board.
    Back,
    Saved(Saved),
    Open(Dialog<Seat>),
    Say(String),
    /// Shown until it is dismissed.
    Caution(String),
    Fail(Error),
    /// The place or its password has been saved, so what went wrong before no longer counts.
    SyncAfresh,
    /// Leave this seat for another person's, or another desk's.
    Leave(Leave),
}

pub enum Leave {
    Lock,
    Become(Name),
    Close,
    Open(PathBuf),
    /// Only while nothing has the file open.
    Convert(Conversion),
}

#[derive(Clone)]
pub enum Conversion {
    Encrypt(Passphrase),
    Decrypt,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    Screen(Screen),
    Session(SessionId),
    History(Name),
    Source(Name),
    Brands,
    Methodology(PriceCode),
    Calendars,
    Calendar(CalendarId),
    Tables,
    Cases,
    Oversight,
    People,
    /// By the record that drafted it.
    Notice(Digest),
    Trail(SessionId),
}

/// A session, now or as it stood after one of its records.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub id: SessionId,
    pub after: Option<Digest>,
}

/// What the workbench was waiting for, and is now on disk.
pub enum Saved {
    Decision,
    Commentary(SessionId),
    /// A session's quick-entry line, and the point it became.
    Line(SessionId, Option<PointId>),
}
