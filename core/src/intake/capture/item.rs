//! What a chat, an email or a sheet is cut into.

use chrono::{FixedOffset, NaiveTime};

use crate::intake::Table;
use crate::intake::quick::{Day, Stamp};
use crate::point::Channel;

/// Who sent something, when and how, as far as it says.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sent {
    /// A name, with any address after it in angle brackets.
    pub by: Option<String>,
    pub day: Option<Day>,
    pub time: Option<NaiveTime>,
    pub offset: Option<FixedOffset>,
    pub channel: Option<Channel>,
}

impl Sent {
    /// A stamp with no day is on the same day as the one before it.
    pub fn stamp(&mut self, stamp: Stamp) {
        self.day = stamp.day.or(self.day);
        self.time = Some(stamp.time);
        self.offset = stamp.offset;
    }
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    /// A line that someone wrote. Their words begin at `body`, after any stamp.
    Said {
        text: String,
        body: usize,
        sent: Sent,
    },
    /// An email's subject, which may name the product.
    Subject(String),
    /// A stamp, a header or a signature.
    Frame(String),
    /// Part of an earlier email.
    Quoted(String),
    Sheet {
        table: Box<Table>,
        name: String,
        sent: Sent,
    },
}
