//! What is pasted or dropped on the window, and whether it is for Capture or for Import.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Context;
use pricedesk_core::Result;
use pricedesk_core::intake::{Looks, Original, Received};

use crate::window::dialogs::import::{Input, Target};
use crate::window::kit::widgets::clipboard;
use crate::window::parts::quick_line::QuickLine;
use crate::window::seat::Seat;

/// A larger file is not opened on the window's thread to see what it is.
const MOST_BYTES_TO_GLANCE_AT: u64 = 4_000_000;

#[derive(Clone)]
pub enum Arrival {
    File(PathBuf),
    Pasted(String),
}

/// Several lines pasted anywhere but in a box of another form. A one-line box would flatten them.
pub fn take_paste(ctx: &Context) -> Option<Arrival> {
    if ctx.text_edit_focused() && !QuickLine::has_focus(ctx) {
        return None;
    }
    clipboard::take_lines(ctx).map(Arrival::Pasted)
}

impl From<Arrival> for Input {
    fn from(arrival: Arrival) -> Self {
        match arrival {
            Arrival::File(path) => Self::File(path),
            Arrival::Pasted(text) => Self::Pasted(text),
        }
    }
}

impl Arrival {
    pub(super) fn original(&self) -> Result<Original> {
        match self {
            Self::File(path) => Received::load(path),
            Self::Pasted(text) => {
                Ok(Original { name: "Pasted text.txt".into(), bytes: Arc::new(text.as_bytes().to_vec()) })
            }
        }
    }

    /// Whether it is a table of the sort that the screen imports as `target`.
    pub(super) fn is_for_import(&self, target: &Target, seat: &Seat) -> bool {
        if let Self::File(path) = self
            && !path.metadata().is_ok_and(|file| file.len() <= MOST_BYTES_TO_GLANCE_AT)
        {
            return !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("eml"));
        }
        let looks = self
            .original()
            .and_then(|original| Ok(Received::looks(&original, &seat.desk.reader(seat.facts.today())?)));
        match looks {
            Ok(Looks::Message | Looks::Quotes) => false,
            Ok(Looks::Products) => !matches!(target, Target::Points(_)),
            _ => true,
        }
    }
}
